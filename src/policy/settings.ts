import type { OneOrMore } from "../collections.js";
import type { Specifier } from "../compiler/specifier.js";
import type { ConstraintKeys } from "../constraints/index.js";
import type { Facts } from "../constraints/verdicts/verdict.js";
import type { ModelSettings } from "../flow/models.js";

/** The keys that settings and `@constraint` tags have in common. */
export interface ConstraintSettings extends ConstraintKeys {
  /** The team's reason, appended to the report. */
  message?: string;
  /** Replaces an offending written type, under `--fix`. */
  replaceWith?: string;
}

/** The value that a condition asks an option to have. Without any of these, it only has to be switched on. */
export interface WantedValue {
  is?: OneOrMore<string>;
  isNot?: string;
  notMadeBy?: OneOrMore<string>;
  anyValue?: boolean;
}

/** The packages that declare what a condition names. For a built-in policy, the default is its own. */
interface From {
  from?: OneOrMore<string>;
}

/** Something that can be seen at a site or in the project. `docs/boundaries.md` has the table. */
export type Condition =
  | ({ argument: OneOrMore<string> } & Pick<WantedValue, "isNot" | "notMadeBy"> & From)
  | ({ option: OneOrMore<string>; of?: OneOrMore<string> } & WantedValue & From)
  | ({ sets: OneOrMore<string> } & WantedValue & From)
  | ({ calls: OneOrMore<string>; with?: string; touching?: string } & Pick<WantedValue, "is" | "isNot"> &
      From)
  | ({ madeBy: OneOrMore<string> } & From)
  | ({ decorator: OneOrMore<string> } & From)
  | ({ interceptors: OneOrMore<string> } & From)
  | { untyped: string }
  | { file: OneOrMore<string> }
  | { since: number }
  | { names: OneOrMore<string> }
  | ({ passedTo: OneOrMore<string> } & From)
  | { module: "client" | "server" };

/** The declarations in whose type a site can stand. */
export const PLACES = ["module", "field", "parameter", "result"] as const;

export const ONLY = ["written", "inferred", "exported", "mutable", ...PLACES] as const;

/** What any policy may say, a built-in one too. */
export interface PolicyOptions {
  /** Globs for the files that it holds in, from the config's folder. The default is all. */
  files?: OneOrMore<string>;
  /** Globs for the files that it does not hold in. */
  ignores?: OneOrMore<string>;
  /** The URL of the team's page about it. */
  docs?: string;
  /** Whether `doctor` lets it match nothing. */
  optional?: boolean;
  /** The team's reason, appended to the report. */
  message?: string;
}

/** Switches a built-in policy on, and changes it without replacing it. */
export interface BuiltInSettings extends PolicyOptions {
  /** For a ready-made policy: more names of members for its `lacks`, and more containers to hold for. */
  also?: Pick<PolicySettings, "lacks" | "container">;
}

export interface PolicySettings extends ConstraintSettings, PolicyOptions {
  /** The class, interface, alias or function that the policy is about. Only `forbid` does without one. */
  container?: OneOrMore<Specifier>;
  /** A method, property, accessor or index signature of the container. */
  member?: OneOrMore<string>;
  /** The slots that are constrained. The default is every type parameter, or else every value parameter. A method's arguments count beside its class's type parameters. */
  parameter?: OneOrMore<string | number>;
  /** Just some of the sites. All must hold, but of `module`, `field`, `parameter` and `result` just one. */
  only?: OneOrMore<(typeof ONLY)[number]>;
  /** What messages call the container. */
  label?: string;
  /** Whether type references are sites. The default is `true`. */
  annotations?: boolean;
  /** Whether a value is judged as it is behind its casts. */
  behindCasts?: boolean;
  /** The policy holds only where all of these are met. */
  when?: OneOrMore<Condition>;
  /** It does not hold where one of these is met. */
  unless?: OneOrMore<Condition>;
  /** @deprecated It has no effect. */
  hints?: OneOrMore<string>;
  /** For a callback that is handed to listeners, which call it what they like: the functions that take those listeners. */
  handedOutBy?: OneOrMore<string>;
}

export interface TypeSettings extends Facts {
  type: OneOrMore<Specifier>;
}

/** What goes under `settings["container-types"]`. */
export interface Settings {
  /** Policies by name. `false` switches one off, and `true` switches a built-in or ready-made one on. */
  policies?: Record<string, PolicySettings | BuiltInSettings | boolean>;
  /** What cannot be seen in a type, by name. `false` switches a statement off. */
  types?: Record<string, TypeSettings | false>;
  /** The causes whose findings are left out, as `check` and `explain` print them. `false` takes one back. */
  accept?: Record<string, boolean>;
  /** The file of accepted findings, which ESLint and oxlint then leave out as `check` does. */
  baseline?: string;
  /** What functions do with values, by name. `false` switches a model off. */
  models?: Record<string, ModelSettings | false>;
}
