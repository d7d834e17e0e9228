// What is done to the object in a variable, worked out once. For a parameter, that is what its function does to an argument.

import { createRecursion, LIMITS, rememberSearch } from "../budget.js";
import { firstDefined, memoize, once, remember } from "../collections.js";
import {
  isAccess,
  isBinary,
  isCallOf,
  lastNameOf,
  operatorOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { calledNameOf, calleeOf, invocationAround, receiverOf } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { bindingOf, constantNamedBy, isWritten } from "../compiler/syntax/scopes.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import {
  inheritedReferencesOf,
  isVariable,
  localVariableOf,
  referencesOf,
  type Variable,
} from "./definitions.js";
import { calledFrom, isCallback, outermostNodeOf } from "./frames.js";
import type { Frame, Graph } from "./graph.js";
import { readsMember } from "./guards.js";
import { classNamedBy } from "./inheritance.js";
import { idOf, isExact, pathAfter } from "./paths.js";
import { stepsTo, usesOf, type Value } from "./query.js";
import { type Write, writesAt } from "./writes.js";

/** A write as a variable sees it: `path` starts at the variable, and `at` stands in code that names it. */
export interface Change extends Omit<Write, "target"> {
  write: Write;
  /** The calls in which the source is read. Their number can multiply with each function, so they are made on demand. */
  frames: () => readonly (Frame | undefined)[];
  /** Whether it replaces only a value that is missing. */
  isIfMissing?: boolean;
}

/** The variable with a name of its own that a value has been put into. */
function aliasAt({ node, step }: Value): Variable | undefined {
  if (!step) return undefined;
  if (isVariable(node))
    return node.name && !ts.isIdentifier(node.name) && !ts.isPrivateIdentifier(node.name) ? undefined : node;
  return isWritten(node) ? localVariableOf(node) : undefined;
}

/** For `rows[i]`, the loop that counts `i` by the length of `rows`, or takes it from the keys of `rows`. */
function loopCounting(node: ts.Node): ts.IterationStatement | undefined {
  const index = ts.isElementAccessExpression(node) ? bindingOf(node.argumentExpression) : undefined;
  const loop = index && (ts.isBindingElement(index) ? index.parent.parent : index).parent.parent;
  if (!loop || !ts.isElementAccessExpression(node)) return undefined;
  const isList = (each: ts.Node | undefined): boolean => each?.getText() === node.expression.getText();
  if (ts.isForInStatement(loop)) return isList(loop.expression) ? loop : undefined;
  if (ts.isForOfStatement(loop)) {
    const keys = uncast(loop.expression);
    return isCallOf(keys, "Object.keys", "Object.entries") && isList(keys.arguments[0]) ? loop : undefined;
  }
  const readsLength = (each: ts.Node): boolean =>
    isAccess(each) && lastNameOf(each) === "length" && isList(each.expression);
  return ts.isForStatement(loop) &&
    [loop.initializer, loop.condition].some((each) => each && hasDescendant(each, readsLength))
    ? loop
    : undefined;
}

/** The loop, or the call with a callback, that a value comes out of. What that does to each element is done to all. */
function loopOf(value: Value): ts.Node | undefined {
  if (value.frame && isCallback(value.frame.fn)) return outermostNodeOf(value);
  return firstDefined(stepsTo(value), ({ node }) =>
    ts.isForOfStatement(node.parent) ? node.parent : loopCounting(node),
  );
}

/** A change of what a value holds, as a change of the variable that the value was read from. */
function seenFrom(value: Value, change: Change): Change[] {
  const inner = pathAfter(change.path, value.path);
  const isUnseen = change.source === "unseen";
  // To give a member another value changes only its holder, and so does a write to a copy.
  if (!inner || (inner.length === 0 && !isUnseen) || (value.isCopy && inner.length < 2)) return [];
  const loop = loopOf(value);
  return [
    {
      write: change.write,
      isIfMissing: change.isIfMissing,
      at: value.frame ? outermostNodeOf(value) : (loop ?? change.at),
      path: [...value.within, ...inner],
      source: change.source,
      frames: value.frame
        ? once(() => change.frames().map((each) => calledFrom(value.frame, each)))
        : change.frames,
      replaces: change.replaces && isExact(value.path) && (loop !== undefined || isExact(value.within)),
    },
  ];
}

/** Whether a test is `!row.id` or `row.id === undefined`. */
function testsAbsence(expression: ts.Expression): boolean {
  const test = unwrap(expression);
  if (ts.isPrefixUnaryExpression(test)) return operatorOf(test) === "!" && isAccess(unwrap(test.operand));
  return isBinary(test, "===", "==") && [test.left, test.right].some(isNullishLiteral);
}

/** After `if (row.id) row.id = String(row.id)`, nothing of the earlier `id` is left either way. */
function afterTest(change: Change): Change[] {
  const { at, path, replaces } = change;
  const [last, statement] = [path.at(-1), at.parent];
  const test =
    ts.isExpressionStatement(statement) && ts.isBlock(statement.parent)
      ? statement.parent.parent
      : statement.parent;
  const isTested =
    replaces &&
    last?.kind === "property" &&
    ts.isExpressionStatement(statement) &&
    ts.isIfStatement(test) &&
    !test.elseStatement &&
    readsMember(test.expression, last.name);
  return isTested ? [change, { ...change, at: test, isIfMissing: testsAbsence(test.expression) }] : [change];
}

/** After a loop that does `rows[i] = …` for each `i`, none of the earlier elements is left. */
function afterLoop(change: Change): Change[] {
  const { at } = change;
  const loop = isBinary(at, "=") && change.path.length === 1 ? loopCounting(at.left) : undefined;
  const isAlways = loop && [at.parent, at.parent.parent].includes(loop.statement);
  return isAlways && ts.isExpressionStatement(at.parent) && !ts.isIfStatement(loop.statement)
    ? [change, { ...change, at: loop, replaces: true }]
    : [change];
}

function isMadeHere(checker: Checker, receiver: ts.Node): boolean {
  const made = constantNamedBy(receiver)?.initializer;
  return (
    made !== undefined && ts.isNewExpression(made) && classNamedBy(checker, made.expression) !== undefined
  );
}

/** A component does not change its props, and nothing changes a primitive. A method is looked into if it has a model, or if its instance is made here. */
function isUnchangeable({ checker, models }: Graph, { node, path }: Value): boolean {
  const call = path.length === 0 ? invocationAround(node) : undefined;
  if (!call || ts.isJsxAttributes(node)) return ts.isJsxAttributes(node);
  if (receiverOf(call) === node)
    return !models.mayHave(calledNameOf(call) ?? "") && !isMadeHere(checker, node);
  return (
    calleeOf(call) === node || constituentsOf(checker, checker.getTypeAtLocation(node)).every(primitiveOf)
  );
}

function changesThrough(graph: Graph, reference: ts.Node): Change[] {
  const stopsAt = (value: Value): boolean =>
    aliasAt(value) !== undefined ||
    value.node.kind === ts.SyntaxKind.ThisKeyword ||
    isUnchangeable(graph, value);
  return usesOf(graph, reference, [], { parts: true, changes: false, stopsAt }).values.flatMap((value) => {
    const alias = aliasAt(value);
    if (isUnchangeable(graph, value)) return [];
    const changes = alias
      ? changesOf(graph, alias)
      : writesAt(graph, value.node).map((write) => ({ ...write, write, frames: () => [undefined] }));
    return changes.flatMap((change) => seenFrom(value, change));
  });
}

/** Makes one change of those that differ only in the calls that lead to their write. What cannot be seen is all alike. */
function merged(changes: readonly Change[]): Change[] {
  const [ids, groups] = [new Map<unknown, number>(), new Map<string, [Change, ...Change[]]>()];
  const id = (node: unknown): number => remember(ids, node, () => ids.size);
  for (const change of changes) {
    const { at, write, source, path, replaces, isIfMissing } = change;
    const from = typeof source === "object" ? [id(source.node), idOf(source.path)] : [source ?? id(write.at)];
    const key = [id(at), replaces, isIfMissing, idOf(path), ...from].join("\n");
    if (groups.has(key)) groups.get(key)?.push(change);
    else groups.set(key, [change]);
  }
  const framesOf = (group: readonly Change[]): (Frame | undefined)[] => {
    const found = new Set<Frame | undefined>();
    // A query goes into no more calls than this.
    for (const { frames } of group)
      if (found.size <= LIMITS.calls) for (const each of frames()) found.add(each);
    return [...found];
  };
  return [...groups.values()].map((group) =>
    group.length === 1 ? group[0] : { ...group[0], frames: once(() => framesOf(group)) },
  );
}

const summarising = createRecursion();
const known = memoize<Graph, Map<Variable, Change[]>>(() => new Map());

/** The writes to the object in a variable or to a part of it, also through other variables and in functions that are given it. */
export function changesOf(graph: Graph, variable: Variable): readonly Change[] {
  const find = (): Change[] =>
    merged(
      [...referencesOf(variable), ...inheritedReferencesOf(graph, variable)]
        .filter(
          (reference) => reference !== variable.name && (ts.isIdentifier(reference) || isAccess(reference)),
        )
        .flatMap((reference) => changesThrough(graph, reference))
        .flatMap(afterTest)
        .flatMap(afterLoop),
    );
  return (
    known(graph).get(variable) ??
    summarising(variable, [], () => rememberSearch(graph, known(graph), variable, find))
  );
}
