import { familyOf } from "../../compiler/platform.js";
import {
  isAnyOrUnknown,
  isCallable,
  isNever,
  primitiveOf,
  propertyTypeOf,
  typeArgumentsOf,
} from "../../compiler/types.js";
import {
  type Checker,
  intersectionConstituents,
  isBigIntLiteralType,
  isTemplateLiteralType,
  isTupleTypeReference,
  ts,
} from "../../compiler/typescript.js";
import type { Pattern, PatternPart } from "./pattern.js";
import type { Fits } from "./records.js";

function literalValueOf(checker: Checker, type: ts.Type): unknown {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (isBigIntLiteralType(type)) return BigInt(type.value.base10Value) * (type.value.negative ? -1n : 1n);
  return type.isLiteral() ? type.value : undefined;
}

function fitsTuple(checker: Checker, type: ts.Type, parts: readonly PatternPart[], fits: Fits): boolean {
  if (!isTupleTypeReference(type) || type.target.elementFlags.length !== parts.length) return false;
  return parts.every(({ types, isRest, isOptional }, index) => {
    const flags = type.target.elementFlags[index] ?? ts.ElementFlags.Required;
    const elements = isRest
      ? types.flatMap((each) => (each.kind === "array" ? each.element : [each]))
      : types;
    return (
      isRest === ((flags & ts.ElementFlags.Variable) !== 0) &&
      isOptional === ((flags & ts.ElementFlags.Optional) !== 0) &&
      fits(typeArgumentsOf(checker, type)[index], elements, isOptional)
    );
  });
}

function fitsRecord(
  checker: Checker,
  type: ts.Type,
  { parts, index }: Extract<Pattern, { kind: "record" }>,
  fits: Fits,
): boolean {
  if (
    primitiveOf(type) ||
    isAnyOrUnknown(type) ||
    isNever(type) ||
    isCallable(type) ||
    type.getProperties().length !== parts.length
  )
    return false;
  const [info] = checker.getIndexInfosOfType(type);
  return (
    (index ? fits(info?.keyType, index[0]) && fits(info?.type, index[1]) : !info) &&
    parts.every(({ name = "", types, isOptional }) =>
      fits(propertyTypeOf(checker, type, name), types, isOptional),
    )
  );
}

function fitsSignature(
  checker: Checker,
  type: ts.Type,
  { parts, result }: Extract<Pattern, { kind: "signature" }>,
  fits: Fits,
): boolean {
  const takesAnything =
    parts.length === 1 &&
    parts[0]?.isRest === true &&
    /^(\*|any)(\[\])?$/.test(parts[0].types[0]?.text ?? "");
  return type.getCallSignatures().some((signature) => {
    const parameters = signature.getParameters().map((each) => checker.getTypeOfSymbol(each));
    const hasParameters =
      parameters.length === parts.length &&
      parts.every(({ types, isOptional }, at) => fits(parameters[at], types, isOptional));
    return (takesAnything || hasParameters) && fits(signature.getReturnType(), result);
  });
}

/** Whether a type is the one that a pattern spells out in TypeScript's syntax, rather than names. */
export function hasSpelledForm(checker: Checker, type: ts.Type, pattern: Pattern, fits: Fits): boolean {
  const isArray = (isReadonly: boolean): boolean =>
    familyOf(checker, type) === "array" && !(isReadonly && type.getProperty("push"));
  switch (pattern.kind) {
    case "literal":
      return intersectionConstituents(type).some((part) => literalValueOf(checker, part) === pattern.value);
    case "template":
      return (
        isTemplateLiteralType(type) &&
        type.texts.join("\0") === pattern.texts.join("\0") &&
        pattern.holes.every((hole, at) => fits(type.types[at], hole))
      );
    case "array":
      return isArray(pattern.isReadonly) && fits(type.getNumberIndexType(), pattern.element);
    case "tuple":
      return isArray(pattern.isReadonly) && fitsTuple(checker, type, pattern.parts, fits);
    case "record":
      return fitsRecord(checker, type, pattern, fits);
    case "signature":
      return fitsSignature(checker, type, pattern, fits);
    case "intersection":
      return pattern.parts.every((part) =>
        [type, ...intersectionConstituents(type)].some((each) => fits(each, part)),
      );
    default:
      return true;
  }
}
