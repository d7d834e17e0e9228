import type ts from "typescript";
import type { Finding } from "../src/analysis/findings.js";
import { PlainData } from "../src/constraints/plain/index.js";
import type { Base } from "../src/constraints/plain/profile.js";
import { findingsOf, onFileWithSites } from "../src/reporting/listen.js";
import { aValueOf, backgroundOf, othersIn, subjectOf } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { cloneInstead, conversionsFor } from "../src/suggestions/conversions.js";
import { omitOffenders } from "../src/suggestions/omit.js";
import { replacementFor } from "../src/suggestions/written-types.js";
import type { Risk } from "../src/verdicts/verdict.js";

const IS = "{{subject}} is {{type}}, which";

const messages = {
  notPlain: `${IS} is not plain data{{detail}}.{{rest}}`,
  stated: `${IS} is stated not to be plain data.{{rest}}`,
  throws: `${IS} makes {{crossing}} throw.{{rest}}`,
  untransferred: `${IS} makes {{crossing}} throw unless it is in the transfer list.{{rest}}`,
  uncloneable: `${IS} {{crossing}} cannot copy: it throws or arrives empty, depending on the runtime.{{rest}}`,
  emptied: `${IS} {{crossing}} writes as \`{}\`.{{rest}}`,
  errorEmptied: `${IS} {{crossing}} writes without its message.{{rest}}`,
  unawaited: `${IS} {{crossing}} writes as \`{}\`. Is an \`await\` missing?{{rest}}`,
  dropped: `${IS} {{crossing}} leaves out.{{rest}}`,
  nulled: `${IS} {{crossing}} writes as \`null\`.{{rest}}`,
  changed: `${IS} comes back from {{crossing}} as {{detail}}.{{rest}}`,
  classLost: `${IS} comes back from {{crossing}} as a plain object, without its class and methods.{{rest}}`,
  fieldsLost: `${IS} comes back from {{crossing}} as a bare \`{{detail}}\`, without its class and own members.{{rest}}`,
  stringified: `${IS} {{crossing}} writes as the text {{detail}}.{{rest}}`,
  convert: "Convert it first: {{conversions}}.",
  useClone: "Use `structuredClone`, which keeps the value.",
  omit: "Omit {{members}} from the type.",
};

const DATA: Record<Base, string> = {
  pod: "plain old data",
  json: "JSON data",
  clone: "cloneable data",
  "json-like": "serializable values",
  "json-only": "JSON values, without `undefined`",
};

function describe(checker: ts.TypeChecker, finding: Finding<PlainData>, cwd: string): Record<string, string> {
  const { site, faults } = finding;
  const [{ path, type, reason, detail = "" }] = faults;
  const { policy } = site.use.requirement;
  const profile = site.constraint.crossing.profile.base;
  // A built-in boundary does the converting itself, so naming it says all.
  const isBoundary = policy.isBuiltIn && (profile === "json" || profile === "clone");
  const authority =
    !policy.isBuiltIn && policy.name !== undefined ? ` (policy ${JSON.stringify(policy.name)})` : "";
  const need = isBoundary ? "" : ` ${site.label} takes only ${DATA[profile]}${authority}.`;
  return {
    subject: subjectOf(site, path),
    type: aValueOf(checker, type),
    crossing: isBoundary ? site.label : profile === "json" ? "JSON" : "a structured clone",
    detail: reason === "notPlain" && detail !== "" ? ` but ${detail}` : detail,
    rest: othersIn(faults) + need + backgroundOf(finding, cwd),
  };
}

export default createRule<[Record<Risk, boolean>], keyof typeof messages>({
  name: "require-plain-data",
  meta: {
    type: "problem",
    docs: {
      description: "Require plain data where a value is serialised, cloned or stored",
      preset: "recommended",
      strictOptions: { droppedFunctions: true, lostClasses: true },
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          droppedFunctions: {
            type: "boolean",
            description: "Also report functions and symbols that JSON leaves out of an object or array.",
          },
          lostClasses: {
            type: "boolean",
            description:
              "Also report instances that lose their class or fields on the way to an untyped receiver.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ droppedFunctions: false, lostClasses: false }],
    messages,
  },
  create: (context, [options]) =>
    onFileWithSites(context, (linted) => {
      const { checker, cwd } = linted;
      const analysis = linted.analyse();
      for (const finding of findingsOf(linted, [PlainData], ({ risk }) => !risk || options[risk])) {
        linted.report({
          node: finding.node,
          messageId: finding.faults[0].reason,
          data: describe(checker, finding, cwd),
          fix: replacementFor(checker, finding),
          suggestions: [cloneInstead, conversionsFor, omitOffenders].flatMap((mends) => [
            ...mends(analysis, finding),
          ]),
        });
      }
    }),
});
