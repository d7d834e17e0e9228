// How a test comes out, given the types that its operands have in one call.

import { distinct, toList } from "../collections.js";
import { isClassInstance, ancestorSymbolsOf } from "../compiler/ancestors.js";
import { familyOf } from "../compiler/platform.js";
import {
  uncast,
  unwrap,
  keyOf,
  isCallOf,
  operatorOf,
  isBinary,
  isEquality,
  dottedNameOf,
} from "../compiler/syntax/expressions.js";
import { isNullishLiteral, isSimpleLiteral } from "../compiler/syntax/literals.js";
import {
  isNullish,
  primitiveOf,
  isCallable,
  constituentsOf,
  isShapeless,
  isGeneric,
  propertyTypeOf,
} from "../compiler/types.js";
import { ts, type Checker } from "../compiler/typescript.js";
import { type Guard, guardsOf } from "./guards.js";

/** `undefined` for an operand whose type is not known. */
type TypesOf = (operand: ts.Expression) => readonly ts.Type[] | undefined;

/** `undefined` stands for what cannot be told. */
type Answer = boolean | undefined;

const negatedIf = (isNegated: boolean, answer: Answer): Answer =>
  answer === undefined ? undefined : answer !== isNegated;

/** `deciding` is `true` for `||` and `false` for `&&`. */
const combined = (answers: readonly Answer[], deciding: boolean): Answer =>
  answers.includes(deciding) ? deciding : answers.includes(undefined) ? undefined : !deciding;

function truthOf(checker: Checker, type: ts.Type): Answer {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (type.isStringLiteral() || type.isNumberLiteral()) return Boolean(type.value);
  return isNullish(type)
    ? false
    : /^(string|number|boolean)$/.test(primitiveOf(type) ?? "")
      ? undefined
      : true;
}

function typeofResultOf(type: ts.Type): string {
  const primitive = primitiveOf(type);
  return primitive === "null" ? "object" : (primitive ?? (isCallable(type) ? "function" : "object"));
}

/** `value is Record<string, any>` says nothing of a `FormData`, although the type admits one. */
function meetsPredicate(checker: Checker, type: ts.Type, asked: ts.Type): Answer {
  const isNominal = (each: ts.Type): boolean =>
    (primitiveOf(each) ?? familyOf(checker, each)) !== undefined || isClassInstance(checker, each);
  const fitting = constituentsOf(checker, asked).find((each) => checker.isTypeAssignableTo(type, each));
  if (fitting) return isNominal(fitting) || !isNominal(type) ? true : undefined;
  const excludes = (each: ts.Type): boolean => isNominal(each) && !checker.isTypeAssignableTo(each, type);
  return constituentsOf(checker, asked).every(excludes) ? false : undefined;
}

class Evaluation {
  constructor(
    private readonly checker: Checker,
    private readonly typesOf: TypesOf,
  ) {}

  /** The answer that all of an operand's types give. */
  private ask(operand: ts.Expression, question: (type: ts.Type) => Answer): Answer {
    const answerFor = (type: ts.Type): Answer =>
      isShapeless(this.checker, type) || isGeneric(type) ? undefined : question(type);
    const [only, ...others] = distinct(this.typesOf(uncast(operand))?.map(answerFor) ?? []);
    return others.length === 0 ? only : undefined;
  }

  equals(operand: ts.Expression, constant: ts.Expression, isLoose = false): Answer {
    const { checker } = this;
    const inner = unwrap(operand);
    if (ts.isTypeOfExpression(inner))
      return this.ask(inner.expression, (type) => keyOf(constant) === typeofResultOf(type));
    if (isNullishLiteral(constant)) {
      const wanted = constant.kind === ts.SyntaxKind.NullKeyword ? "null" : "undefined";
      return this.ask(operand, (type) => (isLoose ? isNullish(type) : primitiveOf(type) === wanted));
    }
    const other = checker.getTypeAtLocation(constant);
    const isUnit = (each: ts.Type): boolean => (each.flags & ts.TypeFlags.Unit) !== 0;
    return this.ask(operand, (type) =>
      isUnit(type) && isUnit(other) ? checker.isTypeAssignableTo(type, other) : undefined,
    );
  }

  private isInstance({ left, right }: ts.BinaryExpression): Answer {
    const { checker } = this;
    const name = propertyTypeOf(checker, checker.getTypeAtLocation(right), "prototype")
      ?.getSymbol()
      ?.getName();
    if (name === undefined) return undefined;
    return this.ask(left, (type) =>
      name === "Object"
        ? !primitiveOf(type)
        : ancestorSymbolsOf(checker, type).some((each) => each.getName().replace(/^Readonly/, "") === name),
    );
  }

  private call(call: ts.CallExpression): Answer {
    const { checker } = this;
    if (call.questionDotToken && this.ask(call.expression, isNullish)) return false;
    const signature = checker.getResolvedSignature(call);
    const predicate = signature && checker.getTypePredicateOfSignature(signature);
    const [asked, subject] = [predicate?.type, call.arguments[predicate?.parameterIndex ?? -1]];
    if (!asked || !subject) return this.ask(call, (type) => truthOf(checker, type));
    return this.ask(subject, (type) =>
      isCallOf(call, "Array.isArray")
        ? familyOf(checker, type) === "array"
        : meetsPredicate(checker, type, asked),
    );
  }

  test(expression: ts.Expression): Answer {
    const test = unwrap(expression);
    if (ts.isPrefixUnaryExpression(test) && operatorOf(test) === "!")
      return negatedIf(true, this.test(test.operand));
    if (isBinary(test, "&&", "||"))
      return combined([this.test(test.left), this.test(test.right)], isBinary(test, "||"));
    if (isBinary(test, "instanceof")) return this.isInstance(test);
    if (ts.isCallExpression(test)) return this.call(test);
    if (!isEquality(test)) return this.ask(test, (type) => truthOf(this.checker, type));
    const [constant, operand] = isSimpleLiteral(test.left)
      ? [test.left, test.right]
      : [test.right, test.left];
    return negatedIf(isBinary(test, "!==", "!="), this.equals(operand, constant, isBinary(test, "==", "!=")));
  }
}

/** Whether the code behind a guard runs. */
export function isPassed(checker: Checker, { test, holds, cases }: Guard, typesOf: TypesOf): Answer {
  const evaluation = new Evaluation(checker, typesOf);
  const matches = (label: ts.Expression): Answer =>
    test.kind === ts.SyntaxKind.TrueKeyword ? evaluation.test(label) : evaluation.equals(test, label);
  return negatedIf(!holds, cases ? combined(cases.map(matches), true) : evaluation.test(test));
}

/** The compiler narrows neither `rows[i].id` nor `read().id`, but code that tests one counts on it. */
export const operandTextOf = (value: ts.Expression): string => dottedNameOf(value) ?? value.getText();

/** Whether the tests above a node keep it from running while some values, given by their text, all have a type. */
export function isRuledOut(
  checker: Checker,
  node: ts.Node,
  names: readonly string[],
  type: ts.Type,
): boolean {
  const typesOf: TypesOf = (operand) => (names.includes(operandTextOf(operand)) ? [type] : undefined);
  return guardsOf(node).some((guard) => isPassed(checker, guard, typesOf) === false);
}

/** Whether the tests above a value let none of a type through. The compiler narrows no `any` that way. */
export function isTestedAway(checker: Checker, value: ts.Expression, type: ts.Type): boolean {
  return isRuledOut(checker, value, toList(dottedNameOf(uncast(value))), type);
}
