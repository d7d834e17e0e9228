import path from "node:path";
import { distinct, memoize, remember, toList } from "../collections.js";
import { ts } from "../compiler.js";
import { nameOf, ownerOf } from "../syntax/declarations.js";
import { declarationsIn } from "../syntax/type-outline.js";
import { outputsOf } from "./outputs.js";
import { isFromPackage, isProjectFile, isStandardLibrary } from "./origin.js";

/** typescript-eslint's `TypeOrValueSpecifier`. Once settings are read, `path` is absolute. */
export type Specifier =
  | string
  | { from: "lib"; name: string | readonly string[] }
  | { from: "file"; name: string | readonly string[]; path?: string }
  | { from: "package"; name: string | readonly string[]; package: string };

export function namesIn(specifier: Specifier): readonly string[] {
  return typeof specifier === "string" ? [specifier] : toList(specifier.name);
}

/** The `Instant` of `Temporal.Instant`. */
export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function isNamed(declaration: ts.Node | undefined, name: string): boolean {
  if (!declaration || nameOf(declaration) !== unqualified(name)) return false;
  return !name.includes(".") || isNamed(ownerOf(declaration), name.slice(0, name.lastIndexOf(".")));
}

function isInFile(program: ts.Program, file: ts.SourceFile, wanted: string): boolean {
  const canonical = (name: string): string =>
    ts.sys.useCaseSensitiveFileNames ? path.resolve(name) : path.resolve(name).toLowerCase();
  const actual = canonical(file.fileName);
  if (actual === canonical(wanted) || actual.startsWith(canonical(wanted) + path.sep)) return true;
  return file.isDeclarationFile && outputsOf(program, wanted).some((output) => canonical(output) === actual);
}

export function comesFrom(program: ts.Program, declaration: ts.Node, specifier: Specifier): boolean {
  if (typeof specifier === "string") return true;
  const file = declaration.getSourceFile();
  if (specifier.from === "lib") return isStandardLibrary(file);
  if (specifier.from === "package") return isFromPackage(declaration, specifier.package);
  return specifier.path === undefined ? isProjectFile(file) : isInFile(program, file, specifier.path);
}

export function matchesSpecifier(program: ts.Program, declaration: ts.Node, specifier: Specifier): boolean {
  return (
    namesIn(specifier).some((name) => isNamed(declaration, name)) &&
    comesFrom(program, declaration, specifier)
  );
}

const declarationsOf = memoize((program: ts.Program) => ({
  byFile: program.getSourceFiles().map(declarationsIn),
  byName: new Map<string, ts.Declaration[]>(),
}));

/** What the program declares under a name, outside functions. */
export function declarationsNamed(program: ts.Program, name: string): readonly ts.Declaration[] {
  const { byFile, byName } = declarationsOf(program);
  return remember(byName, name, () =>
    byFile.filter((each) => each.has(name)).flatMap((each) => each.get(name) ?? []),
  );
}

/** Every name that the program declares outside functions, in a way that passes the test. */
export function declaredNames(
  program: ts.Program,
  test: (declaration: ts.Declaration) => boolean = () => true,
): string[] {
  const entries = declarationsOf(program).byFile.flatMap((each) => [...each]);
  return distinct(entries.filter(([, declarations]) => declarations.some(test)).map(([name]) => name));
}

export function declarationsMatching(program: ts.Program, specifier: Specifier): ts.Declaration[] {
  return namesIn(specifier)
    .flatMap((name) => declarationsNamed(program, unqualified(name)))
    .filter((declaration) => matchesSpecifier(program, declaration, specifier));
}
