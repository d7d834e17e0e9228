import { memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { MAX_NESTING } from "./walk.js";

const { SyntaxKind, forEachChild } = ts;

/** The kinds of node that are looked for. */
type Listed =
  | ts.ArrayLiteralExpression
  | ts.ArrayTypeNode
  | ts.ArrowFunction
  | ts.AsExpression
  | ts.GetAccessorDeclaration
  | ts.PropertySignature
  | ts.AwaitExpression
  | ts.BindingElement
  | ts.CallExpression
  | ts.ClassDeclaration
  | ts.ClassExpression
  | ts.ElementAccessExpression
  | ts.ExportAssignment
  | ts.ExportSpecifier
  | ts.ExpressionWithTypeArguments
  | ts.ForInStatement
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ImportClause
  | ts.ImportEqualsDeclaration
  | ts.ImportSpecifier
  | ts.ImportTypeNode
  | ts.IndexSignatureDeclaration
  | ts.JsxOpeningElement
  | ts.JsxSelfClosingElement
  | ts.JsxSpreadAttribute
  | ts.MappedTypeNode
  | ts.MethodDeclaration
  | ts.NewExpression
  | ts.ParameterDeclaration
  | ts.PropertyAssignment
  | ts.PropertyDeclaration
  | ts.SetAccessorDeclaration
  | ts.ShorthandPropertyAssignment
  | ts.SpreadAssignment
  | ts.TaggedTemplateExpression
  | ts.TypeQueryNode
  | ts.TypeReferenceNode
  | ts.VariableDeclaration;

const { LastToken, BinaryExpression, ExpressionStatement, PropertyAccessExpression } = SyntaxKind;
const { Block, CallExpression, ImportSpecifier, ObjectLiteralExpression } = SyntaxKind;
const { TypeReference, VariableStatement } = SyntaxKind;

/** The commonest of the kinds that are never looked for. */
const UNLISTED = new Uint8Array(SyntaxKind.Count);
for (const kind of [
  SyntaxKind.ConditionalExpression,
  SyntaxKind.FunctionType,
  SyntaxKind.IfStatement,
  SyntaxKind.ImportDeclaration,
  SyntaxKind.LiteralType,
  SyntaxKind.NamedImports,
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.ReturnStatement,
  SyntaxKind.TemplateSpan,
  SyntaxKind.TypeParameter,
  SyntaxKind.UnionType,
])
  UNLISTED[kind] = 1;

type Outline = (ts.Node[] | undefined)[];

// Every node of the project passes through `list`. As a closure that is made for each file, it would be a sixth slower.
let current: Outline = [];
let depth = 0;

function listEach(nodes: readonly ts.Node[]): void {
  for (let index = 0; index < nodes.length; index++) list(nodes[index] as ts.Node);
}

// The commonest kinds are taken apart here, which spares `forEachChild` its look at the parts that they seldom have.
function list(node: ts.Node): void {
  const { kind } = node;
  if (kind <= LastToken || depth > MAX_NESTING) return;
  depth++;
  if (kind === PropertyAccessExpression || kind === ExpressionStatement)
    list((node as ts.PropertyAccessExpression).expression);
  else if (kind === CallExpression) {
    const call = node as ts.CallExpression;
    (current[kind] ??= []).push(node);
    list(call.expression);
    if (call.typeArguments) listEach(call.typeArguments);
    listEach(call.arguments);
  } else if (kind === BinaryExpression) {
    const { left, operatorToken, right } = node as ts.BinaryExpression;
    (current[operatorToken.kind] ??= []).push(node);
    list(left);
    list(right);
  } else if (kind === TypeReference) {
    const { typeArguments } = node as ts.TypeReferenceNode;
    (current[kind] ??= []).push(node);
    if (typeArguments) listEach(typeArguments);
  } else if (kind === ImportSpecifier) (current[kind] ??= []).push(node);
  else if (kind === ObjectLiteralExpression) listEach((node as ts.ObjectLiteralExpression).properties);
  else if (kind === Block) listEach((node as ts.Block).statements);
  else if (kind === VariableStatement) listEach((node as ts.VariableStatement).declarationList.declarations);
  else {
    if (UNLISTED[kind] === 0) (current[kind] ??= []).push(node);
    forEachChild(node, list);
  }
  depth--;
}

/** One pass over a file serves every rule and every kind of site. A binary expression is listed under its operator. */
const outlineOf = memoize((file: ts.SourceFile): Outline => {
  const outline: Outline = new Array<undefined>(SyntaxKind.Count);
  [current, depth] = [outline, 0];
  list(file);
  current = [];
  return outline;
});

const NONE: readonly never[] = [];

function joined(nodes: readonly ts.Node[], more: readonly ts.Node[] | undefined): readonly ts.Node[] {
  if (!more) return nodes;
  return nodes === NONE ? more : nodes.concat(more);
}

function listedAs(file: ts.SourceFile, kinds: readonly ts.SyntaxKind[]): readonly ts.Node[] {
  const outline = outlineOf(file);
  let nodes: readonly ts.Node[] = NONE;
  for (let index = 0; index < kinds.length; index++)
    nodes = joined(nodes, outline[kinds[index] as ts.SyntaxKind]);
  return nodes;
}

/** A file's nodes of these kinds: kind after kind, each in source order. */
export function nodesOfKind<Kind extends Listed["kind"]>(
  file: ts.SourceFile,
  ...kinds: Kind[]
): readonly Extract<Listed, { kind: Kind }>[] {
  return listedAs(file, kinds) as Extract<Listed, { kind: Kind }>[];
}

/** The binary expressions with these operators: operator after operator, each in source order. */
export function operationsIn(
  file: ts.SourceFile,
  operators: readonly ts.BinaryOperator[],
): readonly ts.BinaryExpression[] {
  return listedAs(file, operators) as readonly ts.BinaryExpression[];
}
