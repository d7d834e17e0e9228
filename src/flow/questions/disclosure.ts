// What whoever is given a value can see in it: its parts, and all that its text was made from.

import { words } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import { isAccess, isCallOf, keyOf, lastNameOf } from "../../compiler/syntax/expressions.js";
import { calledNameOf } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { constituentsOf, isPlainFunction, literalValuesOf, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { isReplaced } from "../edges/literals.js";
import { isTestedAway } from "../evaluate-guards.js";
import { functionsEntered } from "../frames.js";
import type { Graph } from "../graph.js";
import { isIndex, isWhole, typesOfPlace } from "../paths.js";
import { type End, type Flow, originsOf, stepsTo, type Value } from "../query.js";
import { isReplacedByType } from "./replaced.js";
import { isValue } from "./values.js";

/** What these leave of a text is not known. `token.slice(-4)` is how one is masked. */
const CUTTING = words("slice substring substr replace replaceAll split");

/** The expression that last made text on the way to a value, and the value's place in what that was given. */
function textAround(value: Value): { maker: Value; within: Path } | undefined {
  const maker = value.isText
    ? stepsTo(value).findLast(({ step }) => step?.edge.kind === "text")?.step?.previous
    : undefined;
  return maker && { maker, within: value.within.slice(maker.within.length) };
}

/** Whether the members of an object arrive. JSON has them, and a template has just `[object Object]`. */
export function showsMembers(value: Value): boolean {
  const text = textAround(value);
  return !text || isCallOf(text.maker.node, "JSON.stringify");
}

function isLost(value: Value): boolean {
  const { step, node, path } = value;
  const maker = step?.edge.kind === "text" ? step.previous.node : undefined;
  if (maker && ts.isCallExpression(maker)) {
    const replacer = isCallOf(maker, "JSON.stringify") ? maker.arguments[1] : undefined;
    if (replacer && !isNullishLiteral(replacer)) return true;
    if (CUTTING.has(calledNameOf(maker) ?? "") && !maker.arguments.some((each) => each === node)) return true;
  }
  if (!showsMembers(value) && !textAround(value)?.within.every(isIndex)) return true;
  // A function that goes through an object key by key, as one that redacts does, chooses what it keeps.
  return path.some(({ kind }) => kind === "entry") && functionsEntered(value).length > 0;
}

/** Whether a part is replaced or left out on a value's way. A spread also copies the members that its type does not name. */
export function isTakenOut(checker: Checker, value: Value, path: Path): boolean {
  return stepsTo(value).some(({ node: { parent }, step, within }) => {
    const part = [...(step?.rest ?? []), ...value.within.slice(within.length), ...path];
    return step?.edge.isCopy && ts.isSpreadAssignment(parent)
      ? isReplaced(checker, parent.parent.properties, parent, part)
      : step?.edge.drops?.(part);
  });
}

function holdsNothing(checker: Checker, value: Value): boolean {
  const isEmpty = (type: ts.Type): boolean =>
    /^(boolean|null|undefined)$/.test(primitiveOf(type) ?? "") || isPlainFunction(type);
  // If a test keeps a literal from arriving, it keeps its members too.
  if (ts.isObjectLiteralExpression(value.node) && isWhole(value.path))
    return typesArriving(checker, value).length === 0;
  return isValue(value.node) && isWhole(value.path) && typesOfPlace(checker, value).every(isEmpty);
}

/** The ways by which anything gets into the part at `path` of a node's value. `visit` may end one. */
export function disclosedBy(graph: Graph, node: ts.Node, path: Path, visit: (value: Value) => boolean): Flow {
  return originsOf(graph, node, path, {
    parts: true,
    text: true,
    stopsAt: (value) =>
      isLost(value) ||
      isTakenOut(graph.checker, value, []) ||
      visit(value) ||
      holdsNothing(graph.checker, value),
  });
}

/** The name of the member that a value is read from, as by `user.password` or `const { password } = user`. */
export function memberReadBy(checker: Checker, { node }: Value): string | undefined {
  if (ts.isBindingElement(node))
    return ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken
      ? keyOf(node.propertyName ?? node.name)
      : undefined;
  if (!isValue(node))
    return ts.isPropertyAssignment(node.parent) || ts.isShorthandPropertyAssignment(node.parent)
      ? keyOf(node.parent.name)
      : undefined;
  if (!isAccess(node)) return undefined;
  if (ts.isPropertyAccessExpression(node) || lastNameOf(node) !== undefined) return lastNameOf(node);
  const [only, other] = literalValuesOf(checker, checker.getTypeAtLocation(node.argumentExpression)) ?? [];
  return other === undefined ? only?.toString() : undefined;
}

/** The reads of the very value on its way. A test around one of them may keep a type from arriving. */
export function readsOnWay(value: Value): ts.Expression[] {
  return stepsTo(value).flatMap(({ node, path, within, isText }) =>
    path.length === 0 && within.length === value.within.length && isText === value.isText && isValue(node)
      ? node
      : [],
  );
}

/** The constituents of a value's type that the tests on its way let through. */
export function typesArriving(checker: Checker, value: Value): ts.Type[] {
  const reads = readsOnWay(value).filter((each) => each !== value.node);
  return typesOfPlace(checker, value).filter(
    (type) =>
      !reads.some((read) => isTestedAway(checker, read, type)) && !isReplacedByType(checker, value, type),
  );
}

/** Whether a value is narrowed or declared to be a primitive somewhere on its way. */
export function arrivesAsPrimitive(checker: Checker, value: Value): boolean {
  return readsOnWay(value).some((read) =>
    constituentsOf(checker, checker.getTypeAtLocation(read)).every(primitiveOf),
  );
}

/** Whether a part that a value's type has is still there: nothing has deleted it, and it has an origin that `counts`. */
export function isPartPresent(
  graph: Graph,
  value: Value,
  path: Path,
  counts: (origin: End) => boolean = () => true,
): boolean {
  const isThere = (end: End): boolean =>
    !(ts.isExpression(end.node) && isNullishLiteral(end.node)) && counts(end);
  return (
    !isTakenOut(graph.checker, value, path) &&
    originsOf(graph, value.node, [...value.path, ...path], { frame: value.frame }).find(isThere) !== undefined
  );
}
