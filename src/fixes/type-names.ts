import { createRecursion } from "../budget.js";
import { isStandardSymbol } from "../compiler/containers.js";
import { typeNamed } from "../compiler/symbols.js";
import { isAnyOrUnknown, isNever, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, isObjectType, ts } from "../compiler/typescript.js";

const naming = createRecursion();
const MAX_LENGTH = 120;

function isNameable(checker: Checker, type: ts.Type, at: ts.Node): boolean {
  if (isAnyOrUnknown(type) || isNever(type)) return false;
  const all = (types: readonly ts.Type[]): boolean =>
    naming(type, false, () => types.every((each) => isNameable(checker, each, at)));
  const isEnum = (type.flags & ts.TypeFlags.EnumLike) !== 0;
  const symbol = type.aliasSymbol ?? (isEnum ? checker.getBaseTypeOfLiteralType(type) : type).getSymbol();
  const parts = type.aliasTypeArguments ?? typeArgumentsOf(checker, type);
  if (checker.isArrayType(type) || (checker.isTupleType(type) && !type.aliasSymbol)) return all(parts);
  if (
    symbol &&
    !symbol.getName().startsWith("__") &&
    (type.aliasSymbol ?? !type.getCallSignatures().length)
  ) {
    return typeNamed(checker, symbol.getName(), at) === symbol && all(parts);
  }
  if (type.isUnionOrIntersection()) return all(type.types);
  if (!isObjectType(type))
    return !(type.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.UniqueESSymbol));
  const signatureTypes = type
    .getCallSignatures()
    .flatMap((each) => [
      each.getReturnType(),
      ...each.getParameters().map((parameter) => checker.getTypeOfSymbol(parameter)),
    ]);
  return all([...signatureTypes, ...type.getProperties().map((member) => checker.getTypeOfSymbol(member))]);
}

/** Whether the name of a standard type, such as `Record`, is not shadowed at a place. */
export function isStandardTypeAt(checker: Checker, name: string, at: ts.Node): boolean {
  const symbol = typeNamed(checker, name, at);
  return symbol !== undefined && isStandardSymbol(symbol);
}

/** How to write a type at a place, if every name in it means the same there. */
export function typeTextAt(checker: Checker, type: ts.Type, at: ts.Node): string | undefined {
  const text = isNameable(checker, type, at)
    ? checker.typeToString(type, at, ts.TypeFormatFlags.NoTruncation)
    : undefined;
  return text !== undefined && text.length <= MAX_LENGTH && !/\bimport\(/.test(text) ? text : undefined;
}
