import { toList } from "../../src/collections.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { familyOf, isBytes } from "../../src/compiler/platform.js";
import { declarationsOf } from "../../src/compiler/symbols.js";
import { hasModifier } from "../../src/compiler/syntax/declarations.js";
import {
  asMethodCall,
  callTaking,
  dottedNameOf,
  isAccess,
  isBinary,
  operatorOf,
  otherOperand,
  unwrap,
  wrapped,
} from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction, isFunctionLiteral } from "../../src/compiler/syntax/functions.js";
import { calledNameOf, SORTS } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { operationsIn } from "../../src/compiler/syntax/outline.js";
import { isConstant } from "../../src/compiler/syntax/scopes.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import { isAnyOrUnknown, nonNullishConstituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import type { Context } from "../../src/constraints/verdicts/verdict.js";
import { equalitySuggestions } from "../../src/fixes/equality.js";
import { variableOf } from "../../src/flow/definitions.js";
import { isRuledOut } from "../../src/flow/evaluate-guards.js";
import { type Evidence, possible } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { usesOf } from "../../src/flow/query.js";
import { isFresh } from "../../src/flow/questions/freshness.js";
import { isAsserted, mayBeAssertion } from "../../src/flow/questions/assertions.js";
import { code } from "../../src/wording.js";
import { typeText } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const OPERATORS = [
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
] as const;

/** A test of identity on purpose: a short cut before a real comparison, or an assertion about a copy. */
function isDeliberate(graph: Graph, node: ts.BinaryExpression): boolean {
  const { parent } = wrapped(node);
  const around = ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isSourceFile(each)) ?? node;
  const sides = [node.left, node.right].map((side) => unwrap(side).getText());
  // A call that is given both sides, or that reads the primitive value of one.
  const comparesToo = (each: ts.Node): boolean => {
    const method = asMethodCall(each);
    const given = ts.isCallExpression(each)
      ? [...toList(method?.receiver), ...each.arguments].map((value) => unwrap(value).getText())
      : [];
    return ["getTime", "valueOf"].includes(method?.method ?? "")
      ? sides.some((side) => given.includes(side))
      : sides.every((side) => given.includes(side));
  };
  const isShortCut =
    isBinary(parent, "||", "&&") || ts.isConditionalExpression(parent)
      ? hasDescendant(parent, comparesToo)
      : ts.isIfStatement(parent) && hasDescendant(around, comparesToo);
  return (
    (ts.isCallExpression(parent) && isAsserted(graph, node)) ||
    isShortCut ||
    [node.left, node.right].some((side) => side.kind === ts.SyntaxKind.ThisKeyword)
  );
}

/** Whether the tests around a comparison leave it no two objects, as in `a && b ? a.equals(b) : a === b`. */
function isOnlyForMissing(checker: Checker, node: ts.BinaryExpression, type: ts.Type): boolean {
  const names = [node.left, node.right].flatMap((side) => dottedNameOf(side) ?? []);
  return isRuledOut(checker, node, names, type);
}

/** A constant of a class, as `Decimal.ZERO` is, or one of a module that is also handed out, may be compared for being that very object. */
function isMarker(graph: Graph, operand: ts.Expression): boolean {
  const isStatic = declarationsOf(graph.checker, unwrap(operand)).some((each) =>
    hasModifier(each, ts.ModifierFlags.Static),
  );
  const variable = variableOf(graph, unwrap(operand));
  const isShared =
    isConstant(variable) && !enclosingFunction(variable) && enclosingFunction(operand) !== undefined;
  return isStatic || (isShared && usesOf(graph, variable).escapes);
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
  const { checker, graph } = context;
  const sides = [node.left, node.right];
  const report = (
    messageId: EqualityFinding["messageId"],
    type: ts.Type,
    evidence?: Evidence,
  ): EqualityFinding[] => {
    const operator = operatorOf(node) ?? "";
    const data = {
      operator: code(operator),
      result: String(operator.startsWith("!")),
      type: typeText(checker, type),
    };
    return isDeliberate(context.graph, node) || isOnlyForMissing(checker, node, type)
      ? []
      : [
          {
            node,
            messageId,
            data,
            evidence,
            cause: node.left,
            suggestions: () => equalitySuggestions(checker, node),
          },
        ];
  };
  // Of a member that holds a value type, that is the better thing to say.
  const holdsValue = (side: ts.Expression): boolean =>
    isAccess(side) && kindOfValue(context, objectTypeOf(checker, side)) === "value";
  const made = sides.find(
    (side) => isFresh(graph, side, node, otherOperand(node, side)) && !holdsValue(side),
  );
  // `==` converts an object that meets a primitive.
  const isByIdentity = (): boolean =>
    isBinary(node, "===", "!==") || sides.every((side) => objectTypeOf(checker, side));
  if (made)
    return isByIdentity() && node.left.getText() !== node.right.getText()
      ? report(
          "fresh",
          checker.getTypeAtLocation(made),
          ts.isCallExpression(wrapped(node).parent) && isAsserted(graph, node, mayBeAssertion)
            ? [possible("harm", "value-like", "a test may be about which object it is")]
            : [],
        )
      : [];
  const type =
    context.hasValueTypes || context.isWanted("value-like") ? objectTypeOf(checker, node.left) : undefined;
  const kind = kindOfValue(context, type);
  const other = kind && kindOfValue(context, objectTypeOf(checker, node.right));
  // A comparator's ties are for `valid-comparator`.
  if (!type || !kind || !other || isInComparator(node) || sides.some((side) => isMarker(graph, side)))
    return [];
  return report(
    kind,
    type,
    kind === "value" && other === "value"
      ? []
      : [possible("harm", "value-like", "the very same object may be meant")],
  );
}

/** Tests for identity that were meant to be tests for equality. */
export function checkEqualities(context: RuleContext): EqualityFinding[] {
  const tests = operationsIn(context.file, OPERATORS).filter(
    ({ left, right }) => ![left, right].some(isWrittenAsPrimitive),
  );
  return attemptEach(tests, (node) => checkEquality(context, node));
}
