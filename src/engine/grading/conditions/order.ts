// Conditions on lists and comparators.

import { isInTest } from "../../../compiler/origin.js";
import { property } from "../../../compiler/paths.js";
import { familyOf } from "../../../compiler/platform.js";
import { asMethodCall, isCallOf } from "../../../compiler/syntax/expressions.js";
import { argumentsOf, isInvocation, receiverOf } from "../../../compiler/syntax/invocations.js";
import { constituentsOf, primitiveOf } from "../../../compiler/types.js";
import { ts } from "../../../compiler/typescript.js";
import { Comparable } from "../../../constraints/comparable/index.js";
import { isPassed } from "../../../flow/evaluate-guards.js";
import { typesOfPlace } from "../../../flow/paths.js";
import { usesOf, type Value } from "../../../flow/query.js";
import { comesOnlyFrom } from "../../../flow/questions/contents.js";
import { isAsserted, mayBeAssertion } from "../../../flow/questions/assertions.js";
import { isValue, onlyOriginOf } from "../../../flow/questions/values.js";
import { elementsOf, type Suspect } from "../suspect.js";
import type { Condition } from "./condition.js";

function sortsAsText({ site: { constraint }, fault }: Suspect, messageId: string): boolean {
  return (
    fault.messageId === messageId && constraint instanceof Comparable && constraint.options.order === "text"
  );
}

function sortsTimestamps(suspect: Suspect): boolean {
  const { checker, graph } = suspect;
  const elements = sortsAsText(suspect, "numbersAsText") ? elementsOf(suspect) : undefined;
  const isTimestamp = ({ node, path }: Value): boolean => {
    const method = asMethodCall(node);
    const readsDate =
      method !== undefined &&
      /^(getTime|valueOf)$/.test(method.method) &&
      familyOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(method.receiver))) === "date";
    return path.length === 0 && (readsDate || isCallOf(node, "Date.now", "Date.parse"));
  };
  return elements !== undefined && comesOnlyFrom(graph, elements, isTimestamp);
}

function startsWithText(suspect: Suspect): boolean {
  const elements = sortsAsText(suspect, "arraysAsText") ? elementsOf(suspect) : undefined;
  const isText = (value: Value): boolean =>
    value.path.length === 0 &&
    isValue(value.node) &&
    typesOfPlace(suspect.checker, value).every((type) => primitiveOf(type) === "string");
  return (
    elements !== undefined &&
    comesOnlyFrom(suspect.graph, { ...elements, path: [...elements.path, property("0")] }, isText)
  );
}

/** A test sorts what it asserts, or the ids that it picked out or listed, only to compare them in any order. */
function isOrderOfTest({ graph, site, fault }: Suspect): boolean {
  const { node } = site.use;
  if (!isInTest(node)) return false;
  if (site.constraint.key === "comparator") return fault.messageId === "missingTies";
  const list = isInvocation(node) && argumentsOf(node).length === 0 ? receiverOf(node) : undefined;
  return (
    list !== undefined &&
    (asMethodCall(list)?.method === "map" ||
      (ts.isArrayLiteralExpression(list) && !list.elements.some(ts.isSpreadElement)) ||
      usesOf(graph, node, [], { stopsAt: (use) => isAsserted(graph, use.node, mayBeAssertion) }).endsOnlyAt(
        ({ isStopped }) => isStopped,
      ))
  );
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
    name: "text-first",
    keys: ["comparable"],
    question: "harm",
    text: "each of the arrays starts with a string, which decides the order",
    example: `declare const rows: { name: string; size: number }[];
      rows.map((row) => [row.name, row.size]).sort();`,
    applies: startsWithText,
  },
  {
    name: "timestamps",
    keys: ["comparable"],
    question: "harm",
    reason: "possible",
    text: "from 2001 to 2286 every timestamp has 13 digits, and so sorts rightly as text",
    example: `declare const days: Date[];
      days.map((day) => day.getTime()).sort();`,
    applies: sortsTimestamps,
  },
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
    text: "a test sorts its own data, for which any order will do",
    example: `declare const rows: { id: number }[];
      export const ids = rows.map((row) => row.id).sort();`,
    applies: isOrderOfTest,
  },
];
