import { createRecursion } from "../budget.js";
import { standardOwnersOf } from "../compiler/containers.js";
import { resolveFunction } from "../compiler/symbols.js";
import { asMethodCall, callTaking, isCallOf, methodCallOn, uncast } from "../compiler/syntax/expressions.js";
import { constantNamedBy, referencesTo } from "../compiler/syntax/scopes.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { isFresh, returnsFresh } from "./freshness.js";

const following = createRecursion();

/** Whether each element of a list is an object that nothing else refers to. */
export function holdsOnlyFresh(checker: Checker, list: ts.Expression): boolean {
  const value = uncast(list);

  if (ts.isArrayLiteralExpression(value)) {
    const isFreshPart = (each: ts.Expression): boolean =>
      ts.isSpreadElement(each)
        ? holdsOnlyFresh(checker, each.expression)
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
    return (
      !referencesTo(constant).some(mayGrow) &&
      following(constant, false, () => holdsOnlyFresh(checker, constant.initializer))
    );
  }
  const method = asMethodCall(value);
  if (method && /^(filter|sort|toSorted|slice)$/.test(method.method))
    return holdsOnlyFresh(checker, method.receiver);
  const mapper = isCallOf(value, "Array.from")
    ? value.arguments[1]
    : method?.method === "map"
      ? method.call.arguments[0]
      : undefined;
  const fn = mapper && resolveFunction(checker, mapper);
  return (
    fn !== undefined &&
    returnsFresh(checker, fn) &&
    method !== undefined &&
    standardOwnersOf(checker, method.access).some(Boolean)
  );
}
