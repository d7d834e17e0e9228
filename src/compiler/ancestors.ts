import { distinct, firstDefined, memoize, remember, toList } from "../collections.js";
import { isHiddenMember, symbolOf } from "./symbols.js";
import { constrainedTypeOf, genericOf, typeArgumentsOf } from "./types.js";
import { type Checker, intersectionConstituents, isObjectFlagSet, isObjectType, ts } from "./typescript.js";

function basesOf(checker: Checker, type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  const generic = genericOf(type);
  return generic.isClassOrInterface() ? checker.getBaseTypes(generic) : [];
}

/** The `implements` clauses of a class. Its constructor shares its symbol, and implements nothing. */
function implementedBy(type: ts.Type): ts.ExpressionWithTypeArguments[] {
  return (genericOf(type).isClass() ? (type.getSymbol()?.getDeclarations() ?? []) : [])
    .flatMap((declaration) => (ts.isClassLike(declaration) ? (declaration.heritageClauses ?? []) : []))
    .flatMap((clause) => (clause.token === ts.SyntaxKind.ImplementsKeyword ? clause.types : []));
}

/** The `Result<Order, Error>` of `type Placed = Result<Order, Error>`, whose type remembers only the last name. */
function aliasedBy(type: ts.Type): ts.TypeReferenceNode | undefined {
  const alias = type.aliasTypeArguments
    ? undefined
    : type.aliasSymbol?.getDeclarations()?.find(ts.isTypeAliasDeclaration);
  return alias && ts.isTypeReferenceNode(alias.type) ? alias.type : undefined;
}

/** A type and all that it extends, nearest first. */
export function ancestryOf(checker: Checker, type: ts.Type): readonly ts.Type[] {
  const ancestry = new Set([type]);
  for (const each of ancestry) for (const base of basesOf(checker, each)) ancestry.add(base);
  return [...ancestry];
}

const lineages = memoize<Checker, Map<ts.Type, ts.Symbol[]>>(() => new Map());

/** Every name that a type is declared to be: its own, its alias, and what it extends or implements. */
export function ancestorSymbolsOf(checker: Checker, type: ts.Type): readonly ts.Symbol[] {
  return remember(lineages(checker), type, () => {
    const symbols = new Set<ts.Symbol | undefined>();
    const types = new Set([type]);
    for (const each of types) {
      symbols.add(each.aliasSymbol);
      for (const reference of toList(aliasedBy(each))) symbols.add(symbolOf(checker, reference.typeName));
      if (each.flags & ts.TypeFlags.EnumLike) symbols.add(checker.getBaseTypeOfLiteralType(each).getSymbol());
      if (genericOf(each).isClassOrInterface()) symbols.add(each.getSymbol());
      for (const base of basesOf(checker, each)) types.add(base);
      for (const clause of implementedBy(each)) {
        symbols.add(symbolOf(checker, clause.expression));
        types.add(checker.getTypeAtLocation(clause));
      }
    }
    return [...symbols].filter((symbol) => symbol !== undefined);
  });
}

/**
 * The type arguments that `type` gives to one of its ancestors: for `Registry<Point>`, which extends
 * `Map<K, number>`, those of `Map` are `Point` and `number`.
 */
export function argumentsFor(
  checker: Checker,
  type: ts.Type,
  ancestor: ts.Symbol,
  seen = new Set<ts.Type>(),
): readonly ts.Type[] | undefined {
  if (type.aliasSymbol === ancestor) return type.aliasTypeArguments ?? [];
  const aliased = aliasedBy(type);
  if (
    aliased &&
    ancestor.flags & ts.SymbolFlags.TypeAlias &&
    symbolOf(checker, aliased.typeName) === ancestor
  )
    return aliased.typeArguments?.map((each) => checker.getTypeFromTypeNode(each)) ?? [];
  if (seen.has(type)) return undefined;
  seen.add(type);
  if (type.isTypeParameter()) return argumentsFor(checker, constrainedTypeOf(checker, type), ancestor, seen);
  const generic = genericOf(type);
  const own = typeArgumentsOf(checker, type);
  if (generic.isClassOrInterface() && generic.getSymbol() === ancestor) return own;
  const bases = [
    ...basesOf(checker, type),
    ...implementedBy(type).map((clause) => checker.getTypeAtLocation(clause)),
  ];
  const inherited = firstDefined(bases, (base) => argumentsFor(checker, base, ancestor, seen));
  const parameters = typeArgumentsOf(checker, generic);
  return inherited?.map((argument) => own[parameters.indexOf(argument)] ?? argument);
}

export function isClassInstance(checker: Checker, type: ts.Type): boolean {
  return intersectionConstituents(constrainedTypeOf(checker, type)).some((part) => genericOf(part).isClass());
}

/** `Readonly<Date>` is still a date: its members tell what it was mapped from. */
export function mappedFrom(checker: Checker, type: ts.Type): ts.Type[] {
  if (!isObjectType(type) || !isObjectFlagSet(type, ts.ObjectFlags.Mapped)) return [];
  const owners = distinct(
    type.getProperties().flatMap((member) => member.getDeclarations()?.[0]?.parent ?? []),
  )
    .filter(
      (owner) =>
        ts.isInterfaceDeclaration(owner) || ts.isClassDeclaration(owner) || ts.isTypeLiteralNode(owner),
    )
    .map((owner) => checker.getTypeAtLocation(owner));
  const isKept = (member: ts.Symbol): boolean =>
    member.name.startsWith("__") || isHiddenMember(member) || type.getProperty(member.name) !== undefined;
  const original = [...(type.aliasTypeArguments?.slice(0, 1) ?? []), ...owners].find(
    (each) =>
      each.flags & ts.TypeFlags.Object &&
      each.getProperties().length >= type.getProperties().length &&
      each.getProperties().every(isKept),
  );
  return original && type.getProperties().length > 0 ? [original] : [];
}
