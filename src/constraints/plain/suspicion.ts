import { toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Leaf } from "../../flow/leaves.js";
import { globalTypeNamed } from "../../program/containers.js";
import { declaredElementsOf, declaredOutcomesOf, declaredTypesOf } from "../../program/declared.js";
import { allOf, type Declared, settledTypesOf } from "../../program/declared-members.js";
import { isInTest } from "../../program/origin.js";
import { isOptional, isShapeless } from "../../program/types.js";
import { asMethodCall, partsOf } from "../../syntax/expressions.js";
import { isAsync, isFunctionLiteral } from "../../syntax/functions.js";
import { classesTestedFor } from "../../syntax/narrowing.js";
import { originTextOf } from "../../syntax/origin-text.js";
import type { Context, Fault } from "../../verdicts/verdict.js";
import { type Crossing, judgePlain } from "./judge.js";

const NOT_PLAIN =
  /\b(Map|Set|WeakMap|BigInt|bigint|RegExp|Error|Headers|FormData|URLSearchParams|Date(?!\.now))\b|\dn\b/;

/** A test knows which arm of a union it has, so a fault counts only in an optional member, or if every arm has one. */
function failsInTest(faultsOfArms: readonly (readonly Fault[])[]): boolean {
  const isOfOptional = ({ member }: Fault): boolean => member !== undefined && isOptional(member);
  return (
    faultsOfArms.flat().some(isOfOptional) ||
    (faultsOfArms.length > 0 && faultsOfArms.every((faults) => faults.some(({ doubt }) => !doubt)))
  );
}

function typesOf(checker: ts.TypeChecker, { node, taken }: Leaf): Declared {
  if (!taken)
    return (asMethodCall(node)?.method === "map" ? declaredElementsOf : declaredTypesOf)(checker, node);
  if (taken === "outcome") return declaredOutcomesOf(checker, node);
  const elements = declaredElementsOf(checker, node);
  return taken === "elements" ? elements : allOf(elements, (type) => settledTypesOf(checker, type));
}

/** The name, in the origin of a value, of a type that may be at fault. A collection that it is taken out of is none. */
function suspectNameOf({ node, taken }: Leaf): string | undefined {
  const { method, call } = asMethodCall(node) ?? {};
  if (method === "map" && call?.arguments.some((each) => isFunctionLiteral(each) && isAsync(each)))
    return "Promise";
  const origin = [originTextOf(node), ...classesTestedFor(node).map((each) => each.getText())].join(" ");
  return NOT_PLAIN.exec(
    taken === "elements" || method === "get" ? origin.replace(/\b(Map|Set)\b/, "") : origin,
  )?.[0];
}

/** Whether declarations show a fault in a value or, where they cannot be read, its origin names what may be one. */
export function isSuspect(context: Context, leaf: Leaf, whole: Crossing, mayBeUndefined: boolean): boolean {
  const { checker } = context;
  const { node: value, step, isOpened } = leaf;
  const crossing = { ...whole, within: toList(step), isShallow: isInTest(value) };
  const isJson = crossing.profile.base === "json";
  if (isOpened) return crossing.profile.base === "text";
  const faultsOf = (type: ts.Type): Fault[] =>
    judgePlain(context, type, crossing).faults.filter(({ risk }) => !risk);
  const fails = (type: ts.Type): boolean => faultsOf(type).length > 0;
  if (isFunctionLiteral(value)) return !isJson;
  if (ts.isObjectLiteralExpression(value) && partsOf(value).length < value.properties.length) return true;
  // Declarations are read without their `undefined`.
  if (mayBeUndefined && fails(checker.getUndefinedType())) return true;
  const types = typesOf(checker, leaf);
  if (types?.every((type) => !isShapeless(checker, type)))
    return isInTest(value) ? failsInTest(types.map(faultsOf)) : types.some(fails);
  // A name proves no certain fault.
  const named = crossing.passesOver === "own" ? undefined : suspectNameOf(leaf);
  const type = globalTypeNamed(checker, named);
  return named !== undefined && (!type || fails(checker.getDeclaredTypeOfSymbol(type)));
}
