// The edges that a model gives a call.

import { toList } from "../../collections.js";
import { AWAITED, ELEMENT, type Path, type Step, typesAt } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { lastNameOf } from "../../compiler/syntax/expressions.js";
import {
  type FunctionWithBody,
  hasBody,
  isAsync,
  parametersOf,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  type Invocation,
  invocationAround,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { isCallable } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf, nodesAt } from "../call-models.js";
import { framesOf } from "../calls.js";
import {
  type CallFrame,
  edge,
  type Edge,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
  type Reach,
} from "../graph.js";
import type { Endpoint, ModelFlow } from "../models.js";
import { joinPaths, pathAfter } from "../paths.js";
import { covers, placeOfArgument, writesBy } from "../writes.js";
import { narrowedFlowsOf } from "./indexed-flows.js";
import { copyEdge, iterate } from "./literals.js";

/** An operator of a `pipe` is a function, which takes one stream and gives another. */
const INPUT: Step = { kind: "parameter" };
const OUTPUT: Step = { kind: "result" };

/** Where a value goes that is given as one of a function's arguments. */
export function parameterAt(fn: FunctionWithBody, index: number, element: Step): Place | undefined {
  const parameters = parametersOf(fn);
  const parameter = parameters[Math.min(index, parameters.length - 1)];
  if (parameter?.dotDotDotToken) return placeOf(parameter, [element]);
  return parameter && index < parameters.length ? placeOf(parameter) : undefined;
}

/** The places in a callback that an endpoint means. An `async` one has a result only for an endpoint that awaits it. */
function placesInCallback(frame: CallFrame, part: "result" | number, path: Path): (Place | undefined)[] {
  const { fn, bound } = frame;
  if (part !== "result")
    return toList(parameterAt(fn, part + (bound ? bound.call.arguments.length - 1 : 0), ELEMENT)).map(
      (each) => placeOf(each.node, [...each.path, ...path], frame),
    );
  return fn.asteriskToken ? [OUTSIDE] : returnedBy(fn).map((node) => placeOf(node, path, frame));
}

class ModelledCall {
  constructor(
    private readonly graph: Graph,
    private readonly call: Invocation,
    private readonly outer: Frame | undefined,
    private readonly reach: Reach,
    /** The one callback to go into, for a query that is leaving it. */
    private readonly only?: CallFrame,
  ) {}

  placesAt(endpoint: Endpoint): (Place | undefined)[] {
    const { graph, call, outer, only } = this;
    const { of, path, callback } = endpoint;
    if (of === "outside") return [OUTSIDE];
    if (of !== "this" && typeof of !== "number")
      return [
        placeOf(call, [...(of === "input" ? [INPUT] : of === "output" ? [OUTPUT] : []), ...path], outer),
      ];
    return nodesAt(call, endpoint).flatMap((node) => {
      if (!callback) return { ...placeOfArgument(node, path), frame: outer };
      const { frames, isOpen } = framesOf(graph, call, placeOf(node, callback.at, outer), this.reach);
      const isOnly = only !== undefined && (isOpen || frames.some(({ fn }) => fn === only.fn));
      const isGiven = (): boolean =>
        typesAt(graph.checker, graph.checker.getTypeAtLocation(node), callback.at).some(
          (type) => isCallable(graph.checker.getNonNullableType(type)) || type.flags & ts.TypeFlags.Any,
        );
      const places = (isOnly ? [only] : frames).flatMap((frame) =>
        placesInCallback(frame, callback.part, path),
      );
      return isOpen && !isOnly && isGiven() ? [...places, OUTSIDE] : places;
    });
  }

  private replaces(target: ts.Node, path: Path): boolean {
    return (
      path.length > 0 &&
      writesBy(this.graph, this.call).some((each) => each.target === target && covers(each, path))
    );
  }

  private edgesBetween(
    from: Place | undefined,
    to: Place | undefined,
    { from: source, to: target, isText }: ModelFlow,
  ): Edge[] {
    const { checker } = this.graph;
    const kind = isText ? "text" : source.callback ? "return" : target.callback ? "call" : "value";
    if (!from || !to) return [edge(from, to, { kind })];
    // What an `async` callback returns is wrapped in a promise, unless the model takes it out again.
    const isWrapped =
      source.callback?.part === "result" &&
      from.frame &&
      hasBody(from.frame.fn) &&
      isAsync(from.frame.fn) &&
      source.path[0]?.kind !== "awaited";
    if (isWrapped && source.path.length > 0) return [];
    if (isWrapped)
      return [edge({ ...from, path: [AWAITED] }, { ...to, path: joinPaths(to.path, [AWAITED]) }, { kind })];
    if (
      source.flattens &&
      typesAt(checker, checker.getTypeAtLocation(from.node), from.path).some(
        (type) => checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.Any),
      )
    )
      return [edge({ ...from, path: [...from.path, ELEMENT] }, to, { kind })];
    // `list.fill(0)` gives the list as the call leaves it.
    if (source.of === "this" && target.of === "return" && from.path.length + to.path.length === 0)
      return [edge(from, to, { kind, drops: (path) => this.replaces(from.node, path) })];
    const iterates = typeof source.of === "number" && !source.callback && from.path[0] === ELEMENT;
    return iterates
      ? iterate(checker, from.node, to, from.path.slice(1)).map((each) => ({
          ...each,
          kind,
          from: each.from && { ...each.from, frame: from.frame },
        }))
      : [edge(from, to, { kind })];
  }

  /** `useState` keeps what a function gives, and not the function. */
  private isCalledInstead(flows: readonly ModelFlow[], endpoint: Endpoint, target: Endpoint): boolean {
    const { checker } = this.graph;
    const isSame = ({ from, to }: ModelFlow): boolean =>
      from.of === endpoint.of &&
      from.callback?.part === "result" &&
      to.of === target.of &&
      pathAfter(to.path, target.path)?.length === 0;
    return (
      !endpoint.callback &&
      flows.some(isSame) &&
      nodesAt(this.call, endpoint).some((node) => isCallable(checker.getTypeAtLocation(node)))
    );
  }

  /** A flow into an argument or the receiver is a write, which the variables' edges see to. */
  edgesOf(flows: readonly ModelFlow[], isWanted: (flow: ModelFlow) => boolean): Edge[] {
    return flows
      .filter(
        (flow) =>
          isWanted(flow) &&
          (flow.to.callback ?? nodesAt(this.call, flow.to).length === 0) &&
          !this.isCalledInstead(flows, flow.from, flow.to),
      )
      .flatMap((flow) =>
        this.placesAt(flow.from).flatMap((source) =>
          this.placesAt(flow.to).flatMap((target) => this.edgesBetween(source, target, flow)),
        ),
      );
  }
}

/** In `list.map(String)` the callback has a model too, so what it is given arrives as text where its result goes. */
function withTextCallback(
  { program, checker, models }: Graph,
  call: Invocation,
  flows: readonly ModelFlow[],
): readonly ModelFlow[] {
  const given = flows.find(({ to }) => to.callback?.part === 0);
  const [callback] = given ? nodesAt(call, given.to) : [];
  const model =
    callback && models.mayHave(lastNameOf(callback) ?? "")
      ? models.of(program, declarationsOf(checker, callback), 1)
      : undefined;
  if (!given || !model?.flows?.every(({ isText }) => isText)) return flows;
  const makesText = model.flows.length > 0;
  return flows.flatMap((flow) => {
    if (flow.from.callback) return makesText ? { from: given.from, to: flow.to, isText: true } : flow;
    return flow.to.callback ? [] : flow;
  });
}

function edgesOfMerge({ checker }: Graph, call: Invocation): Edge[] {
  const sources = argumentsOf(call);
  if (sources.some(ts.isSpreadElement))
    return [edge(OUTSIDE, call), ...sources.map((each) => edge(placeOfArgument(each), OUTSIDE))];
  return sources.map((source, index) => ({ ...copyEdge(checker, sources, source, call), isCopy: index > 0 }));
}

function edgesOfPipe(graph: Graph, call: Invocation): Edge[] {
  const operators = argumentsOf(call);
  const outputs = [receiverOf(call), ...operators.map((each) => placeOf(each, [OUTPUT]))];
  const isKnown = (operator: ts.Expression): boolean =>
    ts.isCallExpression(operator) && modelOf(graph, operator)?.flows !== undefined;
  return [
    ...operators.flatMap((operator, index) =>
      isKnown(operator)
        ? edge(outputs[index], placeOf(operator, [INPUT]))
        : [edge(outputs[index], OUTSIDE), edge(OUTSIDE, outputs[index + 1])],
    ),
    edge(outputs.at(-1), call),
  ];
}

/** The edges of a call that has a model. `end` is the side that the query stands on, which spares it the callbacks of other flows. */
export function edgesOfModel(
  graph: Graph,
  call: Invocation,
  place: Place,
  end: "from" | "to",
  reach: Reach,
  only?: CallFrame,
): Edge[] {
  const { node, frame } = place;
  const { combines } = modelOf(graph, call) ?? {};
  const flows = withTextCallback(graph, call, narrowedFlowsOf(graph, call, place, only ? only.outer : frame));
  if (combines) return combines === "merge" ? edgesOfMerge(graph, call) : edgesOfPipe(graph, call);
  const touches = (endpoint: Endpoint): boolean => {
    if (only ?? endpoint.callback) return only !== undefined && endpoint.callback !== undefined;
    const given = nodesAt(call, endpoint);
    return given.length > 0
      ? invocationAround(node) === call && given.some((each) => each === node || each === node.parent)
      : node === call;
  };
  return new ModelledCall(graph, call, only ? only.outer : frame, reach, only).edgesOf(flows, (flow) =>
    touches(flow[end]),
  );
}
