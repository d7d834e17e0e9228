import { firstDefined } from "../../collections.js";
import { alternativesOf, isAccess, isBinary, uncast, wrapped } from "../../compiler/syntax/expressions.js";
import { type FunctionWithBody, parametersOf, returnedBy } from "../../compiler/syntax/functions.js";
import { constituentsOf, isNullish, isOptional } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Behaviour } from "./behaviour.js";
import * as O from "./outcomes.js";
import { keyIn, mirrored, pairingOf, readsOneElement, rootFrame, termOf } from "./terms.js";
import type { World } from "./worlds.js";

// The laws of an order that a comparator can break although it returns both signs.

/** Whether an element's key can be missing. `sort` never hands `undefined` itself to a comparator. */
export function canBeMissing(checker: Checker, subject: ts.Expression, isElement: boolean): boolean {
  // Without `strictNullChecks`, the type of an optional member has no `undefined`.
  const member = ts.isPropertyAccessExpression(subject) ? checker.getSymbolAtLocation(subject) : undefined;
  if (
    member &&
    isOptional(member) &&
    !constituentsOf(checker, checker.getTypeOfSymbol(member)).some(isNullish)
  )
    return true;
  return constituentsOf(checker, checker.getTypeAtLocation(subject)).some((constituent) =>
    isElement ? constituent.flags & ts.TypeFlags.Null : isNullish(constituent),
  );
}

/** What it returns when the first element, the second, or both lack a key, and all other keys are there. */
function givenMissing(behaviour: Behaviour, term: string, first: boolean, second: boolean): O.Outcomes {
  const allPresent = [...behaviour.presenceTests.keys()].map((each) => [each, false] as const);
  const missing = new Map([...allPresent, [term, first], [mirrored(term), second]]);
  return O.asNumber(behaviour.outcomesIn({ relations: new Map(), missing }));
}

/** What it returns each way round for an element without a key, and another that has it or lacks it too. */
export function answersWithout(behaviour: Behaviour, key: ts.Node, bothLack: boolean): O.Outcomes[] {
  const [term = ""] =
    [...behaviour.presenceTests].find(([each, subject]) => subject === key && each === keyIn(each)) ?? [];
  return [givenMissing(behaviour, term, true, bothLack), givenMissing(behaviour, term, bothLack, true)];
}

/** The key for which some worlds of missing values give a flawed result. */
function missingKeyWhere(
  checker: Checker,
  behaviour: Behaviour,
  isFlawed: (given: (first: boolean, second: boolean) => O.Outcomes) => boolean,
): ts.Expression | undefined {
  const { presenceTests } = behaviour;
  return firstDefined(presenceTests, ([term, subject]) =>
    term === keyIn(term) &&
    presenceTests.has(mirrored(term)) &&
    isFlawed((first, second) => givenMissing(behaviour, term, first, second)) &&
    canBeMissing(checker, subject, term.length === 1)
      ? subject
      : undefined,
  );
}

/** An element without the key ties with all others, which among themselves do not tie. */
export function keyThatTiesWithAll(checker: Checker, behaviour: Behaviour): ts.Expression | undefined {
  return missingKeyWhere(
    checker,
    behaviour,
    (given) =>
      given(true, false) === O.ZERO && given(false, true) === O.ZERO && given(false, false) !== O.ZERO,
  );
}

/** An element without the key gets the same answer on either side. */
export function keyThatIsOneSided(checker: Checker, behaviour: Behaviour): ts.Expression | undefined {
  return missingKeyWhere(
    checker,
    behaviour,
    (given) =>
      given(true, false) === given(false, true) && [O.NEGATIVE, O.POSITIVE].includes(given(true, false)),
  );
}

/** Of two elements without the key, each comes before the other. */
export function keyThatPutsBothFirst(checker: Checker, behaviour: Behaviour): ts.Expression | undefined {
  return missingKeyWhere(checker, behaviour, (given) => given(true, true) === O.NEGATIVE);
}

/** The expressions that it may return, through conditionals and `||`. */
export function resultsOf(fn: FunctionWithBody): ts.Expression[] {
  const choicesOf = (result: ts.Expression): ts.Expression[] => {
    const alternatives = alternativesOf(uncast(result));
    return alternatives.length > 0 ? alternatives.flatMap(choicesOf) : [uncast(result)];
  };
  return returnedBy(fn).flatMap(choicesOf);
}

/** A result that does not turn round with the elements: `a.x + b.x`, or the `a.x` of `a.y - b.y || a.x`. */
export function unturnedResultOf(fn: FunctionWithBody): ts.Expression | undefined {
  const frame = rootFrame(parametersOf(fn));
  const isLastKey = (result: ts.Expression): boolean => {
    const { parent } = wrapped(result);
    return (
      isBinary(parent, "||") &&
      parent.right === wrapped(result) &&
      !readsOneElement(termOf(parent.left, frame))
    );
  };
  return resultsOf(fn).find((each) =>
    isBinary(each, "+", "*")
      ? pairingOf(termOf(each.left, frame), termOf(each.right, frame))
      : isAccess(each) && isLastKey(each) && readsOneElement(termOf(each, frame)),
  );
}

/** Whether one term is read inside the other, as `a.name` is in `a.name.length`, and not in `a.names`. */
export function areRelated(a: string, b: string): boolean {
  const isInside = (inner: string, outer: string): boolean =>
    outer
      .split(inner.replace(/ by .*/, ""))
      .slice(1)
      .some((rest) => !/^[\w$]/.test(rest));
  return isInside(a, b) || isInside(b, a);
}

/** Two elements differ in some key, and the keys that they tie in read something else. */
function isPossible(relations: World["relations"]): boolean {
  const keys = [...relations.keys()];
  const differing = keys.filter((key) => relations.get(key) !== 0);
  return (
    differing.length > 0 &&
    keys.every((key) => differing.includes(key) || !differing.some((other) => areRelated(key, other)))
  );
}

/** The one sign that it returns each way round, for pairs of elements that differ. */
export function answersBothWays(behaviour: Behaviour): { world: World; answers: O.Answers }[] {
  return behaviour.worlds
    .filter(({ relations }) => isPossible(relations))
    .map((world) => {
      const relations = new Map([...world.relations].map(([key, sign]) => [key, -sign as O.Sign]));
      const answers: O.Answers = [
        O.asNumber(behaviour.outcomesIn(world)),
        O.asNumber(behaviour.outcomesIn({ ...world, relations })),
      ];
      return { world, answers };
    })
    .filter(({ answers }) => answers.every((each) => O.signsIn(each).length === 1));
}

/** Whether changing the places of two elements does not turn the answer round. Ties are another flaw. */
export function failsToTurnRound(behaviour: Behaviour): boolean {
  return answersBothWays(behaviour).some(
    ({ answers: [forwards, backwards] }) => O.negated(forwards) !== backwards,
  );
}

/** Whether it tells a container that tests only one sign that each of two elements comes first, as a distance does. */
export function putsEachFirst(behaviour: Behaviour): boolean {
  return answersBothWays(behaviour).some(
    ({ answers: [forwards, backwards] }) => forwards === backwards && forwards !== O.ZERO,
  );
}

/** The `-1` that only a tie leads to, as in `a.day - b.day || -1`. */
export function constantTieBreakOf(fn: FunctionWithBody, behaviour: Behaviour): ts.Expression | undefined {
  const tie = behaviour.worlds.find(
    ({ relations }) => relations.size > 0 && [...relations.values()].every((sign) => sign === 0),
  );
  const isOnlyForTie = (result: ts.Expression): boolean => {
    const reaching = behaviour.negations.get(result)?.filter(({ relations }) => relations.size > 0) ?? [];
    return /^-\d+$/.test(result.getText()) && reaching.length > 0 && reaching.every((world) => world === tie);
  };
  return tie && behaviour.outcomesIn(tie) === O.NEGATIVE ? resultsOf(fn).find(isOnlyForTie) : undefined;
}
