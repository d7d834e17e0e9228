import {
  accessOn,
  callTaking,
  isBinary,
  isCallOf,
  isEquality,
  isTested,
  lastNameOf,
  methodCallOn,
  otherOperand,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { alwaysExits } from "../compiler/syntax/functions.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { type Binding, isWritten, referencesTo } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { catchAround, type Guard } from "./guards.js";

/** How a function treats a value before it hands the value on. */
export type Treatment = "untouched" | "nullChecked" | "inspected";

/** The result of a test may be kept in a variable, so the name of the function has to tell as well. */
function isCheck(call: ts.CallExpression | ts.NewExpression | undefined): boolean {
  // `JSON.stringify(a) === JSON.stringify(b)` tests the texts.
  if (!call || isCallOf(call, "JSON.stringify")) return false;
  return (
    isTested(call) ||
    /^(is|has|assert|ensure|validate|check|sanitize)([A-Z_]|$)/.test(lastNameOf(call.expression) ?? "")
  );
}

function treatmentAt(reference: ts.Expression, countsChecks: boolean): Treatment {
  let use = wrapped(reference);
  let member: string | undefined;
  for (;;) {
    const access = ts.isAssertionExpression(use.parent) || methodCallOn(use) ? undefined : accessOn(use);
    if (!access && !ts.isAssertionExpression(use.parent)) break;
    member = access ? (lastNameOf(access) ?? "") : member;
    use = wrapped(use.parent as ts.Expression);
  }
  const { parent } = use;
  const isNarrowed = ts.isTypeOfExpression(parent) || isBinary(parent, "instanceof", "in");
  const method = methodCallOn(use);
  if (
    isWritten(use) ||
    isNarrowed ||
    (countsChecks && isCheck(callTaking(use))) ||
    (method && /^(every|some)$/.test(method.method))
  )
    return "inspected";
  if (member === "length" || member === "size") return "untouched";
  const comparesWithNothing = isEquality(parent) && isNullishLiteral(otherOperand(parent, use));
  if (member === undefined && (comparesWithNothing || isBinary(parent, "??"))) return "nullChecked";
  if (!isTested(use)) return "untouched";
  return member === undefined && !isEquality(parent) && !ts.isSwitchStatement(parent)
    ? "nullChecked"
    : "inspected";
}

/** Whether code runs only if a site has thrown: in the `catch`, or behind a `try` that would have returned. */
function isFallbackFor(site: ts.Node, node: ts.Node): boolean {
  const clause = ts.findAncestor(node, ts.isCatchClause);
  if (clause && contains(clause.parent.tryBlock, site)) return true;
  const own = catchAround(site);
  return own !== undefined && own.end <= node.pos && alwaysExits(own.parent.tryBlock);
}

/** A `catch` counts wherever it stands, since it is the fallback for what went wrong at the site. */
export function treatmentBefore(
  site: ts.Node,
  bindings: Iterable<Binding>,
  ignored: readonly Guard[] = [],
  countsChecks = true,
): Treatment {
  let treatment: Treatment = "untouched";
  for (const binding of bindings) {
    for (const reference of referencesTo(binding)) {
      const found = isFallbackFor(site, reference)
        ? "inspected"
        : reference.pos < site.end && !ignored.some(({ test }) => contains(test, reference))
          ? treatmentAt(reference, countsChecks)
          : "untouched";
      if (found === "inspected") return found;
      if (found === "nullChecked") treatment = found;
    }
  }
  return treatment;
}
