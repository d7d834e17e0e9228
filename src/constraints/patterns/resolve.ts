import { distinct, firstDefined, memoize, remember } from "../../collections.js";
import { argumentsAs, globalTypeNamed } from "../../compiler/containers.js";
import type { Project } from "../../compiler/project.js";
import {
  declarationsMatching,
  matchesSpecifier,
  namesIn,
  type Specifier,
  unqualified,
  withName,
} from "../../compiler/specifier.js";
import { symbolDeclaredBy, typeNamed } from "../../compiler/symbols.js";
import { definitionOf, typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import { constituentsOf, isNever, isUnresolved } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { isUndecided, matchedSymbols, type Matcher, matches, withWrapped } from "./match.js";
import { partMatcher } from "./parts.js";
import {
  allPatternsIn,
  type Alternatives,
  isPartPattern,
  type NamePattern,
  type Pattern,
} from "./pattern.js";
import { type Fits, isAdmittedAsRecord, isSpelledAs } from "./records.js";
import { hasSpelledForm } from "./spelled.js";

/** What the names in a pattern can mean. */
export interface PatternScope extends Project {
  /** What `self` means, and where a name is looked up first. */
  container?: ts.Node;
  /** The type parameters of `self` that the same list judges. */
  judged?: readonly string[];
  /** What another of the container's type parameters is at this site; nothing if there is none of that name. */
  parameterNamed?: (name: string) => readonly ts.Type[] | undefined;
  /** Whether the patterns admit types. Then a value that could be given for one matches too, as `{ count: 1 }` does a record. */
  admits?: boolean;
}

function constituentMatchers(checker: Checker, type: ts.Type): Matcher[] {
  return constituentsOf(checker, type).map((constituent) => ({ kind: "constituent", type: constituent }));
}

function symbolMatchers(checker: Checker, symbol: ts.Symbol): Matcher[] {
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  if (symbol.flags & ts.SymbolFlags.EnumMember) return constituentMatchers(checker, declared);
  const isPlainAlias =
    symbol.flags & ts.SymbolFlags.TypeAlias &&
    !symbol.getDeclarations()?.some((each) => typeParameterNamesOf(each).length > 0);
  return [{ kind: "declared", symbol }, ...(isPlainAlias ? constituentMatchers(checker, declared) : [])];
}

function selfMatchers({ checker, container, judged = [] }: PatternScope): Matcher[] {
  if (!container) return [];
  const definition = definitionOf(container);
  const symbol = ts.isClassExpression(definition)
    ? checker.getTypeAtLocation(definition).getSymbol()
    : symbolDeclaredBy(checker, container);
  const indexes = judged
    .map((name) => typeParameterNamesOf(container).indexOf(name))
    .filter((index) => index >= 0);
  return symbol && symbol.flags & ts.SymbolFlags.Type
    ? [{ kind: "declared", symbol, slots: indexes.length > 0 ? indexes : undefined }]
    : [];
}

/** The types that a name stands for: the one that it means at the container, or else all that are called so. */
export function typesNamed({ checker, program, container }: PatternScope, specifier: Specifier): ts.Symbol[] {
  const inScope =
    typeof specifier === "string" && container ? typeNamed(checker, specifier, container) : undefined;
  if (inScope) return [inScope];
  const declared = (named: Specifier): ts.Symbol[] =>
    distinct(declarationsMatching(program, named).flatMap((each) => symbolDeclaredBy(checker, each) ?? []));
  const enumMembers = namesIn(specifier)
    .filter((name) => name.includes("."))
    .flatMap((name) =>
      declared(withName(specifier, name.slice(0, name.lastIndexOf("."))))
        .filter(({ flags }) => flags & ts.SymbolFlags.Enum)
        .flatMap((each) => checker.tryGetMemberInModuleExports(unqualified(name), each) ?? []),
    );
  return [...declared(specifier), ...enumMembers].filter((symbol) => symbol.flags & ts.SymbolFlags.Type);
}

const looked = memoize<Checker, Map<ts.Node | undefined, Map<Specifier, Matcher[]>>>(() => new Map());

function nameMatchers(scope: PatternScope, specifier: Specifier): Matcher[] {
  const { checker, program, container } = scope;
  const filled = typeof specifier === "string" ? scope.parameterNamed?.(specifier) : undefined;
  if (filled) return filled.flatMap((type) => constituentMatchers(checker, type));
  const byName: Matcher = { kind: "named", test: (each) => matchesSpecifier(program, each, specifier) };
  // With no container there is no scope to look in, and a wildcard would bring in every alias that it fits.
  if (!container || namesIn(specifier).some((name) => name.includes("*"))) return [byName];
  const matchers = remember(
    remember(looked(checker), container, () => new Map<Specifier, Matcher[]>()),
    specifier,
    () => {
      const isInScope = typeof specifier === "string" && typeNamed(checker, specifier, container);
      const declared = typesNamed(scope, specifier).flatMap((symbol) => symbolMatchers(checker, symbol));
      return isInScope ? declared : [...declared, byName];
    },
  );
  return scope.admits
    ? matchers
    : matchers.map((each) => (each.kind === "constituent" ? { ...each, isNominal: true } : each));
}

function fits(
  scope: PatternScope,
  type: ts.Type | undefined,
  patterns: Alternatives,
  isOptional = false,
): boolean {
  const { checker } = scope;
  if (!type || isUnresolved(checker, type)) return false;
  if (scope.admits && isNever(type)) return true;
  const matchers = matchersFor(scope, patterns);
  const isListed = (constituent: ts.Type): boolean =>
    (isOptional && (constituent.flags & ts.TypeFlags.Undefined) !== 0) ||
    matchers.some((matcher) => matches(checker, constituent, matcher));
  const isListedByParts = (constituent: ts.Type): boolean =>
    isListed(constituent) || (constituent.isUnion() && constituent.types.every(isListed));
  return isListed(type) || (type.isUnion() && constituentsOf(checker, type).every(isListedByParts));
}

const fitsIn =
  (scope: PatternScope): Fits =>
  (...part) =>
    fits(scope, ...part);

function isInstantiation(
  scope: PatternScope,
  type: ts.Type,
  { specifier, typeArguments = [] }: NamePattern,
): boolean {
  const { checker } = scope;
  const hasArguments = (symbol: ts.Symbol): boolean => {
    const given = firstDefined(withWrapped(checker, type), (each) => argumentsAs(checker, each, symbol));
    return (
      given !== undefined && typeArguments.every((patterns, index) => fits(scope, given[index], patterns))
    );
  };
  const standard = standardAliasOf(scope, specifier);
  return (
    nameMatchers(scope, specifier).some((matcher) =>
      matchedSymbols(checker, type, matcher).some(hasArguments),
    ) ||
    (standard !== undefined && isSpelledAs(checker, type, standard, typeArguments, fitsIn(scope)))
  );
}

/** `Record`, `Partial` or `Readonly`, unless the name means another type. */
function standardAliasOf(scope: PatternScope, specifier: Specifier): ts.Symbol | undefined {
  const [name = ""] = namesIn(specifier);
  const symbol = /^(Record|Partial|Readonly)$/.test(name) ? globalTypeNamed(scope.checker, name) : undefined;
  return symbol && typesNamed(scope, specifier).includes(symbol) ? symbol : undefined;
}

function admitsAsRecord(scope: PatternScope, type: ts.Type, pattern: Pattern, isPartial = false): boolean {
  const isRecord = (parts: readonly Alternatives[]): boolean =>
    isAdmittedAsRecord(scope.checker, type, parts, fitsIn(scope), isPartial);
  if (pattern.kind === "record")
    return pattern.parts.length === 0 && !!pattern.index && isRecord(pattern.index);
  if (pattern.kind !== "name" || !pattern.typeArguments) return false;
  const name = standardAliasOf(scope, pattern.specifier)?.getName();
  if (name === "Record") return isRecord(pattern.typeArguments);
  return (
    name !== undefined &&
    pattern.typeArguments
      .flat()
      .some((each) => admitsAsRecord(scope, type, each, isPartial || name === "Partial"))
  );
}

/** The whole type that a name stands for, which a part is taken of. */
function typesOfName(scope: PatternScope, pattern: Pattern): readonly ts.Type[] | undefined {
  if (pattern.kind !== "name") return undefined;
  const types =
    scope.parameterNamed?.(pattern.text) ??
    typesNamed(scope, pattern.specifier).map((each) => scope.checker.getDeclaredTypeOfSymbol(each));
  return types.length > 0 ? types : undefined;
}

export function matchersFor(scope: PatternScope, patterns: Alternatives): Matcher[] {
  const resolve = (pattern: Pattern): Matcher[] => {
    if (pattern.kind === "keyword") return [pattern];
    if (pattern.kind === "self") return selfMatchers(scope);
    if (pattern.kind === "name" && !pattern.typeArguments) return nameMatchers(scope, pattern.specifier);
    if (isPartPattern(pattern))
      return [partMatcher(scope.checker, pattern, (name) => typesOfName(scope, name))];
    const test = (type: ts.Type): boolean =>
      (pattern.kind === "name"
        ? isInstantiation(scope, type, pattern)
        : hasSpelledForm(scope.checker, type, pattern, fitsIn(scope))) ||
      (scope.admits === true && admitsAsRecord(scope, type, pattern));
    const related = allPatternsIn([pattern]).filter(
      (each) => isPartPattern(each) || (each !== pattern && scope.parameterNamed?.(each.text)),
    );
    return [
      {
        kind: "spelled",
        test,
        isLiteral: pattern.kind === "literal" || pattern.kind === "template",
        isUndecided: related.flatMap(resolve).some(isUndecided),
      },
    ];
  };
  return patterns.flatMap((pattern) =>
    resolve(pattern).map((matcher) => ({ ...matcher, text: pattern.text })),
  );
}
