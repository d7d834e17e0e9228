// The parts of the value-flow graph. `docs/contributing.md` walks through an example.

import type { Path } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import type { FunctionWithBody } from "../compiler/syntax/functions.js";
import type { Invocation } from "../compiler/syntax/invocations.js";
import type { ts } from "../compiler/typescript.js";
import type { Models } from "./models.js";

/** One call of a function. Inside it, the function's parameters stand for this call's arguments. */
export interface Frame {
  call: Invocation;
  /** The function, or a class that is built and has no constructor of its own. */
  fn: FunctionWithBody | ts.ClassLikeDeclaration;
  /** The frame that the call stands in. */
  outer?: Frame;
  /** The frame in which the function was made, or for a method the call of its constructor. */
  closure?: Frame;
  /** For a frame that builds an instance: those of its class and of each base, in that order. */
  instance?: readonly Frame[];
  /** The call of `bind` that has given the function its first arguments. */
  bound?: { call: ts.CallExpression; outer?: Frame };
}

export type CallFrame = Frame & { fn: FunctionWithBody };

/** The part at `path` of what a node holds. A node is an expression, a declaration or the target of an assignment. */
export interface Place {
  node: ts.Node;
  path: Path;
  frame?: Frame;
}

/**
 * What is at `from` arrives at `to`. A path on `from` makes it a load, as in `a.b`, and one on `to` a store, as in
 * `{ b: a }`. An edge with no `from` or no `to` leads out of sight.
 */
export interface Edge {
  kind: "value" | "variable" | "change" | "call" | "return" | "export" | "text";
  from?: Place;
  to?: Place;
  /** Whether only the members arrive, and not the object itself, as with a spread. */
  isCopy?: boolean;
  /** Whether a part of the value stays behind, as `id` does in `{ ...row, id: 1 }`. */
  drops?: (path: Path) => boolean;
}

/** Which edges a query follows, beside those that carry the very value. */
export interface Reach {
  /** Also the values that it is put together from, or that are read out of it. */
  parts?: boolean;
  /** Also between a value and the text that is made from it, by a template, `+`, `join`, `String` or `JSON.stringify`. */
  text?: boolean;
  /** Also out of a function that the query did not enter, to all of its calls. A callback or a closure is always left so. */
  callers?: boolean;
  /** Whether a write such as `list.push(value)` counts. The default is `true`. */
  changes?: boolean;
  /** Whether it is about a `null` or an `undefined`, which `if (!row.id) row.id = 0` replaces. Any other value gets past that. */
  nullish?: boolean;
}

/** One way for a value to travel. Either function may give edges that do not touch the node, which are passed over. */
export interface EdgeKind {
  into(graph: Graph, place: Place, reach: Reach): readonly Edge[];
  outOf(graph: Graph, place: Place, reach: Reach): readonly Edge[];
}

/** The graph of one program under one set of models. Edges are made when a query first needs them. */
export interface Graph extends Project {
  models: Models;
  kinds: readonly EdgeKind[];
}

export const placeOf = (node: ts.Node, path: Path = [], frame?: Frame): Place => ({ node, path, frame });

export function edge(
  from: ts.Node | Place | undefined,
  to: ts.Node | Place | undefined,
  more?: Partial<Edge>,
): Edge {
  const toPlace = (end: typeof from): Place | undefined => end && ("kind" in end ? placeOf(end) : end);
  return { kind: "value", from: toPlace(from), to: toPlace(to), ...more };
}

/** Stands for the code that cannot be seen, at either end of an edge. */
export const OUTSIDE = undefined;
