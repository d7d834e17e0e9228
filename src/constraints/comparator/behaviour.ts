import { distinct, memoize, remember } from "../../collections.js";
import { type FunctionWithBody, parametersOf } from "../../compiler/syntax/functions.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import type { ElementTest } from "./conditions.js";
import { Evaluator } from "./evaluator.js";
import { asNumber, negated, type Outcomes, type Sign, signsIn, ZERO } from "./outcomes.js";
import type { Assumptions, OuterValue } from "./outer-values.js";
import { rootFrame } from "./terms.js";
import type { Comparison, World } from "./worlds.js";

/** Each key triples the worlds. Later keys are left to go any way. */
const MAX_KEYS = 5;

/** What a comparator does, over every way in which two elements can relate. */
export interface Behaviour {
  /** All that it can return; `undefined` if its body is beyond the analysis. */
  outcomes: Outcomes | undefined;
  comparisons: readonly Comparison[];
  selfComparisons: ReadonlyMap<ts.Node, string>;
  presenceTests: ReadonlyMap<string, ts.Expression>;
  truthinessTests: ReadonlyMap<ts.Expression, string>;
  outerValues: ReadonlyMap<string, OuterValue>;
  elementTests: ReadonlyMap<string, ElementTest>;
  negations: ReadonlyMap<ts.Node, readonly World[]>;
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

export function behaviourAssuming(
  graph: Graph,
  fn: FunctionWithBody,
  assumptions: Assumptions,
  turned?: ts.Node,
): Behaviour {
  const evaluator = new Evaluator(graph, assumptions);
  const frame = rootFrame(parametersOf(fn));
  evaluator.run(fn, frame, { relations: new Map() });
  const keys = distinct([...evaluator.comparisons.values()].map(({ key }) => key));
  const worlds = worldsOf(keys.slice(0, MAX_KEYS)).map((relations) => ({ relations, turned }));
  const signsOf = ({ relations }: World): string => [...relations.values()].join();
  const known = new Map(worlds.map((world) => [signsOf(world), evaluator.run(fn, frame, world)]));
  const outcomes = [...known.values()].reduce((all, each) => all | each, 0);
  // A second one keeps what later questions meet out of what the first has seen.
  const rerunner = new Evaluator(graph, assumptions);
  return {
    outcomes: evaluator.gaveUp ? undefined : outcomes,
    comparisons: [...evaluator.comparisons.values()],
    selfComparisons: evaluator.selfComparisons,
    presenceTests: evaluator.presenceTests,
    truthinessTests: evaluator.truthinessTests,
    outerValues: evaluator.outer.met,
    elementTests: evaluator.elementTests,
    negations: evaluator.negations,
    isRandom: evaluator.isRandom,
    worlds,
    outcomesIn: (world) =>
      ((world.distinctKey ?? world.missing ?? world.passes) === undefined && world.turned === turned
        ? known.get(signsOf(world))
        : undefined) ?? rerunner.run(fn, frame, world),
  };
}

const behaviours = memoize<Checker, Map<ts.Node, Behaviour>>(() => new Map());

export function behaviourOf(graph: Graph, fn: FunctionWithBody, turned?: ts.Node): Behaviour {
  return turned
    ? behaviourAssuming(graph, fn, new Map(), turned)
    : remember(behaviours(graph.checker), fn, () => behaviourAssuming(graph, fn, new Map()));
}

/** Whether it tells all that differs apart, and says the opposite when its elements change places. */
export function ordersAllKeys(behaviour: Behaviour): boolean {
  const ordersIn = (world: World): boolean => {
    const outcomes = asNumber(behaviour.outcomesIn(world));
    const relations = new Map([...world.relations].map(([key, sign]) => [key, -sign as Sign]));
    const isTie = [...relations.values()].every((sign) => sign === 0);
    return (
      signsIn(outcomes).length === 1 &&
      (outcomes === ZERO) === isTie &&
      negated(behaviour.outcomesIn({ ...world, relations })) === outcomes
    );
  };
  return (
    [...behaviour.selfComparisons.values()].every((key) => behaviour.worlds[0]?.relations.has(key)) &&
    behaviour.worlds.every(ordersIn)
  );
}
