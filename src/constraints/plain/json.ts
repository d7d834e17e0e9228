import { memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isClassInstance } from "../../program/lineage.js";
import { isFromPlatform, projectFilesWith } from "../../program/origin.js";
import { builtinOf, type Family, familyOf } from "../../program/platform.js";
import {
  genericOf,
  isOptional,
  isPlainFunction,
  isShapeless,
  mayDeclare,
  primitiveOf,
} from "../../program/types.js";
import { invocationsOf } from "../../syntax/invocations.js";
import { operationsIn } from "../../syntax/outline.js";
import { elementParts } from "../../verdicts/parts.js";
import { addedMembersOf, hidesAllState, losesMembersInCopy } from "../../verdicts/shape.js";
import { faulty, type PlainInspection, type Specimen } from "./specimen.js";

/** The content arrives, in another form. Only a receiver that counts on the old form minds. */
function changed({ receiver }: Specimen, form: string): PlainInspection {
  return receiver === "untyped" ? {} : faulty("changed", form);
}

const patchesBigInt = memoize((program: ts.Program): boolean => {
  const namesIt = (node: ts.Node): boolean =>
    /\bBigInt\b[^]*\bprototype\b[^]*\btoJSON\b/.test(node.getText());
  return projectFilesWith(program, "BigInt").some((file) =>
    [
      ...operationsIn(file, [ts.SyntaxKind.EqualsToken]).map(({ left }) => left),
      ...invocationsOf(file, "defineProperty", "assign"),
    ].some(namesIt),
  );
});

/** Whether the project gives `BigInt.prototype` a `toJSON`, in its types or only at run time. */
function teachesBigInt({ checker, program }: Specimen): boolean {
  return (
    checker.getApparentType(checker.getBigIntType()).getProperty("toJSON") !== undefined ||
    patchesBigInt(program)
  );
}

function inspectOmitted({ kind, position, receiver }: Specimen): PlainInspection {
  if (kind === "undefined") {
    if (position === "element") return receiver === "untyped" ? {} : faulty("nulled");
    return position === "top" && receiver === "exact" ? faulty("dropped") : {};
  }
  const reason = receiver === "exact" || position === "top" ? undefined : "dropped-function";
  return faulty(position === "element" ? "nulled" : "dropped", undefined, reason);
}

/** JSON calls `toJSON` once, and does not call it again on the result. */
function inspectConversion(specimen: Specimen): PlainInspection | undefined {
  const { checker, type, isConverted } = specimen;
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
    ...changed(specimen, primitive ? `a ${primitive}` : "what its `toJSON` returns"),
    parts: isPlatform || isShapeless(checker, result) ? undefined : () => [{ type: result }],
  };
}

function inspectInstance(specimen: Specimen, losesMembers: () => boolean): PlainInspection {
  const { checker, type, receiver, isConverted } = specimen;
  if (receiver === "untyped" || isConverted) return {};
  return losesMembers() || (receiver === "exact" && isClassInstance(checker, type))
    ? faulty("classLost")
    : {};
}

function inspectBuiltin(specimen: Specimen, family: Family): PlainInspection {
  const { checker, type, onlyKeys } = specimen;
  if (family === "array") {
    const losesMembers = (): boolean => isClassInstance(checker, type) && addedMembersOf(type).length > 0;
    return { ...inspectInstance(specimen, losesMembers), parts: () => elementParts(checker, type) };
  }
  if (family === "promise") return faulty("unawaited");
  if (family === "typedArray" || family === "buffer") {
    if (type.getNumberIndexType() === checker.getBigIntType() && !teachesBigInt(specimen))
      return faulty("throws");
    return faulty(
      "changed",
      "an object with a key for each index",
      specimen.receiver === "untyped" ? "possible" : undefined,
    );
  }
  if (family === "boxed") {
    return builtinOf(checker, type)?.symbol.getName() === "BigInt" && !teachesBigInt(specimen)
      ? faulty("throws")
      : changed(specimen, "a primitive");
  }
  // A replacer array reads the keys that it lists, enumerable or not.
  if ([...(onlyKeys ?? [])].some((key) => type.getProperty(key))) return {};
  if (family === "error") {
    const declaresMessage =
      isClassInstance(checker, type) && addedMembersOf(type).some((member) => member.getName() === "message");
    // An interface with a constructor of its own is built by hand, and may have any property enumerable.
    const symbol = type.getSymbol();
    const isHandMade =
      symbol !== undefined &&
      (symbol.flags & ts.SymbolFlags.Variable) !== 0 &&
      !symbol.getDeclarations()?.some(isFromPlatform);
    if (declaresMessage) return { ...inspectInstance(specimen, () => true), parts: specimen.ownData };
    return isHandMade ? inspectInstance(specimen, () => true) : faulty("errorEmptied");
  }
  // `localStorage`, `dataset`, `location` and their like have enumerable keys of their own.
  const hasOwnKeys =
    checker.getIndexInfosOfType(type).length > 0 || builtinOf(checker, type)?.symbol.getName() === "Location";
  return family === "opaque" && hasOwnKeys ? {} : faulty("emptied");
}

export function inspectForJson(specimen: Specimen): PlainInspection {
  const { checker, type, kind, onlyKeys } = specimen;
  if (kind === "bigint")
    return (type.getProperty("toJSON") ?? teachesBigInt(specimen))
      ? changed(specimen, "what its `toJSON` returns")
      : faulty("throws");
  const converted =
    (kind === "object" || kind === "function") && !isPlainFunction(type)
      ? inspectConversion(specimen)
      : undefined;
  if (converted) return converted;
  if (kind !== "object") return inspectOmitted(specimen);
  const family = familyOf(checker, type);
  if (family) return inspectBuiltin(specimen, family);
  if (!onlyKeys && hidesAllState(type)) return faulty("emptied");
  return {
    ...inspectInstance(specimen, () => losesMembersInCopy(checker, type)),
    parts: specimen.ownData,
  };
}
