import { isRelational, operatorOf } from "../compiler/syntax/expressions.js";
import { primitiveOf } from "../compiler/types.js";
import type { Checker, ts } from "../compiler/typescript.js";
import { code } from "../wording.js";
import { ownRecipe } from "./comparators.js";
import { appendMember, replace, type Suggestion } from "./edits.js";
import { asMethodCallOn, takesOne } from "./equality.js";

const METHODS: Partial<Record<string, string[]>> = {
  "<": ["lt", "lessThan", "isLessThan", "isBefore"],
  "<=": ["lte", "lessThanOrEqualTo", "lessThanOrEqual", "isLessThanOrEqualTo"],
  ">": ["gt", "greaterThan", "isGreaterThan", "isAfter"],
  ">=": ["gte", "greaterThanOrEqualTo", "greaterThanOrEqual", "isGreaterThanOrEqualTo"],
};

/** Rewrites `a < b` with the type's own `lt` or `compare`, or by calling two methods that were only named. */
export function comparisonSuggestions(
  checker: Checker,
  node: ts.BinaryExpression,
): Suggestion<"compareWith" | "callBoth">[] {
  const { left, right } = node;
  const [first, second] = [checker.getTypeAtLocation(left), checker.getTypeAtLocation(right)];
  const operator = operatorOf(node) ?? "";
  if (!isRelational(node) || first.isUnion() || second.isUnion()) return [];
  const givesNumber = (type: ts.Type): boolean =>
    type
      .getCallSignatures()
      .some((each) => each.parameters.length === 0 && primitiveOf(each.getReturnType()) === "number");
  if ([first, second].every(givesNumber))
    return [{ messageId: "callBoth", edits: [left, right].flatMap((side) => appendMember(side, "()")) }];
  const test = METHODS[operator]?.find((name) => takesOne(checker, first, name, second, "boolean"));
  const method =
    test ?? ["compareTo", "compare", "cmp"].find((name) => takesOne(checker, first, name, second, "number"));
  if (method !== undefined)
    return [
      {
        messageId: "compareWith",
        data: { method: code(method) },
        edits: asMethodCallOn(node, method, "", test ? "" : ` ${operator} 0`),
      },
    ];
  const text =
    first === second ? ownRecipe(checker, first, node)?.(left.getText(), right.getText()) : undefined;
  return text === undefined
    ? []
    : [
        {
          messageId: "compareWith",
          data: { method: code("compare") },
          edits: [replace(node, `${text} ${operator} 0`)],
        },
      ];
}
