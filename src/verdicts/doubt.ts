import { ts } from "../compiler.js";
import { isFromPlatform, isProjectFile } from "../program/origin.js";
import { isOptional, isShapeless, membersOf, primitiveOf } from "../program/types.js";
import { annotationOf, mentions, ownerOf, typeParameterNamesOf } from "../syntax/declarations.js";
import type { Doubt } from "./verdict.js";

const RANKS = [undefined, "own", "library"] as const;

export const rankOf = (doubt: Doubt | undefined): number => RANKS.indexOf(doubt);

export function graver(a: Doubt | undefined, b: Doubt | undefined): Doubt | undefined {
  return rankOf(a) > rankOf(b) ? a : b;
}

function isFromLibrary(symbol: ts.Symbol | undefined): boolean {
  const declarations = symbol?.getDeclarations() ?? [];
  return declarations.length > 0 && !declarations.some((each) => isProjectFile(each.getSourceFile()));
}

export function doubtOfMember(member: ts.Symbol): Doubt | undefined {
  return isOptional(member) ? (isFromLibrary(member) ? "library" : "own") : undefined;
}

/** A union such as `ReactNode`, which takes nearly anything. It is known by its arms, since `| undefined` loses its name. */
function isCatchAll(checker: ts.TypeChecker, arms: readonly ts.Type[]): boolean {
  const primitives = arms.map(primitiveOf);
  const isOpen = (arm: ts.Type): boolean => {
    const symbol = arm.getSymbol();
    return (
      isShapeless(checker, arm) || (isFromLibrary(symbol) && !symbol?.getDeclarations()?.some(isFromPlatform))
    );
  };
  return (
    (["string", "number", "boolean"] as const).every((each) => primitives.includes(each)) && arms.some(isOpen)
  );
}

/** The arms that a library's alias brings into a type that the project wrote. */
function armsFromLibraries(checker: ts.TypeChecker, written: ts.TypeNode | undefined): readonly ts.Type[] {
  if (written && ts.isUnionTypeNode(written))
    return written.types.flatMap((each) => armsFromLibraries(checker, each));
  const type =
    written && ts.isTypeReferenceNode(written) && !written.typeArguments
      ? checker.getTypeFromTypeNode(written)
      : undefined;
  return type?.isUnion() && isFromLibrary(type.aliasSymbol) ? membersOf(checker, type) : [];
}

/** Who chose each arm of a union. `member` is the property that has the union for its type. */
export function doubtsOfArms(
  checker: ts.TypeChecker,
  union: ts.UnionType,
  member: ts.Symbol | undefined,
): (arm: ts.Type) => Doubt {
  const declaration = member?.getDeclarations()?.[0];
  const written = declaration && annotationOf(declaration);
  const owner = declaration && ownerOf(declaration);
  const isFilledIn = owner !== undefined && mentions(written, typeParameterNamesOf(owner));
  const isLibrarys =
    (isFromLibrary(member) && !isFilledIn) ||
    (isFromLibrary(union.aliasSymbol) && !union.aliasTypeArguments) ||
    isCatchAll(checker, union.types);
  const foreign = isLibrarys ? [] : armsFromLibraries(checker, written);
  return (arm) => (isLibrarys || foreign.includes(arm) ? "library" : "own");
}
