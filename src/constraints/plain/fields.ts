import { familyOf } from "../../compiler/platform.js";
import { elementParts } from "../verdicts/parts.js";
import { hidesAllState } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection } from "./inspected-type.js";

/** For a writer that reads the own fields of any object, and so finds nothing in a built-in one. */
export function inspectForFields({ checker, type, kind, ownData }: InspectedType): PlainInspection {
  if (kind === "function") return faulty("dropped", undefined, "dropped-function");
  if (kind !== "object") return {};
  const family = familyOf(checker, type);
  if (family === "array") return { parts: () => elementParts(checker, type) };
  if (family) return faulty("notPlain");
  return hidesAllState(type) ? faulty("emptied") : { parts: ownData };
}
