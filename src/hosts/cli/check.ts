import fs from "node:fs";
import { relativePath } from "../../compiler/locations.js";
import { folderWith } from "../../projects/packages.js";
import { listOf } from "../../wording.js";
import { Baseline, BASELINE_FILE, readBaseline, writeBaseline } from "./baseline.js";
import type { Command, Outcome, Request } from "./command.js";
import { asGitHubCommands } from "./formats/github.js";
import { repositoryRootOf } from "./formats/repository.js";
import { asSarif } from "./formats/sarif.js";
import { asText } from "./formats/text.js";
import { messagesOf } from "./gaps.js";
import { lint } from "./lint.js";
import { compareReports, type Report, reportToJson } from "./report.js";
import { Run } from "./run.js";
import { counted, json, type Line } from "./terminal.js";
import { UsageError } from "./usage-error.js";

const FORMATS = ["text", "json", "sarif", "github"] as const;

function maxWarningsIn(text = "-1"): number {
  if (!/^(-1|\d+)$/.test(text))
    throw new UsageError(`--max-warnings is ${JSON.stringify(text)}, and must be a whole number.`);
  return text === "-1" ? Infinity : Number(text);
}

export async function baselineRootOf(run: Run): Promise<string> {
  const { cwd } = run.request;
  const { file, root, isESLint } = await run.rootConfig();
  return isESLint ? cwd : file === undefined ? (folderWith(BASELINE_FILE, cwd) ?? cwd) : root;
}

async function check(request: Request): Promise<Outcome> {
  const { cwd, operands, flags } = request;
  const format = FORMATS.find((each) => each === (flags.format ?? "text"));
  if (!format)
    throw new UsageError(
      `--format is ${JSON.stringify(flags.format)}, and must be ${listOf(FORMATS, "or")}.`,
    );
  const maxWarnings = maxWarningsIn(flags["max-warnings"]);
  const run = new Run(request, operands);
  const root = await baselineRootOf(run);
  const baseline = readBaseline(root);
  const recorded = flags["update-baseline"] ? new Baseline(root) : undefined;
  const reports: Report[] = [];
  let accepted = 0;
  for await (const source of run.sources()) {
    // A slice of a string would keep the whole file's text alive.
    const linted = structuredClone(lint(run, source));
    reports.push(...linted.commentReports);
    for (const report of linted.reports.filter(({ suppressedBy }) => !suppressedBy)) {
      recorded?.record(report.finding);
      if (recorded ?? baseline.covers(report.finding)) accepted++;
      else reports.push(report);
    }
  }
  reports.sort(compareReports);

  const { coverage } = run;
  const gaps = await run.gaps();
  const unread = messagesOf(gaps, true);
  const isDecided = (file: string): boolean =>
    !request.rules &&
    (coverage.isJudged(file) ||
      !fs.existsSync(file) ||
      (operands.length === 0 && !request.projects && run.selection.includes(file)));
  // After a run that was cut short, the baseline would lose entries that are still needed.
  if (recorded && unread.length === 0)
    writeBaseline(root, [
      ...baseline.remaining((file) => !isDecided(file)),
      ...recorded.remaining(() => true),
    ]);
  const unneeded = recorded || unread.length > 0 ? [] : baseline.remaining(isDecided);

  const errors = reports.filter(({ severity }) => severity === "error").length;
  const warnings = reports.length - errors;
  const checked = coverage.filesWhere(undefined).length;
  const isUncovered = flags["require-coverage"] === true && gaps.some(({ level }) => level === "warning");
  const problems = [
    ...unread,
    ...(isUncovered ? ["Some code was not judged, which --require-coverage does not allow."] : []),
  ];
  const summary = [
    ...(unneeded.length > 0
      ? [
          `${counted(unneeded.length, "entry", "entries")} of the baseline ${unneeded.length === 1 ? "is" : "are"} no longer needed, which \`check --update-baseline\` removes:`,
          ...unneeded.map(({ file, rule, fault }) => `  ${file}  ${rule}  ${fault}`),
        ]
      : []),
    recorded
      ? unread.length > 0
        ? `${BASELINE_FILE} is unchanged.`
        : `Recorded ${counted(accepted, "finding")} in ${BASELINE_FILE}.`
      : `Checked ${counted(checked, "file")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}${accepted > 0 ? `, ${String(accepted)} in the baseline` : ""}.`,
    ...(warnings > maxWarnings
      ? [`That is more warnings than the ${String(maxWarnings)} that --max-warnings allows.`]
      : []),
  ];
  const data = {
    findings: reports.map((each) => reportToJson(each, cwd)),
    files: checked,
    unresolvedImports: coverage.untypedImports.length,
    leftToESLint: [],
    inNoProject: coverage.filesWhere("no-project").map((each) => relativePath(cwd, each)),
    notJudged: gaps,
    baseline: { accepted, unneeded },
    problems,
  };
  const printers: Record<typeof format, () => Line[]> = {
    text: () => [...asText(reports, cwd), ...messagesOf(gaps, false), ...summary],
    github: () => asGitHubCommands(reports, gaps, summary, repositoryRootOf(cwd)),
    json: () => [json(data)],
    sarif: () => [json(asSarif(reports, gaps, problems.length === 0, repositoryRootOf(cwd)))],
  };
  return { data, lines: printers[format](), hasFindings: errors > 0 || warnings > maxWarnings, problems };
}

export const CHECK: Command = {
  usage: "check [PATH…]",
  summary: "Reports what the ESLint rules would, with no ESLint config.",
  options: [
    "format",
    "rule",
    "max-warnings",
    "report-unused-disable-directives",
    "require-coverage",
    "update-baseline",
  ],
  run: check,
};
