import fs from "node:fs";
import { distinct } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { listOf } from "../../wording.js";
import { Baseline, BASELINE_FILE, writeBaseline } from "./baseline.js";
import type { Command, Outcome, Request } from "./command.js";
import { asGitHubCommands, asSarif, asText, printable } from "./formats.js";
import { openProjects } from "./open.js";
import { isSelected } from "./paths.js";
import type { ProjectWorkspace } from "./project-workspace.js";
import { type Report, reportToJson } from "./report.js";
import { counted } from "./terminal.js";
import { UsageError } from "./usage-error.js";

const FORMATS = ["text", "json", "sarif", "github"];
const MAX_NAMED = 3;

function someOf(items: readonly string[]): string {
  const more = items.length - MAX_NAMED;
  return printable(listOf([...items.slice(0, MAX_NAMED), ...(more > 0 ? [`${String(more)} more`] : [])]));
}

/** What a run did not see, so that a pass is not taken for more than it is. */
export function coverageOf({ unresolved, leftOut, cwd }: ProjectWorkspace): {
  data: object;
  notes: string[];
} {
  const files = leftOut.map((each) => relativePath(cwd, each));
  const components = files.filter((each) => /\.(vue|svelte)$/.test(each));
  const strays = files.filter((each) => !components.includes(each));
  const notes = [
    unresolved.length > 0 &&
      `${counted(unresolved.length, "import")} did not resolve to types, so what comes from ${someOf(distinct(unresolved))} was not judged.`,
    components.length > 0 && `Left to ESLint, with a parser for components: ${someOf(components)}.`,
    strays.length > 0 && `Not checked, since no tsconfig has them: ${someOf(strays)}.`,
  ].filter((each) => each !== false);
  return {
    data: { unresolvedImports: unresolved.length, leftToESLint: components, inNoProject: strays },
    notes,
  };
}

async function check(request: Request): Promise<Outcome> {
  const { cwd, operands, format = "text", flags } = request;
  if (!FORMATS.includes(format))
    throw new UsageError(`--format is ${JSON.stringify(format)}, and must be ${listOf(FORMATS, "or")}.`);
  const workspace = await openProjects(request);
  const { root } = workspace.config;
  const baseline = workspace.baseline();
  const recorded = flags["update-baseline"] ? new Baseline(root) : undefined;
  const results: Report[] = [];
  let accepted = 0;
  for await (const source of workspace.sources(operands))
    for (const report of workspace.reportsOf(source, recorded ? new Baseline(root) : baseline)) {
      if (report.suppressedBy === "baseline" || (recorded && !report.suppressedBy)) accepted++;
      if (report.suppressedBy) continue;
      if (recorded) recorded.record(report.finding);
      // A slice of a string would keep the whole file's text alive.
      else results.push(structuredClone(report));
    }
  results.sort(({ finding: { location: a } }, { finding: { location: b } }) =>
    a.file === b.file ? 0 : a.file < b.file ? -1 : 1,
  );

  const { unparsed: problems, checked } = workspace;
  const isDecided = (file: string): boolean =>
    checked.has(file) ||
    !fs.existsSync(file) ||
    (operands.length === 0 && !request.projects && isSelected(cwd, [], file));
  // After a run that was cut short, the baseline would lose entries that are still needed.
  if (recorded && problems.length === 0)
    writeBaseline(root, [
      ...baseline.remaining((file) => !isDecided(file)),
      ...recorded.remaining(() => true),
    ]);
  const unneeded = recorded || problems.length > 0 ? [] : baseline.remaining(isDecided);
  const errors = results.filter(({ severity }) => severity === "error").length;
  const coverage = coverageOf(workspace);
  const summary = [
    ...coverage.notes,
    ...(unneeded.length > 0
      ? [
          `${counted(unneeded.length, "entry", "entries")} of the baseline ${unneeded.length === 1 ? "is" : "are"} no longer needed, which \`check --update-baseline\` removes:`,
          ...unneeded.map(({ file, rule, fault }) => printable(`  ${file}  ${rule}  ${fault}`)),
        ]
      : []),
    recorded
      ? problems.length > 0
        ? `${BASELINE_FILE} is unchanged.`
        : `Recorded ${counted(accepted, "finding")} in ${BASELINE_FILE}.`
      : `Checked ${counted(checked.size, "file")}: ${counted(errors, "error")}, ${counted(results.length - errors, "warning")}${accepted > 0 ? `, ${String(accepted)} in the baseline` : ""}.`,
  ];
  const data = {
    findings: results.map((each) => reportToJson(each, cwd)),
    files: checked.size,
    ...coverage.data,
    baseline: { accepted, unneeded },
    problems,
  };
  const printers: Record<string, () => string[]> = {
    text: () => [...asText(results, cwd), ...summary],
    github: () => [
      ...asGitHubCommands(results, cwd),
      ...summary.map((line) => line.replace(/^\s*::/, "· ::")),
    ],
    json: () => [JSON.stringify(data, undefined, 2)],
    sarif: () => [JSON.stringify(asSarif(results, cwd, problems), undefined, 2)],
  };
  return { data, lines: printers[format]?.() ?? [], hasFindings: errors > 0, problems };
}

export const CHECK: Command = {
  usage: "check [PATH…]",
  summary: "Reports what the ESLint rules would, with no ESLint config.",
  options: {
    format: "--format FORMAT    text, json, sarif or github.",
    "update-baseline": "--update-baseline  Accept today's findings, which later runs leave out.",
  },
  run: check,
};
