// From the argument of `resolve` to its promise, wherever the function has been handed.

import { createRecursion } from "../../budget.js";
import { AWAITED, property } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { callTaking, isCallOf } from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  invocationAround,
  invocationsOf,
} from "../../compiler/syntax/invocations.js";
import { declarationOf } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { calleesOf } from "../calls.js";
import {
  edge,
  type Edge,
  type EdgeKind,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
} from "../graph.js";
import { memberOf } from "../paths.js";
import { originsOf, usesOf } from "../query.js";

/** What a new promise settles to, and the function that settles it. */
function partsOf({ node, frame }: Place): { settled: Place; resolve: Place } | undefined {
  if (isCallOf(node, "Promise.withResolvers"))
    return {
      settled: placeOf(node, [property("promise"), AWAITED], frame),
      resolve: placeOf(node, [property("resolve")], frame),
    };
  if (!ts.isNewExpression(node) || calledNameOf(node) !== "Promise" || declarationOf(node.expression))
    return undefined;
  const [executor] = argumentsOf(node);
  const resolve = executor && isFunctionLiteral(executor) ? executor.parameters[0] : undefined;
  return resolve && { settled: placeOf(node, [AWAITED], frame), resolve: placeOf(resolve, [], frame) };
}

/** What the promise settles to whose `resolve` is made at a place. */
function settledBy({ node, path, frame }: Place): Place | undefined {
  const made = ts.isParameter(node) && isFunctionLiteral(node.parent) ? callTaking(node.parent) : node;
  const { settled, resolve } = (made && partsOf(placeOf(made, [], frame))) ?? {};
  return resolve?.node === node && memberOf(resolve.path) === memberOf(path) ? settled : undefined;
}

/** A `resolve` that goes out of sight may be called with anything. */
function edgesOfCalls(graph: Graph, resolve: Place, settled: Place): Edge[] {
  const { ends } = usesOf(graph, resolve.node, resolve.path, { frame: resolve.frame });
  return ends.flatMap(({ node, path, frame, escapes }) => {
    const call = path.length === 0 ? invocationAround(node) : undefined;
    if (!call || calleeOf(call) !== node) return escapes || call ? edge(OUTSIDE, settled) : [];
    return argumentsOf(call)
      .slice(0, 1)
      .map((value) => edge(placeOf(value, [AWAITED], frame), settled));
  });
}

const settling = createRecursion();

/** For each function that a call may call, the promise that it settles, or `undefined` for one that is no `resolve`. */
function settledByCall(graph: Graph, call: ts.Node, frame: Frame | undefined): (Place | undefined)[] {
  // In a file that makes no promise, the argument of a `resolve` goes out of sight.
  const mayResolve =
    ts.isCallExpression(call) &&
    invocationsOf(call.getSourceFile(), "Promise", "withResolvers").length > 0 &&
    !declarationsOf(graph.checker, calleeOf(call)).some(ts.isFunctionLike) &&
    calleesOf(graph, call, frame).isOpen;
  if (!mayResolve) return [];
  const stopsAt = (value: Place): boolean => settledBy(value) !== undefined;
  return settling(call, [], () =>
    originsOf(graph, calleeOf(call), [], { frame, changes: false, stopsAt })
      .ends.filter(({ node, escapes }) => escapes || !ts.isVariableDeclaration(node))
      .map(settledBy),
  );
}

/** Whether all that a call does is to settle a promise, so that its argument stays in sight. */
export function onlyResolves(graph: Graph, call: ts.Node, frame: Frame | undefined): boolean {
  const settled = settledByCall(graph, call, frame);
  return settled.length > 0 && settled.every(Boolean);
}

export const EXECUTORS: EdgeKind = {
  into(graph, place) {
    const parts = place.path.length > 0 && memberOf(place.path) !== "resolve" ? partsOf(place) : undefined;
    if (!parts) return [];
    const { resolve, settled } = parts;
    return settling(place.node, [edge(OUTSIDE, settled)], () => edgesOfCalls(graph, resolve, settled));
  },

  outOf(graph, { node, frame }) {
    const { parent: call } = node;
    return (
      ts.isCallExpression(call) && call.arguments[0] === node ? settledByCall(graph, call, frame) : []
    ).flatMap((settled) => (settled ? edge(placeOf(node, [AWAITED]), settled) : []));
  },
};
