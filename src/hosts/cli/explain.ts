import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../../compiler/locations.js";
import { engineFor } from "../../engine/engine.js";
import {
  explainLine,
  type Explanation,
  NOTHING_APPLIES,
  sentenceOf,
  sentencesOf,
} from "../../engine/explanation.js";
import { NAMESPACE } from "../../manifest.js";
import type { Command, Outcome, Request } from "./command.js";
import { applyBaselines } from "./baselines.js";
import { acceptanceAsText, traceAsText } from "./formats/text.js";
import { messagesOf } from "./gaps.js";
import { lint } from "./lint.js";
import { evidenceToJson, type Report } from "./report.js";
import { Run } from "./run.js";
import { type Line, styled } from "./terminal.js";
import { UsageError } from "./usage-error.js";

function placeIn([operand = "", ...others]: readonly string[], cwd: string): { file: string; line: number } {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(operand) ?? [];
  if (file === undefined || others.length > 0)
    throw new UsageError("Name one line, as in `explain src/app.ts:12`.");
  const absolute = path.resolve(cwd, file);
  if (!fs.statSync(absolute, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${JSON.stringify(file)} is not a file that exists.`);
  const length = fs.readFileSync(absolute, "utf8").split(/\r\n|[\r\n\u2028\u2029]/).length;
  if (Number(line) < 1 || Number(line) > length)
    throw new UsageError(`${JSON.stringify(file)} has no line ${String(Number(line))}.`);
  return { file, line: Number(line) };
}

const SUPPRESSORS = { comment: "A comment", bulk: "A bulk suppression", baseline: "The baseline" };

function describeReport(report: Report, cwd: string, sites: readonly Explanation[]): Line[] {
  const { message, trace, evidence, rule } = report.finding;
  return [
    [styled("red", "Reported"), ` by ${report.ruleId}: ${message}`],
    // The verdict of a policy has given its evidence already.
    ...(sites.some((site) => site.rule === rule && site.verdict === "fails") ? [] : evidence).map(
      (answer) => `    ${sentenceOf(answer)}`,
    ),
    ...(trace.length > 1 ? ["  Trace:", ...traceAsText(trace, cwd)] : []),
    ...acceptanceAsText(report),
  ];
}

async function explain(request: Request): Promise<Outcome> {
  const { file, line } = placeIn(request.operands, request.cwd);
  const run = new Run(request, [file], true);
  const sites: Explanation[] = [];
  const found: Report[] = [];
  const rulesOff = new Set<string>();
  for await (const source of run.sources()) {
    sites.push(
      ...explainLine(
        engineFor(source.program, source.settings, request.cwd),
        source.file,
        line,
        source.rules,
      ),
    );
    for (const { rule } of sites) if (!source.rules.has(rule)) rulesOff.add(rule);
    found.push(...lint(run, source).reports);
  }
  const linted = (await applyBaselines(run, found, "read")).reports.filter(
    ({ finding: { location } }) => location.line <= line && line <= location.endLine,
  );
  const gaps = await run.gaps();
  const reports = linted.filter(({ suppressedBy }) => !suppressedBy);
  const suppressed = linted.flatMap(({ ruleId: rule, finding: { message }, suppressedBy }) =>
    suppressedBy ? { rule, message, by: suppressedBy } : [],
  );
  const [project, config] = (["project", "config"] as const)
    .map((key) => run.coverage.files.get(path.resolve(request.cwd, file))?.[key])
    .map((each) => each && relativePath(request.cwd, each));
  const indented = ([first = "", ...others]: string[]): string[] => [
    first,
    ...others.map((each) => `    ${each}`),
  ];
  return {
    data: {
      file,
      line,
      project,
      config,
      reports: reports.map(({ ruleId: rule, finding }) => ({
        rule,
        message: finding.message,
        ...evidenceToJson(finding, request.cwd),
      })),
      suppressed,
      rulesOff: [...rulesOff],
      sites,
      notJudged: gaps,
    },
    lines: [
      [styled("bold", `${file}:${String(line)}`)],
      ...(sites.length > 0 ? sites.map(sentencesOf).flatMap(indented) : [NOTHING_APPLIES]),
      ...[...rulesOff].map((rule) => `The rule ${NAMESPACE}/${rule} is off for this file.`),
      ...suppressed.map(({ rule, message, by }) => `${SUPPRESSORS[by]} suppresses ${rule}: ${message}`),
      ...reports.flatMap((report) => describeReport(report, request.cwd, sites)),
      ...messagesOf(gaps, false),
      ...(reports.length === 0 ? ["It is not reported."] : []),
    ],
    hasFindings: reports.length > 0,
  };
}

export const EXPLAIN: Command = {
  usage: "explain FILE:LINE",
  summary: "Says why a line is reported, or why it is not.",
  run: explain,
};
