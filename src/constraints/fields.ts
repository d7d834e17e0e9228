import * as v from "valibot";
import type { Specifier } from "../compiler/specifier.js";
import { parsePatterns } from "./patterns/parse.js";
import type { Keyword } from "./patterns/pattern.js";
import {
  MEMBER_NAME,
  oneOf,
  oneOrMore,
  parsedBy,
  type Schema,
  SLOT,
  specifierOf,
  STRING,
  TRUE_OR_FALSE,
} from "./schemas.js";

export interface Choice {
  of: readonly string[];
  /** Whether the key alone means `true`. */
  isFlag: boolean;
}

/** One key of a policy: what settings may give it, and how a tag spells its value. */
export interface Field {
  schema: Schema;
  spelling: "patterns" | "slots" | "names" | "text" | Choice | "none";
}

/** TypeScript's notation for a type, a kind of type such as `primitive`, or a type by where it is declared. */
export type TypePattern = Keyword | "self" | (string & {}) | Exclude<Specifier, string>;

export const FLAG: Field = { schema: TRUE_OR_FALSE, spelling: { of: [], isFlag: true } };
export const TEXT: Field = { schema: STRING, spelling: "text" };
export const NAMES: Field = { schema: oneOrMore(MEMBER_NAME, 0), spelling: "names" };
export const SLOTS: Field = { schema: oneOrMore(SLOT), spelling: "slots" };
export const PATTERNS: Field = {
  schema: oneOrMore(specifierOf(parsedBy(parsePatterns)), 0),
  spelling: "patterns",
};

export function choice(of: readonly string[], ...flags: boolean[]): Field {
  return { schema: oneOf(of, ...flags), spelling: { of, isFlag: flags.includes(true) } };
}

export function schemasOf(fields: Record<string, Field>): Record<string, Schema> {
  return Object.fromEntries(Object.entries(fields).map(([key, { schema }]) => [key, v.optional(schema)]));
}
