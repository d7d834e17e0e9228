import path from "node:path";
import { distinct, firstDefined, groupBy } from "../../collections.js";
import { collectInterruptions } from "../../compiler/attempt.js";
import { lineTextAt, locationOf, relativePath } from "../../compiler/locations.js";
import { readJsonField } from "../../compiler/origin.js";
import { POLICY_RULE } from "../../engine/config.js";
import { engineFor } from "../../engine/engine.js";
import type { Finding } from "../../engine/finding.js";
import { optionsNamed } from "../../engine/resolved-policies.js";
import type { CommentMistake, Directive } from "./inline-config.js";
import type { Linted, Report } from "./report.js";
import type { ProjectFile, Run } from "./run.js";

/** The comment that disables a finding: a block before it that nothing has ended, or else one about its line. */
function directiveFor(directives: readonly Directive[], { rule, location }: Finding): Directive | undefined {
  const own = directives.filter(
    (each) => (each.rule ?? rule) === rule && location.start < (each.until ?? Infinity),
  );
  const block = own.findLast((each) => !each.kind.endsWith("-line") && each.location.start <= location.start);
  const lineOf = ({ kind, location: { line, endLine } }: Directive): number | undefined =>
    kind === "disable-line" ? line : kind === "disable-next-line" ? endLine + 1 : undefined;
  return block?.kind === "disable" ? block : own.findLast((each) => lineOf(each) === location.line);
}

/** A comment that names no rule may be there for another plugin's, so it is never called unused. */
function unusedAmong(
  directives: readonly Directive[],
  used: ReadonlySet<Directive | undefined>,
  prefix: string,
): CommentMistake[] {
  return directives.flatMap((directive, index) => {
    const { kind, rule, location } = directive;
    const before = directives
      .slice(0, index)
      .findLast((each) => !each.kind.endsWith("-line") && (each.rule ?? rule) === rule);
    if (rule === undefined || (kind === "enable" ? before?.kind === "disable" : used.has(directive)))
      return [];
    const cause = kind === "enable" ? "is not disabled here" : "reports nothing here";
    return {
      message: `This comment is not needed, since ${prefix}/${rule} ${cause}.`,
      severity: "error",
      location,
    };
  });
}

/** ESLint's bulk suppression covers a rule's errors in a file, unless there are more of them than this. */
function bulkAllowance(folders: readonly string[], file: string, ruleId: string): number {
  const countIn = (folder: string): number | undefined => {
    const counts = readJsonField(path.join(folder, "eslint-suppressions.json"), relativePath(folder, file));
    return (counts as Partial<Record<string, { count: number }>> | undefined)?.[ruleId]?.count;
  };
  return firstDefined(distinct(folders), countIn) ?? 0;
}

/** Lints one file, and adds to its coverage what could not be judged in it. */
export function lint({ request }: Run, source: ProjectFile): Linted {
  const { program, file, settings, rules, warnings, prefix, directives, mistakes } = source;
  const [findings, interruptions] = collectInterruptions(() =>
    engineFor(program, settings, request.cwd).checkFile(file, rules),
  );
  source.coverage.interruptions = interruptions.map(({ at, why }) => ({ location: locationOf(at), why }));
  const toReport = (finding: Finding, severity: Report["severity"]): Report => ({
    finding,
    ruleId: `${prefix}/${finding.rule}`,
    severity,
    source: lineTextAt(file, finding.location),
    isUnderESLint: source.origin.isESLint,
    description: finding.rule.startsWith(POLICY_RULE)
      ? optionsNamed(settings, finding.policy)?.message
      : undefined,
    docs: optionsNamed(settings, finding.policy)?.docs,
  });
  const used = new Set<Directive | undefined>();
  const reports = findings
    .sort((a, b) => a.location.start - b.location.start)
    .map((finding): Report => {
      const directive = directiveFor(directives, finding);
      used.add(directive);
      return {
        ...toReport(finding, warnings.has(finding.rule) ? "warning" : "error"),
        suppressedBy: directive && "comment",
      };
    });
  const errors = reports.filter(
    ({ suppressedBy, severity }) => source.origin.isESLint && !suppressedBy && severity === "error",
  );
  for (const [ruleId, own] of groupBy(errors, (each) => each.ruleId))
    if (own.length <= bulkAllowance([request.cwd, source.origin.root], file.fileName, ruleId))
      for (const each of own) each.suppressedBy = "bulk";
  const unused =
    (request.flags["report-unused-disable-directives"] ?? source.reportsUnusedDirectives)
      ? unusedAmong(directives, used, prefix)
      : [];
  return {
    reports,
    commentReports: [
      ...mistakes.map((each) => toReport(findingAbout(each, "invalid-directive"), each.severity)),
      ...unused.map((each) => toReport(findingAbout(each, "unused-directive"), each.severity)),
    ],
  };
}

function findingAbout({ message, location }: CommentMistake, rule: string): Finding {
  const place = { in: "", code: message };
  const fingerprints = { ...place, faults: [{ id: rule, label: "", v1: rule }], v1: place };
  return {
    rule,
    messageId: rule,
    data: {},
    message,
    location,
    reasons: [],
    evidence: [],
    trace: [],
    fingerprints,
  };
}
