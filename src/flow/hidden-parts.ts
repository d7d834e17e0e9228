import { isClassInstance } from "../compiler/ancestors.js";
import { isLostInCopy } from "../compiler/members.js";
import { type Path, property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { hasMemberNamed } from "../compiler/symbols.js";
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
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { type Binding, bindingOf, isReassigned, referencesTo } from "../compiler/syntax/scopes.js";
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
import { visitParts } from "./origins.js";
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
    // An annotation or a cast that names another type is believed.
    return (
      !isWrittenAsPrimitive(node) &&
      types.some(
        (type) =>
          isShapeless(checker, type) ||
          familyOf(checker, type) !== undefined ||
          ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0,
      )
    );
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
      // Code that reads a member other than `message` knows more of what is thrown, and code that reads `message` has it already.
      const isLookedInto = referencesTo(binding).some(
        (each) => accessOn(outermostCastOf(each)) ?? ts.isVariableDeclaration(outermostCastOf(each).parent),
      );
      if (
        path.length === 0 &&
        !replaced &&
        !isLookedInto &&
        !isFallback(value, binding) &&
        isAnyOrUnknown(checker.getTypeAtLocation(node)) &&
        treatmentBefore(value, [binding]) !== "inspected"
      )
        found.push(within);
      return false;
    });
  return found;
}

/** The objects in a value that come out of a call which `makesProxy`, with the length of the path at which its proxy starts. */
export function proxiesIn(
  checker: Checker,
  value: ts.Expression,
  makesProxy: (call: ts.CallExpression) => number | undefined,
): { within: Path; type: ts.Type; maker: ts.CallExpression }[] {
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
    const { node: maker, path, within, replaced } = part;
    const start = ts.isCallExpression(maker) ? makesProxy(maker) : undefined;
    if (start === undefined || !ts.isCallExpression(maker)) return !isWrittenAsPrimitive(maker);
    // A spread copies only the outermost object.
    const members =
      replaced &&
      typesOfValue(checker, part)
        .flatMap((type) => type.getProperties())
        .filter((each) => !isOptional(each) && !replaced.includes(each.getName()));
    for (const steps of path.length < start
      ? []
      : (members?.map((each) => [property(each.getName())]) ?? [[]])) {
      const type = typesOfValue(checker, { node: maker, path: [...path, ...steps] }).find(isProxied);
      if (type) found.push({ within: [...within, ...steps], type, maker });
    }
    return false;
  });
  return found;
}
