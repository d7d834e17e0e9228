import path from "node:path";
import { isProjectFile } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsNamed } from "../compiler/specifier.js";
import { symbolDeclaredBy, typeNamed, valueNamed } from "../compiler/symbols.js";
import { declaresType, hasModifier } from "../compiler/syntax/declarations.js";
import { importsIn } from "../compiler/syntax/modules.js";
import { type Program, ts } from "../compiler/typescript.js";
import { type Edit, insertAt } from "./edits.js";

/** A relative import has an extension where the compiler needs one, or where the file's other imports have one. */
function moduleTextFor(program: Program, from: ts.SourceFile, to: ts.SourceFile): string {
  const relative = path.posix.relative(path.posix.dirname(from.fileName), to.fileName);
  const [, stem, variant = ""] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(relative) ?? [];
  const dotted = (name: string): string => (name.startsWith(".") ? name : `./${name}`);
  // A component is imported by its whole name.
  if (stem === undefined) return dotted(relative);
  const { module = ts.ModuleKind.CommonJS } = program.getCompilerOptions();
  const written = importsIn(from).flatMap(({ text }) => /^\..*\.[cm]?([jt])s$/.exec(text)?.[1] ?? [])[0];
  const needsExtension =
    variant !== "" ||
    written !== undefined ||
    (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext);
  return dotted(stem) + (needsExtension ? `.${variant}${written ?? "j"}s` : "");
}

function importOf(program: Program, name: string, file: ts.SourceFile, from: ts.SourceFile): Edit {
  const quote = importsIn(file)[0]?.getText().charAt(0) ?? '"';
  const module = JSON.stringify(moduleTextFor(program, file, from));
  const line = `import type { ${name} } from ${quote === "'" && !module.includes("'") ? `'${module.slice(1, -1)}'` : module};`;
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  const last = file.statements.findLast(
    (each) =>
      ts.isImportDeclaration(each) || (ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression)),
  );
  if (last)
    return insertAt(
      ts.getTrailingCommentRanges(file.text, last.end)?.at(-1)?.end ?? last.end,
      newline + line,
    );
  // Below a shebang and the comments that head the file, but above one that belongs to the first statement.
  const [first] = file.statements;
  const own =
    first &&
    ts
      .getLeadingCommentRanges(file.text, first.pos)
      ?.filter(
        ({ pos, end }) =>
          !file.text.startsWith("///", pos) && !/\n\s*\n/.test(file.text.slice(end, first.getStart())),
      );
  return insertAt(own?.[0]?.pos ?? first?.getStart() ?? 0, line + newline);
}

function isExportedType(declaration: ts.Declaration): boolean {
  return (
    ts.isSourceFile(declaration.parent) &&
    isProjectFile(declaration.parent) &&
    hasModifier(declaration, ts.ModifierFlags.Export) &&
    !hasModifier(declaration, ts.ModifierFlags.Default) &&
    (declaresType(declaration) || ts.isEnumDeclaration(declaration))
  );
}

/**
 * Whether the type that a name means at a place hides the one that a policy means by it. As in a pattern, that is the type
 * in scope at the policy's container, or else one that the project exports, or else the one at the top of the file.
 */
function shadows(
  { program, checker }: Project,
  symbol: ts.Symbol,
  name: string,
  at: ts.Node,
  container: ts.Node,
): boolean {
  if (symbol.flags & ts.SymbolFlags.TypeParameter) return true;
  const atContainer = typeNamed(checker, name, container);
  const exported = declarationsNamed(program, name).filter(isExportedType);
  const isMeant =
    symbol === atContainer || exported.some((each) => symbolDeclaredBy(checker, each) === symbol);
  const atTop = typeNamed(checker, name, at.getSourceFile()) ?? symbol;
  return atTop !== symbol || (!isMeant && (atContainer !== undefined || exported.length > 0));
}

/**
 * The imports that give the type names of a policy on `container` their meaning at a place. There are none unless each name is in
 * scope and not shadowed, or is exported by just one file.
 */
export function bringIntoScope(
  project: Project,
  names: readonly string[],
  at: ts.Node,
  container: ts.Node,
): { edits: Edit[]; symbols: Map<string, ts.Symbol> } | undefined {
  const { program, checker } = project;
  const file = at.getSourceFile();
  const edits: Edit[] = [];
  const symbols = new Map<string, ts.Symbol>();
  for (const name of names) {
    const inScope = typeNamed(checker, name, at);
    if (inScope && shadows(project, inScope, name, at, container)) return undefined;
    const [declaration, ...others] = inScope ? [] : declarationsNamed(program, name).filter(isExportedType);
    // An import would make a module of a script.
    const canImport =
      declaration && others.length === 0 && ts.isExternalModule(file) && !valueNamed(checker, name, at);
    const symbol = inScope ?? (canImport ? symbolDeclaredBy(checker, declaration) : undefined);
    if (!symbol) return undefined;
    symbols.set(name, symbol);
    if (declaration) edits.push(importOf(program, name, file, declaration.getSourceFile()));
  }
  return { edits, symbols };
}
