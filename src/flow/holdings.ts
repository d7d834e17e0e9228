// What a value really holds, where its type says more or less than that.

import { isClassInstance } from "../compiler/ancestors.js";
import { builtinOf } from "../compiler/platform.js";
import { dottedNameOf, uncast, unwrap } from "../compiler/syntax/expressions.js";
import { bindingOf, constantNamedBy, referencesTo } from "../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { isCallable, isGeneric, isNullish, isShapeless } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type Change, changesOf } from "./changes.js";
import { isHiddenAt } from "./hidden-parts.js";
import { aliasBehind, originsOf } from "./origins.js";
import { typesOfValue, type Value } from "./value.js";

function admits(checker: Checker, value: Value, type: ts.Type, mayBeAbsent: boolean): boolean {
  const isLiteral = value.path.length === 0 && ts.isObjectLiteralExpression(value.node);
  if (isLiteral && (builtinOf(checker, type) ?? isClassInstance(checker, type))) return false;
  const types = typesOfValue(checker, value);
  // A member that is required here and missing there is claimed by a cast or a guard, which is believed.
  if (types.length === 0) return value.path.length > 0 && !mayBeAbsent;
  return types.some(
    (each) =>
      isShapeless(checker, each) ||
      isGeneric(each) ||
      (each.getSymbol() !== undefined && each.getSymbol() === type.getSymbol()) ||
      (isCallable(each) && isCallable(type)) ||
      checker.isTypeAssignableTo(each, type) ||
      (!type.isIntersection() && checker.isTypeAssignableTo(type, each)),
  );
}

export interface Search {
  type: ts.Type;
  /** Whether the part is optional, so that an origin whose type does not have it lacks it. */
  mayBeAbsent: boolean;
  /** Tells the origins that lack it whatever their type says. */
  isClean?: (value: Value) => boolean;
}

/** The origins of a value that may have a type which its own type admits; `undefined` if they cannot tell. */
export function originsAdmitting(
  checker: Checker,
  start: Value,
  { type, mayBeAbsent, isClean }: Search,
  limit = Infinity,
): Value[] | undefined {
  // The path may lead through the result of a `toJSON`, and so to no part of the value.
  if (
    !admits(checker, start, type, false) ||
    (typesOfValue(checker, start).length === 0 &&
      !isHiddenAt(checker, checker.getTypeAtLocation(start.node), start.path))
  )
    return undefined;
  const found = { isMissing: false };
  const lacks = (value: Value): boolean => {
    if (isClean?.(value) === true || !admits(checker, value, type, mayBeAbsent)) return true;
    // `find`, `get` and `a?.b` give an `undefined` that none of their sources has.
    return (found.isMissing ||= isNullish(type) && value.path.length === 0);
  };
  const origins: Value[] = [];
  for (const origin of originsOf(checker, start, lacks)) if (origins.push(origin) >= limit) break;
  return found.isMissing ? undefined : origins;
}

/** Whether every visible origin of a value lacks a type that its own type admits. */
export function originsLack(checker: Checker, start: Value, search: Search): boolean {
  return originsAdmitting(checker, start, search, 1)?.length === 0;
}

/** Whether a value was taken out of a collection, or stands in the literal that made it. */
export function comesFromCollection(
  checker: Checker,
  key: ts.Expression,
  collection: ts.Expression,
): boolean {
  const [name, binding] = [dottedNameOf(collection), bindingOf(unwrap(key))];
  const found = { isTaken: false };
  const isCollection = ({ node, path }: Value): boolean =>
    name !== undefined && dottedNameOf(node) === name && path.length > 0;
  for (const { node } of originsOf(
    checker,
    { node: key, path: [] },
    (value) => (found.isTaken ||= isCollection(value)),
  ))
    // What a library's function makes of the collection, as `first(list)` does.
    found.isTaken ||=
      ts.isCallExpression(node) &&
      name !== undefined &&
      hasDescendant(node, (each) => ts.isExpression(each) && dottedNameOf(each) === name);
  const made = constantNamedBy(collection)?.initializer ?? collection;
  return (
    found.isTaken ||
    (binding !== undefined && referencesTo(binding).some((each) => each !== key && contains(made, each)))
  );
}

/** After `map[key] = value`, its properties are what the code means. */
export function isFilledWithBrackets(checker: Checker, collection: ts.Expression): boolean {
  const alias = aliasBehind(checker, uncast(collection));
  const fills = ({ at, path }: Change): boolean => path.length === 1 && ts.isBinaryExpression(at);
  return alias !== undefined && changesOf(checker, alias).some(fills);
}
