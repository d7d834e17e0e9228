// Whether an object gets to where other code can find it.

import { functionReturning } from "../../compiler/syntax/functions.js";
import { invocationAround } from "../../compiler/syntax/invocations.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { containerOf, eventsBefore } from "../control-flow.js";
import { isVariable } from "../definitions.js";
import { outermostNodeOf } from "../frames.js";
import type { Graph, Place } from "../graph.js";
import { type End, usesOf, type Value } from "../query.js";
import { variablesOnWay } from "./values.js";

/** Whether a use that `counts` lets an object get into a collection: it is stored or goes out of sight. One that meets `rival` is there already. */
export function leaks(
  graph: Graph,
  { node, frame }: Place,
  counts: (leak: Value) => boolean = () => true,
  rival?: ts.Node,
  way: readonly Value[] = [],
): boolean {
  // The writes on the way to the lookup are how the object gets there, and are followed on.
  const isStored = ({ step }: Value): boolean =>
    step?.edge.kind === "change" && !way.some((each) => each.node === step.previous.node);
  const home = containerOf(outermostNodeOf({ node, path: [], frame }));
  const isReturned = (value: Value): boolean =>
    !value.frame && functionReturning(value.node) === home && !way.some((each) => each.node === value.node);
  const stopsAt = (value: Value): boolean => value.node === rival || isStored(value) || isReturned(value);
  const isLeak = (end: End): boolean =>
    end.step && isStored(end) ? counts(end.step.previous) : (end.escapes || end.isStopped) && counts(end);
  return usesOf(graph, node, [], { frame, callers: true, stopsAt }).find(isLeak) !== undefined;
}

/** Whether a leak can happen after an object is made and before a moment. In other functions, it can at any time. */
export function mayComeBetween(checker: Checker, allocation: End, leak: Value, moment: ts.Node): boolean {
  const made = outermostNodeOf(allocation);
  const home = containerOf(made);
  // In `totals.set(key, totals.get(key) + 1)` the key is stored only once the lookup is over.
  const use = leak.frame ? outermostNodeOf(leak) : (invocationAround(leak.node) ?? leak.node);
  const at = ts.findAncestor(use, (each) => containerOf(each) === home);
  const isCarriedOver = variablesOnWay(allocation).some((each) => !isVariable(each));
  if (!at || at === made || ts.isFunctionDeclaration(at) || containerOf(moment) !== home || isCarriedOver)
    return true;
  const [start, leaking] = [{ at: made }, { at }];
  return eventsBefore(checker, moment, [start, leaking], (event) => event === start).reaching.has(leaking);
}
