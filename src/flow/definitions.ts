// Variables, and which of the things that are done to one can be seen where it is read.

import { append, groupBy, memoize, toList } from "../collections.js";
import { codeFilesOf } from "../compiler/origin.js";
import { declarationsOf, writtenSymbolOf } from "../compiler/symbols.js";
import { hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, isBinary, lastNameOf, uncast } from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { filesListing } from "../compiler/syntax/listing.js";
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
import { containerOf, eventsBefore } from "./control-flow.js";
import type { Graph } from "./graph.js";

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

/** The class whose instance a `this` is. */
export function classOfThis(node: ts.Node): ts.ClassLikeDeclaration | undefined {
  if (node.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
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
  const owner = classOfThis(receiver) ?? declarationOf(receiver);
  return (owner && ts.isClassLike(owner) ? membersOf(owner).get(lastNameOf(node) ?? "") : undefined) ?? [];
}

/** The accesses in a class, by the name that they read. */
export const accessesIn = memoize((owner: ts.Node) => groupBy(descendants(owner, isAccess), lastNameOf));

/** The variable that a name of this file means. It asks nothing of the checker. */
export function localVariableOf(node: ts.Node): Variable | undefined {
  const declaration = declarationOf(node) ?? membersNamedBy(node).find(isField);
  return declaration && isVariable(declaration) ? declaration : undefined;
}

/** The same, also through an import or a namespace. */
export function variableOf({ checker }: Graph, node: ts.Node): Variable | undefined {
  const local = localVariableOf(node);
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
  const accesses = owner && accessesIn(owner).get(nameOf(variable) ?? "");
  return owner
    ? [
        ...own,
        ...toList(accesses).filter((each) => membersNamedBy(each).includes(variable)),
        ...toList(variable.name),
      ]
    : own;
});

const importsByName = memoize((file: ts.SourceFile) => {
  const imports = new Map<string, ts.ImportSpecifier[]>();
  for (const each of nodesOfKind(file, ts.SyntaxKind.ImportSpecifier))
    append(imports, (each.propertyName ?? each.name).text, each);
  return imports;
});

/** Where other files name a variable that they import. */
export function importedReferencesOf({ program, checker }: Graph, variable: Variable): ts.Node[] {
  const name = nameOf(variable) ?? "";
  return filesListing(codeFilesOf(program), importsByName, name)
    .flatMap((file) => importsByName(file).get(name) ?? [])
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

/**
 * The events that a read of a variable may see. One that `hides` leaves nothing of those before it. An event in
 * another function may happen at any time, unless it is hidden before the function of the read is made.
 */
export function eventsReaching<Kind extends Event>(
  { checker }: Graph,
  variable: Variable,
  read: ts.Node,
  events: readonly Kind[],
  hides: (event: Kind) => boolean,
): Set<Kind> {
  const found = new Set(events);
  if (events.length < 2) return found;
  const home = isField(variable) ? undefined : containerOf(variable);
  for (let at = read; !ts.isSourceFile(at) && !ts.isFunctionDeclaration(at); at = containerOf(at)) {
    const container = containerOf(at);
    if (ts.isClassLike(container)) break;
    const own = events.filter((event) => containerOf(event.at) === container);
    const { reaching, isStartReached } =
      own.length > 0 ? eventsBefore(checker, at, own, hides) : { reaching: found, isStartReached: true };
    // What an earlier call did is still there, and a closure may run after all that follows it.
    const isComplete = container === home || !isStartReached;
    for (const event of isComplete ? own : [])
      if (!reaching.has(event) && (at === read || event.at.end <= at.pos)) found.delete(event);
    if (!isComplete) continue;
    for (const event of isStartReached ? [] : events)
      if (event.at === variable && !reaching.has(event)) found.delete(event);
    break;
  }
  return found;
}
