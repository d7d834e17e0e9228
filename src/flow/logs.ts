import { ts } from "../compiler.js";
import { hasModifier } from "../syntax/declarations.js";
import {
  alternativesOf,
  callTaking,
  isAccess,
  isBinary,
  lastNameOf,
  methodCallOn,
  wrapped,
} from "../syntax/expressions.js";
import { calleeOf } from "../syntax/invocations.js";
import { isConstant, referencesTo } from "../syntax/scopes.js";

const MAX_STEPS = 6;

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

/** Whether a text goes nowhere but to a log or into the message of an error. */
export function goesOnlyToLog(text: ts.Expression, steps = 0): boolean {
  const value = wrapped(text);
  const { parent } = value;
  const next = (outer: ts.Node): boolean =>
    steps < MAX_STEPS && goesOnlyToLog(outer as ts.Expression, steps + 1);
  if (ts.isTemplateSpan(parent) || ts.isObjectLiteralElement(parent)) return next(parent.parent);
  if (isBinary(parent, "+")) return goesOnlyToLog(parent, steps);
  if (alternativesOf(parent).includes(value) || ts.isArrayLiteralExpression(parent)) return next(parent);
  if (isConstant(parent))
    return (
      !hasModifier(parent, ts.ModifierFlags.Export) &&
      referencesTo(parent).length > 0 &&
      referencesTo(parent).every(next)
    );
  const method = methodCallOn(value);
  const call = callTaking(value);
  return method ? next(method.call) : call !== undefined && isLogging(call);
}
