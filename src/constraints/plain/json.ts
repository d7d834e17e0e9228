import { memoize } from "../../collections.js";
import { isClassInstance } from "../../compiler/ancestors.js";
import { isFromPlatform, projectFilesWith } from "../../compiler/origin.js";
import { builtinOf, type Family, familyOf } from "../../compiler/platform.js";
import { argumentsOf, invocationsOf } from "../../compiler/syntax/invocations.js";
import { operationsIn } from "../../compiler/syntax/outline.js";
import {
  genericOf,
  isOptional,
  isPlainFunction,
  isShapeless,
  mayDeclare,
  primitiveOf,
} from "../../compiler/types.js";
import { type Program, ts } from "../../compiler/typescript.js";
import { elementParts } from "../verdicts/parts.js";
import { addedMembersOf, hidesAllState, losesMembersInCopy } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection, TO_JSON_RESULT } from "./inspected-type.js";

/** The content arrives, in another form. Only a receiver that counts on the old form minds. */
function changed({ receiver }: InspectedType, form: string): PlainInspection {
  return receiver === "untyped" ? {} : faulty("changed", form);
}

/** The names of the classes whose prototype the project gives a `toJSON` at run time, among some other words. */
const patchedClassesIn = memoize((program: Program): ReadonlySet<string> => {
  const patches = projectFilesWith(program, "toJSON").flatMap((file) => [
    ...operationsIn(file, [ts.SyntaxKind.EqualsToken]).map(({ left }) => [left, left] as const),
    ...invocationsOf(file, "defineProperty", "defineProperties", "assign").map(
      (call) => [argumentsOf(call)[0], call] as const,
    ),
  ]);
  return new Set(
    patches.flatMap(([owner, patch]) => {
      const [, before] = /^([^]*)\bprototype\b/.exec(owner?.getText() ?? "") ?? [];
      return /\btoJSON\b/.test(patch.getText()) ? (before?.match(/\w+/g) ?? []) : [];
    }),
  );
});

/** As after `Error.prototype.toJSON = …`, which its subclasses get too. */
function isPatched({ checker, program, type }: InspectedType, family: Family): boolean {
  const names = [builtinOf(checker, type)?.symbol.getName(), family === "error" ? "Error" : undefined];
  return names.some((name) => name !== undefined && patchedClassesIn(program).has(name));
}

/** Whether the project gives `BigInt.prototype` a `toJSON`, in its types or only at run time. */
function hasBigIntToJson({ checker, program }: InspectedType): boolean {
  return (
    checker.getApparentType(checker.getBigIntType()).getProperty("toJSON") !== undefined ||
    patchedClassesIn(program).has("BigInt")
  );
}

function inspectOmitted({ kind, position, receiver }: InspectedType): PlainInspection {
  if (kind === "undefined") {
    if (position === "element") return receiver === "untyped" ? {} : faulty("nulled");
    return position === "top" && receiver === "exact" ? faulty("dropped") : {};
  }
  const reason = receiver === "exact" || position === "top" ? undefined : "dropped-function";
  return faulty(position === "element" ? "nulled" : "dropped", undefined, reason);
}

/** JSON calls `toJSON` once, and does not call it again on the result. */
function inspectConversion(inspected: InspectedType): PlainInspection | undefined {
  const { checker, type, isConverted } = inspected;
  const method =
    isConverted ||
    !mayDeclare(type, ts.escapeLeadingUnderscores("toJSON")) ||
    !genericOf(type).getProperty("toJSON")
      ? undefined
      : type.getProperty("toJSON");
  if (!method) return undefined;
  const result = checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
  if (!result || isOptional(method)) return {};
  const primitive = primitiveOf(result);
  const isPlatform = method.getDeclarations()?.every(isFromPlatform) ?? false;
  return {
    ...changed(inspected, primitive ? `a ${primitive}` : TO_JSON_RESULT),
    parts: isPlatform || isShapeless(checker, result) ? undefined : () => [{ type: result }],
  };
}

function inspectInstance(inspected: InspectedType, losesMembers: () => boolean): PlainInspection {
  const { checker, type, receiver, isConverted } = inspected;
  if (receiver === "untyped" || isConverted) return {};
  return losesMembers() || (receiver === "exact" && isClassInstance(checker, type))
    ? faulty("classLost")
    : {};
}

function inspectBuiltin(inspected: InspectedType, family: Family): PlainInspection {
  const { checker, type, onlyKeys } = inspected;
  if (family === "array") {
    const losesMembers = (): boolean =>
      isClassInstance(checker, type) && addedMembersOf(checker, type).length > 0;
    return { ...inspectInstance(inspected, losesMembers), parts: () => elementParts(checker, type) };
  }
  if (isPatched(inspected, family)) return changed(inspected, TO_JSON_RESULT);
  if (family === "promise") return faulty("unawaited");
  if (family === "typedArray" || family === "buffer") {
    if (type.getNumberIndexType() === checker.getBigIntType() && !hasBigIntToJson(inspected))
      return faulty("throws");
    return faulty(
      "changed",
      "an object with a key for each index",
      // Node's own `toJSON` gives a `Buffer` a form that can be read back.
      inspected.receiver === "untyped" && family === "buffer" ? "possible" : undefined,
    );
  }
  if (family === "boxed") {
    return builtinOf(checker, type)?.symbol.getName() === "BigInt" && !hasBigIntToJson(inspected)
      ? faulty("throws")
      : changed(inspected, "a primitive");
  }
  // A replacer array reads the keys that it lists, enumerable or not.
  if ([...(onlyKeys ?? [])].some((key) => type.getProperty(key))) return {};
  if (family === "error") {
    const declaresMessage =
      isClassInstance(checker, type) &&
      addedMembersOf(checker, type).some((member) => member.getName() === "message");
    // An interface with a constructor of its own is built by hand, and may have any property enumerable.
    const symbol = type.getSymbol();
    const isHandMade =
      symbol !== undefined &&
      (symbol.flags & ts.SymbolFlags.Variable) !== 0 &&
      !symbol.getDeclarations()?.some(isFromPlatform);
    if (declaresMessage) return { ...inspectInstance(inspected, () => true), parts: inspected.ownData };
    return isHandMade ? inspectInstance(inspected, () => true) : faulty("errorEmptied");
  }
  // `localStorage`, `dataset`, `location` and their like have enumerable keys of their own.
  const hasOwnKeys =
    checker.getIndexInfosOfType(type).length > 0 || builtinOf(checker, type)?.symbol.getName() === "Location";
  return family === "opaque" && hasOwnKeys ? {} : faulty("emptied");
}

export function inspectForJson(inspected: InspectedType): PlainInspection {
  const { checker, type, kind, onlyKeys } = inspected;
  if (kind === "bigint")
    return (type.getProperty("toJSON") ?? hasBigIntToJson(inspected))
      ? changed(inspected, TO_JSON_RESULT)
      : faulty("throws");
  const converted =
    (kind === "object" || kind === "function") && !isPlainFunction(type)
      ? inspectConversion(inspected)
      : undefined;
  if (converted) return converted;
  if (kind !== "object") return inspectOmitted(inspected);
  const family = familyOf(checker, type);
  if (family) return inspectBuiltin(inspected, family);
  if (!onlyKeys && hidesAllState(type)) return faulty("emptied");
  return {
    ...inspectInstance(inspected, () => losesMembersInCopy(checker, type)),
    parts: inspected.ownData,
  };
}
