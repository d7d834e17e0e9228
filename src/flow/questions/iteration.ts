// The loops that are going through an array while some code runs.

import { toList } from "../../collections.js";
import {
  asMethodCall,
  callTaking,
  dottedNameOf,
  isBinary,
  rootOf,
  uncast,
} from "../../compiler/syntax/expressions.js";
import { isAsync, isFunctionLiteral, parametersOf } from "../../compiler/syntax/functions.js";
import { bindingOf, isWritten, referencesTo } from "../../compiler/syntax/scopes.js";
import { contains, descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { containerOf, eventsBefore } from "../control-flow.js";
import type { Graph, Place } from "../graph.js";
import { originsOf } from "../query.js";
import { isValue } from "./values.js";

/** A walk from the first element of a list to its last. */
export interface Loop {
  /** The statement, or the call that takes the callback. */
  node: ts.Node;
  body: ts.Node;
  list: ts.Expression;
  /** The variable that holds the position. */
  index?: ts.Node;
  /** The parameter by which a callback is given the list. */
  alias?: ts.Node;
}

const VISITS = /^(forEach|map|flatMap|filter|reduce)$/;

function loopsOfCallback(fn: ts.Node, inner: ts.Node): Loop[] {
  const call = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
  const method = call && asMethodCall(call);
  if (!isFunctionLiteral(fn) || !method || !VISITS.test(method.method)) return [];
  // What follows an `await` runs when the walk is over.
  if (isAsync(fn) && hasDescendant(fn, (each) => ts.isAwaitExpression(each) && each.pos < inner.end))
    return [];
  const [, index, alias] = parametersOf(fn).slice(method.method === "reduce" ? 1 : 0);
  return [{ node: method.call, body: fn.body, list: method.receiver, index, alias }];
}

/** A counted loop walks each list that it reads at its counter. One that sets the counter itself knows what it does. */
function loopsOfCounter(node: ts.ForStatement): Loop[] {
  const { incrementor: step, statement: body } = node;
  const isIncrement =
    step &&
    (ts.isPostfixUnaryExpression(step) || ts.isPrefixUnaryExpression(step)) &&
    step.operator === ts.SyntaxKind.PlusPlusToken;
  const counter = isIncrement
    ? step.operand
    : step && isBinary(step, "+=") && step.right.getText() === "1"
      ? step.left
      : undefined;
  const index = counter && bindingOf(counter);
  if (!index || referencesTo(index).some((each) => isWritten(each) && contains(body, each))) return [];
  return descendants(body, ts.isElementAccessExpression)
    .filter(({ argumentExpression }) => bindingOf(argumentExpression) === index)
    .map(({ expression: list }) => ({ node, body, list, index }));
}

function loopOfIterator(node: ts.ForInOrOfStatement): Loop {
  const { initializer, expression, statement: body } = node;
  const [variable] = ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  const method = asMethodCall(uncast(expression));
  const view = method && /^(entries|keys|values)$/.test(method.method) ? method : undefined;
  const pair = variable && ts.isArrayBindingPattern(variable.name) ? variable.name.elements : [];
  const isOfIndexes = ts.isForInStatement(node) || view?.method === "keys";
  const index = isOfIndexes ? variable : view?.method === "entries" ? pair[0] : undefined;
  return { node, body, list: view?.receiver ?? expression, index };
}

function loopsOfStatement({ checker }: Graph, node: ts.Node, inner: ts.Node): Loop[] {
  if (!ts.isForStatement(node) && !ts.isForOfStatement(node) && !ts.isForInStatement(node)) return [];
  const isCounted = ts.isForStatement(node);
  const [start, next] = isCounted
    ? [node.initializer, node.incrementor]
    : [node.expression, node.initializer];
  const [event, restarts] = [{ at: inner }, toList(start).map((at) => ({ at }))];
  const goesOn =
    next !== undefined &&
    contains(node.statement, inner) &&
    eventsBefore(checker, next, [event, ...restarts], (each) => each !== event).reaching.has(event);
  return goesOn ? (isCounted ? loopsOfCounter(node) : [loopOfIterator(node)]) : [];
}

/** The loops around a node that take another turn after it, and the function in which the search ended. */
export function loopsAround(graph: Graph, node: ts.Node): { loops: Loop[]; container: ts.Node } {
  const loops: Loop[] = [];
  const container = containerOf(node);
  for (let at = node.parent; at !== container; at = at.parent)
    loops.push(...loopsOfStatement(graph, at, node));
  const [own] = loopsOfCallback(container, node);
  if (!own) return { loops, container };
  const outer = loopsAround(graph, own.node);
  return { loops: [...loops, own, ...outer.loops], container: outer.container };
}

const isSameName = (a: ts.Expression, b: ts.Expression): boolean =>
  dottedNameOf(a) !== undefined &&
  dottedNameOf(a) === dottedNameOf(b) &&
  bindingOf(rootOf(a)) === bindingOf(rootOf(b));

/** Whether a place holds the list that a loop walks: both were read under one name, which was not assigned to since. */
export function isListOf(graph: Graph, loop: Loop, { node, frame }: Place): boolean {
  const waysTo = (start: ts.Node, inFrame?: Place["frame"]): ts.Node[] =>
    originsOf(graph, start, [], { frame: inFrame, changes: false, stopsAt: ({ path }) => path.length > 0 })
      .values.filter(({ path }) => path.length === 0)
      .map((value) => value.node);
  const ways = waysTo(node, frame);
  if (loop.alias && ways.includes(loop.alias)) return true;
  const isReplaced = (read: ts.Expression, changed: ts.Expression): boolean =>
    [containerOf(read), containerOf(changed)].some((container) =>
      hasDescendant(
        container,
        (each) =>
          isBinary(each, "=") &&
          isSameName(each.left, read) &&
          (each.pos >= read.pos || !contains(container, read)),
      ),
    );
  // `this.list = copy` below the loop hands on the `copy` of an earlier call.
  const isOfEarlierCall = (read: ts.Expression): boolean =>
    read.pos >= loop.node.end && contains(containerOf(loop.node), bindingOf(read) ?? read.getSourceFile());
  return waysTo(loop.list)
    .filter(isValue)
    .filter((read) => !isOfEarlierCall(read))
    .some((read) => ways.filter(isValue).some((each) => isSameName(read, each) && !isReplaced(read, each)));
}
