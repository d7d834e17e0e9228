import * as v from "valibot";
import { choice, type Field, FLAG, schemasOf, SLOTS, TEXT } from "../constraints/fields.js";
import { CONSTRAINT_FIELDS } from "../constraints/index.js";
import { STATED_ITERATIONS } from "../constraints/iteration.js";
import {
  either,
  isTable,
  keyed,
  MEMBER_NAME,
  NAME,
  oneOf,
  oneOrMore,
  parsedBy,
  type Schema,
  SLOT,
  specifierOf,
  STRING,
  table,
  TRUE_OR_FALSE,
  UNKNOWN_KEY,
} from "../constraints/schemas.js";
import type { Facts } from "../constraints/verdicts/verdict.js";
import { EFFECTS, FLOW_SYNTAX, PLACE_SYNTAX } from "../flow/models.js";
import { SettingsError } from "./settings-error.js";
import { type BuiltInSettings, ONLY, type Settings } from "./settings.js";
import { parseContainers } from "./targets.js";

/** The keys of a `@constraint` tag, and those of a `@trait` tag. */
export const TAG_FIELDS: Record<string, Field> = {
  ...CONSTRAINT_FIELDS,
  message: TEXT,
  replaceWith: { ...TEXT, schema: NAME },
};
export const FACT_FIELDS: Record<keyof Facts, Field> = {
  plain: FLAG,
  comparable: choice(["throws"], true, false),
  readonly: FLAG,
  value: FLAG,
  iteration: choice(STATED_ITERATIONS),
};

const OFF = "an object, or false to switch it off";
const names = oneOrMore(NAME);

const [is, notMadeBy, from] = [v.optional(oneOrMore(STRING)), v.optional(names), v.optional(names)];
const isNot = v.optional(STRING);
const wanted = { is, isNot, notMadeBy, anyValue: v.optional(TRUE_OR_FALSE), from };

const CONDITIONS = {
  argument: keyed({ argument: SLOTS.schema, isNot, notMadeBy, from }),
  option: keyed({ option: names, of: v.optional(names), ...wanted }),
  sets: keyed({ sets: names, ...wanted }),
  calls: keyed({ calls: names, with: v.optional(STRING), touching: v.optional(NAME), is, isNot, from }),
  madeBy: keyed({ madeBy: names, from }),
  decorator: keyed({ decorator: names, from }),
  interceptors: keyed({ interceptors: names, from }),
  untyped: keyed({ untyped: NAME }),
  file: keyed({ file: names }),
  since: keyed({ since: v.number("must be a number.") }),
  names: keyed({ names }),
  passedTo: keyed({ passedTo: names, from }),
  module: keyed({ module: oneOf(["client", "server"]) }),
};
const unknownCondition = keyed(Object.fromEntries(Object.keys(CONDITIONS).map((key) => [key, NAME])));
const conditions = oneOrMore(
  either(
    Object.values(CONDITIONS),
    (input) =>
      Object.entries(CONDITIONS).find(([key]) => isTable(input) && key in input)?.[1] ?? unknownCondition,
  ),
);

const POSITION = v.pipe(
  v.number(),
  v.integer("must be a whole number."),
  v.minValue(0, "must not be negative."),
);
const only = v.optional(oneOrMore(oneOf(ONLY)));
const { forbid, ...constraints } = schemasOf(TAG_FIELDS);
const URL_OF_PAGE = v.pipe(
  STRING,
  v.regex(/^https?:\/\/[^\s/]\S*$/, 'must be a URL, such as "https://example.com/policies".'),
);
const options = {
  files: v.optional(names),
  ignores: v.optional(oneOrMore(NAME, 0)),
  docs: v.optional(URL_OF_PAGE),
  optional: v.optional(TRUE_OR_FALSE),
  ...schemasOf({ message: TEXT }),
};
const container = oneOrMore(specifierOf(parsedBy(parseContainers)));
export const POLICY_FIELDS = {
  container,
  member: v.optional(oneOrMore(MEMBER_NAME)),
  parameter: v.optional(
    oneOrMore(either([SLOT, POSITION], (input) => (typeof input === "number" ? POSITION : SLOT))),
  ),
  only,
  ...constraints,
  label: v.optional(NAME),
  annotations: v.optional(TRUE_OR_FALSE),
  behindCasts: v.optional(TRUE_OR_FALSE),
  when: v.optional(conditions),
  unless: v.optional(conditions),
  hints: v.optional(names),
  handedOutBy: v.optional(names),
  ...options,
};
const withContainer = keyed(
  {
    ...POLICY_FIELDS,
    forbid: v.optional(v.never('takes no "container". Use "deny" for what one container must not hold.')),
  },
  OFF,
);
const withoutContainer = keyed({
  forbid: v.nonOptional(forbid ?? NAME),
  only,
  ...schemasOf({ replaceWith: TEXT }),
  ...options,
});
const builtInKeys = {
  ...options,
  also: v.optional(keyed({ lacks: v.optional(oneOrMore(MEMBER_NAME)), container: v.optional(container) })),
};
const builtIn = keyed(builtInKeys);

/** Whether an entry of `policies` only changes the built-in policy of its name. */
export function isBuiltInSettings(input: unknown): input is BuiltInSettings {
  const keys = isTable(input) ? Object.keys(input) : [];
  return keys.includes("also") || (keys.length > 0 && keys.every((key) => key in builtInKeys));
}

const policy = either([TRUE_OR_FALSE, withContainer, withoutContainer, builtIn], (input) => {
  if (typeof input === "boolean") return TRUE_OR_FALSE;
  if (isBuiltInSettings(input)) return builtIn;
  return isTable(input) && input.forbid !== undefined && !("container" in input)
    ? withoutContainer
    : withContainer;
});

const off = v.literal(false);
const facts = keyed({ type: oneOrMore(specifierOf(NAME)), ...schemasOf(FACT_FIELDS) }, OFF);
const statement = either([off, facts], (input) => (input === false ? off : facts));

const FLOW = v.pipe(
  STRING,
  v.regex(FLOW_SYNTAX, ({ received }) => `must be a flow such as "0 > return", not ${received}.`),
);
const PLACES = oneOrMore(
  v.pipe(
    v.string(`must be a place such as "return.data".`),
    v.regex(PLACE_SYNTAX, ({ received }) => `must be a place such as "return.data", not ${received}.`),
  ),
);
const modelled = keyed(
  {
    container: oneOrMore(specifierOf(NAME)),
    member: v.optional(names),
    flows: v.optional(oneOrMore(FLOW, 0)),
    returnsNew: v.optional(TRUE_OR_FALSE),
    effect: v.optional(oneOf(EFFECTS)),
    frozen: v.optional(PLACES),
    state: v.optional(keyed({ read: PLACES, write: PLACES }, "an object with `read` and `write`")),
  },
  OFF,
);
const model = either([off, modelled], (input) => (input === false ? off : modelled));

const byName = (entry: Schema): Schema =>
  v.optional(table(v.record(v.string(), entry), "an object keyed by name"));

export const BASELINE = v.pipe(
  v.string(`must be the name of a file, such as "container-types-baseline.json".`),
  v.nonEmpty("must not be empty."),
);

export const ACCEPT = table(
  v.record(v.string(), v.boolean("must be true or false.")),
  "an object keyed by cause",
);

export const SETTINGS = keyed({
  policies: byName(policy),
  types: byName(statement),
  models: byName(model),
  accept: v.optional(ACCEPT),
  baseline: v.optional(BASELINE),
});

export function validateSettings(input: unknown): Settings {
  const { issues } = v.safeParse(SETTINGS, input);
  if (!issues) return input as Settings;
  // A misspelt `container` is also a missing one, and the spelling is the cause.
  const issue = issues.find(({ message }) => message.startsWith(UNKNOWN_KEY)) ?? issues[0];
  const keys = (issue.path ?? []).map(({ key }) =>
    typeof key === "number" ? `[${String(key)}]` : String(key),
  );
  const [tableName, entry, ...rest] = keys;
  if (tableName === "accept") throw new SettingsError(undefined, undefined, keys.join("."), issue.message);
  const key = (entry === undefined ? keys : rest).join(".").replaceAll(".[", "[");
  throw new SettingsError(
    tableName === "types" || tableName === "models" ? tableName : "policies",
    entry,
    key,
    issue.message,
  );
}
