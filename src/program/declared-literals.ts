import { ts } from "../compiler.js";
import { hasModifier } from "../syntax/declarations.js";
import { isBinary, isEquality, operatorOf } from "../syntax/expressions.js";
import { isNullishLiteral, isNumeric, isSimpleLiteral } from "../syntax/literals.js";
import { globalTypeNamed } from "./containers.js";
import type { Declared } from "./declared-members.js";
import { symbolDeclaredBy } from "./symbols.js";
import { primitiveOf } from "./types.js";

type Read = (operand: ts.Expression) => Declared;

/** Text on either side makes text, and a number on either side rules out a bigint. */
function arithmeticTypesOf(
  checker: ts.TypeChecker,
  { left, right }: ts.BinaryExpression,
  read: Read,
): Declared {
  const sides = [right, left].map((side) => read(side)?.map(primitiveOf));
  if (sides.some((kinds) => kinds?.includes("string"))) return [checker.getStringType()];
  return sides.some((kinds) => kinds?.includes("number")) ? [checker.getNumberType()] : undefined;
}

/** The type of a literal or of an operation. An array's elements are left open. */
export function literalTypesOf(checker: ts.TypeChecker, node: ts.Expression, read: Read): Declared {
  if (isNullishLiteral(node)) return [];
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return [checker.getStringType()];
  if (ts.isBinaryExpression(node) && (isNumeric(node) || isBinary(node, "+")))
    return arithmeticTypesOf(checker, node, read);
  if (ts.isPrefixUnaryExpression(node) && isNumeric(node)) return read(node.operand);
  if (isNumeric(node)) return [checker.getNumberType()];
  if (isSimpleLiteral(node) || isEquality(node) || operatorOf(node) === "!")
    return [checker.getBooleanType()];
  if (ts.isBigIntLiteral(node)) return [checker.getBigIntType()];
  const name = ts.isArrayLiteralExpression(node)
    ? "Array"
    : ts.isRegularExpressionLiteral(node)
      ? "RegExp"
      : undefined;
  const symbol = globalTypeNamed(checker, name);
  return symbol && [checker.getDeclaredTypeOfSymbol(symbol)];
}

/** The class that `this` is of. Asked for `this` itself, the checker would follow the flow of control that leads up to it. */
export function thisTypesOf(checker: ts.TypeChecker, node: ts.Node): Declared {
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  const symbol =
    member && ts.isClassLike(member.parent) ? symbolDeclaredBy(checker, member.parent) : undefined;
  if (!member || !symbol) return undefined;
  const isStatic = ts.isClassStaticBlockDeclaration(member) || hasModifier(member, ts.ModifierFlags.Static);
  return [isStatic ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol)];
}
