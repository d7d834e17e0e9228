import ts from "typescript";
import { append, memoize } from "../collections.js";
import { isTop, membersOf, typeArgumentsOf } from "../program/types.js";
import { nameOf } from "../syntax/declarations.js";
import { descendants, hasDescendant } from "../syntax/walk.js";

/** A name that is used this often is not worth reading through. */
const MAX_USES = 200;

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
      depth < 3 &&
      typeArgumentsOf(checker, member).some((argument) => involves(checker, argument, removed, depth + 1))
    );
  });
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
    const isValue =
      ts.isExpression(node) &&
      !ts.isPartOfTypeNode(node) &&
      (node.parent as ts.NamedDeclaration).name !== node &&
      !ts.isHeritageClause(node.parent) &&
      !ts.isExpressionWithTypeArguments(node.parent);
    if (
      !isValue ||
      (node.pos <= written.pos &&
        written.end <= node.end &&
        node.getSourceFile() === written.getSourceFile() &&
        !checker.getContextualType(node))
    )
      return false;
    const isBareNew = ts.isNewExpression(node) && !node.typeArguments && !node.arguments?.length;
    if (isBareNew || (ts.isArrayLiteralExpression(node) && node.elements.length === 0)) return false;
    const follows = ts.isIdentifier(node) && names.has(node.text);
    const type = follows ? checker.getContextualType(node) : checker.getTypeAtLocation(node);
    return type !== undefined && involves(checker, type, removed);
  };
  return [...statements].some((statement) => statement && hasDescendant(statement, counts));
}
