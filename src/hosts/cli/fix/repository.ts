// The projects that an edit could break: all of the repository's, whichever the command was asked about.

import fs from "node:fs";
import { isBuiltin } from "node:module";
import os from "node:os";
import path from "node:path";
import { foldersUpFrom, projectFilesOf, readJsonField } from "../../../compiler/origin.js";
import type { LoadedProgram, ProgramLoader } from "../../../compiler/programs.js";
import { ts } from "../../../compiler/typescript.js";
import { NAMESPACE } from "../../../manifest.js";
import {
  configsAmong,
  filesBelow,
  projectsFrom,
  SOURCE_FILE,
  visibleFilesBelow,
} from "../../../projects/find.js";
import { programLoader } from "../../../projects/load.js";
import { dependencyOn, folderWith, installedVersionOf, packageOfModule } from "../../../projects/packages.js";
import { type ProjectConfig, readProjectConfig } from "../../../projects/tsconfig.js";
import { createSourceFinder } from "../../../projects/unbuilt.js";
import { hiddenFilesIn } from "../strays.js";

const TSCONFIG = /^[jt]sconfig.*\.json$/;
const MARKS_A_PROJECT = new RegExp(
  `^(package\\.json|pnpm-workspace\\.yaml|[tj]sconfig.*\\.json|(eslint|${NAMESPACE})\\.config\\..*)$`,
);

/** Without Git, it is the outermost folder that has a manifest or a config. The home folder is no repository, even with Git. */
export function repositoryAround(cwd: string): string {
  const isShared = (folder: string): boolean =>
    [os.homedir(), os.tmpdir()].flatMap(foldersUpFrom).includes(folder);
  const folders = foldersUpFrom(cwd).filter((folder) => !isShared(folder));
  const isMarked = (folder: string): boolean => {
    try {
      return fs.readdirSync(folder).some((name) => MARKS_A_PROJECT.test(name));
    } catch {
      return false;
    }
  };
  return (
    folders.find((folder) => fs.existsSync(path.join(folder, ".git"))) ?? folders.findLast(isMarked) ?? cwd
  );
}

/** The projects below a folder, beside some that are known already. */
export function projectsOfRepository(root: string, known: readonly ProjectConfig[]): ProjectConfig[] {
  const configs = [
    ...filesBelow(root).filter((each) => TSCONFIG.test(path.basename(each))),
    ...hiddenFilesIn(root, TSCONFIG),
  ];
  const all = new Map(
    [...projectsFrom(configsAmong(configs, [])), ...known].map((each) => [each.path, each]),
  );
  const listed = new Set([...all.values()].flatMap(({ fileNames }) => fileNames));
  // A `tsconfig.test.json` that nothing references is a project too. A `tsconfig.base.json` names no files, and is none.
  const addsFiles = ({ parsed, fileNames }: ProjectConfig): boolean => {
    const { files, include } = (parsed?.raw ?? {}) as { files?: unknown; include?: unknown };
    return (files ?? include) !== undefined && fileNames.some((file) => !listed.has(file));
  };
  const others = configs
    .filter((each) => !all.has(each))
    .map(readProjectConfig)
    .filter(addsFiles);
  return [...all.values(), ...others].filter(({ problem, fileNames }) => problem ?? fileNames.length > 0);
}

/**
 * A loader whose programs show what an edit breaks, if the usual one does not. Under `noCheck` it has no errors at all. And
 * a package's built declarations would show an edit to its source only after the next build.
 */
export function stricterLoaderFor(project: ProjectConfig, usual: LoadedProgram): ProgramLoader | undefined {
  const sourceOf = createSourceFinder();
  const readsOutput = usual
    .getSourceFiles()
    .some(({ fileName }) => !fileName.includes("/node_modules/") && sourceOf(fileName));
  const { parsed } = project;
  if (!parsed || (!parsed.options.noCheck && !readsOutput)) return undefined;
  // A spread would lose `configFile`, which is not enumerable.
  const options = Object.defineProperties<ts.CompilerOptions>(
    {},
    Object.getOwnPropertyDescriptors(parsed.options),
  );
  options.noCheck = false;
  return programLoader({ ...project, prefersSources: true, parsed: { ...parsed, options } });
}

/** Stands in for a project that cannot be read, to show which files it reaches. */
export function approximationOf({ path: config, fileNames, parsed }: ProjectConfig): ProjectConfig {
  const folder = path.dirname(config);
  const files =
    fileNames.length > 0 ? fileNames : visibleFilesBelow(folder).filter((each) => SOURCE_FILE.test(each));
  const resolution = { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const options = {
    ...parsed?.options,
    ...resolution,
    allowJs: true,
    noLib: true,
    lib: undefined,
    types: [],
  };
  return {
    path: config,
    fileNames: files,
    references: [],
    prefersSources: true,
    parsed: { options, fileNames: [...files], errors: [] },
  };
}

/** The name of the package that a file is in. */
function packageNameOf(file: string): unknown {
  const folder = folderWith("package.json", path.dirname(file));
  return folder && readJsonField(path.join(folder, "package.json"), "name");
}

/**
 * Gives, for a file, an import of a program that does not resolve and that could lead to it: one of the file's own package, which
 * is not installed. Where the tsconfig cannot be read, an import that is no dependency could be one of its `paths`, and lead anywhere.
 */
export function unresolvedImportsOf(
  program: LoadedProgram,
  mayHavePaths: boolean,
): (file: string) => string | undefined {
  const imports = projectFilesOf(program).flatMap((file) =>
    program
      .importsIn(file)
      .filter(({ module, isResolved }) => !isResolved && !isBuiltin(module.text))
      .flatMap(({ module: { text } }) => {
        const [name, folder] = [packageOfModule(text), path.dirname(file.fileName)];
        return name === undefined || installedVersionOf(name, folder) !== undefined
          ? []
          : { text, name, isAlias: mayHavePaths && !dependencyOn(name, folder) };
      }),
  );
  return (file) => {
    const own = packageNameOf(file);
    return imports.find(({ name, isAlias }) => isAlias || name === own)?.text;
  };
}
