// The flaws that show once a direction or a column is held still.

import { firstDefined, remember } from "../../collections.js";
import type { FunctionWithBody } from "../../compiler/syntax/functions.js";
import type { Graph } from "../../flow/graph.js";
import { listOf } from "../../wording.js";
import { type Behaviour, behaviourAssuming } from "./behaviour.js";
import type { Flaw } from "./flaws.js";
import { ZERO } from "./outcomes.js";
import { assumptionText, choicesOf, expectedChoicesOf, type OuterValue } from "./outer-values.js";

/** Each outer value multiplies the choices. Later ones are left to go any way. */
const MAX_CHOICES = 36;

type Choices = readonly (readonly [id: string, choice: string])[];

function combinationsOf(values: readonly [string, OuterValue][]): Choices[] {
  return values.reduce(
    (all: Choices[], [id, value]) =>
      all.length * choicesOf(value).length > MAX_CHOICES
        ? all
        : all.flatMap((others) => choicesOf(value).map((choice) => [...others, [id, choice] as const])),
    [[]],
  );
}

const readsNoElement = ({ outcomes, comparisons, elementTests, presenceTests }: Behaviour): boolean =>
  outcomes === 0 || outcomes === ZERO || comparisons.length + elementTests.size + presenceTests.size === 0;

/**
 * Two outer values may depend on each other, as `isAscending` and `isDescending` do. So only one is chosen, and the
 * comparator has to be flawed whatever the others are.
 */
export function flawUnderAssumptions(
  graph: Graph,
  fn: FunctionWithBody,
  { outerValues }: Behaviour,
  flawOf: (behaviour: Behaviour) => Flaw | undefined,
): Flaw | undefined {
  const known = new Map<string, Behaviour>();
  const assuming = (choices: Choices): Behaviour =>
    remember(known, choices.map(String).sort().join(), () => behaviourAssuming(graph, fn, new Map(choices)));
  const flawGiven = (chosen: Choices): Flaw | undefined => {
    const others = [...assuming(chosen).outerValues].filter(([id]) => !chosen.some(([each]) => each === id));
    let first: Flaw | undefined;
    for (const combination of combinationsOf(others)) {
      const choices = [...chosen, ...combination];
      const behaviour = assuming(choices);
      if (readsNoElement(behaviour)) continue;
      const flaw = flawOf(behaviour);
      if (!flaw) return undefined;
      const texts = choices.flatMap(([id, choice]) => {
        const value = behaviour.outerValues.has(id) ? outerValues.get(id) : undefined;
        return value ? assumptionText(value, choice) : [];
      });
      first ??= { ...flaw, assumed: { behaviour, text: listOf(texts) } };
    }
    return first;
  };
  const chosen = [...outerValues].flatMap(([id, value]) =>
    expectedChoicesOf(value).map((choice): Choices => [[id, choice]]),
  );
  return outerValues.size > 0 ? firstDefined([...chosen, []], flawGiven) : undefined;
}
