import fs from "node:fs";
import { groupBy } from "../../collections.js";
import { coverageOf } from "./check.js";
import type { Command, Outcome, Request } from "./command.js";
import { BOM, Plan, WHY_LEFT } from "./fix-plan.js";
import { printable, type Result } from "./formats.js";
import { openProjects } from "./open.js";
import { applyEdits, editsByFile } from "./patches.js";
import { relativePath, writeWhole } from "./paths.js";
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
  const placeOfResult = ({ file, line }: Result): string => `${file}:${String(line)}`;
  return {
    data: {
      fixed: taken.map(({ result }) => result),
      left: left.map(({ result, why, detail }) => ({ ...result, why: WHY_LEFT[why], detail })),
      diff,
      problems: workspace.unparsed,
    },
    lines: [
      ...(flags["dry-run"] && diff ? [diff] : []),
      ...coverageOf(workspace).notes,
      `${flags["dry-run"] ? "Would fix" : "Fixed"} ${counted(taken.length, "finding")} in ${counted(changes.length, "file")}.`,
      ...(flags["dry-run"]
        ? []
        : taken.map(({ result }) => printable(`  ${placeOfResult(result)}  ${result.rule}`))),
      ...[...groupBy(left, ({ why }) => why)].flatMap(([why, own]) => [
        `Left ${String(own.length)}, because ${WHY_LEFT[why]}:`,
        ...own.map(({ result, detail }) => printable(`  ${placeOfResult(result)}  ${detail ?? result.rule}`)),
      ]),
    ],
    hasFindings: [
      ...left.map(({ result }) => result),
      ...(flags["dry-run"] ? taken.map(({ result }) => result) : []),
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
