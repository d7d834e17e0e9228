import path from "node:path";
import { distinct, memoize } from "../../../collections.js";
import { foldersUpFrom, projectFilesOf } from "../../../compiler/origin.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import { hasTree, ts } from "../../../compiler/typescript.js";
import type { FoundProject } from "../../../projects/find.js";
import { retraceLookups } from "../../../projects/lookups.js";
import type { FileConfig } from "../config/source.js";
import type { FileCoverage } from "../coverage.js";
import { lint } from "../lint.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import { type CheckedProject, keyOf } from "./cache.js";
import { addTextReadSince, type Inputs, recordInputs, recordRereads } from "./inputs.js";

/** What package managers write at each install. */
const INSTALL_STATES = [
  ".package-lock.json",
  ".modules.yaml",
  ".yarn-integrity",
  ".yarn-state.yml",
  "../.pnp.cjs",
  "../bun.lock",
];

/** The resolved settings also have the files that their `path`s lead to. */
const configKeyOf = memoize(
  ({
    written,
    origin,
    settings,
    entries,
    prefix,
    noInlineConfig,
    reportsUnusedDirectives,
  }: FileConfig): string =>
    keyOf(
      [written, entries, prefix, noInlineConfig, reportsUnusedDirectives],
      [
        origin.file,
        origin.root,
        origin.isESLint,
        origin.entries.map(({ files, ignores, rules = {} }) => [files, ignores, Object.keys(rules)]),
      ],
      [settings.policies.map((each) => each.settings), settings.types],
    ),
);

async function lintAll(run: Run, project: FoundProject, program: LoadedProgram): Promise<CheckedProject> {
  const covered = new Map<string, FileCoverage>();
  const linted = new Map<string, Linted>();
  for await (const source of run.sourcesOf(project, program, covered))
    linted.set(path.resolve(source.file.fileName), lint(run, source));
  const files: CheckedProject["files"] = {};
  for (const [name, coverage] of covered) {
    const config = await run.configIn(project, name);
    if (config) files[name] = { configKey: configKeyOf(config), coverage, linted: linted.get(name) };
  }
  // A slice of a string would keep the whole file's text alive.
  return structuredClone({
    fileNames: projectFilesOf(program).map(({ fileName }) => path.resolve(fileName)),
    files,
  });
}

/** Checks the files that are a project's to check, and adds to `inputs`, if they are given, all that the result depends on. */
export function checkProject(
  run: Run,
  project: FoundProject,
  load: () => LoadedProgram,
  inputs?: Inputs,
): Promise<CheckedProject> {
  if (!inputs) return lintAll(run, project, load());
  return recordInputs(inputs, async () => {
    const [start, known] = [Date.now(), new Set(Object.keys(inputs.answers.text))];
    for (const folder of foldersUpFrom(path.dirname(project.path)))
      for (const name of INSTALL_STATES) ts.sys.readFile(path.join(folder, "node_modules", name));
    // The key has their effect. As inputs, they tell `--watch` where to look.
    for (const name of (project.parsed?.options.configFile as ts.TsConfigSourceFile | undefined)
      ?.extendedSourceFiles ?? [])
      ts.sys.readFile(name);
    const program = load();
    // TypeScript 7 keeps its trees, and reads the disk, in a process of its own.
    if (!program.getSourceFiles().every(hasTree)) {
      const unknown = program.getSourceFiles().filter(({ fileName }) => !known.has(fileName));
      for (const { fileName } of unknown)
        if (!Object.hasOwn(inputs.answers.text, fileName)) addTextReadSince(inputs, fileName, start);
      retraceLookups(project, unknown);
    }
    return recordRereads(inputs, () => lintAll(run, project, program));
  });
}

/**
 * Takes a result into a run's coverage, and gives its reports. If it lacks a file that is the project's to check now,
 * or has one under another config, it gives nothing.
 */
export async function adopt(
  run: Run,
  project: FoundProject,
  { fileNames, files }: CheckedProject,
): Promise<Linted[] | undefined> {
  const taken = [];
  for (const name of distinct(fileNames)) {
    const [config, file] = [await run.configIn(project, name), files[name]];
    if (!config) continue;
    if (file?.configKey !== configKeyOf(config)) return undefined;
    taken.push({ name, ...file });
  }
  for (const { name, coverage } of taken) run.coverage.files.set(name, coverage);
  return taken.flatMap(({ linted }) => linted ?? []);
}
