import { createRecursion } from "../../budget.js";
import { standardOwnersOf } from "../../compiler/containers.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  isAccess,
  isCallOf,
  isEquality,
  lastNameOf,
  methodCallOn,
  otherOperand,
  uncast,
  wrapped,
} from "../../compiler/syntax/expressions.js";
import { functionReturning, isFunctionLiteral, returnedBy } from "../../compiler/syntax/functions.js";
import { SORTS } from "../../compiler/syntax/invocations.js";
import {
  type Binding,
  bindingOf,
  constantNamedBy,
  isConstant,
  referencesTo,
} from "../../compiler/syntax/scopes.js";
import { type Checker, ts } from "../../compiler/typescript.js";

/** These keep two equally ordered lists equal. */
const KEEPS_EQUALITY = /^(map|join|toString|slice|filter)$/;
const TESTS_EQUALITY = /equal|^eq$|^eql$|^same|^toBe$/i;
const tracingBack = createRecursion();
const following = createRecursion();

/** A typed array sorts by value, and another object as it likes. */
function isDefaultSort(checker: Checker, node: ts.Node): boolean {
  const call = asMethodCall(node);
  if (!call || !SORTS.includes(call.method) || call.call.arguments.length > 0) return false;
  const owners = standardOwnersOf(checker, call.access);
  return owners.every((owner) => owner === "Array" || owner === "ReadonlyArray");
}

/** Whether an expression is, or is made from, a list that was sorted the default way. */
function comesFromSort(checker: Checker, expression: ts.Expression): boolean {
  const node = uncast(expression);
  if (SORTS.includes(asMethodCall(node)?.method ?? "") || asMethodCall(node)?.method === "reverse")
    return isDefaultSort(checker, node);
  const binding = bindingOf(node);
  const sortsInPlace = (reference: ts.Identifier): boolean => {
    const method = methodCallOn(reference);
    return method?.method === "sort" && isDefaultSort(checker, method.call);
  };
  if (binding && referencesTo(binding).some(sortsInPlace)) return true;
  const helper = ts.isCallExpression(node) ? constantNamedBy(node.expression)?.initializer : undefined;
  const sources = [
    constantNamedBy(node)?.initializer,
    isAccess(node) ? node.expression : undefined,
    isCallOf(node, "JSON.stringify", "String", "expect") ? node.arguments[0] : asMethodCall(node)?.receiver,
    ts.isTemplateExpression(node) ? node.templateSpans[0]?.expression : undefined,
    ...(helper && isFunctionLiteral(helper) ? returnedBy(helper) : []),
  ];
  return tracingBack(node, false, () =>
    sources.some((source) => source !== undefined && comesFromSort(checker, source)),
  );
}

/** `sorted.every((value, index) => value === other[index])` */
function comparesElementwise(checker: Checker, { arguments: [callback] }: ts.CallExpression): boolean {
  const [test] = callback && isFunctionLiteral(callback) ? returnedBy(callback).map(uncast) : [];
  return (
    test !== undefined &&
    isEquality(test) &&
    [test.left, test.right].some((side) => comesFromSort(checker, side))
  );
}

function isElementOfSorted(checker: Checker, expression: ts.Expression): boolean {
  const callback = bindingOf(uncast(expression))?.parent;
  const call = callback && isFunctionLiteral(callback) ? callTaking(callback) : undefined;
  return comesFromSort(checker, call ?? expression);
}

function usesOnlyTestEquality(checker: Checker, binding: Binding, after = 0): boolean {
  const uses = referencesTo(binding).filter(
    (reference) => reference.pos >= after && lastNameOf(accessOn(reference) ?? reference) !== "length",
  );
  return (
    uses.length > 0 &&
    uses.every((reference) => following(reference, false, () => onlyTestsEquality(checker, reference)))
  );
}

/** Whether all that is done with a sorted list is to test it against another, for which any order will do. */
export function onlyTestsEquality(checker: Checker, sorted: ts.Expression): boolean {
  const value = wrapped(sorted);
  const { parent } = value;
  const next = (expression: ts.Expression): boolean =>
    following(expression, false, () => onlyTestsEquality(checker, expression));
  // `===` between the lists themselves looks at no element.
  if (isEquality(parent))
    return (
      !checker.isArrayLikeType(checker.getTypeAtLocation(value)) &&
      isElementOfSorted(checker, otherOperand(parent, value))
    );
  if (isConstant(parent)) return usesOnlyTestEquality(checker, parent);
  if (ts.isTemplateSpan(parent)) return next(parent.parent);
  if (ts.isExpressionStatement(parent)) {
    const list = bindingOf(asMethodCall(uncast(value))?.receiver ?? value);
    return list !== undefined && usesOnlyTestEquality(checker, list, parent.end);
  }
  const method = methodCallOn(value);
  if (method) {
    if (/^(every|some)$/.test(method.method)) return comparesElementwise(checker, method.call);
    return TESTS_EQUALITY.test(method.method)
      ? method.call.arguments.some((each) => comesFromSort(checker, each))
      : KEEPS_EQUALITY.test(method.method) && next(method.call);
  }
  const access = accessOn(value);
  if (access)
    return ts.isElementAccessExpression(access)
      ? ts.isIdentifier(access.argumentExpression) && next(access)
      : /^(to|deep|not)$/.test(access.name.text) && next(access);
  const call = callTaking(value);
  if (isCallOf(call, "JSON.stringify", "String", "expect")) return next(call);
  if (call) {
    const others = [...(call.arguments ?? []).filter((each) => each !== value), call.expression];
    return (
      TESTS_EQUALITY.test(lastNameOf(call.expression) ?? "") &&
      others.some((each) => comesFromSort(checker, each))
    );
  }
  const helper = functionReturning(value)?.parent;
  const calls = isConstant(helper) ? referencesTo(helper).map((reference) => reference.parent) : [];
  return calls.length > 0 && calls.every((each) => ts.isCallExpression(each) && next(each));
}
