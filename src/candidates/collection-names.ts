import type ts from "typescript";
import { memoize, words } from "../collections.js";
import { goesBy, holdersOf, type Naming } from "./holders.js";

const COLLECTIONS = words(
  "Map Set ReadonlyMap ReadonlySet WeakMap WeakSet Headers HeadersInit URLSearchParams FormData",
);
const NAMES_ONE = /^(?!flatMap$).*(Map|Set|[hH]eaders|[sS]earchParams|[fF]ormData)$/;

const namesOne = ({ name, isOuter }: Naming): boolean => !isOuter && NAMES_ONE.test(name);
const holdersIn = memoize((program: ts.Program) => holdersOf(program, COLLECTIONS));

export function isNamedAsCollection(value: ts.Expression): boolean {
  return goesBy(value, namesOne);
}

/** Whether a value is named as a keyed collection, or goes by a name that the project declares with one. */
export function mayHoldCollection(program: ts.Program, value: ts.Expression): boolean {
  return goesBy(value, (naming) => holdersIn(program)(naming) || namesOne(naming));
}
