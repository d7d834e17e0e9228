import { ELEMENT, property, type Step } from "../../compiler/paths.js";
import { isSymbolKeyed } from "../../compiler/symbols.js";
import { indexedTypeOf, isOptional, primitiveOf, typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, isTupleTypeReference, ts } from "../../compiler/typescript.js";
import { optionalityOfMember } from "./optionality.js";
import type { Optionality } from "./verdict.js";

export interface Part {
  type: ts.Type;
  /** Absent if the part stands in for its parent, as the result of `toJSON` does. */
  step?: Step;
  optional?: boolean;
  /** The property that it is the type of. */
  member?: ts.Symbol;
  optionality?: Optionality;
}

const { StringLike, NumberLike, BooleanLike, Null, Undefined, EnumLike, Union } = ts.TypeFlags;

/** Whether a part can only be text, a number, a flag or `null`, or be left out. An enum is none, since a team may state facts of it. */
export function isJsonPrimitivePart({ type, optional }: Part): boolean {
  const admitted = StringLike | NumberLike | BooleanLike | Null | (optional ? Undefined : 0);
  const isAdmitted = ({ flags }: ts.Type): boolean => (flags & admitted) !== 0 && !(flags & EnumLike);
  return type.flags & Union ? (type as ts.UnionType).types.every(isAdmitted) : isAdmitted(type);
}

export function elementParts(checker: Checker, type: ts.Type): Part[] {
  if (!isTupleTypeReference(type)) {
    const element = indexedTypeOf(checker, type);
    return element ? [{ type: element, step: ELEMENT }] : [];
  }
  return typeArgumentsOf(checker, type).map((element, index) => {
    const flags = type.target.elementFlags[index] ?? ts.ElementFlags.Required;
    if (flags & ts.ElementFlags.Variadic) return { type: element };
    const step = index < type.target.fixedLength ? property(String(index)) : ELEMENT;
    return { type: element, step, optional: (flags & ts.ElementFlags.Optional) !== 0 };
  });
}

/** The checker types `{ ...this, tags: [] }` as an intersection, which has both `tags`. The object has only the literal's. */
function writtenLast(type: ts.Type, member: ts.Symbol): ts.Symbol {
  if (!type.isIntersection() || (member.getDeclarations()?.length ?? 0) < 2) return member;
  const owner = type.types.findLast((each) => each.getProperty(member.getName()));
  const isLiteral = ((owner?.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;
  const own = isLiteral ? owner?.getProperty(member.getName()) : undefined;
  return own && !isOptional(own) ? own : member;
}

/** Members keyed by a symbol are left out: most are brands, which do not exist at run time. */
export function propertyParts(
  checker: Checker,
  type: ts.Type,
  include: (member: ts.Symbol) => boolean,
): Part[] {
  const named = type
    .getProperties()
    .filter((member) => !isSymbolKeyed(member) && include(member))
    .map((member) => ({
      type: checker.getTypeOfSymbol(writtenLast(type, member)),
      step: property(member.getName()),
      optional: isOptional(member),
      member,
      optionality: optionalityOfMember(member),
    }));
  const indexed = checker
    .getIndexInfosOfType(type)
    .filter((info) => primitiveOf(info.keyType) !== "symbol")
    .map((info): Part => ({ type: info.type, step: { kind: "entry" }, optional: true }));
  return [...named, ...indexed];
}

/** The keys and values of a map, or the elements of a set, from its type arguments. */
export function collectionParts(typeArguments: readonly ts.Type[] | undefined): Part[] {
  const [first, second] = typeArguments ?? [];
  if (!first) return [];
  if (!second) return [{ type: first, step: ELEMENT }];
  return [
    { type: second, step: { kind: "entry" } },
    { type: first, step: { kind: "key" } },
  ];
}
