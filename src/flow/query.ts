// The two questions that are put to the graph. They are one search, which reads each edge in either direction.

import { LIMITS, spend } from "../budget.js";
import { distinct, remember } from "../collections.js";
import type { Path } from "../compiler/paths.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { isBinding } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";
import { Trail } from "../consulted.js";
import { frameAround } from "./frames.js";
import { type Edge, type Frame, type Graph, type Place, type Reach } from "./graph.js";
import { idOf, isIndex, isWhole, joinPaths, pathAfter } from "./paths.js";

/** A place that a query has come to. */
export interface Value extends Place {
  /** With `parts`: where this lies in the value that was asked about. */
  within: Path;
  /** With `parts`: whether it only shares its members with what lies there, as `row` does with `{ ...row }`. */
  isCopy: boolean;
  /** With `text`: whether one of the two is text that was made from the other. */
  isText: boolean;
  /** The step that led here. `rest` is the part of the edge's value that took it. */
  step?: { previous: Value; edge: Edge; rest: Path };
}

/** A value at which a way ends: an origin, or a use. */
export interface End extends Value {
  /** Whether the way goes on in code that cannot be seen. */
  escapes: boolean;
  /** The edge that it escapes by, if one does. */
  exit?: Edge;
  /** Whether the query's `stopsAt` ended it. */
  isStopped: boolean;
  /** Why it is not followed: it repeats a way a level deeper, as a walk through a tree does, or the query has gone into too many calls. */
  limit?: "nestings" | "calls";
}

export interface Query extends Reach {
  /** The call that the node is read in. */
  frame?: Frame;
  /** Ends a way early. It is asked once about each value. */
  stopsAt?: (value: Value) => boolean;
  /** Ends all ways once one is past the limit of calls, for a caller that has another way to the rest. */
  endsAtLimit?: boolean;
}

type Direction = "into" | "outOf";

/** The answer to a query. The search goes only as far as the answer is read. */
export class Flow {
  private readonly met: Value[] = [];
  private readonly found: End[] = [];
  private readonly trail = new Trail();

  constructor(private readonly search: Iterator<{ value: Value; ends: End[] }>) {}

  private advance(): boolean {
    const next = this.search.next();
    if (next.done) return false;
    this.met.push(next.value.value);
    this.found.push(...next.value.ends);
    return true;
  }

  /** The first end that passes a test. */
  find(test: (end: End) => boolean): End | undefined {
    return this.trail.during(() => this.first(test));
  }

  private first(test: (end: End) => boolean): End | undefined {
    for (let index = 0; ; index++) {
      while (index >= this.found.length) if (!this.advance()) return undefined;
      if (test(this.found[index] as End)) return this.found[index];
    }
  }

  /** Whether some way ends, and all that do pass a test. */
  endsOnlyAt(test: (end: End) => boolean): boolean {
    return !this.find((end) => !test(end)) && this.found.length > 0;
  }

  /** The ends, nearest first. */
  get ends(): readonly End[] {
    this.find(() => false);
    return this.found;
  }

  /** Every value on the ways, with the first and the last. */
  get values(): readonly Value[] {
    this.find(() => false);
    return this.met;
  }

  get escapes(): boolean {
    return this.find((end) => end.escapes) !== undefined;
  }
}

/** Tells the values that are met for the first time. In `x = x.next` the path grows without end, so it is followed a few levels deep. */
function createVisitor(): (value: Value) => "new" | "seen" | NonNullable<End["limit"]> {
  const seen = new Map<Frame | undefined, Map<ts.Node, Map<string, number>>>();
  return ({ node, path, frame, isCopy, isText }) => {
    spend();
    if (!seen.has(frame) && seen.size > LIMITS.calls) return "calls";
    const inFrame = remember(seen, frame, () => new Map<ts.Node, Map<string, number>>());
    const lengths = remember(inFrame, node, () => new Map<string, number>());
    const key = `${idOf(path)} ${String(isCopy)} ${String(isText)}`;
    if (lengths.has(key)) return "seen";
    if (distinct(lengths.values()).length > LIMITS.nestings) return "nestings";
    lengths.set(key, path.length);
    return "new";
  };
}

/** How a value meets the near end of an edge: the edge takes all of it, or with `parts` some of it. */
function match(
  { path }: Value,
  edge: Edge,
  near: Path,
  direction: Direction,
  { parts, text }: Reach,
): { rest: Path; part?: Path } | undefined {
  const isForward = direction === "outOf";
  const rest = pathAfter(path, near, isForward);
  // Text holds all that it is made from, and has no parts.
  if (edge.kind === "text" && !text) return undefined;
  if (edge.kind === "text" && rest) return isForward || isWhole(rest) ? { rest: [] } : undefined;
  if (rest && !(edge.isCopy && isWhole(rest))) return { rest };
  // What a promise settles to is no part of it.
  const part = parts ? pathAfter(near, path, true) : undefined;
  return part && (isForward || part[0]?.kind !== "awaited") ? { rest: [], part } : undefined;
}

/** A literal has only the members that are written in it, and a variable that was given no value has none. */
function isMissingFrom({ node, path }: Value): boolean {
  const step = path.find(({ kind }) => kind !== "awaited");
  if (!step || ts.isArrayLiteralExpression(node)) return step !== undefined && isIndex(step);
  if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node))
    return step.kind === "property" || step.kind === "entry";
  return ts.isExpression(node) ? isNullishLiteral(node) : isBinding(node) || ts.isPropertyDeclaration(node);
}

function follow(value: Value, edge: Edge, far: Place, rest: Path, part: Path | undefined): Value {
  const crossesCall = edge.kind === "call" || edge.kind === "return";
  return {
    node: far.node,
    path: joinPaths(far.path, rest),
    frame: crossesCall ? far.frame : (far.frame ?? frameAround(far.node, value.frame)),
    within: part?.length ? [...value.within, ...part] : value.within,
    isCopy: part ? part.length === 0 && (edge.isCopy ?? value.isCopy) : value.isCopy,
    isText: value.isText || edge.kind === "text",
    step: { previous: value, edge, rest },
  };
}

/** One step in a direction: the values that come next, and the ends that lie here. */
function stepFrom(
  graph: Graph,
  value: Value,
  direction: Direction,
  query: Query,
): { next: Value[]; ends: End[] } {
  const [next, ends]: [Value[], End[]] = [[], []];
  let [isCarried, isDropped] = [false, false];
  for (const kind of graph.kinds) {
    for (const edge of kind[direction](graph, value, query)) {
      const [near, far] = direction === "into" ? [edge.to, edge.from] : [edge.from, edge.to];
      const found = near?.node === value.node ? match(value, edge, near.path, direction, query) : undefined;
      if (!found) continue;
      const { rest, part } = found;
      if (edge.drops?.(rest) === true) {
        isDropped ||= !isWhole(rest);
        continue;
      }
      isCarried ||= !part;
      if (far) next.push(follow(value, edge, far, rest, part));
      else ends.push({ ...value, escapes: true, exit: edge, isStopped: false });
    }
  }
  const isBackward = direction === "into";
  // A variable that nobody reads has no use, and a part that was taken out has no origin.
  const isNothing = isBackward ? isDropped || isMissingFrom(value) : !ts.isExpression(value.node);
  if (!isCarried && !isNothing)
    ends.push({ ...value, escapes: isBackward && !isWhole(value.path), isStopped: false });
  return { next, ends };
}

function* search(
  graph: Graph,
  start: Place,
  direction: Direction,
  query: Query,
): Generator<{ value: Value; ends: End[] }> {
  const visit = createVisitor();
  const queue: Value[] = [{ ...start, within: [], isCopy: false, isText: false }];
  for (const value of queue) {
    const state = visit(value);
    if (state === "seen") continue;
    const isStopped = query.stopsAt?.(value) ?? false;
    const { next, ends } =
      isStopped || state !== "new"
        ? {
            next: [],
            ends: [
              {
                ...value,
                escapes: !isStopped,
                isStopped,
                limit: state === "new" || isStopped ? undefined : state,
              },
            ],
          }
        : stepFrom(graph, value, direction, query);
    for (const each of next) queue.push(each);
    yield { value, ends };
    if (state === "calls" && query.endsAtLimit && !isStopped) return;
  }
}

/** Where the part at `path` of a node's value is made. A part that is known to be absent has no origin. */
export function originsOf(graph: Graph, node: ts.Node, path: Path = [], query: Query = {}): Flow {
  return new Flow(search(graph, { node, path, frame: query.frame }, "into", query));
}

/** Where the part at `path` of a node's value goes. At an end with a path, the use is of what holds it. */
export function usesOf(graph: Graph, node: ts.Node, path: Path = [], query: Query = {}): Flow {
  return new Flow(search(graph, { node, path, frame: query.frame }, "outOf", query));
}

/** The values on the way to one, from the node that was asked about. */
export function stepsTo(value: Value): Value[] {
  const steps: Value[] = [];
  for (let at: Value | undefined = value; at; at = at.step?.previous) steps.push(at);
  return steps.reverse();
}

/** With `parts`: whether a part of a value is replaced or taken out on its way, as `row.id` is by `{ ...row, id: 1 }`. */
export function isDroppedOnWay(value: Value, path: Path): boolean {
  return stepsTo(value).some(
    ({ step, within }) =>
      step?.edge.drops?.([...step.rest, ...value.within.slice(within.length), ...path]) === true,
  );
}
