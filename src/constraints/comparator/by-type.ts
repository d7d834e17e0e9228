import { memoize, remember } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { callTaking, isBinary, isTested, operatorOf, wrapped } from "../../compiler/syntax/expressions.js";
import type { FunctionWithBody } from "../../compiler/syntax/functions.js";
import { primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import * as O from "./outcomes.js";

/** The function that a comparator calls. */
export function helperCalledBy(
  graph: Graph,
  call: ts.CallExpression | ts.NewExpression,
): FunctionWithBody | undefined {
  return onlyFunctionOf(graph, call.expression);
}

function readOutcomes(graph: Graph, node: ts.Expression): O.Outcomes {
  const { checker } = graph;
  // As an operand or a condition, a boolean can do nothing that a number cannot.
  const { parent } = wrapped(node);
  const isOperand = ts.isBinaryExpression(parent)
    ? !isBinary(parent, "&&", "||", "??", "=")
    : operatorOf(parent) === "!";
  // Only a helper visible can hand its argument back.
  const taker = callTaking(node);
  if (isOperand || isTested(node) || (taker && !helperCalledBy(graph, taker))) return O.NUMBER;
  const type = checker.getTypeAtLocation(node);
  if (primitiveOf(type) === "boolean") return O.BOOLEAN;
  return familyOf(checker, type) === "promise" ? O.PROMISE : O.NUMBER;
}

const known = memoize<Graph, Map<ts.Node, O.Outcomes>>(() => new Map());

export function outcomesByType(graph: Graph, node: ts.Expression): O.Outcomes {
  return remember(known(graph), node, () => readOutcomes(graph, node));
}
