// Reads and writes such as `cache.set(key, value)`, where each call of the function around them names another entry.

import { isBinary } from "../../compiler/syntax/expressions.js";
import { enclosingFunction } from "../../compiler/syntax/functions.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { callsLeaving } from "../callers.js";
import type { Edge, Frame, Graph, Place, Reach } from "../graph.js";
import { valueOfKey } from "../keys.js";
import { nameIn } from "../paths.js";
import type { Change } from "../summaries.js";

function keyOfEntry(graph: Graph, code: ts.Node): ts.Node | undefined {
  const access = isBinary(code, "=") ? code.left : code;
  if (ts.isElementAccessExpression(access)) return access.argumentExpression;
  return ts.isCallExpression(code) && modelOf(graph, code)?.isKeyed ? code.arguments[0] : undefined;
}

/** The calls that fill a key, if it is a parameter and they are all known. */
function callsFilling(
  graph: Graph,
  key: ts.Node | undefined,
  frame: Frame | undefined,
  reach: Reach,
): readonly Frame[] | undefined {
  const fn = key && enclosingFunction(key);
  if (!key || !fn || bindingOf(key)?.parent !== fn) return undefined;
  const { frames, isOpen } = callsLeaving(graph, fn, frame, reach);
  return isOpen ? undefined : frames;
}

/** The frames in which to take a read, for a query that comes with one entry. */
export function framesOfRead(
  graph: Graph,
  read: ts.Node,
  { path: [step], frame }: Place,
  reach: Reach,
): readonly (Frame | undefined)[] {
  const isNamed = step?.kind === "entry" && step.name !== undefined;
  return (isNamed ? callsFilling(graph, keyOfEntry(graph, read), frame, reach) : undefined) ?? [frame];
}

/** The edge of a write, once for each call, to just the entry that the call names. */
export function byKey(
  graph: Graph,
  { write, path }: Change,
  whole: Edge,
  frame: Frame | undefined,
  reach: Reach,
): Edge[] {
  const [{ from, to }, [step]] = [whole, write.path];
  if (!from || !to || step?.kind !== "entry" || nameIn(step) !== undefined || path.length < write.path.length)
    return [whole];
  const key = keyOfEntry(graph, write.at);
  const frames = callsFilling(graph, key, from.frame ?? frame, reach);
  if (!key || !frames) return [whole];
  return frames.map((each) => ({
    ...whole,
    from: { ...from, frame: each },
    to: { ...to, path: path.with(-write.path.length, { kind: "entry", name: valueOfKey(graph, key, each) }) },
  }));
}
