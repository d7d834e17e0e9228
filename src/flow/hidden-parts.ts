import { isLostInCopy } from "../compiler/members.js";
import { type Path, property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { uncast, unwrap } from "../compiler/syntax/expressions.js";
import { returnedBy } from "../compiler/syntax/functions.js";
import { isNullishLiteral, isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { bindingOf, isReassigned } from "../compiler/syntax/scopes.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isNullish,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { originsOf, visitParts } from "./origins.js";
import { typesOfValue } from "./value.js";

/** Whether `unknown`, `any` or `object` stands at a path in a type, or on the way there. */
export function isHiddenAt(checker: Checker, root: ts.Type, path: Path): boolean {
  const hides = (type: ts.Type): boolean =>
    constituentsOf(checker, type).some((each) => isShapeless(checker, each));
  return [...path.keys(), path.length].some((length) =>
    typesAt(checker, root, path.slice(0, length)).some(hides),
  );
}

/** The parts of a value that its type hides, with their real types: the `Set` in a literal behind a `Record<string, unknown>`. */
export function hiddenPartsOf(checker: Checker, node: ts.Expression): { type: ts.Type; within: Path }[] {
  const root = checker.getTypeAtLocation(node);
  const found: { type: ts.Type; within: Path }[] = [];
  visitParts(checker, node, (part) => {
    const { within, replaced, path } = part;
    const inner = uncast(part.node);
    if (isWrittenAsPrimitive(inner) && !ts.isBigIntLiteral(inner)) return false;
    // A cast to `any` is believed. Which of a function's results this call gets depends on its arguments.
    const isErased =
      inner !== part.node &&
      inner !== unwrap(part.node) &&
      isAnyOrUnknown(checker.getTypeAtLocation(part.node));
    if (isErased || (part.frame && returnedBy(part.frame.fn).length > 1)) return false;
    const isLiteral = ts.isObjectLiteralExpression(inner) || ts.isArrayLiteralExpression(inner);
    const types = typesOfValue(checker, part);
    // A variable keeps its declared type when it is given an `any`.
    const binding = bindingOf(inner);
    if (
      (isLiteral && path.length === 0) ||
      (binding && isReassigned(binding)) ||
      types.length === 0 ||
      types.some((each) => isShapeless(checker, each))
    )
      return true;
    // A spread copies the members, and not the object. So does the assignment of an object to a record.
    const isHidden = !replaced && isHiddenAt(checker, root, within);
    const members = isHidden
      ? []
      : types
          .filter((each) => !primitiveOf(each) && !familyOf(checker, each))
          .flatMap((each) => each.getProperties())
          .filter((each) => !isLostInCopy(each));
    for (const member of members) {
      const place = [...within, property(member.getName())];
      if (!replaced?.includes(member.getName()) && isHiddenAt(checker, root, place) && !isOptional(member))
        found.push({ type: checker.getTypeOfSymbol(member), within: place });
    }
    if (isHidden)
      found.push(
        ...typesAt(checker, checker.getTypeAtLocation(part.node), path).map((type) => ({ type, within })),
      );
    return !isHidden && types.some((each) => !primitiveOf(each));
  });
  return found.filter(({ type }) => !isShapeless(checker, type));
}

/** The members that a value is seen to have, and that its type does not name: the `a` of `{ a: 1 }` behind a `Record`. */
export function undeclaredMembersOf(
  checker: Checker,
  value: ts.Expression,
): { type: ts.Type; within: Path }[] {
  const root = checker.getTypeAtLocation(value);
  const found: { type: ts.Type; within: Path }[] = [];
  const isOpenAt = (path: Path): boolean =>
    isHiddenAt(checker, root, path) ||
    typesAt(checker, root, path).some((type) => checker.getNonNullableType(type).getStringIndexType());
  const note = (within: Path, type: ts.Type): void => {
    const isLeft = (): boolean =>
      [...originsOf(checker, { node: value, path: within })].some(({ node }) => !isNullishLiteral(node));
    if (within.at(-1)?.kind === "property" && isOpenAt(within.slice(0, -1)) && isLeft())
      found.push({ type, within });
  };
  visitParts(checker, value, (part) => {
    const { within, replaced } = part;
    const types = typesOfValue(checker, part);
    if (!replaced && types[0]) note(within, types[0]);
    const isRecord = (type: ts.Type): boolean => !primitiveOf(type) && !familyOf(checker, type);
    for (const member of types.filter(isRecord).flatMap((type) => type.getProperties()))
      if (!isOptional(member) && !isLostInCopy(member))
        note([...within, property(member.getName())], checker.getTypeOfSymbol(member));
    return types.some((type) => isPutTogetherHere(checker, type) || type.getStringIndexType());
  });
  return found;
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
export function spreadPartsOf(checker: Checker, value: ts.Expression): { type: ts.Type; within: Path }[] {
  const root = checker.getTypeAtLocation(value);
  const found: { type: ts.Type; within: Path }[] = [];
  visitParts(checker, value, (part) => {
    const { within, replaced, node } = part;
    const isTakenOut = (name: string): boolean =>
      typesAt(checker, root, [...within, property(name)]).every((type) =>
        constituentsOf(checker, type).every(isNullish),
      );
    const types = typesOfValue(checker, part);
    const isWhole = (type: ts.Type): boolean =>
      !type
        .getProperties()
        .some(
          (member) =>
            isTakenOut(member.getName()) &&
            (replaced?.includes(member.getName()) === true || !isOptional(member)),
        );
    if (replaced) found.push(...types.filter(isWhole).map((type) => ({ type, within })));
    return !isWrittenAsPrimitive(node) && types.some((type) => isPutTogetherHere(checker, type));
  });
  return found;
}
