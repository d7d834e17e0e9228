import { accessText } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { dealias, isHiddenMember, isPlatformValue, isSymbolKeyed, valueNamed } from "../compiler/symbols.js";
import { isJavaScript, nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import { parametersOf } from "../compiler/syntax/functions.js";
import { receiverOf } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isOptional,
  methodResultOf,
  nonNullishConstituentsOf,
  primitiveOf,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, isTupleTypeReference, ts } from "../compiler/typescript.js";
import type { Comparable } from "../constraints/comparable/index.js";
import { sortOf } from "../constraints/comparable/judge.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite, Site } from "../policy/model.js";
import { code } from "../wording.js";
import { type Edit, freeNames, insertAt, replace, type Suggestion } from "./edits.js";

const MAX_PROPERTIES = 3;
const MAX_TUPLE = 6;

/** Writes the comparison of two expressions. */
type Recipe = (a: string, b: string) => string;

const threeWay: Recipe = (a, b) => `${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0`;

function comparesItself(
  checker: Checker,
  method: ts.Symbol | undefined,
  type: ts.Type,
  arity: number,
): boolean {
  const [signature] =
    method && !isHiddenMember(method) && !isOptional(method)
      ? checker.getTypeOfSymbol(method).getCallSignatures()
      : [];
  const declared =
    signature?.declaration && !ts.isJSDocSignature(signature.declaration)
      ? parametersOf(signature.declaration)
      : [];
  if (
    !signature ||
    declared.length < arity ||
    declared.slice(arity).some((each) => !each.questionToken && !each.initializer)
  )
    return false;
  const returnsNumber = constituentsOf(checker, signature.getReturnType()).every(
    (each) => primitiveOf(each) === "number",
  );
  return (
    returnsNumber &&
    signature
      .getParameters()
      .slice(0, arity)
      .every((each) => checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(each)))
  );
}

/** The type's own `compare` or `compareTo`, on the instance or, if its class can be named here, static. */
export function ownRecipe(checker: Checker, type: ts.Type, at: ts.Node): Recipe | undefined {
  const method = ["compareTo", "compare"].find((name) =>
    comparesItself(checker, type.getProperty(name), type, 1),
  );
  if (method) return (a, b) => `${a}.${method}(${b})`;
  const symbol = type.getSymbol();
  const declaration = symbol?.valueDeclaration;
  if (
    !declaration ||
    !comparesItself(checker, checker.getTypeOfSymbol(symbol).getProperty("compare"), type, 2)
  )
    return undefined;
  const namespace = nameOf(ownerOf(declaration) ?? declaration) ?? "";
  const found = valueNamed(checker, namespace, at);
  const isTypeOnly = found?.getDeclarations()?.some(ts.isTypeOnlyImportDeclaration) ?? false;
  if (
    isTypeOnly ||
    !dealias(checker, found)
      ?.getDeclarations()
      ?.includes(ownerOf(declaration) ?? declaration)
  )
    return undefined;
  const name = ownerOf(declaration) ? `${namespace}.${symbol.getName()}` : namespace;
  return (a, b) => `${name}.compare(${a}, ${b})`;
}

function tupleRecipe(context: Context, tuple: ts.Type, at: ts.Node): Recipe | undefined {
  const isFixed =
    isTupleTypeReference(tuple) &&
    tuple.target.elementFlags.every((flags) => flags & ts.ElementFlags.Required);
  const parts = isFixed
    ? typeArgumentsOf(context.checker, tuple)
        .slice(0, MAX_TUPLE)
        .map((each) =>
          familyOf(context.checker, each) === "array" ? undefined : recipeFor(context, each, at),
        )
    : [];
  // Entries such as `[number, Task]` are ordered by as much of them as has an order.
  const ordered = parts.slice(0, parts.includes(undefined) ? parts.indexOf(undefined) : undefined);
  if (ordered.length === 0) return undefined;
  return (a, b) =>
    ordered
      .map((part, index) => part?.(`${a}[${String(index)}]`, `${b}[${String(index)}]`) ?? "")
      .map((text) => (text.includes(" ? ") && ordered.length > 1 ? `(${text})` : text))
      .join(" || ");
}

function recipeFor(context: Context, declared: ts.Type, at: ts.Node): Recipe | undefined {
  const { checker } = context;
  const type = constrainedTypeOf(checker, declared);
  const sorts = new Set(constituentsOf(checker, type).map((constituent) => sortOf(context, constituent)));
  const [sort] = sorts;
  if (sorts.size !== 1)
    return sorts.size === 2 && sorts.has("number") && sorts.has("bigint") ? threeWay : undefined;
  if (sort === "number") return (a, b) => `${a} - ${b}`;
  if (sort === "bigint") return threeWay;
  if (sort === "string") return (a, b) => `${a}.localeCompare(${b})`;
  if (sort === "boolean")
    return isPlatformValue(checker, "Number", at) ? (a, b) => `Number(${a}) - Number(${b})` : undefined;
  if (sort === "date") return (a, b) => `${a}.getTime() - ${b}.getTime()`;
  if (sort === "array") return tupleRecipe(context, type, at);
  const isBuffer = sort === "bytes" && /^(Buffer|Uint8Array)$/.test(type.getSymbol()?.getName() ?? "");
  if (isBuffer && isPlatformValue(checker, "Buffer", at)) return (a, b) => `Buffer.compare(${a}, ${b})`;
  const own = type.isUnion() ? undefined : ownRecipe(checker, type, at);
  if (own ?? sort !== "valued") return own;
  return primitiveOf(methodResultOf(checker, type, "valueOf") ?? type) === "number"
    ? (a, b) => `${a}.valueOf() - ${b}.valueOf()`
    : threeWay;
}

function propertyRecipes(context: Context, declared: ts.Type, at: ts.Node): [name: string, recipe: Recipe][] {
  const { checker } = context;
  const type = constrainedTypeOf(checker, declared);
  const recipes: [string, Recipe][] = [];
  if (
    constituentsOf(checker, type).some(
      (constituent) => primitiveOf(constituent) ?? familyOf(checker, constituent),
    )
  )
    return recipes;
  for (const member of type.getProperties()) {
    const name = member.getName();
    const isHidden = isHiddenMember(member) || isSymbolKeyed(member);
    const memberType = checker.getTypeOfSymbol(member);
    const recipe =
      isHidden || isOptional(member) || memberType.isLiteral()
        ? undefined
        : recipeFor(context, memberType, at);
    if (recipe) recipes.push([name, (a, b) => recipe(a + accessText(name), b + accessText(name))]);
    if (recipes.length === MAX_PROPERTIES) break;
  }
  return recipes;
}

/** The edit that hands a call a comparator, if its signature has room for an ordinary one. */
function giveComparator(
  checker: Checker,
  { use: { call, requirement } }: Site,
): ((text: string) => Edit) | undefined {
  const { comparator = [], key = [] } = requirement.constraint.helperSlots;
  const [slot] = key.length === 0 ? comparator : [];
  const list = call && ts.isCallOrNewExpression(call.node) ? call.node.arguments : undefined;
  const parameter = slot?.path.length === 0 ? call?.parameter(slot.name, requirement.declaration) : undefined;
  if (!call || !list || !parameter) return undefined;
  const [signature] = checker
    .getNonNullableType(checker.getTypeAtLocation(parameter.declaration))
    .getCallSignatures();
  const takesElements = signature?.getParameters().every((each) => !checker.getTypeOfSymbol(each).isUnion());
  if (!signature || !takesElements || primitiveOf(signature.getReturnType()) !== "number") return undefined;
  const given = list[parameter.index];
  if (given) return isNullishLiteral(given) ? (text) => replace(given, text) : undefined;
  const gaps = "undefined, ".repeat(parameter.index - list.length);
  const last = list.at(-1);
  return (text) => (last ? insertAt(last.end, `, ${gaps}${text}`) : insertAt(list.pos, gaps + text));
}

export interface ComparatorSuggestions {
  suggestions: Suggestion<"sortAscending" | "sortDescending" | "sortBy">[];
  /** The ascending comparator, where the type has only one order. */
  certain: readonly Edit[] | undefined;
}

export function comparatorsFor(
  context: Context,
  site: FailedSite<Comparable>["site"],
): ComparatorSuggestions {
  const { checker } = context;
  const { call, node: use } = site.use;
  const { comparison, isKey, order } = site.constraint.options;
  const give = (comparison ?? isKey) ? undefined : giveComparator(checker, site);
  const receiver = call && receiverOf(call.node);
  const isOneOfSeveral =
    receiver !== undefined &&
    new Set(
      nonNullishConstituentsOf(checker, checker.getTypeAtLocation(receiver)).map((each) =>
        each.getNumberIndexType(),
      ),
    ).size > 1;
  const constituents = constituentsOf(checker, site.type);
  const hasGaps = constituents.some((constituent) => constituent.flags & ts.TypeFlags.Undefined);
  // `sort` never hands `undefined` to a comparator, though its types say that it may.
  const skipsGaps = order === "text" && !isJavaScript(use);
  const hasNulls = constituents.some((constituent) => constituent.flags & ts.TypeFlags.Null);
  if (
    !give ||
    isOneOfSeveral ||
    (hasGaps && !skipsGaps) ||
    (hasNulls && !isPlatformValue(checker, "Number", use))
  )
    return { suggestions: [], certain: undefined };

  const type = hasGaps || hasNulls ? checker.getNonNullableType(site.type) : site.type;
  const [a = "", b = ""] = freeNames(checker, use, [
    ["a", "b"],
    ["x", "y"],
    ["left", "right"],
  ]);
  const nullsLast = hasNulls
    ? `${a} === null || ${b} === null ? Number(${a} === null) - Number(${b} === null) : `
    : "";
  const write = (recipe: Recipe, first: string, second: string): Edit[] => [
    give(
      `(${a}, ${b}) => ${nullsLast}${hasGaps ? recipe(`${first}!`, `${second}!`) : recipe(first, second)}`,
    ),
  ];
  const recipe = recipeFor(context, type, use);
  if (!recipe) {
    const suggestions = propertyRecipes(context, type, use).map(([name, each]) => ({
      messageId: "sortBy" as const,
      data: { property: code(name) },
      edits: write(each, a, b),
    }));
    return { suggestions, certain: undefined };
  }
  const ascending = write(recipe, a, b);
  return {
    suggestions: [
      { messageId: "sortAscending", edits: ascending },
      { messageId: "sortDescending", edits: write(recipe, b, a) },
    ],
    // Only `sort` is known to put the least first when it has no comparator.
    certain: order === "text" && !hasNulls ? ascending : undefined,
  };
}
