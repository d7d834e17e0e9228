// Variables and fields: where each is named, and where it is given a value.

import { append, distinct, firstDefined, groupBy, memoize, toList } from "../collections.js";
import { codeFilesOf } from "../compiler/origin.js";
import { declarationsOf, writtenSymbolOf } from "../compiler/symbols.js";
import { hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import {
  type Access,
  accessOn,
  isAccess,
  isBinary,
  lastNameOf,
  uncast,
} from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { filesListing, listedAs } from "../compiler/syntax/listing.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import {
  type Binding,
  bindingOf,
  declarationOf,
  isBinding,
  isWritten,
  redeclarationsOf,
  referencesTo,
} from "../compiler/syntax/scopes.js";
import { descendants } from "../compiler/syntax/walk.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Graph } from "./graph.js";
import { withBases, withSubclasses } from "./inheritance.js";

/** What holds a value under a name. A field counts as one variable for all the instances of its class. */
export type Variable =
  Binding | ts.PropertyDeclaration | ts.FunctionDeclaration | ts.ClassDeclaration | ts.ExportAssignment;

export function isVariable(node: ts.Node): node is Variable {
  return (
    isBinding(node) ||
    ts.isPropertyDeclaration(node) ||
    (ts.isFunctionDeclaration(node) && hasBody(node)) ||
    ts.isClassDeclaration(node) ||
    ts.isExportAssignment(node)
  );
}

export type Field = ts.PropertyDeclaration | ts.ParameterPropertyDeclaration;

export function isField(node: ts.Node): node is Field {
  return (
    ts.isPropertyDeclaration(node) ||
    (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent))
  );
}

/** The members of a class by name, with its parameter properties. */
export const membersOf = memoize((owner: ts.ClassLikeDeclaration): Map<string, ts.Declaration[]> =>
  groupBy(
    [...owner.members].flatMap((each): ts.Declaration[] =>
      ts.isConstructorDeclaration(each) ? [...each.parameters].filter(isField) : [each],
    ),
    nameOf,
  ),
);

const NO_MEMBERS: readonly ts.Declaration[] = [];

/** The declarations of a name in the first of some classes that has any. */
export function memberIn(
  classes: readonly ts.ClassLikeDeclaration[],
  name: string,
): readonly ts.Declaration[] {
  return firstDefined(classes, (each) => membersOf(each).get(name)) ?? NO_MEMBERS;
}

/** The class in which a `this` or a `super` stands for the instance. */
export function classOfThis(node: ts.Node): ts.ClassLikeDeclaration | undefined {
  if (node.kind !== ts.SyntaxKind.ThisKeyword && node.kind !== ts.SyntaxKind.SuperKeyword) return undefined;
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  return member && ts.isClassLike(member.parent) ? member.parent : undefined;
}

/** The members that `this.name` means, or in its own class `Class.name`. */
export function membersNamedBy(node: ts.Node): readonly ts.Declaration[] {
  if (!isAccess(node)) return [];
  const receiver = uncast(node.expression);
  if (receiver.kind === ts.SyntaxKind.SuperKeyword) return [];
  const owner = classOfThis(receiver) ?? declarationOf(receiver);
  return (owner && ts.isClassLike(owner) ? membersOf(owner).get(lastNameOf(node) ?? "") : undefined) ?? [];
}

/** The accesses in a class, by the name that they read. */
export const accessesIn = memoize((owner: ts.Node) => groupBy(descendants(owner, isAccess), lastNameOf));

/** The accesses that may read a member of a class: those inside it, and those on its name in the rest of the file. */
export function accessesOf(owner: ts.ClassLikeDeclaration, name: string): readonly Access[] {
  const inside = toList(accessesIn(owner).get(name));
  const isStatic = membersOf(owner)
    .get(name)
    ?.some((each) => hasModifier(each, ts.ModifierFlags.Static));
  const onName =
    isStatic && ts.isClassDeclaration(owner)
      ? referencesTo(owner).flatMap((each) => accessOn(each) ?? [])
      : [];
  return distinct([...inside, ...onName.filter((each) => lastNameOf(each) === name)]);
}

/** The variable that a name of this file means. It asks nothing of the checker. */
export function localVariableOf(node: ts.Node): Variable | undefined {
  const declaration = declarationOf(node) ?? membersNamedBy(node).find(isField);
  return declaration && isVariable(declaration) ? declaration : undefined;
}

/** The field of a base class that `this.name` means. */
export function inheritedFieldOf(checker: Checker, node: ts.Node): Field | undefined {
  const owner = isAccess(node) ? classOfThis(uncast(node.expression)) : undefined;
  return owner?.heritageClauses && membersNamedBy(node).length === 0
    ? memberIn(withBases(checker, owner), lastNameOf(node) ?? "").find(isField)
    : undefined;
}

/** Where subclasses name a field. */
export function inheritedReferencesOf(graph: Graph, variable: Variable): readonly ts.Node[] {
  const owner =
    isField(variable) &&
    !hasModifier(variable, ts.ModifierFlags.Private) &&
    !ts.isPrivateIdentifier(variable.name)
      ? ts.findAncestor(variable, ts.isClassLike)
      : undefined;
  return (owner ? withSubclasses(graph, owner).slice(1) : [])
    .flatMap((each) => accessesIn(each).get(nameOf(variable) ?? "") ?? [])
    .filter((each) => inheritedFieldOf(graph.checker, each) === variable);
}

/** The same as `localVariableOf`, also through an import, a namespace or a base class. */
export function variableOf({ checker }: Graph, node: ts.Node): Variable | undefined {
  const local = localVariableOf(node) ?? inheritedFieldOf(checker, node);
  const owner = ts.isPropertyAccessExpression(node) ? node.expression : node;
  if (local ?? (!ts.isIdentifier(owner) || bindingOf(owner))) return local;
  const isShared = (each: ts.Node): each is Variable =>
    isVariable(each) && (!isField(each) || hasModifier(each, ts.ModifierFlags.Static));
  const declarations = declarationsOf(checker, node);
  const isMember =
    ts.isIdentifier(node) &&
    declarations.some(
      (each) => ts.isTypeElement(each) || ts.isObjectLiteralElement(each) || ts.isClassElement(each),
    );
  return (isMember ? aliasesBehind(checker, node) : declarations)
    .filter(isShared)
    .find((each) => !each.getSourceFile().isDeclarationFile);
}

/** `export default slice.reducer` is an alias of a member, so to resolve it all the way would skip the object. */
function aliasesBehind(checker: Checker, reference: ts.Node): ts.Declaration[] {
  const aliases = new Set([writtenSymbolOf(checker, reference)]);
  for (const alias of aliases)
    if (alias && alias.flags & ts.SymbolFlags.Alias) aliases.add(checker.getImmediateAliasedSymbol(alias));
  return [...aliases].flatMap((alias) => alias?.getDeclarations() ?? []);
}

/** Where a variable is named in its own file. A field's name stands for its reads from outside the class. */
export const referencesOf = memoize((variable: Variable): readonly ts.Node[] => {
  const own =
    ts.isPropertyDeclaration(variable) || ts.isExportAssignment(variable) ? [] : referencesTo(variable);
  const owner = isField(variable) ? ts.findAncestor(variable, ts.isClassLike) : undefined;
  const accesses = owner && accessesOf(owner, nameOf(variable) ?? "");
  return owner
    ? [
        ...own,
        ...toList(accesses).filter((each) => membersNamedBy(each).includes(variable)),
        ...toList(variable.name),
      ]
    : own;
});

const importsByName = listedAs(
  "imports",
  memoize((file: ts.SourceFile) => {
    const imports = new Map<string, ts.ImportSpecifier[]>();
    for (const each of nodesOfKind(file, ts.SyntaxKind.ImportSpecifier))
      append(imports, (each.propertyName ?? each.name).text, each);
    return imports;
  }),
);

/** Where other files name a variable that they import. */
export function importedReferencesOf({ program, checker }: Graph, variable: Variable): ts.Node[] {
  const name = nameOf(variable) ?? "";
  const imports = filesListing(program, codeFilesOf, importsByName, name).flatMap(
    (file) => importsByName(file).get(name) ?? [],
  );
  checker.expect?.(imports.map((each) => each.name));
  return imports
    .filter((each) => declarationsOf(checker, each.name).includes(variable))
    .flatMap(referencesTo);
}

/** Something that gives a variable, or a part of it, a value once `at` has run. */
export interface Event {
  at: ts.Node;
}

/** A variable's declaration, or the target of an assignment to it. */
export interface Definition extends Event {
  node: ts.Node;
}

/** The code that has run when the target of an assignment has its value. */
export function assignmentOf(target: ts.Node): ts.Node {
  const { parent } = target;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return target;
  const isComplete =
    ts.isBinaryExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPostfixUnaryExpression(parent) ||
    ts.isDeleteExpression(parent);
  return isComplete && !(isBinary(parent, "=") && isWritten(parent)) ? parent : assignmentOf(parent);
}

export const definitionsOf = memoize((variable: Variable): readonly Definition[] => {
  const isFixed =
    !isField(variable) &&
    (!isBinding(variable) || (ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const) !== 0);
  const targets = isFixed ? [] : referencesOf(variable).filter(isWritten);
  // A field that is neither optional nor initialised is assigned before it is read.
  const isAssignedFirst =
    ts.isPropertyDeclaration(variable) &&
    !variable.initializer &&
    !variable.questionToken &&
    targets.length > 0;
  return [
    ...[...(isAssignedFirst ? [] : [variable]), ...redeclarationsOf(variable)].map((node) => ({
      node,
      at: node,
    })),
    ...targets.map((node) => ({ node, at: assignmentOf(node) })),
  ];
});
