// What a value really holds, where its type says more or less than that.

import { isClassInstance } from "../../compiler/ancestors.js";
import { ELEMENT } from "../../compiler/paths.js";
import { builtinOf } from "../../compiler/platform.js";
import { hasModifier } from "../../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  dottedNameOf,
  uncast,
  unwrap,
} from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { bindingOf, constantNamedBy, isBinding, referencesTo } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { isCallable, isGeneric, isNullish, isShapeless } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { callersOf } from "../callers.js";
import { onlyFunctionOf } from "../calls.js";
import { isField, isVariable, variableOf } from "../definitions.js";
import { type Graph, type Place, placeOf } from "../graph.js";
import { readsMember } from "../guards.js";
import { ENTRY, typesOfPlace } from "../paths.js";
import { type End, originsOf, usesOf, type Value } from "../query.js";
import { changesOf } from "../summaries.js";
import { isHiddenAt } from "./hidden-parts.js";
import { isOfLibrary } from "./unseen.js";
import { isValue } from "./values.js";

function admits(checker: Checker, value: Place, type: ts.Type, mayBeAbsent: boolean): boolean {
  const isLiteral = value.path.length === 0 && ts.isObjectLiteralExpression(value.node);
  if (isLiteral && (builtinOf(checker, type) ?? isClassInstance(checker, type))) return false;
  const types = typesOfPlace(checker, value);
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
  callers?: boolean;
}

/** Whether an origin is a variable or a parameter that was given no value. */
export const isUnassigned = ({ node, escapes, isStopped }: End): boolean =>
  !escapes && !isStopped && (isBinding(node) || isField(node)) && !ts.isBindingElement(node);

/** Whether a value on a way is known not to have the part that is searched for. */
export function lacksPart(checker: Checker, value: Value, { type, mayBeAbsent, isClean }: Search): boolean {
  return isValue(value.node) && (isClean?.(value) === true || !admits(checker, value, type, mayBeAbsent));
}

/** Whether every origin of a value lacks a type that its own type admits. With `callers`, the project's calls stand for all. */
export function originsLack(graph: Graph, start: Place, search: Search): boolean {
  const { type, callers } = search;
  const { checker } = graph;
  // The path may lead through the result of a `toJSON`, and so to no part of the value.
  if (
    !admits(checker, start, type, false) ||
    (typesOfPlace(checker, start).length === 0 &&
      !isHiddenAt(checker, checker.getTypeAtLocation(start.node), start.path))
  )
    return false;
  const lacks = (value: Value): boolean => lacksPart(checker, value, search);
  // `find`, `get` and `a?.b` give an `undefined` that none of their sources has.
  const mayBeMissing = ({ node, path }: Value): boolean =>
    isNullish(type) && path.length === 0 && isValue(node);
  const origins = originsOf(graph, start.node, start.path, {
    callers,
    nullish: isNullish(type),
    stopsAt: (value) => lacks(value) || mayBeMissing(value),
  });
  return !origins.find(
    (end) =>
      !lacks(end) &&
      end.limit !== "nestings" &&
      end.exit?.kind !== "export" &&
      (isNullish(type) || !isUnassigned(end)),
  );
}

/**
 * Whether a value may really be of some constituents of its type. It may if an origin is, also in a call of its function, or if
 * the project leaves it to others: it only declares the value, never calls the function, or hands that to code that cannot be seen.
 * What a library gives a callback is up to the library, whose type may admit more.
 */
export function mayBeGiven(graph: Graph, node: ts.Expression, isIt: (type: ts.Type) => boolean): boolean {
  const stopsAt = (value: Value): boolean => {
    const types = typesOfPlace(graph.checker, value).filter((type) => !isNullish(type));
    return types.length > 0 && types.every(isIt);
  };
  const isLeftToOthers = ({ node: origin }: End): boolean => {
    if (!ts.isParameter(origin) || !hasBody(origin.parent))
      return isVariable(origin) && hasModifier(origin, ts.ModifierFlags.Ambient);
    const { frames, isOpen } = callersOf(graph, origin.parent);
    const goesToLibrary = ({ node: use }: End): boolean => {
      const call = ts.isExpression(use) ? callTaking(use) : undefined;
      return call !== undefined && isOfLibrary(graph.checker, call);
    };
    return (frames.length === 0 || isOpen) && !usesOf(graph, origin.parent).find(goesToLibrary);
  };
  return (
    (originsOf(graph, node).find(isLeftToOthers) ??
      originsOf(graph, node, [], { callers: true, stopsAt }).find(({ isStopped }) => isStopped)) !== undefined
  );
}

/** Whether every way back from a place leads to a value that passes a test, and some way does. */
export function comesOnlyFrom(graph: Graph, { node, path }: Place, test: (value: Value) => boolean): boolean {
  return originsOf(graph, node, path, { stopsAt: test }).endsOnlyAt(({ isStopped }) => isStopped);
}

/** Whether all elements of a list have passed a `filter` that tests them, or one of their members. */
export function isFiltered(graph: Graph, list: ts.Expression, member: string | undefined): boolean {
  return comesOnlyFrom(graph, placeOf(list, [ELEMENT]), ({ node, path }) => {
    const method = asMethodCall(node);
    const [callback] = method?.method === "filter" && path.length > 0 ? method.call.arguments : [];
    const fn = callback && onlyFunctionOf(graph, callback);
    if (member !== undefined) return fn !== undefined && readsMember(fn, member);
    const isTest = (use: ts.Identifier): boolean => !accessOn(use);
    return (
      callback !== undefined &&
      (!fn || fn.parameters.slice(0, 1).some((each) => referencesTo(each).some(isTest)))
    );
  });
}

/** Whether a value was taken out of a collection, or stands in the literal that made it. */
export function comesFromCollection(graph: Graph, key: ts.Expression, collection: ts.Expression): boolean {
  const [name, binding] = [dottedNameOf(collection), bindingOf(unwrap(key))];
  const isCollection = (node: ts.Node): boolean =>
    name !== undefined && ts.isExpression(node) && dottedNameOf(node) === name;
  const origins = originsOf(graph, key, [], {
    stopsAt: ({ node, path }) => path.length > 0 && isCollection(node),
  });
  // So is what a library's function makes of the collection, as `first(list)` does.
  const taken = origins.find(
    ({ node, isStopped }) => isStopped || (ts.isCallExpression(node) && hasDescendant(node, isCollection)),
  );
  const made = constantNamedBy(collection)?.initializer ?? collection;
  return (
    taken !== undefined ||
    (binding !== undefined && referencesTo(binding).some((each) => each !== key && contains(made, each)))
  );
}

/** Whether all that a collection may hold comes from some origins. Any other is a `new Map()` or its like that is never filled. */
export function holdsOnlyFrom(graph: Graph, collection: ts.Node, test: (value: Value) => boolean): boolean {
  const isEmpty = ({ node }: Value): boolean => ts.isNewExpression(node) && !node.arguments?.length;
  const stopsAt = (value: Value): boolean => value.path.length === 1 && (isEmpty(value) || test(value));
  return (
    originsOf(graph, collection, [], { changes: false, stopsAt: test }).find(({ isStopped }) => isStopped) !==
      undefined && comesOnlyFrom(graph, placeOf(collection, [ENTRY]), stopsAt)
  );
}

/** After `map[key] = value`, its properties are what the code means. */
export function isFilledWithBrackets(graph: Graph, collection: ts.Expression): boolean {
  const variable = variableOf(graph, uncast(collection));
  return (
    variable !== undefined &&
    changesOf(graph, variable).some(({ write, path }) => path.length === 1 && ts.isBinaryExpression(write.at))
  );
}
