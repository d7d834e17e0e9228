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
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { catchAround, type Guard } from "./guards.js";
import { isLogging } from "./logs.js";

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

export function treatmentBefore(
  site: ts.Node,
  bindings: Iterable<Binding>,
  ignored: readonly Guard[] = [],
  countsChecks = true,
): Treatment {
  const treatments = [...bindings]
    .flatMap(referencesTo)
    .filter((each) => each.pos < site.end && !ignored.some(({ test }) => contains(test, each)))
    .map((each) => treatmentAt(each, countsChecks));
  return (["inspected", "nullChecked"] as const).find((each) => treatments.includes(each)) ?? "untouched";
}

/**
 * Whether a `catch` is there for the error of this very step: it does something else with the same value, or gives a
 * value in place of a copy or a text. One round `save(JSON.stringify(row))` is there for what `save` throws.
 */
export function hasFallback(site: ts.Node, bindings: Iterable<Binding>, isOptional = false): boolean {
  const clause = catchAround(site);
  if (!clause) return false;
  const { tryBlock } = clause.parent;
  const runsInstead = (node: ts.Node): boolean =>
    contains(clause, node) || (clause.end <= node.pos && alwaysExits(tryBlock));
  const isUsedAgain = (use: ts.Identifier): boolean =>
    runsInstead(use) && !ts.findAncestor(use, (each) => ts.isCallOrNewExpression(each) && isLogging(each));
  if ([...bindings].flatMap(referencesTo).some(isUsedAgain)) return true;
  if (tryBlock.statements.length > 1 || clause.block.statements.length === 0) return false;
  const isOtherStep = (node: ts.Node): boolean =>
    ts.isCallOrNewExpression(node) && !isCallOf(node, "JSON.stringify", "JSON.parse", "structuredClone");
  const givesValue = (node: ts.Node): boolean =>
    isBinary(node, "=") || (ts.isReturnStatement(node) && node.expression !== undefined);
  return isOptional || (!hasDescendant(tryBlock, isOtherStep) && hasDescendant(clause, givesValue));
}
