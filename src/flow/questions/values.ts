// The small questions that many others are made of.

import { AWAITED, type Path } from "../../compiler/paths.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { callTaking, methodCallOn, uncast, unwrap, wrapped } from "../../compiler/syntax/expressions.js";
import { hasBody, returnedBy } from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  invocationAround,
  isInvocation,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { isField, isVariable } from "../definitions.js";
import { isReplaced } from "../edges/literals.js";
import { isRead } from "../edges/reads.js";
import type { Graph, Place } from "../graph.js";
import { isIndex, isWhole, pathAfter } from "../paths.js";
import { type End, type Flow, originsOf, stepsTo, usesOf, type Value } from "../query.js";
import { valueWrittenBy, type Write, writesAt } from "../writes.js";

/** The one expression that gives a value, as far back as that can be told and no further than a call; or else the expression itself. */
export function onlyOriginOf(graph: Graph, expression: ts.Expression): ts.Expression {
  const stopsAt = ({ node, path }: Value): boolean =>
    path.length === 0 &&
    (ts.isCallOrNewExpression(node) || ts.isAwaitExpression(node) || ts.isExpressionWithTypeArguments(node));
  const [only, other] = originsOf(graph, expression, [], { stopsAt }).ends.filter(
    ({ exit }) => exit?.kind !== "change",
  );
  const last =
    only && !other
      ? stepsTo(only).findLast(({ node, path }) => path.length === 0 && isValue(node))
      : undefined;
  return uncast((last?.node as ts.Expression | undefined) ?? expression);
}

/** Whether a node is an expression that gives a value, and no declaration or target that takes one. */
export function isValue(node: ts.Node): node is ts.Expression {
  return ts.isExpression(node) && isRead(node) && !(isField(node.parent) && node.parent.name === node);
}

export interface WrittenPart {
  node: ts.Expression | ts.MethodDeclaration;
  /** The steps that lead on from `node`, where the value is no longer written out. */
  rest: Path;
}

/** Whether the syntax alone shows what a literal has at the start of a path. */
function isWrittenOut(node: ts.Node, path: Path): boolean {
  const [literal, step] = [
    ts.isExpression(node) ? unwrap(node) : node,
    path.find(({ kind }) => kind !== "awaited"),
  ];
  if (ts.isArrayLiteralExpression(literal))
    return (
      step?.kind === "element" ||
      (step?.kind === "property" &&
        literal.elements[Number(step.name)] !== undefined &&
        !literal.elements.some(ts.isSpreadElement))
    );
  if (step?.kind !== "property" || !ts.isObjectLiteralExpression(literal)) return false;
  const last = literal.properties.findLast(
    (each) => ts.isSpreadAssignment(each) || nameOf(each) === step.name,
  );
  return (
    literal.properties.every((each) => nameOf(each) !== undefined || each.pos < (last?.pos ?? 0)) &&
    !(last && ts.isGetAccessor(last))
  );
}

/** What lies at a path in a value, as far as the value is written out in literals and functions. */
export function writtenPartsOf(graph: Graph, node: WrittenPart["node"], path: Path): WrittenPart[] {
  const ends = isWrittenOut(node, path)
    ? originsOf(graph, node, path, { stopsAt: (value) => !isWrittenOut(value.node, value.path) }).ends
    : [{ node, path }];
  return ends
    .toSorted((a, b) => a.node.pos - b.node.pos)
    .flatMap(({ node: part, path: rest }): WrittenPart[] => {
      const [value, [step, ...others]] = [ts.isExpression(part) ? unwrap(part) : part, rest];
      if (step?.kind === "result" && hasBody(value) && !value.asteriskToken)
        return returnedBy(value).flatMap((result) => writtenPartsOf(graph, result, [AWAITED, ...others]));
      const isSettled =
        ts.isObjectLiteralExpression(value) ||
        ts.isArrayLiteralExpression(value) ||
        ts.isAwaitExpression(value);
      return [
        { node: part as WrittenPart["node"], rest: step?.kind === "awaited" && isSettled ? others : rest },
      ];
    });
}

/** The expressions on the ways that are the very value, each with all its parentheses. */
export function readsIn({ values }: Flow): ts.Expression[] {
  return values.flatMap(({ node, path }) =>
    path.length === 0 && isValue(node) && wrapped(node) === node ? node : [],
  );
}

/** Whether code puts something else in the place of the value: by a write to what holds it, or by a member after a spread. */
export function isOverwrittenIn(graph: Graph, { values }: Flow): boolean {
  return values.some((value) => {
    const { node, path } = value;
    if (isWhole(path)) return false;
    const { parent } = node;
    const call = invocationAround(node);
    if (ts.isSpreadAssignment(parent))
      return isReplaced(graph.checker, parent.parent.properties, parent, path);
    if (call && modelOf(graph, call)?.combines === "merge")
      return isReplaced(graph.checker, argumentsOf(call), node, path);
    // A write in a loop comes round again to what it put there itself.
    const bringsIt = ({ source }: Write): boolean =>
      typeof source === "object" && stepsTo(value).some((each) => each.node === source.node);
    return writesAt(graph, node).some(
      (write) =>
        !isInvocation(write.at) &&
        (write.source !== undefined || ts.isDeleteExpression(write.at)) &&
        pathAfter(path, write.path) !== undefined &&
        !bringsIt(write),
    );
  });
}

/** Whether nothing is done with the value of an expression, or with what that settles to. */
export function isDropped(graph: Graph, expression: ts.Expression): boolean {
  const isLeft = ({ node }: Value): boolean =>
    ts.isExpressionStatement(node.parent) || ts.isVoidExpression(node.parent);
  const isKept = ({ node }: Value): boolean =>
    !ts.isExpression(node) || isWritten(node) || callTaking(node) !== undefined;
  const isChained = ({ node, escapes }: End): boolean =>
    ts.isExpression(node) &&
    ["then", "catch", "finally", "subscribe"].includes(methodCallOn(node)?.method ?? "") &&
    !escapes;
  return !usesOf(graph, expression, [], { stopsAt: isKept }).find((end) => !isLeft(end) && !isChained(end));
}

/** The variables that the way to a value leads through, as their declarations and the targets of assignments. */
export function variablesOnWay(value: Value): ts.Node[] {
  return stepsTo(value).flatMap(({ node }) => (isVariable(node) || isWritten(node) ? node : []));
}

/** The call that changes the object at a place, or the assignment that does. */
export function changeAt(graph: Graph, { node }: Place): ts.Node | undefined {
  const call = invocationAround(node);
  const isChanging = call && receiverOf(call) === node && modelOf(graph, call)?.effect === "changes";
  return isChanging ? call : writesAt(graph, node).find(({ source }) => source !== "unseen")?.at;
}

/** A value that is put into an array, map or set. */
export interface ElementWrite {
  /** The call or assignment. */
  node: ts.Node;
  value: ts.Expression;
  /** Which of the container's type arguments has to admit it. */
  slot: number;
}

export function elementWritesAt(graph: Graph, container: ts.Node): ElementWrite[] {
  return writesAt(graph, container).flatMap((write) => {
    const {
      at,
      path: [step],
    } = write;
    const value = step && (isIndex(step) || step.kind === "key") ? valueWrittenBy(write) : undefined;
    return value ? { node: at, value, slot: step?.kind === "entry" && ts.isCallExpression(at) ? 1 : 0 } : [];
  });
}

export function typeWritten(checker: Checker, value: ts.Expression): ts.Type | undefined {
  return ts.isSpreadElement(value)
    ? checker.getTypeAtLocation(value.expression).getNumberIndexType()
    : checker.getTypeAtLocation(value);
}
