import { accessText } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { initializerOf } from "../compiler/symbols.js";
import { dottedNameOf, keyOf, type MethodCall, nameNodeOf, unwrap } from "../compiler/syntax/expressions.js";
import { isSimpleLiteral } from "../compiler/syntax/literals.js";
import { constituentsOf, isAnyOrUnknown, primitiveOf, propertyTypeOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { Graph } from "../flow/graph.js";
import { code } from "../wording.js";
import { freeNames, losesNarrowing, replace, type Suggestion } from "./edits.js";
import { canRepeat } from "./side-effects.js";

const SEARCHES: Partial<Record<string, string>> = {
  includes: "some",
  indexOf: "findIndex",
  lastIndexOf: "findLastIndex",
};

function fieldsOf(literal: ts.Expression): [name: string | undefined, value: ts.Expression | undefined][] {
  if (ts.isArrayLiteralExpression(literal))
    return literal.elements.map((element, index) => [String(index), element]);
  return ts.isObjectLiteralExpression(literal)
    ? literal.properties.map((member) => [keyOf(member.name), initializerOf(member)])
    : [];
}

/** The value moves into a callback, so it must be free of effects, and of narrowing that would be lost there. */
function canMove(graph: Graph, value: ts.Expression): boolean {
  const { checker } = graph;
  const isSigned = ts.isPrefixUnaryExpression(value) && ts.isNumericLiteral(value.operand);
  const isInert =
    (isSimpleLiteral(value) && !ts.isTemplateExpression(value)) ||
    isSigned ||
    ts.isBigIntLiteral(value) ||
    dottedNameOf(value) !== undefined;
  return (
    isInert &&
    canRepeat(graph, value) &&
    !losesNarrowing(checker, value) &&
    constituentsOf(checker, checker.getTypeAtLocation(value)).every((constituent) => primitiveOf(constituent))
  );
}

/** `items.includes({ id: 1 })` becomes `items.some((item) => item.id === 1)`. */
export function searchByFields(
  graph: Graph,
  { call, access, receiver, method }: MethodCall,
  key: ts.Expression,
): Suggestion<"searchByFields">[] {
  const { checker } = graph;
  const search = SEARCHES[method];
  const name = nameNodeOf(access);
  const list = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
  const element = list.getNumberIndexType();
  const made = unwrap(key);
  const isDate =
    ts.isNewExpression(made) &&
    element !== undefined &&
    [element, checker.getTypeAtLocation(made)].every((each) => familyOf(checker, each) === "date");
  const isSameDate =
    isDate &&
    (made.arguments?.length ?? 0) > 0 &&
    made.arguments?.every((each) => canMove(graph, each)) === true;
  const fields = fieldsOf(made);
  if (
    !search ||
    !name ||
    !element ||
    !list.getProperty(search) ||
    call.arguments.length > 1 ||
    (fields.length === 0 && !isSameDate)
  )
    return [];
  const [item = ""] = freeNames(checker, call, [["item"], ["element"]]);
  const hasField = (field: string): boolean =>
    constituentsOf(checker, element).every(
      (constituent) =>
        constituent.flags & ts.TypeFlags.Any ||
        (!isAnyOrUnknown(constituent) &&
          (propertyTypeOf(checker, constituent, field) ?? constituent.getNumberIndexType())),
    );
  const tests = fields.map(([field, value]) =>
    field !== undefined && value && canMove(graph, value) && hasField(field)
      ? `${item}${accessText(field)} === ${value.getText()}`
      : undefined,
  );
  if (tests.includes(undefined)) return [];
  const sameLength =
    ts.isArrayLiteralExpression(unwrap(key)) && !checker.isTupleType(element)
      ? [`${item}.length === ${String(fields.length)}`]
      : [];
  const edits = [
    replace(name, ts.isStringLiteralLike(name) ? JSON.stringify(search) : search),
    replace(
      key,
      `(${item}) => ${isSameDate ? `${item}.getTime() === ${made.getText()}.getTime()` : [...sameLength, ...tests].join(" && ")}`,
    ),
  ];
  return [{ messageId: "searchByFields", data: { search: code(search) }, edits }];
}
