import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { MAX_NESTING } from "./walk.js";

const { SyntaxKind } = ts;

/** The kinds of node that are looked for. */
type Listed =
  | ts.ArrayLiteralExpression
  | ts.ArrayTypeNode
  | ts.ArrowFunction
  | ts.AwaitExpression
  | ts.BinaryExpression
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

const { LastToken, BinaryExpression, CallExpression, ExpressionStatement, PropertyAccessExpression } =
  SyntaxKind;

/** One pass over a file serves every rule and every kind of site. */
const outlineOf = memoize((file: ts.SourceFile): (ts.Node[] | undefined)[] => {
  const byKind = new Array<ts.Node[] | undefined>(SyntaxKind.Count);
  const { forEachChild } = ts;
  let depth = 0;
  // Every node of the project passes through here, so the commonest kinds go straight to the children that matter.
  const visit = (node: ts.Node): void => {
    const { kind } = node;
    if (kind <= LastToken || depth > MAX_NESTING) return;
    depth++;
    if (kind === PropertyAccessExpression || kind === ExpressionStatement)
      visit((node as ts.PropertyAccessExpression).expression);
    else {
      (byKind[kind] ??= []).push(node);
      if (kind === BinaryExpression) {
        visit((node as ts.BinaryExpression).left);
        visit((node as ts.BinaryExpression).right);
      } else if (kind === CallExpression) {
        const { expression, typeArguments, arguments: values } = node as ts.CallExpression;
        visit(expression);
        typeArguments?.forEach(visit);
        values.forEach(visit);
      } else forEachChild(node, visit);
    }
    depth--;
  };
  visit(file);
  return byKind;
});

const NONE: readonly never[] = [];

/** A file's nodes of these kinds: kind after kind, each in source order. */
export function nodesOfKind<Kind extends Listed["kind"]>(
  file: ts.SourceFile,
  ...kinds: Kind[]
): readonly Extract<Listed, { kind: Kind }>[] {
  const outline = outlineOf(file);
  let nodes: readonly ts.Node[] = NONE;
  for (const kind of kinds) {
    const more = outline[kind];
    if (more) nodes = nodes === NONE ? more : nodes.concat(more);
  }
  return nodes as Extract<Listed, { kind: Kind }>[];
}

/** The binary expressions with an operator from `first` to `last`, in the order of `SyntaxKind`. */
export function operationsIn(file: ts.SourceFile, first: ts.SyntaxKind, last = first): ts.BinaryExpression[] {
  return nodesOfKind(file, SyntaxKind.BinaryExpression).filter(
    ({ operatorToken: { kind } }) => kind >= first && kind <= last,
  );
}
