import { ts } from "../compiler.js";
import { asMethodCall, callTaking, isCallOf, unwrap } from "./expressions.js";
import { isFunctionLiteral } from "./functions.js";

/** The elements of the literal in `await Promise.all([…])`. */
export function promisesAwaitedBy(value: ts.Expression): readonly ts.Expression[] | undefined {
  const call = ts.isAwaitExpression(value) ? unwrap(value.expression) : undefined;
  const list = isCallOf(call, "Promise.all") ? call.arguments[0] : undefined;
  return list && ts.isArrayLiteralExpression(list) && !list.elements.some(ts.isSpreadElement)
    ? list.elements
    : undefined;
}

/** The promise whose outcome the parameter of a `then` callback is given. */
export function promiseHandedTo({ parent: fn }: ts.ParameterDeclaration): ts.Expression | undefined {
  const taker = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
  const call = taker && asMethodCall(taker);
  return call?.method === "then" && call.call.arguments[0] === fn ? call.receiver : undefined;
}
