import { argumentsFor, isClassInstance } from "../../compiler/ancestors.js";
import { isLostInCopy } from "../../compiler/members.js";
import { isFromPlatform } from "../../compiler/origin.js";
import { AWAITED } from "../../compiler/paths.js";
import { builtinOf, familyOf } from "../../compiler/platform.js";
import { isSymbolKeyed } from "../../compiler/symbols.js";
import { awaited, constituentsOf, isOptional } from "../../compiler/types.js";
import {
  type Checker,
  intersectionConstituents,
  isTupleTypeReference,
  ts,
} from "../../compiler/typescript.js";
import { collectionParts, elementParts, type Part, propertyParts } from "./parts.js";

/** `Partial<Colour>` or `Omit<Colour, "hue">` may be a literal, so what it lacks is no loss. */
export function losesMembersInCopy(checker: Checker, type: ts.Type): boolean {
  const isInstance = isClassInstance(checker, type);
  return type
    .getProperties()
    .some((member) => isLostInCopy(member) && (isInstance || !(isSymbolKeyed(member) || isOptional(member))));
}

/** The members that a copy takes. */
export function ownDataParts(checker: Checker, type: ts.Type, onlyKeys?: ReadonlySet<string>): Part[] {
  return propertyParts(
    checker,
    type,
    (member) => !isLostInCopy(member) && (onlyKeys?.has(member.getName()) ?? true),
  );
}

/** Whether all of an instance's state is in `#private` fields. */
export function hidesAllState(type: ts.Type): boolean {
  const members = type.getProperties();
  const isPrivateField = (member: ts.Symbol): boolean =>
    member
      .getDeclarations()
      ?.some((each) => ts.isPropertyDeclaration(each) && ts.isPrivateIdentifier(each.name)) ?? false;
  return members.some(isPrivateField) && members.every(isLostInCopy);
}

/** What a subclass adds to the built-in object that it extends. */
export function addedMembersOf(checker: Checker, type: ts.Type): ts.Symbol[] {
  // A brand, as in `Date & { brand: "day" }`, has a type with one value or none.
  const { Unit, Unknown, TypeParameter } = ts.TypeFlags;
  const isBrand = (member: ts.Symbol): boolean =>
    type.isIntersection() &&
    constituentsOf(checker, checker.getTypeOfSymbol(member)).every(
      ({ flags }) => flags & (Unit | Unknown | TypeParameter),
    );
  return intersectionConstituents(type).some(isTupleTypeReference)
    ? []
    : type
        .getProperties()
        .filter(
          (member) =>
            !isSymbolKeyed(member) &&
            !isBrand(member) &&
            member.getDeclarations()?.every(isFromPlatform) === false,
        );
}

/** What an array, map, set or promise holds. */
export function contentOf(checker: Checker, type: ts.Type): Part[] {
  const family = familyOf(checker, type);
  if (family === "array") return elementParts(checker, type);
  if (family === "promise") return [{ type: awaited(checker, type), step: AWAITED }];
  const builtin = family === "map" || family === "set" ? builtinOf(checker, type) : undefined;
  return collectionParts(builtin && argumentsFor(checker, type, builtin.symbol));
}
