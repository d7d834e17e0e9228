import * as v from "valibot";
import { hint } from "../wording.js";
import { checkMemberNames } from "./member-names.js";
import { patternProblemIn } from "./patterns/parse.js";
import { SLOT_SYNTAX, slotMeantBy } from "./slots.js";

export type Schema = v.GenericSchema;
type Issue = v.BaseIssue<unknown>;

export const UNKNOWN_KEY = "is not a known key.";

const mustBe = (expected: string) => (issue: Issue) => `must be ${expected}, not ${issue.received}.`;
export const isTable = (input: unknown): input is Record<string, unknown> =>
  typeof input === "object" && input !== null && !Array.isArray(input);

/** Choosing the schema by the input, rather than trying each in a union, keeps the errors exact. `options` lists the choices. */
export function either(options: readonly Schema[], choose: (input: unknown) => Schema): Schema {
  return Object.assign(v.lazy(choose), { options });
}

export function table(schema: Schema, expected: string): Schema {
  return either([schema], (input) => (isTable(input) ? schema : v.never(mustBe(expected))));
}

export function keyed(entries: Record<string, Schema>, expected = "an object"): Schema {
  const explain = (issue: Issue): string =>
    issue.expected === "never"
      ? UNKNOWN_KEY + hint(String(issue.input), Object.keys(entries))
      : "is missing.";
  return table(v.strictObject(entries, explain), expected);
}

export function oneOrMore(item: Schema, least = 1): Schema {
  const list = v.pipe(v.array(item), v.minLength(least, "must not be empty."));
  return either([item, list], (input) => (Array.isArray(input) ? list : item));
}

export function oneOf(names: readonly string[], ...flags: boolean[]): Schema {
  const explain = ({ input, received }: Issue): string =>
    `cannot be ${received}.${hint(String(input), names)}${flags.includes(true) ? " It may also be true." : ""}`;
  return v.union([v.picklist(names, explain), ...flags.map((each) => v.literal(each, explain))], explain);
}

export const STRING = v.string(mustBe("a string"));
export const NAME = v.pipe(STRING, v.nonEmpty("must not be empty."));
export const TRUE_OR_FALSE = v.boolean(mustBe("true or false"));
export const SLOT = v.pipe(
  NAME,
  v.check(
    (text) => slotMeantBy(text) === undefined,
    ({ input, received }) => `cannot be ${received}. Write ${JSON.stringify(slotMeantBy(input))}.`,
  ),
  v.regex(SLOT_SYNTAX, mustBe('a parameter\'s name, or a path such as "options.data"')),
);

const MAX_QUOTED = 80;

/** A text that `parse` accepts. */
export function parsedBy(parse: (text: string) => unknown): Schema {
  return v.pipe(
    NAME,
    v.rawCheck(({ dataset, addIssue }) => {
      const problem = dataset.typed && !dataset.issues ? patternProblemIn(dataset.value, parse) : undefined;
      const text = String(dataset.value);
      const quoted = JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);
      if (problem !== undefined) addIssue({ message: `is ${quoted}, which ${problem}` });
    }),
  );
}

const LISTED_NAMES = parsedBy(checkMemberNames);

/** ESLint merges and stores settings as data, so a regular expression has to be text. */
export const MEMBER_NAME = either([LISTED_NAMES], (input) =>
  input instanceof RegExp
    ? v.never(`must be a string. Write ${JSON.stringify(String(input))}.`)
    : LISTED_NAMES,
);

/** A `name`, alone or with the place that it comes from. */
export function specifierOf(name: Schema): Schema {
  const base = { from: oneOf(["file", "lib", "package", "directive"]), name: oneOrMore(name) };
  const loose = keyed(
    { ...base, path: v.optional(NAME), package: v.optional(NAME) },
    "a name or a { from, name } specifier",
  );
  const bySource = new Map<unknown, Schema>([
    ["lib", keyed({ ...base, from: v.literal("lib") })],
    ["file", keyed({ ...base, from: v.literal("file"), path: v.optional(NAME) })],
    ["package", keyed({ ...base, from: v.literal("package"), package: NAME })],
    ["directive", keyed({ from: v.literal("directive"), name: oneOrMore(NAME) })],
  ]);
  return either([name, ...bySource.values()], (input) =>
    typeof input === "string" ? name : ((isTable(input) ? bySource.get(input.from) : undefined) ?? loose),
  );
}
