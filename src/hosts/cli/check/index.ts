import { relativePath } from "../../../compiler/locations.js";
import { listOf } from "../../../wording.js";
import { applyBaselines, type BaselineMode } from "../baselines.js";
import type { Command, Outcome, Request } from "../command.js";
import { asGitHubCommands } from "../formats/github.js";
import { repositoryRootOf } from "../formats/repository.js";
import { asSarif } from "../formats/sarif.js";
import { asText } from "../formats/text.js";
import { messagesOf } from "../gaps.js";
import type { Flags } from "../options.js";
import { compareReports, reportToJson } from "../report.js";
import { NothingChecked, Run } from "../run.js";
import { counted, json, type Line } from "../terminal.js";
import { UsageError } from "../usage-error.js";
import { lintProjects } from "./all-projects.js";

const FORMATS = ["text", "json", "sarif", "github"] as const;

function maxWarningsIn(text = "-1"): number {
  if (!/^(-1|\d+)$/.test(text))
    throw new UsageError(`--max-warnings is ${JSON.stringify(text)}, and must be a whole number.`);
  return text === "-1" ? Infinity : Number(text);
}

const BASELINE_FLAGS = ["update-baseline", "prune-baseline", "no-baseline"] as const;

function baselineModeIn(flags: Flags): BaselineMode | undefined {
  const [flag, other] = BASELINE_FLAGS.filter((each) => flags[each]);
  if (flag && other) throw new UsageError(`--${flag} and --${other} cannot be used together.`);
  return flag
    ? ({ "update-baseline": "update", "prune-baseline": "prune", "no-baseline": undefined } as const)[flag]
    : "read";
}

async function check(request: Request): Promise<Outcome> {
  const { cwd, operands, flags } = request;
  const format = FORMATS.find((each) => each === (flags.format ?? "text"));
  if (!format)
    throw new UsageError(
      `--format is ${JSON.stringify(flags.format)}, and must be ${listOf(FORMATS, "or")}.`,
    );
  const maxWarnings = maxWarningsIn(flags["max-warnings"]);
  const mode = baselineModeIn(flags);
  const run = new Run(request, operands);
  const failures: string[] = [];
  const linted = await lintProjects(run).catch((error: unknown) => {
    // A program that reads the output still gets its format.
    if (!(error instanceof NothingChecked) || (format === "text" && !flags.json)) throw error;
    failures.push(error.message);
    return [];
  });
  const found = linted.flatMap(({ reports }) => reports).filter(({ suppressedBy }) => !suppressedBy);
  const ofComments = linted.flatMap(({ commentReports }) => commentReports);

  const { coverage } = run;
  const gaps = await run.gaps();
  const unread = failures.length > 0 ? failures : messagesOf(gaps, true);
  const baseline = await applyBaselines(run, found, mode, unread.length === 0);
  const reports = [...baseline.reports.filter(({ suppressedBy }) => !suppressedBy), ...ofComments].sort(
    compareReports,
  );
  const { accepted, unneeded } = baseline;
  const errors = reports.filter(({ severity }) => severity === "error").length;
  const warnings = reports.length - errors;
  const checked = coverage.filesWhere(undefined).length;
  const isUncovered = flags["require-coverage"] === true && gaps.some(({ level }) => level === "warning");
  const problems = [
    ...unread,
    ...(isUncovered ? ["Some code was not judged, which --require-coverage does not allow."] : []),
  ];
  const summary = [
    ...baseline.lines,
    ...(mode === "update" && unread.length === 0
      ? []
      : [
          `Checked ${counted(checked, "file")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}${accepted > 0 ? `, ${String(accepted)} in the baseline` : ""}.`,
        ]),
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
    ...BASELINE_FLAGS,
    "cache",
    "watch",
    "concurrency",
  ],
  run: check,
};
