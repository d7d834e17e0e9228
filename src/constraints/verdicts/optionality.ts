import { remember } from "../../collections.js";
import { isFromPlatform, isProjectFile } from "../../compiler/origin.js";
import { type Path, typesAt } from "../../compiler/paths.js";
import { annotationOf, mentions, ownerOf, typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Optionality } from "./verdict.js";

const RANKS = [undefined, "own", "library"] as const;

export const rankOf = (optionality: Optionality | undefined): number => RANKS.indexOf(optionality);

export function moreOptional(
  a: Optionality | undefined,
  b: Optionality | undefined,
): Optionality | undefined {
  return rankOf(a) > rankOf(b) ? a : b;
}

function isFromLibrary(symbol: ts.Symbol | undefined): boolean {
  const declarations = symbol?.getDeclarations() ?? [];
  return declarations.length > 0 && !declarations.some((each) => isProjectFile(each.getSourceFile()));
}

export function optionalityOfMember(member: ts.Symbol): Optionality | undefined {
  return isOptional(member) ? (isFromLibrary(member) ? "library" : "own") : undefined;
}

/** A union such as `ReactNode`, which takes nearly anything. It is known by its constituents, since `| undefined` loses its name. */
function isCatchAll(checker: Checker, constituents: readonly ts.Type[]): boolean {
  const primitives = constituents.map(primitiveOf);
  const isOpen = (constituent: ts.Type): boolean => {
    const symbol = constituent.getSymbol();
    return (
      isShapeless(checker, constituent) ||
      (isFromLibrary(symbol) && !symbol?.getDeclarations()?.some(isFromPlatform))
    );
  };
  return (
    (["string", "number", "boolean"] as const).every((each) => primitives.includes(each)) &&
    constituents.some(isOpen)
  );
}

const hasAll = (constituents: readonly ts.Type[], ...primitives: string[]): boolean =>
  primitives.every((each) => constituents.some((type) => primitiveOf(type) === each));

/** The constituents that a library's alias brings into a type that the project wrote. */
function constituentsFromLibraries(checker: Checker, written: ts.TypeNode | undefined): readonly ts.Type[] {
  if (written && ts.isUnionTypeNode(written))
    return written.types.flatMap((each) => constituentsFromLibraries(checker, each));
  const type =
    written && ts.isTypeReferenceNode(written) && !written.typeArguments
      ? checker.getTypeFromTypeNode(written)
      : undefined;
  return type?.isUnion() && isFromLibrary(type.aliasSymbol) ? constituentsOf(checker, type) : [];
}

/** Who chose each constituent of a union. `member` is the property that has the union for its type. */
export function optionalityOfConstituents(
  checker: Checker,
  union: ts.UnionType,
  member: ts.Symbol | undefined,
): (constituent: ts.Type) => Optionality {
  const declaration = member?.getDeclarations()?.[0];
  const written = declaration && annotationOf(declaration);
  const owner = declaration && ownerOf(declaration);
  const isFilledIn = owner !== undefined && mentions(written, typeParameterNamesOf(owner));
  const isLibrarys =
    (isFromLibrary(member) && !isFilledIn) ||
    (isFromLibrary(union.aliasSymbol) && !union.aliasTypeArguments) ||
    isCatchAll(checker, union.types) ||
    // A `keyof` of what is not known, and a query builder's type for a count, of which the driver only ever gives one.
    (!(written && ts.isUnionTypeNode(written)) && hasAll(union.types, "string", "number", "symbol")) ||
    (!written && hasAll(union.types, "string", "number", "bigint"));
  const foreign = isLibrarys ? [] : constituentsFromLibraries(checker, written);
  return (constituent) => (isLibrarys || foreign.includes(constituent) ? "library" : "own");
}

type Answer = Optionality | "unknown" | undefined;

/** Who made the part at a path optional, as a walk would find it. It is `"unknown"` if the type has no such part. */
export function optionalityAlong(
  checker: Checker,
  root: ts.Type,
  path: Path,
  isIt: (type: ts.Type) => boolean,
): Answer {
  // The constituents of a union often lead to the same types, so without this the work would multiply at each step.
  const known = [...path, undefined].map(() => new Map<ts.Type, Answer[]>());
  const answersFor = (type: ts.Type, depth: number): Answer[] =>
    remember(known[depth] as Map<ts.Type, Answer[]>, type, () =>
      constituentsOf(checker, type).map((each) => {
        const step = path[depth];
        if (!step) return isIt(each) ? undefined : "unknown";
        const next = step.kind === "property" ? each.getProperty(step.name) : undefined;
        const [part] = isAnyOrUnknown(each) ? [] : typesAt(checker, each, [step]);
        const inner = part ? along(part, depth + 1, next) : "unknown";
        return inner === "unknown" ? inner : moreOptional(inner, next && optionalityOfMember(next));
      }),
    );
  const along = (type: ts.Type, depth: number, member?: ts.Symbol): Answer => {
    const found = answersFor(type, depth);
    if (found.every((each) => each === "unknown")) return "unknown";
    const chosenBy =
      type.isUnion() && found.includes("unknown")
        ? optionalityOfConstituents(checker, type, member)
        : undefined;
    return constituentsOf(checker, type)
      .flatMap((each, index) => {
        const inner = found[index];
        return inner === "unknown" ? [] : [moreOptional(inner, chosenBy?.(each))];
      })
      .reduce((least, each) => (rankOf(each) < rankOf(least) ? each : least));
  };
  return along(root, 0);
}
