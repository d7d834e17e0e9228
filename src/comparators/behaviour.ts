import type ts from "typescript";
import { distinct } from "../collections.js";
import { type FunctionWithBody, parametersOf } from "../syntax/functions.js";
import { type Comparison, Evaluator, type World } from "./evaluator.js";
import type { Outcomes, Sign } from "./outcomes.js";
import { rootFrame } from "./terms.js";

/** Each key triples the worlds. Later keys are left to go any way. */
const MAX_KEYS = 5;

/** What a comparator does, over every way in which two elements can relate. */
export interface Behaviour {
  /** All that it can return; `undefined` if its body is beyond the analysis. */
  outcomes: Outcomes | undefined;
  comparisons: readonly Comparison[];
  selfComparison: ts.Node | undefined;
  isRandom: boolean;
  worlds: readonly World[];
  outcomesIn(world: World): Outcomes;
}

function worldsOf(keys: readonly string[]): Map<string, Sign>[] {
  const [key, ...others] = keys;
  if (key === undefined) return [new Map<string, Sign>()];
  return worldsOf(others).flatMap((relations) =>
    ([-1, 0, 1] as const).map((sign) => new Map(relations).set(key, sign)),
  );
}

export function behaviourOf(checker: ts.TypeChecker, fn: FunctionWithBody, turned?: ts.Node): Behaviour {
  const evaluator = new Evaluator(checker);
  const frame = rootFrame(parametersOf(fn));
  evaluator.run(fn, frame, { relations: new Map() });
  const keys = distinct([...evaluator.comparisons.values()].map(({ key }) => key));
  const worlds = worldsOf(keys.slice(0, MAX_KEYS)).map((relations) => ({ relations, turned }));
  const outcomes = worlds.reduce((all, world) => all | evaluator.run(fn, frame, world), 0);
  return {
    outcomes: evaluator.gaveUp ? undefined : outcomes,
    comparisons: [...evaluator.comparisons.values()],
    selfComparison: evaluator.selfComparison,
    isRandom: evaluator.isRandom,
    worlds,
    outcomesIn: (world) => new Evaluator(checker).run(fn, frame, world),
  };
}
