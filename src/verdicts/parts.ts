import { ts, tsutils } from "../compiler.js";
import { ELEMENT, property, type Step } from "../program/paths.js";
import { isSymbolKeyed } from "../program/symbols.js";
import { isOptional, primitiveOf, typeArgumentsOf } from "../program/types.js";
import { doubtOfMember } from "./doubt.js";
import type { Doubt } from "./verdict.js";

export interface Part {
  type: ts.Type;
  /** Absent if the part stands in for its parent, as the result of `toJSON` does. */
  step?: Step;
  optional?: boolean;
  /** The property that it is the type of. */
  member?: ts.Symbol;
  doubt?: Doubt;
}

export function elementParts(checker: ts.TypeChecker, type: ts.Type): Part[] {
  if (!tsutils.isTupleTypeReference(type)) {
    const element = type.getNumberIndexType();
    return element ? [{ type: element, step: ELEMENT }] : [];
  }
  return typeArgumentsOf(checker, type).map((element, index) => {
    const flags = type.target.elementFlags[index] ?? ts.ElementFlags.Required;
    if (flags & ts.ElementFlags.Variadic) return { type: element };
    const step = index < type.target.fixedLength ? property(String(index)) : ELEMENT;
    return { type: element, step, optional: (flags & ts.ElementFlags.Optional) !== 0 };
  });
}

/** Members keyed by a symbol are left out: most are brands, which do not exist at run time. */
export function propertyParts(
  checker: ts.TypeChecker,
  type: ts.Type,
  include: (member: ts.Symbol) => boolean,
): Part[] {
  const named = type
    .getProperties()
    .filter((member) => !isSymbolKeyed(member) && include(member))
    .map((member) => ({
      type: checker.getTypeOfSymbol(member),
      step: property(member.getName()),
      optional: isOptional(member),
      member,
      doubt: doubtOfMember(member),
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
