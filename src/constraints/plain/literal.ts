import { isClassInstance } from "../../compiler/ancestors.js";
import { familyOf } from "../../compiler/platform.js";
import { elementParts } from "../verdicts/parts.js";
import { losesMembersInCopy } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection } from "./inspected-type.js";

/** For the profiles that convert nothing: they take what a literal can spell, and differ in the primitives. */
export function inspectForLiteral(
  { checker, type, kind, ownData }: InspectedType,
  profile: "pod" | "json-like" | "json-only",
): PlainInspection {
  if (kind === "bigint") return profile === "pod" ? {} : faulty("notPlain");
  if (kind === "undefined") return profile === "json-only" ? faulty("notPlain") : {};
  if (kind !== "object") return faulty("notPlain");
  const family = familyOf(checker, type);
  if (
    (family ?? "array") !== "array" ||
    isClassInstance(checker, type) ||
    losesMembersInCopy(checker, type)
  ) {
    return faulty("notPlain", "an instance of a class");
  }
  return { parts: () => (family === "array" ? elementParts(checker, type) : ownData()) };
}
