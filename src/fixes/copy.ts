import { isPlatformValue } from "../compiler/symbols.js";
import { constituentsOf } from "../compiler/types.js";
import type { Checker, ts } from "../compiler/typescript.js";
import { type Suggestion, wrap } from "./edits.js";

const COPIES = { array: ["[...", "]"], map: ["new Map(", ")"], set: ["new Set(", ")"] } as const;

/** A tuple or a subclass would lose its type in the copy, and a missing container cannot be copied. */
export function copyFirst(
  checker: Checker,
  source: ts.Expression,
  family: keyof typeof COPIES,
): Suggestion<"copy">[] {
  const expected = checker.getContextualType(source);
  const isPlain = (type: ts.Type): boolean =>
    /^(Array|Map|Set)$/.test(checker.getNonNullableType(type).getSymbol()?.getName() ?? "");
  const isPresent = constituentsOf(checker, checker.getTypeAtLocation(source)).length === 1;
  if (!expected || !isPlain(expected) || !isPresent) return [];
  const [before, after] = COPIES[family];
  const canConstruct =
    family === "array" || isPlatformValue(checker, family === "map" ? "Map" : "Set", source);
  return canConstruct ? [{ messageId: "copy", edits: wrap(source, before, after) }] : [];
}
