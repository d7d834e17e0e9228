import { log, tieToEntry, Trail } from "./consulted.js";

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

export function remember<Key, Value>(store: Store<Key, Value>, key: Key, compute: () => Value): Value {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Value;
  const start = log.length;
  const value = compute();
  store.set(key, value);
  if (log.length > start) tieToEntry(store, key, start);
  return value;
}

/** The result lives as long as its key, so one keyed by a node or a checker cannot outlive an edit. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return (key) => {
    // This is `remember`, written out: it runs too often to make a closure each time.
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Value;
    const start = log.length;
    const value = compute(key);
    results.set(key, value);
    if (log.length > start) tieToEntry(results, key, start);
    return value;
  };
}

export function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export type OneOrMore<Item> = Item | readonly Item[];

export function toList<Item>(value: OneOrMore<Item> | undefined): readonly Item[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? (value as readonly Item[]) : [value as Item];
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function firstDefined<Item, Result>(
  items: Iterable<Item>,
  pick: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = pick(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The set of the words in a text, which keeps a table of names short enough to read. */
export function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Leaves out the items that have no key. */
export function groupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key | undefined,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) append(groups, key, item);
  }
  return groups;
}

export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  let trail: Trail | undefined;
  return () => {
    trail?.follow();
    if (known) return known.value;
    const start = log.length;
    known = { value: compute() };
    if (log.length > start) trail = new Trail().take(start);
    return known.value;
  };
}
