// The declaration in whose type a site stands, for `only: "module"` and its like.

import { initializerOf } from "../../compiler/symbols.js";
import { annotationOf } from "../../compiler/syntax/declarations.js";
import { alternativesOf, wrapped } from "../../compiler/syntax/expressions.js";
import { functionReturning, hasBody } from "../../compiler/syntax/functions.js";
import { nodesOfKind } from "../../compiler/syntax/outline.js";
import { isCallable } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { PLACES } from "../../policy/settings.js";

export type Place = (typeof PLACES)[number];

const { SyntaxKind } = ts;

function isTopLevel(variable: ts.Node): boolean {
  const statement = ts.isVariableDeclaration(variable) ? variable.parent.parent : variable;
  return (
    (ts.isVariableStatement(statement) || ts.isExportAssignment(statement)) &&
    (ts.isSourceFile(statement.parent) || ts.isModuleBlock(statement.parent))
  );
}

/** A parameter property is in two places. */
export function placesOfDeclaration(node: ts.Node): Place[] {
  if (ts.isParameterPropertyDeclaration(node, node.parent)) return ["field", "parameter"];
  if (ts.isParameter(node)) return ts.isIndexSignatureDeclaration(node.parent) ? [] : ["parameter"];
  if (ts.isPropertyDeclaration(node)) return ["field"];
  if (ts.isFunctionLike(node)) return ts.isIndexSignatureDeclaration(node) ? [] : ["result"];
  return isTopLevel(ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node)
    ? ["module"]
    : [];
}

/** The declaration that takes its type from an expression, as `cache` does in `const cache = new Map()`. */
function declarationTypedBy(expression: ts.Expression): ts.Node | undefined {
  const { parent } = expression;
  const isKept =
    ts.isParenthesizedExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    alternativesOf(parent).includes(expression);
  if (isKept) return declarationTypedBy(parent as ts.Expression);
  const { initializer = initializerOf(parent), name } = parent as Partial<ts.VariableDeclaration>;
  const holder = functionReturning(wrapped(expression)) ?? (initializer === expression ? parent : undefined);
  const isPattern = name !== undefined && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name));
  return holder && !annotationOf(holder) && (holder !== parent || !isPattern) ? holder : undefined;
}

/**
 * The nearest declaration whose type a written type or a call is a part of. What a function takes is no part of the
 * variable that holds it, as in `React.FC<{ rows: Row[] }>`.
 */
export function declarationAround(checker: Checker, node: ts.Node, isOutermost = false): ts.Node | undefined {
  const { parent } = node;
  if (ts.isCallOrNewExpression(node) || ts.isAssertionExpression(node)) return declarationTypedBy(node);
  const isOfType = ts.isTypeNode(node) || ts.isTypeElement(node) || ts.isParameter(node);
  if (!isOfType) return undefined;
  const isDeclared = ts.isVariableDeclaration(parent) || placesOfDeclaration(parent).length > 0;
  if (isDeclared) return annotationOf(parent) === node ? parent : undefined;
  const isSameLevel =
    ts.isUnionTypeNode(parent) ||
    ts.isParenthesizedTypeNode(parent) ||
    ts.isTypeOperatorNode(parent) ||
    ts.isAssertionExpression(parent);
  const isLeft =
    (isOutermost && !isSameLevel) ||
    ts.isCallExpression(parent) ||
    (ts.isTypeReferenceNode(parent) && isCallable(checker.getTypeFromTypeNode(parent)));
  return isLeft ? undefined : declarationAround(checker, parent, isOutermost);
}

/** A file's declarations that are in one of some places. A callback's types are its caller's choice, unless they are written. */
export function declarationsInPlaces(file: ts.SourceFile, places: readonly Place[]): ts.Node[] {
  const isChosenHere = (node: ts.Node): boolean => {
    const fn = ts.isParameter(node) ? node.parent : node;
    const isCallback = hasBody(fn) && ts.isExpression(fn) && ts.isCallOrNewExpression(wrapped(fn).parent);
    const isTyped = !ts.isParameter(node) || node.initializer !== undefined;
    return annotationOf(node) !== undefined || (isTyped && !isCallback);
  };
  const hasOwnName = (node: ts.Node): boolean =>
    ts.isExportAssignment(node)
      ? !ts.isIdentifier(node.expression)
      : !(ts.isVariableDeclaration(node) || ts.isBindingElement(node)) || ts.isIdentifier(node.name);
  return nodesOfKind(
    file,
    SyntaxKind.VariableDeclaration,
    SyntaxKind.BindingElement,
    SyntaxKind.ExportAssignment,
    SyntaxKind.PropertyDeclaration,
    SyntaxKind.Parameter,
    SyntaxKind.FunctionDeclaration,
    SyntaxKind.FunctionExpression,
    SyntaxKind.ArrowFunction,
    SyntaxKind.MethodDeclaration,
    SyntaxKind.GetAccessor,
  ).filter(
    (each) =>
      placesOfDeclaration(each).some((place) => places.includes(place)) &&
      hasOwnName(each) &&
      isChosenHere(each),
  );
}
