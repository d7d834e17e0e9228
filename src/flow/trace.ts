// Turns the way that a query took into steps that a person can follow.

import { holderOf, nameOf } from "../compiler/syntax/declarations.js";
import { dottedNameOf } from "../compiler/syntax/expressions.js";
import { functionReturning } from "../compiler/syntax/functions.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";
import { code } from "../wording.js";
import { isVariable } from "./definitions.js";
import { isCallback } from "./frames.js";
import { stepsTo, type Value } from "./query.js";

/** One step of a finding's trace. The text is a whole sentence about the value. */
export interface TraceNode {
  node: ts.Node;
  text: string;
}

function functionText(fn: ts.Node): string {
  const name = nameOf(holderOf(fn) ?? fn);
  return name === undefined ? "a function" : code(name);
}

/** Only a variable, a parameter and a result are worth a step. The expressions between them can be read off the lines. */
function stepAt({ node }: Value): TraceNode | undefined {
  const name = ts.isExpression(node) ? dottedNameOf(node) : nameOf(node);
  if (ts.isParameter(node)) {
    const as = name === undefined ? "" : ` as ${code(name)}`;
    return { node, text: `It is passed to ${functionText(node.parent)}${as}.` };
  }
  if (name !== undefined && (isVariable(node) || isWritten(node)))
    return { node, text: `It is kept in ${code(name)}.` };
  const fn = functionReturning(node);
  return fn && !isCallback(fn) ? { node, text: `It is returned by ${functionText(fn)}.` } : undefined;
}

/** The steps from an end of `originsOf` to the node that was asked about, in the order that the value takes them. */
export function traceFrom(origin: Value, text = "It is made here."): TraceNode[] {
  const between = stepsTo(origin).slice(1, -1).reverse();
  return [{ node: origin.node, text }, ...between.flatMap((each) => stepAt(each) ?? [])];
}

/** The steps from the node that was asked about to a value of `usesOf`. Neither end is among them. */
export function traceTo(use: Value): TraceNode[] {
  return stepsTo(use)
    .slice(1, -1)
    .flatMap((each) => stepAt(each) ?? []);
}
