import { memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { familyOf } from "../program/platform.js";
import { functionBehind } from "../program/symbols.js";
import { primitiveOf } from "../program/types.js";
import { callTaking, isBinary, isTested, operatorOf, wrapped } from "../syntax/expressions.js";
import type { FunctionWithBody } from "../syntax/functions.js";
import * as O from "./outcomes.js";

const helpers = memoize<ts.TypeChecker, Map<ts.Node, FunctionWithBody | undefined>>(() => new Map());

/** The function that a comparator calls. */
export function helperCalledBy(
  checker: ts.TypeChecker,
  call: ts.CallExpression | ts.NewExpression,
): FunctionWithBody | undefined {
  return remember(helpers(checker), call, () => functionBehind(checker, call.expression));
}

function readOutcomes(checker: ts.TypeChecker, node: ts.Expression): O.Outcomes {
  // As an operand or a condition, a boolean can do nothing that a number cannot.
  const { parent } = wrapped(node);
  const isOperand = ts.isBinaryExpression(parent)
    ? !isBinary(parent, "&&", "||", "??", "=")
    : operatorOf(parent) === "!";
  // Only a helper in sight can hand its argument back.
  const taker = callTaking(node);
  if (isOperand || isTested(node) || (taker && !helperCalledBy(checker, taker))) return O.NUMBER;
  const type = checker.getTypeAtLocation(node);
  if (primitiveOf(type) === "boolean") return O.BOOLEAN;
  return familyOf(checker, type) === "promise" ? O.PROMISE : O.NUMBER;
}

const known = memoize<ts.TypeChecker, Map<ts.Node, O.Outcomes>>(() => new Map());

export function outcomesByType(checker: ts.TypeChecker, node: ts.Expression): O.Outcomes {
  return remember(known(checker), node, () => readOutcomes(checker, node));
}
