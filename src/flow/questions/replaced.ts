// Code on a value's way that replaces it for some types or some keys, and so leaves the edge for the others.

import { toList } from "../../collections.js";
import { asMethodCall, dottedNameOf, isBinary, isCallOf, uncast } from "../../compiler/syntax/expressions.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { variableReadBy } from "../edges/reads.js";
import { isPassed } from "../evaluate-guards.js";
import { isCallback } from "../frames.js";
import type { Graph } from "../graph.js";
import { guardsOf } from "../guards.js";
import { nameIn, pathAfter } from "../paths.js";
import { stepsTo, type Value } from "../query.js";
import { type Change, changesOf } from "../summaries.js";

/** Whether a statement assigns to a variable whenever that has a value of some type. */
function assignsFor(checker: Checker, statement: ts.Node | undefined, name: string, type: ts.Type): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement))
    return statement.statements.some((each) => assignsFor(checker, each, name, type));
  if (ts.isExpressionStatement(statement))
    return isBinary(statement.expression, "=") && dottedNameOf(statement.expression.left) === name;
  if (!ts.isIfStatement(statement)) return false;
  const holds = isPassed(checker, { test: statement.expression, holds: true }, (operand) =>
    dottedNameOf(operand) === name ? [type] : undefined,
  );
  return [
    ...(holds === false ? [] : [statement.thenStatement]),
    ...(holds === true ? [] : [statement.elseStatement]),
  ].every((branch) => assignsFor(checker, branch, name, type));
}

/** Whether an origin of a type is replaced on its way, as a `Set` is by `if (data instanceof Set) data = [...data]`. */
export function isReplacedByType(checker: Checker, origin: Value, type: ts.Type): boolean {
  return stepsTo(origin).some(({ node: definition, path, within, isText, step }) => {
    const read = step?.edge.kind === "variable" ? step.previous.node : undefined;
    const isSame = path.length === 0 && within.length === origin.within.length && isText === origin.isText;
    const name = isSame && read && ts.isExpression(read) ? dottedNameOf(read) : undefined;
    if (!read || name === undefined || definition.getSourceFile() !== read.getSourceFile()) return false;
    const replaces = (each: ts.Statement): boolean =>
      each.pos >= definition.end && each.end <= read.pos && assignsFor(checker, each, name, type);
    const hasOne = (each: ts.Node): boolean =>
      (ts.isBlock(each) || ts.isSourceFile(each)) && each.statements.some(replaces);
    return ts.findAncestor(read, hasOne) !== undefined;
  });
}

/** The variable that is the key in `row[key]`. */
const keyIn = (access: ts.Node): ReturnType<typeof bindingOf> =>
  ts.isElementAccessExpression(access) ? bindingOf(uncast(access.argumentExpression)) : undefined;

/** Whether a value gets into an object by `copy[key] = …`, behind a test of that key. */
export function isChosenByKey({ node: { parent }, step }: Value): boolean {
  const key = step?.edge.kind === "change" && isBinary(parent, "=") ? keyIn(parent.left) : undefined;
  const isKey = (node: ts.Node): boolean =>
    bindingOf(node) === key && !ts.isElementAccessExpression(node.parent);
  return key !== undefined && guardsOf(parent).some(({ test }) => hasDescendant(test, isKey));
}

/** Whether a change is `row[key] = …` or `delete row[key]`, with a key that a loop or a callback is given. */
function isByEachKey({ write: { target, path } }: Change): boolean {
  const key = keyIn(target.parent);
  const root = key && ts.isBindingElement(key) ? ts.walkUpBindingElementsAndPatterns(key) : key;
  if (!root || nameIn(path[0]) !== undefined) return false;
  const loop = root.parent.parent;
  return ts.isParameter(root)
    ? isCallback(root.parent)
    : ts.isForInStatement(loop) || ts.isForOfStatement(loop);
}

/** Whether code goes through an object on an origin's way key by key, and may change or leave out the member that it is in. */
export function isTakenKeyByKey(graph: Graph, origin: Value): boolean {
  const steps = stepsTo(origin);
  const isChanged = ({ path, step }: Value): boolean =>
    toList(step?.edge.kind === "variable" ? step.previous.node : undefined).some((read) =>
      toList(variableReadBy(graph, read))
        .flatMap((variable) => changesOf(graph, variable))
        .some(
          (change) =>
            change.at.pos < read.pos &&
            path[change.path.length - 1]?.kind === "property" &&
            pathAfter(path, change.path) !== undefined &&
            isByEachKey(change),
        ),
    );
  const listed = steps.findIndex(({ node }) => isCallOf(node, "Object.entries"));
  return (
    steps.some((each) => isChosenByKey(each) || isChanged(each)) ||
    (listed >= 0 && steps.slice(0, listed).some(({ node }) => asMethodCall(node)?.method === "filter"))
  );
}
