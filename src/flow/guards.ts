import { descend } from "../budget.js";
import { distinct, memoize } from "../collections.js";
import { ancestorSymbolsOf } from "../compiler/ancestors.js";
import { ELEMENT } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { resolveFunction, resolveValue } from "../compiler/symbols.js";
import {
  accessOn,
  asMethodCall,
  dottedNameOf,
  isBinary,
  isCallOf,
  isEquality,
  keyOf,
  operatorOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { alwaysExits } from "../compiler/syntax/functions.js";
import { calledNameOf } from "../compiler/syntax/invocations.js";
import { isNullishLiteral, isSimpleLiteral } from "../compiler/syntax/literals.js";
import { constantNamedBy, referencesTo } from "../compiler/syntax/scopes.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import {
  isCallable,
  isGeneric,
  isNullish,
  isShapeless,
  primitiveOf,
  propertyTypeOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { readsMember } from "./changes.js";
import { originsOf } from "./origins.js";
import type { Value } from "./value.js";

/** A test that is known to have come out one way wherever some code runs. */
export interface Guard {
  test: ts.Expression;
  holds: boolean;
}

/** `!(a || b)` is two guards. A test that is kept in a constant counts where the constant is read. */
function split(expression: ts.Expression, holds: boolean): Guard[] {
  const test = unwrap(expression);
  const held = constantNamedBy(test)?.initializer;
  if (held && held.end <= test.pos && (ts.isBinaryExpression(held) || operatorOf(held) === "!"))
    return descend(() => split(held, holds));
  if (ts.isPrefixUnaryExpression(test) && operatorOf(test) === "!") return split(test.operand, !holds);
  return isBinary(test, holds ? "&&" : "||")
    ? [test.left, test.right].flatMap((side) => split(side, holds))
    : [{ test, holds }];
}

const exitsIn = memoize((block: ts.Node): { end: number; guards: Guard[] }[] =>
  // In TypeScript 7, every node answers to `"statements" in node`.
  [...((block as Partial<ts.Block>).statements ?? [])]
    .filter(ts.isIfStatement)
    .flatMap(({ expression, thenStatement, elseStatement, end }) => {
      const holds = alwaysExits(elseStatement);
      return holds === alwaysExits(thenStatement) ? [] : { end, guards: split(expression, holds) };
    }),
);

/** The conditions of the branches that a node stands in, and of the early exits above it. */
export function guardsOf(node: ts.Node): Guard[] {
  const guards: Guard[] = [];
  for (let child = node; !ts.isSourceFile(child); child = child.parent) {
    const { parent } = child;
    if (ts.isIfStatement(parent) && child !== parent.expression)
      guards.push(...split(parent.expression, child === parent.thenStatement));
    else if (ts.isConditionalExpression(parent) && child !== parent.condition)
      guards.push(...split(parent.condition, child === parent.whenTrue));
    else if (isBinary(parent, "&&", "||") && child === parent.right)
      guards.push(...split(parent.left, isBinary(parent, "&&")));
    else if ("statements" in parent)
      guards.push(...exitsIn(parent).flatMap((exit) => (exit.end <= node.pos ? exit.guards : [])));
  }
  return guards;
}

/** What a test asks the type of: the `x` of `x instanceof C`, `typeof x === "s"` and `Array.isArray(x)`. */
function subjectOfTypeTest(test: ts.Expression): ts.Expression | undefined {
  if (isBinary(test, "instanceof")) return test.left;
  if (isCallOf(test, "Array.isArray")) return test.arguments[0];
  return isEquality(test) ? [test.left, test.right].find(ts.isTypeOfExpression)?.expression : undefined;
}

/** Whether code runs only after a test of what a value is. */
export function isTypeTested(value: ts.Expression): boolean {
  const isIt = (node: ts.Expression | undefined): boolean =>
    node !== undefined && uncast(node).getText() === uncast(value).getText();
  const isPredicate = (test: ts.Expression): boolean =>
    ts.isCallExpression(test) && /^is[A-Z]/.test(calledNameOf(test) ?? "") && isIt(test.arguments[0]);
  return guardsOf(value).some(({ test }) => isIt(subjectOfTypeTest(test)) || isPredicate(test));
}

/** The answer that all of some types give; `undefined` if they differ, or one cannot tell. */
function agreed(
  types: readonly ts.Type[] | undefined,
  ask: (type: ts.Type) => boolean | undefined,
): boolean | undefined {
  const [only, ...others] = distinct(types?.map(ask) ?? []);
  return others.length === 0 ? only : undefined;
}

function truthOf(checker: Checker, type: ts.Type): boolean | undefined {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (type.isStringLiteral() || type.isNumberLiteral()) return Boolean(type.value);
  return isNullish(type)
    ? false
    : /^(string|number|boolean)$/.test(primitiveOf(type) ?? "")
      ? undefined
      : true;
}

/** How a test comes out, given the types that its operands have in one call; `undefined` if that cannot be told. */
export function evaluateTest(
  checker: Checker,
  expression: ts.Expression,
  typesOf: (operand: ts.Expression) => readonly ts.Type[] | undefined,
): boolean | undefined {
  const test = unwrap(expression);
  const ask = (
    operand: ts.Expression,
    question: (type: ts.Type) => boolean | undefined,
  ): boolean | undefined =>
    agreed(typesOf(uncast(operand)), (type) =>
      isShapeless(checker, type) || isGeneric(type) ? undefined : question(type),
    );
  const negate = (answer: boolean | undefined, isNegated: boolean): boolean | undefined =>
    answer === undefined ? undefined : answer !== isNegated;
  if (ts.isPrefixUnaryExpression(test) && operatorOf(test) === "!")
    return negate(evaluateTest(checker, test.operand, typesOf), true);
  if (isBinary(test, "&&", "||")) {
    const [answers, deciding] = [
      [test.left, test.right].map((side) => evaluateTest(checker, side, typesOf)),
      isBinary(test, "||"),
    ];
    return answers.includes(deciding) ? deciding : answers.includes(undefined) ? undefined : !deciding;
  }
  const subject = subjectOfTypeTest(test);
  if (subject && isBinary(test, "instanceof")) {
    const instance = propertyTypeOf(checker, checker.getTypeAtLocation(test.right), "prototype");
    const name = instance?.getSymbol()?.getName();
    return ask(subject, (type) =>
      name === undefined
        ? undefined
        : name === "Object"
          ? !primitiveOf(type)
          : ancestorSymbolsOf(checker, type).some((each) => each.getName().replace(/^Readonly/, "") === name),
    );
  }
  if (subject && !isEquality(test)) return ask(subject, (type) => familyOf(checker, type) === "array");
  if (!isEquality(test)) return ask(test, (type) => truthOf(checker, type));
  const [literal, operand] = isSimpleLiteral(test.left) ? [test.left, test.right] : [test.right, test.left];
  const equals = (type: ts.Type): boolean | undefined => {
    const primitive = primitiveOf(type);
    if (subject)
      return (
        keyOf(literal) ===
        (primitive === "null" ? "object" : (primitive ?? (isCallable(type) ? "function" : "object")))
      );
    if (isNullishLiteral(literal))
      return isBinary(test, "==", "!=")
        ? isNullish(type)
        : primitive === (literal.kind === ts.SyntaxKind.NullKeyword ? "null" : "undefined");
    const other = checker.getTypeAtLocation(literal);
    const isUnit = (each: ts.Type): boolean => (each.flags & ts.TypeFlags.Unit) !== 0;
    return isUnit(type) && isUnit(other) ? checker.isTypeAssignableTo(type, other) : undefined;
  };
  return negate(ask(subject ?? operand, equals), isBinary(test, "!==", "!="));
}

/** Whether the tests above a value let none of a type through. The compiler narrows no `any` that way. */
export function isTestedAway(checker: Checker, value: ts.Expression, type: ts.Type): boolean {
  const name = dottedNameOf(uncast(value));
  const typesOf = (operand: ts.Expression): ts.Type[] | undefined =>
    name !== undefined && dottedNameOf(operand) === name ? [type] : undefined;
  return guardsOf(value).some(({ test, holds }) => evaluateTest(checker, test, typesOf) === !holds);
}

/** The `catch` that a node's errors go to, unless it throws again. */
export function catchAround(node: ts.Node): ts.CatchClause | undefined {
  const block = ts.findAncestor(node, (each) =>
    ts.isFunctionLike(each)
      ? "quit"
      : ts.isBlock(each) && ts.isTryStatement(each.parent) && each.parent.tryBlock === each,
  );
  const clause = (block?.parent as ts.TryStatement | undefined)?.catchClause;
  return clause && !hasDescendant(clause, ts.isThrowStatement) ? clause : undefined;
}

/** Whether all elements of a list have passed a `filter` that tests them, or one of their members. */
export function isFiltered(checker: Checker, list: ts.Expression, member: string | undefined): boolean {
  const tests = ({ node, path }: Value): boolean => {
    const method = asMethodCall(node);
    const [callback] = method?.method === "filter" && path.length > 0 ? method.call.arguments : [];
    const fn = callback && resolveFunction(checker, callback);
    if (member !== undefined) return fn !== undefined && readsMember(fn, member);
    const isTest = (use: ts.Identifier): boolean => !accessOn(use);
    return (
      callback !== undefined &&
      (!fn || fn.parameters.slice(0, 1).some((each) => referencesTo(each).some(isTest)))
    );
  };
  return (
    originsOf(checker, { node: list, path: [ELEMENT] }, tests).next().done === true &&
    !ts.isArrayLiteralExpression(resolveValue(checker, list))
  );
}
