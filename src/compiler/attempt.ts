import { OutOfBudget, withBudget } from "../budget.js";
import { IS_RETHROWING, isDebugging } from "../switches.js";
import { fileAndLineOf } from "./locations.js";
import { NativeFailure } from "./native/failure.js";
import type { ts } from "./typescript.js";

/** What kept a question from its answer. */
export type Interruption = "limit" | "compiler" | "plugin";

/** A bad argument of ours also throws inside the compiler, but only a frame or two below our own code. */
function isCompilerFailure(error: unknown): boolean {
  const frames = error instanceof Error ? (error.stack?.match(/\n\s+at .*:\d+:\d+/g) ?? []) : [];
  return frames.length > 0 && frames.every((frame) => /[\\/]lib[\\/]typescript\.js:/.test(frame));
}

let interruptions = 0;
let collected: { at: ts.Node; why: Interruption }[] | undefined;

/** Gives the result of some work, and the places where a question of it got no answer. */
export function collectInterruptions<Result>(work: () => Result): [Result, NonNullable<typeof collected>] {
  const [outer, own] = [collected, [] as NonNullable<typeof collected>];
  collected = own;
  try {
    return [work(), own];
  } finally {
    collected = outer;
  }
}

export function noteInterruption(at: ts.Node, why: Interruption): void {
  collected?.push({ at, why });
}

/**
 * Asks one question about one place, on a budget of its own. The checker itself throws on some broken code, and
 * overflows the stack on some sound code, which must not cost the rest of the file its reports.
 */
export function attempt<Result>(
  at: ts.Node,
  ask: () => Result,
  otherwise: (why: Interruption) => Result,
): Result {
  try {
    return withBudget(ask);
  } catch (error) {
    if (error instanceof NativeFailure) throw error;
    const why = error instanceof OutOfBudget ? "limit" : isCompilerFailure(error) ? "compiler" : "plugin";
    if (why === "plugin" && IS_RETHROWING) throw error;
    if (isDebugging()) {
      const cause =
        why === "limit" ? "a limit is reached" : String(error instanceof Error ? error.stack : error);
      process.stderr.write(
        `container-types: skipped site ${String(++interruptions)}, at ${fileAndLineOf(at, process.cwd())}: ${cause}\n`,
      );
    }
    noteInterruption(at, why);
    return otherwise(why);
  }
}

/** `flatMap`, where an item that cannot be examined gives nothing. */
export function attemptEach<Item extends ts.Node | { node: ts.Node }, Result>(
  items: readonly Item[],
  ask: (item: Item) => Result | readonly Result[],
): Result[] {
  return items.flatMap((item) =>
    attempt(
      "node" in item ? item.node : item,
      () => ask(item),
      () => [],
    ),
  );
}
