import path from "node:path";
import { distinct, memoize, remember, toList } from "../../../collections.js";
import { collectInterruptions } from "../../../compiler/attempt.js";
import { foldersUpFrom, isProjectFile, projectFilesOf } from "../../../compiler/origin.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import { hasTree, ts } from "../../../compiler/typescript.js";
import { lookupsIn, recording, Trail } from "../../../consulted.js";
import { engineFor } from "../../../engine/engine.js";
import type { FoundProject } from "../../../projects/find.js";
import { retraceLookups } from "../../../projects/lookups.js";
import { isDebugging } from "../../../switches.js";
import type { FileConfig } from "../config/source.js";
import type { FileCoverage } from "../coverage.js";
import { lint } from "../lint.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import { type CheckedProject, keyOf } from "./cache.js";
import { DependencyGraph, type FileEngine } from "./dependencies.js";
import {
  addTextReadSince,
  hasChangedSince,
  type Inputs,
  noInputs,
  recordInputs,
  recordRereads,
} from "./inputs.js";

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

/** An earlier result, if nothing but the texts of some of the program's own files has changed since. */
export interface Edit {
  checked: CheckedProject;
  inputs: Inputs;
  edited: string[];
  /** When the disk was compared with the inputs. */
  at: number;
}

const engineOf = (run: Run, program: LoadedProgram, config: FileConfig): FileEngine => ({
  engine: engineFor(program, config.settings, run.request.cwd),
  configKey: configKeyOf(config),
});

/** With a `graph`, it notes there what each file depends on, and takes the files that the graph spares from `earlier`. */
async function lintFiles(
  run: Run,
  project: FoundProject,
  program: LoadedProgram,
  graph?: DependencyGraph,
  earlier: CheckedProject["files"] = {},
): Promise<{ checked: CheckedProject; isSure: boolean }> {
  const fileNames = projectFilesOf(program).map(({ fileName }) => path.resolve(fileName));
  const configs = new Map<string, FileConfig>();
  for (const name of fileNames)
    for (const each of toList(await run.configIn(project, name))) configs.set(name, each);
  const [kept, interruptions] = collectInterruptions(() =>
    [...configs].flatMap(([name, config]) => {
      const file = earlier[name];
      return file?.configKey === configKeyOf(config) && graph?.keeps(name, engineOf(run, program, config))
        ? [[name, file] as const]
        : [];
    }),
  );
  const files: CheckedProject["files"] = Object.fromEntries(kept);
  const covered = new Map<string, FileCoverage>();
  const linted = new Map<string, Linted>();
  const trails = new Map<string, Trail>();
  for await (const source of run.sourcesOf(project, program, covered, (name) => name in files)) {
    const name = path.resolve(source.file.fileName);
    linted.set(
      name,
      remember(trails, name, () => new Trail()).during(() => lint(run, source)),
    );
  }
  // The interruption of a shared question is told at the first file that asks, and a warm memo spares steps.
  const isWhole =
    interruptions.length === 0 && [...covered.values()].every((each) => !each.interruptions?.length);
  for (const [name, config] of configs) {
    const coverage = covered.get(name);
    if (!coverage) continue;
    files[name] = { configKey: configKeyOf(config), coverage, linted: linted.get(name) };
    if (isWhole)
      graph?.note(name, engineOf(run, program, config), toList(trails.get(name)).flatMap(lookupsIn));
  }
  if (graph && isDebugging())
    process.stderr.write(`container-types: ${String(covered.size)} checked, ${String(kept.length)} kept\n`);
  // A slice of a string would keep the whole file's text alive.
  const checked = {
    ...structuredClone({ fileNames, files }),
    dependencies: isWhole ? graph?.data : undefined,
  };
  return { checked, isSure: isWhole || (kept.length === 0 && interruptions.length === 0) };
}

/** Adds to `inputs` what the key does not have, and what TypeScript 7 has read in its own process. */
function loadRecorded(
  project: FoundProject,
  load: () => LoadedProgram,
  inputs: Inputs,
  edit?: Edit,
): LoadedProgram {
  const since = edit?.at ?? Date.now();
  const own = new Set(edit?.checked.fileNames);
  const known = new Set(Object.keys(inputs.answers.text));
  for (const folder of foldersUpFrom(path.dirname(project.path)))
    for (const name of INSTALL_STATES) ts.sys.readFile(path.join(folder, "node_modules", name));
  // The key has their effect. As inputs, they tell `--watch` where to look.
  for (const name of (project.parsed?.options.configFile as ts.TsConfigSourceFile | undefined)
    ?.extendedSourceFiles ?? [])
    ts.sys.readFile(name);
  const program = load();
  if (program.getSourceFiles().every(hasTree)) return program;
  const unknown = program
    .getSourceFiles()
    .filter(
      (file) => !known.has(file.fileName) || (isProjectFile(file) && !own.has(path.resolve(file.fileName))),
    );
  for (const { fileName } of unknown)
    if (!Object.hasOwn(inputs.answers.text, fileName)) addTextReadSince(inputs, fileName, since);
  retraceLookups(project, unknown);
  return program;
}

/**
 * Checks the files that are a project's to check. With `isRecorded`, the inputs have all that the result depends on.
 * `load` is told if it cannot use a program that it has given before.
 */
export async function checkProject(
  run: Run,
  project: FoundProject,
  load: (isAnew?: boolean) => LoadedProgram,
  isRecorded: boolean,
  edit?: Edit,
): Promise<{ checked: CheckedProject; inputs: Inputs }> {
  const inputs = edit?.inputs ?? noInputs();
  if (!isRecorded) return { checked: (await lintFiles(run, project, load())).checked, inputs };
  for (const file of Object.keys(edit ? inputs.answers.text : {}))
    if (edit?.edited.includes(path.resolve(file))) Reflect.deleteProperty(inputs.answers.text, file);
  const result = await recording(() =>
    recordInputs(inputs, async () => {
      const program = loadRecorded(project, () => load(!edit), inputs, edit);
      const isWritten = (name: string): boolean =>
        !edit?.edited.includes(name) && hasChangedSince(name, edit?.at ?? 0);
      if (edit?.checked.fileNames.some(isWritten)) return undefined;
      // TypeScript 6 orders the constituents of a union as it meets them, so there each file depends on those before it.
      const graph =
        program.whole.getResolvedFiles &&
        new DependencyGraph(program, edit?.checked.dependencies, edit?.edited);
      return recordRereads(inputs, () => lintFiles(run, project, program, graph, edit?.checked.files));
    }),
  );
  return result?.isSure ? { checked: result.checked, inputs } : checkProject(run, project, load, true);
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
