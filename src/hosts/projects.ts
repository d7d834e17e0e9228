import fs from "node:fs";
import path from "node:path";
import { distinct, firstDefined, remember } from "../collections.js";
import { foldersUpFrom } from "../compiler/origin.js";
import { type ProjectConfig, readProjectConfig } from "../compiler/programs.js";

/** A project, with the test for the files that are checked as part of it. */
export interface FoundProject extends ProjectConfig {
  owns(file: string): boolean;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

const configIn = (folder: string): string | undefined =>
  CONFIG_NAMES.map((name) => path.join(folder, name)).find((each) => fs.existsSync(each));

/** The files below a folder, outside hidden folders such as `.next`. */
export function visibleFilesBelow(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const name = path.join(folder, entry.name);
    if (!entry.isDirectory()) return name;
    return entry.name === "node_modules" || entry.name.startsWith(".") ? [] : visibleFilesBelow(name);
  });
}

/** The configs that these files lie under: those among them, and the nearest above each start. */
export function configsAmong(files: readonly string[], starts: readonly string[]): string[] {
  const folders = files
    .filter((each) => CONFIG_NAMES.includes(path.basename(each)))
    .map((each) => path.dirname(each));
  return distinct([
    ...folders.flatMap((each) => configIn(each) ?? []),
    ...starts.flatMap((each) => firstDefined(foldersUpFrom(each), configIn) ?? []),
  ]);
}

/** Reads configs and what they reference. As in an editor, a file belongs to the nearest one above it that leads to it. */
export function projectsFrom(configs: readonly string[]): FoundProject[] {
  const all = new Map<string, ProjectConfig>();
  const owners = new Map<string, ProjectConfig>();
  const reachedFrom = (start: string): ProjectConfig[] => {
    const reached = new Set([start]);
    const read = (each: string): ProjectConfig => remember(all, each, () => readProjectConfig(each));
    for (const each of reached) for (const reference of read(each).references) reached.add(reference);
    return [...reached].map(read);
  };
  for (const start of configs.toSorted((a, b) => path.dirname(b).length - path.dirname(a).length))
    for (const project of reachedFrom(start))
      for (const file of project.fileNames)
        if (file.startsWith(path.dirname(start) + path.sep) && !owners.has(file)) owners.set(file, project);
  for (const project of all.values())
    for (const file of project.fileNames) remember(owners, file, () => project);
  // A file that is only imported belongs to the first program that has it.
  return [...all.values()].map((project) => ({
    ...project,
    owns: (file) => remember(owners, file, () => project) === project,
  }));
}
