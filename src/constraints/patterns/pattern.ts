import type { Specifier } from "../../compiler/specifier.js";

export const KEYWORDS = [
  "string",
  "number",
  "bigint",
  "boolean",
  "symbol",
  "null",
  "undefined",
  "any",
  "unknown",
  "void",
  "never",
  "object",
  "primitive",
  "literal",
  "branded",
  "enum",
  "function",
  "class",
] as const;

export type Keyword = (typeof KEYWORDS)[number];

/** The words that mean something in a pattern without being declared. */
export const PATTERN_WORDS: readonly string[] = [...KEYWORDS, "self"];

/** A type matches a list of patterns if each of its constituents matches one of them. */
export type Alternatives = readonly Pattern[];

export interface PatternPart {
  name?: string;
  types: Alternatives;
  isOptional: boolean;
  isRest: boolean;
}

export type Form =
  | { kind: "anything" | "self" }
  | { kind: "keyword"; keyword: Keyword }
  | { kind: "name"; specifier: Specifier; typeArguments?: readonly Alternatives[] }
  | { kind: "literal"; value: string | number | bigint | boolean }
  | { kind: "template"; texts: readonly string[]; holes: readonly Alternatives[] }
  | { kind: "array"; element: Alternatives; isReadonly: boolean }
  | { kind: "tuple"; parts: readonly PatternPart[]; isReadonly: boolean }
  | {
      kind: "record";
      parts: readonly PatternPart[];
      index?: readonly [key: Alternatives, value: Alternatives];
    }
  | { kind: "signature"; parts: readonly PatternPart[]; result: Alternatives }
  | { kind: "intersection"; parts: readonly Alternatives[] }
  | { kind: "keyof"; operand: Pattern }
  | { kind: "indexed"; operand: Pattern; index: Alternatives };

/** One alternative of `allow`, `deny` and their like, with its text as it was written. */
export type Pattern = Form & { text: string };

function innerPatternsOf(pattern: Pattern): Alternatives {
  switch (pattern.kind) {
    case "name":
      return pattern.typeArguments?.flat() ?? [];
    case "array":
      return pattern.element;
    case "keyof":
      return [pattern.operand];
    case "indexed":
      return [pattern.operand, ...pattern.index];
    case "template":
      return pattern.holes.flat();
    case "intersection":
      return pattern.parts.flat();
    case "tuple":
      return pattern.parts.flatMap(({ types }) => types);
    case "record":
      return [...pattern.parts.flatMap(({ types }) => types), ...(pattern.index?.flat() ?? [])];
    case "signature":
      return [...pattern.parts.flatMap(({ types }) => types), ...pattern.result];
    default:
      return [];
  }
}

export type NamePattern = Extract<Pattern, { kind: "name" }>;

/** Some patterns, and those in them at every depth. */
export function allPatternsIn(patterns: Alternatives): Pattern[] {
  return patterns.flatMap((pattern) => [pattern, ...allPatternsIn(innerPatternsOf(pattern))]);
}

export function namePatternsIn(patterns: Alternatives): NamePattern[] {
  return allPatternsIn(patterns).filter((each) => each.kind === "name");
}

/** Whether a pattern takes a part of another type, as `V["id"]` and `keyof V` do. */
export function isPartPattern(pattern: Pattern): pattern is Extract<Pattern, { operand: Pattern }> {
  return pattern.kind === "keyof" || pattern.kind === "indexed";
}
