import path from "node:path";
import { distinct, memoize, remember, toList } from "../collections.js";
import { consult, defineSearch, unrecorded } from "../consulted.js";
import {
  codeFilesOf,
  filesFound,
  filesWhere,
  isFromPackage,
  isProjectFile,
  isStandardLibrary,
  mayBeOfPackage,
  maySpell,
  treesOf,
} from "./origin.js";
import { outputsOf } from "./outputs.js";
import { dealias } from "./symbols.js";
import { declarationsIn, nameOf, ownerOf } from "./syntax/declarations.js";
import { governedBy, hasDirectives } from "./syntax/directives.js";
import { importsIn, isModuleOf } from "./syntax/modules.js";
import { type FileText, type Program, ts } from "./typescript.js";

/** typescript-eslint's `TypeOrValueSpecifier`. Once settings are read, `path` is absolute. */
export type Specifier =
  | string
  | { from: "lib"; name: string | readonly string[] }
  | { from: "file"; name: string | readonly string[]; path?: string }
  | { from: "package"; name: string | readonly string[]; package: string }
  /** The functions under a directive such as `"use server"`. */
  | { from: "directive"; name: string | readonly string[] };

export function namesIn(specifier: Specifier): readonly string[] {
  return typeof specifier === "string" ? [specifier] : toList(specifier.name);
}

/** The `Instant` of `Temporal.Instant`. */
export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** A `*` in `wanted` stands for any run of characters. */
export function fitsName(name: string | undefined, wanted: string): boolean {
  if (name === undefined || !wanted.includes("*")) return name === wanted;
  const [first = "", ...rest] = wanted.split("*");
  const last = rest.pop() ?? "";
  let at = name.startsWith(first) ? first.length : -1;
  for (const part of rest) {
    const found = at < 0 ? -1 : name.indexOf(part, at);
    at = found < 0 ? -1 : found + part.length;
  }
  return at >= 0 && at <= name.length - last.length && name.endsWith(last);
}

function isNamed(declaration: ts.Node | undefined, name: string): boolean {
  if (!declaration || !fitsName(nameOf(declaration), unqualified(name))) return false;
  return !name.includes(".") || isNamed(ownerOf(declaration), name.slice(0, name.lastIndexOf(".")));
}

function isInFile(program: Program, file: ts.SourceFile, wanted: string): boolean {
  const canonical = (name: string): string =>
    (ts.sys as ts.System | undefined)?.useCaseSensitiveFileNames !== false
      ? path.resolve(name)
      : path.resolve(name).toLowerCase();
  const actual = canonical(file.fileName);
  if (actual === canonical(wanted) || actual.startsWith(canonical(wanted) + path.sep)) return true;
  return file.isDeclarationFile && outputsOf(program, wanted).some((output) => canonical(output) === actual);
}

export function comesFrom(program: Program, declaration: ts.Node, specifier: Specifier): boolean {
  if (typeof specifier === "string") return true;
  const file = declaration.getSourceFile();
  if (specifier.from === "directive") return false;
  if (specifier.from === "lib") return isStandardLibrary(file);
  if (specifier.from === "package") return isFromPackage(declaration, specifier.package);
  return specifier.path === undefined ? isProjectFile(file) : isInFile(program, file, specifier.path);
}

export function matchesSpecifier(program: Program, declaration: ts.Node, specifier: Specifier): boolean {
  return (
    namesIn(specifier).some((name) => isNamed(declaration, name)) &&
    comesFrom(program, declaration, specifier)
  );
}

const searchesOf = memoize<readonly FileText[], Map<string, ts.Declaration[]>>(() => new Map());

function declarationsOfName(file: ts.SourceFile, name: string): readonly ts.Declaration[] {
  return name.includes("*")
    ? [...declarationsIn(file)].flatMap(([each, declarations]) => (fitsName(each, name) ? declarations : []))
    : (declarationsIn(file).get(name) ?? []);
}

const DECLARING = defineSearch("declarations", {
  finds: (file: ts.SourceFile, name) => declarationsOfName(file, name).length > 0,
});

function declarationsAmong(program: Program, specifier: Specifier, name: string): readonly ts.Declaration[] {
  const files = unrecorded(() => filesFor(program, specifier));
  const trees = (): ts.SourceFile[] =>
    treesOf(program, name.includes("*") ? files : files.filter((file) => maySpell(file, name)));
  return remember(searchesOf(files), name, () =>
    filesFound(trees, DECLARING, name).flatMap((file) => declarationsOfName(file, name)),
  );
}

/** What the program declares under a name, outside functions. */
export function declarationsNamed(program: Program, name: string): readonly ts.Declaration[] {
  return declarationsAmong(program, name, name);
}

/** Every name that the program declares outside functions, in a way that passes the test. */
export function declaredNames(
  program: Program,
  test: (declaration: ts.Declaration) => boolean = () => true,
): string[] {
  const entries = filesWhere(program, () => true).flatMap((file) => [...declarationsIn(file)]);
  return distinct(entries.filter(([, declarations]) => declarations.some(test)).map(([name]) => name));
}

const filesByPlace = memoize<Program, Map<string, readonly FileText[]>>(() => new Map());

/** The files that may declare what a specifier names. Most of a program is libraries, whose trees are costly on TypeScript 7. */
function filesFor(program: Program, specifier: Specifier): readonly FileText[] {
  const among = (key: string, test: (file: FileText) => boolean): readonly FileText[] =>
    remember(filesByPlace(program), key, () => program.getSourceFiles().filter(test));
  if (typeof specifier === "object" && specifier.from === "lib") return among("lib", isStandardLibrary);
  if (typeof specifier === "object" && specifier.from === "package")
    return among(`package ${specifier.package}`, (file) => mayBeOfPackage(file, specifier.package));
  return among("all", () => true);
}

const modulesOf = memoize<Program, Map<string, ts.Symbol[]>>(() => new Map());

/** The modules of a package that the program imports. */
function importedModulesOf(program: Program, packageName: string): ts.Symbol[] {
  return remember(modulesOf(program), packageName, () => {
    const imports = unrecorded(() => filesWhere(program, (file) => maySpell(file, packageName)))
      .flatMap(importsIn)
      .filter((each) => isModuleOf(each, packageName));
    const modules = distinct(
      imports.flatMap((each) => program.getTypeChecker().getSymbolAtLocation(each) ?? []),
    );
    consult(MODULES, packageName, modules.flatMap(filesOfModule));
    return modules;
  });
}

const filesOfModule = (module: ts.Symbol): ts.SourceFile[] =>
  (module.getDeclarations() ?? []).map((each) => each.getSourceFile());

const MODULES = defineSearch("modules", {
  answer: ({ program }: { program: Program }, packageName) =>
    importedModulesOf(program, packageName).map((module) => [
      module.getName(),
      ...filesOfModule(module).map(({ fileName }) => fileName),
    ]),
});

const GOVERNED = defineSearch("directives", {
  finds: (file: ts.SourceFile, directive) => hasDirectives(file) && governedBy(file, directive).length > 0,
});

/** What a package exports by a name, wherever that is declared. */
function exportedBy(program: Program, packageName: string, name: string): ts.Declaration[] {
  const checker = program.getTypeChecker();
  const modules = importedModulesOf(program, packageName);
  const exportsNamed = (module: ts.Symbol, wanted: string): ts.Symbol[] =>
    checker
      .getExportsOfModule(module)
      .filter((each) => fitsName(each.getName(), wanted))
      .flatMap((each) => dealias(checker, each) ?? []);
  return name
    .split(".")
    .reduce((owners, part) => owners.flatMap((owner) => exportsNamed(owner, part)), modules)
    .flatMap((symbol) => symbol.getDeclarations() ?? []);
}

export function declarationsMatching(program: Program, specifier: Specifier): ts.Declaration[] {
  if (typeof specifier === "object" && specifier.from === "directive")
    return namesIn(specifier).flatMap((directive) =>
      filesFound(() => codeFilesOf(program), GOVERNED, directive).flatMap((file) =>
        governedBy(file, directive),
      ),
    );
  const declared = namesIn(specifier)
    .map(unqualified)
    .flatMap((name) => declarationsAmong(program, specifier, name))
    .filter((declaration) => matchesSpecifier(program, declaration, specifier));
  const isPackage = typeof specifier === "object" && specifier.from === "package";
  const exported = isPackage
    ? namesIn(specifier).flatMap((name) => exportedBy(program, specifier.package, name))
    : [];
  return distinct([...declared, ...exported]);
}

/** The same place, with another name. */
export function withName(specifier: Specifier, name: string): Specifier {
  return typeof specifier === "string" ? name : { ...specifier, name };
}
