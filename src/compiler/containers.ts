import { argumentsFor } from "./ancestors.js";
import { isStandardLibrary } from "./origin.js";
import { declarationsOf } from "./symbols.js";
import { nameOf, ownerOf } from "./syntax/declarations.js";
import { isGeneric, primitiveOf, reachableTypes, typeArgumentsOf } from "./types.js";
import { type Checker, isObjectFlagSet, isObjectType, ts } from "./typescript.js";

/** The standard containers that have a read-only twin. What is said of one holds for its twin. */
export function readonlyTwinOf(name: string | undefined): string | undefined {
  return name === "Array" || name === "Map" || name === "Set" ? `Readonly${name}` : undefined;
}

export function isStandardSymbol(symbol: ts.Symbol): boolean {
  return symbol.getDeclarations()?.some((each) => isStandardLibrary(each.getSourceFile())) ?? false;
}

export function globalTypeNamed(checker: Checker, name: string | undefined): ts.Symbol | undefined {
  return name === undefined ? undefined : checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
}

/** The arguments that a type gives to a container, which a read-only twin, a tuple and an index signature do too. */
export function argumentsAs(
  checker: Checker,
  type: ts.Type,
  container: ts.Symbol,
): readonly ts.Type[] | undefined {
  const direct = argumentsFor(checker, type, container);
  if (direct ?? !isStandardSymbol(container)) return direct;
  const twin = globalTypeNamed(checker, readonlyTwinOf(container.getName()));
  if (twin) return argumentsFor(checker, type, twin);
  const isDictionary =
    container.getName() === "Record" && type.flags & ts.TypeFlags.Object && type.getProperties().length === 0;
  const [index] = isDictionary ? checker.getIndexInfosOfType(type) : [];
  return index && [index.keyType, index.type];
}

/** The instances of a container that a type is or holds: as a constituent, an argument, or a member that was mapped. */
export function instancesIn(checker: Checker, root: ts.Type, container: ts.Symbol): ts.Type[] {
  const isWholeUnion = (type: ts.Type): boolean => type.isUnion() && type.aliasSymbol === container;
  const isObject = (type: ts.Type): boolean => !type.isUnion() && !primitiveOf(type) && !isGeneric(type);
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (!isObject(type)) return type.isUnion() && !isWholeUnion(type) ? type.types : [];
    const isMapped = isObjectType(type) && isObjectFlagSet(type, ts.ObjectFlags.Mapped);
    if (isMapped || type.getSymbol()?.getDeclarations()?.some(ts.isTypeLiteralNode))
      return [
        ...type.getProperties().map((each) => checker.getTypeOfSymbol(each)),
        ...checker.getIndexInfosOfType(type).map((info) => info.type),
      ];
    return type.isIntersection() ? type.types : typeArgumentsOf(checker, type);
  };
  return reachableTypes(checker, root, partsOf).filter(
    (type) =>
      isWholeUnion(type) ||
      (isObject(type) && argumentsAs(checker, type, container) && !checker.isTupleType(type)),
  );
}

/** The standard library's interfaces that declare the member that is read, such as `Map` for `cache.get`. */
export function standardOwnersOf(checker: Checker, access: ts.Node): (string | undefined)[] {
  return declarationsOf(checker, access).map((member) => {
    const owner = isStandardLibrary(member.getSourceFile()) ? ownerOf(member) : undefined;
    return owner && nameOf(owner);
  });
}
