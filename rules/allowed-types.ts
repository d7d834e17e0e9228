import type ts from "typescript";
import { patternsOf } from "../src/policy/model.js";
import { pathText } from "../src/program/paths.js";
import { namesIn } from "../src/program/specifier.js";
import { findingsOf } from "../src/reporting/findings.js";
import { onFileWithSites } from "../src/reporting/listen.js";
import { authorityOf, backgroundOf, typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import type { Finding } from "../src/sites/findings.js";
import type { Site } from "../src/sites/site.js";
import { mendsForList, replacementFor } from "../src/suggestions/written-types.js";
import { code, listOf } from "../src/wording.js";

const messages = {
  notAllowed: "{{container}} does not allow {{type}}. {{authority}} allows {{allow}}.{{background}}",
  denied: "{{container}} does not allow {{type}}. {{authority}} denies {{deny}}.{{background}}",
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
  writeAllowed: "Use {{type}}, the allowed type that fits.",
};

function patternLists({ demand, label }: Site): Record<string, string> {
  const lists = patternsOf(demand.constraint).map(([key, patterns]) => {
    const names = patterns.flatMap(namesIn).map((name) => (name === "self" ? label : code(name)));
    return [key, listOf(names, key === "extends" ? "or" : "and")] as const;
  });
  return Object.fromEntries(lists);
}

function describe(
  checker: ts.TypeChecker,
  { site, faults: [fault] }: Finding,
  cwd: string,
): Record<string, string> {
  const { requirement } = site;
  const listsLiterals =
    requirement.kind !== "list" ||
    [...(requirement.allow ?? []), ...(requirement.deny ?? [])].some(({ kind }) => kind === "member");
  return {
    container: site.label,
    type: typeText(checker, listsLiterals ? fault.type : checker.getBaseTypeOfLiteralType(fault.type)),
    subject: fault.path.length > 0 ? code(pathText(fault.path)) : "this",
    member: code(fault.detail ?? ""),
    authority: authorityOf(site),
    background: backgroundOf(site, cwd),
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
      for (const finding of findingsOf(linted, [
        "list",
        "extends",
        "has",
        "readonly",
        "unique",
        "nonEmpty",
      ])) {
        const fix = replacementFor(checker, finding);
        linted.report({
          node: finding.node,
          messageId: finding.faults[0].reason,
          data: describe(checker, finding, cwd),
          fix,
          suggestions: fix.length > 0 ? [] : mendsForList(linted.analyse(), finding),
        });
      }
    }),
});
