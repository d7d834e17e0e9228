import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { baseClassOf, holderOf } from "./declarations.js";
import { isBinary, keyOf, lastNameOf, rootOf, unwrap } from "./expressions.js";
import { calledNameOf, type Invocation } from "./invocations.js";
import { descendants, walk } from "./walk.js";

/** What one pass over a file's syntax tells about its values. */
export interface ValueOutline {
  invocations: Map<string, Invocation[]>;
  /** The declarations that give a value another name: by import, export, assignment or subclassing. */
  renames: Map<string, ts.Node[]>;
  /** The targets of `array[index] = value`. */
  elementWrites: ts.ElementAccessExpression[];
  /** The classes, interfaces and functions that are declared with `export default`. */
  defaultExports: ts.Node[];
}

const { SyntaxKind } = ts;
const { FirstTypeNode, LastTypeNode, LastToken, FirstStatement, LastStatement } = SyntaxKind;

/** `isWanted` is asked about statements, in source order. Those that it turns down are left out. */
function outlineOf(file: ts.SourceFile, isWanted: (statement: ts.Node) => boolean): ValueOutline {
  const outline: ValueOutline = {
    invocations: new Map(),
    renames: new Map(),
    elementWrites: [],
    defaultExports: [],
  };
  walk(file, (node) => {
    const { kind } = node;
    if (kind <= LastTypeNode && (kind >= FirstTypeNode || kind <= LastToken)) return false;
    const isStatement = (kind >= FirstStatement && kind <= LastStatement) || node.parent === file;
    if (isStatement && !isWanted(node)) return false;
    if (node.parent === file && isDefaultExport(node)) outline.defaultExports.push(node);
    READERS_BY_KIND[kind]?.(node as never, outline);
    if (kind === SyntaxKind.InterfaceDeclaration || kind === SyntaxKind.TypeAliasDeclaration) return false;
    return !(
      file.isDeclarationFile &&
      (kind === SyntaxKind.ClassDeclaration || kind === SyntaxKind.FunctionDeclaration)
    );
  });
  return outline;
}

export const valueOutlineOf = memoize((file: ts.SourceFile): ValueOutline => outlineOf(file, () => true));

/** The outline of just the statements that lie at these ascending offsets. */
export function outlineAt(file: ts.SourceFile, offsets: readonly number[]): ValueOutline {
  let next = 0;
  return outlineOf(file, ({ pos, end }) => {
    while ((offsets[next] ?? end) < pos) next++;
    return (offsets[next] ?? end) < end;
  });
}

function isDefaultExport(statement: ts.Node): boolean {
  return (
    (statement as Partial<ts.ClassDeclaration>).modifiers?.some(
      ({ kind }) => kind === SyntaxKind.DefaultKeyword,
    ) ?? false
  );
}

const DEFAULT_OF = "default of ";

/** The stand-in name for the default export of a module, from the last part of its path. */
export function defaultExportOf(module: string): string {
  const stem = module.slice(module.lastIndexOf("/") + 1).replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
  return DEFAULT_OF + (/^\.*$/.test(stem) ? "index" : stem);
}

/** The word that a file must have to use a name. An `index` can be imported without one. */
export function spellingOf(name: string): string | undefined {
  if (!name.startsWith(DEFAULT_OF)) return name;
  return name === defaultExportOf(".") ? undefined : name.slice(DEFAULT_OF.length);
}

/** What an import or export takes from its module: a name, or the stand-in for the default export. */
function importedName(name: string, node: ts.Node): string {
  const statement = name === "default" ? ts.findAncestor(node, ts.isStatement) : undefined;
  const [module] = statement ? descendants(statement, ts.isStringLiteralLike) : [];
  return module ? defaultExportOf(module.text) : name;
}

function rename(outline: ValueOutline, from: string | undefined, to: ts.Node | undefined): void {
  if (from !== undefined && to) append(outline.renames, from, to);
}

function readInvocation(node: Invocation, outline: ValueOutline): void {
  const name = lastNameOf((node as Partial<ts.CallExpression>).expression ?? node) ?? calledNameOf(node);
  if (name !== undefined) append(outline.invocations, name, node);
}

/** The name of what a value is an alias of: `a`, `x.a`, `a<T>` or `x.a.bind(x)`. */
function aliasedName(value: ts.Expression | undefined): string | undefined {
  if (!value || (value.kind <= SyntaxKind.LastToken && value.kind !== SyntaxKind.Identifier))
    return undefined;
  const inner = unwrap(value);
  if (ts.isExpressionWithTypeArguments(inner)) return aliasedName(inner.expression);
  if (!ts.isCallExpression(inner)) return lastNameOf(inner);
  const { expression: callee } = inner;
  const isBound = ts.isPropertyAccessExpression(callee) && callee.name.text === "bind";
  return isBound ? lastNameOf(callee.expression) : undefined;
}

function queriedName(type: ts.TypeNode | undefined): string | undefined {
  return type && ts.isTypeQueryNode(type) ? lastNameOf(type.exprName) : undefined;
}

function readVariable(node: ts.VariableDeclaration, outline: ValueOutline): void {
  const { name, type, initializer: value } = node;
  if (!ts.isIdentifier(name)) return;
  const isTopLevel = ts.isSourceFile(node.parent.parent.parent);
  const typeName =
    isTopLevel && type && ts.isTypeReferenceNode(type) ? lastNameOf(type.typeName) : queriedName(type);
  rename(outline, aliasedName(value) ?? typeName, node);
  if (!value || !isTopLevel || !ts.isCallExpression(value)) return;
  // A function may be made from another one, as in `const typed = create.withTypes()`.
  const maker = value.arguments.some(ts.isFunctionLike) ? undefined : lastNameOf(rootOf(value.expression));
  rename(outline, maker === "require" ? importedName("default", node) : maker, node);
}

function readProperty(node: ts.PropertyAssignment | ts.PropertyDeclaration, outline: ValueOutline): void {
  rename(outline, aliasedName(node.initializer), node);
}

function readImportSpecifier(node: ts.ImportSpecifier, outline: ValueOutline): void {
  const { moduleSpecifier } = node.parent.parent.parent;
  // A package that is `export =` an object, as lodash is, makes a function of a method without renaming it.
  const isFromPackage = ts.isStringLiteral(moduleSpecifier) && !moduleSpecifier.text.startsWith(".");
  if (node.propertyName ?? isFromPackage)
    rename(outline, importedName((node.propertyName ?? node.name).text, node), node);
}

function readWholeImport(node: ts.ImportClause | ts.ImportEqualsDeclaration, outline: ValueOutline): void {
  if (!node.name) return;
  const aliased = ts.isImportEqualsDeclaration(node) ? lastNameOf(node.moduleReference) : undefined;
  rename(outline, aliased ?? importedName("default", node), node);
}

function readClass(node: ts.ClassLikeDeclaration, outline: ValueOutline): void {
  const base = baseClassOf(node);
  if (base) rename(outline, lastNameOf(base.expression), holderOf(node));
}

const READERS: Partial<Record<ts.SyntaxKind, (node: never, outline: ValueOutline) => void>> = {
  [SyntaxKind.CallExpression]: readInvocation,
  [SyntaxKind.NewExpression]: readInvocation,
  [SyntaxKind.TaggedTemplateExpression]: readInvocation,
  [SyntaxKind.JsxOpeningElement]: readInvocation,
  [SyntaxKind.JsxSelfClosingElement]: readInvocation,
  [SyntaxKind.VariableDeclaration]: readVariable,
  [SyntaxKind.PropertyAssignment]: readProperty,
  [SyntaxKind.PropertyDeclaration]: readProperty,
  [SyntaxKind.ImportSpecifier]: readImportSpecifier,
  [SyntaxKind.ImportClause]: readWholeImport,
  [SyntaxKind.ImportEqualsDeclaration]: readWholeImport,
  [SyntaxKind.ClassDeclaration]: readClass,
  [SyntaxKind.ClassExpression]: readClass,
  [SyntaxKind.ExportSpecifier]: (node: ts.ExportSpecifier, outline) => {
    rename(outline, importedName((node.propertyName ?? node.name).text, node), node);
  },
  [SyntaxKind.ShorthandPropertyAssignment]: (node: ts.ShorthandPropertyAssignment, outline) => {
    rename(outline, node.name.text, node);
  },
  [SyntaxKind.BindingElement]: (node: ts.BindingElement, outline) => {
    if (ts.isObjectBindingPattern(node.parent)) rename(outline, keyOf(node.propertyName ?? node.name), node);
  },
  [SyntaxKind.Parameter]: (node: ts.ParameterDeclaration, outline) => {
    if (node.type) rename(outline, queriedName(node.type), node);
  },
  [SyntaxKind.ElementAccessExpression]: (node: ts.ElementAccessExpression, outline) => {
    if (isBinary(node.parent, "=") && node.parent.left === node) outline.elementWrites.push(node);
  },
  [SyntaxKind.ExportAssignment]: (node: ts.ExportAssignment, outline) => {
    rename(outline, aliasedName(node.expression), node);
  },
};

/** A dense array is quicker to look up than an object with numeric keys. */
const READERS_BY_KIND = Array.from({ length: SyntaxKind.Count }, (_, kind: ts.SyntaxKind) => READERS[kind]);
