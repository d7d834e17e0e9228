import { memoize, remember } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { resolveFunction } from "../../compiler/symbols.js";
import { callTaking, isBinary, isTested, operatorOf, wrapped } from "../../compiler/syntax/expressions.js";
import type { FunctionWithBody } from "../../compiler/syntax/functions.js";
import { primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import * as O from "./outcomes.js";

const helpers = memoize<Checker, Map<ts.Node, FunctionWithBody | undefined>>(() => new Map());

/** The function that a comparator calls. */
export function helperCalledBy(
  checker: Checker,
  call: ts.CallExpression | ts.NewExpression,
): FunctionWithBody | undefined {
  return remember(helpers(checker), call, () => resolveFunction(checker, call.expression));
}

function readOutcomes(checker: Checker, node: ts.Expression): O.Outcomes {
  // As an operand or a condition, a boolean can do nothing that a number cannot.
  const { parent } = wrapped(node);
  const isOperand = ts.isBinaryExpression(parent)
    ? !isBinary(parent, "&&", "||", "??", "=")
    : operatorOf(parent) === "!";
  // Only a helper visible can hand its argument back.
  const taker = callTaking(node);
  if (isOperand || isTested(node) || (taker && !helperCalledBy(checker, taker))) return O.NUMBER;
  const type = checker.getTypeAtLocation(node);
  if (primitiveOf(type) === "boolean") return O.BOOLEAN;
  return familyOf(checker, type) === "promise" ? O.PROMISE : O.NUMBER;
}

const known = memoize<Checker, Map<ts.Node, O.Outcomes>>(() => new Map());

export function outcomesByType(checker: Checker, node: ts.Expression): O.Outcomes {
  return remember(known(checker), node, () => readOutcomes(checker, node));
}
