import * as v from "valibot";
import { memoize, type OneOrMore, remember } from "../../collections.js";
import { isFromPackage } from "../../compiler/origin.js";
import { AWAITED } from "../../compiler/paths.js";
import { hasMemberNamed } from "../../compiler/symbols.js";
import { primitiveOf, typeArgumentsOf } from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import { choice, type Field, PATTERNS, type TypePattern } from "../fields.js";
import { type Matcher, matches } from "../patterns/match.js";
import { patternsOf } from "../patterns/parse.js";
import type { Alternatives } from "../patterns/pattern.js";
import { matchersFor } from "../patterns/resolve.js";
import { either, isTable, keyed, oneOf } from "../schemas.js";
import { contentOf } from "../verdicts/shape.js";
import type { Context } from "../verdicts/verdict.js";
import { inspectForAny } from "./any.js";
import { inspectForClone } from "./clone.js";
import { faulty, type InspectedType, type PlainInspection, type PlainMessageId } from "./inspected-type.js";
import { inspectForJson } from "./json.js";
import { inspectForLiteral } from "./literal.js";
import { inspectForReact } from "./react.js";
import { inspectForText } from "./text.js";

/** `docs/rules/require-plain-data.md` says what each admits. */
const BASES = {
  pod: (inspected) => inspectForLiteral(inspected, "pod"),
  json: inspectForJson,
  clone: inspectForClone,
  react: inspectForReact,
  text: inspectForText,
  any: inspectForAny,
  "json-like": (inspected) => inspectForLiteral(inspected, "json-like"),
  "json-only": (inspected) => inspectForLiteral(inspected, "json-only"),
} satisfies Record<string, (inspected: InspectedType) => PlainInspection>;

export type Base = keyof typeof BASES;

/** What can become of a value that is rejected. */
const RESULTS = [
  "throws",
  "emptied",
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
  /** Wrappers such as `Observable`, whose first type argument is judged in their place. */
  unwraps?: OneOrMore<TypePattern>;
}

interface Exceptions {
  /** What else it takes. What such a collection or promise holds is still judged. */
  admits?: OneOrMore<TypePattern>;
  /** What it does not take, by what becomes of it. */
  rejects?: Partial<Record<Result, OneOrMore<TypePattern>>>;
}

/** Patterns with what becomes of a type that matches them; nothing, if it is admitted. The first that matches decides. */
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
  };
}

const matchersIn = memoize<Checker, WeakMap<Alternatives, Matcher[]>>(() => new WeakMap());

/** Vue leaves alone what `markRaw` has marked and the instance of a component, with all that they hold. Both show in the type. */
const isNeverProxied = (type: ts.Type): boolean =>
  hasMemberNamed(type, "[RawSymbol]") ||
  (type.getProperty("$forceUpdate")?.getDeclarations() ?? []).some((each) =>
    isFromPackage(each, "@vue/runtime-core"),
  );

/** What a profile says of a type over and above its base. */
export function exceptionFor(
  { program, checker }: Context,
  profile: Profile,
  type: ts.Type,
  position: InspectedType["position"],
): PlainInspection | undefined {
  const isListed = ([, listed]: Outcomes[number]): boolean =>
    remember(matchersIn(checker), listed, () => matchersFor({ checker, program }, listed)).some((matcher) =>
      matches(checker, type, matcher),
    );
  const exception =
    (position === "top" ? profile.whole.find(isListed) : undefined) ?? profile.anywhere.find(isListed);
  if (exception) return exception[0] ? faulty(exception[0]) : { parts: () => contentOf(checker, type) };
  if (isListed([undefined, profile.unwraps]))
    return {
      parts: () =>
        typeArgumentsOf(checker, type)
          .slice(0, 1)
          .map((each) => ({ type: each, step: AWAITED })),
    };
  const { withToJSON, withPrivateFields } = primitiveOf(type) ? ({} as Partial<Profile>) : profile;
  if (withPrivateFields && isNeverProxied(type)) return {};
  const isProxied =
    withPrivateFields && type.getProperties().some((member) => member.getName().startsWith("#"));
  return isProxied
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
