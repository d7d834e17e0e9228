import path from "node:path";
import { reachable } from "../budget.js";
import { sourceTextOf } from "../compiler/locations.js";
import { isGenerated } from "../compiler/mapping.js";
import type { LoadedProgram } from "../compiler/programs.js";
import { isJavaScript } from "../compiler/syntax/declarations.js";
import { isCallOf } from "../compiler/syntax/expressions.js";
import { descendants } from "../compiler/syntax/walk.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { GENERATORS } from "./remedies.js";
import type { ProjectConfig } from "./tsconfig.js";

/** Prisma's client, for one, is installed with `any` for all its types until it is generated. */
function isPlaceholder(program: LoadedProgram, module: ts.StringLiteral): boolean {
  const name = GENERATORS.find(({ placeholder }) => placeholder?.module === module.text)?.placeholder?.name;
  if (name === undefined) return false;
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(module);
  const exported = symbol && checker.getExportsOfModule(symbol).find((each) => each.getName() === name);
  return !exported || isAnyOrUnknown(checker.getTypeOfSymbol(exported));
}

const isTypePackageMissing = (name: string, importer: string, options: ts.CompilerOptions): boolean =>
  !ts.resolveTypeReferenceDirective(name, importer, options, ts.sys).resolvedTypeReferenceDirective;

/** `import("…")` as a type, and `require` in JavaScript. */
function otherImportsIn(file: ts.SourceFile): ts.StringLiteral[] {
  const types = file.text.includes("import(") ? descendants(file, ts.isImportTypeNode) : [];
  const calls =
    isJavaScript(file) && file.text.includes("require(") ? descendants(file, ts.isCallExpression) : [];
  return [
    ...types.flatMap(({ argument }) => (ts.isLiteralTypeNode(argument) ? argument.literal : [])),
    ...calls.flatMap((call) => (isCallOf(call, "require") ? call.arguments.slice(0, 1) : [])),
  ].filter((each): each is ts.StringLiteral => ts.isStringLiteral(each) && !isGenerated(each));
}

function missingReferencesIn(program: LoadedProgram, file: ts.SourceFile): string[] {
  if (!sourceTextOf(file).includes("<reference")) return [];
  const { referencedFiles, typeReferenceDirectives } = ts.preProcessFile(sourceTextOf(file), false);
  const exists = (name: string): boolean =>
    ["", ".ts", ".d.ts"].some((extension) =>
      ts.sys.fileExists(path.resolve(path.dirname(file.fileName), name + extension)),
    );
  return [
    ...referencedFiles.filter(({ fileName }) => !exists(fileName)),
    ...typeReferenceDirectives.filter(({ fileName }) =>
      isTypePackageMissing(fileName, file.fileName, program.getCompilerOptions()),
    ),
  ].map(({ fileName }) => fileName);
}

/** The modules that a file takes names from, and that have no types, once for each import. */
export function untypedImportsIn(program: LoadedProgram, file: ts.SourceFile): string[] {
  const imports = [
    ...program.importsIn(file),
    ...otherImportsIn(file).map((module) => ({
      module,
      isResolved: program.getTypeChecker().getSymbolAtLocation(module) !== undefined,
    })),
  ];
  return [
    ...imports
      .filter(({ module, isResolved }) => !isResolved || isPlaceholder(program, module))
      .map(({ module }) => module.text),
    ...missingReferencesIn(program, file),
  ];
}

/** Those of some files that a file imports, directly or through others of them. */
export function importedAmong(
  program: LoadedProgram,
  file: ts.SourceFile,
  among: ReadonlySet<ts.SourceFile>,
): ts.SourceFile[] {
  const importedBy = (importer: ts.SourceFile): ts.SourceFile[] =>
    program
      .importsIn(importer)
      .flatMap(({ module }) => program.getTypeChecker().getSymbolAtLocation(module)?.getDeclarations() ?? [])
      .map((each) => each.getSourceFile())
      .filter((each) => among.has(each));
  return [...reachable(importedBy(file), importedBy)];
}

/** The entries of a project's `types` that are not installed. */
export function missingTypePackagesOf({ parsed, path: configPath }: ProjectConfig): string[] {
  const { options = {} } = parsed ?? {};
  const importer = path.join(path.dirname(configPath), "__inferred type names__.ts");
  return (options.types ?? []).filter(
    (name) => name !== "*" && isTypePackageMissing(name, importer, options),
  );
}
