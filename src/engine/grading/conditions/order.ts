// Conditions on lists and comparators.

import { isInTest } from "../../../compiler/origin.js";
import { asMethodCall, methodCallOn } from "../../../compiler/syntax/expressions.js";
import { receiverOf } from "../../../compiler/syntax/invocations.js";
import { constituentsOf } from "../../../compiler/types.js";
import { ts } from "../../../compiler/typescript.js";
import { localVariableOf, referencesOf } from "../../../flow/definitions.js";
import { isPassed } from "../../../flow/evaluate-guards.js";
import { usesOf, type Value } from "../../../flow/query.js";
import { onlyOriginOf } from "../../../flow/questions/values.js";
import type { Suspect } from "../suspect.js";
import type { Condition } from "./condition.js";

/** Whether code picks an element by its place, as `list[0]`, `list.at(-1)` and `const [first] = list` do. */
const picksByPlace = ({ node }: Value): boolean =>
  (ts.isVariableDeclaration(node) && ts.isArrayBindingPattern(node.name)) ||
  (ts.isElementAccessExpression(node.parent) && node.parent.expression === node) ||
  (ts.isExpression(node) && ["at", "slice", "shift", "pop"].includes(methodCallOn(node)?.method ?? ""));

/** A test that compares a whole list, or searches it, would fail by itself if the order mattered. */
function isOrderOfTest({ graph, site, fault }: Suspect): boolean {
  const { node } = site.use;
  if (!isInTest(node)) return false;
  if (site.constraint.key === "comparator") return fault.messageId === "missingTies";
  if (!ts.isCallExpression(node) || node.arguments.length > 0) return false;
  // A sort in place is read through its variable.
  const list = ts.isExpressionStatement(node.parent) ? localVariableOf(receiverOf(node) ?? node) : undefined;
  return !(list ? referencesOf(list).filter(({ pos }) => pos >= node.end) : [node])
    .flatMap((start) => usesOf(graph, start, [], { callers: true }).values)
    .some((use) => use.path.length === 0 && picksByPlace(use));
}

/** A type guard that every element passes, or a lookup in the collection that the list holds the ids of. */
function isWrittenForCompiler({ checker, graph, fault: { messageId, nodes: [key] = [] } }: Suspect): boolean {
  const value = key && ts.isExpression(key) ? onlyOriginOf(graph, key) : undefined;
  if (!value) return false;
  if (messageId === "missingTies" || messageId === "cycle")
    return /^(get|find)$/.test(asMethodCall(value)?.method ?? "");
  const typesOf = (operand: ts.Expression): readonly ts.Type[] | undefined =>
    operand === value ? undefined : constituentsOf(checker, checker.getTypeAtLocation(operand));
  return (
    messageId === "oneSided" &&
    ts.isCallExpression(value) &&
    isPassed(checker, { test: value, holds: true }, typesOf) !== undefined
  );
}

export const OF_ORDER: readonly Condition[] = [
  {
    name: "defensive-test",
    keys: ["comparator"],
    question: "source",
    reason: "possible",
    text: "the flaw needs an element that fails a lookup, or a type guard that its type passes",
    example: `declare const ids: string[], sizes: Map<string, { size: number }>;
      ids.sort((a, b) => { const x = sizes.get(a), y = sizes.get(b); return x && y ? x.size - y.size : 0; });`,
    applies: isWrittenForCompiler,
  },
  {
    name: "test-order",
    keys: ["comparable", "comparator"],
    question: "harm",
    reason: "in-test",
    text: "a test sorts its own data, and picks no element by its place",
    example: `declare const rows: { id: number }[];
      export const ids = rows.map((row) => row.id).sort();`,
    applies: isOrderOfTest,
  },
];
