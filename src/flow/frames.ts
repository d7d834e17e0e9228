import { memoize, remember } from "../collections.js";
import { holderOf } from "../compiler/syntax/declarations.js";
import { wrapped } from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody, isFunctionLiteral } from "../compiler/syntax/functions.js";
import { ts } from "../compiler/typescript.js";
import type { CallFrame, Frame, Place } from "./graph.js";

const framesIn = memoize<object, WeakMap<object, Frame[]>>(() => new WeakMap());

/** Equal frames are one object, so that a query knows where it has been. */
export function frameOf<Kind extends Frame>(frame: Kind): Kind {
  const { call, fn, outer, closure, bound } = frame;
  const known = remember(framesIn(outer ?? call), closure ?? fn, (): Frame[] => []);
  const same = known.find(
    (each): each is Kind =>
      each.call === call &&
      each.fn === fn &&
      each.bound?.call === bound?.call &&
      each.bound?.outer === bound?.outer,
  );
  if (!same) known.push(frame);
  return same ?? frame;
}

/** The class that a frame builds its part of an instance for. */
export function classBuiltIn({ fn }: Frame): ts.ClassLikeDeclaration | undefined {
  return ts.isConstructorDeclaration(fn) ? fn.parent : ts.isClassLike(fn) ? fn : undefined;
}

/** The frame that a node is read in: this one, or one that its function was made in. An instance's frames span their classes. */
export function frameAround(node: ts.Node, frame: Frame | undefined): Frame | undefined {
  if (!frame) return undefined;
  const spans = (candidate: Frame): boolean => {
    const scope = classBuiltIn(candidate) ?? candidate.fn;
    return ts.findAncestor(node.parent, (each) => each === scope) !== undefined;
  };
  return spans(frame) ? frame : (frame.instance?.find(spans) ?? frameAround(node, frame.closure));
}

/** The call of a function that a query has come in by. */
export function frameFor(fn: FunctionWithBody, frame: Frame | undefined): CallFrame | undefined {
  return !frame || frame.fn === fn ? (frame as CallFrame | undefined) : frameFor(fn, frame.closure);
}

const stacks = memoize((frame: Frame): readonly Frame[] => [frame, ...stackOf(frame.outer)]);

/** A frame and those that it was called from, innermost first. */
export function stackOf(frame: Frame | undefined): readonly Frame[] {
  return frame ? stacks(frame) : [];
}

const moved = memoize((outer: Frame) =>
  memoize((frame: Frame): Frame => frameOf({ ...frame, outer: calledFrom(outer, frame.outer) })),
);

/** The same calls, made from inside another frame. */
export function calledFrom(outer: Frame | undefined, frame: Frame | undefined): Frame | undefined {
  return frame && outer ? moved(outer)(frame) : (frame ?? outer);
}

/** Where a place stands in the code that the query started in: the call that leads to it, or else its node. */
export function outermostNodeOf({ node, frame }: Place): ts.Node {
  return stackOf(frame).at(-1)?.call ?? node;
}

/** Whether a function is written where it is passed or called, and so is a part of the code around it. */
export function isCallback(fn: ts.Node): boolean {
  return isFunctionLiteral(fn) && ts.isCallOrNewExpression(wrapped(fn).parent) && !holderOf(fn);
}

const entered = memoize((frame: Frame) =>
  stackOf(frame).filter((each): each is CallFrame => hasBody(each.fn) && !isCallback(each.fn)),
);

/** The functions that a query has gone into, other than callbacks. */
export function functionsEntered({ frame }: Place): readonly CallFrame[] {
  return frame ? entered(frame) : [];
}
