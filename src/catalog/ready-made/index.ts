// The policies that are off until a config names them. They are exact, as a team's own are.

import type { OneOrMore } from "../../collections.js";
import { type CatalogEntry, type CatalogPolicy, fromLib } from "../entry.js";
import { secretsRuledOut, SINKS } from "./no-secrets.js";

export interface ReadyMade {
  name: string;
  /** What it asks, in one sentence. */
  covers: string;
  /** Its policies, by the packages that they need. */
  parts: readonly Pick<CatalogEntry, "packages" | "policies">[];
  /** For one that a team can add to: the constraint that all its policies share, with more names of members. */
  constraintWith?: (lacks: OneOrMore<string> | undefined) => CatalogPolicy;
}

const promises = { deny: fromLib("Promise", "PromiseLike"), message: "Await it, and keep the result." };

export const READY_MADE: readonly ReadyMade[] = [
  {
    name: "no-any",
    covers:
      "No `any` is written as an argument of `Array`, `Map`, `Set`, `WeakMap`, `WeakSet`, `Record` or `Promise`.",
    parts: [
      {
        policies: [
          {
            container: fromLib("Array", "Map", "Set", "WeakMap", "WeakSet", "Record", "Promise"),
            deny: "any",
            only: "written",
            replaceWith: "unknown",
          },
        ],
      },
    ],
  },
  {
    name: "primitive-keys",
    covers: "No key of a `Map` and no member of a `Set` is an object.",
    parts: [
      {
        policies: Object.entries({ Map: "K", Set: "T" }).map(([name, parameter]) => ({
          container: fromLib(name),
          parameter,
          deny: "object",
          message: "Objects are compared by identity, so an equal one is not found.",
        })),
      },
    ],
  },
  {
    name: "no-stored-promises",
    covers:
      "No promise is kept in a `Map`, `WeakMap` or `Set`, or in an array or record of a module or a class.",
    parts: [
      {
        policies: [
          { container: fromLib("Map", "WeakMap"), parameter: "V", ...promises },
          { container: fromLib("Set"), ...promises },
          // A function's own array is mostly on its way to `Promise.all`.
          { container: fromLib("Array", "Record"), only: ["module", "field"], ...promises },
        ],
      },
    ],
  },
  {
    name: "readonly-exports",
    covers: "No exported variable is a mutable array, `Map` or `Set`.",
    parts: [
      {
        policies: [
          {
            forbid: fromLib("Array<*>", "Map<*, *>", "Set<*>"),
            only: ["exported", "module", "mutable"],
            isOutermost: true,
            message: "Any importer could change it, so give it a read-only type.",
          },
        ],
      },
    ],
  },
  {
    name: "no-secrets",
    covers:
      "No log or response is given a type with a member that is named as a secret, or what was read from one.",
    parts: SINKS,
    constraintWith: secretsRuledOut,
  },
];

export function readyMadeNamed(name: string): ReadyMade | undefined {
  return READY_MADE.find((each) => each.name === name);
}

/** The catalog's entries for one that is switched on. */
export function entriesOfReadyMade(
  { name, covers, parts }: ReadyMade,
  shared: CatalogPolicy,
): CatalogEntry[] {
  return parts.map(({ packages, policies }) => ({
    name,
    covers,
    packages,
    isReadyMade: true,
    policies: policies.map((policy) => ({ skipsLibraries: true, ...policy, ...shared })),
  }));
}
