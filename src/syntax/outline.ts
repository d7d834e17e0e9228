import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { MAX_NESTING } from "./walk.js";

const { SyntaxKind, forEachChild } = ts;

/** The kinds of node that are looked for. */
type Listed =
  | ts.ArrayLiteralExpression
  | ts.ArrayTypeNode
  | ts.ArrowFunction
  | ts.AwaitExpression
  | ts.BindingElement
  | ts.CallExpression
  | ts.ClassDeclaration
  | ts.ClassExpression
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
  | ts.ShorthandPropertyAssignment
  | ts.SpreadAssignment
  | ts.TaggedTemplateExpression
  | ts.TypeQueryNode
  | ts.TypeReferenceNode
  | ts.VariableDeclaration;

const { LastToken, BinaryExpression, ExpressionStatement, PropertyAccessExpression } = SyntaxKind;
const { Block, CallExpression, ObjectLiteralExpression, VariableStatement } = SyntaxKind;

/** The commonest of the kinds that are never looked for. */
const UNLISTED = new Uint8Array(SyntaxKind.Count);
for (const kind of [
  SyntaxKind.IfStatement,
  SyntaxKind.PropertySignature,
  SyntaxKind.ReturnStatement,
  SyntaxKind.TemplateSpan,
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
  } else if (kind === ObjectLiteralExpression) listEach((node as ts.ObjectLiteralExpression).properties);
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

/** A file's nodes of these kinds: kind after kind, each in source order. */
export function nodesOfKind<Kind extends Listed["kind"]>(
  file: ts.SourceFile,
  ...kinds: Kind[]
): readonly Extract<Listed, { kind: Kind }>[] {
  const outline = outlineOf(file);
  let nodes: readonly ts.Node[] = NONE;
  for (const kind of kinds) nodes = joined(nodes, outline[kind]);
  return nodes as Extract<Listed, { kind: Kind }>[];
}

/** The binary expressions with an operator from `first` to `last` of `SyntaxKind`: operator after operator, each in source order. */
export function operationsIn(
  file: ts.SourceFile,
  first: ts.SyntaxKind,
  last = first,
): readonly ts.BinaryExpression[] {
  const outline = outlineOf(file);
  let nodes: readonly ts.Node[] = NONE;
  for (let offset = 0; offset <= last - first; offset++) nodes = joined(nodes, outline[first + offset]);
  return nodes as readonly ts.BinaryExpression[];
}
