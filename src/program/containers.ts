import { ts, tsutils } from "../compiler.js";
import { argumentsFor } from "./lineage.js";
import { isStandardLibrary } from "./origin.js";
import { isGeneric, membersOf, primitiveOf, typeArgumentsOf } from "./types.js";

/** The standard containers that have a read-only twin. What is said of one holds for its twin. */
export function readonlyTwinOf(name: string | undefined): string | undefined {
  return name === "Array" || name === "Map" || name === "Set" ? `Readonly${name}` : undefined;
}

export function isStandardSymbol(symbol: ts.Symbol): boolean {
  return symbol.getDeclarations()?.some((each) => isStandardLibrary(each.getSourceFile())) ?? false;
}

export function globalTypeNamed(checker: ts.TypeChecker, name: string | undefined): ts.Symbol | undefined {
  return name === undefined ? undefined : checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
}

/** The arguments that a type gives to a container, which a read-only twin, a tuple and an index signature do too. */
export function argumentsAs(
  checker: ts.TypeChecker,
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

const MAX_DEPTH = 4;

/** The instances of a container that a type is or holds: as an arm, an argument, or a member that was mapped. */
export function instancesIn(
  checker: ts.TypeChecker,
  type: ts.Type,
  container: ts.Symbol,
  depth = 0,
): ts.Type[] {
  if (type.aliasSymbol === container && type.isUnion()) return [type];
  return membersOf(checker, type).flatMap((member) => {
    if (primitiveOf(member) ?? isGeneric(member)) return [];
    const isMapped = tsutils.isObjectType(member) && tsutils.isObjectFlagSet(member, ts.ObjectFlags.Mapped);
    const isLiteral = member.getSymbol()?.getDeclarations()?.some(ts.isTypeLiteralNode) ?? false;
    const parts = (): readonly ts.Type[] =>
      isMapped || isLiteral
        ? [
            ...member.getProperties().map((each) => checker.getTypeOfSymbol(each)),
            ...checker.getIndexInfosOfType(member).map((info) => info.type),
          ]
        : member.isIntersection()
          ? member.types
          : typeArgumentsOf(checker, member);
    const inner =
      depth < MAX_DEPTH ? parts().flatMap((part) => instancesIn(checker, part, container, depth + 1)) : [];
    return argumentsAs(checker, member, container) && !checker.isTupleType(member)
      ? [member, ...inner]
      : inner;
  });
}
