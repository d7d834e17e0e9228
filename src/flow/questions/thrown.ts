// What the project's own code throws into a handler.

import { LIMITS, spend } from "../../budget.js";
import { toList } from "../../collections.js";
import { asMethodCall, callTaking, isCallOf, uncast } from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { calledNameOf, type Invocation, isInvocation } from "../../compiler/syntax/invocations.js";
import { type Binding, bindingOf } from "../../compiler/syntax/scopes.js";
import { walk } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { calleesOf } from "../calls.js";
import { isCallback } from "../frames.js";
import type { Graph } from "../graph.js";

/** The code whose errors a variable gets: the `try` block of its `catch`, or the promise that its function handles. */
export function codeCaughtBy(binding: Binding): ts.Node | undefined {
  const { parent } = binding;
  if (ts.isCatchClause(parent)) return parent.parent.tryBlock;
  const taker =
    isFunctionLiteral(parent) && parent.parameters[0] === binding ? callTaking(parent) : undefined;
  const method = taker && asMethodCall(taker);
  const place = method?.method === "catch" ? 0 : method?.method === "then" ? 1 : -1;
  return method?.call.arguments[place] === parent ? method.receiver : undefined;
}

const isHandled = (node: ts.Node): boolean =>
  ts.isTryStatement(node.parent) && node.parent.tryBlock === node && node.parent.catchClause !== undefined;

/** What a `throw` throws, or a promise is rejected with. */
function thrownAt(node: ts.Node): ts.Expression | undefined {
  if (ts.isThrowStatement(node)) return node.expression;
  if (!ts.isCallExpression(node)) return undefined;
  const parameter = bindingOf(node.expression);
  const executor = parameter?.parent;
  const rejects =
    executor &&
    isFunctionLiteral(executor) &&
    executor.parameters[1] === parameter &&
    ts.isNewExpression(executor.parent)
      ? calledNameOf(executor.parent) === "Promise"
      : isCallOf(node, "Promise.reject");
  return rejects ? node.arguments[0] : undefined;
}

/** The values that are seen to be thrown into a handler, nearest first. It looks into as many functions as a query does. */
export function* valuesThrownInto(graph: Graph, caught: Binding): Generator<ts.Expression> {
  const places = new Set(toList(codeCaughtBy(caught)));
  for (const code of places) {
    const [thrown, calls]: [ts.Expression[], Invocation[]] = [[], []];
    walk(code, (node) => {
      spend();
      thrown.push(...toList(thrownAt(node)).map(uncast));
      if (isInvocation(node)) calls.push(node);
      return node === code || !(isHandled(node) || (ts.isFunctionLike(node) && !isCallback(node)));
    });
    for (const value of thrown) {
      const binding = bindingOf(value);
      const earlier = binding && codeCaughtBy(binding);
      if (earlier) places.add(earlier);
      else yield value;
    }
    for (const call of places.size < LIMITS.calls ? calls : [])
      for (const { fn } of calleesOf(graph, call).frames) places.add(fn.body);
  }
}
