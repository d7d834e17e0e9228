import { ts } from "../compiler.js";
import { accessText } from "../program/paths.js";
import { initializerOf } from "../program/symbols.js";
import { isTop, membersOf, primitiveOf, propertyTypeOf } from "../program/types.js";
import { dottedNameOf, keyOf, nameNodeOf, unwrap } from "../syntax/expressions.js";
import { isSimpleLiteral } from "../syntax/literals.js";
import type { Lookup } from "../usage/lookups.js";
import { code } from "../wording.js";
import { freeNames, replace, type Suggestion } from "./edits.js";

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
function canMove(checker: ts.TypeChecker, value: ts.Expression): boolean {
  const isSigned = ts.isPrefixUnaryExpression(value) && ts.isNumericLiteral(value.operand);
  const isInert =
    (isSimpleLiteral(value) && !ts.isTemplateExpression(value)) ||
    isSigned ||
    ts.isBigIntLiteral(value) ||
    dottedNameOf(value) !== undefined;
  return (
    isInert && membersOf(checker, checker.getTypeAtLocation(value)).every((member) => primitiveOf(member))
  );
}

/** `items.includes({ id: 1 })` becomes `items.some((item) => item.id === 1)`. */
export function searchByFields(
  checker: ts.TypeChecker,
  { call, access, receiver, method, key }: Lookup,
): Suggestion<"searchByFields">[] {
  const search = SEARCHES[method];
  const name = nameNodeOf(access);
  const list = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
  const element = list.getNumberIndexType();
  const fields = fieldsOf(unwrap(key));
  if (
    !search ||
    !name ||
    !element ||
    !list.getProperty(search) ||
    call.arguments.length > 1 ||
    fields.length === 0
  )
    return [];
  const [item = ""] = freeNames(checker, call, [["item"], ["element"]]);
  const hasField = (field: string): boolean =>
    membersOf(checker, element).every(
      (member) =>
        member.flags & ts.TypeFlags.Any ||
        (!isTop(member) && (propertyTypeOf(checker, member, field) ?? member.getNumberIndexType())),
    );
  const tests = fields.map(([field, value]) =>
    field !== undefined && value && canMove(checker, value) && hasField(field)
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
    replace(key, `(${item}) => ${[...sameLength, ...tests].join(" && ")}`),
  ];
  return [{ messageId: "searchByFields", data: { search: code(search) }, edits }];
}
