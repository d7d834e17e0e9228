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

/** Something that can be seen at a site or in the project. `docs/policies.md` has the table. */
export type Condition =
  | { argument: OneOrMore<string>; isNot?: string }
  | { option: OneOrMore<string>; is?: string; isNot?: string; anyValue?: boolean; of?: OneOrMore<string> }
  | { calls: OneOrMore<string>; with?: string; touching?: string }
  | { madeBy: OneOrMore<string> }
  | { decorator: OneOrMore<string> }
  | { interceptors: OneOrMore<string> }
  | { untyped: string }
  | { file: OneOrMore<string> }
  | { since: number }
  | { names: OneOrMore<string> }
  | { passedTo: OneOrMore<string> }
  | { module: "client" | "server" };

export const ONLY = ["written", "exported", "mutable"] as const;

export interface PolicySettings extends ConstraintSettings {
  /** The class, interface, alias or function that the policy is about. Only `forbid` does without one. */
  container?: OneOrMore<Specifier>;
  /** A method, property, accessor or index signature of the container. */
  member?: OneOrMore<string>;
  /** The slots that are constrained. The default is every type parameter, or else every value parameter. A method's arguments count beside its class's type parameters. */
  parameter?: OneOrMore<string | number>;
  /** Just where the type is written, or in what a module exports, or not in the read-only twin. All must hold. */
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
  /** Policies by name. `false` switches one off, and `true` switches a built-in one on again. */
  policies?: Record<string, PolicySettings | boolean>;
  /** What cannot be seen in a type, by name. `false` switches a statement off. */
  types?: Record<string, TypeSettings | false>;
  /** The causes whose findings are left out, as `check` and `explain` print them. */
  accept?: readonly string[];
  /** The file of accepted findings, which ESLint and oxlint then leave out as `check` does. */
  baseline?: string;
  /** What functions do with values, by name. `false` switches a model off. */
  models?: Record<string, ModelSettings | false>;
}
