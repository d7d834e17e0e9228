// Three elements of which each comes before the next, because a key is used for some pairs and not for others.

import { distinct, firstDefined } from "../../collections.js";
import { constituentsOf, isNullish, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { areRelated, canBeMissing } from "./axioms.js";
import type { Behaviour } from "./behaviour.js";
import * as O from "./outcomes.js";
import { keyIn, mirrored } from "./terms.js";

/** What an element has under the key, from least to greatest. */
const STATES = ["missing", "falsy", "low", "high"] as const;
export type KeyState = (typeof STATES)[number];

export interface Cycle {
  /** A read of the key, and its term. */
  key: ts.Expression;
  term: string;
  /** The value of the key that a truthiness test takes for a missing one. */
  falsy: "0" | '""' | undefined;
  /** Each comes before the next, and the last before the first. */
  states: readonly KeyState[];
}

const ORDERS = ["012", "021", "102", "120", "201", "210"].map((order) => Array.from(order, Number));

function falsyValueOf(checker: Checker, key: ts.Expression): Cycle["falsy"] {
  const types = constituentsOf(checker, checker.getTypeAtLocation(key)).filter((type) => !isNullish(type));
  const admits = (primitive: string, value: unknown): boolean =>
    types.some(
      (type) =>
        primitiveOf(type) === primitive &&
        (type.isLiteral() ? type.value === value : !(type.flags & ts.TypeFlags.TemplateLiteral)),
    );
  return admits("number", 0) ? "0" : admits("string", "") ? '""' : undefined;
}

interface Element {
  state: KeyState;
  /** Its place by the other key. */
  rank: number;
}

/** What it returns for two elements that differ in the key and in one other, and are alike in all else. */
function answerFor(behaviour: Behaviour, term: string, other: string, a: Element, b: Element): O.Outcomes {
  const relationIn = (key: string): number | undefined => {
    if (!areRelated(key, term)) return areRelated(key, other) ? a.rank - b.rank : 0;
    // How a missing key compares is not known, nor what a function makes of a falsy one. `??` leaves that as it is.
    const isItself = key.replace(/ by .*/, "").replace(/^\((.*)\?\?[^()?]*\)$/, "$1") === term;
    const unknown: KeyState[] = isItself ? ["missing"] : ["missing", "falsy"];
    return unknown.includes(a.state) || unknown.includes(b.state)
      ? undefined
      : STATES.indexOf(a.state) - STATES.indexOf(b.state);
  };
  const relations = behaviour.comparisons.flatMap(({ key }) => {
    const relation = relationIn(key);
    return relation === undefined ? [] : [[key, Math.sign(relation) as O.Sign] as const];
  });
  const own = [[term, a.state] as const, [mirrored(term), b.state] as const];
  const isOther = (each: string): boolean => !areRelated(keyIn(each), term);
  return O.asNumber(
    behaviour.outcomesIn({
      relations: new Map(relations),
      missing: new Map([
        ...[...behaviour.presenceTests.keys()].filter(isOther).map((each) => [each, false] as const),
        ...own.map(([each, state]) => [each, state === "missing"] as const),
      ]),
      falsy: new Set(own.flatMap(([each, state]) => (state === "falsy" ? each : []))),
      passes: new Map(
        [...behaviour.elementTests]
          .filter(([, { subject }]) => isOther(subject) && !areRelated(keyIn(subject), other))
          .map(([each]) => [each, false]),
      ),
    }),
  );
}

function cycleAmong(behaviour: Behaviour, term: string, states: readonly KeyState[]): KeyState[] | undefined {
  const others = distinct(behaviour.comparisons.map(({ key }) => key)).filter(
    (key) => !areRelated(key, term),
  );
  return firstDefined(others, (other) =>
    firstDefined(ORDERS, (ranks) => {
      const elements = states.map((state, index) => ({ state, rank: ranks[index] ?? 0 }));
      const isCycle = (ring: Element[]): boolean =>
        ring.every((a, index) => {
          const b = ring[(index + 1) % ring.length] ?? a;
          return (
            answerFor(behaviour, term, other, a, b) === O.NEGATIVE &&
            answerFor(behaviour, term, other, b, a) === O.POSITIVE
          );
        });
      return [elements, elements.toReversed()].find(isCycle)?.map(({ state }) => state);
    }),
  );
}

export function cycleIn(checker: Checker, behaviour: Behaviour): Cycle | undefined {
  const { presenceTests, truthinessTests, comparisons } = behaviour;
  return firstDefined(presenceTests, ([term, last]) => {
    const isCompared = comparisons.some(({ key }) => areRelated(key, term));
    if (term !== keyIn(term) || !isCompared || !presenceTests.has(mirrored(term))) return undefined;
    // The first test sees the key before it is narrowed.
    const tested = [...truthinessTests].find(([, each]) => each === term)?.[0];
    const key = tested ?? last;
    const mayLack = [key, last].some((each) => canBeMissing(checker, each, term.length === 1));
    const falsy = tested && falsyValueOf(checker, tested);
    const triples: KeyState[][] = [];
    if (mayLack) triples.push(["missing", "low", "high"]);
    if (falsy) triples.push(["falsy", "low", mayLack ? "missing" : "high"], ["falsy", "low", "high"]);
    const states = firstDefined(triples, (triple) => cycleAmong(behaviour, term, triple));
    return states && { key, term, falsy, states };
  });
}
