import { isLostInCopy } from "../../compiler/members.js";
import { type Path, property, typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { uncast, unwrap } from "../../compiler/syntax/expressions.js";
import { returnedBy } from "../../compiler/syntax/functions.js";
import { isNullishLiteral, isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { bindingOf, isReassigned } from "../../compiler/syntax/scopes.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isGeneric,
  isNullish,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { functionsEntered } from "../frames.js";
import type { Graph } from "../graph.js";
import { isWhole, typesOfPlace, wholeTypesOf } from "../paths.js";
import { isDroppedOnWay, originsOf, type Value } from "../query.js";
import { isValue } from "./values.js";

/** Whether `unknown`, `any` or `object` stands at a path in a type, or on the way there. */
export function isHiddenAt(checker: Checker, root: ts.Type, path: Path): boolean {
  const hides = (type: ts.Type): boolean =>
    constituentsOf(checker, type).some((each) => isShapeless(checker, each));
  return [...path.keys(), path.length].some((length) =>
    typesAt(checker, root, path.slice(0, length)).some(hides),
  );
}

/** A part of a value, with the type that it really has. */
export interface TypedPart {
  type: ts.Type;
  within: Path;
  /** The expression that shows the type. */
  origin: Value;
}

/** The expressions that a value is put together from, as far as `goesOn` lets the ways go. */
function partsOf(graph: Graph, node: ts.Expression, goesOn: (part: Value) => boolean): Value[] {
  return originsOf(graph, node, [], {
    parts: true,
    stopsAt: (part) => isValue(part.node) && !goesOn(part),
  }).values.filter((part) => isValue(part.node));
}

/** The members that a copy of an object of some types surely has, and that nothing on its way replaces. */
export function copiedMembersOf(checker: Checker, part: Value, types: readonly ts.Type[]): TypedPart[] {
  return types
    .filter((type) => !primitiveOf(type) && !familyOf(checker, type))
    .flatMap((type) => type.getProperties())
    .filter(
      (member) =>
        !isOptional(member) && !isLostInCopy(member) && !isDroppedOnWay(part, [property(member.getName())]),
    )
    .map((member) => ({
      type: checker.getTypeOfSymbol(member),
      within: [...part.within, property(member.getName())],
      origin: part,
    }));
}

/** Arithmetic on a `bigint` gives one. */
const mayBeBigInt = (node: ts.Expression): boolean =>
  ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);

/** An `any` fits every overload, so the checker takes the first, which need not be the one that runs. */
function isOverloadUnknown(checker: Checker, node: ts.Node): boolean {
  return (
    ts.isCallExpression(node) &&
    node.arguments.some((each) => checker.getTypeAtLocation(each).flags & ts.TypeFlags.Any) &&
    checker.getTypeAtLocation(node.expression).getCallSignatures().length > 1
  );
}

/** A cast to `any` is believed. Which of a function's results a call gets depends on its arguments. */
function isOpaque(checker: Checker, part: Value): boolean {
  const node = part.node as ts.Expression;
  const inner = uncast(node);
  return (
    (isWrittenAsPrimitive(inner) && !mayBeBigInt(inner)) ||
    (inner !== unwrap(node) && isAnyOrUnknown(checker.getTypeAtLocation(node))) ||
    isOverloadUnknown(checker, inner) ||
    functionsEntered(part).some(({ fn }) => returnedBy(fn).length > 1)
  );
}

/** The types of a part, unless they only stand in for those further back. A variable keeps its declared type when it is given an `any`. */
function knownTypesOf(checker: Checker, part: Value): ts.Type[] {
  const inner = uncast(part.node as ts.Expression);
  const binding = bindingOf(inner);
  const isLiteral = ts.isObjectLiteralExpression(inner) || ts.isArrayLiteralExpression(inner);
  const types =
    (isLiteral && isWhole(part.path)) || (binding && isReassigned(binding))
      ? []
      : typesOfPlace(checker, part);
  return types.some((each) => isShapeless(checker, each) || isGeneric(each)) ? [] : types;
}

/** The parts of a value that its type hides, with their real types: the `Set` in a literal behind a `Record<string, unknown>`. */
export function hiddenPartsOf(graph: Graph, node: ts.Expression): TypedPart[] {
  const { checker } = graph;
  const root = checker.getTypeAtLocation(node);
  // A spread copies the members, and not the object.
  const isHidden = ({ isCopy, within }: Value): boolean => !isCopy && isHiddenAt(checker, root, within);
  const goesOn = (part: Value): boolean => {
    if (isOpaque(checker, part)) return false;
    const types = knownTypesOf(checker, part);
    return types.length === 0 || (!isHidden(part) && types.some((each) => !primitiveOf(each)));
  };
  return partsOf(graph, node, goesOn)
    .flatMap((part): TypedPart[] => {
      const types = isOpaque(checker, part) || isDroppedOnWay(part, []) ? [] : knownTypesOf(checker, part);
      if (types.length === 0 || !isHidden(part))
        return copiedMembersOf(checker, part, types).filter(({ within }) =>
          isHiddenAt(checker, root, within),
        );
      return wholeTypesOf(checker, part).map((type) => ({
        type,
        within: part.within,
        origin: part,
      }));
    })
    .filter(({ type }) => !isShapeless(checker, type));
}

/** The members that a value is seen to have, and that its type does not name: the `a` of `{ a: 1 }` behind a `Record`. */
export function undeclaredMembersOf(graph: Graph, value: ts.Expression): TypedPart[] {
  const { checker } = graph;
  const root = checker.getTypeAtLocation(value);
  const isOpenAt = (path: Path): boolean =>
    isHiddenAt(checker, root, path) ||
    typesAt(checker, root, path).some((type) => checker.getNonNullableType(type).getStringIndexType());
  const isLeft = (path: Path): boolean =>
    originsOf(graph, value, path).find(({ node }) => !ts.isExpression(node) || !isNullishLiteral(node)) !==
    undefined;
  const goesOn = (part: Value): boolean =>
    typesOfPlace(checker, part).some((type) => isPutTogetherHere(checker, type) || type.getStringIndexType());
  return partsOf(graph, value, goesOn)
    .flatMap((part) => {
      const types = typesOfPlace(checker, part);
      const itself = part.isCopy
        ? []
        : types.slice(0, 1).map((type) => ({ type, within: part.within, origin: part }));
      return [...itself, ...copiedMembersOf(checker, part, types)];
    })
    .filter(
      ({ within }) => within.at(-1)?.kind === "property" && isOpenAt(within.slice(0, -1)) && isLeft(within),
    );
}

/** An annotation or a cast that names a type is believed. */
function isPutTogetherHere(checker: Checker, type: ts.Type): boolean {
  return (
    isShapeless(checker, type) ||
    familyOf(checker, type) !== undefined ||
    ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0
  );
}

/** The types that are spread whole into a value. A member that is then set to `undefined` is taken out. */
export function spreadPartsOf(graph: Graph, value: ts.Expression): TypedPart[] {
  const { checker } = graph;
  const root = checker.getTypeAtLocation(value);
  const goesOn = (part: Value): boolean =>
    !isWrittenAsPrimitive(part.node as ts.Expression) &&
    typesOfPlace(checker, part).some((type) => isPutTogetherHere(checker, type));
  return partsOf(graph, value, goesOn).flatMap((part) => {
    const { within, isCopy } = part;
    const isTakenOut = (member: ts.Symbol): boolean => {
      const step = property(member.getName());
      return (
        typesAt(checker, root, [...within, step]).every((type) =>
          constituentsOf(checker, type).every(isNullish),
        ) &&
        (!isOptional(member) || isDroppedOnWay(part, [step]))
      );
    };
    return (isCopy ? typesOfPlace(checker, part) : [])
      .filter((type) => !type.getProperties().some(isTakenOut))
      .map((type) => ({ type, within, origin: part }));
  });
}
