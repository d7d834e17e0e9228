import { attemptEach } from "../../src/compiler/attempt.js";
import { isPlatformValue } from "../../src/compiler/symbols.js";
import { hasModifier } from "../../src/compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  lastNameOf,
  methodCallOn,
  wrapped,
} from "../../src/compiler/syntax/expressions.js";
import { invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isConstant, referencesTo } from "../../src/compiler/syntax/scopes.js";
import { nonNullishConstituentsOf, typeArgumentsOf } from "../../src/compiler/types.js";
import { ts } from "../../src/compiler/typescript.js";
import { holdsOnlyFresh } from "../../src/flow/freshness.js";
import { typeText } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

/** Whether a set is only spread, converted to an array or counted, so that de-duplicating is all it is for. */
function isOnlyReadOut(set: ts.Expression): boolean {
  const use = wrapped(set);
  const { parent } = use;
  if (isConstant(parent)) {
    const references = referencesTo(parent);
    return (
      !hasModifier(parent, ts.ModifierFlags.Export) &&
      references.length > 0 &&
      references.every(isOnlyReadOut)
    );
  }
  const method = methodCallOn(use);
  if (method) return /^(values|keys)$/.test(method.method) && isOnlyReadOut(method.call);
  return (
    ts.isSpreadElement(parent) ||
    isCallOf(callTaking(use), "Array.from") ||
    lastNameOf(accessOn(use) ?? parent) === "size"
  );
}

/** A `new Set(…)` that is meant to drop duplicates from objects, and compares them by identity. */
export function checkDeduplications(
  context: RuleContext,
): FindingDescriptor<"vainDeduplication" | "valueDeduplication">[] {
  const { checker, file } = context;
  return attemptEach(
    invocationsOf(file, "Set").filter(ts.isNewExpression),
    (node): FindingDescriptor<"vainDeduplication" | "valueDeduplication">[] => {
      const [list] = node.arguments ?? [];
      if (
        !list ||
        !ts.isIdentifier(node.expression) ||
        !isOnlyReadOut(node) ||
        !isPlatformValue(checker, "Set", node)
      )
        return [];

      const elements = context.hasValueTypes
        ? typeArgumentsOf(checker, checker.getTypeAtLocation(node)).flatMap((each) =>
            nonNullishConstituentsOf(checker, each),
          )
        : [];
      const [first] = elements;
      if (first && elements.every((type) => context.factOf(type, "value")))
        return [{ node, messageId: "valueDeduplication", data: { type: typeText(checker, first) } }];
      return holdsOnlyFresh(checker, list) ? [{ node, messageId: "vainDeduplication" }] : [];
    },
  );
}
