// Whether an object is a part of what a library has frozen.

import { createRecursion } from "../../budget.js";
import { firstDefined, memoize } from "../../collections.js";
import { isInstalled } from "../../compiler/origin.js";
import type { Path } from "../../compiler/paths.js";
import { callTaking, unwrap } from "../../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody, parametersOf, returnedBy } from "../../compiler/syntax/functions.js";
import { argumentsOf } from "../../compiler/syntax/invocations.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf, nodesAt } from "../call-models.js";
import { onlyFunctionOf } from "../calls.js";
import { stackOf } from "../frames.js";
import type { Graph, Reach } from "../graph.js";
import { type Endpoint, endpointsOf, type Model } from "../models.js";
import { pathAfter } from "../paths.js";
import { type End, originsOf, usesOf, type Value } from "../query.js";
import { isValue } from "./values.js";

export interface FrozenOrigin {
  origin: End;
  /** The call that gives it, or that runs the selector which is given it. */
  call: ts.CallExpression;
  model: Model;
}

const freezersOf = memoize(({ program, models }: Graph): Model[] =>
  models
    .availableIn(program)
    .filter(({ frozen, needs }) => frozen && (!needs || isInstalled(program, needs))),
);

/** A filter: false if the program has nothing that freezes. */
export const mayFreeze = (graph: Graph): boolean => freezersOf(graph).length > 0;

/** A function that a library makes, or that is given a type of its own, is known by the type that declares its signature. */
function freezerAt(graph: Graph, call: ts.CallExpression): Model | undefined {
  const { program, checker, models } = graph;
  const types = (): ts.Node[] =>
    checker
      .getTypeAtLocation(call.expression)
      .getCallSignatures()
      .flatMap(({ declaration }) =>
        declaration && (ts.isFunctionTypeNode(declaration) || ts.isCallSignatureDeclaration(declaration))
          ? declaration.parent
          : [],
      );
  const model = modelOf(graph, call) ?? models.of(program, types(), call.arguments.length);
  return freezersOf(graph).find((each) => each === model);
}

interface FrozenPlace extends Endpoint {
  /** Whether the part at a path lies in the place, and is frozen as the project has set the library up. */
  holds: (path: Path) => boolean;
}

const placesOf = (graph: Graph, model: Model | undefined): FrozenPlace[] =>
  endpointsOf(model?.frozen).map((place) => ({
    ...place,
    holds: (path) => pathAfter(path, place.path) !== undefined && !model?.isUnfrozen?.(graph, path),
  }));

/** The selectors whose results the last argument of a call such as `createSelector` is given, in a list or one by one. */
function inputsOf(call: ts.CallExpression): readonly ts.Expression[] {
  const [first] = call.arguments.map(unwrap);
  return first && ts.isArrayLiteralExpression(first) ? first.elements : call.arguments.slice(0, -1);
}

const selecting = createRecursion();

/** Whether a part of what a selector returns is picked out of the frozen parameter. */
function selectsFrozen(graph: Graph, selector: ts.Node, path: Path, place: FrozenPlace): boolean {
  const picks = (fn: FunctionWithBody, test: (index: number, rest: Path) => boolean): boolean => {
    const parameters: readonly ts.Node[] = parametersOf(fn);
    const stopsAt = ({ node }: Value): boolean => parameters.includes(node);
    return returnedBy(fn).some((result) =>
      originsOf(graph, result, path, { stopsAt }).find(
        (end) => end.isStopped && test(parameters.indexOf(end.node), end.path),
      ),
    );
  };
  const isFrozenBy = ({ node }: End): boolean => {
    if (hasBody(node))
      return picks(node, (index, rest) => index === place.callback?.part && place.holds(rest));
    if (!ts.isCallExpression(node) || !freezerAt(graph, node)?.combinesSelectors) return false;
    const combiner = onlyFunctionOf(graph, node.arguments.at(-1) ?? node);
    return (
      combiner !== undefined &&
      picks(combiner, (index, rest) => isFrozenInput(graph, node, index, rest, place))
    );
  };
  return selecting(
    selector,
    false,
    () => originsOf(graph, selector, [], { changes: false }).find(isFrozenBy) !== undefined,
  );
}

function isFrozenInput(
  graph: Graph,
  call: ts.CallExpression,
  index: number,
  path: Path,
  place: FrozenPlace,
): boolean {
  const input = inputsOf(call)[index];
  return input !== undefined && selectsFrozen(graph, input, path, place);
}

function asResult(graph: Graph, origin: End): FrozenOrigin | undefined {
  const { node: call, path, frame } = origin;
  const model = ts.isCallExpression(call) ? freezerAt(graph, call) : undefined;
  if (!model || !ts.isCallExpression(call)) return undefined;
  const { exceptWith } = model;
  // A generated hook hands its caller's options on.
  const isExcepted =
    exceptWith !== undefined &&
    [call, ...stackOf(frame).map((each) => each.call)]
      .flatMap(argumentsOf)
      .some((each) => each.getText().includes(exceptWith));
  const isFrozen = placesOf(graph, model).some((place) =>
    place.callback
      ? !model.combinesSelectors &&
        nodesAt(call, place).some((selector) => selectsFrozen(graph, selector, path, place))
      : place.of === "return" && place.holds(path),
  );
  return isFrozen && !isExcepted ? { origin, call, model } : undefined;
}

function asParameter(graph: Graph, origin: End): FrozenOrigin | undefined {
  const { node, path } = origin;
  const runsSelectors = freezersOf(graph).some(({ frozen }) =>
    endpointsOf(frozen).some(({ callback }) => callback),
  );
  if (!runsSelectors || !ts.isParameter(node) || !hasBody(node.parent)) return undefined;
  const index = parametersOf(node.parent).indexOf(node);
  return firstDefined(usesOf(graph, node.parent).values, ({ node: given, path: at }) => {
    const call = at.length === 0 && isValue(given) ? callTaking(given) : undefined;
    if (!call || !ts.isCallExpression(call)) return undefined;
    const model = freezerAt(graph, call);
    const isGiven = placesOf(graph, model).some((place) =>
      model?.combinesSelectors && given === call.arguments.at(-1)
        ? isFrozenInput(graph, call, index, path, place)
        : place.callback?.part === index &&
          place.holds(path) &&
          nodesAt(call, place).some((each) => each === given),
    );
    return model && isGiven ? { origin, call, model } : undefined;
  });
}

/** Where the object that an expression gives was frozen, if it may have been. */
export function frozenOriginOf(graph: Graph, node: ts.Node): FrozenOrigin | undefined {
  const frozenAt = (end: End): FrozenOrigin | undefined =>
    end.escapes ? (asResult(graph, end) ?? asParameter(graph, end)) : undefined;
  const search = (reach: Reach): End | undefined =>
    originsOf(graph, node, [], { ...reach, callers: true }).find((end) => frozenAt(end) !== undefined);
  // Writes are costly to find, so they are asked only whether they have replaced a frozen part.
  const end = search({ changes: false }) && search({});
  return end && frozenAt(end);
}
