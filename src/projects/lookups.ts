import path from "node:path";
import { distinct } from "../collections.js";
import { foldersUpFrom, isJson, isProjectFile } from "../compiler/origin.js";
import { type FileText, ts } from "../compiler/typescript.js";
import { reachedFrom } from "./find.js";
import { Resolver } from "./resolver.js";
import { type ProjectConfig, readProjectConfig } from "./tsconfig.js";

/**
 * Looks at the disk wherever a compiler in another process did while it found some files and their imports, so that a
 * listener here learns of those places. A file that appears in one of them may change the program.
 */
export function retraceLookups(project: ProjectConfig, files: readonly FileText[]): void {
  const configs = reachedFrom(project.path, (each) =>
    each === project.path ? project : readProjectConfig(each),
  );
  const owners = new Map(
    configs.toReversed().flatMap((config) => config.fileNames.map((name) => [name, config] as const)),
  );
  const folder = path.dirname(project.path);
  const resolver = new Resolver(folder);
  for (const file of files.filter((each) => isProjectFile(each) && !isJson(each))) {
    const { options = {} } = (owners.get(path.resolve(file.fileName)) ?? project).parsed ?? {};
    const { importedFiles, referencedFiles } = ts.preProcessFile(file.text, true, true);
    for (const { fileName: module } of importedFiles)
      for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const)
        if (
          !ts.resolveModuleName(
            module,
            file.fileName,
            options,
            ts.sys,
            resolver.cacheFor(options),
            undefined,
            mode,
          ).resolvedModule
        )
          resolver.resolveUnbuilt(module, file.fileName, options, mode);
    for (const { fileName } of referencedFiles)
      ts.sys.fileExists(path.resolve(path.dirname(file.fileName), fileName));
  }
  const folders = distinct([folder, ...files.map(({ fileName }) => path.dirname(fileName))]);
  for (const each of distinct(folders.flatMap(foldersUpFrom))) {
    ts.sys.readFile(path.join(each, "package.json"));
    for (const name of ["node_modules", "node_modules/@types"]) ts.sys.getDirectories(path.join(each, name));
  }
  for (const each of project.parsed?.options.typeRoots ?? []) ts.sys.getDirectories(each);
}
