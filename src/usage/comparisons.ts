import { comparisonsIn, comparisonsToJudge, operandsIn, typeBehindCasts } from "../comparators/operands.js";
import { ts } from "../compiler.js";
import { judgeOrder, type OrderMessageId, sortOf } from "../constraints/comparable/judge.js";
import { attemptEach } from "../program/failures.js";
import { hasOwnMember } from "../program/symbols.js";
import { boundOf, isCallable, presentMembersOf } from "../program/types.js";
import { isRelational } from "../syntax/expressions.js";
import type { FunctionWithBody } from "../syntax/functions.js";
import { isWrittenAsPrimitive } from "../syntax/literals.js";
import { operationsIn } from "../syntax/outline.js";
import type { Context, Fault } from "../verdicts/verdict.js";

/** A `<` or its like between values that have no order. */
export interface Misorder {
  operation: ts.BinaryExpression;
  fault: Fault<OrderMessageId>;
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
function faultOf(context: Context, operand: ts.Expression): Fault<OrderMessageId> | undefined {
  const { checker } = context;
  const members = presentMembersOf(checker, typeBehindCasts(checker, operand).type);
  const faults = members.flatMap((member) => {
    const writesItself =
      sortOf(context, boundOf(checker, member)) === "object" &&
      !isCallable(member) &&
      hasOwnMember(checker, member, "toString");
    return writesItself ? [] : judgeOrder(context, member, { order: "relational" }).faults.slice(0, 1);
  });
  return faults.length === members.length ? faults[0] : undefined;
}

export function misordersIn(context: Context, file: ts.SourceFile): Misorder[] {
  const operations = operationsIn(file, MISORDER_SIGNS.kinds).filter(
    ({ left, right }) => ![left, right].some(isWrittenAsPrimitive),
  );
  return attemptEach(operations, (operation) => {
    const fault = faultOf(context, operation.left);
    // A decimal that meets a number is converted to one.
    return fault && faultOf(context, operation.right) ? { operation, fault } : [];
  });
}

/** The subtractions in a comparator that the compiler rejects by itself. */
export function rejectedSubtractionsIn(context: Context, fn: FunctionWithBody): Misorder[] {
  const { checker } = context;
  const judged = comparisonsToJudge(fn);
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
