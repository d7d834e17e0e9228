import * as v from "valibot";
import { ORDERS } from "../traits/comparable.js";
import { ITERATIONS } from "../traits/iteration.js";
import { PROFILES, RECEIVERS } from "../traits/plain/specimen.js";
import { hint } from "../wording.js";
import { SLOT_SYNTAX } from "./model.js";
import type { Settings } from "./settings.js";

type Schema = v.GenericSchema;
type Issue = v.BaseIssue<unknown>;

export const STATED_ITERATIONS = ["sorted", "insertion", "position", "unspecified"] as const;
const UNKNOWN_KEY = "is not a known key.";

export class SettingsError extends Error {
  override name = "SettingsError";

  constructor(
    table: "policies" | "types" | undefined,
    entry: string | undefined,
    key: string,
    cause: string,
  ) {
    const owner =
      entry === undefined ? "" : `${table === "types" ? "type" : "policy"} ${JSON.stringify(entry)}`;
    const subject = [owner, key === "" ? "" : JSON.stringify(key)].filter(Boolean).join(": ");
    super(`Invalid settings["container-types"]: ${subject || "it"} ${cause}`);
    // The mistake is in the user's config; a trace through the plugin would only bury the message.
    this.stack = `${this.name}: ${this.message}`;
  }
}

const mustBe = (expected: string) => (issue: Issue) => `must be ${expected}, not ${issue.received}.`;
const isTable = (input: unknown): boolean =>
  typeof input === "object" && input !== null && !Array.isArray(input);

/** Choosing the schema by the input, rather than trying each in a union, keeps the errors exact. */
function table(schema: Schema, expected: string): Schema {
  return v.lazy((input) => (isTable(input) ? schema : v.never(mustBe(expected))));
}

function fields(entries: Record<string, Schema>, expected = "an object"): Schema {
  const explain = (issue: Issue): string =>
    issue.expected === "never"
      ? UNKNOWN_KEY + hint(String(issue.input), Object.keys(entries))
      : "is missing.";
  return table(v.strictObject(entries, explain), expected);
}

function oneOrMore(item: Schema, least = 1): Schema {
  const list = v.pipe(v.array(item), v.minLength(least, "must not be empty."));
  return v.lazy((input) => (Array.isArray(input) ? list : item));
}

function choice(names: readonly string[], ...flags: boolean[]): Schema {
  const allowed = new Set<unknown>([...names, ...flags]);
  const explain = ({ input, received }: Issue): string =>
    `cannot be ${received}.${hint(String(input), names)}${flags.includes(true) ? " It may also be true." : ""}`;
  return v.custom((input) => allowed.has(input), explain);
}

const name = v.pipe(v.string(mustBe("a string")), v.nonEmpty("must not be empty."));
const flag = v.boolean(mustBe("true or false"));
const slot = v.pipe(
  name,
  v.regex(SLOT_SYNTAX, mustBe('a parameter\'s name, or a path such as "options.data"')),
);

const from = choice(["file", "lib", "package"]);
const SPECIFIERS = {
  lib: fields({ from, name: oneOrMore(name) }),
  file: fields({ from, name: oneOrMore(name), path: v.optional(name) }),
  package: fields({ from, name: oneOrMore(name), package: name }),
  other: fields(
    { from, name: oneOrMore(name), path: v.optional(name), package: v.optional(name) },
    "a name or a { from, name } specifier",
  ),
};
const specifier = v.lazy((input) => {
  if (typeof input === "string") return name;
  const source = isTable(input) ? (input as { from?: unknown }).from : undefined;
  return source === "lib" || source === "file" || source === "package"
    ? SPECIFIERS[source]
    : SPECIFIERS.other;
});

const CONSTRAINT_FIELDS = {
  allow: oneOrMore(specifier, 0),
  deny: oneOrMore(specifier, 0),
  extends: oneOrMore(specifier, 0),
  has: oneOrMore(name, 0),
  readonly: flag,
  unique: flag,
  nonEmpty: flag,
  plain: choice(PROFILES, false),
  receiver: choice(RECEIVERS),
  replacer: oneOrMore(slot),
  transfer: oneOrMore(slot),
  comparable: choice(ORDERS, true, false),
  comparator: oneOrMore(slot),
  key: oneOrMore(slot),
  iteration: choice(ITERATIONS, false),
  message: v.string(mustBe("a string")),
  replaceWith: name,
};

const policy = fields(
  {
    container: oneOrMore(specifier),
    member: v.optional(oneOrMore(name)),
    parameter: v.optional(oneOrMore(slot)),
    ...v.partial(v.object(CONSTRAINT_FIELDS)).entries,
  },
  "an object, or false to switch it off",
);

const statement = fields(
  {
    type: oneOrMore(specifier),
    plain: v.optional(flag),
    comparable: v.optional(flag),
    iteration: v.optional(choice(STATED_ITERATIONS)),
  },
  "an object, or false to switch it off",
);

function byName(entry: (input: unknown) => Schema): Schema {
  return v.optional(table(v.record(v.string(), v.lazy(entry)), "an object keyed by name"));
}

const settings = fields({
  policies: byName((input) => (typeof input === "boolean" ? flag : policy)),
  types: byName((input) => (input === false ? flag : statement)),
});

export function validateSettings(input: unknown): Settings {
  const { issues } = v.safeParse(settings, input);
  if (!issues) return input as Settings;
  // A misspelt `container` is also a missing one, and the spelling is the cause.
  const issue = issues.find(({ message }) => message.startsWith(UNKNOWN_KEY)) ?? issues[0];
  const keys = (issue.path ?? []).map(({ key }) =>
    typeof key === "number" ? `[${String(key)}]` : String(key),
  );
  const [tableName, entry, ...rest] = keys;
  const key = (entry === undefined ? keys : rest).join(".").replaceAll(".[", "[");
  throw new SettingsError(tableName === "types" ? "types" : "policies", entry, key, issue.message);
}
