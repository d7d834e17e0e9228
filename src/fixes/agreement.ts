import { symbolDeclaredBy } from "../compiler/symbols.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

/** Whether a type stands in something that has to agree with another type: a member that is inherited, or a part of an expression. */
export function mustAgree(checker: Checker, written: ts.Node): boolean {
  const member = ts.findAncestor(written, (each) =>
    ts.isBlock(each) ? "quit" : ts.isClassElement(each) || ts.isTypeElement(each),
  );
  const owner = member && ts.isClassLike(member.parent) ? member.parent : member?.parent;
  const isInherited =
    owner !== undefined &&
    (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) &&
    owner.heritageClauses !== undefined;
  const outer = ts.findAncestor(written.parent, (each) =>
    ts.isStatement(each) ? "quit" : ts.isExpression(each) && !ts.isPartOfTypeNode(each),
  );
  const expected = outer && ts.isExpression(outer) ? checker.getContextualType(outer) : undefined;
  const isOverload = ts.findAncestor(written, (each) =>
    ts.isBlock(each)
      ? "quit"
      : (ts.isFunctionDeclaration(each) || ts.isMethodDeclaration(each)) &&
        (symbolDeclaredBy(checker, each)?.getDeclarations()?.length ?? 0) > 1,
  );
  const isHeritage = ts.findAncestor(written, ts.isHeritageClause)?.parent.members.length;
  // What a signature, a member or another type argument is checked against does not show in the types of values.
  const holder = ts.findAncestor(
    written.parent,
    (each) => !ts.isTypeNode(each) && !ts.isTypeElement(each) && !ts.isParameter(each),
  );
  const isNested = ts.findAncestor(written.parent, (each) =>
    each === holder ? "quit" : ts.isFunctionTypeNode(each) || ts.isTypeLiteralNode(each),
  );
  const given =
    holder &&
    ((holder as Partial<ts.VariableDeclaration>).initializer ??
      (holder as Partial<ts.CallExpression>).arguments?.[0]);
  const isIndirect = isNested !== undefined || ts.isIntersectionTypeNode(written.parent);
  // A component's body takes its props from the annotation, so its uses of them are visible.
  const takesItsTypeFromThere =
    given !== undefined && isFunctionLiteral(given) && isNested?.kind === ts.SyntaxKind.TypeLiteral;
  return (
    (isIndirect && given !== undefined && !takesItsTypeFromThere) ||
    isInherited ||
    isOverload !== undefined ||
    Boolean(isHeritage) ||
    (expected !== undefined && !isAnyOrUnknown(expected)) ||
    (outer !== undefined &&
      ts.isAssertionExpression(outer) &&
      !isAnyOrUnknown(checker.getTypeAtLocation(outer.expression)))
  );
}
