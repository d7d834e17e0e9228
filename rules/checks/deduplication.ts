import { attemptEach } from "../../src/compiler/attempt.js";
import { isPlatformValue } from "../../src/compiler/symbols.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  lastNameOf,
  methodCallOn,
} from "../../src/compiler/syntax/expressions.js";
import { invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { nonNullishConstituentsOf, typeArgumentsOf } from "../../src/compiler/types.js";
import { ts } from "../../src/compiler/typescript.js";
import type { Graph } from "../../src/flow/graph.js";
import { type End, usesOf } from "../../src/flow/query.js";
import { holdsOnlyFresh } from "../../src/flow/questions/freshness.js";
import { typeText } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** Whether a set is only spread, converted to an array or counted, so that de-duplicating is all it is for. */
function isOnlyListed(graph: Graph, set: ts.Expression): boolean {
  const isListing = ({ node, path, escapes }: End): boolean => {
    if (escapes || path.length > 0 || !ts.isExpression(node)) return false;
    const method = methodCallOn(node);
    if (method) return ["values", "keys"].includes(method.method) && isOnlyListed(graph, method.call);
    return (
      ts.isSpreadElement(node.parent) ||
      isCallOf(callTaking(node), "Array.from") ||
      lastNameOf(accessOn(node) ?? node.parent) === "size"
    );
  };
  return usesOf(graph, set).endsOnlyAt(isListing);
}

/** A `new Set(…)` that is meant to drop duplicates from objects, and compares them by identity. */
export function checkDeduplications(
  context: RuleContext,
): FindingDescriptor<"vainDeduplication" | "valueDeduplication">[] {
  const { checker, graph, file } = context;
  return attemptEach(
    invocationsOf(file, "Set").filter(ts.isNewExpression),
    (node): FindingDescriptor<"vainDeduplication" | "valueDeduplication">[] => {
      const [list] = node.arguments ?? [];
      if (!list || !ts.isIdentifier(node.expression) || !isPlatformValue(checker, "Set", node)) return [];

      const elements = context.hasValueTypes
        ? typeArgumentsOf(checker, checker.getTypeAtLocation(node)).flatMap((each) =>
            nonNullishConstituentsOf(checker, each),
          )
        : [];
      const [first] = elements;
      const areValues = first && elements.every((type) => context.factOf(type, "value"));
      if (!(areValues || holdsOnlyFresh(graph, list)) || !isOnlyListed(graph, node)) return [];
      if (areValues)
        return [{ node, messageId: "valueDeduplication", data: { type: typeText(checker, first) } }];
      return [{ node, messageId: "vainDeduplication" }];
    },
  );
}
