// From a default value to its parameter.

import { hasBody, parametersOf } from "../../compiler/syntax/functions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { constituentsOf, primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { callsLeaving, modelOf } from "../calls.js";
import { frameFor } from "../frames.js";
import { type CallFrame, edge, type Edge, type Frame, type Graph } from "../graph.js";
import { argumentsIn } from "./arguments.js";

/** Whether a call may leave a parameter to its default. What a model gives a callback may be anything. */
function mayOmit(graph: Graph, frame: CallFrame, parameter: ts.ParameterDeclaration): boolean {
  const { checker } = graph;
  const given = argumentsIn(frame);
  const argument = given[parametersOf(frame.fn).indexOf(parameter)];
  return (
    !argument ||
    given.some(ts.isSpreadElement) ||
    modelOf(graph, frame.call)?.flows !== undefined ||
    constituentsOf(checker, checker.getTypeAtLocation(argument)).some(
      (type) => primitiveOf(type) === "undefined",
    )
  );
}

/** A default gets to its parameter in the calls that omit the argument. One that holds nothing is not worth a search for those. */
export function defaultEdges(
  graph: Graph,
  parameter: ts.ParameterDeclaration,
  frame: Frame | undefined,
): Edge[] {
  const { initializer, parent: fn } = parameter;
  if (!initializer || !hasBody(fn)) return [];
  const always = [edge(initializer, parameter)];
  const entered = frameFor(fn, frame);
  if (entered) return mayOmit(graph, entered, parameter) ? always : [];
  if (isSimpleLiteral(initializer) || isEmptyLiteral(initializer)) return always;
  const { frames, isOpen } = callsLeaving(graph, fn, frame, { callers: true });
  return isOpen || frames.some((each) => mayOmit(graph, each, parameter)) ? always : [];
}

const isEmptyLiteral = (node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node)
    ? node.properties.length === 0
    : ts.isArrayLiteralExpression(node) && node.elements.length === 0;
