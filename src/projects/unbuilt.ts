// A package of the repository names its output, such as `dist/index.d.ts`. Until it is built, its source stands in.

import fs from "node:fs";
import path from "node:path";
import { distinct, firstDefined, remember, toList } from "../collections.js";
import { relativePath } from "../compiler/locations.js";
import { foldersUpFrom } from "../compiler/origin.js";
import { folderWith } from "./packages.js";
import { type ProjectConfig, readProjectConfig } from "./tsconfig.js";

const DECLARATION = /\.d\.[cm]?ts$/;
const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];

export interface Source {
  file: string;
  /** What it is compiled under, if its package has a tsconfig. */
  project?: ProjectConfig;
  packageFolder: string;
}

/** Follows the links in the part of a path that exists. */
function realPathOf(file: string): string {
  const existing = foldersUpFrom(file).find((each) => fs.existsSync(each)) ?? file;
  return path.join(fs.realpathSync(existing), path.relative(existing, file));
}

/** What `rootDir` was by default before TypeScript 6, and still is for bundlers. */
function commonSourceFolderOf({ fileNames }: ProjectConfig): string | undefined {
  const [first, ...others] = fileNames.filter((each) => !DECLARATION.test(each));
  return first === undefined
    ? undefined
    : foldersUpFrom(path.dirname(first)).find((folder) =>
        others.every((each) => each.startsWith(folder + path.sep)),
      );
}

/** The paths that a source may have below its root, for an output's path in its package. */
function namesFor(output: string, folder: string, projects: readonly ProjectConfig[]): string[] {
  const stem = output.replace(DECLARATION, "");
  const stated = projects
    .flatMap(({ parsed }) => [...toList(parsed?.options.declarationDir), ...toList(parsed?.options.outDir)])
    .map((each) => relativePath(each, stem))
    .filter((each) => !each.startsWith("../"));
  // A bundler's folders are in no tsconfig. They are one level deep, or two with a format, as in `dist/esm`.
  const bundled = relativePath(folder, stem).replace(/^[^/]+\//, "");
  return distinct([...stated, bundled, bundled.replace(/^(es|esm|cjs|mjs|types|typings)\//, "")]);
}

/** Gives the source of a declaration file that does not exist, if it lies in a package outside `node_modules`. */
export function createSourceFinder(): (output: string) => Source | undefined {
  const projectsByFolder = new Map<string, ProjectConfig[]>();
  const projectsIn = (folder: string): ProjectConfig[] =>
    remember(projectsByFolder, folder, () =>
      fs
        .readdirSync(folder)
        .filter((name) => /^tsconfig.*\.json$/.test(name))
        .sort((a, b) => a.length - b.length)
        .map((name) => readProjectConfig(path.join(folder, name))),
    );
  const find = (linked: string): Source | undefined => {
    const output = realPathOf(linked);
    if (output.split(path.sep).includes("node_modules")) return undefined;
    const packageFolder = folderWith("package.json", path.dirname(output));
    if (packageFolder === undefined) return undefined;
    const projects = projectsIn(packageFolder);
    // A folder that holds sources is no output, so a file that is missing there is just missing.
    const top = path.join(packageFolder, relativePath(packageFolder, output).split("/")[0] ?? "") + path.sep;
    if (
      projects.some(({ fileNames }) =>
        fileNames.some((each) => each.startsWith(top) && !DECLARATION.test(each)),
      )
    )
      return undefined;
    const roots = distinct([
      ...projects.flatMap((each) => each.parsed?.options.rootDir ?? commonSourceFolderOf(each) ?? []),
      path.join(packageFolder, "src"),
      packageFolder,
    ]);
    const file = firstDefined(namesFor(output, packageFolder, projects), (name) =>
      roots
        .flatMap((root) => [path.join(root, name), path.join(root, name, "index")])
        .flatMap((stem) => SOURCE_EXTENSIONS.map((extension) => stem + extension))
        .find((each) => fs.existsSync(each)),
    );
    return file === undefined
      ? undefined
      : { file, packageFolder, project: projects.find(({ fileNames }) => fileNames.includes(file)) };
  };
  const known = new Map<string, Source | undefined>();
  return (output) =>
    DECLARATION.test(output) ? remember(known, output, () => find(path.resolve(output))) : undefined;
}
