import fs from "node:fs";
import { groupBy } from "../../collections.js";
import { locationText, relativePath } from "../../compiler/locations.js";
import { coverageOf } from "./check.js";
import type { Command, Outcome, Request } from "./command.js";
import { BOM, Plan, WHY_LEFT } from "./fix-plan.js";
import { printable } from "./formats.js";
import { openProjects } from "./open.js";
import { applyEdits, editsByFile } from "./patches.js";
import { writeWhole } from "./paths.js";
import { type Report, reportToJson } from "./report.js";
import { counted, showProgress } from "./terminal.js";

async function fix(request: Request): Promise<Outcome> {
  const { cwd, operands, flags } = request;
  const workspace = await openProjects(request);
  const plan = new Plan(workspace, request);
  const projects = await workspace.projects(operands);
  for (const project of projects) if (await workspace.isWanted(project, operands)) await plan.add(project);
  await workspace.finish(operands);
  const users = (
    operands.length > 0 && plan.taken.length > 0 ? await (await openProjects(request)).projects([]) : projects
  ).filter(({ fileNames }) => fileNames.length > 0);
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
      problems: workspace.unparsed,
    },
    lines: [
      ...(flags["dry-run"] && diff ? [diff] : []),
      ...coverageOf(workspace).notes,
      `${flags["dry-run"] ? "Would fix" : "Fixed"} ${counted(taken.length, "finding")} in ${counted(changes.length, "file")}.`,
      ...(flags["dry-run"]
        ? []
        : taken.map(({ report }) => printable(`  ${placeOf(report)}  ${report.ruleId}`))),
      ...[...groupBy(left, ({ why }) => why)].flatMap(([why, own]) => [
        `Left ${String(own.length)}, because ${WHY_LEFT[why]}:`,
        ...own.map(({ report, detail }) => printable(`  ${placeOf(report)}  ${detail ?? report.ruleId}`)),
      ]),
    ],
    hasFindings: [
      ...left.map(({ report }) => report),
      ...(flags["dry-run"] ? taken.map(({ report }) => report) : []),
    ].some(({ severity }) => severity === "error"),
    problems: workspace.unparsed,
  };
}

export const FIX: Command = {
  usage: "fix [PATH…]",
  summary: "Applies the edits to types that the compiler accepts.",
  options: {
    suggestions: "--suggestions      Also apply a finding's only suggestion, which may change behaviour.",
    "dry-run": "--dry-run          Print a diff, and write nothing.",
  },
  run: fix,
};
