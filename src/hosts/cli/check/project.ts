import path from "node:path";
import { distinct } from "../../../collections.js";
import { foldersUpFrom, isProjectFile } from "../../../compiler/origin.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import { hasTree, ts } from "../../../compiler/typescript.js";
import { recording } from "../../../consulted.js";
import type { FoundProject } from "../../../projects/find.js";
import { retraceLookups } from "../../../projects/lookups.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import type { CheckedProject } from "./cache.js";
import { DependencyGraph } from "./dependencies.js";
import { configKeyOf, ProjectFiles } from "./files.js";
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

/** An earlier result, if nothing but the texts of some of the program's own files has changed since. */
export interface Edit {
  checked: CheckedProject;
  inputs: Inputs;
  edited: string[];
  /** When the disk was compared with the inputs. */
  at: number;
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
  retraceLookups(project, program, unknown);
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
  if (!isRecorded) return { checked: await (await ProjectFiles.of(run, project, load())).lint(), inputs };
  const edited = new Set(edit?.edited);
  for (const file of Object.keys(inputs.answers.text))
    if (edited.has(path.resolve(file))) Reflect.deleteProperty(inputs.answers.text, file);
  const check = async (): Promise<CheckedProject | undefined> => {
    const program = loadRecorded(project, () => load(!edit), inputs, edit);
    // A file that was written in the meantime may have been loaded with either text.
    if (edit?.checked.fileNames.some((name) => !edited.has(name) && hasChangedSince(name, edit.at)))
      return undefined;
    const files = await ProjectFiles.of(run, project, program);
    // TypeScript 6 orders the constituents of a union as it meets them, so there a file's messages depend on all files before it.
    if (!program.whole.getResolvedFiles) return recordRereads(inputs, () => files.lint());
    const graph = new DependencyGraph(program, edit?.checked.dependencies, edit?.edited);
    return recordRereads(inputs, () => files.lintChanged(graph, edit?.checked.files));
  };
  const checked = await recording(() => recordInputs(inputs, check));
  return checked ? { checked, inputs } : checkProject(run, project, load, true);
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
