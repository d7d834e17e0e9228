// Programs that stay open while files are linted one by one, for where the parser gives none that can be used:
// under oxlint, under another version of TypeScript, and for the files that the project service does not find.

import fs from "node:fs";
import path from "node:path";
import { distinct, memoize, remember, toList } from "../collections.js";
import { sourceTextOf } from "../compiler/locations.js";
import { filesWhere, foldersUpFrom, isProjectFile } from "../compiler/origin.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/programs.js";
import type { ts } from "../compiler/typescript.js";
import { NAMESPACE } from "../manifest.js";
import { plainError } from "../wording.js";
import { configsIn, type FoundProject, projectsFrom } from "./find.js";
import { type ParsedFiles, programLoader } from "./load.js";
import { inferredProject } from "./tsconfig.js";

/** An editor lints again after a pause, and by then any file may have changed. A run from the command line makes none. */
const PAUSE_MS = 1000;

interface Opened {
  project: FoundProject;
  load: ProgramLoader;
  /** The texts that have changed since it was opened. */
  overlay: Map<string, string>;
  program: LoadedProgram;
  files: Map<string, ts.SourceFile>;
}

const opened = new Map<string, Opened>();
const projectsUnder = new Map<string, FoundProject[]>();
const listedBy = memoize(({ fileNames }: FoundProject) => new Set(fileNames));
/** The libraries that the inferred projects share. */
const inferredFiles: ParsedFiles = new Map();
let lastUse = 0;

export const hasPaused = (): boolean => Date.now() - lastUse > PAUSE_MS;

function loaded(program: LoadedProgram): Pick<Opened, "program" | "files"> {
  return {
    program,
    files: new Map(filesWhere(program, () => true).map((file) => [path.resolve(file.fileName), file])),
  };
}

function open(project: FoundProject): Opened {
  return remember(opened, project.path, () => {
    const load = programLoader(project);
    return { project, load, overlay: new Map(), ...loaded(load()) };
  });
}

/** The projects that the tsconfigs above a file lead to, the nearest first. */
function projectsAbove(fileName: string, preferred?: string): FoundProject[] {
  return distinct([
    ...toList(preferred),
    ...foldersUpFrom(path.dirname(fileName)).flatMap(configsIn),
  ]).flatMap((config) => remember(projectsUnder, config, () => projectsFrom([config])));
}

/** Takes in what has changed on disk. A project whose config or list of files has changed is closed. */
function refresh(): void {
  projectsUnder.clear();
  for (const [name, { file }] of inferredFiles) if (!file || isProjectFile(file)) inferredFiles.delete(name);
  for (const [config, { project, files, overlay }] of opened) {
    const [current] = projectsFrom([config]);
    const own = [...files].filter(([, file]) => isProjectFile(file));
    const isSame =
      project.fileNames.join() === current?.fileNames.join() &&
      JSON.stringify(project.parsed?.raw) === JSON.stringify(current.parsed?.raw) &&
      own.every(([name]) => fs.existsSync(name));
    if (!isSame) opened.delete(config);
    for (const [name, file] of isSame ? own : []) {
      const text = fs.readFileSync(name, "utf8").replace(/^\uFEFF/, "");
      if (text !== sourceTextOf(file) || overlay.has(name)) overlay.set(name, text);
    }
  }
}

function textIn({ files }: Opened, fileName: string): string | undefined {
  const file = files.get(fileName);
  return file && sourceTextOf(file);
}

function updated(entry: Opened): Opened {
  const isChanged = [...entry.overlay].some(([name, text]) => (textIn(entry, name) ?? text) !== text);
  return isChanged ? Object.assign(entry, loaded(entry.load(entry.overlay))) : entry;
}

/** Whether a tsconfig above a file, or one that it references, lists the file. */
export function isListed(fileName: string): boolean {
  return projectsAbove(fileName).some((project) => listedBy(project).has(fileName));
}

/** Whether the tsconfig that lists a file has an error, such as a missing base. */
export function hasBrokenConfig(fileName: string): boolean {
  return projectsAbove(fileName).find((project) => listedBy(project).has(fileName))?.problem !== undefined;
}

/**
 * The program of the project that lists a file, or else imports it, with the text that is linted in the file's place.
 * `preferred` is a tsconfig to try before those above the file.
 */
export function ownProgramFor(
  fileName: string,
  text: string,
  preferred?: string,
): { program: LoadedProgram; file: ts.SourceFile } | undefined {
  if (hasPaused()) refresh();
  try {
    const projects = projectsAbove(fileName, preferred);
    const importsIt = (each: FoundProject): boolean =>
      !each.problem && each.fileNames.length > 0 && updated(open(each)).files.has(fileName);
    const project = projects.find((each) => listedBy(each).has(fileName)) ?? projects.find(importsIt);
    if (!project) return undefined;
    if (project.problem)
      throw plainError(`${NAMESPACE} cannot use ${project.path}: ${project.problem.message}`);
    const entry = open(project);
    if (textIn(entry, fileName) !== text || entry.overlay.has(fileName)) entry.overlay.set(fileName, text);
    const { program, files } = updated(entry);
    const file = files.get(fileName);
    return file && { program, file };
  } finally {
    noteUse();
  }
}

/** A program of its own, for a file that no project has. */
export function inferredProgramFor(
  fileName: string,
  text: string,
): { program: LoadedProgram; file: ts.SourceFile } | undefined {
  const load = programLoader(inferredProject(path.dirname(fileName), [fileName]), inferredFiles);
  const { program, files } = loaded(load(new Map([[fileName, text]])));
  const file = files.get(fileName);
  return file && { program, file };
}

/** The time that a check takes is no pause. */
export function noteUse(): void {
  lastUse = Date.now();
}
