// Edits to one part of a comparator, which leave the rest as it is.

import { isBinary, operatorOf, unwrap, wrapped } from "../compiler/syntax/expressions.js";
import type { FunctionWithBody } from "../compiler/syntax/functions.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Behaviour } from "../constraints/comparator/behaviour.js";
import { cycleIn } from "../constraints/comparator/cycles.js";
import { keyIn } from "../constraints/comparator/terms.js";
import type { Graph } from "../flow/graph.js";
import { insertAt, replace, replaceRange, type Suggestion, takesMember } from "./edits.js";
import { canRepeat } from "./side-effects.js";

const isIn = (fn: ts.Node, node: ts.Node): boolean =>
  node.getSourceFile() === fn.getSourceFile() && contains(fn, node);

/** The `a` of `a || 5` is tested, and is a result too. */
function isOnlyCondition(node: ts.Expression): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (isBinary(parent, "&&", "||")) return isOnlyCondition(parent);
  return (
    ts.isIfStatement(parent) ||
    operatorOf(parent) === "!" ||
    (ts.isConditionalExpression(parent) && parent.condition === outer)
  );
}

/** `a.rank && …` becomes `a.rank !== undefined && …`, if a missing key alone makes no cycle. */
export function testPresence(
  checker: Checker,
  fn: FunctionWithBody,
  behaviour: Behaviour,
): Suggestion<"testPresence">[] {
  const { term, states = [] } = cycleIn(checker, behaviour) ?? {};
  const tests = [...behaviour.truthinessTests].flatMap(([node, each]) => (keyIn(each) === term ? node : []));
  const mayBeNull = tests
    .flatMap((test) => constituentsOf(checker, checker.getTypeAtLocation(test)))
    .some((type) => primitiveOf(type) === "null");
  const missing = mayBeNull ? "= null" : "== undefined";
  const edits = tests.flatMap((test) => {
    const outer = wrapped(test);
    const { parent } = outer;
    if (operatorOf(parent) !== "!") return insertAt(outer.end, ` !${missing}`);
    const isOperand = operatorOf(parent.parent) !== undefined && !isBinary(parent.parent, "&&", "||");
    return [
      replaceRange(parent, parent.getStart(), outer.getStart(), isOperand ? "(" : ""),
      insertAt(parent.end, ` =${missing}${isOperand ? ")" : ""}`),
    ];
  });
  return states.includes("missing") && tests.every((test) => isIn(fn, test) && isOnlyCondition(test))
    ? [{ messageId: "testPresence", edits }]
    : [];
}

/** `a > b ? direction : 0` becomes `a > b ? direction : a < b ? -direction : 0`, if no other comparison is like it. */
export function addOppositeCase(
  graph: Graph,
  fn: FunctionWithBody,
  { comparisons }: Behaviour,
): Suggestion<"threeWay">[] {
  const [test, ...others] = comparisons.filter(({ operator }) => operator !== "-").map(({ node }) => node);
  const choice = test && others.length === 0 && isIn(fn, test) ? wrapped(test).parent : undefined;
  if (!test || !choice || !ts.isConditionalExpression(choice) || !isBinary(test, "<", ">")) return [];
  const result = unwrap(choice.whenTrue);
  if (choice.whenFalse.getText() !== "0" || !canRepeat(graph, choice) || /\/[/*]/.test(choice.getText()))
    return [];
  const opposite =
    ts.isPrefixUnaryExpression(result) && operatorOf(result) === "-"
      ? result.operand.getText()
      : `-${takesMember(result) || ts.isNumericLiteral(result) ? result.getText() : `(${result.getText()})`}`;
  const turned = `${test.left.getText()} ${operatorOf(test) === "<" ? ">" : "<"} ${test.right.getText()}`;
  return [{ messageId: "threeWay", edits: [replace(choice.whenFalse, `${turned} ? ${opposite} : 0`)] }];
}
