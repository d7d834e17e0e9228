import { memoize, remember } from "../collections.js";
import { holderOf } from "../compiler/syntax/declarations.js";
import { wrapped } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { ts } from "../compiler/typescript.js";
import type { Frame, Place } from "./graph.js";

const framesIn = memoize<object, WeakMap<object, Frame[]>>(() => new WeakMap());

/** Equal frames are one object, so that a query knows where it has been. */
export function frameOf(frame: Frame): Frame {
  const { call, fn, outer, closure } = frame;
  const known = remember(framesIn(outer ?? call), closure ?? fn, (): Frame[] => []);
  const same = known.find((each) => each.call === call && each.fn === fn);
  if (!same) known.push(frame);
  return same ?? frame;
}

/** The frame that a node is read in: this one, or one that its function was made in. A constructor's spans its class. */
export function frameAround(node: ts.Node, frame: Frame | undefined): Frame | undefined {
  if (!frame) return undefined;
  const scope = ts.isConstructorDeclaration(frame.fn) ? frame.fn.parent : frame.fn;
  return ts.findAncestor(node.parent, (each) => each === scope) ? frame : frameAround(node, frame.closure);
}

/** The call of a function that a query has come in by. */
export function frameFor(fn: ts.Node, frame: Frame | undefined): Frame | undefined {
  return !frame || frame.fn === fn ? frame : frameFor(fn, frame.closure);
}

/** A frame and those that it was called from, innermost first. */
export function stackOf(frame: Frame | undefined): Frame[] {
  return frame ? [frame, ...stackOf(frame.outer)] : [];
}

/** The same calls, made from inside another frame. */
export function calledFrom(outer: Frame | undefined, frame: Frame | undefined): Frame | undefined {
  return frame && outer ? frameOf({ ...frame, outer: calledFrom(outer, frame.outer) }) : (frame ?? outer);
}

/** Where a place stands in the code that the query started in: the call that leads to it, or else its node. */
export function outermostNodeOf({ node, frame }: Place): ts.Node {
  return stackOf(frame).at(-1)?.call ?? node;
}

/** Whether a function is written where it is passed or called, and so is a part of the code around it. */
export function isCallback(fn: ts.Node): boolean {
  return isFunctionLiteral(fn) && ts.isCallOrNewExpression(wrapped(fn).parent) && !holderOf(fn);
}

/** The functions that a query has gone into, other than callbacks. */
export function functionsEntered({ frame }: Place): Frame[] {
  return stackOf(frame).filter(({ fn }) => !isCallback(fn));
}
