import fs from "node:fs";
import path from "node:path";
import { firstDefined, memoize, remember } from "../collections.js";
import { foldersUpFrom } from "./origin.js";
import { type Program, ts } from "./typescript.js";

/** The `tsconfig.json`, `tsconfig.build.json` and their like in the nearest folder that has any. */
function projectsAbove(source: string): ts.ParsedCommandLine[] {
  const configs = firstDefined(foldersUpFrom(path.dirname(source)), (folder) => {
    const names = fs.existsSync(folder)
      ? fs.readdirSync(folder).filter((name) => /^tsconfig.*\.json$/.test(name))
      : [];
    return names.length > 0 ? names.map((name) => path.join(folder, name)) : undefined;
  });
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  return (configs ?? []).flatMap(
    (config) => ts.getParsedCommandLineOfConfigFile(config, undefined, host) ?? [],
  );
}

const known = memoize<Program, Map<string, string[]>>(() => new Map());

/** The files that are emitted for a source file. A sibling package is seen only through these. */
export function outputsOf(program: Program, source: string): readonly string[] {
  return remember(known(program), source, () =>
    projectsAbove(source).flatMap((project) => {
      const input = project.fileNames.find((name) => path.resolve(name) === source);
      return input === undefined ? [] : ts.getOutputFileNames(project, input, false);
    }),
  );
}
