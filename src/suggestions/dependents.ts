import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { isTop, membersOf, typeArgumentsOf } from "../program/types.js";
import { nameOf } from "../syntax/declarations.js";
import { accessOn, rootOf } from "../syntax/expressions.js";
import { contains, descendants, hasDescendant } from "../syntax/walk.js";

/** A name that is used this often is not worth reading through. */
const MAX_USES = 200;
const MAX_DEPTH = 3;

const identifiersIn = memoize((file: ts.SourceFile): Map<string, ts.Identifier[]> => {
  const byName = new Map<string, ts.Identifier[]>();
  for (const identifier of descendants(file, ts.isIdentifier)) append(byName, identifier.text, identifier);
  return byName;
});

function involves(checker: ts.TypeChecker, type: ts.Type, removed: readonly ts.Type[], depth = 0): boolean {
  return membersOf(checker, type).some((member) => {
    if (isTop(member)) return false;
    if (removed.some((each) => isTop(each) || checker.isTypeAssignableTo(member, each))) return true;
    return (
      depth < MAX_DEPTH &&
      typeArgumentsOf(checker, member).some((argument) => involves(checker, argument, removed, depth + 1))
    );
  });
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
function isEmptyContainer(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  const isBare = ts.isNewExpression(node) && !node.typeArguments && !node.arguments?.length;
  return isBare && typeArgumentsOf(checker, checker.getTypeAtLocation(node)).length > 0;
}

/** The declarations around a written type whose users would feel a change in it. */
function namesAround(node: ts.Node): string[] {
  const names: string[] = [];
  for (let at = node; !ts.isSourceFile(at) && !ts.isBlock(at); at = at.parent) {
    const name = ts.isExpression(at) || ts.isTypeNode(at) ? undefined : nameOf(at);
    if (name !== undefined) names.push(name);
  }
  return names;
}

/**
 * Whether code in this file may count on the types that an edit would take out of a written type, and so
 * stop compiling. It errs towards yes, which only costs a suggestion.
 */
export function isCountedOn(
  checker: ts.TypeChecker,
  written: ts.TypeNode,
  removed: readonly ts.Type[],
): boolean {
  const identifiers = identifiersIn(written.getSourceFile());
  const names = new Set(namesAround(written));
  const statements = new Set([ts.findAncestor(written, ts.isStatement)]);
  for (const name of names) {
    for (const use of identifiers.get(name) ?? []) {
      statements.add(ts.findAncestor(use, ts.isStatement));
      if (statements.size > MAX_USES) return true;
      const isDerived = ts.findAncestor(use, (each) => ts.isTypeNode(each) || ts.isVariableDeclaration(each));
      for (const derived of isDerived ? namesAround(use) : []) names.add(derived);
    }
  }
  const counts = (node: ts.Node): boolean => {
    if (!isValue(node) || isEmptyContainer(checker, node)) return false;
    const root = rootOf(ts.isCallExpression(node) ? node.expression : node);
    const followsTheEdit = (ts.isIdentifier(root) && names.has(root.text)) || contains(node, written);
    if (!followsTheEdit) return involves(checker, checker.getTypeAtLocation(node), removed);
    const expected = checker.getContextualType(node);
    const isLookedInto =
      accessOn(node) !== undefined && involves(checker, checker.getTypeAtLocation(node), removed, MAX_DEPTH);
    return isLookedInto || (expected !== undefined && involves(checker, expected, removed));
  };
  return [...statements].some((statement) => statement && hasDescendant(statement, counts));
}
