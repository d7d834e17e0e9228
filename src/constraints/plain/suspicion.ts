import { toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Leaf } from "../../flow/leaves.js";
import { globalTypeNamed } from "../../program/containers.js";
import { declaredShapesOf } from "../../program/declared.js";
import { isInTest } from "../../program/origin.js";
import { isOptional } from "../../program/types.js";
import { isFunctionLiteral } from "../../syntax/functions.js";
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

/** Whether declarations show a fault in a value or, where they cannot be read, its origin names what may be one. */
export function isSuspect(context: Context, { node: value, step, isOpened }: Leaf, whole: Crossing): boolean {
  const { checker } = context;
  const crossing = { ...whole, within: toList(step) };
  if (isOpened) return crossing.profile.base === "text";
  const faultsOf = (type: ts.Type): Fault[] =>
    judgePlain(context, type, crossing).faults.filter(({ risk }) => !risk);
  const fails = (type: ts.Type): boolean => faultsOf(type).length > 0;
  if (isFunctionLiteral(value) || ts.isObjectLiteralExpression(value))
    return crossing.profile.base !== "json" || ts.isObjectLiteralExpression(value);
  // Declarations are read without their `undefined`.
  if (crossing.profile.base !== "json" && fails(checker.getUndefinedType())) return true;
  const types = declaredShapesOf(checker, value);
  if (types) return isInTest(value) ? failsInTest(types.map(faultsOf)) : types.some(fails);
  const named = NOT_PLAIN.exec(originTextOf(value))?.[0];
  const type = globalTypeNamed(checker, named);
  return named !== undefined && (!type || fails(checker.getDeclaredTypeOfSymbol(type)));
}
