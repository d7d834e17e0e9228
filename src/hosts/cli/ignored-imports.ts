import path from "node:path";
import { projectFilesOf } from "../../compiler/origin.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import type { ts } from "../../compiler/typescript.js";
import { importedAmong, untypedImportsIn } from "../../projects/missing-types.js";
import type { ConfigSource } from "./config/source.js";
import type { FileCoverage } from "./coverage.js";

export type ImportsBehind = (file: ts.SourceFile) => FileCoverage["untypedImportsBehind"];

/** A config often ignores generated code. What that cannot import is still missing from the files that use it. */
export async function importsBehindIgnored(
  program: LoadedProgram,
  config: ConfigSource,
): Promise<ImportsBehind> {
  const ignored = new Map<ts.SourceFile, string[]>();
  for (const file of projectFilesOf(program))
    if (!(await config.configFor(path.resolve(file.fileName))))
      ignored.set(file, untypedImportsIn(program, file));
  if (![...ignored.values()].some((modules) => modules.length > 0)) return () => undefined;
  const among = new Set(ignored.keys());
  return (file) =>
    Object.fromEntries(
      importedAmong(program, file, among).map((each) => [
        path.resolve(each.fileName),
        ignored.get(each) ?? [],
      ]),
    );
}
