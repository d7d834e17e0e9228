import { IS_FILTERING } from "../../switches.js";
import { ts } from "../typescript.js";
import { annotationOf } from "./declarations.js";
import { dottedNameOf, isBinary, operatorOf, uncast, unwrap } from "./expressions.js";
import { bindingOf } from "./scopes.js";

const { SyntaxKind } = ts;

const SIMPLE_LITERALS = new Set([
  SyntaxKind.StringLiteral,
  SyntaxKind.NoSubstitutionTemplateLiteral,
  SyntaxKind.TemplateExpression,
  SyntaxKind.NumericLiteral,
  SyntaxKind.TrueKeyword,
  SyntaxKind.FalseKeyword,
]);

export function isNullishLiteral(expression: ts.Expression): boolean {
  const inner = uncast(expression);
  const { kind } = inner;
  if (kind === SyntaxKind.Identifier) return (inner as ts.Identifier).text === "undefined";
  return kind === SyntaxKind.NullKeyword || kind === SyntaxKind.VoidExpression;
}

/** Whether the syntax alone shows a string, number, boolean or nothing. */
export function isSimpleLiteral(expression: ts.Expression): boolean {
  return SIMPLE_LITERALS.has(expression.kind) || isNullishLiteral(expression);
}

/** Whether the syntax alone shows a number, or the result of arithmetic. */
export function isNumeric(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isBinaryExpression(node))
    return isBinary(node, "-", "*", "/", "%", "**", "|", "&", "^", "<<", ">>", ">>>");
  if (ts.isPrefixUnaryExpression(node)) return operatorOf(node) !== "!";

  if (ts.isCallExpression(node))
    return /^(Math\.\w+|Date\.now|Number|parseInt|parseFloat)$/.test(dottedNameOf(node.expression) ?? "");
  return ts.isNumericLiteral(node) || ts.isPostfixUnaryExpression(node);
}

/** A filter: whether the value is a primitive literal, the result of arithmetic, or a variable that is declared as a primitive. */
export function isWrittenAsPrimitive(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (!IS_FILTERING) return false;
  if (isSimpleLiteral(node) || isNumeric(node) || isBinary(node, "+") || ts.isTypeOfExpression(node))
    return true;
  const binding = bindingOf(node);
  const kind = binding && annotationOf(binding)?.kind;
  return (
    kind === SyntaxKind.StringKeyword ||
    kind === SyntaxKind.NumberKeyword ||
    kind === SyntaxKind.BooleanKeyword
  );
}
