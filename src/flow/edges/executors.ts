import { AWAITED } from "../../compiler/paths.js";
import { callTaking } from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { argumentsOf, calledNameOf } from "../../compiler/syntax/invocations.js";
import { bindingOf, declarationOf, referencesTo } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { type Edge, edge, type EdgeKind, OUTSIDE, placeOf } from "../graph.js";

/** The `new Promise` whose executor has this as its `resolve`. */
function promiseResolvedBy(parameter: ts.Node | undefined): ts.NewExpression | undefined {
  const executor = parameter?.parent;
  const made =
    executor && isFunctionLiteral(executor) && executor.parameters[0] === parameter
      ? callTaking(executor)
      : undefined;
  return made &&
    ts.isNewExpression(made) &&
    calledNameOf(made) === "Promise" &&
    !declarationOf(made.expression)
    ? made
    : undefined;
}

/** A `resolve` that is handed on may be called with anything. */
function edgeOfUse(resolve: ts.Node, promise: ts.NewExpression): Edge[] {
  const { parent } = resolve;
  const settled = placeOf(promise, [AWAITED]);
  if (!ts.isCallExpression(parent) || parent.expression !== resolve) return [edge(OUTSIDE, settled)];
  return parent.arguments.slice(0, 1).map((value) => edge(placeOf(value, [AWAITED]), settled));
}

/** From the argument of `resolve` to its `new Promise((resolve) => …)`. */
export const EXECUTORS: EdgeKind = {
  into(_, { node }) {
    const [executor] = ts.isNewExpression(node) ? argumentsOf(node) : [];
    const resolve = executor && isFunctionLiteral(executor) ? executor.parameters[0] : undefined;
    const promise = promiseResolvedBy(resolve);
    return resolve && promise ? referencesTo(resolve).flatMap((use) => edgeOfUse(use, promise)) : [];
  },

  outOf(_, { node: { parent } }) {
    if (!ts.isCallExpression(parent)) return [];
    const promise = promiseResolvedBy(bindingOf(parent.expression));
    return promise ? edgeOfUse(parent.expression, promise) : [];
  },
};
