import { attemptEach } from "../../src/compiler/attempt.js";
import { familyOf, isBytes } from "../../src/compiler/platform.js";
import {
  asMethodCall,
  callTaking,
  isBinary,
  lastNameOf,
  operatorOf,
  unwrap,
  wrapped,
} from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction, isFunctionLiteral } from "../../src/compiler/syntax/functions.js";
import { calledNameOf, SORTS } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { operationsIn } from "../../src/compiler/syntax/outline.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import { isAnyOrUnknown, nonNullishConstituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import type { Context } from "../../src/constraints/verdicts/verdict.js";
import { equalitySuggestions } from "../../src/fixes/equality.js";
import { isFresh } from "../../src/flow/freshness.js";
import type { Reason } from "../../src/reasons.js";
import { code } from "../../src/wording.js";
import { typeText } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

const OPERATORS = [
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
] as const;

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

function isInComparator(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  const taker = fn && isFunctionLiteral(fn) ? callTaking(fn) : undefined;
  return taker !== undefined && SORTS.includes(calledNameOf(taker) ?? "");
}

/** The one kind of object that an operand is. */
function objectTypeOf(checker: Checker, operand: ts.Expression): ts.Type | undefined {
  const [type, ...others] = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(operand));
  return type &&
    others.every((each) => each.getSymbol() === type.getSymbol()) &&
    !primitiveOf(type) &&
    !isAnyOrUnknown(type)
    ? type
    : undefined;
}

function kindOfValue(context: Context, type: ts.Type | undefined): "value" | "date" | "bytes" | undefined {
  if (!type) return undefined;
  const family = familyOf(context.checker, type);
  return context.factOf(type, "value")
    ? "value"
    : family === "date"
      ? "date"
      : isBytes(family)
        ? "bytes"
        : undefined;
}

type EqualityFinding = FindingDescriptor<"fresh" | "value" | "date" | "bytes" | "compareValues">;

function checkEquality(context: RuleContext, node: ts.BinaryExpression): EqualityFinding[] {
  const { checker } = context;
  const sides = [node.left, node.right];
  const report = (
    messageId: EqualityFinding["messageId"],
    type: ts.Type,
    reasons?: Reason[],
  ): EqualityFinding[] => {
    const operator = operatorOf(node) ?? "";
    const data = {
      operator: code(operator),
      result: String(operator.startsWith("!")),
      type: typeText(checker, type),
    };
    return isDeliberate(node)
      ? []
      : [{ node, messageId, data, reasons, suggestions: () => equalitySuggestions(checker, node) }];
  };
  const made = sides.find((side) => isFresh(checker, side, node));
  // `==` converts an object that meets a primitive.
  const isByIdentity = (): boolean =>
    isBinary(node, "===", "!==") || sides.every((side) => objectTypeOf(checker, side));
  if (made)
    return isByIdentity() && node.left.getText() !== node.right.getText()
      ? report("fresh", checker.getTypeAtLocation(made))
      : [];
  const type =
    context.hasValueTypes || context.isWanted("value-like") ? objectTypeOf(checker, node.left) : undefined;
  const kind = kindOfValue(context, type);
  const other = kind && kindOfValue(context, objectTypeOf(checker, node.right));
  // A constant of a class, such as `Decimal.ZERO`, may be a marker. A comparator's ties are for `valid-comparator`.
  if (
    !type ||
    !kind ||
    !other ||
    isInComparator(node) ||
    sides.some((side) => /^[A-Z_]{2,}$/.test(lastNameOf(side) ?? ""))
  )
    return [];
  return report(kind, type, kind === "value" && other === "value" ? undefined : ["value-like"]);
}

/** Tests for identity that were meant to be tests for equality. */
export function checkEqualities(context: RuleContext): EqualityFinding[] {
  const tests = operationsIn(context.file, OPERATORS).filter(
    ({ left, right }) => ![left, right].some(isWrittenAsPrimitive),
  );
  return attemptEach(tests, (node) => checkEquality(context, node));
}
