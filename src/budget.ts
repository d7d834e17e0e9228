import { remember } from "./collections.js";
import { consult, EVERY_FILE } from "./consulted.js";

/** What lies past a limit is unknown. `docs/limits.md` states them. */
export const LIMITS = {
  /** Steps for one question about one site. */
  steps: 250_000,
  /** Levels of recursion, and of a type. */
  depth: 256,
  /** How often a generic, or a helper, may be nested in itself before it counts as endless. The compiler's limit is the same. */
  nestings: 3,
  /** Calls that one query of the value-flow graph goes into. */
  calls: 128,
  /** Questions that may run out of steps in a shared search, before such searches are no longer started again. */
  failures: 10,
  /** Types that are still visited inside such a generic. */
  expansions: 1000,
};

/** Thrown, and not returned, so that no caller can go on without a budget. */
export class OutOfBudget extends Error {}

let budget: { steps: number; depth: number } | undefined;

/** All steps taken so far. Tests hold a lint to these, and not to the clock. */
export const meter = { steps: 0 };

export function withBudget<Result>(work: () => Result): Result {
  const outer = budget;
  budget = { steps: LIMITS.steps, depth: LIMITS.depth };
  try {
    return work();
  } finally {
    budget = outer;
  }
}

/** Every walk and evaluator calls this for each step. */
export function spend(): void {
  meter.steps++;
  if (budget && --budget.steps < 0) throw new OutOfBudget();
}

/** A step that goes one level deeper. */
export function descend<Result>(work: () => Result): Result {
  const own = budget;
  if (!own) return withBudget(() => descend(work));
  spend();
  if (own.depth === 0) throw new OutOfBudget();
  own.depth--;
  try {
    return work();
  } finally {
    own.depth++;
  }
}

/** The searches that have used up most of a question's steps, by the store that they would have been kept in. */
const unfinished = new WeakMap<object, Set<unknown>>();
/** For each graph, the errors that have ended such a search. One error may end several. */
const failures = new WeakMap<object, Set<OutOfBudget>>();

/**
 * `remember`, for a search that many questions share. One that runs out of steps may end at another try, since its finished
 * parts are kept. But each try costs a whole budget, so after some failures in a graph none is started again.
 */
export function rememberSearch<Key, Value>(
  graph: object,
  store: Map<Key, Value>,
  key: Key,
  search: () => Value,
): Value {
  if (unfinished.get(store)?.has(key) && (failures.get(graph)?.size ?? 0) >= LIMITS.failures) {
    // Which searches those are depends on which files were checked before.
    consult(EVERY_FILE);
    throw new OutOfBudget();
  }
  const start = meter.steps;
  try {
    return remember(store, key, search);
  } catch (error) {
    if (error instanceof OutOfBudget && meter.steps - start > LIMITS.steps / 2) {
      remember(unfinished, store, () => new Set<Key>()).add(key);
      remember(failures, graph, () => new Set<OutOfBudget>()).add(error);
    }
    throw error;
  }
}

export type Recursion = <Result>(key: unknown, ifCircular: Result, work: () => Result) => Result;

/** For one recursive question: asked about a key that it is already working on, as in `const a = b, b = a`, it gives `ifCircular`. */
export function createRecursion(nestings = 1): Recursion {
  const active: unknown[] = [];
  return (key, ifCircular, work) => {
    if (active.filter((each) => each === key).length >= nestings) {
      // What is kept of this depends on where the circle was entered, and so on which file was checked first.
      consult(EVERY_FILE);
      return ifCircular;
    }
    active.push(key);
    try {
      return descend(work);
    } finally {
      active.pop();
    }
  };
}

/** All that can be reached from some items, each once, breadth first. */
export function* reachable<Item>(
  starts: Iterable<Item>,
  next: (item: Item) => Iterable<Item>,
): Generator<Item> {
  const reached = new Set(starts);
  for (const item of reached) {
    spend();
    yield item;
    for (const each of next(item)) reached.add(each);
  }
}
