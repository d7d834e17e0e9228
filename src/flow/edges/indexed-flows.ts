// The flows of a model, narrowed to single elements of the list that the call works on.

import { ELEMENT, property, type Step } from "../../compiler/paths.js";
import { uncast, unwrap } from "../../compiler/syntax/expressions.js";
import { argumentsOf, type Invocation } from "../../compiler/syntax/invocations.js";
import { literalValuesOf, propertyTypeOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import type { Frame, Graph, Place } from "../graph.js";
import { flowsOf, valueOfKey } from "../keys.js";
import type { Endpoint, ModelFlow } from "../models.js";
import { ENTRY, nameIn } from "../paths.js";

/** The lengths that a list can have, if it is written out or is a tuple. */
export function lengthsOf(checker: Checker, list: ts.Expression): number[] | undefined {
  if (ts.isArrayLiteralExpression(list))
    return list.elements.some(ts.isSpreadElement) ? undefined : [list.elements.length];
  const length = propertyTypeOf(checker, checker.getTypeAtLocation(list), "length");
  return length && literalValuesOf(checker, length)?.map(Number);
}

function narrowed(flows: readonly ModelFlow[], any: Step, one: Step): ModelFlow[] {
  const at = (endpoint: Endpoint): Endpoint => ({
    ...endpoint,
    path: endpoint.path.map((step) => (step === any ? one : step)),
  });
  return flows.map(({ from, to }) => ({ from: at(from), to: at(to) }));
}

/** For a list of a known length, each flow once for each of its elements. */
function byIndex({ checker }: Graph, call: Invocation, flows: readonly ModelFlow[]): readonly ModelFlow[] {
  const [list] = argumentsOf(call).map(unwrap);
  const lengths = list && lengthsOf(checker, list);
  return lengths
    ? [...Array(Math.max(0, ...lengths)).keys()].flatMap((index) =>
        narrowed(flows, ELEMENT, property(String(index))),
      )
    : flows;
}

/** For a query about one key or one pair of `new Map([["a", 1], ["b", 2]])`, the flows between those two. */
function byPair(
  graph: Graph,
  call: Invocation,
  flows: readonly ModelFlow[],
  { node, path }: Place,
): readonly ModelFlow[] {
  const [[list], name] = [argumentsOf(call).map(uncast), nameIn(path[0])];
  if (
    name === undefined ||
    !list ||
    !ts.isArrayLiteralExpression(list) ||
    list.elements.some(ts.isSpreadElement)
  )
    return flows;
  const keyOfPair = (element: ts.Expression | undefined): string | undefined => {
    const pair = element && uncast(element);
    const [key] = pair && ts.isArrayLiteralExpression(pair) ? pair.elements : [];
    return key && valueOfKey(graph, key);
  };
  if (node !== call)
    return narrowed(flows, ENTRY, { kind: "entry", name: keyOfPair(list.elements[Number(name)]) });
  return list.elements.flatMap((pair, index) =>
    (keyOfPair(pair) ?? name) === name ? narrowed(flows, ELEMENT, property(String(index))) : [],
  );
}

/** The flows of `list.slice(1)` start at that element. */
function fromIndex(call: Invocation, flows: readonly ModelFlow[]): readonly ModelFlow[] {
  const [start] = argumentsOf(call);
  if (!start || !ts.isNumericLiteral(start)) return flows;
  const later = (step: Step): Step =>
    step.kind === "element" ? { ...step, from: Number(start.text) } : step;
  return flows.map(({ from, to }) => ({ from: { ...from, path: from.path.map(later) }, to }));
}

/** The flows of a call for a query that stands at a place. */
export function narrowedFlowsOf(
  graph: Graph,
  call: Invocation,
  place: Place,
  frame: Frame | undefined,
): readonly ModelFlow[] {
  const { keepsIndexes, takesPairs, takesRest } = modelOf(graph, call) ?? {};
  const flows = flowsOf(graph, call, frame);
  if (keepsIndexes) return byIndex(graph, call, flows);
  if (takesPairs) return byPair(graph, call, flows, place);
  return takesRest ? fromIndex(call, flows) : flows;
}
