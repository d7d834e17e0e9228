import { createRecursion } from "../../budget.js";
import { familyOf, isBytes } from "../../compiler/platform.js";
import { hasMemberNamed, hasOwnMember } from "../../compiler/symbols.js";
import { annotationOf } from "../../compiler/syntax/declarations.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isAnyOrUnknown,
  isCallable,
  isShapeless,
  literalValuesOf,
  methodResultOf,
  primitiveOf,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, isTupleTypeReference, ts } from "../../compiler/typescript.js";
import { dependsOnParameter, judgeConstituents } from "../verdicts/constituents.js";
import { type Context, fails, HOLDS, type Verdict } from "../verdicts/verdict.js";

/** The ways in which a container orders its elements when it has no comparator. `docs/policies.md` has the table. */
export const ORDERS = [
  "relational",
  "undefined-last",
  "nullish-last",
  "lenient",
  "by-type",
  "numeric",
  "text",
  "keys-only",
] as const;
export type Order = (typeof ORDERS)[number];

export type OrderMessageId =
  | "numbersAsText"
  | "datesAsText"
  | "bytesAsText"
  | "arraysAsText"
  | "objectsAsText"
  | "valueAsText"
  | "symbols"
  | "throwsOnCompare"
  | "unordered"
  | "nullish"
  | "mixed"
  | "notNumbers"
  | "missingKey";

/** What a value is, as far as ordering goes. `valued` is an object whose `valueOf` returns a number. */
export type Sort =
  | NonNullable<ReturnType<typeof primitiveOf>>
  | "date"
  | "valued"
  | "textValued"
  | "array"
  | "bytes"
  | "throwing"
  | "object"
  | "stated"
  | "unknown";

const NUMERIC = new Set<Sort>(["number", "bigint", "boolean", "date", "valued"]);

function isTemporal(checker: Checker, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return symbol !== undefined && /(^|\.)Temporal\.\w+$/.test(checker.getFullyQualifiedName(symbol));
}

function hasThrowingValueOf(type: ts.Type): boolean {
  const throws = (method: ts.Node): boolean =>
    annotationOf(method)?.kind === ts.SyntaxKind.NeverKeyword ||
    (hasBody(method) && ts.isBlock(method.body) && method.body.statements.some(ts.isThrowStatement));
  return type.getProperty("valueOf")?.getDeclarations()?.some(throws) ?? false;
}

export function sortOf(context: Context, type: ts.Type): Sort {
  const { checker } = context;
  const stated = context.factOf(type, "comparable");
  if (stated !== undefined) return stated === "throws" ? "throwing" : stated ? "stated" : "object";
  const primitive = primitiveOf(type);
  if (primitive) return primitive;
  if (isShapeless(checker, type)) return "unknown";
  const family = familyOf(checker, type);
  if (family === "date" || family === "array") return family;
  if (isBytes(family)) return "bytes";
  if (isTemporal(checker, type) || hasThrowingValueOf(type)) return "throwing";
  if (hasMemberNamed(type, "[toPrimitive]") && !hasOwnMember(checker, type, "valueOf")) return "unknown";
  const result = isCallable(type) ? undefined : methodResultOf(checker, type, "valueOf");
  if (result && isAnyOrUnknown(result)) return "unknown";
  const values = result ? constituentsOf(checker, constrainedTypeOf(checker, result)).map(primitiveOf) : [];
  if (
    values.length > 0 &&
    values.every((value) => value === "number" || value === "bigint" || value === "boolean")
  )
    return "valued";
  if (values.includes("number")) return "unknown";
  return values.includes("string") ? "textValued" : "object";
}

const nesting = createRecursion();

/** An array is written as its elements joined, so text at its start is what decides. */
function startsWithText(context: Context, array: ts.Type): boolean {
  const { checker } = context;
  const first = isTupleTypeReference(array) ? typeArgumentsOf(checker, array)[0] : array.getNumberIndexType();
  if (!first || dependsOnParameter(checker, first)) return true;
  return nesting(
    first.aliasSymbol ?? first,
    true,
    () =>
      sortsAlikeAsText(checker, first) ||
      constituentsOf(checker, first).every((constituent) => !textFault(context, constituent)),
  );
}

function textFault(context: Context, type: ts.Type): OrderMessageId | undefined {
  const sort = sortOf(context, type);
  if (sort === "number" || sort === "bigint") return "numbersAsText";
  if (sort === "date") return "datesAsText";
  if (sort === "bytes") return "bytesAsText";
  if (sort === "symbol") return "symbols";
  if (sort === "array") return startsWithText(context, type) ? undefined : "arraysAsText";
  if (sort !== "object" && sort !== "valued" && sort !== "textValued") return undefined;
  if (isCallable(type)) return "unordered";
  if (!hasOwnMember(context.checker, type, "toString")) return "objectsAsText";
  // An object that writes its own text may well mean to be sorted by it, unless it stands for a number.
  return sort === "valued" ? "numbersAsText" : undefined;
}

/** Joined as text, a list of words and flags still orders by each in turn. */
function joinsInOrder(checker: Checker, array: ts.Type): boolean {
  const kinds = constituentsOf(checker, array.getNumberIndexType() ?? array).map(primitiveOf);
  return kinds.every((kind) => kind === "string" || kind === "boolean");
}

function relationalFault(context: Context, type: ts.Type, order: Order): OrderMessageId | undefined {
  const sort = sortOf(context, type);
  switch (sort) {
    case "undefined":
      return order === "relational" || order === "numeric" ? "nullish" : undefined;
    case "null":
      return order === "relational" || order === "undefined-last" ? "nullish" : undefined;
    case "string":
      return order === "numeric" ? "notNumbers" : undefined;
    case "symbol":
      return order === "lenient" ? "unordered" : "symbols";
    case "throwing":
      return "throwsOnCompare";
    case "textValued":
      return order === "numeric" ? "notNumbers" : "valueAsText";
    case "array":
    case "bytes":
      if (order === "numeric") return "unordered";
      if (sort === "array" && joinsInOrder(context.checker, type)) return undefined;
      return sort === "array" ? "arraysAsText" : "bytesAsText";
    case "object":
      return "unordered";
    default:
      return undefined;
  }
}

function mixesTextAndNumbers(context: Context, type: ts.Type): boolean {
  const { checker } = context;
  const sorts = constituentsOf(checker, type)
    .filter((constituent) => !dependsOnParameter(checker, constituent))
    .map((constituent) => sortOf(context, constituent));
  return sorts.includes("string") && sorts.some((sort) => NUMERIC.has(sort));
}

/** Whether a type is a few numbers whose order as text is their order, as an enum of 0 to 3 is. */
function sortsAlikeAsText(checker: Checker, type: ts.Type): boolean {
  const numbers = literalValuesOf(checker, type)?.map((value) =>
    typeof value === "number" ? value : NaN,
  ) ?? [NaN];
  const texts = numbers.toSorted((a, b) => a - b).map(String);
  return !numbers.includes(NaN) && texts.join() === texts.toSorted().join();
}

export interface Ordering {
  order: Order;
  /** The values are all of one constituent of the union, as `a[key]` and `b[key]` are. Which one is not known. */
  isUniform?: boolean;
}

export function judgeOrder(
  context: Context,
  type: ts.Type,
  { order, isUniform }: Ordering,
): Verdict<OrderMessageId> {
  const { checker } = context;
  if (
    order === "keys-only" ||
    context.factOf(type, "comparable") === true ||
    (order === "text" && sortsAlikeAsText(checker, type))
  )
    return HOLDS;
  const judge = (constituent: ts.Type): Verdict<OrderMessageId> => {
    const messageId =
      order === "text" ? textFault(context, constituent) : relationalFault(context, constituent, order);
    return messageId ? fails(constituent, messageId) : HOLDS;
  };
  // A constraint such as `{ length: number }` admits strings too.
  const settles = (baseConstraint: ts.Type): boolean =>
    primitiveOf(baseConstraint) !== undefined ||
    !checker.isTypeAssignableTo(checker.getStringType(), baseConstraint);
  const verdict = judgeConstituents(checker, type, judge, settles);
  if (isUniform) return verdict.faults.length === constituentsOf(checker, type).length ? verdict : HOLDS;
  const mindsMixing =
    order !== "text" &&
    order !== "by-type" &&
    verdict.faults.every(({ messageId }) => messageId === "notNumbers");
  return mindsMixing && mixesTextAndNumbers(context, type) ? fails(type, "mixed") : verdict;
}
