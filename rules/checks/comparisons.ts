import { once } from "../../src/collections.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { hasOwnMember } from "../../src/compiler/symbols.js";
import {
  enclosingFunction,
  type FunctionWithBody,
  isFunctionLiteral,
} from "../../src/compiler/syntax/functions.js";
import { argumentsOf, invocationsOf, SORTS } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { operationsIn } from "../../src/compiler/syntax/outline.js";
import { constrainedTypeOf, isCallable, nonNullishConstituentsOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { judgeOrder, type OrderMessageId, sortOf } from "../../src/constraints/comparable/judge.js";
import {
  comparisonsIn,
  comparisonsToJudge,
  operandsIn,
  typeBehindCasts,
} from "../../src/constraints/comparator/operands.js";
import type { Context, Fault } from "../../src/constraints/verdicts/verdict.js";
import { comparisonSuggestions } from "../../src/fixes/comparison.js";
import { onlyFunctionOf } from "../../src/flow/calls.js";
import { possible } from "../../src/flow/evidence.js";
import { shortCode, typeText } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const OPERATORS = [
  ts.SyntaxKind.LessThanToken,
  ts.SyntaxKind.GreaterThanToken,
  ts.SyntaxKind.LessThanEqualsToken,
  ts.SyntaxKind.GreaterThanEqualsToken,
] as const;

type ComparisonFinding = FindingDescriptor<OrderMessageId | "compareWith" | "callBoth">;

/** The fault that every non-nullish constituent of an operand has. What writes its own text may mean to be compared by it. */
function faultOf(context: Context, operand: ts.Expression): Fault<OrderMessageId> | undefined {
  const { checker } = context;
  const constituents = nonNullishConstituentsOf(checker, typeBehindCasts(checker, operand).type);
  const faults = constituents.flatMap((constituent) => {
    const writesItself =
      context.factOf(constituent, "comparable") === undefined &&
      sortOf(context, constrainedTypeOf(checker, constituent)) === "object" &&
      !isCallable(constituent) &&
      hasOwnMember(checker, constituent, "toString");
    return writesItself ? [] : judgeOrder(context, constituent, { order: "relational" }).faults.slice(0, 1);
  });
  return faults.length === constituents.length ? faults[0] : undefined;
}

function findingAt(
  checker: Checker,
  node: ts.BinaryExpression,
  fault: Fault<OrderMessageId>,
): ComparisonFinding {
  const type = typeText(checker, checker.getBaseTypeOfLiteralType(fault.type));
  const these = `${type} values`;
  const data = { subject: shortCode(node.getText()), type, these, numbers: these, rest: "" };
  return { node, messageId: fault.messageId, data, suggestions: () => comparisonSuggestions(checker, node) };
}

/** The first subtraction in a comparator that the compiler rejects by itself. */
function checkSubtractions(context: Context, fn: FunctionWithBody): ComparisonFinding[] {
  const judged = comparisonsToJudge(fn);
  return operandsIn(
    context.graph,
    fn,
    comparisonsIn(fn).filter((each) => !judged.includes(each)),
  )
    .flatMap(({ operation, type, isUniform }) =>
      judgeOrder(context, type, { order: "numeric", isUniform }).faults.map((fault): ComparisonFinding => ({
        ...findingAt(context.checker, operation, fault),
        evidence: [possible("harm", "possible", "the compiler rejects the operands by itself")],
      })),
    )
    .slice(0, 1);
}

/** Comparisons of values that have no order, where no site answers for them. */
export function checkComparisons(context: RuleContext): ComparisonFinding[] {
  const { checker, graph, file } = context;
  const comparators = once((): ts.Node[] =>
    context
      .sites()
      .flatMap(
        ({ constraint, node }) => (constraint.key === "comparator" && onlyFunctionOf(graph, node)) || [],
      ),
  );
  const operations = operationsIn(file, OPERATORS).filter(
    ({ left, right }) => ![left, right].some(isWrittenAsPrimitive),
  );
  const sorting = context.isWanted("possible")
    ? invocationsOf(file, ...SORTS)
        .flatMap(argumentsOf)
        .filter(isFunctionLiteral)
    : [];
  return [
    ...attemptEach(operations, (node) => {
      const fault = faultOf(context, node.left);
      // A decimal that meets a number is converted to one.
      const fails =
        fault && faultOf(context, node.right) && !comparators().includes(enclosingFunction(node) ?? node);
      return fails ? findingAt(checker, node, fault) : [];
    }),
    ...attemptEach(sorting, (fn) => checkSubtractions(context, fn)),
  ];
}
