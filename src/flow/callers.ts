// Where a function may be called.

import { createRecursion, rememberSearch } from "../budget.js";
import { distinct, memoize, remember, toList } from "../collections.js";
import { invocationsNamedAs } from "../compiler/names/calls.js";
import { type Path, pathText } from "../compiler/paths.js";
import { holderOf } from "../compiler/syntax/declarations.js";
import { type FunctionWithBody } from "../compiler/syntax/functions.js";
import { calleeOf, type Invocation, invocationAround } from "../compiler/syntax/invocations.js";
import { ts } from "../compiler/typescript.js";
import { modelOf, nodesAt } from "./call-models.js";
import { bindingsOnWay, calleesOf, type Calls } from "./calls.js";
import { frameAround, frameFor, frameOf, isCallback } from "./frames.js";
import type { CallFrame, Frame, Graph, Place, Reach } from "./graph.js";
import type { Endpoint } from "./models.js";
import { isWhole } from "./paths.js";
import { type Flow, usesOf, type Value } from "./query.js";

/** The call that runs the function at a place: as its callee, or as a callback of its model. */
function callRunning(graph: Graph, { node, path }: Place): Invocation | undefined {
  const call = invocationAround(node);
  if (!call || calleeOf(call) === node) return isWhole(path) ? call : undefined;
  const isRun = ({ callback, ...endpoint }: Endpoint): boolean =>
    callback !== undefined &&
    isSamePath(callback.at, path) &&
    nodesAt(call, endpoint).some((each) => each === node);
  return modelOf(graph, call)?.flows?.some(({ from, to }) => isRun(from) || isRun(to)) ? call : undefined;
}

const isSamePath = (a: Path, b: Path): boolean => pathText(a) === pathText(b);

/** The calls that name a function or a method, which finds those on an object that cannot be followed. */
function callsByName(graph: Graph, fn: FunctionWithBody, frame: Frame | undefined): CallFrame[] {
  const made = frameAround(fn, frame);
  return toList(holderOf(fn))
    .flatMap((holder) => invocationsNamedAs(graph.program, holder))
    .flatMap((call) => calleesOf(graph, call, frameAround(call, frame)).frames)
    .filter((each) => each.fn === fn && (!made || !each.closure || each.closure.call === made.call));
}

/** The calls in a file that have what a node holds as their callee. */
export function callsOfValue(graph: Graph, node: ts.Node, reach: Reach = {}): ts.CallExpression[] {
  const stopsAt = (value: Value): boolean => value.node.getSourceFile() !== node.getSourceFile();
  const calls = usesOf(graph, node, [], { ...reach, stopsAt }).values.flatMap((value) => {
    const call = value.path.length === 0 && !stopsAt(value) ? invocationAround(value.node) : undefined;
    return call && ts.isCallExpression(call) && calleeOf(call) === value.node ? call : [];
  });
  return distinct(calls).sort((a, b) => a.pos - b.pos);
}

/** The frames in which the uses of a function run it. */
export function framesAmong(
  graph: Graph,
  uses: Flow,
  callee: Pick<CallFrame, "fn" | "closure">,
): CallFrame[] {
  return uses.values.flatMap((value) =>
    toList(callRunning(graph, value)).flatMap((call) => {
      const [bound, boundAgain] = bindingsOnWay(graph, value);
      return boundAgain ? [] : frameOf({ ...callee, call, outer: value.frame, bound });
    }),
  );
}

const seeking = createRecursion();
const sought = memoize<Graph, Map<ts.Node, Map<Frame | undefined, Calls>>>(() => new Map());

/** The project's calls of a function that was made in a frame. That it is exported does not count as another caller. */
export function callersOf(graph: Graph, fn: FunctionWithBody, closure?: Frame): Calls {
  const find = (): Calls => {
    // A member goes wherever its object does, which for a class with a fluent interface is everywhere. Its name finds the rest.
    const holder = holderOf(fn);
    const endsAtLimit =
      holder !== undefined && (ts.isClassElement(holder) || ts.isObjectLiteralElement(holder));
    const uses = usesOf(graph, fn, [], { frame: closure, callers: true, endsAtLimit });
    const followed = framesAmong(graph, uses, { fn, closure });
    const named = callsByName(graph, fn, closure).filter(
      ({ call }) => !followed.some((each) => each.call === call),
    );
    return {
      frames: distinct([...followed, ...named]),
      isOpen: uses.ends.some(({ escapes, exit }) => escapes && exit?.kind !== "export"),
    };
  };
  const known = remember(sought(graph), fn, () => new Map<Frame | undefined, Calls>());
  return (
    known.get(closure) ??
    seeking(fn, { frames: [], isOpen: true }, () => rememberSearch(graph, known, closure, find))
  );
}

/** The calls by which a query leaves a function: the one that it came in by, or else those that it is to follow. */
export function callsLeaving(
  graph: Graph,
  fn: FunctionWithBody,
  frame: Frame | undefined,
  { callers }: Reach,
): Calls {
  const entered = frameFor(fn, frame);
  if (entered) return { frames: [entered], isOpen: false };
  const closure = frameAround(fn, frame);
  const isFollowed = (callers ?? false) || isCallback(fn) || closure !== undefined;
  const { frames, isOpen } = isFollowed ? callersOf(graph, fn, closure) : { frames: [], isOpen: true };
  return { frames, isOpen: isOpen || frames.length === 0 };
}
