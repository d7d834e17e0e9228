import fs from "node:fs";
import path from "node:path";
import { memoize, remember } from "../collections.js";
import { consult, defineSearch, type Search, unrecorded } from "../consulted.js";
import { type FileText, hasTree, type Program, ts } from "./typescript.js";

const STANDARD_LIBRARY =
  /(?:typescript[^/]*|@typescript\/[^/]+|bundled:\/\/)\/libs?\/lib\.(?:[\w.]+\.)?d\.ts$|\/node_modules\/(?:@types\/web|@typescript\/lib-[\w-]+)\//;
const INSTALLED = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;

export const isStandardLibrary = memoize((file: FileText): boolean => STANDARD_LIBRARY.test(file.fileName));

/** The package that `@types/scope__name` describes is `@scope/name`. */
function describedPackage(name: string): string {
  if (!name.startsWith("@types/")) return name;
  const described = name.slice("@types/".length);
  return described.includes("__") ? `@${described.replace("__", "/")}` : described;
}

/** The innermost `node_modules` decides, which holds for npm's layout and for pnpm's. */
export const installedPackageOf = memoize((file: FileText): string | undefined => {
  const name = isStandardLibrary(file) ? undefined : INSTALLED.exec(file.fileName)?.[1];
  return name === undefined ? undefined : describedPackage(name);
});

export const isProjectFile = memoize(
  (file: FileText): boolean => !isStandardLibrary(file) && installedPackageOf(file) === undefined,
);

export const isJson = (file: FileText): boolean => file.fileName.endsWith(".json");

export function treesOf(program: Program, files: readonly FileText[]): ts.SourceFile[] {
  return unrecorded(() =>
    files.flatMap((file) => (hasTree(file) ? file : (program.getSourceFile(file.fileName) ?? []))),
  );
}

/** The program's files, for a use that reads only their names, or only libraries. A change to those has all files checked again. */
export const fixedFilesOf = (program: Program): readonly FileText[] =>
  unrecorded(() => program.getSourceFiles());

/** The files of a list that a search finds. Only an edit to one that it finds, before or after, changes them. */
export function filesFound<File extends FileText>(
  list: () => readonly File[],
  search: Search,
  word = "",
): File[] {
  const files = unrecorded(list).filter((file) => search.finds?.(file as never, word));
  consult(search, word, files);
  return files;
}

/** The trees of the files that pass a test. */
export function filesWhere(program: Program, test: (file: FileText) => boolean): ts.SourceFile[] {
  return treesOf(program, program.getSourceFiles().filter(test));
}

/** A filter: a tree that is at hand is read sooner than its text is searched. */
export const maySpell = (file: FileText, word: string): boolean => hasTree(file) || file.text.includes(word);

export const projectFilesOf = memoize((program: Program) =>
  filesWhere(program, (file) => isProjectFile(file) && !isJson(file)),
);

const spellingsIn = memoize<ts.SourceFile, Map<string, boolean>>(() => new Map());

const SPELLING = defineSearch("spelling", {
  finds: (file: ts.SourceFile, word) => remember(spellingsIn(file), word, () => file.text.includes(word)),
});

/** The project's files whose text has a word. */
export function projectFilesWith(program: Program, word: string): ts.SourceFile[] {
  return filesFound(() => projectFilesOf(program), SPELLING, word);
}

/** A field of a JSON file, or nothing if the file is missing or broken. */
export function readJsonField(file: string, field: string): unknown {
  try {
    return (JSON.parse(fs.readFileSync(file, "utf8").trimStart()) as Record<string, unknown>)[field];
  } catch {
    return undefined;
  }
}

export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** A linked package has no `node_modules` in its real path, so its manifest has to name it. */
const workspacePackageOf = memoize((file: ts.SourceFile): unknown => {
  for (const folder of foldersUpFrom(path.dirname(file.fileName))) {
    const name = readJsonField(path.join(folder, "package.json"), "name");
    if (name !== undefined) return name;
  }
  return undefined;
});

const DECLARES_MODULE = /\bmodule\s*["'/]/;
const declaresModule = memoize((file: FileText): boolean => DECLARES_MODULE.test(file.text));

/** Whether `isFromPackage` can hold for anything in a file. It reads no tree. */
export function mayBeOfPackage(file: FileText, name: string): boolean {
  const installed = installedPackageOf(file);
  return (
    !isStandardLibrary(file) &&
    (installed === undefined || installed === describedPackage(name) || declaresModule(file))
  );
}

const withoutScheme = (name: string): string => name.replace(/^node:/, "");

/** svelte-eslint-parser declares the runes again in each component. Svelte lets no other function's name start with `$`. */
const isCopyOfRune = (node: ts.Node): boolean =>
  node.getSourceFile().fileName.endsWith(".svelte") &&
  ts.isFunctionDeclaration(node) &&
  !node.body &&
  node.name?.text.startsWith("$") === true;

export function isFromPackage(declaration: ts.Node, name: string): boolean {
  const file = declaration.getSourceFile();
  if (isStandardLibrary(file)) return false;
  if (name === "svelte" && isCopyOfRune(declaration)) return true;
  const declaredAsModule = ts.findAncestor(
    declaration,
    (node) =>
      ts.isModuleDeclaration(node) &&
      ts.isStringLiteral(node.name) &&
      withoutScheme(node.name.text) === withoutScheme(name),
  );
  if (declaredAsModule) return true;
  return (installedPackageOf(file) ?? workspacePackageOf(file)) === describedPackage(name);
}

/** Whether the language, the DOM or Node declares it. */
export function isFromPlatform(declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  const name = installedPackageOf(file);
  return isStandardLibrary(file) || name === "node" || name === "undici-types";
}

/** Whether it is a declaration file of an installed package, or of the standard library. */
export const isLibraryFile = (file: FileText): boolean => file.isDeclarationFile && !isProjectFile(file);

/** The files that have code, and the project's own declaration files. */
export const codeFilesOf = memoize((program: Program) =>
  filesWhere(program, (file) => !isLibraryFile(file) && !isJson(file)),
);

/** The declaration files of the installed packages. */
export const libraryFilesOf = memoize((program: Program) =>
  fixedFilesOf(program).filter((file) => file.isDeclarationFile && installedPackageOf(file) !== undefined),
);

const installedPackagesOf = memoize(
  (program: Program) => new Set(libraryFilesOf(program).map(installedPackageOf)),
);

/** Whether the program has the declarations of a package. */
export const isInstalled = (program: Program, name: string): boolean =>
  installedPackagesOf(program).has(describedPackage(name));

const isTestFile = memoize((file: ts.SourceFile) =>
  /[./](test|spec|test-utils|test-helpers?)\.[cm]?[jt]sx?$|\/__tests__\//.test(file.fileName),
);

export function isInTest(node: ts.Node): boolean {
  return isTestFile(node.getSourceFile());
}

/** The major version of the installed package that a file belongs to. */
export const installedMajorOf = memoize((file: FileText): number | undefined => {
  const folder = INSTALLED.exec(file.fileName)?.[0];
  const version = folder && readJsonField(`${folder}/package.json`, "version");
  return typeof version === "string" ? parseInt(version, 10) : undefined;
});
