import { ts } from "../compiler.js";
import { isTop } from "../program/types.js";
import { isBinary, isRelational, isSimpleLiteral, operatorOf, uncast } from "../syntax/expressions.js";
import { type FunctionWithBody, parametersOf } from "../syntax/functions.js";
import { bindingOf, constantNamedBy, isReassigned } from "../syntax/scopes.js";
import { descendants, hasDescendant } from "../syntax/walk.js";
import type { OrderRequirement } from "../traits/comparable.js";

/** One side of a `<`, `>`, `<=`, `>=` or `-` inside a comparator. */
export interface Operand extends OrderRequirement {
  operation: ts.BinaryExpression;
  type: ts.Type;
  /** Whether it is one of the comparator's own parameters. */
  isElement: boolean;
}

/**
 * Whether a read such as `row[column]` or `read(row)` gives the same member of its union for every row,
 * because what is read is chosen once for the whole sort.
 */
export function isUniformRead(expression: ts.Expression, depth = 0): boolean {
  return hasDescendant(expression, (node) => {
    if (ts.isElementAccessExpression(node)) return !isSimpleLiteral(node.argumentExpression);
    if (ts.isCallExpression(node)) return true;
    const binding = bindingOf(node);
    if (!binding || ts.isParameter(binding)) return false;
    if (ts.isBindingElement(binding))
      return binding.propertyName !== undefined && ts.isComputedPropertyName(binding.propertyName);
    const constant = constantNamedBy(node);
    return constant ? depth < 3 && isUniformRead(constant.initializer, depth + 1) : isReassigned(binding);
  });
}

/** A cast to `any` or `unknown` only silences the compiler, as does one by way of them. Any other is believed. */
function typeBehindCasts(
  checker: ts.TypeChecker,
  operand: ts.Expression,
): { type: ts.Type; isClaimed: boolean } {
  let believed = operand;
  let isClaimed = false;
  let isAssertedPresent = false;
  for (
    let at = operand;
    ts.isParenthesizedExpression(at) || ts.isNonNullExpression(at) || ts.isAssertionExpression(at);
    at = at.expression
  ) {
    isAssertedPresent ||= ts.isNonNullExpression(at);
    if (!ts.isAssertionExpression(at)) continue;
    if (isTop(checker.getTypeFromTypeNode(at.type))) believed = at.expression;
    else isClaimed ||= believed === operand;
  }
  const type = checker.getTypeAtLocation(believed);
  return {
    type: isAssertedPresent ? checker.getNonNullableType(type) : type,
    isClaimed: isClaimed && believed !== operand,
  };
}

export function operandsIn(checker: ts.TypeChecker, fn: FunctionWithBody): Operand[] {
  const parameters: readonly ts.Node[] = parametersOf(fn);
  const checksTypes = hasDescendant(
    fn.body,
    (node) => ts.isTypeOfExpression(node) || isBinary(node, "instanceof"),
  );
  return descendants(fn.body, ts.isBinaryExpression)
    .filter((operation) => isRelational(operation) || operatorOf(operation) === "-")
    .filter(
      (operation) =>
        ts.findAncestor(operation, ts.isFunctionLike) === fn &&
        ![operation.left, operation.right].some(isSimpleLiteral),
    )
    .flatMap((operation) =>
      [operation.left, operation.right].map((operand): Operand => {
        const { type, isClaimed } = typeBehindCasts(checker, operand);
        const binding = bindingOf(uncast(operand));
        const isElement = binding !== undefined && parameters.includes(binding);
        return {
          operation,
          // `sort` moves `undefined` to the end by itself.
          type: isElement ? checker.getNonNullableType(type) : type,
          isElement,
          order: isRelational(operation) ? "relational" : "numeric",
          isUniform: type.isUnion() && (isClaimed || checksTypes || isUniformRead(operand)),
        };
      }),
    );
}
