import path from "node:path";
import { groupBy, memoize, once } from "../collections.js";
import { consult, EVERY_FILE } from "../consulted.js";
import { type Location, locationIn, locationInSource } from "./locations.js";
import { isGenerated, mappingOf } from "./mapping.js";
import { projectFilesOf } from "./origin.js";
import { importsIn } from "./syntax/modules.js";
import { nodesOfKind } from "./syntax/outline.js";
import { type Program, ts } from "./typescript.js";

/** The texts that stand in for some files' own. */
export type Overlay = ReadonlyMap<string, string>;

export interface CompileError extends Location {
  /** It is 0 if the error is not the compiler's own. */
  code: number;
  message: string;
}

export interface LoadedProgram extends Program {
  /** The compiler's own, for a parser. */
  whole: CompilerProgram;
  /** With `depth` of `"syntax"`, only what keeps a file from parsing. */
  errorsIn(file: ts.SourceFile, depth: "syntax" | "types"): CompileError[];
  /** The modules that a file takes names from. */
  importsIn(file: ts.SourceFile): { module: ts.StringLiteral; isResolved: boolean }[];
}

export type ProgramLoader = (overlay?: Overlay) => LoadedProgram;

/** A config that includes no file is no harm to the others. */
export const NO_INPUTS = [18002, 18003];

export const textOf = ({ messageText }: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(messageText, " ");

/** The modules that a file takes names from. `import "./style.css"` takes none. */
const importedModulesIn = memoize((file: ts.SourceFile): ts.StringLiteral[] => [
  ...importsIn(file).filter(({ parent }) => !ts.isImportDeclaration(parent) || parent.importClause),
  ...(file.text.includes("import(") ? nodesOfKind(file, ts.SyntaxKind.CallExpression) : []).flatMap(
    ({ expression, arguments: [module] }) =>
      expression.kind === ts.SyntaxKind.ImportKeyword && module && ts.isStringLiteral(module) ? module : [],
  ),
]);

function toError(file: ts.SourceFile, diagnostic: ts.Diagnostic): CompileError {
  const { start = 0, length = 0, code } = diagnostic;
  return { ...locationIn(file, start, start + length), code, message: textOf(diagnostic) };
}

/** The code that is generated for a component in JavaScript has types all the same, which is no error of the user's. */
function syntaxErrorsIn(file: ts.SourceFile, all: readonly ts.DiagnosticWithLocation[]): CompileError[] {
  const { problem } = mappingOf(file) ?? {};
  if (problem) return [{ ...locationInSource(file, problem.start), code: 0, message: problem.message }];
  return all
    .filter(({ start, length }) => !isGenerated(file, { start, end: start + length }))
    .map((each) => toError(file, each));
}

/** A program of either compiler. */
export interface CompilerProgram
  extends
    Program,
    Pick<ts.Program, "getSyntacticDiagnostics" | "getSemanticDiagnostics" | "getDeclarationDiagnostics"> {
  /** TypeScript 7 has it, to spare round trips. */
  getSymbolsAtLocations?(nodes: readonly ts.Node[]): (ts.Symbol | undefined)[];
  /** TypeScript 7 has it: the files that it has resolved a module to, if a file does import that. */
  getResolvedFiles?(importer: string, module: string): string[];
}

export function withErrors(program: CompilerProgram): LoadedProgram {
  const options = program.getCompilerOptions();
  const keyOf = (module: ts.StringLiteral): string =>
    `${path.dirname(module.getSourceFile().fileName)} ${module.text}`;
  const unresolved = once(() => {
    // Binding the files gives their nodes parents.
    program.getTypeChecker();
    const modules = [
      ...new Map(
        projectFilesOf(loaded)
          .flatMap(importedModulesIn)
          .map((each) => [keyOf(each), each]),
      ).values(),
    ];
    const symbols =
      program.getSymbolsAtLocations?.(modules) ??
      modules.map((each) => program.getTypeChecker().getSymbolAtLocation(each));
    return new Set(modules.filter((_, index) => !symbols[index]).map(keyOf));
  });
  const syntaxErrors = once(() => groupBy(program.getSyntacticDiagnostics(), ({ file }) => file.fileName));
  const files = once(() => program.getSourceFiles());
  const loaded: LoadedProgram = {
    whole: program,
    getCompilerOptions: () => options,
    getCurrentDirectory: () => program.getCurrentDirectory(),
    // These two are the only ways to a file that imports do not lead to.
    getSourceFile(name) {
      consult(EVERY_FILE);
      return program.getSourceFile(name);
    },
    getSourceFiles() {
      consult(EVERY_FILE);
      return files();
    },
    getTypeChecker: () => program.getTypeChecker(),
    importsIn: (file) =>
      importedModulesIn(file)
        .filter((module) => !isGenerated(module))
        .map((module) => ({ module, isResolved: !unresolved().has(keyOf(module)) })),
    errorsIn: (file, depth) => [
      ...syntaxErrorsIn(file, syntaxErrors().get(file.fileName) ?? []),
      ...[
        ...(depth === "types" ? program.getSemanticDiagnostics(file) : []),
        ...(depth === "types" && (options.declaration === true || options.composite)
          ? program.getDeclarationDiagnostics(file)
          : []),
      ].map((each) => toError(file, each)),
    ],
  };
  return loaded;
}
