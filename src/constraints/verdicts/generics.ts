// What a deep walk can tell of a type that depends on a type parameter.

import { constrainedTypeOf, isAnyOrUnknown } from "../../compiler/types.js";
import { type Checker, intersectionConstituents, ts } from "../../compiler/typescript.js";
import { dependsOnParameter, openParameterOf } from "./constituents.js";

/** The `T` of `{ ...value, added: 1 }`, unless what is added replaces a member that `T` is known to have. */
export function spreadParameterOf(checker: Checker, type: ts.Type): ReturnType<typeof openParameterOf> {
  const parts = intersectionConstituents(type);
  const [parameter, ...others] = parts.filter((part) => dependsOnParameter(checker, part));
  if (!parameter || parameter === type || others.length > 0) return undefined;
  const baseConstraint = constrainedTypeOf(checker, parameter);
  const onlyAdds = (part: ts.Type): boolean =>
    ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0 &&
    part.getProperties().every((member) => !baseConstraint.getProperty(member.getName()));
  return parts.every((part) => part === parameter || onlyAdds(part))
    ? openParameterOf(checker, parameter)
    : undefined;
}

/** What a type that depends on a type parameter is known to be, whatever fills that. */
export function knownTypesOf(checker: Checker, generic: ts.Type): ts.Type[] {
  // In `T & { tags: string[] }`, from a spread, the constraint of `T` may be what was replaced.
  const isMerged = generic.isIntersection() && !openParameterOf(checker, generic);
  const known = isMerged ? intersectionConstituents(generic) : [constrainedTypeOf(checker, generic)];
  return known.filter(
    (type) => !type.isUnion() && !isAnyOrUnknown(type) && !dependsOnParameter(checker, type),
  );
}
