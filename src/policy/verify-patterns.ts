import { words } from "../collections.js";
import { isStandardSymbol } from "../compiler/containers.js";
import { installedPackageOf, isStandardLibrary } from "../compiler/origin.js";
import { declarationsNamed, declaredNames, namesIn } from "../compiler/specifier.js";
import { declaresType, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { isGeneric } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import {
  allPatternsIn,
  type Alternatives,
  isPartPattern,
  KEYWORDS,
  type NamePattern,
  namePatternsIn,
  type Pattern,
  PATTERN_WORDS,
} from "../constraints/patterns/pattern.js";
import { type PatternScope, typesNamed } from "../constraints/patterns/resolve.js";
import { hint, nearMiss } from "../wording.js";
import type { Policy } from "./model.js";
import { SettingsError } from "./settings-error.js";

const WRAPPERS = words("String Number Boolean BigInt Symbol Object");

/** The type that a name only differs from by its case, if nothing is declared by the name itself. */
export function caseTwinOf(
  program: Program,
  name: string,
  test: (twin: ts.Declaration) => boolean,
): string | undefined {
  if (/[*.]/.test(name) || declarationsNamed(program, name).length > 0) return undefined;
  const isOwnOrStandard = (each: ts.Declaration): boolean =>
    installedPackageOf(each.getSourceFile()) === undefined;
  return declaredNames(program).find(
    (each) =>
      each.toLowerCase() === name.toLowerCase() &&
      declarationsNamed(program, each).some((twin) => isOwnOrStandard(twin) && test(twin)),
  );
}

function nameProblem(
  scope: PatternScope,
  { specifier, typeArguments = [] }: NamePattern,
  known: readonly string[],
): string | undefined {
  const [name = ""] = namesIn(specifier);
  const types = known.includes(name) ? undefined : typesNamed(scope, specifier);
  if (!types) return undefined;
  if (types.length > 0) {
    const most = Math.max(
      ...types
        .flatMap((each) => each.getDeclarations() ?? [])
        .map((each) => typeParameterNamesOf(each).length),
    );
    return typeArguments.length > most
      ? `gives ${name} more type arguments than the ${String(most)} that it takes.`
      : undefined;
  }
  // Any other name may be that of a type which only another program has.
  const keyword =
    /^[a-z]/.test(name) || KEYWORDS.some((each) => each === name.toLowerCase())
      ? nearMiss(name, PATTERN_WORDS)
      : undefined;
  const twin = caseTwinOf(
    scope.program,
    name,
    (each) => declaresType(each) && (/^[a-z]/.test(name) || isStandardLibrary(each.getSourceFile())),
  );
  const isAbsent = declarationsNamed(scope.program, name).length === 0;
  const meant =
    twin !== undefined && !WRAPPERS.has(twin) ? twin : isAbsent && /^[a-z]/.test(name) ? keyword : undefined;
  return meant === undefined ? undefined : `is not a type. Did you mean ${JSON.stringify(meant)}?`;
}

/** `allow: "String"` would reject every string. */
export function wrapperProblem(
  scope: PatternScope,
  pattern: Pattern,
  listed: Alternatives,
): string | undefined {
  const primitive = pattern.text.toLowerCase();
  const isMeant = listed.some(({ text }) => text === primitive || text === "primitive");
  if (pattern.kind !== "name" || !WRAPPERS.has(pattern.text) || isMeant) return undefined;
  return typesNamed(scope, pattern.specifier).every(isStandardSymbol)
    ? `matches only wrapper objects, and no ${primitive}. Did you mean ${JSON.stringify(primitive)}?`
    : undefined;
}

/** What `IdOf<V>` or `Awaited<V>` computes does not remember the alias, so it would match nothing, and reject all. */
export function evaluationProblem(
  scope: PatternScope,
  { specifier, typeArguments = [] }: NamePattern,
  key: string,
  known: readonly string[],
): string | undefined {
  const isRelated = namePatternsIn(typeArguments.flat()).some(({ text }) => known.includes(text));
  const isComputed = (symbol: ts.Symbol): boolean => {
    const type =
      symbol.flags & ts.SymbolFlags.TypeAlias ? scope.checker.getDeclaredTypeOfSymbol(symbol) : undefined;
    return (
      type !== undefined && (isRelated && type.isUnionOrIntersection() ? type.types : [type]).some(isGeneric)
    );
  };
  const isNamed = namesIn(specifier).every((name) => !name.includes("*") && !known.includes(name));
  const types = isNamed && (isRelated || key === "allow") ? typesNamed(scope, specifier) : [];
  return types.length > 0 && types.every(isComputed)
    ? `is computed from its type arguments, and a pattern cannot evaluate that. Write the part itself, as in "V['id']", "V[number]" or "keyof V".`
    : undefined;
}

/** Only a type parameter, or a type that has none, has parts to take. */
function operandProblem(
  scope: PatternScope,
  { specifier, text }: NamePattern,
  known: readonly string[],
): string | undefined {
  const types = known.includes(text) ? undefined : typesNamed(scope, specifier);
  if (types?.length === 0) return `is no type parameter of the container, and no type.${hint(text, known)}`;
  return types?.some((each) => each.getDeclarations()?.some((one) => typeParameterNamesOf(one).length > 0))
    ? "is generic, so that a part of it cannot be evaluated."
    : undefined;
}

/** `isComplete` says that the program has all of the policy's containers, and so `known` has all their parameters. */
export function verifyPatterns(
  scope: PatternScope,
  policy: Policy,
  known: readonly string[],
  isComplete: boolean,
): void {
  for (const [key, patterns] of policy.constraints.flatMap((each) => Object.entries(each.patterns))) {
    const operands = allPatternsIn(patterns)
      .filter(isPartPattern)
      .flatMap((each) => [each.operand, ...(each.kind === "indexed" ? each.index : [])]);
    for (const pattern of namePatternsIn(patterns)) {
      const problem =
        nameProblem(scope, pattern, known) ??
        (key === "allow" ? wrapperProblem(scope, pattern, patterns) : undefined) ??
        evaluationProblem(scope, pattern, key, known) ??
        (isComplete && operands.includes(pattern)
          ? operandProblem(scope, pattern, key === "forbid" ? [] : known)
          : undefined);
      if (problem !== undefined)
        throw new SettingsError(
          "policies",
          policy.name,
          key,
          `lists ${JSON.stringify(pattern.text)}, which ${problem}`,
        );
    }
  }
}
