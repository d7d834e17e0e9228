import { familyOf } from "../compiler/platform.js";
import { isHiddenMember } from "../compiler/symbols.js";
import { operatorOf } from "../compiler/syntax/expressions.js";
import { constituentsOf, isOptional, type Primitive, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { code } from "../wording.js";
import { appendMember, type Edit, insertAt, replaceRange, type Suggestion, takesMember } from "./edits.js";

const EQUALITY_METHODS = ["equals", "eq", "isSame"];

/** Compares two dates by their time, or two values by their own method. */
export function equalitySuggestions(
  checker: Checker,
  node: ts.BinaryExpression,
): Suggestion<"compareValues">[] {
  const { left, right } = node;
  const [first, second] = [left, right].map((side) => checker.getTypeAtLocation(side));
  if (!first || !second || first.isUnion() || second.isUnion()) return [];
  const areDates = [first, second].every((type) => familyOf(checker, type) === "date");
  if (areDates)
    return [
      {
        messageId: "compareValues",
        data: { method: code("getTime") },
        edits: [left, right].flatMap((side) => appendMember(side, ".getTime()")),
      },
    ];
  const method = EQUALITY_METHODS.find((name) => takesOne(checker, first, name, second, "boolean"));
  const negation = operatorOf(node)?.startsWith("!") ? "!" : "";
  return method === undefined
    ? []
    : [
        {
          messageId: "compareValues",
          data: { method: code(method) },
          edits: asMethodCallOn(node, method, negation),
        },
      ];
}

/** Whether a type has a public method that takes one such argument and gives that primitive. */
export function takesOne(
  checker: Checker,
  type: ts.Type,
  name: string,
  argument: ts.Type,
  result: Primitive,
): boolean {
  const method = type.getProperty(name);
  const signatures =
    method && !isOptional(method) && !isHiddenMember(method)
      ? checker.getTypeOfSymbol(method).getCallSignatures()
      : [];
  return signatures.some((signature) => {
    const [parameter, ...others] = signature.getParameters();
    const isOptionalParameter = (each: ts.Symbol): boolean =>
      each
        .getDeclarations()
        ?.some(
          (declaration) =>
            ts.isParameter(declaration) && (declaration.questionToken ?? declaration.initializer),
        ) ?? false;
    const gives = constituentsOf(checker, signature.getReturnType()).every(
      (each) => primitiveOf(each) === result,
    );
    return (
      parameter !== undefined &&
      gives &&
      others.every(isOptionalParameter) &&
      checker.isTypeAssignableTo(argument, checker.getTypeOfSymbol(parameter))
    );
  });
}

/** Turns `left OP right` into `left.method(right)`, with some text before and after it. */
export function asMethodCallOn(node: ts.BinaryExpression, method: string, before = "", after = ""): Edit[] {
  const { left, right } = node;
  const [open, close] = takesMember(left) ? ["", ""] : ["(", ")"];
  return [
    insertAt(left.getStart(), before + open),
    replaceRange(node, left.end, right.getStart(), `${close}.${method}(`),
    insertAt(right.end, `)${after}`),
  ];
}
