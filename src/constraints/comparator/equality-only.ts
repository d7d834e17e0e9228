import { standardOwnersOf } from "../../compiler/containers.js";
import {
  accessOn,
  asMethodCall,
  isAccess,
  isEquality,
  methodCallOn,
  otherOperand,
  uncast,
} from "../../compiler/syntax/expressions.js";
import { receiverOf, SORTS } from "../../compiler/syntax/invocations.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { constituentsOf, isAnyOrUnknown, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../../flow/call-models.js";
import { isVariable, localVariableOf } from "../../flow/definitions.js";
import { outermostNodeOf } from "../../flow/frames.js";
import { type Frame, type Graph, placeOf } from "../../flow/graph.js";
import { memberOf } from "../../flow/paths.js";
import { type End, originsOf, usesOf, type Value } from "../../flow/query.js";
import { isValue, readsIn } from "../../flow/questions/values.js";

/** A typed array sorts by value, and another object as it likes. */
function isDefaultSort(checker: Checker, node: ts.Node): boolean {
  const call = asMethodCall(node);
  if (!call || !SORTS.includes(call.method) || call.call.arguments.length > 0) return false;
  const owners = standardOwnersOf(checker, call.access);
  return owners.every((owner) => owner === "Array" || owner === "ReadonlyArray");
}

const isDefinition = (node: ts.Node): boolean => isVariable(node) || isWritten(node);

/** Whether an expression is, or is made from, a list that was sorted the default way, also in place. */
function isMadeFromSorted(graph: Graph, node: ts.Node, frame: Frame | undefined): boolean {
  const isSortedInPlace = (read: ts.Expression): boolean => {
    const method = methodCallOn(read);
    return method?.method === "sort" && isDefaultSort(graph.checker, method.call);
  };
  const isSorted = ({ node: each }: Value): boolean =>
    isDefaultSort(graph.checker, each) ||
    (isDefinition(each) && readsIn(usesOf(graph, each, [], { changes: false })).some(isSortedInPlace));
  const stopsAt = (value: Value): boolean =>
    isSorted(value) || [...SORTS, "reverse"].includes(asMethodCall(value.node)?.method ?? "");
  return originsOf(graph, node, [], { frame, parts: true, text: true, stopsAt }).find(isSorted) !== undefined;
}

/** The call at the end of a chain such as `expect(a).to.equal(b)`, and the arguments of all its calls. */
function chainAround(call: ts.Expression): { last: ts.Expression; given: ts.Expression[] } {
  let last = call;
  while ((isAccess(last.parent) || ts.isCallExpression(last.parent)) && last.parent.expression === last)
    last = last.parent;
  const given: ts.Expression[] = [];
  for (let at = last; isAccess(at) || ts.isCallExpression(at); at = at.expression)
    given.push(...(ts.isCallExpression(at) ? at.arguments : []));
  return { last, given };
}

/** Whether a value meets another sorted one in a test: an equality, or a call that gives a boolean or nothing. */
function meetsSorted(graph: Graph, { node, path, frame }: Value): boolean {
  const { checker } = graph;
  const { parent } = node;
  // `===` between the lists themselves looks at no element.
  if (isEquality(parent))
    return (
      !checker.isArrayLikeType(checker.getTypeAtLocation(node)) &&
      isMadeFromSorted(graph, otherOperand(parent, node), frame)
    );
  const call =
    ts.isCallExpression(parent) && parent.expression !== node && path.length === 0 ? parent : undefined;
  const model = call && modelOf(graph, call);
  if (!call || (model && model.effect !== "asserts")) return false;
  const { last, given } = chainAround(call);
  const result = checker.getTypeAtLocation(last);
  const isTest =
    ts.isExpressionStatement(last.parent) ||
    isAnyOrUnknown(result) ||
    constituentsOf(checker, result).every((each) => primitiveOf(each) === "boolean");
  return isTest && given.some((each) => each !== node && isMadeFromSorted(graph, each, frame));
}

/** Where a list is read after it was sorted in place, also under another name. */
function readsAfter(graph: Graph, list: ts.Node, sort: ts.Node): readonly End[] {
  const isLater = (value: Value): boolean => isValue(value.node) && outermostNodeOf(value).pos >= sort.end;
  return originsOf(graph, list, [], { changes: false, stopsAt: ({ node }) => isDefinition(node) })
    .ends.flatMap(({ node }) => usesOf(graph, node, [], { changes: false, stopsAt: isLater }).ends)
    .filter(({ isStopped }) => isStopped);
}

/** Whether all that is done with a sorted list is to test it against another, for which any order will do. */
export function isSortedOnlyToCompare(graph: Graph, sort: ts.CallExpression): boolean {
  const list = uncast(receiverOf(sort) ?? sort);
  const isInPlace = ts.isExpressionStatement(sort.parent) && localVariableOf(list) !== undefined;
  const starts = isInPlace ? readsAfter(graph, list, sort) : [placeOf(sort)];
  const tellsNothing = ({ node, within }: Value): boolean =>
    memberOf(within) === "length" || asMethodCall(node.parent)?.access === node;
  const stopsAt = (value: Value): boolean => tellsNothing(value) || meetsSorted(graph, value);
  const ends = starts.flatMap(
    ({ node, path, frame }) =>
      usesOf(graph, node, path, { frame, parts: true, text: true, callers: true, stopsAt }).ends,
  );
  // What is read out of the list has ends of its own.
  const isReadOut = ({ node, escapes, within, isText }: End): boolean =>
    !escapes &&
    within.length === 0 &&
    !isText &&
    ts.isExpression(node) &&
    (accessOn(node) !== undefined || ts.isSpreadElement(node.parent));
  return (
    ends.some((end) => end.isStopped && !tellsNothing(end)) &&
    ends.every((end) => end.isStopped || isReadOut(end))
  );
}
