import { attemptEach } from "../src/compiler/attempt.js";
import { type Edit, insertAt } from "../src/fixes/edits.js";
import { problemOf } from "../src/policy/tags/check.js";
import type { TagProblem } from "../src/policy/tags/parse.js";
import { isWellPlaced, meantTagsIn, type RawTag, type Span } from "../src/policy/tags/scan.js";
import { code, listOf, nearMiss } from "../src/wording.js";
import { shortCode } from "./phrases.js";
import { defineRule, type FindingDescriptor } from "./rule.js";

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
  brokenPattern: "The tag is ignored because of {{word}}, which {{cause}}",
  wrapper: `{{word}} matches only wrapper objects, and no primitive, ${IGNORED}`,
  misspeltTag: "{{word}} is not a tag, so it is ignored. Did you mean {{tag}}?",
  notDocComment: "This {{tag}} is ignored, because only a comment that starts with `/**` can hold one.",
  makeDocComment: "Make it a doc comment.",
  respell: "Change it to {{meant}}.",
};

const MAX_LISTED = 20;

type TagReport = FindingDescriptor<keyof typeof messages>;

function asDocComment({ text, start, end }: Span): Edit[] {
  if (text.startsWith("/**")) return [];
  if (text.startsWith("/*")) return [insertAt(start + 1, "*")];
  return [{ start, end: start + (/^\/+/.exec(text)?.[0].length ?? 0), text: "/**" }, insertAt(end, " */")];
}

/** A tag that is not read at all. Its suggestion is offered only if the tag is then sound. */
function reportSlip(tag: RawTag, isSound: boolean): TagReport {
  const { name, spelling, comment, commented, span } = tag;
  const isMisspelt = spelling.text !== name;
  const edits = [...asDocComment(comment), ...(isMisspelt ? [{ ...spelling, text: name }] : [])];
  const canSuggest = isSound && !(comment.text.startsWith("//") && comment.text.includes("*/"));
  return {
    node: commented,
    range: span,
    messageId: isMisspelt ? "misspeltTag" : "notDocComment",
    data: { word: code(`@${spelling.text}`), tag: code(`@${name}`) },
    suggestions: () =>
      canSuggest
        ? [{ messageId: isMisspelt ? "respell" : "makeDocComment", data: { meant: code(`@${name}`) }, edits }]
        : [],
  };
}

function reportProblem(tag: RawTag, { kind, span, candidates, cause = "" }: TagProblem): TagReport {
  const only =
    (kind === "unknownParameter" || kind === "wrapper") && candidates.length === 1
      ? candidates[0]
      : undefined;
  const meant = only ?? (kind.startsWith("unknown") ? nearMiss(span.text, candidates) : undefined);
  const expected =
    candidates.length > 0 && candidates.length <= MAX_LISTED
      ? ` Expected ${listOf(candidates.map(code), "or")}.`
      : "";
  return {
    node: tag.commented,
    range: span,
    messageId: kind,
    data: {
      word: shortCode(span.text),
      tag: code(`@${tag.name}`),
      cause,
      hint: meant === undefined ? expected : ` Did you mean ${code(meant)}?`,
    },
    suggestions: () =>
      meant === undefined
        ? []
        : [{ messageId: "respell", data: { meant: code(meant) }, edits: [{ ...span, text: meant }] }],
  };
}

export const validConstraint = defineRule({
  name: "valid-constraint",
  description: "Disallow malformed `@constraint` and `@trait` tags",
  preset: "recommended",
  edits: ["suggestions"],
  messages,
  check: (context) =>
    meantTagsIn(context.file).flatMap((tag) =>
      attemptEach([tag.commented], () => {
        const problem = problemOf(context, tag);
        // Commented-out code keeps its tags, and is about no declaration.
        if (!isWellPlaced(tag)) return problem?.kind === "misplaced" ? [] : reportSlip(tag, !problem);
        return problem ? reportProblem(tag, problem) : [];
      }),
    ),
});
