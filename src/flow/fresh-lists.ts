import { ts } from "../compiler.js";
import { standardOwnersOf } from "../program/declared.js";
import { functionBehind } from "../program/symbols.js";
import { asMethodCall, callTaking, isCallOf, methodCallOn, uncast } from "../syntax/expressions.js";
import { constantNamedBy, referencesTo } from "../syntax/scopes.js";
import { isFresh, returnsFresh } from "./freshness.js";

/** Whether each element of a list is an object that nothing else refers to. */
export function holdsOnlyFresh(checker: ts.TypeChecker, list: ts.Expression, depth = 0): boolean {
  const value = uncast(list);
  if (depth > 4) return false;
  if (ts.isArrayLiteralExpression(value)) {
    const isFreshPart = (each: ts.Expression): boolean =>
      ts.isSpreadElement(each)
        ? holdsOnlyFresh(checker, each.expression, depth + 1)
        : !ts.isIdentifier(each) && isFresh(checker, each, each);
    return (
      (value.elements.length > 1 || value.elements.some(ts.isSpreadElement)) &&
      value.elements.every(isFreshPart)
    );
  }
  const constant = constantNamedBy(value);
  if (constant) {
    const mayGrow = (use: ts.Identifier): boolean =>
      use !== value &&
      (/^(push|unshift|splice|fill)$/.test(methodCallOn(use)?.method ?? "") || callTaking(use) !== undefined);
    return !referencesTo(constant).some(mayGrow) && holdsOnlyFresh(checker, constant.initializer, depth + 1);
  }
  const method = asMethodCall(value);
  if (method && /^(filter|sort|toSorted|slice)$/.test(method.method))
    return holdsOnlyFresh(checker, method.receiver, depth + 1);
  const mapper = isCallOf(value, "Array.from")
    ? value.arguments[1]
    : method?.method === "map"
      ? method.call.arguments[0]
      : undefined;
  const fn = mapper && functionBehind(checker, mapper);
  return (
    fn !== undefined &&
    returnsFresh(checker, fn) &&
    method !== undefined &&
    standardOwnersOf(checker, method.access).some(Boolean)
  );
}
