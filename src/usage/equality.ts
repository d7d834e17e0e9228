import type { Analysis } from "../analysis/analysis.js";
import { hasValueTypes } from "../analysis/values.js";
import { ts } from "../compiler.js";
import { isFresh } from "../flow/freshness.js";
import { familyOf } from "../program/platform.js";
import { isTop, presentMembersOf, primitiveOf } from "../program/types.js";
import { asMethodCall, callTaking, isBinary, lastNameOf, unwrap, wrapped } from "../syntax/expressions.js";
import { enclosingFunction, isFunctionLiteral } from "../syntax/functions.js";
import { calledNameOf, SORTS } from "../syntax/invocations.js";
import { isWrittenAsPrimitive } from "../syntax/literals.js";
import { operationsIn } from "../syntax/outline.js";
import { hasDescendant } from "../syntax/walk.js";

/** A test for identity that was meant to be one for equality. */
export interface VainEquality {
  node: ts.BinaryExpression;
  kind: "fresh" | "value" | "date";
  type: ts.Type;
}

export const EQUALITY_SIGNS = {
  kinds: [
    ts.SyntaxKind.EqualsEqualsToken,
    ts.SyntaxKind.ExclamationEqualsToken,
    ts.SyntaxKind.EqualsEqualsEqualsToken,
    ts.SyntaxKind.ExclamationEqualsEqualsToken,
  ],
} as const;

/** A test of identity on purpose: a short cut before a real comparison, or an assertion about a copy. */
function isDeliberate(node: ts.BinaryExpression): boolean {
  const { parent } = wrapped(node);
  const name = ts.isCallExpression(parent) ? parent.expression.getText() : "";
  const around = ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isSourceFile(each)) ?? node;
  const comparesToo = (each: ts.Node): boolean => {
    const method = asMethodCall(each);
    const isComparedByCall =
      ts.isCallExpression(each) &&
      /^(compare|equal)/.test(calledNameOf(each) ?? "") &&
      each.arguments.some((argument) => argument.getText() === node.left.getText());
    return (
      isComparedByCall ||
      (method !== undefined &&
        /^(equals?|eq|isEqual|isSame|getTime|valueOf|compare\w*)$/.test(method.method) &&
        [node.left, node.right].some((side) => side.getText() === unwrap(method.receiver).getText()))
    );
  };
  const isShortCut =
    isBinary(parent, "||", "&&") || ts.isConditionalExpression(parent)
      ? hasDescendant(parent, comparesToo)
      : ts.isIfStatement(parent) && hasDescendant(around, comparesToo);
  return (
    /^(expect|assert)/.test(name) ||
    isShortCut ||
    [node.left, node.right].some((side) => side.kind === ts.SyntaxKind.ThisKeyword)
  );
}

const mayCompareObjects = ({ left, right }: ts.BinaryExpression): boolean =>
  !isWrittenAsPrimitive(right) && !isWrittenAsPrimitive(left);

export function vainEqualitiesIn(
  context: Analysis,
  file: ts.SourceFile,
  mindsDates: boolean,
): VainEquality[] {
  const tests = operationsIn(file, EQUALITY_SIGNS.kinds).filter(mayCompareObjects);
  if (tests.length === 0) return [];
  const { checker } = context;

  const kindOf = (type: ts.Type): VainEquality["kind"] | undefined =>
    primitiveOf(type)
      ? undefined
      : context.factOf(type, "value")
        ? "value"
        : mindsDates && familyOf(checker, type) === "date"
          ? "date"
          : undefined;
  const objectOf = (operand: ts.Expression): ts.Type | undefined => {
    const [type, ...others] = presentMembersOf(checker, checker.getTypeAtLocation(operand));
    return type &&
      others.every((each) => each.getSymbol() === type.getSymbol()) &&
      !primitiveOf(type) &&
      !isTop(type)
      ? type
      : undefined;
  };
  return tests.flatMap((node): VainEquality[] => {
    const sides = [node.left, node.right];
    const made = sides.find((side) => isFresh(checker, side, node));
    // `==` converts an object that meets a primitive.
    const isByIdentity = (): boolean => isBinary(node, "===", "!==") || sides.every(objectOf);
    if (made)
      return isByIdentity() && node.left.getText() !== node.right.getText() && !isDeliberate(node)
        ? [{ node, kind: "fresh", type: checker.getTypeAtLocation(made) }]
        : [];
    const type = mindsDates || hasValueTypes(context) ? objectOf(node.left) : undefined;
    const other = type && kindOf(type) && objectOf(node.right);
    const kind = other && kindOf(other) && kindOf(type);
    // A constant of a class, such as `Decimal.ZERO`, may be a marker.
    return kind && !sides.some((side) => /^[A-Z_]{2,}$/.test(lastNameOf(side) ?? "")) && !isDeliberate(node)
      ? [{ node, kind, type }]
      : [];
  });
}

export function isInComparator(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  const taker = fn && isFunctionLiteral(fn) ? callTaking(fn) : undefined;
  return taker !== undefined && SORTS.includes(calledNameOf(taker) ?? "");
}
