import { builtinOf, familyOf } from "../../compiler/platform.js";
import { hasMemberNamed, hasOwnMember } from "../../compiler/symbols.js";
import { isCallable, primitiveOf } from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import { contentOf } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection } from "./inspected-type.js";

/** What `String` makes of a value, as far as its type tells. */
export function textFor(checker: Checker, type: ts.Type): string | undefined {
  const primitive = primitiveOf(type);
  if (isCallable(type) || primitive === "undefined" || primitive === "null") return undefined;
  const family = familyOf(checker, type);
  if (primitive || family === "array" || hasOwnMember(checker, type, "toString")) return "String(value)";
  return `[object ${builtinOf(checker, type)?.symbol.getName().replace("Readonly", "") ?? "Object"}]`;
}

/** Names and values, as in a query string or a Redis hash, where `String` makes text of each value. */
export function inspectForText({ checker, type, kind, position, ownData }: InspectedType): PlainInspection {
  if (kind !== "object")
    return kind === "function" ? faulty("stringified") : kind === "symbol" ? faulty("throws") : {};
  const family = familyOf(checker, type);
  if (family === "array" || (position === "top" && family === "map"))
    return { parts: () => contentOf(checker, type) };
  if (position === "top")
    return { parts: (family ?? hasMemberNamed(type, "[iterator]")) ? undefined : ownData };
  const writesItself =
    hasOwnMember(checker, type, "toString") ||
    family === "regexp" ||
    family === "error" ||
    hasMemberNamed(type, "[toPrimitive]");
  return writesItself ? {} : faulty("stringified", textFor(checker, type));
}
