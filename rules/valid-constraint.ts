import { problemOf } from "../src/policy/tags/check.js";
import { tagsIn } from "../src/policy/tags/scan.js";
import { onFile } from "../src/reporting/listen.js";
import { createRule } from "../src/reporting/rule.js";
import { code, listOf, nearMiss } from "../src/wording.js";

const IGNORED = "so the tag is ignored.{{hint}}";

const messages = {
  unknownParameter: `{{word}} is not a parameter of this declaration, ${IGNORED}`,
  unknownKey: `{{word}} is not a key of {{tag}}, ${IGNORED}`,
  unknownValue: `{{word}} is not a value of this key, ${IGNORED}`,
  unknownType: `{{word}} is neither a pattern nor a declared type, ${IGNORED}`,
  missingKey: `This {{tag}} has no key, ${IGNORED}`,
  missingValue: `{{word}} needs a value, ${IGNORED}`,
  extraValue: "{{word}} is one word too many, so the tag is ignored. A reason goes after ` - `.",
  misplaced: `This {{tag}} is not on a declaration that can have one, ${IGNORED}`,
  respell: "Change it to {{meant}}.",
};

const MAX_LISTED = 20;

export default createRule({
  name: "valid-constraint",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow malformed `@constraint` and `@trait` tags",
      preset: "recommended",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  create: (context) =>
    onFile(context, (linted) => {
      for (const tag of tagsIn(linted.file)) {
        const problem = problemOf(linted, tag);
        if (!problem) continue;
        const { kind, span, candidates } = problem;
        const only = kind === "unknownParameter" && candidates.length === 1 ? candidates[0] : undefined;
        const meant = kind.startsWith("unknown") ? (only ?? nearMiss(span.text, candidates)) : undefined;
        const expected =
          candidates.length > 0 && candidates.length <= MAX_LISTED
            ? ` Expected ${listOf(candidates.map(code), "or")}.`
            : "";
        linted.report({
          node: tag.commented,
          range: span,
          messageId: kind,
          data: {
            word: code(span.text),
            tag: code(`@${tag.name}`),
            hint: meant === undefined ? expected : ` Did you mean ${code(meant)}?`,
          },
          suggestions:
            meant === undefined
              ? []
              : [{ messageId: "respell", data: { meant: code(meant) }, edits: [{ ...span, text: meant }] }],
        });
      }
    }),
});
