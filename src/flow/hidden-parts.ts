import { reachable } from "../budget.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { isLostInCopy } from "../compiler/members.js";
import { type Path, property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { hasMemberNamed } from "../compiler/symbols.js";
import { annotationOf } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  dottedNameOf,
  outermostCastOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral, returnedBy } from "../compiler/syntax/functions.js";
import { isNullishLiteral, isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import {
  type Binding,
  bindingOf,
  isConstant,
  isReassigned,
  referencesTo,
} from "../compiler/syntax/scopes.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isCallable,
  isGeneric,
  isNullish,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { guardsOf } from "./guards.js";
import { treatmentBefore } from "./inspection.js";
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

function isCaught(binding: Binding): boolean {
  const taker =
    isFunctionLiteral(binding.parent) && binding.parent.parameters[0] === binding
      ? callTaking(binding.parent)
      : undefined;
  const method = taker && asMethodCall(taker);
  return (
    ts.isCatchClause(binding.parent) ||
    (method !== undefined &&
      method.call.arguments[method.method === "catch" ? 0 : method.method === "then" ? 1 : -1] ===
        binding.parent)
  );
}

/** In `next ? next(error) : send(error)`, the second way is there only in case the first is not. */
function isFallback(value: ts.Expression, binding: Binding): boolean {
  const takers = referencesTo(binding).flatMap(
    (each) => dottedNameOf(callTaking(each)?.expression ?? each) ?? [],
  );
  return guardsOf(value).some(({ test, holds }) => !holds && takers.includes(dottedNameOf(test) ?? ""));
}

/** A variable, and the constants that only give it another name. */
function aliasesOf(binding: Binding): Binding[] {
  const next = (each: Binding): Binding[] =>
    referencesTo(each).flatMap(({ parent }) => (isConstant(parent) && !annotationOf(parent) ? parent : []));
  return [...reachable([binding], next)];
}

/** The places in a value that hold what was caught, with no test of what that is. */
export function caughtPartsOf(checker: Checker, value: ts.Expression): Path[] {
  const found: Path[] = [];
  const isInHandler = ts.findAncestor(
    value,
    (each) => ts.isCatchClause(each) || (isFunctionLiteral(each) && each.parameters.some(isCaught)),
  );
  if (isInHandler)
    visitParts(checker, value, ({ node, path, within, replaced, frame }) => {
      const binding = bindingOf(node);
      if (!binding || !isCaught(binding)) return !frame;
      const aliases = aliasesOf(binding);
      // Code that reads a member other than `message` knows more of what is thrown, and code that reads `message` has it already.
      const isLookedInto = aliases
        .flatMap(referencesTo)
        .map(outermostCastOf)
        .some(
          (each) =>
            accessOn(each) ?? (ts.isVariableDeclaration(each.parent) && !aliases.includes(each.parent)),
        );
      if (
        path.length === 0 &&
        !replaced &&
        !isLookedInto &&
        !isFallback(value, binding) &&
        isAnyOrUnknown(checker.getTypeAtLocation(node)) &&
        treatmentBefore(value, aliases) !== "inspected"
      )
        found.push(within);
      return false;
    });
  return found;
}

/** The objects in a value that come out of what `makesProxy`, which gives the length of the path at which its proxy starts. */
export function proxiesIn(
  checker: Checker,
  value: ts.Expression,
  makesProxy: (node: ts.Expression) => { name: string; depth: number } | undefined,
): { within: Path; type: ts.Type; maker: string }[] {
  const found: ReturnType<typeof proxiesIn> = [];
  const isProxied = (type: ts.Type): boolean =>
    !primitiveOf(type) &&
    !isShapeless(checker, type) &&
    !isGeneric(type) &&
    !isCallable(type) &&
    !hasMemberNamed(type, "[RawSymbol]") &&
    (familyOf(checker, type) ?? "array") === "array" &&
    !isClassInstance(checker, type);
  visitParts(checker, value, (part) => {
    const { node, path, within, replaced } = part;
    const maker = makesProxy(node);
    if (!maker) return !isWrittenAsPrimitive(node);

    // A spread copies only the outermost object.
    const members =
      replaced &&
      typesOfValue(checker, part)
        .flatMap((type) => type.getProperties())
        .filter((each) => !isOptional(each) && !replaced.includes(each.getName()));
    for (const steps of path.length < maker.depth
      ? []
      : (members?.map((each) => [property(each.getName())]) ?? [[]])) {
      const type = typesOfValue(checker, { node, path: [...path, ...steps] }).find(isProxied);
      if (type) found.push({ within: [...within, ...steps], type, maker: maker.name });
    }
    return false;
  });
  return found;
}
