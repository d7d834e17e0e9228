import * as v from "valibot";
import type { OneOrMore } from "../../collections.js";
import { matches } from "../../patterns/match.js";
import { patternsOf } from "../../patterns/parse.js";
import type { Alternatives } from "../../patterns/pattern.js";
import { matchersFor } from "../../patterns/resolve.js";
import { contentOf } from "../../verdicts/shape.js";
import type { Context } from "../../verdicts/verdict.js";
import { choice, type Field, PATTERNS, type TypePattern } from "../fields.js";
import { either, isTable, keyed, oneOf } from "../schemas.js";
import { inspectForClone } from "./clone.js";
import { inspectForJson } from "./json.js";
import { inspectForLiteral } from "./literal.js";
import { faulty, type PlainInspection, type PlainReason, type Specimen } from "./specimen.js";

/** `docs/rules/require-plain-data.md` says what each admits. */
const BASES = {
  pod: (specimen) => inspectForLiteral(specimen, "pod"),
  json: inspectForJson,
  clone: inspectForClone,
  "json-like": (specimen) => inspectForLiteral(specimen, "json-like"),
  "json-only": (specimen) => inspectForLiteral(specimen, "json-only"),
} satisfies Record<string, (specimen: Specimen) => PlainInspection>;

export type Base = keyof typeof BASES;

/** What can become of a value that is rejected. */
const RESULTS = [
  "throws",
  "emptied",
  "dropped",
  "classLost",
  "stringified",
  "notPlain",
] as const satisfies PlainReason[];
type Result = (typeof RESULTS)[number];

/** A base profile, with what one library does otherwise. */
export interface ProfileSettings {
  base: Base;
  /** What else it takes. What such a collection or promise holds is still judged. */
  admits?: OneOrMore<TypePattern>;
  /** What else it takes as the whole value, but not as a member: a stream, say. */
  admitsWhole?: OneOrMore<TypePattern>;
  /** What it does not take, by what becomes of it. */
  rejects?: Partial<Record<Result, OneOrMore<TypePattern>>>;
  /** What becomes of a value that the base finds not to be plain. */
  otherwise?: Result;
}

export interface Profile {
  /** Equal for profiles that judge alike. */
  key: string;
  base: Base;
  admits: Alternatives;
  admitsWhole: Alternatives;
  rejects: readonly (readonly [Result, Alternatives])[];
  otherwise: Result;
}

const base = choice(Object.keys(BASES), false);
const patterns = v.optional(PATTERNS.schema);
const own = keyed({
  base: oneOf(Object.keys(BASES)),
  admits: patterns,
  admitsWhole: patterns,
  rejects: v.optional(keyed(Object.fromEntries(RESULTS.map((result) => [result, patterns])))),
  otherwise: v.optional(oneOf(RESULTS)),
});

export const PROFILE: Field = {
  ...base,
  schema: either([base.schema, own], (input) => (isTable(input) ? own : base.schema)),
};

export function readProfile(settings: Base | ProfileSettings): Profile {
  const {
    base,
    admits,
    admitsWhole,
    rejects = {},
    otherwise = "notPlain",
  }: ProfileSettings = typeof settings === "string" ? { base: settings } : settings;
  return {
    key: JSON.stringify(settings),
    base,
    admits: patternsOf(admits),
    admitsWhole: patternsOf(admitsWhole),
    rejects: RESULTS.map((result) => [result, patternsOf(rejects[result])]),
    otherwise,
  };
}

export function inspectFor(context: Context, profile: Profile, specimen: Specimen): PlainInspection {
  const { checker, type, position } = specimen;
  const isIn = (listed: Alternatives): boolean =>
    matchersFor(context, listed).some((matcher) => matches(checker, type, matcher));
  if (isIn(profile.admits) || (position === "top" && isIn(profile.admitsWhole)))
    return { parts: () => contentOf(checker, type) };
  const [result] = profile.rejects.find(([, listed]) => isIn(listed)) ?? [];
  if (result) return faulty(result);
  const inspection = BASES[profile.base](specimen);
  return inspection.fault?.reason === "notPlain" && profile.otherwise !== "notPlain"
    ? faulty(profile.otherwise)
    : inspection;
}
