import * as v from "valibot";
import { memoize, type OneOrMore, remember } from "../../collections.js";
import { ancestorSymbolsOf } from "../../compiler/ancestors.js";
import { AWAITED } from "../../compiler/paths.js";
import { primitiveOf, typeArgumentsOf } from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import { choice, type Field, PATTERNS, type TypePattern } from "../fields.js";
import { matchedSymbols, type Matcher, matches } from "../patterns/match.js";
import { patternsOf } from "../patterns/parse.js";
import type { Alternatives } from "../patterns/pattern.js";
import { matchersFor } from "../patterns/resolve.js";
import { either, isTable, keyed, oneOf } from "../schemas.js";
import type { Part } from "../verdicts/parts.js";
import { contentOf } from "../verdicts/shape.js";
import type { Context } from "../verdicts/verdict.js";
import { inspectForAny } from "./any.js";
import { inspectForClone } from "./clone.js";
import { faulty, type InspectedType, type PlainInspection, type PlainMessageId } from "./inspected-type.js";
import { inspectForFields } from "./fields.js";
import { inspectForJson } from "./json.js";
import { inspectForLiteral } from "./literal.js";
import { isNeverProxied, needsPrivateFields } from "./proxies.js";
import { inspectForReact } from "./react.js";
import { inspectForText, textFor } from "./text.js";

/** `docs/rules/require-plain-data.md` says what each admits. */
const BASES = {
  pod: (inspected) => inspectForLiteral(inspected, "pod"),
  json: inspectForJson,
  clone: inspectForClone,
  react: inspectForReact,
  text: inspectForText,
  any: inspectForAny,
  fields: inspectForFields,
  "json-like": (inspected) => inspectForLiteral(inspected, "json-like"),
  "json-only": (inspected) => inspectForLiteral(inspected, "json-only"),
} satisfies Record<string, (inspected: InspectedType) => PlainInspection>;

export type Base = keyof typeof BASES;

/** What can become of a value that is rejected. */
const RESULTS = [
  "throws",
  "emptied",
  "errorEmptied",
  "dropped",
  "classLost",
  "stringified",
  "notPlain",
  "proxied",
  "untracked",
] as const satisfies PlainMessageId[];
type Result = (typeof RESULTS)[number];

/** A base profile, with what one library does otherwise. */
export interface ProfileSettings extends Exceptions {
  base: Base;
  /** What holds only for the whole value and not for a member: that it may be a stream, say. */
  whole?: Exceptions;
  /** What becomes of a value that the base finds not to be plain, or not to be text. */
  otherwise?: Result;
  /** What becomes of an instance with a `toJSON`, where that is not called. */
  withToJSON?: Result;
  /** What becomes of an instance with `#private` fields. */
  withPrivateFields?: Result;
  /** Wrappers such as `Observable`, whose first type argument is judged in their place. For a function it is the result. */
  unwraps?: OneOrMore<TypePattern>;
  /** The profile that judges whatever is no plain object or array, with all that it holds. */
  instances?: Base;
}

interface Exceptions {
  /** What else it takes. What such a collection or promise holds is still judged. */
  admits?: OneOrMore<TypePattern>;
  /** What it does not take, by what becomes of it. */
  rejects?: Partial<Record<Result, OneOrMore<TypePattern>>>;
}

/** Patterns with what becomes of a type that matches them; nothing, if it is admitted. The closest match decides, and of equal ones the first. */
type Outcomes = readonly (readonly [Result | undefined, Alternatives])[];

export interface Profile {
  /** Equal for profiles that judge alike. */
  key: string;
  base: Base;
  anywhere: Outcomes;
  whole: Outcomes;
  otherwise: Result;
  withToJSON?: Result;
  withPrivateFields?: Result;
  unwraps: Alternatives;
  instances?: Profile;
}

const base = choice(Object.keys(BASES), false);
const patterns = v.optional(PATTERNS.schema);
const exceptions = {
  admits: patterns,
  rejects: v.optional(keyed(Object.fromEntries(RESULTS.map((result) => [result, patterns])))),
};
const own = keyed({
  base: oneOf(Object.keys(BASES)),
  ...exceptions,
  whole: v.optional(keyed(exceptions)),
  otherwise: v.optional(oneOf(RESULTS)),
  withToJSON: v.optional(oneOf(RESULTS)),
  withPrivateFields: v.optional(oneOf(RESULTS)),
  unwraps: patterns,
  instances: v.optional(oneOf(Object.keys(BASES))),
});

export const PROFILE: Field = {
  ...base,
  schema: either([base.schema, own], (input) => (isTable(input) ? own : base.schema)),
};

function outcomesOf({ admits, rejects = {} }: Exceptions = {}): Outcomes {
  const rejected = RESULTS.map((result) => [result, patternsOf(rejects[result])] as const);
  return [[undefined, patternsOf(admits)] as const, ...rejected].filter(([, listed]) => listed.length > 0);
}

export function readProfile(named: Base | ProfileSettings): Profile {
  const settings: ProfileSettings = typeof named === "string" ? { base: named } : named;
  const { whole, otherwise = "notPlain", withToJSON, withPrivateFields } = settings;
  return {
    key: JSON.stringify(named),
    base: settings.base,
    anywhere: outcomesOf(settings),
    whole: outcomesOf(whole),
    otherwise,
    withToJSON,
    withPrivateFields,
    unwraps: patternsOf(settings.unwraps),
    instances: settings.instances && readProfile(settings.instances),
  };
}

const matchersIn = memoize<Checker, WeakMap<Alternatives, Matcher[]>>(() => new WeakMap());

/** A `Buffer` is closer to `Buffer` than to `Uint8Array`, and closer to that than to `object`. */
function distanceOf(checker: Checker, type: ts.Type, matcher: Matcher): number {
  const [symbol] = matchedSymbols(checker, type, matcher);
  if (symbol) return 1 + Math.max(0, ancestorSymbolsOf(checker, type).indexOf(symbol));
  return matcher.kind === "keyword" ? Number.MAX_SAFE_INTEGER : 0;
}

const unwrapped = (checker: Checker, type: ts.Type): Part[] =>
  [type.getCallSignatures().at(-1)?.getReturnType() ?? typeArgumentsOf(checker, type)[0]].flatMap((each) =>
    each ? { type: each, step: AWAITED } : [],
  );

/** What a profile says of a type over and above its base. */
export function exceptionFor(
  { program, checker }: Context,
  profile: Profile,
  type: ts.Type,
  position: InspectedType["position"],
): PlainInspection | undefined {
  const matching = (listed: Alternatives): Matcher[] =>
    remember(matchersIn(checker), listed, () => matchersFor({ checker, program }, listed)).filter((matcher) =>
      matches(checker, type, matcher),
    );
  const closest = (outcomes: Outcomes): { result: Result | undefined } | undefined =>
    outcomes
      .flatMap(([result, listed]) =>
        matching(listed).map((matcher) => ({ result, distance: distanceOf(checker, type, matcher) })),
      )
      .sort((a, b) => a.distance - b.distance)[0];
  const exception = (position === "top" ? closest(profile.whole) : undefined) ?? closest(profile.anywhere);
  const { result } = exception ?? {};
  if (result) return faulty(result, result === "stringified" ? textFor(checker, type) : undefined);
  if (exception) return { parts: () => contentOf(checker, type) };
  if (matching(profile.unwraps).length > 0) return { parts: () => unwrapped(checker, type) };
  const { withToJSON, withPrivateFields } = primitiveOf(type) ? ({} as Partial<Profile>) : profile;
  if (withPrivateFields && isNeverProxied(checker, type)) return {};
  return withPrivateFields && needsPrivateFields(type)
    ? faulty(withPrivateFields)
    : withToJSON && type.getProperty("toJSON") && faulty(withToJSON);
}

export function inspectFor(profile: Profile, inspected: InspectedType): PlainInspection {
  if (inspected.kind === "null") return {};
  const inspection = BASES[profile.base](inspected);
  return /^(notPlain|stringified)$/.test(inspection.fault?.messageId ?? "") &&
    profile.otherwise !== "notPlain"
    ? faulty(profile.otherwise)
    : inspection;
}
