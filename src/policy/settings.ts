import type { Specifier } from "../program/specifier.js";
import type { Order } from "../traits/comparable.js";
import type { Iteration } from "../traits/iteration.js";
import type { Keyword } from "../traits/patterns.js";
import type { Profile, Receiver } from "../traits/plain/specimen.js";
import type { Facts } from "../traits/verdict.js";

type OneOrMore<Item> = Item | readonly Item[];

/** A primitive, a kind of type, `self`, or a type by its name or specifier. */
export type TypePattern = Keyword | "self" | (string & {}) | Exclude<Specifier, string>;

/** The keys that settings and `@constraint` tags have in common. */
export interface ConstraintSettings {
  /** Each member must match one of these. */
  allow?: OneOrMore<TypePattern>;
  /** No member may match any of these. */
  deny?: OneOrMore<TypePattern>;
  /** One of these must be a declared base. The same shape is not enough. */
  extends?: OneOrMore<Specifier>;
  /** Members that it must have, other than by inheriting them from `Object`. */
  has?: OneOrMore<string>;
  /** It must be read-only at every depth. */
  readonly?: boolean;
  /** No type may stand twice in a pack. */
  unique?: boolean;
  /** No empty pack, and no `never`. */
  nonEmpty?: boolean;
  /** The kind of plain data that it must be. */
  plain?: Profile | false;
  /** With `plain`: what the other side counts on. The default is `"exact"`. */
  receiver?: Receiver;
  /** With `plain`: the parameter that takes a JSON replacer. */
  replacer?: OneOrMore<string>;
  /** With `plain`: the parameter that takes a transfer list. */
  transfer?: OneOrMore<string>;
  /** It must have an order: under `<` for `true`, or else the named one. */
  comparable?: boolean | Order;
  /** The parameter whose argument lifts the need for an order. */
  comparator?: OneOrMore<string>;
  /** The parameter that takes key functions or property names. The keys then need the order. */
  key?: OneOrMore<string>;
  /** The order that it must iterate in. */
  iteration?: Iteration | false;
  /** The team's reason, appended to the report. */
  message?: string;
  /** Replaces an offending written type, under `--fix`. */
  replaceWith?: string;
}

export interface PolicySettings extends ConstraintSettings {
  /** The class, interface, alias or function that the policy is about. */
  container: OneOrMore<Specifier>;
  /** A method of the container. */
  member?: OneOrMore<string>;
  /** The type or value parameters that are constrained. The default is every type parameter. */
  parameter?: OneOrMore<string>;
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
}
