import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { distinct, firstDefined, remember } from "../collections.js";
import { foldersUpFrom } from "../compiler/origin.js";
import { type ProjectConfig, readProjectConfig } from "./tsconfig.js";

/** A project, with the test for the files that are checked as part of it. */
export interface FoundProject extends ProjectConfig {
  owns(file: string): boolean;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
export const JAVASCRIPT_FILE = /\.([cm]?js|jsx)$/;

/** A folder may have both, with its JavaScript in the second. */
export const configsIn = (folder: string): string[] =>
  CONFIG_NAMES.map((name) => path.join(folder, name)).filter((each) => fs.existsSync(each));

/** The files below a folder, outside `node_modules`. Without `dot`, also outside hidden folders such as `.next`. */
export function filesBelow(folder: string, dot = false): string[] {
  const ignore = ["**/node_modules/**", "**/.git/**"];
  return globSync("**", { cwd: folder, ignore, dot, followSymbolicLinks: false })
    .map((each) => path.resolve(folder, each))
    .sort();
}

export const visibleFilesBelow = (folder: string): string[] => filesBelow(folder);

export function visibleFoldersBelow(folder: string): string[] {
  const options = {
    cwd: folder,
    ignore: ["**/node_modules/**"],
    onlyDirectories: true,
    followSymbolicLinks: false,
  };
  return globSync("**", options).map((each) => path.resolve(folder, each));
}

/** The configs that these files lie under: those among them, and the nearest above each start. */
export function configsAmong(files: readonly string[], starts: readonly string[]): string[] {
  const nearest = (start: string): string[] =>
    firstDefined(foldersUpFrom(start), (folder) => {
      const configs = configsIn(folder);
      return configs.length > 0 ? configs : undefined;
    }) ?? [];
  const folders = files
    .filter((each) => CONFIG_NAMES.includes(path.basename(each)))
    .map((each) => path.dirname(each));
  return distinct([...distinct(folders).flatMap(configsIn), ...distinct(starts).flatMap(nearest)]);
}

/** A config and all that it references, directly or not. */
export function reachedFrom<Config extends ProjectConfig>(
  start: string,
  read: (config: string) => Config,
): Config[] {
  const reached = new Set([start]);
  for (const each of reached) for (const reference of read(each).references) reached.add(reference);
  return [...reached].map(read);
}

/** Reads configs and what they reference. As in an editor, a file belongs to the nearest one above it that leads to it. */
export function projectsFrom(configs: readonly string[]): FoundProject[] {
  const all = new Map<string, ProjectConfig>();
  const owners = new Map<string, ProjectConfig>();
  const read = (each: string): ProjectConfig => remember(all, each, () => readProjectConfig(each));
  for (const start of configs.toSorted((a, b) => path.dirname(b).length - path.dirname(a).length))
    for (const project of reachedFrom(start, read))
      for (const file of project.fileNames)
        if (file.startsWith(path.dirname(start) + path.sep) && !owners.has(file)) owners.set(file, project);
  for (const project of all.values())
    for (const file of project.fileNames) remember(owners, file, () => project);
  // A file that is only imported belongs to any program that has it.
  return [...all.values()].map((project) => ({
    ...project,
    owns: (file) => (owners.get(file) ?? project) === project,
  }));
}
