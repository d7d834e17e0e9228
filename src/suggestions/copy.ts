import type { ts } from "../compiler.js";
import { isPlatformValue } from "../program/symbols.js";
import { membersOf } from "../program/types.js";
import type { Widening } from "../usage/widening.js";
import { type Suggestion, wrap } from "./edits.js";

const COPIES = { array: ["[...", "]"], map: ["new Map(", ")"], set: ["new Set(", ")"] } as const;

/** A tuple or a subclass would lose its type in the copy, and a missing container cannot be copied. */
export function copyFirst(checker: ts.TypeChecker, { source, family }: Widening): Suggestion<"copy">[] {
  const expected = checker.getContextualType(source);
  const isPlain = (type: ts.Type): boolean =>
    /^(Array|Map|Set)$/.test(checker.getNonNullableType(type).getSymbol()?.getName() ?? "");
  const isPresent = membersOf(checker, checker.getTypeAtLocation(source)).length === 1;
  if (!expected || !isPlain(expected) || !isPresent) return [];
  const [before, after] = COPIES[family];
  const canConstruct =
    family === "array" || isPlatformValue(checker, family === "map" ? "Map" : "Set", source);
  return canConstruct ? [{ messageId: "copy", edits: wrap(source, before, after) }] : [];
}
