import { fateOf, type Reliance } from "../src/analysis/claims.js";
import { type Finding, findingsAmong } from "../src/analysis/findings.js";
import { ts } from "../src/compiler.js";
import { Parsed } from "../src/constraints/parsed.js";
import { PlainData } from "../src/constraints/plain/index.js";
import type { Base } from "../src/constraints/plain/profile.js";
import type { Site } from "../src/policy/model.js";
import { lineOf, locationOf } from "../src/program/origin.js";
import type { Project } from "../src/program/project.js";
import { onFileWithSites } from "../src/reporting/listen.js";
import { aValueOf, backgroundOf, othersIn, subjectOf, typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { cloneInstead, conversionsFor } from "../src/suggestions/conversions.js";
import { omitOffenders } from "../src/suggestions/omit.js";
import { plainTwins } from "../src/suggestions/plain-twins.js";
import { replacementFor } from "../src/suggestions/replacement.js";
import { revivals } from "../src/suggestions/revive.js";
import type { Fault } from "../src/verdicts/verdict.js";
import { code } from "../src/wording.js";

const IS = "{{subject}} {{is}} {{type}}, which";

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
  stringified: `${IS} {{crossing}} turns into {{detail}}.{{rest}}`,
  claimed: "{{subject}} is typed {{type}}, but {{crossing}} gives {{detail}}{{use}}.{{rest}}",
  revive: "Revive {{members}}.",
  plainTwin: "Write {{types}}.",
  convert: "Convert it first: {{conversions}}.",
  useClone: "Use `structuredClone`, which keeps the value.",
  omit: "Omit {{members}} from the type.",
};

const DATA: Record<Base, string> = {
  pod: "plain old data",
  json: "JSON data",
  clone: "cloneable data",
  react: "what React can serialise",
  text: "values that can be written as text",
  "json-like": "serializable values",
  "json-only": "JSON values, without `undefined`",
};

const FORMATS: Partial<Record<Base, string>> = {
  json: "JSON",
  clone: "a structured clone",
  react: "React",
  text: "`String`",
};

function describe(checker: ts.TypeChecker, finding: Finding<PlainData>, cwd: string): Record<string, string> {
  const { site, faults } = finding;
  const [{ path, type, messageId, doubt, detail = "" }] = faults;
  const { policy } = site.use.requirement;
  const profile = site.constraint.crossing.profile.base;
  // A built-in boundary does the converting itself, so naming it says all.
  const isBoundary =
    policy.isBuiltIn &&
    !/^(pod|json-like|json-only)$/.test(
      site.constraint.crossing.profile.otherwise === "notPlain" ? profile : "",
    );
  const authority =
    !policy.isBuiltIn && policy.name !== undefined ? ` (policy ${JSON.stringify(policy.name)})` : "";
  const need = isBoundary ? "" : ` ${site.label} takes only ${DATA[profile]}${authority}.`;
  return {
    subject: subjectOf(checker, site, path),
    is: doubt ? "can be" : "is",
    type: aValueOf(checker, type),
    crossing: isBoundary ? site.label : (FORMATS[profile] ?? site.label),
    detail:
      messageId === "notPlain" && detail !== ""
        ? ` but ${detail}`
        : messageId === "stringified"
          ? `the text ${detail ? code(detail) : "of its name"}`
          : detail,
    rest: othersIn(faults) + need + backgroundOf(finding, cwd),
  };
}

function describeUse(reliance: Reliance, site: Site, cwd: string): string {
  const { node, member } = reliance;
  if (node === site.use.node || node === site.claimedBy) return "";
  const place =
    node.getSourceFile() === site.node.getSourceFile()
      ? `on line ${String(lineOf(node))}`
      : `at ${locationOf(node, cwd)}`;
  if (member === undefined) return `, so its use ${place} goes wrong`;
  const isCalled =
    ts.isCallExpression(node.parent) && node.parent.expression === node && member !== "toLocaleString";
  return `, so ${code(member)} ${place} ${isCalled ? "throws" : "goes wrong"}`;
}

function describeClaim(project: Project, finding: Finding<Parsed>, cwd: string): Record<string, string> {
  const { site, faults } = finding;
  const [fault] = faults;
  const fate = fateOf(project, site, fault);
  return {
    subject: subjectOf(project.checker, site, fault.path),
    type: typeText(project.checker, fault.type),
    crossing: site.label,
    detail: fault.detail ?? "",
    use: typeof fate === "object" ? describeUse(fate, site, cwd) : "",
    rest: othersIn(faults) + backgroundOf(finding, cwd),
  };
}

export default createRule<
  [Record<"droppedFunctions" | "lostClasses" | "possibleFaults", boolean>],
  keyof typeof messages
>({
  name: "require-plain-data",
  meta: {
    type: "problem",
    docs: {
      description: "Require plain data where a value is serialised, cloned or stored",
      preset: "recommended",
      strictOptions: { droppedFunctions: true, lostClasses: true, possibleFaults: true },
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
          possibleFaults: {
            type: "boolean",
            description:
              "Also report what the types merely admit, and infer the types that are not written down.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ droppedFunctions: false, lostClasses: false, possibleFaults: false }],
    messages,
  },
  create: (context, [options]) =>
    onFileWithSites(context, (linted) => {
      const { checker, cwd, file } = linted;
      const analysis = linted.analyse();
      const counts = ({ reasons = [] }: Fault): boolean =>
        reasons.every(
          (each) =>
            options[
              each === "dropped-function"
                ? "droppedFunctions"
                : each === "lost-class"
                  ? "lostClasses"
                  : "possibleFaults"
            ],
        );
      const sites = analysis
        .sitesIn(file, [PlainData, Parsed])
        .map((site) =>
          options.possibleFaults ? { ...site, constraint: site.constraint.exhaustively() } : site,
        );
      for (const finding of findingsAmong(analysis, sites, [PlainData], counts)) {
        linted.report({
          node: finding.node,
          messageId: finding.faults[0].messageId,
          data: describe(checker, finding, cwd),
          fix: replacementFor(analysis, finding),
          suggestions: [cloneInstead, conversionsFor, plainTwins, omitOffenders].flatMap((mends) => [
            ...mends(analysis, finding),
          ]),
        });
      }
      for (const finding of findingsAmong(analysis, sites, [Parsed], counts)) {
        const suggestions = [...revivals(analysis, finding), ...plainTwins(analysis, finding)];
        linted.report({
          node: finding.node,
          messageId: "claimed",
          data: describeClaim(analysis, finding, cwd),
          suggestions,
        });
      }
    }),
});
