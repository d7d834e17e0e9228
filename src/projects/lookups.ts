import path from "node:path";
import { distinct, remember } from "../collections.js";
import { foldersUpFrom, isJson, isProjectFile, treesOf } from "../compiler/origin.js";
import { type FileText, type Program, ts } from "../compiler/typescript.js";
import { reachedFrom } from "./find.js";
import { modulesNamedIn } from "./import-graph.js";
import { Resolver } from "./resolver.js";
import { type ProjectConfig, readProjectConfig } from "./tsconfig.js";

/**
 * Looks at the disk wherever a compiler in another process did while it found some files and their imports, so that a
 * listener here learns of those places. A file that appears in one of them may change the program.
 */
export function retraceLookups(project: ProjectConfig, program: Program, files: readonly FileText[]): void {
  const configs = reachedFrom(project.path, (each) =>
    each === project.path ? project : readProjectConfig(each),
  );
  const owners = new Map(
    configs.toReversed().flatMap((config) => config.fileNames.map((name) => [name, config] as const)),
  );
  const folder = path.dirname(project.path);
  const resolver = new Resolver(folder);
  const onceEach = (ask: (name: string) => boolean): typeof ask => {
    const answers = new Map<string, boolean>();
    return (name) => remember(answers, name, () => ask(name));
  };
  const host = {
    ...ts.sys,
    fileExists: onceEach((name) => ts.sys.fileExists(name)),
    directoryExists: onceEach((name) => ts.sys.directoryExists(name)),
  };
  const own = files.filter((each) => isProjectFile(each) && !isJson(each));
  for (const file of treesOf(program, own)) {
    const { options = {} } = (owners.get(path.resolve(file.fileName)) ?? project).parsed ?? {};
    for (const module of modulesNamedIn(file))
      for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const)
        if (
          !ts.resolveModuleName(
            module,
            file.fileName,
            options,
            host,
            resolver.cacheFor(options),
            undefined,
            mode,
          ).resolvedModule
        )
          resolver.resolveUnbuilt(module, file.fileName, options, mode);
    for (const { fileName } of ts.preProcessFile(file.text, false).referencedFiles)
      ts.sys.fileExists(path.resolve(path.dirname(file.fileName), fileName));
  }
  const folders = distinct([folder, ...files.map(({ fileName }) => path.dirname(fileName))]);
  for (const each of distinct(folders.flatMap(foldersUpFrom))) {
    ts.sys.readFile(path.join(each, "package.json"));
    for (const name of ["node_modules", "node_modules/@types"]) ts.sys.getDirectories(path.join(each, name));
  }
  for (const each of project.parsed?.options.typeRoots ?? []) ts.sys.getDirectories(each);
}
