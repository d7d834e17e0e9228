import { familyOf } from "../compiler/platform.js";
import { isBinary, isEquality, isRelational, operatorOf } from "../compiler/syntax/expressions.js";
import type { FunctionWithBody } from "../compiler/syntax/functions.js";
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type Behaviour, behaviourOf, ordersAllKeys } from "../constraints/comparator/behaviour.js";
import { type Flaw, flawIn, type OrderContext } from "../constraints/comparator/flaws.js";
import { signsIn } from "../constraints/comparator/outcomes.js";
import type { Graph } from "../flow/graph.js";
import { code } from "../wording.js";
import { appendMember, type Edit, replace, replaceRange, type Suggestion, takesMember } from "./edits.js";
import {
  compareWithOther,
  missingLast,
  subtractInstead,
  subtractKeys,
  testBothElements,
  withoutMagnitude,
} from "./order-laws.js";
import { addOppositeCase, testPresence } from "./partial-orders.js";
import { canRepeat } from "./side-effects.js";

type Offered = Suggestion<
  | "threeWay"
  | "turnRound"
  | "compareTimes"
  | "subtractKeys"
  | "writeDifference"
  | "subtract"
  | "missingLast"
  | "dropTieBreak"
  | "testBoth"
  | "testPresence"
>;

/** Replaces the part of a body that decides the result, and keeps the constants before it. */
function replaceResult(fn: FunctionWithBody, text: string): Edit | undefined {
  const { body } = fn;
  if (!ts.isBlock(body)) return replace(body, text);
  const deciding = body.statements.slice(body.statements.findIndex((each) => !ts.isVariableStatement(each)));
  const [first] = deciding;
  const doesMore = deciding.some((each) =>
    hasDescendant(
      each,
      (node) => ts.isVariableStatement(node) || ts.isExpressionStatement(node) || ts.isThrowStatement(node),
    ),
  );
  return first && !doesMore
    ? replaceRange(body, first.getStart(), deciding.at(-1)?.end ?? first.end, `return ${text};`)
    : undefined;
}

function signOf(test: ts.BinaryExpression, isAscending: boolean): string {
  const [left, right] = [test.left.getText(), test.right.getText()];
  const [first, second] = isAscending ? ["<", ">"] : [">", "<"];
  return `${left} ${first} ${right} ? -1 : ${left} ${second} ${right} ? 1 : 0`;
}

/** For numbers that must run only once, and in their order. */
function differenceOf(checker: Checker, test: ts.BinaryExpression, isAscending: boolean): string | undefined {
  const sides = [test.left, test.right];
  const areNumbers = sides
    .flatMap((side) => constituentsOf(checker, checker.getTypeAtLocation(side)))
    .every((type) => primitiveOf(type) === "number");
  const difference = sides
    .map((side) => (takesMember(side) ? side.getText() : `(${side.getText()})`))
    .join(" - ");
  return areNumbers ? (isAscending ? difference : `-(${difference})`) : undefined;
}

/** The intent is plain if there is one key, and its two unequal cases give two different results. */
function threeWay(graph: Graph, fn: FunctionWithBody, behaviour: Behaviour): Offered[] {
  const test = behaviour.comparisons.find(({ node }) => isRelational(node));
  const isOnlyKey = behaviour.comparisons.every(
    ({ key, node }) => key === test?.key && node.getSourceFile() === fn.getSourceFile() && contains(fn, node),
  );
  if (
    !test ||
    !isRelational(test.node) ||
    !isOnlyKey ||
    (fn.type && fn.type.kind !== ts.SyntaxKind.NumberKeyword)
  )
    return [];
  const isHeldElsewhere =
    !hasDescendant(fn.body, (node) =>
      ts.isReturnStatement(node) || ts.isIfStatement(node) ? contains(node, test.node) : false,
    ) && ts.isBlock(fn.body);
  const resultWhen = (sign: 1 | -1): number[] =>
    signsIn(behaviour.outcomesIn({ relations: new Map([[test.key, (sign * test.direction) as 1 | -1]]) }));
  const [[ifGreater, ...others], [ifLess, ...more]] = [resultWhen(1), resultWhen(-1)];
  if (
    isHeldElsewhere ||
    ifGreater === undefined ||
    ifLess === undefined ||
    ifGreater === ifLess ||
    others.length + more.length > 0
  )
    return [];
  const isRepeatable = canRepeat(graph, test.node);
  const text = isRepeatable
    ? signOf(test.node, ifGreater > ifLess)
    : differenceOf(graph.checker, test.node, ifGreater > ifLess);
  const edit = text === undefined ? undefined : replaceResult(fn, text);
  return edit ? [{ messageId: isRepeatable ? "threeWay" : "subtractKeys", edits: [edit] }] : [];
}

function turnRound(context: OrderContext, fn: FunctionWithBody, test: ts.Node | undefined): Offered[] {
  if (!test || !isRelational(test) || test.getSourceFile() !== fn.getSourceFile()) return [];
  const turned = behaviourOf(context.graph, fn, test);
  if (!ordersAllKeys(turned) || flawIn(context, fn, turned, () => true)) return [];
  const operator = (operatorOf(test) ?? "").replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
  return [
    {
      messageId: "turnRound",
      data: { operator: code(operator) },
      edits: [replace(test.operatorToken, operator)],
    },
  ];
}

function compareTimes(checker: Checker, fn: FunctionWithBody, ties: readonly ts.Node[]): Offered[] {
  const sides = ties.flatMap((tie) => (isEquality(tie) ? [tie.left, tie.right] : []));
  const areDates = sides.every(
    (side) =>
      side.getSourceFile() === fn.getSourceFile() &&
      familyOf(checker, checker.getTypeAtLocation(side)) === "date",
  );
  return areDates
    ? [{ messageId: "compareTimes", edits: sides.flatMap((side) => appendMember(side, ".getTime()")) }]
    : [];
}

export function suggestionsForComparator(
  context: OrderContext,
  fn: FunctionWithBody,
  behaviour: Behaviour,
  { kind, nodes }: Flaw,
): Offered[] {
  const difference = withoutMagnitude(fn);
  if (difference.length > 0) return difference;
  if (kind === "comparesWithItself") return compareWithOther(fn, behaviour);
  if (kind === "falsyCycle") return testPresence(context.checker, fn, behaviour);
  if (kind === "oneSided") return testBothElements(context.graph, fn, nodes[0]);
  if (kind === "ignoresSecond" || kind === "keyFunction") return subtractKeys(context.graph, fn);
  if (kind === "notAntisymmetric") return subtractInstead(context.checker, fn, nodes[0]);
  if (kind === "missingTies") return missingLast(context.graph, fn, behaviour);
  const tieBreak = kind === "constantTieBreak" ? nodes[0]?.parent : undefined;
  if (tieBreak && isBinary(tieBreak, "||"))
    return [
      { messageId: "dropTieBreak", edits: [replaceRange(tieBreak, tieBreak.left.end, tieBreak.end, "")] },
    ];
  if (kind === "deadBranch") return turnRound(context, fn, nodes[0]);
  if (kind === "identityTie") return compareTimes(context.checker, fn, nodes);
  if (kind !== "boolean" && !kind.startsWith("never")) return [];
  const whole = threeWay(context.graph, fn, behaviour);
  return whole.length > 0 || behaviour.outerValues.size === 0
    ? whole
    : addOppositeCase(context.graph, fn, behaviour);
}
