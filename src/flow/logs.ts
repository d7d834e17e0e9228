import { createRecursion } from "../budget.js";
import { isInTest } from "../compiler/origin.js";
import { hasModifier } from "../compiler/syntax/declarations.js";
import {
  alternativesOf,
  callTaking,
  isAccess,
  isBinary,
  isCallOf,
  lastNameOf,
  methodCallOn,
  parseAround,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { calleeOf } from "../compiler/syntax/invocations.js";
import { isConstant, referencesTo } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";

const following = createRecursion();

/** Whether a call writes its arguments for a person to read. */
export function isLogging(call: ts.CallExpression | ts.NewExpression): boolean {
  const callee = calleeOf(call);
  const name = lastNameOf(callee) ?? "";
  if (ts.isNewExpression(call)) return /(Error|Exception)$/.test(name);
  const owner = isAccess(callee) ? callee.expression.getText() : "";
  return (
    /^(debug|log|warn)($|[A-Z])/.test(name) ||
    (/^(info|error|trace|verbose|fatal|assert|dir)$/.test(name) && /console|log/i.test(owner))
  );
}

/** Whether a value is the message that an assertion fails with. */
function isLabelOf(call: ts.CallExpression | ts.NewExpression, value: ts.Expression): boolean {
  return (
    isCallOf(call, "expect.unreachable", "expect.fail", "assert.fail") ||
    (isCallOf(call, "expect", "assert", "assert.ok") && call.arguments[1] === value)
  );
}

/** Whether a text goes nowhere but to a log or into the message of an error. */
function goesOnlyToLog(text: ts.Expression): boolean {
  const value = wrapped(text);
  const { parent } = value;
  const next = (outer: ts.Node): boolean =>
    following(outer, false, () => goesOnlyToLog(outer as ts.Expression));
  if (ts.isTemplateSpan(parent) || ts.isObjectLiteralElement(parent)) return next(parent.parent);
  if (isBinary(parent, "+")) return goesOnlyToLog(parent);
  if (alternativesOf(parent).includes(value) || ts.isArrayLiteralExpression(parent)) return next(parent);
  if (isConstant(parent))
    return (
      !hasModifier(parent, ts.ModifierFlags.Export) &&
      referencesTo(parent).length > 0 &&
      referencesTo(parent).every(next)
    );
  const method = methodCallOn(value);
  const call = callTaking(value);
  return method ? next(method.call) : call !== undefined && (isLogging(call) || isLabelOf(call, value));
}

/** Whether a call makes text only for a person to read. */
export function isLogText(call: ts.Node): boolean {
  return ts.isCallExpression(call) && (goesOnlyToLog(call) || isLogging(call));
}

/** A test that hands a copy straight to an assertion is about what became of it. */
export function isAssertedCopy(call: ts.Node): boolean {
  const copy = isCallOf(call, "structuredClone") ? call : parseAround(call);
  return copy !== undefined && isInTest(call) && isCallOf(callTaking(copy), "expect");
}

/** Whether a test says that a call throws, as in `expect(() => save(1n)).toThrow()`. */
export function isExpectedToThrow(call: ts.Node): boolean {
  const fn = ts.findAncestor(call, isFunctionLiteral);
  const assertion = fn && callTaking(fn);
  return (
    isCallOf(assertion, "assert.throws") ||
    (isCallOf(assertion, "expect") && methodCallOn(assertion)?.method.startsWith("toThrow") === true)
  );
}
