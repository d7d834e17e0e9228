import ts from "typescript";
import { append, memoize } from "../collections.js";
import { baseClassOf, holderOf, nameOf } from "./declarations.js";
import { isBinary, keyOf, lastNameOf, rootOf, unwrap } from "./expressions.js";
import { calledNameOf, type Invocation } from "./invocations.js";
import { walk } from "./walk.js";

/** What one pass over a file's syntax tells about its values. */
export interface ValueOutline {
  invocations: Map<string, Invocation[]>;
  /** The declarations that give a value another name: by import, export, assignment or subclassing. */
  renames: Map<string, ts.Node[]>;
  /** Names that may stand for a module or namespace, whose members are then plain functions. */
  namespaces: Set<string>;
  /** The targets of `array[index] = value`. */
  elementWrites: ts.ElementAccessExpression[];
  /** The name of the class, interface or function that is declared with `export default`. */
  defaultName: string | undefined;
}

const { SyntaxKind } = ts;

export const valueOutlineOf = memoize((file: ts.SourceFile): ValueOutline => {
  const outline: ValueOutline = {
    invocations: new Map(),
    renames: new Map(),
    namespaces: new Set(),
    elementWrites: [],
    defaultName: defaultNameOf(file),
  };
  const { FirstTypeNode, LastTypeNode } = SyntaxKind;
  const inDeclarationFile = file.isDeclarationFile;
  walk(file, (node) => {
    const { kind } = node;
    if (kind <= LastTypeNode && (kind >= FirstTypeNode || kind <= SyntaxKind.LastToken)) return false;
    READERS[kind]?.(node as never, outline);
    if (kind === SyntaxKind.InterfaceDeclaration || kind === SyntaxKind.TypeAliasDeclaration) return false;
    return !(
      inDeclarationFile &&
      (kind === SyntaxKind.ClassDeclaration || kind === SyntaxKind.FunctionDeclaration)
    );
  });
  return outline;
});

function defaultNameOf(file: ts.SourceFile): string | undefined {
  const statement = file.statements.find(
    (each) =>
      ts.canHaveModifiers(each) && each.modifiers?.some(({ kind }) => kind === SyntaxKind.DefaultKeyword),
  );
  return statement && nameOf(statement);
}

function rename(outline: ValueOutline, from: string | undefined, to: ts.Node | undefined): void {
  if (from !== undefined && to) append(outline.renames, from, to);
}

function readInvocation(node: Invocation, outline: ValueOutline): void {
  const name = calledNameOf(node);
  if (name !== undefined) append(outline.invocations, name, node);
}

/** The name of what a value is an alias of: `a`, `x.a`, `a<T>` or `x.a.bind(x)`. */
function aliasedName(value: ts.Expression | undefined): string | undefined {
  if (!value) return undefined;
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
  rename(outline, maker === "require" ? "default" : maker, node);
}

function readProperty(node: ts.PropertyAssignment | ts.PropertyDeclaration, outline: ValueOutline): void {
  rename(outline, aliasedName(node.initializer), node);
}

function readImportSpecifier(node: ts.ImportSpecifier, outline: ValueOutline): void {
  outline.namespaces.add(node.name.text);
  rename(outline, node.propertyName?.text, node);
}

function readWholeImport(
  node: ts.ImportClause | ts.NamespaceImport | ts.ImportEqualsDeclaration,
  outline: ValueOutline,
): void {
  if (!node.name) return;
  outline.namespaces.add(node.name.text);
  if (ts.isNamespaceImport(node)) return;
  const aliased = ts.isImportEqualsDeclaration(node) ? lastNameOf(node.moduleReference) : undefined;
  rename(outline, aliased ?? "default", node);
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
  [SyntaxKind.NamespaceImport]: readWholeImport,
  [SyntaxKind.ImportEqualsDeclaration]: readWholeImport,
  [SyntaxKind.ClassDeclaration]: readClass,
  [SyntaxKind.ClassExpression]: readClass,
  [SyntaxKind.ExportSpecifier]: (node: ts.ExportSpecifier, outline) => {
    rename(outline, (node.propertyName ?? node.name).text, node);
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
