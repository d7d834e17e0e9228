import { isInTest } from "../compiler/origin.js";
import { ELEMENT, property } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { asMethodCall, isCallOf, uncast } from "../compiler/syntax/expressions.js";
import { argumentsOf, isInvocation, receiverOf } from "../compiler/syntax/invocations.js";
import { constantNamedBy } from "../compiler/syntax/scopes.js";
import { descendants } from "../compiler/syntax/walk.js";
import { primitiveOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { Comparable } from "../constraints/comparable/index.js";
import { isSortedOnlyToCompare } from "../constraints/comparator/equality-only.js";
import { escapesCompiler } from "../constraints/comparator/operands.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { type Graph, placeOf } from "../flow/graph.js";
import { typesOfPlace } from "../flow/paths.js";
import type { Value } from "../flow/query.js";
import { comesOnlyFrom, isFiltered } from "../flow/questions/contents.js";
import { isAsserted } from "../flow/questions/logs.js";
import { isValue } from "../flow/questions/values.js";
import type { Site } from "../policy/model.js";
import type { Reason } from "../reasons.js";

/** `undefined` if the code refutes the fault. Otherwise, which reasons for being minor hold. */
export type Evidence = (Partial<Record<Reason, boolean>> & Pick<Fault, "nodes">) | undefined;

/** A test sorts what it asserts, or the ids that it picked out or listed, only to compare them in any order. */
function isNormalising(node: ts.Node): boolean {
  const list = isInvocation(node) && argumentsOf(node).length === 0 ? receiverOf(node) : undefined;
  if (!list || !isInTest(node)) return false;
  return (
    isAsserted(node) ||
    asMethodCall(list)?.method === "map" ||
    (ts.isArrayLiteralExpression(list) && !list.elements.some(ts.isSpreadElement))
  );
}

/** The list that a built-in policy orders. A team's own policies stay exact. */
function listAt({ use: { call, requirement }, origin }: Site): ts.Expression | undefined {
  return requirement.policy.isBuiltIn ? (origin?.value ?? (call && receiverOf(call.node))) : undefined;
}

/** Whether a `filter` has looked at the key that may be missing, or with no key at the elements. */
function isSortedAfterFilter(graph: Graph, site: Site, key: ts.Node | undefined): boolean {
  const list = listAt(site);
  const member = key && descendants(key, ts.isPropertyAccessExpression).at(-1)?.name.text;
  return list !== undefined && isFiltered(graph, list, member);
}

/** From 2001 to 2286 every timestamp has 13 digits, and so sorts rightly as text. */
function sortsTimestamps(graph: Graph, site: Site): boolean {
  const { checker } = graph;
  const list = listAt(site);
  const isTimestamp = ({ node, path }: Value): boolean => {
    const method = asMethodCall(node);
    const readsDate =
      method !== undefined &&
      /^(getTime|valueOf)$/.test(method.method) &&
      familyOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(method.receiver))) === "date";
    return path.length === 0 && (readsDate || isCallOf(node, "Date.now", "Date.parse"));
  };
  return list !== undefined && comesOnlyFrom(graph, placeOf(list, [ELEMENT]), isTimestamp);
}

/** The type of `["b", 1]` does not say that the text comes first, and so decides the order. */
function startsWithText(graph: Graph, site: Site): boolean {
  const list =
    site.constraint instanceof Comparable && site.constraint.options.order === "text"
      ? listAt(site)
      : undefined;
  const isText = (value: Value): boolean =>
    value.path.length === 0 &&
    isValue(value.node) &&
    typesOfPlace(graph.checker, value).every((type) => primitiveOf(type) === "string");
  return list !== undefined && comesOnlyFrom(graph, { node: list, path: [ELEMENT, property("0")] }, isText);
}

/** `if (!byId.get(a)) return 0` is written for the compiler, since the list holds the ids of that very collection. */
function isLookedUp(key: ts.Node | undefined): boolean {
  const value = key && ts.isExpression(key) ? uncast(constantNamedBy(key)?.initializer ?? key) : undefined;
  return value !== undefined && /^(get|find)$/.test(asMethodCall(value)?.method ?? "");
}

export function weighOrder({ graph }: Context, site: Site, { messageId, type }: Fault): Evidence {
  const { constraint, use } = site;
  if (!(constraint instanceof Comparable)) return {};
  const { comparison, order } = constraint.options;
  const operand = comparison?.operation.left;
  if (messageId === "nullish" && isSortedAfterFilter(graph, site, operand)) return undefined;

  if (messageId === "arraysAsText" && startsWithText(graph, site)) return undefined;
  const sortsNumbersAsText =
    order === "text" && messageId === "numbersAsText" && primitiveOf(type) !== undefined;
  if (sortsNumbersAsText && ts.isCallExpression(use.node) && isSortedOnlyToCompare(graph, use.node))
    return undefined;
  return {
    "string-subtraction": messageId === "notNumbers" && comparison !== undefined,
    possible: sortsNumbersAsText
      ? sortsTimestamps(graph, site)
      : messageId === "nullish" && comparison !== undefined && !escapesCompiler(comparison.operation),
    "in-test": use.requirement.policy.isBuiltIn && isNormalising(use.node),
  };
}

export function weighComparator({ graph }: Context, site: Site, { messageId, nodes = [] }: Fault): Evidence {
  if (
    ["missingTies", "bothMissingFirst", "oneSided", "bothFirst"].includes(messageId) &&
    isSortedAfterFilter(graph, site, nodes[0])
  )
    return undefined;
  return {
    "only-ties": ["neverZero", "bothMissingFirst", "bothFirst"].includes(messageId),
    possible: messageId === "missingTies" && isLookedUp(nodes[0]),
    "in-test": messageId === "missingTies" && isInTest(site.node),
  };
}
