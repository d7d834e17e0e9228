import fs from "node:fs";
import { groupBy } from "../../collections.js";
import { locationText, relativePath } from "../../compiler/locations.js";
import type { Command, Outcome, Request } from "./command.js";
import { BOM, Plan, WHY_LEFT } from "./fix-plan.js";
import { messagesOf } from "./gaps.js";
import { Run } from "./run.js";
import { applyEdits, editsByFile } from "./patches.js";
import { writeWhole } from "./paths.js";
import { type Report, reportToJson } from "./report.js";
import { counted, showProgress } from "./terminal.js";

async function fix(request: Request): Promise<Outcome> {
  const { cwd, operands, flags } = request;
  const run = new Run(request, operands);
  const plan = new Plan(run, request);
  for await (const project of run.projects()) await plan.add(project);
  await run.finish();
  const gaps = await run.gaps();
  const users = new Run(request, [])
    .allProjects()
    .filter(({ fileNames, problem }) => fileNames.length > 0 && !problem);
  if (users.length > 1) plan.tryAgainst(users);
  while (plan.dropChangedFiles()) plan.tryAgainst(users);
  showProgress("");

  const changes = [...editsByFile(plan.taken)].map(([file, edits]) => {
    const [before, text] = [fs.readFileSync(file, "utf8"), plan.texts.get(file) ?? ""];
    return {
      file,
      name: relativePath(cwd, file),
      before,
      after: (before === text ? "" : BOM) + applyEdits(text, edits),
    };
  });
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const diff = changes
    .map(({ name, before, after }) =>
      createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
        context: 3,
        headerOptions: FILE_HEADERS_ONLY,
      }),
    )
    .join("");
  if (!flags["dry-run"]) {
    // With a listener, a signal waits until all files are written.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => undefined);
    for (const { file, after } of changes) writeWhole(file, after);
  }

  const { taken, left } = plan;
  const placeOf = ({ finding }: Report): string => locationText(finding.location, cwd);
  return {
    data: {
      fixed: taken.map(({ report }) => reportToJson(report, cwd)),
      left: left.map(({ report, why, detail }) => ({
        ...reportToJson(report, cwd),
        why: WHY_LEFT[why],
        detail,
      })),
      diff,
      problems: messagesOf(gaps, true),
    },
    lines: [
      ...(flags["dry-run"] && diff ? [{ verbatim: diff }] : []),
      ...messagesOf(gaps, false),
      `${flags["dry-run"] ? "Would fix" : "Fixed"} ${counted(taken.length, "finding")} in ${counted(changes.length, "file")}.`,
      ...(flags["dry-run"] ? [] : taken.map(({ report }) => `  ${placeOf(report)}  ${report.ruleId}`)),
      ...[...groupBy(left, ({ why }) => why)].flatMap(([why, own]) => [
        `Left ${String(own.length)}, because ${WHY_LEFT[why]}:`,
        ...own.map(({ report, detail }) => `  ${placeOf(report)}  ${detail ?? report.ruleId}`),
      ]),
    ],
    hasFindings: [
      ...left.map(({ report }) => report),
      ...(flags["dry-run"] ? taken.map(({ report }) => report) : []),
    ].some(({ severity }) => severity === "error"),
    problems: messagesOf(gaps, true),
  };
}

export const FIX: Command = {
  usage: "fix [PATH…]",
  summary: "Applies the edits to types that the compiler accepts.",
  options: ["rule", "suggestions", "dry-run"],
  run: fix,
};
