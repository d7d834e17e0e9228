// Whether an object is new, so that nothing else can be the same one.

import { ELEMENT } from "../../compiler/paths.js";
import { accessOn, asMethodCall, uncast } from "../../compiler/syntax/expressions.js";
import {
  alwaysReturnsValue,
  functionReturning,
  type FunctionWithBody,
  isAsync,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import { contains } from "../../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { containerOf } from "../control-flow.js";
import { localVariableOf, referencesOf } from "../definitions.js";
import { outermostNodeOf } from "../frames.js";
import type { Graph } from "../graph.js";
import { isWhole } from "../paths.js";
import { type End, stepsTo, type Value } from "../query.js";
import { allocationsOf } from "./allocations.js";
import { leaks, mayComeBetween } from "./leaks.js";
import { onlyOriginOf } from "./values.js";

export const LOOKUPS = ["has", "get", "delete", "includes", "indexOf", "lastIndexOf"];

/** Whether an expression is an object that nothing else can refer to at `moment`, when it is compared with `rival` or what that holds. */
export function isFresh(graph: Graph, node: ts.Expression, moment: ts.Node, rival?: ts.Node): boolean {
  const allocations = allocationsOf(graph, node, []);
  const isShared = (allocation: End): boolean =>
    allocation.node !== uncast(node) &&
    leaks(
      graph,
      allocation,
      (leak) => leak.node === rival || mayComeBetween(graph.checker, allocation, leak, moment),
      rival,
      stepsTo(allocation),
    );
  // An overload may promise a string where the body behind it is seen to make a `Buffer`.
  const isObject = (): boolean =>
    !constituentsOf(graph.checker, graph.checker.getTypeAtLocation(node)).every(primitiveOf);
  return allocations.length > 0 && isObject() && !allocations.some(isShared);
}

/** Whether each call of a function gives another object. */
export function returnsFresh(graph: Graph, fn: FunctionWithBody): boolean {
  const isOwn = (allocation: End, result: ts.Expression): boolean =>
    containerOf(outermostNodeOf(allocation)) === fn &&
    !leaks(graph, allocation, ({ node }) => functionReturning(node) !== fn, result);
  const isNew = (result: ts.Expression): boolean => {
    const allocations = allocationsOf(graph, result, []);
    return allocations.length > 0 && allocations.every((each) => isOwn(each, result));
  };
  return (
    isAsync(fn) || fn.asteriskToken !== undefined || (alwaysReturnsValue(fn) && returnedBy(fn).every(isNew))
  );
}

/** Whether the way from an allocation puts its object into a list once: no variable or lookup on it can give that again. */
function isStoredOnce(allocation: End): boolean {
  const steps = stepsTo(allocation);
  const first = steps.findIndex(({ path }) => isWhole(path));
  const isReadOnce = ({ node, path }: Value): boolean => {
    const variable = localVariableOf(node);
    if (!variable) return isWhole(path) && asMethodCall(node.parent)?.method !== "fill";
    const isRepeated = ts.findAncestor(node, (each) =>
      contains(each, variable) ? "quit" : ts.isFunctionLike(each) || ts.isIterationStatement(each, false),
    );
    return (
      !isRepeated &&
      referencesOf(variable).every((each) => each === node || (ts.isExpression(each) && accessOn(each)))
    );
  };
  return steps.slice(first).every(isReadOnce);
}

/** Whether each element of a list is another object. One element alone is no duplicate, whatever it is. */
export function holdsOnlyFresh(graph: Graph, list: ts.Expression): boolean {
  const allocations = allocationsOf(graph, list, [ELEMENT]);
  const literal = allocations.length > 0 ? onlyOriginOf(graph, list) : list;
  const isSingle =
    ts.isArrayLiteralExpression(literal) &&
    literal.elements.length === 1 &&
    !literal.elements.some(ts.isSpreadElement);
  return allocations.length > 0 && !isSingle && allocations.every(isStoredOnce);
}
