import { isPlatformValue } from "../compiler/symbols.js";
import {
  callTaking,
  dottedNameOf,
  isBinary,
  isCallOf,
  rootOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, isFunctionLiteral, returnedBy } from "../compiler/syntax/functions.js";
import { referencesTo } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Behaviour } from "../constraints/comparator/behaviour.js";
import { keyIn } from "../constraints/comparator/terms.js";
import { code } from "../wording.js";
import { freeNames, insertAt, replace, type Suggestion, wrap } from "./edits.js";

/** `(x) => rank(x)` becomes `(x, other) => rank(x) - rank(other)`. */
export function subtractKeys(checker: Checker, fn: FunctionWithBody): Suggestion<"subtractKeys">[] {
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
    references.some(({ parent }) => ts.isShorthandPropertyAssignment(parent)) ||
    /\/[/*]/.test(body.getText())
  )
    return [];
  const [other = ""] = freeNames(checker, body, [["other"], ["second"]]);
  const start = body.getStart();
  const renamed = references.reduceRight(
    (text, each) => text.slice(0, each.getStart() - start) + other + text.slice(each.end - start),
    body.getText(),
  );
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
  checker: Checker,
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
    !isPlatformValue(checker, "Number", zero)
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

/** `Math.abs(a - b)` becomes `a - b`, and `a.rank - a.rank` becomes `a.rank - b.rank`, if that is all that the comparator returns. */
export function plainDifference(fn: FunctionWithBody): Suggestion<"writeDifference">[] {
  const [only, ...others] = returnedBy(fn).map(unwrap);
  const names = fn.parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
  const [inner] = isCallOf(only, "Math.abs") ? only.arguments : [];
  const difference = inner ?? only;
  if (!only || !difference || others.length > 0 || names.length !== 2 || !isBinary(difference, "-"))
    return [];
  const [left, right] = [rootOf(difference.left), rootOf(difference.right)];
  const other = names.includes(left.getText()) ? names.find((name) => name !== left.getText()) : undefined;
  const rest = (side: ts.Expression, root: ts.Node): string => side.getText().slice(root.getWidth());
  if (
    other === undefined ||
    dottedNameOf(difference.left) === undefined ||
    rest(difference.left, left) !== rest(difference.right, right) ||
    (right.getText() === other) !== (inner !== undefined)
  )
    return [];
  const text = `${difference.left.getText()} - ${other}${rest(difference.right, right)}`;
  return [{ messageId: "writeDifference", data: { difference: code(text) }, edits: [replace(only, text)] }];
}
