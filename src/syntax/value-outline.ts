import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { baseClassOf, holderOf, nameOf } from "./declarations.js";
import { isBinary, keyOf, lastNameOf, rootOf, unwrap } from "./expressions.js";
import { calledNameOf, type Invocation } from "./invocations.js";
import { descendants, walk } from "./walk.js";

/** What one pass over a file's syntax tells about its values. */
export interface ValueOutline {
  invocations: Map<string, Invocation[]>;
  /** The declarations that give a value another name: by import, export, assignment or subclassing. */
  renames: Map<string, ts.Node[]>;
  /** Names that may stand for a module or namespace, whose members are then plain functions. */
  namespaces: Set<string>;
  /** The classes, interfaces and aliases that are not declared at the top level. */
  localTypes: Set<string>;
  /** The targets of `array[index] = value`. */
  elementWrites: ts.ElementAccessExpression[];
  /** The class, interface or function that is declared with `export default`. */
  defaultExport: ts.Statement | undefined;
}

const { SyntaxKind } = ts;

export const valueOutlineOf = memoize((file: ts.SourceFile): ValueOutline => {
  const outline: ValueOutline = {
    invocations: new Map(),
    renames: new Map(),
    namespaces: new Set(),
    localTypes: new Set(),
    elementWrites: [],
    defaultExport: file.statements.find(isDefaultExport),
  };
  const { FirstTypeNode, LastTypeNode, LastToken, InterfaceDeclaration, TypeAliasDeclaration } = SyntaxKind;
  const inDeclarationFile = file.isDeclarationFile;
  walk(file, (node) => {
    const { kind } = node;
    if (kind <= LastTypeNode && (kind >= FirstTypeNode || kind <= LastToken)) return false;
    READERS_BY_KIND[kind]?.(node as never, outline);
    if (kind === InterfaceDeclaration || kind === TypeAliasDeclaration) return false;
    return !(
      inDeclarationFile &&
      (kind === SyntaxKind.ClassDeclaration || kind === SyntaxKind.FunctionDeclaration)
    );
  });
  return outline;
});

function isDefaultExport(statement: ts.Statement): boolean {
  return (
    ts.canHaveModifiers(statement) &&
    (statement.modifiers?.some(({ kind }) => kind === SyntaxKind.DefaultKeyword) ?? false)
  );
}

/** The stand-in name for the default export of a module, from the last part of its path. */
export function defaultExportOf(module: string): string {
  const stem = module.slice(module.lastIndexOf("/") + 1).replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
  return `default of ${/^\.*$/.test(stem) ? "index" : stem}`;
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
  if (value && ts.isAwaitExpression(value)) outline.namespaces.add(name.text);
  if (!value || !isTopLevel || !ts.isCallExpression(value)) return;
  // A function may be made from another one, as in `const typed = create.withTypes()`.
  const maker = value.arguments.some(ts.isFunctionLike) ? undefined : lastNameOf(rootOf(value.expression));
  if (maker === "require") outline.namespaces.add(name.text);
  rename(outline, maker === "require" ? importedName("default", node) : maker, node);
}

function readProperty(node: ts.PropertyAssignment | ts.PropertyDeclaration, outline: ValueOutline): void {
  rename(outline, aliasedName(node.initializer), node);
}

function readImportSpecifier(node: ts.ImportSpecifier, outline: ValueOutline): void {
  outline.namespaces.add(node.name.text);
  const { moduleSpecifier } = node.parent.parent.parent;
  // A package that is `export =` an object, as lodash is, makes a function of a method without renaming it.
  const isFromPackage = ts.isStringLiteral(moduleSpecifier) && !moduleSpecifier.text.startsWith(".");
  if (node.propertyName ?? isFromPackage)
    rename(outline, importedName((node.propertyName ?? node.name).text, node), node);
}

function readWholeImport(
  node: ts.ImportClause | ts.NamespaceImport | ts.ImportEqualsDeclaration,
  outline: ValueOutline,
): void {
  if (!node.name) return;
  outline.namespaces.add(node.name.text);
  if (ts.isNamespaceImport(node)) return;
  const aliased = ts.isImportEqualsDeclaration(node) ? lastNameOf(node.moduleReference) : undefined;
  rename(outline, aliased ?? importedName("default", node), node);
}

function readType(node: ts.Declaration, outline: ValueOutline): void {
  const name = ts.isSourceFile(node.parent) ? undefined : nameOf(holderOf(node) ?? node);
  if (name !== undefined) outline.localTypes.add(name);
}

function readClass(node: ts.ClassLikeDeclaration, outline: ValueOutline): void {
  readType(node, outline);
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
  [SyntaxKind.NamespaceImport]: readWholeImport,
  [SyntaxKind.ImportEqualsDeclaration]: readWholeImport,
  [SyntaxKind.ClassDeclaration]: readClass,
  [SyntaxKind.ClassExpression]: readClass,
  [SyntaxKind.InterfaceDeclaration]: readType,
  [SyntaxKind.TypeAliasDeclaration]: readType,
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
  [SyntaxKind.ModuleDeclaration]: (node: ts.ModuleDeclaration, outline) => {
    outline.namespaces.add(node.name.text);
  },
};

/** A dense array is quicker to look up than an object with numeric keys. */
const READERS_BY_KIND = Array.from({ length: SyntaxKind.Count }, (_, kind: ts.SyntaxKind) => READERS[kind]);
