import { groupBy, memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { isJavaScript } from "./declarations.js";
import { lastNameOf } from "./expressions.js";
import { listedAs } from "./listing.js";
import { nodesOfKind } from "./outline.js";
import { descendants } from "./walk.js";

/** Syntax that fills a container's type parameters without calling it. */
export type Instantiation =
  | ts.TypeReferenceNode
  | ts.ImportTypeNode
  | ts.TypeQueryNode
  | ts.ExpressionWithTypeArguments
  | ts.ArrayTypeNode
  | ts.IndexSignatureDeclaration
  | ts.MappedTypeNode;

const { SyntaxKind } = ts;

/** The name of the container as it is written. */
export function containerNodeOf(node: Instantiation): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  if (ts.isTypeQueryNode(node)) return node.typeArguments && node.exprName;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}

export function instantiatedNameOf(node: Instantiation): string | undefined {
  if (node.kind === SyntaxKind.ArrayType) {
    const { parent } = node;
    return ts.isTypeOperatorNode(parent) && parent.operator === SyntaxKind.ReadonlyKeyword
      ? "ReadonlyArray"
      : "Array";
  }
  if (node.kind === SyntaxKind.IndexSignature) return "Record";
  // One over `keyof T` reshapes another type, and is no dictionary.
  if (node.kind === SyntaxKind.MappedType)
    return node.typeParameter.constraint?.kind === SyntaxKind.TypeOperator ? undefined : "Record";
  const container = containerNodeOf(node);
  return container && lastNameOf(container);
}

export function writtenArgumentsOf(node: Instantiation): readonly (ts.TypeNode | undefined)[] {
  if (ts.isArrayTypeNode(node)) return [node.elementType];
  if (ts.isIndexSignatureDeclaration(node)) return [node.parameters[0]?.type, node.type];
  return ts.isMappedTypeNode(node) ? [node.typeParameter.constraint, node.type] : (node.typeArguments ?? []);
}

const KINDS = [
  SyntaxKind.TypeReference,
  SyntaxKind.ImportType,
  SyntaxKind.TypeQuery,
  SyntaxKind.ExpressionWithTypeArguments,
  SyntaxKind.ArrayType,
  SyntaxKind.IndexSignature,
  SyntaxKind.MappedType,
] as const;

/** In JavaScript, types are written in JSDoc. */
function inDocComments(file: ts.SourceFile): Instantiation[] {
  const isInstantiation = (node: ts.Node): node is Instantiation => KINDS.some((kind) => kind === node.kind);
  const commentsOf = (node: ts.Node): ts.JSDoc[] => (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
  return isJavaScript(file) && file.text.includes("/**")
    ? descendants(file, (node): node is ts.Node => commentsOf(node).length > 0)
        .flatMap(commentsOf)
        .flatMap((comment) => descendants(comment, isInstantiation))
    : [];
}

/** A file's instantiations, by the name that they are written with. */
export const instantiationsIn = listedAs(
  "instantiations",
  memoize((file: ts.SourceFile): ReadonlyMap<string, readonly Instantiation[]> =>
    groupBy([...nodesOfKind(file, ...KINDS), ...inDocComments(file)], instantiatedNameOf),
  ),
);

/** Whether the type can be instantiated without being named, as in `T[]`. */
export function hasOwnSyntax(name: string): boolean {
  return name === "Array" || name === "ReadonlyArray" || name === "Record";
}

/** In `T extends Map<any, any>` or `x is Set<unknown>`, a type is only matched. Nothing is instantiated with it. */
export function isOnlyMatched(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isTypeParameterDeclaration(parent)) return parent.constraint === node;
  if (ts.isTypePredicateNode(parent) || (ts.isConditionalTypeNode(parent) && parent.extendsType === node))
    return true;
  return (
    (ts.isTypeNode(parent) || ts.isTypeElement(parent) || ts.isParameter(parent)) && isOnlyMatched(parent)
  );
}
