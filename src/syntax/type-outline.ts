import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { nameOf } from "./declarations.js";
import { lastNameOf } from "./expressions.js";
import { walk } from "./walk.js";

/** Syntax that fills a container's type parameters without calling it. */
export type Instantiation =
  | ts.TypeReferenceNode
  | ts.ImportTypeNode
  | ts.TypeQueryNode
  | ts.ExpressionWithTypeArguments
  | ts.ArrayTypeNode
  | ts.ArrayLiteralExpression;

const { SyntaxKind } = ts;

/** The name of the container as it is written. */
export function containerNodeOf(node: Instantiation): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  if (ts.isTypeQueryNode(node)) return node.typeArguments && node.exprName;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}

export function instantiatedNameOf(node: ts.Node): string | undefined {
  switch (node.kind) {
    case SyntaxKind.TypeReference:
    case SyntaxKind.ImportType:
    case SyntaxKind.TypeQuery:
    case SyntaxKind.ExpressionWithTypeArguments: {
      const container = containerNodeOf(node as Instantiation);
      return container && lastNameOf(container);
    }
    case SyntaxKind.ArrayType: {
      const { parent } = node;
      const isReadonly = ts.isTypeOperatorNode(parent) && parent.operator === SyntaxKind.ReadonlyKeyword;
      return isReadonly ? "ReadonlyArray" : "Array";
    }
    case SyntaxKind.ArrayLiteralExpression:
      return "Array";
    default:
      return undefined;
  }
}

export function writtenArgumentsOf(node: Instantiation): readonly ts.TypeNode[] {
  if (ts.isArrayTypeNode(node)) return [node.elementType];
  return ts.isArrayLiteralExpression(node) ? [] : (node.typeArguments ?? []);
}

/** A file's instantiations, by the name that they are written with. */
export const instantiationsIn = memoize((file: ts.SourceFile): Map<string, Instantiation[]> => {
  const found = new Map<string, Instantiation[]>();
  walk(file, (node) => {
    if (node.kind <= SyntaxKind.LastToken) return false;
    const name = instantiatedNameOf(node);
    if (name !== undefined) append(found, name, node as Instantiation);
    return true;
  });
  return found;
});

/** Whether the type can be instantiated without being named, as in `T[]`. */
export function hasOwnSyntax(name: string): boolean {
  return name === "Array" || name === "ReadonlyArray";
}

const NAMED = new Set([
  SyntaxKind.ClassDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.VariableDeclaration,
  SyntaxKind.EnumDeclaration,
  SyntaxKind.ModuleDeclaration,
]);

/** What a file declares at its top level and in namespaces, by name. */
export const declarationsIn = memoize((file: ts.SourceFile): Map<string, ts.Declaration[]> => {
  const found = new Map<string, ts.Declaration[]>();
  const read = (node: ts.Node): void => {
    const name = NAMED.has(node.kind) ? nameOf(node) : undefined;
    if (name !== undefined) append(found, name, node as ts.Declaration);
    if (ts.isVariableStatement(node)) node.declarationList.declarations.forEach(read);
    else if (ts.isModuleBlock(node)) node.statements.forEach(read);
    else if (ts.isModuleDeclaration(node) && node.body) read(node.body);
  };
  file.statements.forEach(read);
  return found;
});
