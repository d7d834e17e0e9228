import { firstDefined } from "../../collections.js";
import type { ts } from "../../compiler/typescript.js";
import { areRelated } from "./axioms.js";
import type { Behaviour } from "./behaviour.js";
import * as O from "./outcomes.js";
import { keyIn, mirrored } from "./terms.js";
import type { World } from "./worlds.js";

/** What it returns each way round when the first element, the second, or both pass a test. Only single signs count. */
function answersGiven(
  behaviour: Behaviour,
  term: string,
  [first, second]: [boolean, boolean],
  { relations }: World,
): O.Answers | undefined {
  const { subject = "" } = behaviour.elementTests.get(term) ?? {};
  // A test of something else, or for another text, is taken to fail for both, and a key to be present.
  const isForText = (each: string): boolean =>
    behaviour.elementTests.get(each)?.side === "either" &&
    each.startsWith(`${behaviour.elementTests.get(each)?.subject ?? ""}=`);
  const others = [...behaviour.elementTests].filter(
    ([each, other]) =>
      (isForText(term) && isForText(each) && keyIn(other.subject) === keyIn(subject)) ||
      (!areRelated(keyIn(other.subject), keyIn(subject)) && !behaviour.presenceTests.has(other.subject)),
  );
  const run = (a: boolean, b: boolean, sign: number): O.Outcomes =>
    O.asNumber(
      behaviour.outcomesIn({
        relations: new Map([...relations].map(([key, relation]) => [key, (relation * sign) as O.Sign])),
        passes: new Map([
          ...others.map(([other]) => [other, false] as const),
          [keyIn(term), a],
          [mirrored(keyIn(term)), b],
        ]),
      }),
    );
  const answers: O.Answers = [run(first, second, 1), run(second, first, -1)];
  return answers.every((each) => O.signsIn(each).length === 1) ? answers : undefined;
}

/** A test whose element gets the same answer on either side, as with `a.name === "inbox" ? -1 : …`. */
export function oneSidedTestOf(
  behaviour: Behaviour,
): { node: ts.Expression; answers: O.Answers; isOnBothSides: boolean } | undefined {
  const differing = behaviour.worlds.filter(({ relations }) => ![...relations.values()].includes(0));
  return firstDefined(behaviour.elementTests, ([term, { node, subject, side }]) => {
    const relatedIn = ({ relations }: World): [string, O.Sign][] =>
      [...relations].filter(([key]) => areRelated(key, keyIn(subject)));
    const breaks = (world: World): boolean => {
      const [forwards, backwards] = answersGiven(behaviour, term, [true, false], world) ?? [];
      // A test that changes no answer is not the one at fault.
      const matters = (passes: boolean): boolean =>
        answersGiven(behaviour, term, [passes, passes], world)?.every((each) => each === forwards) !== true;
      return (
        forwards !== undefined && forwards === backwards && forwards !== O.ZERO && [false, true].some(matters)
      );
    };
    // The test may settle how a key relates: if only `a.index` is below 0, it is the lesser.
    const isKey = (key: string): boolean => key.replace(/ by .*/, "") === keyIn(subject);
    const possible = differing.filter(
      (world) =>
        typeof side !== "number" || relatedIn(world).every(([key, sign]) => !isKey(key) || sign === side),
    );
    const mayBeImpossible = differing.some((world) =>
      relatedIn(world).some(([key]) => side === "unknown" || (side !== "either" && !isKey(key))),
    );
    // As a later key, the test is reached only by elements that tie in all else.
    const breaksTie = (world: World): boolean => {
      const isTie = world.relations.size > 0 && [...world.relations.values()].every((sign) => sign === 0);
      const [forwards, backwards] =
        (isTie && relatedIn(world).length === 0 && !behaviour.elementTests.has(mirrored(term))
          ? answersGiven(behaviour, term, [true, false], world)
          : undefined) ?? [];
      return forwards !== undefined && forwards !== O.ZERO && backwards === O.ZERO;
    };
    const isBroken =
      possible.length > 0 && (mayBeImpossible ? possible.every(breaks) : possible.some(breaks));
    const world = isBroken ? possible.find(breaks) : behaviour.worlds.find(breaksTie);
    const answers = world && answersGiven(behaviour, term, [true, false], world);
    return answers && { node, answers, isOnBothSides: behaviour.elementTests.has(mirrored(term)) };
  });
}

/** A test such that, of two elements that both pass or both fail it, each comes before the other. */
export function testThatPutsBothFirst(
  behaviour: Behaviour,
): { node: ts.Expression; passes: boolean } | undefined {
  const putsBothFirst = (term: string, passes: boolean): boolean =>
    behaviour.worlds.every((world) =>
      answersGiven(behaviour, term, [passes, passes], world)?.every((each) => each === O.NEGATIVE),
    );
  return firstDefined(behaviour.elementTests, ([term, { node }]) =>
    firstDefined([true, false], (passes) => (putsBothFirst(term, passes) ? { node, passes } : undefined)),
  );
}
