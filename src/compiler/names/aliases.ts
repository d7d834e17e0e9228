import { append, distinct, memoize, type OneOrMore } from "../../collections.js";
import { codeFilesOf, isLibraryFile, libraryFilesOf } from "../origin.js";
import { baseClassOf, nameOf } from "../syntax/declarations.js";
import { keyOf, lastNameOf, rootOf, uncast } from "../syntax/expressions.js";
import { filesListing, listedAs } from "../syntax/listing.js";
import { nodesOfKind } from "../syntax/outline.js";
import { descendants } from "../syntax/walk.js";
import { hasTree, ts, type FileText, type Program } from "../typescript.js";
import { defaultExportOf } from "./default-exports.js";
import { renamesSpelledIn } from "./spelled-renames.js";

const { SyntaxKind } = ts;
const { CallExpression, ExpressionWithTypeArguments } = SyntaxKind;

/** What an import or export takes from its module: a name, or the stand-in for the default export. */
function importedName(name: string, node: ts.Node): string {
  const statement = name === "default" ? ts.findAncestor(node, ts.isStatement) : undefined;
  if (!statement) return name;
  const { moduleSpecifier = descendants(statement, ts.isStringLiteralLike)[0] } =
    statement as Partial<ts.ImportDeclaration>;
  return moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier)
    ? defaultExportOf(moduleSpecifier.text)
    : name;
}

/** The name of what a value is an alias of: `a`, `x.a`, `a<T>` or `x.a.bind(x)`. */
function aliasedName(value: ts.Expression | undefined): string | undefined {
  const inner = value && uncast(value);
  const kind = inner?.kind;
  if (kind === ExpressionWithTypeArguments)
    return aliasedName((inner as ts.ExpressionWithTypeArguments).expression);
  if (kind !== CallExpression) return inner && lastNameOf(inner);
  const { expression: callee } = inner as ts.CallExpression;
  return lastNameOf(callee) === "bind" && ts.isPropertyAccessExpression(callee)
    ? lastNameOf(callee.expression)
    : undefined;
}

function queriedName(type: ts.TypeNode | undefined): string | undefined {
  return type && ts.isTypeQueryNode(type) ? lastNameOf(type.exprName) : undefined;
}

function renamedByVariable(node: ts.VariableDeclaration): OneOrMore<string | undefined> {
  const { name, type, initializer: value } = node;
  if (name.kind !== SyntaxKind.Identifier) return undefined;
  const isTopLevel = node.parent.parent.parent.kind === SyntaxKind.SourceFile;
  const typeName =
    isTopLevel && type && ts.isTypeReferenceNode(type) ? lastNameOf(type.typeName) : queriedName(type);
  if (!value || !isTopLevel || !ts.isCallExpression(value)) return aliasedName(value) ?? typeName;
  // A function may be made from another one, as in `const typed = create.withTypes()`.
  const maker = value.arguments.some(ts.isFunctionLike) ? undefined : lastNameOf(rootOf(value.expression));
  return [aliasedName(value) ?? typeName, maker === "require" ? importedName("default", node) : maker];
}

function renamedByImport(node: ts.ImportSpecifier): string | undefined {
  const { moduleSpecifier } = node.parent.parent.parent;
  // A package that is `export =` an object, as lodash is, makes a function of a method without renaming it.
  const isFromPackage = ts.isStringLiteral(moduleSpecifier) && !moduleSpecifier.text.startsWith(".");
  return (node.propertyName ?? isFromPackage)
    ? importedName((node.propertyName ?? node.name).text, node)
    : undefined;
}

function renamedByWholeImport(node: ts.ImportClause | ts.ImportEqualsDeclaration): string | undefined {
  const aliased = ts.isImportEqualsDeclaration(node) ? lastNameOf(node.moduleReference) : undefined;
  return node.name && (aliased ?? importedName("default", node));
}

const renamedByProperty = (node: ts.PropertyAssignment | ts.PropertyDeclaration): string | undefined =>
  aliasedName(node.initializer);

function renamedByClass(node: ts.ClassLikeDeclaration): string | undefined {
  const base = baseClassOf(node);
  return base && lastNameOf(base.expression);
}

/** For each kind of declaration, the names that it gives a new name to. */
const RENAMERS = {
  [SyntaxKind.VariableDeclaration]: renamedByVariable,
  [SyntaxKind.PropertyAssignment]: renamedByProperty,
  [SyntaxKind.PropertyDeclaration]: renamedByProperty,
  [SyntaxKind.ImportSpecifier]: renamedByImport,
  [SyntaxKind.ImportClause]: renamedByWholeImport,
  [SyntaxKind.ImportEqualsDeclaration]: renamedByWholeImport,
  [SyntaxKind.ClassDeclaration]: renamedByClass,
  [SyntaxKind.ClassExpression]: renamedByClass,
  [SyntaxKind.ExportSpecifier]: (node: ts.ExportSpecifier) =>
    importedName((node.propertyName ?? node.name).text, node),
  [SyntaxKind.ShorthandPropertyAssignment]: (node: ts.ShorthandPropertyAssignment) => node.name.text,
  [SyntaxKind.BindingElement]: (node: ts.BindingElement) =>
    node.parent.kind === SyntaxKind.ObjectBindingPattern ? keyOf(node.propertyName ?? node.name) : undefined,
  [SyntaxKind.Parameter]: (node: ts.ParameterDeclaration) => queriedName(node.type),
  [SyntaxKind.ExportAssignment]: (node: ts.ExportAssignment) => aliasedName(node.expression),
};

type Renamer = keyof typeof RENAMERS;
const RENAMING_KINDS = distinct(Object.values(SyntaxKind)).filter(
  (kind): kind is Renamer => typeof kind === "number" && kind in RENAMERS,
);

/** A library's declarations can rename only in their outermost statements, and all their names are visible anyway. */
function outermostRenamers(file: ts.SourceFile, node: ts.Node, found: ts.Node[]): ts.Node[] {
  const { kind } = node;
  const isUnrenamed =
    (kind === SyntaxKind.ImportSpecifier || kind === SyntaxKind.ExportSpecifier) &&
    file.isDeclarationFile &&
    !(node as ts.ImportSpecifier).propertyName;
  if (kind in RENAMERS && !isUnrenamed) found.push(node);
  if (HOLDS_RENAMERS.has(kind)) ts.forEachChild(node, (child) => void outermostRenamers(file, child, found));
  return found;
}

const HOLDS_RENAMERS = new Set([
  SyntaxKind.SourceFile,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.ModuleBlock,
  SyntaxKind.VariableStatement,
  SyntaxKind.VariableDeclarationList,
  SyntaxKind.ImportDeclaration,
  SyntaxKind.ImportClause,
  SyntaxKind.NamedImports,
  SyntaxKind.ExportDeclaration,
  SyntaxKind.NamedExports,
]);

function note(renames: Map<string, ts.Node[]>, kind: Renamer, nodes: readonly ts.Node[]): void {
  const oldNamesOf = RENAMERS[kind];
  for (const node of nodes) {
    const old = oldNamesOf(node as never);
    if (typeof old === "string") append(renames, old, node);
    else if (old) for (const each of old) if (each !== undefined) append(renames, each, node);
  }
}

type Renames = ReadonlyMap<string, readonly ts.Node[]>;

function readRenames(file: ts.SourceFile, depth: "outermost" | "all"): Renames {
  const renames = new Map<string, ts.Node[]>();
  if (depth === "all") for (const kind of RENAMING_KINDS) note(renames, kind, nodesOfKind(file, kind));
  else for (const node of outermostRenamers(file, file, [])) note(renames, node.kind as Renamer, [node]);
  for (const statement of file.statements) {
    const isDefault = (statement as Partial<ts.ClassDeclaration>).modifiers?.some(
      ({ kind }) => kind === SyntaxKind.DefaultKeyword,
    );
    if (isDefault) append(renames, nameOf(statement) ?? "", statement);
  }
  return renames;
}

/** The declarations of a file that give a value another name, by the old name: by import, export, assignment or subclassing. */
export const renamesIn = memoize((file: ts.SourceFile): Renames =>
  readRenames(file, isLibraryFile(file) ? "outermost" : "all"),
);

/** Whether a file's renamings are read from its text. It stays so if the tree is fetched later, for another purpose. */
export const isReadAsText = memoize((file: FileText): boolean => isLibraryFile(file) && !hasTree(file));

const oldNamesIn = listedAs("renamings", (file: FileText): { keys(): Iterable<string> } =>
  isReadAsText(file) ? renamesSpelledIn(file) : renamesIn(file as ts.SourceFile),
);

const renamingFilesOf = memoize((program: Program): FileText[] => [
  ...codeFilesOf(program),
  ...libraryFilesOf(program),
]);

/** The files that may give a name another. */
export function filesRenaming(program: Program, name: string): FileText[] {
  return filesListing(program, renamingFilesOf, oldNamesIn, name);
}
