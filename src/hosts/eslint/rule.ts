import type { Rule as ESLintRule } from "eslint";
import type { Rule } from "../../../rules/rule.js";
import type { RuleOptions } from "../../engine/presets.js";
import { docsUrl, NAMESPACE } from "../../manifest.js";
import { noteUse } from "../../projects/open-programs.js";
import { plainError } from "../../wording.js";
import { withoutAccepted } from "./baseline.js";
import { report } from "./reporter.js";
import { typedFileOf } from "./run.js";

function rejectStrayOptions(rule: string, options: unknown, known: readonly string[]): void {
  const stray = options ? Object.keys(options).find((key) => !known.includes(key)) : undefined;
  if (stray === undefined) return;
  throw plainError(
    `${NAMESPACE}/${rule} has no option ${JSON.stringify(stray)}. Policies go in the config's settings, where all rules share them: ` +
      `settings: { "${NAMESPACE}": { policies: { "a-name": { container: "Box", deny: "Date" } } } }`,
  );
}

/** Makes an ESLint rule of one of the engine's. */
export function toESLintRule(
  { name, description, preset, options = {}, edits = [], messages }: Omit<Rule, "check">,
  page = `rules/${name}`,
): ESLintRule.RuleModule {
  const known = Object.keys(options);
  const properties = Object.fromEntries(
    known.map((key) => [key, { type: "boolean" as const, description: options[key]?.description }]),
  );
  const docs = { description, preset, requiresTypeChecking: true, url: docsUrl(page) };
  return {
    meta: {
      type: "problem",
      docs,
      fixable: edits.includes("fix") ? "code" : undefined,
      hasSuggestions: edits.includes("suggestions"),
      // ESLint's own error for a policy among the options would not say where it belongs, so the schema lets one through.
      schema: [{ type: ["object", "array"], properties, additionalProperties: { not: { type: "boolean" } } }],
      ...(known.length > 0 && { defaultOptions: [Object.fromEntries(known.map((key) => [key, false]))] }),
      messages,
    },
    create(context) {
      const [given = {}] = context.options as [RuleOptions?];
      rejectStrayOptions(name, given, known);
      const typed = typedFileOf(context);
      if (!typed) return {};
      return {
        // By then, other rules have asked the checker much that would otherwise have to be worked out here.
        "Program:exit"(): void {
          for (const { finding, note } of withoutAccepted(context, typed, new Map([[name, given]])))
            report(context, typed, finding, note);
          noteUse();
        },
      };
    },
  };
}
