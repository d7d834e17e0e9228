import type { Finding } from "../src/analysis/findings.js";
import { ts } from "../src/compiler.js";
import { DeclaredBase } from "../src/constraints/extends.js";
import { Forbidden } from "../src/constraints/forbid.js";
import { RequiredMembers } from "../src/constraints/has.js";
import { TypeList } from "../src/constraints/list.js";
import { NonEmpty } from "../src/constraints/non-empty.js";
import { ReadOnly } from "../src/constraints/readonly.js";
import { Unique } from "../src/constraints/unique.js";
import type { Matcher } from "../src/patterns/match.js";
import type { Site } from "../src/policy/model.js";
import { findingsOf, onFileWithSites } from "../src/reporting/listen.js";
import { authorityOf, backgroundOf, pathTextOf, shortCode, typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { allowedConversions } from "../src/suggestions/conversions.js";
import { plainTwins } from "../src/suggestions/plain-twins.js";
import { readonlyMends } from "../src/suggestions/readonly.js";
import { replacementFor } from "../src/suggestions/replacement.js";
import { allowedTypeArguments } from "../src/suggestions/type-arguments.js";
import { unknownForAny } from "../src/suggestions/unknown/index.js";
import { unnestings } from "../src/suggestions/unnest.js";
import { mendsForList } from "../src/suggestions/written-types.js";
import { code, listOf } from "../src/wording.js";

const messages = {
  notAllowed: "{{container}} does not allow {{type}}{{at}}. {{authority}} allows {{allow}}.{{background}}",
  denied: "{{container}} does not allow {{type}}{{at}}. {{authority}} denies {{deny}}.{{background}}",
  forbidden: "{{type}} may not be used. {{authority}} forbids {{forbid}}.{{background}}",
  notDerived:
    "{{container}} does not allow {{type}}. {{authority}} needs a type that is declared to extend or implement {{extends}}.{{background}}",
  missingMember:
    "{{container}} does not allow {{type}}, which has no {{member}} of its own. {{authority}} needs one.{{background}}",
  mutable:
    "{{container}} needs a deeply read-only type, but {{subject}} is a mutable {{type}}. {{authority}} asks for it.{{background}}",
  writable:
    "{{container}} needs a deeply read-only type, but {{subject}} is not `readonly`. {{authority}} asks for it.{{background}}",
  duplicate: "{{container}} is given {{type}} twice. {{authority}} allows each type once.{{background}}",
  empty:
    "{{container}} is given {{type}}, which holds no type. {{authority}} needs at least one.{{background}}",
  dropMember: "Remove {{types}}.",
  useUnknown: "Use `unknown`.",
  addTypeArguments: "Add {{typeArguments}}, as its uses imply.",
  addReadonly: "Make it read-only.",
  unnest: "Use the inner {{type}}.",
  convert: "Convert it first: {{conversions}}.",
  plainTwin: "Write {{types}}.",
  writeAllowed: "Use {{type}}, the allowed type that fits.",
};

const KINDS = [TypeList, Forbidden, DeclaredBase, RequiredMembers, ReadOnly, Unique, NonEmpty];

const MENDS = [
  mendsForList,
  unknownForAny,
  allowedTypeArguments,
  readonlyMends,
  unnestings,
  allowedConversions,
  plainTwins,
];

function patternLists({ constraint, label }: Site): Record<string, string> {
  const lists = Object.entries(constraint.patterns).map(([key, patterns]) => {
    const names = patterns.map(({ kind, text }) => (kind === "self" ? label : shortCode(text)));
    return [key, listOf(names, key === "extends" ? "or" : "and")] as const;
  });
  return Object.fromEntries(lists);
}

function describe(checker: ts.TypeChecker, finding: Finding, cwd: string): Record<string, string> {
  const {
    site,
    faults: [fault],
  } = finding;
  const { constraint } = site;
  const isAboutLiterals = (matcher: Matcher): boolean =>
    matcher.kind === "member" ||
    (matcher.kind === "spelled"
      ? matcher.isLiteral
      : matcher.kind === "keyword" && matcher.keyword === "literal");
  const showsLiterals =
    !(constraint instanceof TypeList) ||
    [...(constraint.matchers?.allow ?? []), ...(constraint.matchers?.deny ?? [])].some(isAboutLiterals);
  const subject = fault.path.length > 0 ? pathTextOf(checker, site, fault.path) : undefined;
  return {
    container: site.label,
    // The alias of a forbidden type would not say what is wrong with it.
    type:
      constraint instanceof Forbidden && ts.isTypeNode(site.node)
        ? shortCode(site.node.getText())
        : typeText(checker, showsLiterals ? fault.type : checker.getBaseTypeOfLiteralType(fault.type)),
    subject: subject ?? "this",
    at: subject === undefined ? "" : `, at ${subject}`,
    member: code(fault.detail ?? ""),
    authority: authorityOf(site),
    background: backgroundOf(finding, cwd),
    ...patternLists(site),
  };
}

export default createRule({
  name: "allowed-types",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow type arguments that a container's policy does not allow",
      preset: "recommended",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  create: (context) =>
    onFileWithSites(context, (linted) => {
      const { checker, cwd } = linted;
      for (const finding of findingsOf(linted, KINDS)) {
        const fix = replacementFor(linted.analyse(), finding);
        linted.report({
          node: finding.node,
          messageId: finding.faults[0].messageId,
          data: describe(checker, finding, cwd),
          fix,
          suggestions: fix.length > 0 ? [] : MENDS.flatMap((mends) => [...mends(linted.analyse(), finding)]),
        });
      }
    }),
});
