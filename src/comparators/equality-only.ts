import { ts } from "../compiler.js";
import { standardOwnersOf } from "../program/declared.js";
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
} from "../syntax/expressions.js";
import { functionReturning, isFunctionLiteral, returnedBy } from "../syntax/functions.js";
import { SORTS } from "../syntax/list-methods.js";
import { type Binding, bindingOf, constantNamedBy, isConstant, referencesTo } from "../syntax/scopes.js";

/** These keep two equally ordered lists equal. */
const KEEPS_EQUALITY = /^(map|join|toString|slice|filter)$/;
const TESTS_EQUALITY = /equal|^eq$|^eql$|^same|^toBe$/i;
const MAX_STEPS = 8;

/** A typed array sorts by value, and another object as it likes. */
function isDefaultSort(checker: ts.TypeChecker, node: ts.Node): boolean {
  const call = asMethodCall(node);
  if (!call || !SORTS.includes(call.method) || call.call.arguments.length > 0) return false;
  const owners = standardOwnersOf(checker, call.access);
  return owners.every((owner) => owner === "Array" || owner === "ReadonlyArray");
}

/** Whether an expression is, or is made from, a list that was sorted the default way. */
function comesFromSort(checker: ts.TypeChecker, expression: ts.Expression, steps = 0): boolean {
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
  return (
    steps < MAX_STEPS &&
    sources.some((source) => source !== undefined && comesFromSort(checker, source, steps + 1))
  );
}

/** `sorted.every((value, index) => value === other[index])` */
function comparesElementwise(checker: ts.TypeChecker, { arguments: [callback] }: ts.CallExpression): boolean {
  const [test] = callback && isFunctionLiteral(callback) ? returnedBy(callback).map(uncast) : [];
  return (
    test !== undefined &&
    isEquality(test) &&
    [test.left, test.right].some((side) => comesFromSort(checker, side))
  );
}

function isElementOfSorted(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  const callback = bindingOf(uncast(expression))?.parent;
  const call = callback && isFunctionLiteral(callback) ? callTaking(callback) : undefined;
  return comesFromSort(checker, call ?? expression);
}

function usesOnlyTestEquality(checker: ts.TypeChecker, binding: Binding, steps: number, after = 0): boolean {
  const uses = referencesTo(binding).filter(
    (reference) => reference.pos >= after && lastNameOf(accessOn(reference) ?? reference) !== "length",
  );
  return uses.length > 0 && uses.every((reference) => onlyTestsEquality(checker, reference, steps + 1));
}

/** Whether all that is done with a sorted list is to test it against another, for which any order will do. */
export function onlyTestsEquality(checker: ts.TypeChecker, sorted: ts.Expression, steps = 0): boolean {
  if (steps > MAX_STEPS) return false;
  const value = wrapped(sorted);
  const { parent } = value;
  const next = (expression: ts.Expression): boolean => onlyTestsEquality(checker, expression, steps + 1);
  // `===` between the lists themselves looks at no element.
  if (isEquality(parent))
    return (
      !checker.isArrayLikeType(checker.getTypeAtLocation(value)) &&
      isElementOfSorted(checker, otherOperand(parent, value))
    );
  if (isConstant(parent)) return usesOnlyTestEquality(checker, parent, steps);
  if (ts.isTemplateSpan(parent)) return next(parent.parent);
  if (ts.isExpressionStatement(parent)) {
    const list = bindingOf(asMethodCall(uncast(value))?.receiver ?? value);
    return list !== undefined && usesOnlyTestEquality(checker, list, steps, parent.end);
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
