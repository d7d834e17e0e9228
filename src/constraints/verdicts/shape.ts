import { argumentsFor, isClassInstance } from "../../compiler/ancestors.js";
import { isFromPlatform, isProjectFile } from "../../compiler/origin.js";
import { AWAITED } from "../../compiler/paths.js";
import { builtinOf, familyOf } from "../../compiler/platform.js";
import { isSymbolKeyed } from "../../compiler/symbols.js";
import { declarationsIn } from "../../compiler/syntax/declarations.js";
import { awaited, isOptional } from "../../compiler/types.js";
import {
  type Checker,
  intersectionConstituents,
  isTupleTypeReference,
  ts,
} from "../../compiler/typescript.js";
import { collectionParts, elementParts, type Part, propertyParts } from "./parts.js";

/** A library may declare a class as an interface beside a value of the same name, as Immutable does. */
function describesInstances(owner: ts.Node): boolean {
  const file = owner.getSourceFile();
  const namesakes =
    ts.isInterfaceDeclaration(owner) && !isProjectFile(file) && !isFromPlatform(owner)
      ? declarationsIn(file).get(owner.name.text)
      : undefined;
  return namesakes?.some((each) => ts.isFunctionDeclaration(each) || ts.isVariableDeclaration(each)) ?? false;
}

/** A class's methods and accessors live on its prototype, and its `#private` fields are hidden. No copy takes them. */
export function isLostInCopy(member: ts.Symbol): boolean {
  const isHidden = (declaration: ts.Declaration): boolean => {
    if (ts.isMethodSignature(declaration)) return describesInstances(declaration.parent);
    if (!ts.isClassLike(declaration.parent)) return false;
    const name = ts.getNameOfDeclaration(declaration);
    return (
      ts.isMethodDeclaration(declaration) ||
      ts.isAccessor(declaration) ||
      ts.isAutoAccessorPropertyDeclaration(declaration) ||
      (name !== undefined && ts.isPrivateIdentifier(name))
    );
  };
  return member.getDeclarations()?.some(isHidden) ?? false;
}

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
export function addedMembersOf(type: ts.Type): ts.Symbol[] {
  const isBrand = (member: ts.Symbol): boolean => type.isIntersection() && /^_|brand/i.test(member.getName());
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
