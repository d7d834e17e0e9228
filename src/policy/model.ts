import type ts from "typescript";
import { toList } from "../collections.js";
import { ELEMENT, type Path, property, type Step } from "../program/paths.js";
import type { Specifier } from "../program/specifier.js";
import type { Order } from "../traits/comparable.js";
import type { Iteration } from "../traits/iteration.js";
import type { PlainRequirement } from "../traits/plain.js";
import type { Profile, Receiver } from "../traits/plain/specimen.js";
import type { ConstraintSettings, PolicySettings } from "./settings.js";

export interface Project {
  program: ts.Program;
  checker: ts.TypeChecker;
}

/** A type or value parameter, `this` or `return`, and the way from it to the part that is meant. */
export interface Slot {
  name: string;
  path: Path;
}

export type Constraint =
  | { kind: "list"; allow?: readonly Specifier[]; deny?: readonly Specifier[] }
  | { kind: "extends"; bases: readonly Specifier[] }
  | { kind: "has"; members: readonly string[] }
  | { kind: "readonly" }
  | { kind: "unique" }
  | { kind: "nonEmpty" }
  | {
      kind: "plain";
      profile: Profile;
      receiver: Receiver;
      replacer: readonly Slot[];
      transfer: readonly Slot[];
    }
  | { kind: "comparable"; order: Order; comparator: readonly Slot[]; key: readonly Slot[] }
  | { kind: "iteration"; needed: Iteration };

/** One place where a built-in policy applies. */
export interface Use extends Project {
  /** The call or type reference. */
  node: ts.Node;
  type: ts.Type;
  /** The expression that is judged, if there is one. */
  value: ts.Expression | undefined;
}

export interface Adjustment extends Partial<PlainRequirement> {
  exempt?: boolean;
  /** A better place for the report. */
  at?: ts.Node;
}

/** What a library needs that data cannot say. Only the catalog has these. */
export interface Hooks {
  /** Applies the library's escape hatches to a `plain` constraint. */
  adjust?: (use: Use) => Adjustment | undefined;
  /** Tells a comparator that only restates the default order. */
  isDefaultComparator?: (project: Project, argument: ts.Expression) => boolean;
  /** The names that the container is called by, where the user's code chooses them. */
  calledAs?: (project: Project) => Iterable<string>;
  /** Values that cross the boundary without being passed to anything. */
  valuesIn?: (project: Project, file: ts.SourceFile) => { node: ts.Expression; type: ts.Type }[];
}

export interface Policy {
  /** A tag has no name. */
  name: string | undefined;
  source: "catalog" | "settings" | "tag";
  containers: readonly Specifier[];
  members: readonly string[];
  /** Empty for every type parameter. */
  slots: readonly Slot[];
  constraints: readonly Constraint[];
  /** Whether type references are sites. Looking for them has a cost, which most of the catalog can do without. */
  annotations: boolean;
  /** What messages call the container, where its declared name would mean nothing to the reader. */
  label?: string;
  message?: string;
  replaceWith?: string;
  hooks: Hooks;
}

export const SLOT_SYNTAX = /^[^\s.[\]()]+(\.[^\s.[\]()]+|\[\]|\(\))*$/;

/** Reads `options.workerData`, `jobs[].data` or `processor()`. */
export function parseSlot(text: string): Slot {
  const [name = "", ...steps] = text.match(/\[\]|\(\)|[^.[\]()]+/g) ?? [];
  const toStep = (step: string): Step =>
    step === "[]" ? ELEMENT : step === "()" ? { kind: "result" } : property(step);
  return { name, path: steps.map(toStep) };
}

function slotsOf(texts: string | readonly string[] | undefined): Slot[] {
  return toList(texts).map(parseSlot);
}

export function constraintsOf(settings: ConstraintSettings): Constraint[] {
  const { allow, deny, plain, iteration, comparator, key } = settings;
  const comparable = settings.comparable ?? (comparator ?? key) !== undefined;
  const constraints: (Constraint | false | undefined)[] = [
    (allow ?? deny) !== undefined && {
      kind: "list",
      allow: allow === undefined ? undefined : toList(allow),
      deny: toList(deny),
    },
    toList(settings.extends).length > 0 && { kind: "extends", bases: toList(settings.extends) },
    settings.has !== undefined && { kind: "has", members: toList(settings.has) },
    settings.readonly && { kind: "readonly" },
    settings.unique && { kind: "unique" },
    settings.nonEmpty && { kind: "nonEmpty" },
    plain && {
      kind: "plain",
      profile: plain,
      receiver: settings.receiver ?? "exact",
      replacer: slotsOf(settings.replacer),
      transfer: slotsOf(settings.transfer),
    },
    comparable && {
      kind: "comparable",
      order: comparable === true ? "relational" : comparable,
      comparator: slotsOf(comparator),
      key: slotsOf(key),
    },
    iteration && { kind: "iteration", needed: iteration },
  ];
  return constraints.filter((constraint) => constraint !== undefined && constraint !== false);
}

export function toPolicy(
  name: string | undefined,
  source: Policy["source"],
  settings: PolicySettings,
): Policy {
  return {
    name,
    source,
    containers: toList(settings.container),
    members: toList(settings.member),
    slots: slotsOf(settings.parameter),
    constraints: constraintsOf(settings),
    annotations: true,
    message: settings.message,
    replaceWith: settings.replaceWith,
    hooks: {},
  };
}

/** The parameters, other than its slots, that a constraint reads, by the key that names them. */
export function helperSlotsOf(constraint: Constraint): [key: string, slots: readonly Slot[]][] {
  if (constraint.kind === "plain")
    return [
      ["replacer", constraint.replacer],
      ["transfer", constraint.transfer],
    ];
  return constraint.kind === "comparable"
    ? [
        ["comparator", constraint.comparator],
        ["key", constraint.key],
      ]
    : [];
}

/** Whether the verdict depends on the arguments, so that an annotation alone proves nothing. */
export function needsArguments(constraint: Constraint): boolean {
  return constraint.kind === "comparable" && constraint.comparator.length + constraint.key.length > 0;
}

export function patternsOf(constraint: Constraint): [key: string, patterns: readonly Specifier[]][] {
  if (constraint.kind === "list")
    return [
      ["allow", constraint.allow ?? []],
      ["deny", constraint.deny ?? []],
    ];
  return constraint.kind === "extends" ? [["extends", constraint.bases]] : [];
}
