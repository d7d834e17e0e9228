// A value that goes through a list of functions. The graph also has the way past them all, for a list that is empty.

import { asMethodCall, isBinary, uncast } from "../../compiler/syntax/expressions.js";
import { hasBody, returnedBy } from "../../compiler/syntax/functions.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { definitionsOf, localVariableOf, type Variable } from "../definitions.js";
import { isCallback } from "../frames.js";
import type { Graph } from "../graph.js";
import { joinPaths } from "../paths.js";
import { originsOf, stepsTo, type Value } from "../query.js";

/** In each round of `loop`, `variable` gets the value of `next`. */
interface Round {
  loop: ts.Node;
  variable: Variable;
  next: ts.Expression;
}

/** The loops between a variable's definition and a read of it that assign to it. */
function roundsBetween(definition: ts.Node, read: ts.Node): Round[] {
  const variable = localVariableOf(read);
  return (variable ? definitionsOf(variable) : []).flatMap(({ at }) => {
    const loop = ts.findAncestor(at, (each) => ts.isIterationStatement(each, false) || isCallback(each));
    return variable && loop && isBinary(at, "=") && definition.end <= loop.pos && loop.end <= read.pos
      ? { loop, variable, next: at.right }
      : [];
  });
}

/** The rounds of a `reduce` that starts with a value. */
function roundsOfReduce(initial: ts.Node, result: ts.Node): Round[] {
  const { method, call } = asMethodCall(result) ?? {};
  const [callback, start] = call && (method === "reduce" || method === "reduceRight") ? call.arguments : [];
  const loop = callback && start === initial ? uncast(callback) : undefined;
  if (!loop || !hasBody(loop)) return [];
  return loop.parameters
    .slice(0, 1)
    .flatMap((variable) => returnedBy(loop).map((next) => ({ loop, variable, next })));
}

/** The `value` of `transform(value)`, if each round calls another function. */
function argumentOfTransform({ loop, variable, next }: Round): ts.Expression | undefined {
  const inner = uncast(next);
  const call = ts.isAwaitExpression(inner) ? uncast(inner.expression) : inner;
  const isOfRound = (node: ts.Node): boolean => {
    const binding = bindingOf(node);
    return binding !== undefined && binding !== variable && contains(loop, binding);
  };
  return ts.isCallExpression(call) && hasDescendant(call.expression, isOfRound)
    ? call.arguments.find((each) => localVariableOf(uncast(each)) === variable)
    : undefined;
}

/** Whether a step leads past `for (const t of all) value = t(value)` or such a `reduce`, and one of them may give another value. */
export function skipsTransforms(graph: Graph, { step }: Value): boolean {
  const { kind, from, to } = step?.edge ?? {};
  if (!step || !from || !to) return false;
  return (kind === "variable" ? roundsBetween : roundsOfReduce)(from.node, to.node).some((round) => {
    const given = argumentOfTransform(round);
    const stopsAt = ({ node }: Value): boolean => node === given;
    return (
      given !== undefined &&
      !originsOf(graph, round.next, joinPaths(to.path, step.rest), { stopsAt }).endsOnlyAt(
        ({ isStopped }) => isStopped,
      )
    );
  });
}

/** The same for any step on the way to a value. */
export function mayBeTransformed(graph: Graph, value: Value): boolean {
  return stepsTo(value).some((each) => skipsTransforms(graph, each));
}
