// Programs for the files that no parser gives one: all files under oxlint, and those that the project service does not find.

import fs from "node:fs";
import path from "node:path";
import { distinct, memoize, remember } from "../collections.js";
import { filesWhere, foldersUpFrom, isProjectFile } from "../compiler/origin.js";
import { type LoadedProgram, programLoader } from "../compiler/programs.js";
import type { ts } from "../compiler/typescript.js";
import { NAMESPACE } from "../manifest.js";
import { plainError } from "../wording.js";
import { configsAmong, type FoundProject, projectsFrom } from "./projects.js";

/** An editor lints again after a pause, and by then any file may have changed. A run from the command line makes none. */
const PAUSE_MS = 1000;

interface Opened {
  project: FoundProject;
  load: ReturnType<typeof programLoader>;
  /** The texts that have changed since it was opened. */
  overlay: Map<string, string>;
  program: LoadedProgram;
  files: Map<string, ts.SourceFile>;
}

const opened = new Map<string, Opened>();
const projectsUnder = new Map<string, FoundProject[]>();
const listedBy = memoize(({ fileNames }: FoundProject) => new Set(fileNames));
let lastUse = 0;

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
function projectsAbove(fileName: string): FoundProject[] {
  return distinct(
    foldersUpFrom(path.dirname(fileName)).flatMap((folder) => configsAmong([], [folder])),
  ).flatMap((config) => remember(projectsUnder, config, () => projectsFrom([config])));
}

/** Takes in what has changed on disk. A project whose config or list of files has changed is closed. */
function refresh(): void {
  projectsUnder.clear();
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
      if (text !== file.text || overlay.has(name)) overlay.set(name, text);
    }
  }
}

function updated(entry: Opened): Opened {
  const isChanged = [...entry.overlay].some(([name, text]) => (entry.files.get(name)?.text ?? text) !== text);
  return isChanged ? Object.assign(entry, loaded(entry.load(entry.overlay))) : entry;
}

/** Whether a tsconfig above a file, or one that it references, lists the file. */
export function isListed(fileName: string): boolean {
  return projectsAbove(fileName).some((project) => listedBy(project).has(fileName));
}

/** The program of the project that lists a file, or else imports it, with the text that is linted in the file's place. */
export function ownProgramFor(
  fileName: string,
  text: string,
): { program: LoadedProgram; file: ts.SourceFile } | undefined {
  if (Date.now() - lastUse > PAUSE_MS) refresh();
  try {
    const projects = projectsAbove(fileName);
    const importsIt = (each: FoundProject): boolean =>
      each.problems.length === 0 && each.fileNames.length > 0 && updated(open(each)).files.has(fileName);
    const project = projects.find((each) => listedBy(each).has(fileName)) ?? projects.find(importsIt);
    if (!project) return undefined;
    const [problem] = project.problems;
    if (problem !== undefined) throw plainError(`${NAMESPACE} cannot use ${project.path}: ${problem}`);
    const entry = open(project);
    if (entry.files.get(fileName)?.text !== text || entry.overlay.has(fileName))
      entry.overlay.set(fileName, text);
    const { program, files } = updated(entry);
    const file = files.get(fileName);
    return file && { program, file };
  } finally {
    noteUse();
  }
}

/** The time that a check takes is no pause. */
export function noteUse(): void {
  lastUse = Date.now();
}
