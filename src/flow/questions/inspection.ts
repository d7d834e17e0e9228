import { declarationsOf } from "../../compiler/symbols.js";
import { annotationOf, definitionOf } from "../../compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  isAccess,
  isBinary,
  isCallOf,
  isEquality,
  isTested,
  methodCallOn,
  otherOperand,
  wrapped,
} from "../../compiler/syntax/expressions.js";
import { alwaysExits, functionReturning } from "../../compiler/syntax/functions.js";
import { calleeOf, invocationAround } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { isBinding, isConstant, isWritten, referencesTo } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { containerOf } from "../control-flow.js";
import { definitionsOf, isField, isVariable } from "../definitions.js";
import { isCallback, outermostNodeOf, stackOf } from "../frames.js";
import type { Graph } from "../graph.js";
import { catchAround, type Guard } from "../guards.js";
import { memberOf } from "../paths.js";
import { usesOf, type Value } from "../query.js";
import { isLogging } from "./logs.js";
import { isValue, readsIn } from "./values.js";

/** How a function treats a value before it hands the value on. */
export type Checks = "untouched" | "nullChecked" | "inspected";

/** Whether a call is there to test its arguments: its model or its signature says so, or its result is a condition. */
function isCheck(graph: Graph, call: ts.CallExpression | ts.NewExpression): boolean {
  const { checker } = graph;
  const model = modelOf(graph, call);
  // `JSON.stringify(a) === JSON.stringify(b)` tests the texts.
  if (model?.effect === "validates" || isCallOf(call, "JSON.stringify")) return model?.effect === "validates";
  if (isTested(call)) return true;
  const results = declarationsOf(checker, calleeOf(call)).flatMap(
    (each) => annotationOf(definitionOf(each)) ?? [],
  );
  if (results.some(ts.isTypePredicateNode)) return true;
  const stopsAt = ({ node }: Value): boolean => invocationAround(node) !== undefined;
  const isKeptForTest =
    isConstant(call.parent) && readsIn(usesOf(graph, call, [], { changes: false, stopsAt })).some(isTested);
  return isKeptForTest && primitiveOf(checker.getTypeAtLocation(call)) === "boolean";
}

/** Whether a use asks what kind of value it is. */
function testsType(graph: Graph, use: ts.Expression, countsChecks: boolean): boolean {
  const call = countsChecks ? callTaking(use) : undefined;
  return (
    ts.isTypeOfExpression(use.parent) ||
    isBinary(use.parent, "instanceof", "in") ||
    (call !== undefined && isCheck(graph, call))
  );
}

function checkAt(
  graph: Graph,
  { node: use, path, within, isCopy, frame }: Value,
  countsChecks: boolean,
): Checks {
  if (!isValue(use) || wrapped(use) !== use || path.length > 0 || isCopy) return "untouched";
  // In a function that it is given to, a test counts if it picks elements or may refuse the value.
  if (frame) {
    const isDecisive = isCallback(frame.fn)
      ? within.length > 0
      : countsChecks && hasDescendant(frame.fn, ts.isThrowStatement);
    return isDecisive && testsType(graph, use, countsChecks) ? "inspected" : "untouched";
  }
  const [{ parent }, access] = [use, accessOn(use)];
  const isEachTested = ["every", "some"].includes(methodCallOn(use)?.method ?? "");
  if ((access && isWritten(access)) || isEachTested || testsType(graph, use, countsChecks))
    return "inspected";
  const isSize = ["length", "size"].includes(memberOf(within.slice(-1)) ?? "");
  if (isSize || ts.isCallExpression(use)) return "untouched";
  const comparesWithNothing = isEquality(parent) && isNullishLiteral(otherOperand(parent, use));
  if (within.length === 0 && (comparesWithNothing || isBinary(parent, "??"))) return "nullChecked";
  if (!isTested(use)) return "untouched";
  return within.length === 0 && !isEquality(parent) && !ts.isSwitchStatement(parent)
    ? "nullChecked"
    : "inspected";
}

/** A way ends at the next variable, at a result, and at a call, unless that has a callback or is made only for its effect. */
function leavesVariable({ node, step, frame }: Value): boolean {
  if (!step) return false;
  if (functionReturning(node) ?? step.edge.kind === "return") return true;
  if (!frame && (!isValue(node) || ts.isCallExpression(node)))
    return !isVariable(step.previous.node) || isVariable(node);
  const call = ts.isExpression(node) ? callTaking(node) : undefined;
  const isForEffect =
    call && ts.isExpressionStatement((ts.isAwaitExpression(call.parent) ? call.parent : call).parent);
  return call !== undefined && (!isForEffect || stackOf(frame).length > 1);
}

/** How code treats a value before a site, if one is given. `way` has the declarations and targets that the value passes through. */
export function checksBefore(
  graph: Graph,
  site: ts.Node | undefined,
  way: readonly ts.Node[],
  ignored: readonly Guard[] = [],
  countsChecks = true,
): Checks {
  const counts = (node: ts.Node): boolean =>
    (!site ||
      node.pos < site.end ||
      (ts.isClassLike(containerOf(containerOf(node))) && containerOf(node) !== containerOf(site))) &&
    !ignored.some(({ test }) => contains(test, node));
  const isReassigned = (node: ts.Node): boolean =>
    isBinding(node) &&
    !isField(node) &&
    definitionsOf(node).some((each) => !way.includes(each.node) && counts(each.node));
  if (way.some(isReassigned)) return "inspected";
  const stopsAt = (value: Value): boolean => leavesVariable(value) || !counts(outermostNodeOf(value));
  const found = way
    .flatMap((node) => usesOf(graph, node, [], { parts: true, changes: false, stopsAt }).values)
    // The write by which the value gets there does nothing to it.
    .filter(
      (value) =>
        counts(outermostNodeOf(value)) && !(isAccess(value.node.parent) && way.includes(value.node.parent)),
    )
    .map((value) => checkAt(graph, value, countsChecks));
  return (["inspected", "nullChecked"] as const).find((each) => found.includes(each)) ?? "untouched";
}

/**
 * Whether a `catch` is there for the error of this very step: it does something else with the same value, or gives a
 * value in place of a copy or a text. One round `save(JSON.stringify(row))` is there for what `save` throws.
 */
export function hasFallback(
  graph: Graph,
  site: ts.Node,
  variables: readonly ts.Node[],
  isOptional = false,
): boolean {
  const clause = catchAround(site);
  if (!clause) return false;
  const { tryBlock } = clause.parent;
  const runsInstead = (node: ts.Node): boolean =>
    contains(clause, node) || (clause.end <= node.pos && alwaysExits(tryBlock));
  const isUsedAgain = (use: ts.Identifier): boolean =>
    runsInstead(use) &&
    !ts.findAncestor(use, (each) => ts.isCallOrNewExpression(each) && isLogging(graph, each));
  if (variables.filter(isBinding).flatMap(referencesTo).some(isUsedAgain)) return true;
  if (tryBlock.statements.length > 1 || clause.block.statements.length === 0) return false;
  const isOtherStep = (node: ts.Node): boolean =>
    ts.isCallOrNewExpression(node) && !isCallOf(node, "JSON.stringify", "JSON.parse", "structuredClone");
  const givesValue = (node: ts.Node): boolean =>
    isBinary(node, "=") || (ts.isReturnStatement(node) && node.expression !== undefined);
  return isOptional || (!hasDescendant(tryBlock, isOtherStep) && hasDescendant(clause, givesValue));
}
