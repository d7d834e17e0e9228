import type { Analysis } from "../analysis/analysis.js";
import { hasValueTypes } from "../analysis/values.js";
import { ts } from "../compiler.js";
import { holdsOnlyFresh } from "../flow/fresh-lists.js";
import { isPlatformValue } from "../program/symbols.js";
import { presentMembersOf, typeArgumentsOf } from "../program/types.js";
import { hasModifier } from "../syntax/declarations.js";
import { accessOn, callTaking, isCallOf, lastNameOf, methodCallOn, wrapped } from "../syntax/expressions.js";
import { invocationsOf } from "../syntax/invocations.js";
import { isConstant, referencesTo } from "../syntax/scopes.js";

export const DEDUPLICATION_SIGNS = { calls: ["Set"] };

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

/** The `new Set(…)` that are meant to drop duplicates from objects which are all distinct. */
export function vainDeduplicationsIn(checker: ts.TypeChecker, file: ts.SourceFile): ts.NewExpression[] {
  return invocationsOf(file, ...DEDUPLICATION_SIGNS.calls)
    .filter(ts.isNewExpression)
    .filter((node) => {
      const [list] = node.arguments ?? [];
      return (
        list !== undefined &&
        ts.isIdentifier(node.expression) &&
        holdsOnlyFresh(checker, list) &&
        isOnlyReadOut(node) &&
        isPlatformValue(checker, "Set", node)
      );
    });
}

/** The `new Set(…)` that are meant to drop duplicates from values whose equal instances are different objects. */
export function valueDeduplicationsIn(
  context: Analysis,
  file: ts.SourceFile,
): { node: ts.NewExpression; type: ts.Type }[] {
  const { checker } = context;
  const isValue = (type: ts.Type): boolean => context.factOf(type, "value") === true;
  return invocationsOf(file, ...DEDUPLICATION_SIGNS.calls)
    .filter(ts.isNewExpression)
    .flatMap((node) => {
      const [list] = node.arguments ?? [];
      if (!list || !hasValueTypes(context) || !isOnlyReadOut(node)) return [];
      const [type, ...others] = typeArgumentsOf(checker, checker.getTypeAtLocation(node)).flatMap((each) =>
        presentMembersOf(checker, each),
      );
      return type &&
        [type, ...others].every(isValue) &&
        isPlatformValue(checker, "Set", node) &&
        !holdsOnlyFresh(checker, list)
        ? { node, type }
        : [];
    });
}
