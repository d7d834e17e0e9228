// TypeScript 7 has dropped some of the ways in which version 6 finds types in JavaScript.

import { isJavaScript } from "../compiler/syntax/declarations.js";
import { nodesOfKind, operationsIn } from "../compiler/syntax/outline.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { isUnresolved } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";

const { SyntaxKind } = ts;

const DROPPED_IN_COMMENTS =
  /@(?:class|constructor|enum)\b|@\w+[\s*]*\{[^\n]*(?:\bfunction\s*\(|\bmodule:|\w[!?]\})/;
const DROPPED_IN_CODE =
  /\.prototype(?:\.\w+|\[[^\]]*\])?\s*=[^=]|\barguments[.[),]|\bObject\.defineProperty\(/;
const WHOLE_EXPORT = /\bexports\s*=[^=]|=\s*(?:module\.)?exports\b(?![.[])/g;
const MEMBER_EXPORT = /\bexports[.[]/;

/** Version 6 takes a function that assigns to `this` for a class. */
function isMemberOfFunction(target: ts.Expression): boolean {
  if ((target as Partial<ts.AccessExpression>).expression?.kind !== SyntaxKind.ThisKeyword) return false;
  const owner = ts.findAncestor(
    target,
    (each) => ts.isClassLike(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  return !owner || ts.isFunctionDeclaration(owner) || ts.isFunctionExpression(owner);
}

/** Version 6 takes `a = a || {}` for a namespace. */
const isNamespace = (target: ts.Node, value: ts.Expression | undefined): boolean =>
  value !== undefined &&
  ts.isBinaryExpression(value) &&
  [SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken].includes(value.operatorToken.kind) &&
  [SyntaxKind.ObjectLiteralExpression, SyntaxKind.FunctionExpression, SyntaxKind.ClassExpression].includes(
    value.right.kind,
  ) &&
  value.left.getText().endsWith(target.getText());

/** Version 6 lets a comment name a value where it needs a type. */
function namesNoType(program: Program, file: ts.SourceFile): boolean {
  const checker = program.getTypeChecker();
  const isUnknown = (node: ts.Node): boolean =>
    ts.isTypeReferenceNode(node) && isUnresolved(checker, checker.getTypeFromTypeNode(node));
  return hasDescendant(
    file,
    (node) => (node as { jsDoc?: ts.Node[] }).jsDoc?.some((each) => hasDescendant(each, isUnknown)) ?? false,
  );
}

/** A filter: whether version 6 may find a type in a file of a program of version 7, which finds none. */
export function mayInferLess(program: Program, file: ts.SourceFile): boolean {
  if (!isJavaScript(file)) return false;
  const { text } = file;
  return (
    (text.match(WHOLE_EXPORT)?.length ?? 0) + Number(MEMBER_EXPORT.test(text)) > 1 ||
    DROPPED_IN_COMMENTS.test(text) ||
    DROPPED_IN_CODE.test(text) ||
    operationsIn(file, [SyntaxKind.EqualsToken]).some(
      ({ left, right }) => isMemberOfFunction(left) || isNamespace(left, right),
    ) ||
    nodesOfKind(file, SyntaxKind.VariableDeclaration).some(({ name, initializer }) =>
      isNamespace(name, initializer),
    ) ||
    namesNoType(program, file)
  );
}
