import { AWAITED } from "../../compiler/paths.js";
import { alternativesOf, isBinary, isLogicalAssignment } from "../../compiler/syntax/expressions.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { edge, OUTSIDE, placeOf } from "../graph.js";
import { bySyntax } from "./syntax.js";

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

/** Casts, conditionals, `await` and assignments, which give the value of an operand. */
export const EXPRESSIONS = bySyntax((node) => {
  if (isWrapper(node)) return [isWritten(node) ? edge(node, node.expression) : edge(node.expression, node)];
  if (ts.isAwaitExpression(node)) return [edge(placeOf(node.expression, [AWAITED]), node)];
  if (isBinary(node, "="))
    return [edge(node.right, node.left), isWritten(node) ? edge(node, node.left) : edge(node.right, node)];
  if (isLogicalAssignment(node)) return [edge(node.right, node.left), edge(node.left, node)];
  // What `a && b` gives of `a` is falsy, and so holds nothing.
  if (isBinary(node, "&&", ",")) return [edge(node.right, node)];
  if (ts.isThrowStatement(node)) return [edge(node.expression, OUTSIDE)];
  if (ts.isCatchClause(node)) return [edge(OUTSIDE, node.variableDeclaration)];
  if (ts.isYieldExpression(node)) return [edge(OUTSIDE, node)];
  if (ts.isJsxElement(node) || ts.isJsxFragment(node))
    return node.children.filter(ts.isJsxExpression).map(({ expression }) => edge(expression, OUTSIDE));
  return alternativesOf(node).map((each) => edge(each, node));
});

/** Text that is made by a template or by `+`. */
export const TEXTS = bySyntax((node) => {
  const kind = "text";
  if (ts.isTemplateExpression(node))
    return node.templateSpans.map(({ expression }) => edge(expression, node, { kind }));
  if (isBinary(node, "+=")) return [edge(node.right, node.left, { kind }), edge(node.left, node)];
  return isBinary(node, "+") ? [node.left, node.right].map((each) => edge(each, node, { kind })) : [];
});
