import { distinct } from "../collections.js";
import { isPlatformValue } from "../compiler/symbols.js";
import {
  callTaking,
  isAccess,
  isBinary,
  isCallOf,
  nameNodeOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, isFunctionLiteral, returnedBy } from "../compiler/syntax/functions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { contains, descendants } from "../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { resultsOf } from "../constraints/comparator/axioms.js";
import type { Behaviour } from "../constraints/comparator/behaviour.js";
import { delegatedComparison, keyIn } from "../constraints/comparator/terms.js";
import type { Graph } from "../flow/graph.js";
import { guardsOf } from "../flow/guards.js";
import { code } from "../wording.js";
import { freeNames, insertAt, replace, replaceRange, type Suggestion, wrap } from "./edits.js";
import { canRepeat, sideEffectsOf } from "./side-effects.js";

/** The text of an expression, with another in place of some of its parts. */
function replacedIn(expression: ts.Node, parts: readonly ts.Node[], replacement: string): string {
  const start = expression.getStart();
  return parts.reduceRight(
    (text, each) => text.slice(0, each.getStart() - start) + replacement + text.slice(each.end - start),
    expression.getText(),
  );
}

/** `(x) => rank(x)` becomes `(x, other) => rank(x) - rank(other)`. */
export function subtractKeys(graph: Graph, fn: FunctionWithBody): Suggestion<"subtractKeys">[] {
  const { checker } = graph;
  const [parameter] = fn.parameters;
  const { body } = fn;
  // Another caller of a function that has a name would not give it the second element.
  if (
    !parameter ||
    !ts.isIdentifier(parameter.name) ||
    parameter.initializer ||
    ts.isBlock(body) ||
    !isFunctionLiteral(fn) ||
    !callTaking(fn)
  )
    return [];
  const references = referencesTo(parameter);
  const isNumber = constituentsOf(checker, checker.getTypeAtLocation(body)).every(
    (constituent) => primitiveOf(constituent) === "number",
  );
  if (
    !isNumber ||
    fn.type ||
    sideEffectsOf(graph, body) === "certain" ||
    references.some(({ parent }) => ts.isShorthandPropertyAssignment(parent)) ||
    /\/[/*]/.test(body.getText())
  )
    return [];
  const [other = ""] = freeNames(checker, body, [["other"], ["second"]]);
  const renamed = replacedIn(body, references, other);
  const [open, close] = ts.isLeftHandSideExpression(body) ? ["", ""] : ["(", ")"];
  const added = `, ${other}${parameter.type ? `: ${parameter.type.getText()}` : ""}`;
  const isBare = fn.getStart() === parameter.getStart();
  const edits = [
    ...(isBare ? wrap(parameter, "(", `${added})`) : [insertAt(parameter.end, added)]),
    ...wrap(body, open, `${close} - ${open}${renamed}${close}`),
  ];
  return [{ messageId: "subtractKeys", edits }];
}

/** `a + b` becomes `a - b`, if that is all that the comparator returns. */
export function subtractInstead(
  checker: Checker,
  fn: FunctionWithBody,
  sum: ts.Node | undefined,
): Suggestion<"subtract">[] {
  const isWhole = sum && isBinary(sum, "+") && returnedBy(fn).every((each) => uncast(each) === sum);
  return isWhole && primitiveOf(checker.getTypeAtLocation(sum)) === "number"
    ? [{ messageId: "subtract", edits: [replace(sum.operatorToken, "-")] }]
    : [];
}

/** `if (!a.due || !b.due) return 0` returns `Number(!a.due) - Number(!b.due)` instead. */
export function missingLast(
  graph: Graph,
  fn: FunctionWithBody,
  { presenceTests }: Behaviour,
): Suggestion<"missingLast">[] {
  const [zero, ...others] = returnedBy(fn)
    .map(unwrap)
    .flatMap((each) => (ts.isConditionalExpression(each) ? [each.whenTrue, each.whenFalse] : each))
    .filter((each) => each.getText() === "0");
  const guard =
    zero &&
    ts.findAncestor(zero, (each) =>
      each === fn ? "quit" : ts.isIfStatement(each) || ts.isConditionalExpression(each),
    );
  const [condition, branch] =
    guard && ts.isIfStatement(guard)
      ? [guard.expression, guard.thenStatement]
      : guard && ts.isConditionalExpression(guard)
        ? [guard.condition, guard.whenTrue]
        : [];
  const test = zero && condition && branch && contains(branch, zero) ? unwrap(condition) : undefined;
  if (
    !zero ||
    !test ||
    others.length > 0 ||
    !isBinary(test, "||") ||
    presenceTests.size !== 2 ||
    !canRepeat(graph, test) ||
    !isPlatformValue(graph.checker, "Number", zero)
  )
    return [];
  const first = [...presenceTests].find(([term]) => term === keyIn(term))?.[1];
  const sides = first && contains(test.left, first) ? [test.left, test.right] : [test.right, test.left];
  return [
    {
      messageId: "missingLast",
      edits: [replace(zero, sides.map((side) => `Number(${side.getText()})`).join(" - "))],
    },
  ];
}

/** The text of an expression that reads one element, for the other. */
function forOtherElement(fn: FunctionWithBody, expression: ts.Expression): string | undefined {
  const names = fn.parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
  const locals = descendants(expression, ts.isIdentifier).filter((each) => {
    const binding = nameNodeOf(each.parent) === each ? undefined : bindingOf(each);
    return binding !== undefined && contains(fn, binding);
  });
  const [read, ...others] = distinct(locals.map(({ text }) => text));
  const other = names.includes(read ?? "") ? names.find((name) => name !== read) : undefined;
  if (
    other === undefined ||
    others.length > 0 ||
    locals.some(({ parent }) => ts.isShorthandPropertyAssignment(parent))
  )
    return undefined;
  return replacedIn(expression, locals, other);
}

/** `Math.abs(a - b)` becomes `a - b`, if that is all that the comparator returns. */
export function withoutMagnitude(fn: FunctionWithBody): Suggestion<"writeDifference">[] {
  const [only, ...others] = returnedBy(fn).map(unwrap);
  const [inner] = isCallOf(only, "Math.abs") && others.length === 0 ? only.arguments : [];
  return only && inner && isBinary(inner, "-") && forOtherElement(fn, inner.left) === inner.right.getText()
    ? [
        {
          messageId: "writeDifference",
          data: { difference: code(inner.getText()) },
          edits: [replace(only, inner.getText())],
        },
      ]
    : [];
}

/** `a.rank - a.rank` becomes `a.rank - b.rank`, and so for `localeCompare`, if it is the comparator's only such slip. */
export function compareWithOther(
  fn: FunctionWithBody,
  { selfComparisons }: Behaviour,
): Suggestion<"writeDifference">[] {
  const [slip, ...others] = selfComparisons.keys();
  const isResult = slip && others.length === 0 && resultsOf(fn).some((each) => each === slip);
  const right = !isResult
    ? undefined
    : ts.isCallExpression(slip)
      ? delegatedComparison(slip)?.sides[1]
      : isBinary(slip, "-")
        ? slip.right
        : undefined;
  // Behind a test of one element, the other may not be narrowed as that is.
  const text =
    right && guardsOf(right).every(({ test }) => !contains(fn, test) || resultsOf(fn).includes(test))
      ? forOtherElement(fn, right)
      : undefined;
  if (!slip || !right || text === undefined) return [];
  const whole = replacedIn(slip, [right], text);
  return [{ messageId: "writeDifference", data: { difference: code(whole) }, edits: [replace(right, text)] }];
}

/** `a.isPinned ? -1 : rest` becomes a comparison of both elements' tests, and then `rest`. */
export function testBothElements(
  graph: Graph,
  fn: FunctionWithBody,
  test: ts.Node | undefined,
): Suggestion<"testBoth">[] {
  const { checker } = graph;
  const choice = test?.parent;
  const isWhole =
    choice &&
    ts.isConditionalExpression(choice) &&
    choice.condition === test &&
    returnedBy(fn).every((each) => unwrap(each) === choice);
  const mirror =
    isWhole && /^-?1$/.test(choice.whenTrue.getText()) ? forOtherElement(fn, choice.condition) : undefined;
  if (
    !isWhole ||
    mirror === undefined ||
    sideEffectsOf(graph, choice) === "certain" ||
    ts.isConditionalExpression(unwrap(choice.whenFalse)) ||
    !isPlatformValue(checker, "Number", choice)
  )
    return [];
  // The rest now also runs for two elements that pass the test, so it must not count on that test's narrowing.
  const narrows = descendants(choice.condition, isAccess).some(
    (each) => constituentsOf(checker, checker.getTypeAtLocation(each)).length > 1,
  );
  const isBoolean = (checker.getTypeAtLocation(choice.condition).flags & ts.TypeFlags.Boolean) !== 0;
  if (narrows || !isBoolean || isBinary(choice.whenFalse, "??")) return [];
  const sides = [choice.condition.getText(), mirror].map((each) => `Number(${each})`);
  const text = (choice.whenTrue.getText() === "1" ? sides : sides.toReversed()).join(" - ");
  return [
    {
      messageId: "testBoth",
      edits: [replaceRange(choice, choice.getStart(), choice.whenFalse.getStart(), `${text} || `)],
    },
  ];
}
