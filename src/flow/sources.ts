import type { Path } from "../compiler/paths.js";
import { pathAfter, type Value } from "./value.js";

/** What lies one step back from a value. */
export interface Sources {
  /** The values that it may be. */
  values: Value[];
  /** The values that are put inside it, each with the way there. */
  parts: Placed[];
  /** Whether it may also come from where nothing can be seen, as a parameter does. */
  isOpen: boolean;
}

export interface Placed extends Value {
  within: Path;
  /** For what is spread: the members that are written after it. */
  replaced?: readonly string[];
}

export const UNSEEN: Sources = { values: [], parts: [], isOpen: true };

export const sourcesFrom = (...values: Value[]): Sources => ({ values, parts: [], isOpen: false });

export function mergeSources(all: readonly Sources[]): Sources {
  return {
    values: all.flatMap((each) => each.values),
    parts: all.flatMap((each) => each.parts),
    isOpen: all.some((each) => each.isOpen),
  };
}

/** The part of `source` that is meant by `path` in a value which has `source` at `place`. */
export function sourcesThrough(source: Value, place: Path, path: Path): Sources {
  const [rest, within] = [pathAfter(path, place), pathAfter(place, path)];
  if (rest) return sourcesFrom({ ...source, path: [...source.path, ...rest] });
  return { ...sourcesFrom(), parts: within ? [{ ...source, within }] : [] };
}
