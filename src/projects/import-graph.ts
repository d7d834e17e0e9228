// Whose types an edit to a file can change: those of its importers, or those of all files.

import path from "node:path";
import { distinct } from "../collections.js";
import { installedPackageOf, isProjectFile, isStandardLibrary } from "../compiler/origin.js";
import type { LoadedProgram } from "../compiler/programs.js";
import { isJavaScript } from "../compiler/syntax/declarations.js";
import { importsIn } from "../compiler/syntax/modules.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { descendants } from "../compiler/syntax/walk.js";
import { type FileText, ts } from "../compiler/typescript.js";

/** What may name a module, in code or in a comment. The compiler is then asked whether it does. */
const SPECIFIER = /\b(?:from|import|require|module)[\s*]*(?:\(\s*)?["'`]([^"'`\s]+)["'`]/g;
/** In a declaration file a comment imports nothing, and the examples in doc comments are many. */
const SPECIFIER_IN_CODE = new RegExp(String.raw`/\*\*\s[^]*?\*/|${SPECIFIER.source}`, "g");
const JSX_SOURCE = /@jsxImportSource\s+([^\s*]+)/gi;
/** `import(`, also with a comment in between. */
const IMPORT_CALL = /\bimport\s*[(/.]/;

const spelledIn = ({ text }: FileText, pattern: RegExp): string[] =>
  distinct(Array.from(text.matchAll(pattern), ([, name]) => name)).filter((name) => name !== undefined);

const runtimesOf = (source: string): string[] => [`${source}/jsx-runtime`, `${source}/jsx-dev-runtime`];

/** Whether a file that does not import this one can see what it declares. JavaScript can declare by assigning. */
export function declaresGlobals(file: ts.SourceFile): boolean {
  const isAugmentation = (statement: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || statement.name.text === "global"));
  return isJavaScript(file) || !ts.isExternalModule(file) || file.statements.some(isAugmentation);
}

function specifiersIn(file: ts.SourceFile): ts.StringLiteralLike[] {
  if (!IMPORT_CALL.test(file.text)) return importsIn(file);
  const calls = nodesOfKind(file, ts.SyntaxKind.CallExpression).filter(({ expression }) =>
    [ts.SyntaxKind.ImportKeyword, ts.SyntaxKind.MetaProperty].includes(expression.kind),
  );
  return [
    ...importsIn(file),
    ...calls.flatMap((call) => call.arguments.slice(0, 1)),
    ...descendants(file, ts.isImportTypeNode).flatMap(({ argument }) =>
      ts.isLiteralTypeNode(argument) ? argument.literal : [],
    ),
  ].filter(ts.isStringLiteralLike);
}

/** JavaScript imports by `require` and in comments, and a `declare module` has imports of its own. */
const otherModulesIn = (file: ts.SourceFile): string[] => [
  ...(declaresGlobals(file) ? spelledIn(file, SPECIFIER) : []),
  ...spelledIn(file, JSX_SOURCE).flatMap(runtimesOf),
];

/** At least the modules that the compiler looks for on behalf of a file. */
export const modulesNamedIn = (file: ts.SourceFile): string[] =>
  distinct([...specifiersIn(file).map(({ text }) => text), ...otherModulesIn(file)]);

/** For each of some files of a program of TypeScript 7, the paths of those that it imports. */
export function importedBy({ whole }: LoadedProgram, files: readonly ts.SourceFile[]): string[][] {
  // The form of an import and the extension of its file decide which of a package's `exports` it gets.
  const keyOf = (module: ts.StringLiteralLike): string => {
    const { fileName } = module.getSourceFile();
    const { kind, attributes } = module.parent as Partial<ts.ImportDeclaration>;
    const isPlain = kind === ts.SyntaxKind.ImportDeclaration && !attributes;
    return isPlain
      ? `${path.dirname(fileName)} ${path.extname(fileName)} ${module.text}`
      : `${fileName} ${String(module.pos)}`;
  };
  const written = files.map((file) => specifiersIn(file).map((each) => [keyOf(each), each] as const));
  const modules = new Map(written.flat());
  const symbols = whole.getSymbolsAtLocations?.([...modules.values()]) ?? [];
  const targets = new Map(
    [...modules.keys()].map((key, index) => [
      key,
      (symbols[index]?.getDeclarations() ?? []).map((each) => each.getSourceFile().fileName),
    ]),
  );
  return files.map((file, index) =>
    distinct([
      ...(written[index] ?? []).flatMap(([key]) => targets.get(key) ?? []),
      ...otherModulesIn(file).flatMap((module) => whole.getResolvedFiles?.(file.fileName, module) ?? []),
    ]),
  );
}

/** The files that libraries import, as they may through `paths` or a link, and the JSX runtime, which needs no import. */
export function importedFromOutside(program: LoadedProgram): string[] {
  const found = new Map<string, string[]>();
  const resolve = (file: FileText, module: string): void => {
    const key = `${installedPackageOf(file) ?? ""} ${module.startsWith(".") ? file.fileName : ""} ${module}`;
    if (!found.get(key)?.length)
      found.set(key, program.whole.getResolvedFiles?.(file.fileName, module) ?? []);
  };
  const staysInstalled = ({ fileName }: FileText, module: string): boolean =>
    module.startsWith(".") && path.posix.join(fileName, "..", module).includes("/node_modules/");
  const runtimes = runtimesOf(program.getCompilerOptions().jsxImportSource ?? "react");
  for (const file of program.getSourceFiles())
    if (isProjectFile(file)) {
      if (/\.[jt]sx$/.test(file.fileName) && !runtimes.some((each) => found.get(`  ${each}`)?.length))
        for (const module of runtimes) resolve(file, module);
    } else if (!isStandardLibrary(file))
      for (const module of spelledIn(file, file.isDeclarationFile ? SPECIFIER_IN_CODE : SPECIFIER))
        if (!staysInstalled(file, module)) resolve(file, module);
  return distinct([...found.values()].flat());
}
