import { remember } from "../../collections.js";
import { ancestorSymbolsOf, ancestryOf, isClassInstance, mappedFrom } from "../../compiler/ancestors.js";
import { argumentsAs, isStandardSymbol } from "../../compiler/containers.js";
import { builtinOf, familyOf, isBytes } from "../../compiler/platform.js";
import {
  genericOf,
  isAnyOrUnknown,
  isCallable,
  isGeneric,
  isNever,
  isShapeless,
  type Primitive,
  primitiveOf,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, intersectionConstituents, isObjectType, ts } from "../../compiler/typescript.js";
import { declaresPack, elementsOfPack, type PackElement } from "../verdicts/constituents.js";
import type { Keyword } from "./pattern.js";

/** A pattern with its names looked up. */
export type Matcher = { text?: string } & (
  | { kind: "keyword"; keyword: Keyword }
  /** A class, interface, enum or generic alias. With `slots`, only those of its arguments are judged. */
  | { kind: "declared"; symbol: ts.Symbol; slots?: readonly number[] }
  /** A name with a wildcard, or one that is not declared at the top level. It is matched against each type that is met. */
  | { kind: "named"; test: (declaration: ts.Declaration) => boolean }
  /** One constituent of the union or pack that a name stands for. */
  | { kind: "constituent"; type: ts.Type; isNominal?: boolean }
  /** A type that is spelled out, arguments and all, so that nothing in it is left to judge. */
  | {
      kind: "spelled";
      test: (type: ts.Type) => boolean;
      isLiteral: boolean;
      /** Whether it waits for a type parameter. */
      isUndecided?: boolean;
      /** What a part of a type parameter comes to at this site. */
      meaning?: () => string;
    }
);

const isEnum = (type: ts.Type): boolean =>
  intersectionConstituents(type).some((part) => (part.flags & ts.TypeFlags.EnumLike) !== 0);

const LITERAL =
  ts.TypeFlags.Literal | ts.TypeFlags.EnumLike | ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping;

const wrappings = new WeakMap<ts.Type, ts.Type[]>();

/** A type, and what it only wraps, as `Readonly<Date>` wraps `Date`. */
export function withWrapped(checker: Checker, type: ts.Type): readonly ts.Type[] {
  return remember(wrappings, type, () => [
    type,
    ...intersectionConstituents(type).flatMap((part) => mappedFrom(checker, part)),
  ]);
}

function matchesKeyword(checker: Checker, type: ts.Type, keyword: Keyword): boolean {
  switch (keyword) {
    case "any":
      return (type.flags & ts.TypeFlags.Any) !== 0;
    case "unknown":
      return (type.flags & ts.TypeFlags.Unknown) !== 0;
    case "primitive":
      return primitiveOf(type) !== undefined;
    case "void":
      return (type.flags & ts.TypeFlags.Void) !== 0;
    case "never":
      return isNever(type);
    case "object":
      return !primitiveOf(type) && !isAnyOrUnknown(type) && !isNever(type) && !type.isUnion();
    case "literal":
      return intersectionConstituents(type).some((part) => part.flags & LITERAL);
    case "branded":
      return (
        type.isIntersection() &&
        primitiveOf(type) !== undefined &&
        type.types.some((part) => !primitiveOf(part) && !isShapeless(checker, part))
      );
    case "enum":
      return isEnum(type);
    case "function":
      return isCallable(type);
    case "class":
      return (
        !primitiveOf(type) &&
        (isClassInstance(checker, type) || (familyOf(checker, type) ?? "array") !== "array")
      );
    default:
      return primitiveOf(type) === (keyword satisfies Primitive);
  }
}

/** Whether a type is made from one that has no name of its own. Having its shape is not enough. */
function isMadeFrom(checker: Checker, type: ts.Type, constituent: ts.Type): boolean {
  const own = withWrapped(checker, type).flatMap((each) => ancestryOf(checker, each));
  const isOwn = (part: ts.Type): boolean =>
    !isObjectType(part) ||
    genericOf(part).isClassOrInterface() ||
    checker.isTupleType(part) ||
    // A brand is only ever its shape.
    (primitiveOf(constituent) ? type.isIntersection() : own.includes(part));
  return intersectionConstituents(constituent).every(isOwn);
}

function matchesConstituent(
  checker: Checker,
  type: ts.Type,
  { type: constituent, isNominal }: Extract<Matcher, { kind: "constituent" }>,
): boolean {
  if (type === constituent) return true;
  if (isNominal && !isMadeFrom(checker, type, constituent)) return false;
  if (isAnyOrUnknown(type) || isAnyOrUnknown(constituent) || primitiveOf(type) !== primitiveOf(constituent))
    return false;
  if (isEnum(constituent) && !isEnum(type)) return false;
  const symbol = genericOf(constituent).isClassOrInterface() ? constituent.getSymbol() : undefined;
  if (symbol && !checker.isArrayType(constituent) && !ancestorSymbolsOf(checker, type).includes(symbol))
    return false;
  // Another named type that merely has the shape of an alias is not that alias.
  const isNamed =
    type.aliasSymbol !== undefined || (genericOf(type).isClassOrInterface() && !checker.isArrayType(type));
  const alias = !symbol && isNamed && !primitiveOf(type) ? constituent.aliasSymbol : undefined;
  if (alias && !withWrapped(checker, type).some((each) => ancestorSymbolsOf(checker, each).includes(alias)))
    return false;
  return checker.isTypeAssignableTo(type, constituent) || (constituent.flags & ts.TypeFlags.VoidLike) !== 0;
}

/** A tuple or a read-only array is an array to whoever lists `Array`. */
function isArrayMatch(checker: Checker, type: ts.Type, symbol: ts.Symbol): boolean {
  const listsArray =
    symbol.getName() === "Array" && familyOf(checker, checker.getDeclaredTypeOfSymbol(symbol)) === "array";
  return listsArray && familyOf(checker, type) === "array";
}

/** A wildcard may fit both an alias and what that stands for. */
export function matchedSymbols(checker: Checker, type: ts.Type, matcher: Matcher): ts.Symbol[] {
  if (matcher.kind !== "named" && matcher.kind !== "declared") return [];
  const lineage = withWrapped(checker, type).flatMap((each) => ancestorSymbolsOf(checker, each));
  if (matcher.kind === "named")
    return lineage.filter((symbol) => symbol.getDeclarations()?.some(matcher.test));
  const { symbol } = matcher;
  const isTwin =
    isStandardSymbol(symbol) && !primitiveOf(type) && argumentsAs(checker, type, symbol) !== undefined;
  return lineage.includes(symbol) || isTwin || isArrayMatch(checker, type, symbol) ? [symbol] : [];
}

export function matches(checker: Checker, type: ts.Type, matcher: Matcher): boolean {
  if (matcher.kind === "keyword") return matchesKeyword(checker, type, matcher.keyword);
  if (matcher.kind === "spelled") return matcher.test(type);
  if (matcher.kind === "constituent") return matchesConstituent(checker, type, matcher);
  return matchedSymbols(checker, type, matcher).length > 0;
}

/** A list that names a type parameter which is not filled yet may turn out to allow anything. */
export function isUndecided(matcher: Matcher): boolean {
  return matcher.kind === "spelled"
    ? matcher.isUndecided === true
    : matcher.kind === "constituent" && isGeneric(matcher.type);
}

/** Whether some subtype of `baseConstraint` could match, although `baseConstraint` itself does not. */
export function subtypeCouldMatch(checker: Checker, baseConstraint: ts.Type, matcher: Matcher): boolean {
  if (matcher.kind === "constituent") return checker.isTypeAssignableTo(matcher.type, baseConstraint);
  const primitive = primitiveOf(baseConstraint);
  if (matcher.kind === "spelled")
    return matcher.meaning !== undefined || matcher.isLiteral === (primitive !== undefined);
  if (primitive) {
    if (matcher.kind === "keyword" && (matcher.keyword === "literal" || matcher.keyword === "branded"))
      return true;
    const isEnumPattern =
      matcher.kind === "keyword"
        ? matcher.keyword === "enum"
        : matcher.kind === "declared" && (matcher.symbol.flags & ts.SymbolFlags.Enum) !== 0;
    return isEnumPattern && (primitive === "string" || primitive === "number");
  }
  const isNominal =
    isClassInstance(checker, baseConstraint) || builtinOf(checker, baseConstraint) !== undefined;
  if (matcher.kind !== "keyword") {
    const declared =
      matcher.kind === "declared" ? checker.getDeclaredTypeOfSymbol(matcher.symbol) : undefined;
    const symbol = baseConstraint.getSymbol();
    return (
      !isNominal ||
      !declared ||
      (symbol !== undefined && ancestorSymbolsOf(checker, declared).includes(symbol))
    );
  }
  if (isNominal) return false;
  if (matcher.keyword === "class" || matcher.keyword === "function" || isShapeless(checker, baseConstraint))
    return true;
  const primitives = [checker.getStringType(), checker.getNumberType()];
  return primitives.some(
    (each) =>
      matchesKeyword(checker, each, matcher.keyword) && checker.isTypeAssignableTo(each, baseConstraint),
  );
}

/** The type arguments of an allowed generic, which the same list has to allow. */
export function argumentsToJudge(checker: Checker, type: ts.Type, matcher: Matcher): PackElement[] {
  const [symbol] = matchedSymbols(checker, type, matcher);
  const family = familyOf(checker, type);
  // The argument of `Uint8Array<ArrayBuffer>` is its storage, not its content.
  if (!symbol || isBytes(family) || family === "serializable") return [];
  if (isArrayMatch(checker, type, symbol)) return elementsOfPack(checker, type) ?? [];
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const parameters =
    symbol.flags & ts.SymbolFlags.TypeAlias
      ? (declared.aliasTypeArguments ?? [])
      : typeArgumentsOf(checker, declared);
  const slots = matcher.kind === "declared" ? matcher.slots : undefined;
  return (argumentsAs(checker, type, symbol) ?? []).flatMap((argument, index) => {
    const parameter = parameters[index];
    // Nobody chose the two `any` of `Iterable<string, any, any>`.
    const isDefault = isStandardSymbol(symbol) && parameter?.getDefault() === argument;
    if (!parameter || isDefault || slots?.includes(index) === false) return [];
    return [{ type: argument, isPack: declaresPack(checker, parameter) }];
  });
}
