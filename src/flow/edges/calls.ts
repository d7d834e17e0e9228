// From arguments to parameters, and from results to calls.

import { toList } from "../../collections.js";
import { isFromPlatform } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { hasModifier, holderOf } from "../../compiler/syntax/declarations.js";
import {
  enclosingFunction,
  functionReturning,
  type FunctionWithBody,
  hasBody,
} from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  invocationAround,
  isInvocation,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { callsLeaving, framesAmong } from "../callers.js";
import { calleesOf, functionsAt } from "../calls.js";
import { frameFor, isCallback } from "../frames.js";
import {
  edge,
  type Edge,
  type EdgeKind,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
  type Reach,
} from "../graph.js";
import { isWhole } from "../paths.js";
import { usesOf } from "../query.js";
import { placeOfArgument } from "../writes.js";
import { argumentEdges, isOwnField, resultEdges } from "./arguments.js";
import { defaultEdges, elementDefaultEdges } from "./defaults.js";
import { onlyResolves } from "./executors.js";
import { instancesOf, isPublic } from "./members.js";
import { edgesOfModel } from "./modelled-calls.js";
import { isImportCall, MODULES } from "./modules.js";
import { framesOfRead } from "./parameter-keys.js";

/** What a function that cannot be seen is given, and what it gives. A method of the platform does not keep its receiver. */
function unseenEdges({ checker }: Graph, call: Invocation): Edge[] {
  const isOfPlatform = (): boolean => declarationsOf(checker, calleeOf(call)).some(isFromPlatform);
  return [
    ...argumentsOf(call).map((argument) => edge(placeOfArgument(argument), OUTSIDE, { kind: "call" })),
    ...toList(receiverOf(call)).map((receiver) =>
      edge(receiver, OUTSIDE, { kind: "call", drops: (path) => isWhole(path) && isOfPlatform() }),
    ),
    ...(ts.isNewExpression(call) ? [] : [edge(OUTSIDE, call, { kind: "return" })]),
  ];
}

/** `bind` gives the function that it is called on, and keeps its other arguments for the calls of that. */
function edgesOfBind(graph: Graph, call: Invocation, { node, frame }: Place, reach: Reach): Edge[] {
  const receiver = receiverOf(call);
  if (!receiver || node === call || node === receiver) return [edge(receiver, call)];
  const { functions, isOpen } = functionsAt(graph, placeOf(receiver, [], frame), reach);
  const uses = usesOf(graph, call, [], { frame, callers: true });
  const edges = functions
    .flatMap(({ fn, closure, bound }) => (bound ? [] : framesAmong(graph, uses, { fn, closure })))
    .filter((each) => !modelOf(graph, each.call)?.flows)
    .flatMap((each) => argumentEdges(graph, each));
  const isAllSeen = !isOpen && !uses.escapes && edges.some(({ from }) => from?.node === node);
  return isAllSeen ? edges : [...edges, edge(node, OUTSIDE, { kind: "call" })];
}

/** The edges of a call, for a query that stands outside the callee. */
function edgesOfCall(graph: Graph, call: Invocation, place: Place, end: "from" | "to", reach: Reach): Edge[] {
  if (modelOf(graph, call)?.combines === "bind") return edgesOfBind(graph, call, place, reach);
  if (modelOf(graph, call)?.flows)
    return (end === "from" ? framesOfRead(graph, call, place, reach) : [place.frame]).flatMap((frame) =>
      edgesOfModel(graph, call, { ...place, frame }, end, reach),
    );
  const { frames, isOpen } = calleesOf(graph, call, place.frame, reach);
  const seen = frames.flatMap((frame) => (end === "from" ? argumentEdges(graph, frame) : resultEdges(frame)));
  return isOpen && !(end === "from" && onlyResolves(graph, call, place.frame))
    ? [...seen, ...unseenEdges(graph, call)]
    : seen;
}

/** The same, for a query that stands inside a function: at a parameter, or at a result. */
function edgesOfFunction(
  graph: Graph,
  fn: FunctionWithBody,
  place: Place,
  end: "from" | "to",
  reach: Reach,
): Edge[] {
  const { node } = place;
  const { frames, isOpen } = callsLeaving(graph, fn, place.frame, reach);
  const seen = frames.flatMap((frame) => {
    if (modelOf(graph, frame.call)?.flows) return edgesOfModel(graph, frame.call, place, end, reach, frame);
    return end === "to" ? argumentEdges(graph, frame) : resultEdges(frame);
  });
  const isModelled = frames.some(({ call }) => modelOf(graph, call)?.flows);
  const exit = (kind: Edge["kind"]): Edge =>
    end === "to" ? edge(OUTSIDE, node, { kind }) : edge(node, OUTSIDE, { kind });
  // A model need not mention each parameter of a callback.
  if (isOpen || (end === "to" && isModelled && !seen.some(({ to }) => to?.node === node)))
    return [...seen, exit(end === "to" ? "call" : "return")];
  return frameFor(fn, place.frame) || isCallback(fn) || !isShared(fn) ? seen : [...seen, exit("export")];
}

/** Whether code outside the project may call a function. */
function isShared(fn: FunctionWithBody): boolean {
  const holder = holderOf(fn);
  return (
    holder !== undefined &&
    (ts.isClassElement(holder)
      ? isPublic(holder) && (!ts.isClassLike(holder.parent) || instancesOf(holder.parent).isOpen)
      : ts.isExportAssignment(holder) || hasModifier(holder, ts.ModifierFlags.Export))
  );
}

/** The call of a `pipe` that has this call as one of its operators. */
function pipeEdges(graph: Graph, place: Place, reach: Reach): Edge[] {
  const pipe =
    place.path[0]?.kind === "parameter" || place.path[0]?.kind === "result"
      ? invocationAround(place.node)
      : undefined;
  return pipe && modelOf(graph, pipe)?.combines === "pipe"
    ? edgesOfModel(graph, pipe, place, "to", reach)
    : [];
}

export const CALLS: EdgeKind = {
  into(graph, place, reach) {
    const { node, frame } = place;
    if (isImportCall(node) && MODULES.into(graph, place, reach).length > 0) return [];
    if (isInvocation(node))
      return [...edgesOfCall(graph, node, place, "to", reach), ...pipeEdges(graph, place, reach)];
    if (node.kind === ts.SyntaxKind.SuperKeyword) return [edge(OUTSIDE, node)];
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      const method = ts.findAncestor(node, (each) => hasBody(each) && !ts.isArrowFunction(each));
      const entered = method && frameFor(method, frame);
      return entered
        ? argumentEdges(graph, entered)
        : [edge(OUTSIDE, node, { kind: "call", drops: (path) => isOwnField(graph.checker, node, path) })];
    }
    if (ts.isBindingElement(node)) return elementDefaultEdges(graph, node, place);
    if (!ts.isParameter(node) || !hasBody(node.parent)) return [];
    return [...edgesOfFunction(graph, node.parent, place, "to", reach), ...defaultEdges(graph, node, frame)];
  },

  outOf(graph, place, reach) {
    const { node, path } = place;
    const { parent } = node;
    if (ts.isParameter(parent) && parent.initializer === node)
      return defaultEdges(graph, parent, place.frame);
    if (ts.isBindingElement(parent) && parent.initializer === node)
      return elementDefaultEdges(graph, parent, place);
    const fn = ts.isYieldExpression(parent) ? enclosingFunction(parent) : functionReturning(node);
    if (fn) return ts.isAccessor(fn) ? [] : edgesOfFunction(graph, fn, place, "from", reach);
    const call = path[0]?.kind === "parameter" && ts.isCallExpression(node) ? node : invocationAround(node);
    return call && calleeOf(call) !== node ? edgesOfCall(graph, call, place, "from", reach) : [];
  },
};
