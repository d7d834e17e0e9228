import { append, distinct, memoize } from "../collections.js";
import { projectFilesOf } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf } from "../compiler/symbols.js";
import { declaresType, hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { accessOn, lastNameOf, operatorOf, rootOf, wrapped } from "../compiler/syntax/expressions.js";
import { boundNames, enclosingFunction, returnedBy } from "../compiler/syntax/functions.js";
import { contains, descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf, isAnyOrUnknown, reachableTypes, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { isField } from "../flow/definitions.js";
import { mustAgree } from "./agreement.js";

/** A name that is used this often is not worth reading through. */
const MAX_USES = 200;

const identifiersIn = memoize((file: ts.SourceFile): Map<string, ts.Identifier[]> => {
  const byName = new Map<string, ts.Identifier[]>();
  for (const identifier of descendants(file, ts.isIdentifier)) append(byName, identifier.text, identifier);
  return byName;
});

function isAnyOf(checker: Checker, type: ts.Type, removed: readonly ts.Type[]): boolean {
  return constituentsOf(checker, type).some(
    (constituent) =>
      !isAnyOrUnknown(constituent) &&
      removed.some((each) => isAnyOrUnknown(each) || checker.isTypeAssignableTo(constituent, each)),
  );
}

function involves(checker: Checker, root: ts.Type, removed: readonly ts.Type[]): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] =>
    type.isUnion() ? type.types : typeArgumentsOf(checker, type);
  return reachableTypes(checker, root, partsOf).some((type) => isAnyOf(checker, type, removed));
}

function isValue(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  const isName = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
  return (
    ts.isExpression(node) &&
    !ts.isPartOfTypeNode(node) &&
    !isName &&
    !ts.isHeritageClause(parent) &&
    !ts.isExpressionWithTypeArguments(parent)
  );
}

/** These take whatever type their context gives them. */
function isEmptyContainer(checker: Checker, node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  const isBare = ts.isNewExpression(node) && !node.typeArguments && !node.arguments?.length;
  return isBare && typeArgumentsOf(checker, checker.getTypeAtLocation(node)).length > 0;
}

/** The declarations around a node whose users would feel a change in it. */
function declarationsAround(node: ts.Node): ts.Node[] {
  const declarations: ts.Node[] = [];
  for (let at = node; !ts.isSourceFile(at) && !ts.isBlock(at); at = at.parent)
    if (!ts.isExpression(at) && !ts.isTypeNode(at))
      declarations.push(
        ...(ts.isVariableDeclaration(at) || ts.isParameter(at)
          ? boundNames(at.name).map(({ parent }) => parent)
          : nameOf(at) === undefined
            ? []
            : [at]),
      );
  return declarations;
}

/** Where a file names a declaration. Types are structural, so any member with the name of one may stand for it. */
function mentionsOf(checker: Checker, declaration: ts.Node): ts.Identifier[] {
  const isMember =
    ts.isClassElement(declaration) ||
    ts.isTypeElement(declaration) ||
    ts.isObjectLiteralElement(declaration) ||
    isField(declaration);
  const namesMember = ({ parent }: ts.Identifier): boolean =>
    ts.isBindingElement(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent);
  const means = (use: ts.Identifier): boolean =>
    use.parent === declaration ||
    (isMember && (ts.isPropertyAccessExpression(use.parent) ? use.parent.name === use : namesMember(use))) ||
    declarationsOf(checker, use).includes(declaration as ts.Declaration);
  return (identifiersIn(declaration.getSourceFile()).get(nameOf(declaration) ?? "") ?? []).filter(means);
}

/** Whether another file imports one of these declarations, or may name it as a global or a member. */
function isUsedElsewhere({ program, checker }: Project, declarations: readonly ts.Node[]): boolean {
  const file = declarations[0]?.getSourceFile();
  const outermost = declarations.filter(
    (each) => !ts.findAncestor(each.parent, (above) => ts.isFunctionLike(above) || declaresType(above)),
  );
  const isIn = (other: ts.SourceFile, declaration: ts.Node): boolean => {
    const name = nameOf(declaration) ?? "";
    const uses = other.text.includes(name) ? (identifiersIn(other).get(name) ?? []) : [];
    return uses
      .slice(0, MAX_USES)
      .some((use) => declarationsOf(checker, use).includes(declaration as ts.Declaration));
  };
  const isDefault = (each: ts.Node): boolean =>
    ts.isExportAssignment(each) || hasModifier(each as ts.Declaration, ts.ModifierFlags.Default);
  return outermost.some(
    (each) => isDefault(each) || projectFilesOf(program).some((other) => other !== file && isIn(other, each)),
  );
}

interface Dependents {
  /** Where the declarations that the type is a part of are named, and the statements that use them or hold the type. */
  uses: readonly ts.Identifier[];
  statements: readonly ts.Node[];
}

/**
 * The code that would feel a change in a written type; nothing if there is too much, or some is in another file.
 * The graph cannot tell this, since a type gets further than its values: into an alias, a `typeof`, or a generic result.
 */
export function dependentsOf(project: Project, written: ts.Node): Dependents | undefined {
  const declarations = new Set(declarationsAround(written));
  const uses = new Set<ts.Identifier>();
  // A value that is returned or passed on with no declared type takes the change along.
  const spreadsFrom = (node: ts.Node): ts.Node[] => {
    const fn =
      ts.isPartOfTypeNode(node) && !ts.findAncestor(node, ts.isExpression)
        ? undefined
        : enclosingFunction(node);
    const isReturned =
      fn !== undefined && !fn.type && returnedBy(fn).some((result) => contains(result, node));
    const isDerived = ts.findAncestor(
      node,
      (each) =>
        ts.isTypeNode(each) ||
        ts.isVariableDeclaration(each) ||
        ts.isPropertyDeclaration(each) ||
        ts.isExportAssignment(each),
    );
    return [...(isDerived ? declarationsAround(node) : []), ...(isReturned ? declarationsAround(fn) : [])];
  };
  const note = (node: ts.Node): void => {
    for (const each of spreadsFrom(node)) declarations.add(each);
  };
  note(written);
  for (const declaration of declarations) {
    for (const use of mentionsOf(project.checker, declaration)) {
      if (uses.add(use).size > MAX_USES) return undefined;
      note(use);
    }
  }
  if (isUsedElsewhere(project, [...declarations])) return undefined;
  return {
    uses: [...uses],
    statements: distinct([written, ...uses].flatMap((each) => ts.findAncestor(each, ts.isStatement) ?? [])),
  };
}

/**
 * Whether code may count on the types that an edit would take out of a written type, and so stop compiling. It errs
 * towards yes, which only costs a suggestion.
 */
export function isCountedOn(project: Project, written: ts.Node, removed: readonly ts.Type[]): boolean {
  const { checker } = project;
  const dependents = dependentsOf(project, written);
  if (!dependents || mustAgree(checker, written)) return true;
  const counts = (node: ts.Node): boolean => {
    if (!isValue(node) || isEmptyContainer(checker, node)) return false;
    const root = rootOf(ts.isCallExpression(node) ? node.expression : node);
    const followsTheEdit =
      (ts.isIdentifier(root) && dependents.uses.includes(root)) || contains(node, written);
    const type = checker.getTypeAtLocation(node);
    if (!followsTheEdit) return involves(checker, type, removed);
    const expected = checker.getContextualType(node);
    const isLookedInto =
      (accessOn(node) ?? operatorOf(wrapped(node).parent)?.match(/^[^=&|?!]|^[=!]=/)) &&
      isAnyOf(checker, type, removed);
    return Boolean(isLookedInto) || (expected !== undefined && involves(checker, expected, removed));
  };
  return dependents.statements.some((statement) => hasDescendant(statement, counts));
}

/** Whether each use of what has a written type reads or calls only one of these members. */
export function isOnlyUsedFor(project: Project, written: ts.Node, members: RegExp): boolean {
  const isHarmless = (use: ts.Identifier): boolean => {
    const value = ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use;
    return !isValue(value) || members.test(lastNameOf(accessOn(value) ?? value.parent) ?? "");
  };
  const outer = written.parent;
  const isUsedAtOnce =
    ts.isExpression(outer) &&
    !ts.isPartOfTypeNode(outer) &&
    !ts.isVariableDeclaration(outer.parent) &&
    !ts.isPropertyDeclaration(outer.parent) &&
    !ts.isExpressionStatement(outer.parent);
  const hasBodyToUseIt = ts.findAncestor(written, (each) =>
    ts.isBlock(each) ? "quit" : ts.isParameter(each) && !ts.isIdentifier(each.name),
  );
  return (
    !isUsedAtOnce &&
    !hasBodyToUseIt &&
    !mustAgree(project.checker, written) &&
    (dependentsOf(project, written)?.uses.every(isHarmless) ?? false)
  );
}
