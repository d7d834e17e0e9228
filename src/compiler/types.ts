import { LIMITS, reachable } from "../budget.js";
import { firstDefined, remember } from "../collections.js";
import {
  type Checker,
  intersectionConstituents,
  isObjectFlagSet,
  isObjectType,
  isTupleTypeReference,
  isTypeReference,
  ts,
  unionConstituents,
} from "./typescript.js";

export type Primitive = "string" | "number" | "bigint" | "boolean" | "symbol" | "null" | "undefined";

const { TypeFlags } = ts;
const PRIMITIVES: [ts.TypeFlags, Primitive][] = [
  [TypeFlags.StringLike, "string"],
  [TypeFlags.NumberLike, "number"],
  [TypeFlags.BooleanLike, "boolean"],
  [TypeFlags.BigIntLike, "bigint"],
  [TypeFlags.ESSymbolLike, "symbol"],
  [TypeFlags.Null, "null"],
  [TypeFlags.VoidLike, "undefined"],
];

/** Literals, enums, template literals and branded primitives count as their primitive. */
export function primitiveOf(type: ts.Type): Primitive | undefined {
  if (type.isIntersection()) return firstDefined(type.types, primitiveOf);
  const { flags } = type;
  return flags & TypeFlags.Object ? undefined : PRIMITIVES.find((each) => flags & each[0])?.[1];
}

export function isNullish(type: ts.Type): boolean {
  return (type.flags & (TypeFlags.Null | TypeFlags.VoidLike)) !== 0;
}

export function isNever(type: ts.Type): boolean {
  return (type.flags & TypeFlags.Never) !== 0;
}

/** `any`, `unknown`, or the type of what failed to resolve. */
export function isAnyOrUnknown(type: ts.Type): boolean {
  return (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;
}

export function isUnresolved(checker: Checker, type: ts.Type): boolean {
  return (type.flags & TypeFlags.Any) !== 0 && type !== checker.getAnyType();
}

/** `object`, `{}` and `Object` admit nearly anything, so they say nothing about a value. */
export function isShapeless(checker: Checker, type: ts.Type): boolean {
  if (isAnyOrUnknown(type) || type.flags & TypeFlags.NonPrimitive) return true;
  if (!isObjectType(type) || isPlainFunction(type)) return false;
  if (type.getSymbol()?.getName() === "Object" && type.getProperty("isPrototypeOf")) return true;
  return (
    isObjectFlagSet(type, ts.ObjectFlags.Anonymous) &&
    !isObjectFlagSet(type, ts.ObjectFlags.ObjectLiteral) &&
    type.getProperties().length + checker.getIndexInfosOfType(type).length === 0 &&
    !isCallable(type)
  );
}

/** A type parameter, or a type that is computed from one and still waits for it. */
export function isGeneric(type: ts.Type): boolean {
  return (type.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)) !== 0;
}

/** A method, function or function type, which can be told without resolving its signatures. */
export function isPlainFunction(type: ts.Type): boolean {
  const declarations = type.flags & TypeFlags.Object ? type.getSymbol()?.getDeclarations() : undefined;
  return declarations !== undefined && declarations.length > 0 && declarations.every(ts.isFunctionLike);
}

/**
 * The declared type that an instantiation such as `Map<string, Date>` comes from. Ask it which members there are: to
 * list those of the instantiation, the checker would first make them all.
 */
export function genericOf(type: ts.Type): ts.Type {
  return isTypeReference(type) ? type.target : type;
}

/** The type at a numeric index, which for an array is its argument. */
export function indexedTypeOf(checker: Checker, type: ts.Type): ts.Type | undefined {
  return checker.isArrayType(type) ? typeArgumentsOf(checker, type)[0] : type.getNumberIndexType();
}

/** False for a class or interface that lacks a member, as do its bases. Asked for it, the checker would first resolve all the others. */
export function mayDeclare(type: ts.Type, name: ts.__String): boolean {
  const generic = genericOf(type);
  const members = generic.isClassOrInterface() ? generic.getSymbol()?.members : undefined;
  return (
    !members || members.has(name) || (generic.getBaseTypes() ?? []).some((base) => mayDeclare(base, name))
  );
}

export function isCallable(type: ts.Type): boolean {
  if (isPlainFunction(type)) return true;
  const generic = genericOf(type);
  const { Call, New } = ts.InternalSymbolName;
  const hasSignatures =
    (mayDeclare(type, Call) || mayDeclare(type, New)) &&
    generic.getCallSignatures().length + generic.getConstructSignatures().length > 0;
  if (hasSignatures) return true;
  return (
    /^(Callable|Newable)?Function$/.test(type.getSymbol()?.getName() ?? "") && !!type.getProperty("apply")
  );
}

/** A union's constituents, with `true | false` as one; `never` has none. */
export function constituentsOf(checker: Checker, type: ts.Type): readonly ts.Type[] {
  if (!type.isUnion()) return isNever(type) ? [] : [type];
  const others = type.types.filter((constituent) => !(constituent.flags & TypeFlags.BooleanLiteral));
  return type.types.length - others.length > 1 ? [...others, checker.getBooleanType()] : type.types;
}

export function nonNullishConstituentsOf(checker: Checker, type: ts.Type): ts.Type[] {
  return constituentsOf(checker, type).filter((constituent) => !isNullish(constituent));
}

export function typeArgumentsOf(checker: Checker, type: ts.Type): readonly ts.Type[] {
  if (!isTypeReference(type)) return [];
  // The list may end with the type of `this`, which is no argument.
  const slots = isTupleTypeReference(type) ? type.target.elementFlags : type.target.typeParameters;
  return checker.getTypeArguments(type).slice(0, slots?.length ?? 0);
}

/** The constraint of a generic type, and any other type as it is. */
export function constrainedTypeOf(checker: Checker, type: ts.Type): ts.Type {
  const waits = unionConstituents(type).flatMap(intersectionConstituents).some(isGeneric);
  return waits ? (checker.getBaseConstraintOfType(type) ?? checker.getUnknownType()) : type;
}

export function propertyTypeOf(checker: Checker, type: ts.Type, name: string): ts.Type | undefined {
  const property = checker.getPropertyOfType(checker.getApparentType(type), name);
  return property && checker.getTypeOfSymbol(property);
}

/** What a method returns, going by its last overload, which is the most general. */
export function methodResultOf(checker: Checker, type: ts.Type, name: string): ts.Type | undefined {
  return propertyTypeOf(checker, type, name)?.getCallSignatures().at(-1)?.getReturnType();
}

export function awaited(checker: Checker, type: ts.Type): ts.Type {
  return isGeneric(type) ? type : (checker.getAwaitedType(type) ?? type);
}

export function isOptional(property: ts.Symbol): boolean {
  return (property.flags & ts.SymbolFlags.Optional) !== 0;
}

/** The values of a literal type or a union of them; nothing if any constituent is not a literal. */
export function literalValuesOf(checker: Checker, type: ts.Type): (string | number)[] | undefined {
  const constituents = nonNullishConstituentsOf(checker, type);
  const values = constituents.flatMap((constituent) =>
    constituent.isStringLiteral() || constituent.isNumberLiteral() ? [constituent.value] : [],
  );
  return values.length === constituents.length ? values : undefined;
}

/** Two types that are written alike have separate identities, and are the same type all the same. */
export function isSameType(checker: Checker, a: ts.Type, b: ts.Type): boolean {
  if (a === b) return !isUnresolved(checker, a);
  const isStructural = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.StructuredType) !== 0;
  if (!isStructural(a) || !isStructural(b) || a.getSymbol()?.getName() !== b.getSymbol()?.getName())
    return false;
  const spelled = (type: ts.Type): string =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
  const isSameDeclaration =
    a.getSymbol() === b.getSymbol() || a.getSymbol()?.getName().startsWith("__") === true;
  return (
    isSameDeclaration &&
    spelled(a) === spelled(b) &&
    checker.isTypeAssignableTo(a, b) &&
    checker.isTypeAssignableTo(b, a)
  );
}

/** The types of the arguments that a signature takes, a rest parameter's one by one. */
export function parameterTypesOf(checker: Checker, signature: ts.Signature): ts.Type[] {
  return signature.getParameters().flatMap((parameter) => {
    const type = checker.getTypeOfSymbol(parameter);
    const isRest = parameter.getDeclarations()?.some((each) => ts.isParameter(each) && each.dotDotDotToken);
    if (!isRest) return [type];
    return checker.isTupleType(type) ? typeArgumentsOf(checker, type) : (type.getNumberIndexType() ?? []);
  });
}

export function primitiveNamed(checker: Checker, name: string): ts.Type | undefined {
  return new Map([
    ["string", checker.getStringType()],
    ["number", checker.getNumberType()],
    ["bigint", checker.getBigIntType()],
    ["boolean", checker.getBooleanType()],
    ["symbol", checker.getESSymbolType()],
    ["unknown", checker.getUnknownType()],
  ]).get(name);
}

/** What the instantiations of one generic have in common. An array of arrays is no sign of recursion. */
export function recursionIdentityOf(checker: Checker, type: ts.Type): unknown {
  return type.aliasSymbol ?? (checker.isArrayType(type) ? undefined : type.getSymbol()) ?? type;
}

/** A type and all that `partsOf` leads to, each once. A generic that keeps expanding is left where that shows. */
export function reachableTypes(
  checker: Checker,
  root: ts.Type,
  partsOf: (type: ts.Type) => readonly ts.Type[],
): ts.Type[] {
  const above = new Map<ts.Type, readonly unknown[]>([[root, []]]);
  const next = (type: ts.Type): readonly ts.Type[] => {
    const [identity, outer = []] = [recursionIdentityOf(checker, type), above.get(type)];
    const parts = outer.filter((each) => each === identity).length < LIMITS.nestings ? partsOf(type) : [];
    for (const part of parts) remember(above, part, () => [...outer, identity]);
    return parts;
  };
  return [...reachable([root], next)];
}
