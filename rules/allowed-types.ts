import { once } from "../src/collections.js";
import { attemptEach } from "../src/compiler/attempt.js";
import { fileAndLineOf } from "../src/compiler/locations.js";
import { contains } from "../src/compiler/syntax/walk.js";
import { type Checker, ts } from "../src/compiler/typescript.js";
import type { Constraint } from "../src/constraints/constraint.js";
import { fitsMember } from "../src/constraints/member-names.js";
import type { Matcher } from "../src/constraints/patterns/match.js";
import type { TracedFault } from "../src/constraints/traced.js";
import type { Context, Fault } from "../src/constraints/verdicts/verdict.js";
import { allowedConversions } from "../src/fixes/conversions.js";
import { type Suggestion, withoutSameEdits } from "../src/fixes/edits.js";
import { plainTwins } from "../src/fixes/plain-twins.js";
import { readonlySuggestions, readonlyTwinSuggestions } from "../src/fixes/readonly.js";
import { replacementFor, replacementSuggestions } from "../src/fixes/replacement.js";
import { allowedTypeArguments } from "../src/fixes/type-arguments.js";
import { unknownForAny } from "../src/fixes/unknown.js";
import { unnestings } from "../src/fixes/unnest.js";
import { suggestionsForList } from "../src/fixes/written-types.js";
import type { FailedSite, Site } from "../src/policy/model.js";
import { code, listOf } from "../src/wording.js";
import { authorityOf, backgroundOf, MAY_NEED_CHANGES, pathTextOf, shortCode, typeText } from "./phrases.js";
import { defineRule, findingFor } from "./rule.js";

const messages = {
  notAllowed: "{{container}} does not allow {{type}}{{at}}. {{authority}} allows {{allow}}.{{background}}",
  denied: "{{container}} does not allow {{type}}{{at}}. {{authority}} denies {{deny}}.{{background}}",
  forbidden: "{{type}} may not be used. {{authority}} forbids {{forbid}}.{{background}}",
  notDerived:
    "{{container}} does not allow {{type}}. {{authority}} needs a type that is declared to extend or implement {{extends}}.{{background}}",
  missingMember:
    "{{container}} does not allow {{type}}, which has no {{member}} of its own. {{authority}} needs one.{{background}}",
  omitted: "{{container}} is given no {{slot}}, and so no {{member}}. {{authority}} needs one.{{background}}",
  tracedMember:
    "{{container}} does not allow a value that comes from {{source}}. {{authority}} rules out {{lacks}}.{{background}}",
  tracedType:
    "{{container}} does not allow a value that comes from {{source}}, whose type is {{type}}. {{authority}} denies {{deny}}.{{background}}",
  unwantedMember:
    "{{container}} does not allow the member {{member}}{{at}}. {{authority}} rules out {{lacks}}.{{background}}",
  mutable:
    "{{container}} needs a deeply read-only type, but {{subject}} is a mutable {{type}}. {{authority}} asks for it.{{background}}",
  writable:
    "{{container}} needs a deeply read-only type, but {{subject}} is not `readonly`. {{authority}} asks for it.{{background}}",
  duplicate: "{{container}} is given {{type}} twice. {{authority}} allows each type once.{{background}}",
  empty:
    "{{container}} is given {{type}}, which holds no type. {{authority}} needs at least one.{{background}}",
  dropMember: `Remove {{types}}.${MAY_NEED_CHANGES}`,
  useUnknown: `Use {{type}}.${MAY_NEED_CHANGES}`,
  replaceWith: `Use {{type}}, as the policy asks.${MAY_NEED_CHANGES}`,
  addTypeArguments: "Add {{typeArguments}}, as its uses imply.",
  addReadonly: `Make it read-only.${MAY_NEED_CHANGES}`,
  unnest: `Use the inner {{type}}.${MAY_NEED_CHANGES}`,
  convert: "Convert it first: {{conversions}}.",
  plainTwin: `Write {{types}}.${MAY_NEED_CHANGES}`,
  writeAllowed: `Use {{type}}, the allowed type that fits.${MAY_NEED_CHANGES}`,
};

const FOR_TYPES = [suggestionsForList, unknownForAny, allowedTypeArguments, unnestings];
const FOR_LISTS = [...FOR_TYPES, allowedConversions, plainTwins];

/** The builders of suggestions, by the message that they go with. */
const SUGGESTIONS: Partial<
  Record<string, ((context: Context, failed: FailedSite) => Suggestion<keyof typeof messages>[])[]>
> = {
  notAllowed: FOR_LISTS,
  denied: FOR_LISTS,
  mutable: [readonlySuggestions],
  writable: [readonlySuggestions],
  empty: [],
  unwantedMember: [],
  tracedMember: [],
  tracedType: [],
  forbidden: [...FOR_TYPES, readonlyTwinSuggestions],
};

/** A regular expression that is longer than this explains less than the name that it matched. */
const MAX_NAME = 60;

/** What a traced value comes from, and where that is if the report does not underline it. */
function sourceText(
  { node }: FailedSite,
  { source }: Partial<TracedFault>,
  cwd: string,
): Record<string, string> {
  if (!source) return {};
  const isShown = source.node.getSourceFile() === node.getSourceFile() && contains(node, source.node);
  return { source: shortCode(source.text) + (isShown ? "" : ` (${fileAndLineOf(source.node, cwd)})`) };
}

/** Of a list of what is ruled out, only the pattern that matched. */
function patternLists({ constraint, label }: Site, { detail }: Fault): Record<string, string> {
  if (constraint.key === "lacks") {
    const names = constraint.memberNames.filter((name) => fitsMember(detail ?? "", name));
    const short = names.filter(({ length }) => length <= MAX_NAME);
    return { lacks: short.length > 0 ? listOf(short.map(code)) : code(detail ?? "") };
  }
  const explained = (text: string): string => {
    const matcher = [constraint.matchers?.allow, constraint.matchers?.deny]
      .flat()
      .find((each) => each?.text === text);
    const meaning = matcher?.kind === "spelled" ? matcher.meaning?.() : undefined;
    return meaning === undefined
      ? shortCode(text)
      : `${shortCode(text)}, which is ${shortCode(meaning)} here`;
  };
  const lists = Object.entries(constraint.patterns).map(([key, patterns]) => {
    const matched = key === "allow" ? [] : patterns.filter(({ text }) => text === detail);
    const names = (matched.length > 0 ? matched : patterns).map(({ kind, text }) =>
      kind === "self" ? label : explained(text),
    );
    return [key, listOf(names, key === "extends" ? "or" : "and")] as const;
  });
  return Object.fromEntries(lists);
}

function describe(checker: Checker, failed: FailedSite, cwd: string): Record<string, string> {
  const {
    site,
    faults: [fault],
  } = failed;
  const { constraint } = site;
  const isAboutLiterals = (matcher: Matcher): boolean =>
    matcher.kind === "constituent" ||
    (matcher.kind === "spelled"
      ? matcher.isLiteral
      : matcher.kind === "keyword" && matcher.keyword === "literal");
  const showsLiterals =
    !constraint.matchers ||
    [...(constraint.matchers.allow ?? []), ...constraint.matchers.deny].some(isAboutLiterals);
  const subject = fault.path.length > 0 ? pathTextOf(checker, site, fault.path) : undefined;
  return {
    container: site.label,
    // The alias of a forbidden type would not say what is wrong with it.
    type:
      fault.messageId === "forbidden" && ts.isTypeNode(site.node)
        ? shortCode(site.node.getText())
        : typeText(checker, showsLiterals ? fault.type : checker.getBaseTypeOfLiteralType(fault.type)),
    subject: subject ?? "this",
    at: subject === undefined ? "" : `, at ${subject}`,
    member: code(fault.detail ?? ""),
    authority: authorityOf(site),
    background: backgroundOf(failed, cwd),
    ...patternLists(site, fault),
    ...sourceText(failed, fault, cwd),
    ...(site.isOmitted && { slot: code(site.slot?.name ?? "") }),
  };
}

export const allowedTypes = defineRule({
  name: "allowed-types",
  description: "Disallow type arguments that a container's policy does not allow",
  preset: "recommended",
  edits: ["fix", "suggestions"],
  messages,
  check: (context) =>
    attemptEach(context.failedSites<Constraint<keyof typeof messages>>(), (failed) => {
      const fix = once(() => replacementFor(context, failed));
      const builders = SUGGESTIONS[failed.faults[0].messageId] ?? FOR_TYPES;
      return {
        ...findingFor(failed),
        ...(failed.site.isOmitted && { messageId: "omitted" as const }),
        data: describe(context.checker, failed, context.cwd),
        fix,
        suggestions: () =>
          fix().length > 0
            ? []
            : withoutSameEdits(
                [replacementSuggestions, ...builders].flatMap((build) => build(context, failed)),
              ),
      };
    }),
});
