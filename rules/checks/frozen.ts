import { isClassInstance } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { fileAndLineOf } from "../../src/compiler/locations.js";
import { familyOf } from "../../src/compiler/platform.js";
import { nonNullishConstituentsOf } from "../../src/compiler/types.js";
import type { ts } from "../../src/compiler/typescript.js";
import { copyBeforeSuggestions } from "../../src/fixes/changes.js";
import { shown } from "../../src/flow/evidence.js";
import { changesIn } from "../../src/flow/questions/changes.js";
import { frozenOriginOf, mayFreeze } from "../../src/flow/questions/frozen.js";
import { changeAt } from "../../src/flow/questions/values.js";
import { traceFrom } from "../../src/flow/trace.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** Changes in place to what a library has frozen. */
export function checkFrozenChanges({
  checker,
  graph,
  file,
  cwd,
}: RuleContext): FindingDescriptor<"frozen" | "write">[] {
  return attemptEach(mayFreeze(graph) ? changesIn(graph, file) : [], ({ node, target }) => {
    const found = frozenOriginOf(graph, target);
    if (!found || !changeAt(graph, { node: target, path: [] })) return [];
    // Freezing does not stop the methods of a date or a map, and Immer leaves instances alone.
    const isOpen = (type: ts.Type): boolean =>
      (familyOf(checker, type) ?? "array") !== "array" || isClassInstance(checker, type);
    if (nonNullishConstituentsOf(checker, checker.getTypeAtLocation(target)).some(isOpen)) return [];
    const { origin, call, model } = found;
    return {
      node,
      messageId: "frozen",
      data: {
        collection: shortCode(target.getText()),
        source:
          shortCode(call.expression.getText()) +
          (call.getSourceFile() === file ? "" : ` (${fileAndLineOf(call, cwd)})`),
        frozenBy: model.frozenBy ?? "is frozen",
      },
      evidence: [
        shown("source", "a model says that it is frozen", () => traceFrom(origin, "It is frozen here.")),
      ],
      suggestions: () => copyBeforeSuggestions(node),
    };
  });
}
