import { memoize } from "../collections.js";
import { comparisonsIn, comparisonsToJudge, operandsIn, typeBehindCasts } from "../comparators/operands.js";
import { ts } from "../compiler.js";
import { judgeOrder, type OrderReason, sortOf } from "../constraints/comparable/judge.js";
import { declaredShapesOf } from "../program/declared.js";
import { familyOf } from "../program/platform.js";
import { isSmall } from "../program/size.js";
import { hasOwnMember } from "../program/symbols.js";
import { isCallable, presentMembersOf, primitiveOf } from "../program/types.js";
import { isBinary, isRelational, lastNameOf, uncast, unwrap } from "../syntax/expressions.js";
import type { FunctionWithBody } from "../syntax/functions.js";
import { isNullishLiteral, isNumeric, isSimpleLiteral } from "../syntax/literals.js";
import { operationsIn } from "../syntax/outline.js";
import { bindingOf } from "../syntax/scopes.js";
import { dependsOnParameter } from "../verdicts/members.js";
import type { Context, Fault } from "../verdicts/verdict.js";

/** A `<` or its like between values that have no order. */
export interface Misorder {
  operation: ts.BinaryExpression;
  fault: Fault<OrderReason>;
}

export const MISORDER_SIGNS = {
  kinds: [
    ts.SyntaxKind.LessThanToken,
    ts.SyntaxKind.GreaterThanToken,
    ts.SyntaxKind.LessThanEqualsToken,
    ts.SyntaxKind.GreaterThanEqualsToken,
  ],
} as const;

/** The fault that every present member of an operand has. What writes its own text may mean to be compared by it. */
function faultOf(context: Context, operand: ts.Expression): Fault<OrderReason> | undefined {
  const { checker } = context;
  const members = presentMembersOf(checker, typeBehindCasts(checker, operand).type);
  const faults = members.flatMap((member) => {
    const writesItself =
      sortOf(context, member) === "object" &&
      !isCallable(member) &&
      hasOwnMember(checker, member, "toString");
    return writesItself || dependsOnParameter(checker, member)
      ? []
      : judgeOrder(context, member, { order: "relational" }).faults.slice(0, 1);
  });
  return faults.length === members.length ? faults[0] : undefined;
}

const NUMERIC_NAME =
  /^([i-kx-z]\d?|idx|len|pos|top|left|right|bottom)$|[a-z][XY]\d?$|(length|index|width|height|count|size|distance|offset|depth)$|^[A-Z_]{3,}$|(Length|Index|Width|Height|Count|Size|Distance|Offset|Idx)$/;

const ARITHMETIC = [
  ts.SyntaxKind.PlusToken,
  ts.SyntaxKind.MinusToken,
  ts.SyntaxKind.AsteriskToken,
  ts.SyntaxKind.AsteriskAsteriskToken,
  ts.SyntaxKind.SlashToken,
  ts.SyntaxKind.PercentToken,
] as const;

/** The names that a file calculates with, which are those of numbers or of text. */
const calculatedIn = memoize((file: ts.SourceFile): Set<string> => {
  const names = new Set<string>();
  for (const { left, right } of operationsIn(file, ARITHMETIC))
    for (const name of [lastNameOf(left), lastNameOf(right)]) if (name !== undefined) names.add(name);
  return names;
});

/** Whether syntax shows a number or a string: in the operand, or where its variable is declared. */
function isPlainlyScalar(operand: ts.Expression, steps = 0): boolean {
  const node = unwrap(operand);
  if (isSimpleLiteral(node) || isNumeric(node) || isBinary(node, "+")) return true;
  const { type, initializer } = (bindingOf(node) ?? {}) as Partial<ts.VariableDeclaration>;
  if (type) return type.kind === ts.SyntaxKind.NumberKeyword || type.kind === ts.SyntaxKind.StringKeyword;
  return (
    initializer !== undefined &&
    !isNullishLiteral(initializer) &&
    steps < 2 &&
    isPlainlyScalar(initializer, steps + 1)
  );
}

/** Nearly all comparisons are between numbers. Unless it is thorough, only those where declarations show an object are put to the checker. */
function mayBeUnordered(
  checker: ts.TypeChecker,
  operands: readonly ts.Expression[],
  isThorough: boolean,
): boolean {
  if (operands.some((each) => isPlainlyScalar(each))) return false;
  const looksNumeric = (operand: ts.Expression): boolean =>
    ts.isElementAccessExpression(operand)
      ? ts.isNumericLiteral(operand.argumentExpression)
      : NUMERIC_NAME.test(lastNameOf(operand) ?? "") ||
        calculatedIn(operand.getSourceFile()).has(lastNameOf(operand) ?? "");
  if (!isThorough && operands.map(unwrap).some(looksNumeric)) return false;
  // A part of a destructured value is the dearer to read.
  const isPart = (operand: ts.Expression): number =>
    Number(bindingOf(operand)?.kind === ts.SyntaxKind.BindingElement);
  for (const operand of operands.toSorted((a, b) => isPart(a) - isPart(b))) {
    const types = declaredShapesOf(checker, uncast(operand));
    if (types?.length) return types.every((type) => !primitiveOf(type) && familyOf(checker, type) !== "date");
  }
  return isThorough;
}

export function misordersIn(context: Context, file: ts.SourceFile, isThorough: boolean): Misorder[] {
  return operationsIn(file, MISORDER_SIGNS.kinds).flatMap((operation) => {
    const operands = [operation.left, operation.right];
    if (!mayBeUnordered(context.checker, operands, isThorough || isSmall(context.program))) return [];
    const [fault, other] = operands.map((each) => faultOf(context, each));
    // A decimal that meets a number is converted to one.
    return fault && other ? { operation, fault } : [];
  });
}

/** The subtractions in a comparator that the compiler rejects by itself. */
export function rejectedSubtractionsIn(context: Context, fn: FunctionWithBody): Misorder[] {
  const { checker } = context;
  const judged = comparisonsToJudge(checker, fn);
  const operands = operandsIn(
    checker,
    fn,
    comparisonsIn(fn).filter((each) => !isRelational(each) && !judged.includes(each)),
  );
  return operands
    .flatMap(({ operation, type, isUniform }) =>
      judgeOrder(context, type, { order: "numeric", isUniform }).faults.map((fault) => ({
        operation,
        fault,
      })),
    )
    .slice(0, 1);
}
