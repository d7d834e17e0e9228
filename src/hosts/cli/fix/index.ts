import { groupBy } from "../../../collections.js";
import { locationText, relativePath } from "../../../compiler/locations.js";
import type { ProgramLoader } from "../../../compiler/programs.js";
import type { Compiler } from "../../../projects/compiler.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import { listOf } from "../../../wording.js";
import type { Command, Outcome, Request } from "../command.js";
import { messagesOf } from "../gaps.js";
import { compareReports, type Report, reportToJson } from "../report.js";
import { Run } from "../run.js";
import { counted, showProgress } from "../terminal.js";
import { type FileChange, withoutSignals, WriteError, writeFiles } from "../write-files.js";
import { Plan, WHY_LEFT } from "./plan.js";
import { verifyPatches } from "./verify.js";

/** Keeps the loader of the project that was asked for last, so that just one program is in memory, and a sole one is parsed once. */
function lastLoader(compiler: Compiler): (project: ProjectConfig) => ProgramLoader {
  let last: { project: ProjectConfig; load: ProgramLoader } | undefined;
  return (project) => {
    if (last?.project !== project) last = undefined;
    return (last ??= { project, load: compiler.ownLoaderFor(project) }).load;
  };
}

async function diffOf(changes: readonly FileChange[], cwd: string): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return changes
    .map(({ file, before = "", after }) => {
      const name = relativePath(cwd, file);
      return createTwoFilesPatch(
        `a/${name}`,
        `b/${name}`,
        before.toString(),
        after.toString(),
        undefined,
        undefined,
        options,
      );
    })
    .join("");
}

/** Gives the files that have changed, and what went wrong. */
async function write(
  plan: Plan,
  changes: readonly FileChange[],
  cwd: string,
): Promise<{ changed: string[]; problems: string[] }> {
  try {
    await withoutSignals(() => {
      writeFiles(changes);
    });
    return { changed: changes.map(({ file }) => file), problems: [] };
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
    plan.leave("unwritten", () => "");
    const stuck = listOf(error.stuck.map((file) => relativePath(cwd, file)));
    const outcome =
      error.stuck.length === 0
        ? "No file was changed."
        : `The old text of ${stuck} could not be put back either, so restore it.`;
    return {
      changed: error.stuck,
      problems: [`${relativePath(cwd, error.file)} was not written: ${error.reason}. ${outcome}`],
    };
  }
}

async function fix(request: Request): Promise<Outcome> {
  const { cwd, operands, flags } = request;
  const isDryRun = flags["dry-run"] === true;
  const [run, plan] = [new Run(request, operands), new Plan()];
  const checked: ProjectConfig[] = [];
  const loaderFor = lastLoader(request.compiler);
  for await (const project of run.projects()) {
    for await (const source of run.sourcesOf(project, loaderFor(project)())) plan.add(run, project, source);
    checked.push(project);
  }
  await run.finish();
  await verifyPatches(run, plan, checked, loaderFor);
  showProgress("");

  const changes = plan.changes();
  const diff = isDryRun || flags.json ? await diffOf(changes, cwd) : "";
  const { changed, problems } = isDryRun ? { changed: [], problems: [] } : await write(plan, changes, cwd);
  const gaps = await run.gaps();
  problems.push(...messagesOf(gaps, true));
  const fixed = plan.taken.map(({ report }) => report).sort(compareReports);
  const left = plan.left.toSorted((a, b) => compareReports(a.report, b.report));
  const placeOf = ({ finding }: Report): string => locationText(finding.location, cwd);
  return {
    data: {
      fixed: fixed.map((report) => reportToJson(report, cwd)),
      left: left.map(({ report, why, detail }) => ({
        ...reportToJson(report, cwd),
        why: WHY_LEFT[why],
        detail,
      })),
      changedFiles: changed.map((file) => relativePath(cwd, file)).sort(),
      diff,
      problems,
    },
    lines: [
      ...(isDryRun && diff ? [{ verbatim: diff }] : []),
      ...messagesOf(gaps, false),
      `${isDryRun ? "Would fix" : "Fixed"} ${counted(fixed.length, "finding")} in ${counted((isDryRun ? changes : changed).length, "file")}.`,
      ...(isDryRun ? [] : fixed.map((report) => `  ${placeOf(report)}  ${report.ruleId}`)),
      ...[...groupBy(left, ({ why }) => why)].flatMap(([why, own]) => [
        `Left ${String(own.length)}, because ${WHY_LEFT[why]}:`,
        ...own.map(({ report, detail }) => `  ${placeOf(report)}  ${detail ?? report.ruleId}`),
      ]),
    ],
    hasFindings: [...left.map(({ report }) => report), ...(isDryRun ? fixed : [])].some(
      ({ severity }) => severity === "error",
    ),
    problems,
  };
}

export const FIX: Command = {
  usage: "fix [PATH…]",
  summary: "Applies the edits to types that the compiler accepts.",
  options: ["rule", "suggestions", "dry-run"],
  run: fix,
};
