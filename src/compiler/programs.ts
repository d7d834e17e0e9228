import path from "node:path";
import { groupBy, once } from "../collections.js";
import { type FileText, type Program, ts } from "./typescript.js";
import { projectFilesOf } from "./origin.js";

/** A tsconfig or jsconfig, read whole. */
export interface ProjectConfig {
  path: string;
  fileNames: readonly string[];
  references: readonly string[];
  /** Why it cannot be used. */
  problems: readonly string[];
  parsed?: ts.ParsedCommandLine;
}

/** The texts that stand in for some files' own. */
export type Overlay = ReadonlyMap<string, string>;

export interface CompileError {
  file: string;
  start: number;
  code: number;
  message: string;
}

export interface LoadedProgram extends Program {
  /** The compiler's own, for a parser. */
  whole: ts.Program;
  /** With `depth` of `"syntax"`, only what keeps a file from parsing. */
  errorsIn(file: ts.SourceFile, depth: "syntax" | "types"): CompileError[];
  /** The modules that a file takes names from, and that have no types. */
  unresolvedImportsIn(file: ts.SourceFile): string[];
}

/** A config that includes no file is no harm to the others. */
export const NO_INPUTS = [18002, 18003];

const textOf = ({ messageText }: ts.Diagnostic): string => ts.flattenDiagnosticMessageText(messageText, " ");

export function readProjectConfig(configPath: string): ProjectConfig {
  const errors: ts.Diagnostic[] = [];
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
  });
  return {
    path: configPath,
    fileNames: parsed?.fileNames.map((name) => path.resolve(name)) ?? [],
    references:
      parsed?.projectReferences?.map((each) => path.resolve(ts.resolveProjectReferencePath(each))) ?? [],
    problems: [...errors, ...(parsed ? ts.getConfigFileParsingDiagnostics(parsed) : [])]
      .filter(({ code }) => !NO_INPUTS.includes(code))
      .map(textOf),
    parsed,
  };
}

function importedModulesIn(file: ts.SourceFile): ts.StringLiteral[] {
  return file.statements.flatMap((each) => {
    const specifier =
      (ts.isImportDeclaration(each) && each.importClause) || ts.isExportDeclaration(each)
        ? each.moduleSpecifier
        : undefined;
    return specifier && ts.isStringLiteral(specifier) ? specifier : [];
  });
}

/** What TypeScript 7 does in a way of its own, to spare round trips. */
interface Shortcuts {
  symbolsAt(nodes: ts.Node[]): unknown[];
  files(): readonly FileText[];
}

export function withErrors(program: ts.Program, shortcuts?: Shortcuts): LoadedProgram {
  const options = program.getCompilerOptions();
  const keyOf = (module: ts.StringLiteral): string =>
    `${path.dirname(module.getSourceFile().fileName)} ${module.text}`;
  const unresolved = once(() => {
    const modules = [
      ...new Map(
        projectFilesOf(loaded)
          .flatMap(importedModulesIn)
          .map((each) => [keyOf(each), each]),
      ).values(),
    ];
    const symbols =
      shortcuts?.symbolsAt(modules) ??
      modules.map((each) => program.getTypeChecker().getSymbolAtLocation(each));
    return new Set(modules.filter((_, index) => !symbols[index]).map(keyOf));
  });
  const syntaxErrors = once(() => groupBy(program.getSyntacticDiagnostics(), ({ file }) => file.fileName));
  const loaded: LoadedProgram = {
    whole: program,
    getCompilerOptions: () => options,
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getSourceFile: (name) => program.getSourceFile(name),
    getSourceFiles: once(() => shortcuts?.files() ?? program.getSourceFiles()),
    getTypeChecker: () => program.getTypeChecker(),
    unresolvedImportsIn: (file) =>
      importedModulesIn(file)
        .filter((each) => unresolved().has(keyOf(each)))
        .map(({ text }) => text),
    errorsIn: (file, depth) =>
      [
        ...(syntaxErrors().get(file.fileName) ?? []),
        ...(depth === "types" ? program.getSemanticDiagnostics(file) : []),
        ...(depth === "types" && (options.declaration === true || options.composite)
          ? program.getDeclarationDiagnostics(file)
          : []),
      ].map((each) => ({
        file: path.resolve(file.fileName),
        start: each.start ?? 0,
        code: each.code,
        message: textOf(each),
      })),
  };
  return loaded;
}

/** Gives a project's program under any overlay. Files whose text is as it was the last time are not parsed again. */
export function programLoader({
  parsed,
  path: configPath,
}: Pick<ProjectConfig, "parsed" | "path">): (overlay?: Overlay) => LoadedProgram {
  const { options = {}, fileNames = [], projectReferences } = parsed ?? {};
  const base = ts.createCompilerHost(options);
  const known = new Map<string, { file: ts.SourceFile | undefined; stand: string | undefined }>();
  let oldProgram: ts.Program | undefined;
  return (overlay) => {
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      ...base,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      getCurrentDirectory: () => path.dirname(configPath),
      // As in an editor, a referenced project need not be built.
      useSourceOfProjectReferenceRedirect: () => true,
      getSourceFile(name, version) {
        const stand = overlay?.get(path.resolve(name));
        const earlier = known.get(name);
        if (earlier && earlier.stand === stand) return earlier.file;
        const text = stand ?? base.readFile(name);
        const file = text === undefined ? undefined : ts.createSourceFile(name, text, version);
        known.set(name, { file, stand });
        return file;
      },
    };
    oldProgram = ts.createProgram({ rootNames: fileNames, options, projectReferences, host, oldProgram });
    return withErrors(oldProgram);
  };
}
