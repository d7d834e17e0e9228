// From a default value to its parameter, or to its variable in the pattern of one.

import { keyOf } from "../../compiler/syntax/expressions.js";
import { hasBody, parametersOf } from "../../compiler/syntax/functions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { constituentsOf, isOptional, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { callsLeaving } from "../callers.js";
import { frameFor } from "../frames.js";
import { type CallFrame, edge, type Edge, type Frame, type Graph, type Place } from "../graph.js";
import { argumentsIn } from "./arguments.js";

const mayBeUndefined = (checker: Checker, type: ts.Type): boolean =>
  constituentsOf(checker, type).some((each) => primitiveOf(each) === "undefined");

/** Whether a call may leave a parameter to its default. What a model gives a callback may be anything. */
function mayOmit(graph: Graph, frame: CallFrame, parameter: ts.ParameterDeclaration): boolean {
  const { checker } = graph;
  const given = argumentsIn(frame);
  const argument = given[parametersOf(frame.fn).indexOf(parameter)];
  return (
    !argument ||
    given.some(ts.isSpreadElement) ||
    modelOf(graph, frame.call)?.flows !== undefined ||
    mayBeUndefined(checker, checker.getTypeAtLocation(argument))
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

/** Whether a call may lack the member that an element of a parameter's pattern takes, as in `({ size = 10 })`. */
function mayLack(graph: Graph, frame: CallFrame, parameter: ts.ParameterDeclaration, name: string): boolean {
  const { checker } = graph;
  const argument = argumentsIn(frame)[parametersOf(frame.fn).indexOf(parameter)];
  if (!argument || ts.isJsxAttributes(argument) || mayOmit(graph, frame, parameter)) return true;
  return constituentsOf(checker, checker.getTypeAtLocation(argument)).some((type) => {
    const member = type.getProperty(name);
    return !member || isOptional(member) || mayBeUndefined(checker, checker.getTypeOfSymbol(member));
  });
}

/** The same for an element of a pattern. There are many of those, so only a query that comes from the default looks for the calls. */
export function elementDefaultEdges(
  graph: Graph,
  element: ts.BindingElement,
  { node, frame }: Place,
): Edge[] {
  const { initializer, parent: pattern } = element;
  if (!initializer) return [];
  const always = [edge(initializer, element)];
  const [parameter, name] = [pattern.parent, keyOf(element.propertyName ?? element.name)];
  if (
    !ts.isParameter(parameter) ||
    !hasBody(parameter.parent) ||
    !ts.isObjectBindingPattern(pattern) ||
    name === undefined
  )
    return always;
  if (node === element && !frameFor(parameter.parent, frame)) return always;
  const { frames, isOpen } = callsLeaving(graph, parameter.parent, frame, { callers: true });
  return isOpen || frames.some((each) => mayLack(graph, each, parameter, name)) ? always : [];
}

const isEmptyLiteral = (node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node)
    ? node.properties.length === 0
    : ts.isArrayLiteralExpression(node) && node.elements.length === 0;
