import fs from "node:fs";
import path from "node:path";
import { foldersUpFrom, isProjectFile } from "../../compiler/origin.js";
import { programLoader } from "../../compiler/programs.js";
import { configsAmong, type FoundProject, projectsFrom } from "../projects.js";

/** The files of a project's program, and when the latest of them was changed. */
const programs = new Map<string, { files: Set<string>; changedAt: number }>();

const lastChangeOf = (files: Iterable<string>): number =>
  [...files].reduce(
    (latest, file) => Math.max(latest, fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity),
    0,
  );

function filesOf(project: FoundProject): ReadonlySet<string> {
  const known = programs.get(project.path);
  if (
    known &&
    project.fileNames.every((each) => known.files.has(each)) &&
    lastChangeOf(known.files) === known.changedAt
  )
    return known.files;
  const own = programLoader(project)().getSourceFiles().filter(isProjectFile);
  const names = [project.path, ...project.fileNames, ...own.map(({ fileName }) => path.resolve(fileName))];
  // A project may know a file only through a link.
  const files = new Set(names.flatMap((each) => (fs.existsSync(each) ? [each, fs.realpathSync(each)] : [])));
  programs.set(project.path, { files, changedAt: lastChangeOf(files) });
  return files;
}

/** The files that some project was seen to list. */
const listed = new Set<string>();

/** As the project service decides: a tsconfig above the file lists it or imports it, or references one that lists it. */
export function isInSomeProject(file: string): boolean {
  if (listed.has(file) || [...programs.values()].some(({ files }) => files.has(file))) return true;
  const configs = configsAmong([], foldersUpFrom(path.dirname(file)));
  const projects = projectsFrom(configs);
  for (const { fileNames } of projects) for (const each of fileNames) listed.add(each);
  return (
    listed.has(file) ||
    projects.some(
      (each) => configs.includes(each.path) && each.fileNames.length > 0 && filesOf(each).has(file),
    )
  );
}
