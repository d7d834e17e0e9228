import { attemptEach } from "../src/compiler/attempt.js";
import { fileAndLineOf, lineOf } from "../src/compiler/locations.js";
import type { Project } from "../src/compiler/project.js";
import { keyOf } from "../src/compiler/syntax/expressions.js";
import { isNullish, primitiveOf } from "../src/compiler/types.js";
import { type Checker, ts } from "../src/compiler/typescript.js";
import type { Constraint } from "../src/constraints/constraint.js";
import { Filter } from "../src/constraints/filter.js";
import { Parsed } from "../src/constraints/parsed.js";
import { PlainData } from "../src/constraints/plain/index.js";
import type { Base } from "../src/constraints/plain/profile.js";
import { cloneInstead } from "../src/fixes/clone.js";
import { conversionsFor } from "../src/fixes/conversions.js";
import { deleteInstead } from "../src/fixes/deletion.js";
import { withoutSameEdits } from "../src/fixes/edits.js";
import { useErrorKey } from "../src/fixes/error-key.js";
import { omitOffenders } from "../src/fixes/omit.js";
import { plainTwins } from "../src/fixes/plain-twins.js";
import { replacementFor, replacementSuggestions } from "../src/fixes/replacement.js";
import { revivals } from "../src/fixes/revive.js";
import type { FailedSite, Site } from "../src/policy/model.js";
import { code } from "../src/wording.js";
import {
  aValueOf,
  backgroundOf,
  MAY_NEED_CHANGES,
  othersIn,
  shortCode,
  subjectOf,
  typeText,
} from "./phrases.js";
import { defineRule, findingFor, type RuleContext, type FindingDescriptor } from "./rule.js";

const IS = "{{subject}} {{is}} {{type}}, which";

const messages = {
  notPlain: `${IS} is not plain data{{detail}}.{{rest}}`,
  stated: `${IS} is stated not to be plain data.{{rest}}`,
  throws: `${IS} makes {{boundary}} throw.{{rest}}`,
  untransferred: `${IS} makes {{boundary}} throw unless it is in the transfer list.{{rest}}`,
  uncloneable: `${IS} {{boundary}} cannot copy: it throws or arrives empty, depending on the runtime.{{rest}}`,
  emptied: `${IS} {{boundary}} writes as \`{}\`.{{rest}}`,
  errorEmptied: `${IS} {{boundary}} writes without its message.{{rest}}`,
  unawaited: `${IS} {{boundary}} writes as \`{}\`. Is an \`await\` missing?{{rest}}`,
  dropped: `${IS} {{boundary}} leaves out.{{rest}}`,
  nulled: `${IS} {{boundary}} writes as \`null\`.{{rest}}`,
  changed: `${IS} comes back from {{boundary}} as {{detail}}.{{rest}}`,
  classLost: `${IS} comes back from {{boundary}} as a plain object, without its class and methods.{{rest}}`,
  fieldsLost: `${IS} comes back from {{boundary}} as a bare \`{{detail}}\`, without its class and own members.{{rest}}`,
  stringified: `${IS} {{boundary}} turns into {{detail}}.{{rest}}`,
  caught:
    "{{subject}} was caught, and so is nearly always an `Error`, which {{boundary}} writes without its message.{{rest}}",
  proxy: "{{subject}} is a reactive proxy, made by {{detail}}, which makes {{boundary}} throw.{{rest}}",
  proxied: `${IS} has \`#private\` fields, so its methods throw behind the proxy that {{boundary}} makes.{{rest}}`,
  untracked: `${IS} {{boundary}} does not track, so changing it updates nothing.{{rest}}`,
  claimed: "{{subject}} is typed {{type}}, but {{boundary}} gives {{detail}}{{use}}.{{rest}}",
  unfiltered:
    "{{subject}} {{is}} `undefined`, which {{boundary}} drops from the filter. {{result}}, so the query matches any row.{{rest}}",
  deleteInstead: "Delete the variable when the value is `undefined`.",
  useKey: "Log it under the key {{key}}.",
  revive: "Revive {{members}}.",
  plainTwin: `Write {{types}}.${MAY_NEED_CHANGES}`,
  replaceWith: `Use {{type}}, as the policy asks.${MAY_NEED_CHANGES}`,
  convert: "Convert it first: {{conversions}}.",
  useClone: "Use `structuredClone`, which keeps the value.",
  omit: `Omit {{members}} from the type.${MAY_NEED_CHANGES}`,
};

const DATA: Record<Base, string> = {
  pod: "plain old data",
  any: "other values",
  fields: "values with fields of their own",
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

function describe(checker: Checker, failed: FailedSite<PlainData>, cwd: string): Record<string, string> {
  const { site, faults } = failed;
  const [{ path, type, messageId, optionality, detail = "" }] = faults;
  const { policy } = site.use.requirement;
  const profile = site.constraint.boundary.profile.base;
  // A built-in boundary does the converting itself, so naming it says all.
  const isBoundary =
    policy.isBuiltIn &&
    !/^(pod|json-like|json-only)$/.test(
      site.constraint.boundary.profile.otherwise === "notPlain" ? profile : "",
    );
  const authority =
    !policy.isBuiltIn && policy.name !== undefined ? ` (policy ${JSON.stringify(policy.name)})` : "";
  const need = isBoundary ? "" : ` ${site.label} takes only ${DATA[profile]}${authority}.`;
  return {
    subject: subjectOf(checker, site, path),
    is: optionality ? "can be" : "is",
    type: aValueOf(checker, type),
    boundary: isBoundary ? site.label : (FORMATS[profile] ?? site.label),
    detail:
      messageId === "notPlain" && detail !== ""
        ? ` but ${detail}`
        : messageId === "stringified"
          ? `the text ${detail ? code(detail) : isNullish(type) ? code(JSON.stringify(primitiveOf(type))) : "of its name"}`
          : detail,
    rest: othersIn(faults) + need + backgroundOf(failed, cwd),
  };
}

function describeUse([node, name]: readonly ts.Node[], site: Site, cwd: string): string {
  const member = keyOf(name);
  if (!node || node === site.use.node || node === site.claimedBy) return "";
  const place =
    node.getSourceFile() === site.node.getSourceFile()
      ? `on line ${String(lineOf(node))}`
      : `at ${fileAndLineOf(node, cwd)}`;
  if (member === undefined) return `, so its use ${place} goes wrong`;
  const isCalled =
    ts.isCallExpression(node.parent) && node.parent.expression === node && member !== "toLocaleString";
  return `, so ${code(member)} ${place} ${isCalled ? "throws" : "goes wrong"}`;
}

function describeClaim(project: Project, failed: FailedSite<Parsed>, cwd: string): Record<string, string> {
  const { site, faults } = failed;
  const [fault] = faults;

  return {
    subject: subjectOf(project.checker, site, fault.path),
    type: typeText(project.checker, fault.type),
    boundary: site.label,
    detail: fault.detail ?? "",
    use: describeUse(fault.nodes ?? [], site, cwd),
    rest: othersIn(faults) + backgroundOf(failed, cwd),
  };
}

function findingForValue(
  context: RuleContext,
  failed: FailedSite<PlainData>,
): FindingDescriptor<keyof typeof messages> {
  return {
    ...findingFor(failed),
    data: describe(context.checker, failed, context.cwd),
    fix: () => replacementFor(context, failed),
    suggestions: () =>
      withoutSameEdits(
        [
          replacementSuggestions,
          cloneInstead,
          deleteInstead,
          useErrorKey,
          conversionsFor,
          plainTwins,
          omitOffenders,
        ].flatMap((build) => [...build(context, failed)]),
      ),
  };
}

function isOf<Kind extends Constraint>(
  failed: FailedSite,
  kind: abstract new (...parts: never[]) => Kind,
): failed is FailedSite<Kind> {
  return failed.site.constraint instanceof kind;
}

function findingForClaim(
  context: RuleContext,
  failed: FailedSite<Parsed>,
): FindingDescriptor<keyof typeof messages> {
  return {
    ...findingFor(failed),
    data: describeClaim(context, failed, context.cwd),
    suggestions: () => [...revivals(context, failed), ...plainTwins(context, failed)],
  };
}

function findingForFilter(
  { cwd }: RuleContext,
  failed: FailedSite<Filter>,
): FindingDescriptor<keyof typeof messages> {
  const { site, faults } = failed;
  return {
    ...findingFor(failed),
    data: {
      subject: faults[0].optionality && site.origin ? shortCode(site.origin.value.getText()) : "This value",
      is: faults[0].optionality ? "can be" : "is",
      boundary: site.label,
      result:
        site.constraint.gaps.length > 1 ? "The other conditions can go too" : "No condition is left then",
      rest: backgroundOf(failed, cwd),
    },
  };
}

export const requirePlainData = defineRule({
  name: "require-plain-data",
  description: "Require plain data where a value is serialised, cloned or stored",
  preset: "recommended",
  options: {
    droppedFunctions: {
      description: "Also report functions and symbols that JSON leaves out of an object or array.",
      reports: ["dropped-function"],
    },
    lostClasses: {
      description: "Also report instances that lose their class or fields on the way to an untyped receiver.",
      reports: ["lost-class"],
    },
    possibleFaults: {
      description: "Also report what the types merely admit, and what only a log or a test would meet.",
      reports: ["possible", "log-only", "in-test", "unused-claim", "untyped-receiver", "only-warns"],
    },
  },
  edits: ["fix", "suggestions"],
  messages,
  check: (context) =>
    attemptEach(context.failedSites(), (failed) =>
      isOf(failed, Parsed)
        ? findingForClaim(context, failed)
        : isOf(failed, PlainData)
          ? findingForValue(context, failed)
          : isOf(failed, Filter)
            ? findingForFilter(context, failed)
            : [],
    ),
});
