import fs from "node:fs";
import path from "node:path";
import { distinct, firstDefined, remember } from "../../collections.js";
import { foldersUpFrom, isProjectFile } from "../../compiler/origin.js";
import { programLoader } from "../../compiler/programs.js";
import type { Program, ts } from "../../compiler/typescript.js";
import { NAMESPACE } from "../../manifest.js";
import { plainError } from "../../wording.js";
import { configsAmong, type FoundProject, projectsFrom } from "../projects.js";

/** An editor lints again after a pause, and by then any file may have changed. A run from the command line makes none. */
const PAUSE_MS = 1000;

interface Opened {
  project: FoundProject;
  load: ReturnType<typeof programLoader>;
  program: Program;
  files: Map<string, ts.SourceFile>;
}

const opened = new Map<string, Opened>();
const projectsUnder = new Map<string, FoundProject[]>();
let lastUse = 0;

function filesOf(program: Program): Opened["files"] {
  return new Map(program.getSourceFiles().map((file) => [path.resolve(file.fileName), file]));
}

function projectOf(fileName: string): FoundProject | undefined {
  return firstDefined(
    distinct(foldersUpFrom(path.dirname(fileName)).flatMap((folder) => configsAmong([], [folder]))),
    (config) =>
      remember(projectsUnder, config, () => projectsFrom([config])).find(({ fileNames }) =>
        fileNames.includes(fileName),
      ),
  );
}

function isOutdated({ project, files }: Opened, current: FoundProject): boolean {
  const textOnDisk = (name: string): string | undefined =>
    fs.existsSync(name) ? fs.readFileSync(name, "utf8").replace(/^\uFEFF/, "") : undefined;
  return (
    project.fileNames.join() !== current.fileNames.join() ||
    JSON.stringify(project.parsed?.raw) !== JSON.stringify(current.parsed?.raw) ||
    [...files].some(([name, file]) => isProjectFile(file) && textOnDisk(name) !== file.text)
  );
}

/** oxlint gives its plugins no types, so this is a program of our own, in which the file has the text that is linted. */
export function ownProgramFor(
  fileName: string,
  text: string,
): { program: Program; file: ts.SourceFile } | undefined {
  if (Date.now() - lastUse > PAUSE_MS) {
    projectsUnder.clear();
    for (const [config, each] of opened) {
      const current = projectsFrom([config])[0];
      if (!current || isOutdated(each, current)) opened.delete(config);
    }
  }
  try {
    const project = projectOf(fileName);
    if (!project) return undefined;
    const [problem] = project.problems;
    if (problem !== undefined) throw plainError(`${NAMESPACE} cannot use ${project.path}: ${problem}`);
    const entry = remember(opened, project.path, () => {
      const load = programLoader(project);
      const program = load();
      return { project, load, program, files: filesOf(program) };
    });
    if (entry.files.get(fileName)?.text !== text) {
      entry.program = entry.load(new Map([[fileName, text]]));
      entry.files = filesOf(entry.program);
    }
    const file = entry.files.get(fileName);
    return file && { program: entry.program, file };
  } finally {
    noteUse();
  }
}

/** The time that a check takes is no pause. */
export function noteUse(): void {
  lastUse = Date.now();
}
