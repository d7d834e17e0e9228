// The inputs that a flawed comparator misorders, in words.

import { firstDefined } from "../../collections.js";
import { ts } from "../../compiler/typescript.js";
import { code } from "../../wording.js";
import { answersBothWays, answersWithout } from "./axioms.js";
import type { Behaviour } from "./behaviour.js";
import type { Cycle } from "./cycles.js";
import { oneSidedTestOf, testThatPutsBothFirst } from "./element-tests.js";
import type { Flaw, FlawKind } from "./flaws.js";
import * as O from "./outcomes.js";

const MAX_TEXT = 60;

const SIGNS: Partial<Record<O.Outcomes, string>> = {
  [O.NEGATIVE]: "a negative number",
  [O.ZERO]: "0",
  [O.POSITIVE]: "a positive number",
};

function textOf(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return code(text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT - 1)}…` : text);
}

/** `a.rank` is the `rank` of either element. */
function keyText(node: ts.Node): string {
  return ts.isPropertyAccessExpression(node) ? code(node.name.text) : textOf(node);
}

/** There is no sentence unless the evaluator gives one sign each way round. */
function sentence(inputs: string, answers: readonly O.Outcomes[] | undefined): string | undefined {
  const [forwards, backwards] = (answers ?? []).map((each) => SIGNS[each]);
  if (forwards === undefined || backwards === undefined) return undefined;
  const result =
    forwards === backwards ? `${forwards} both ways` : `${forwards} one way and ${backwards} the other`;
  return `For ${inputs}, it returns ${result}.`;
}

/** Two elements that differ, and whose answers are not each other's opposite. */
function ofDifferingPair(behaviour: Behaviour): string | undefined {
  return firstDefined(answersBothWays(behaviour), ({ world, answers }) => {
    const differing = behaviour.comparisons.find(({ key }) => world.relations.get(key));
    const operand =
      differing && ts.isBinaryExpression(differing.node) ? differing.node.left : differing?.node;
    if (!operand || O.negated(answers[0]) === answers[1]) return undefined;
    // The term of a whole element is one character.
    const isKey = differing?.key.length !== 1 && !ts.isCallExpression(differing?.node ?? operand);
    return sentence(`two elements that differ${isKey ? ` in ${keyText(operand)}` : ""}`, answers);
  });
}

function ofEqualPair(behaviour: Behaviour): string {
  const tie = behaviour.worlds.find(({ relations }) => [...relations.values()].every((sign) => sign === 0));
  const answer = tie ? O.asNumber(behaviour.outcomesIn(tie)) : O.NUMBER;
  return (
    sentence("two equal elements", [answer, answer]) ??
    "For two equal elements, it returns the same number both ways, which is not 0."
  );
}

const ofNoSign = (range: string) => (behaviour: Behaviour) =>
  ofDifferingPair(behaviour) ?? `For any two elements, it returns ${range} both ways.`;

const ofUnread = (): string =>
  "For two elements that are alike in what it reads, it returns the same both ways.";

function ofCycle({ key, falsy = "0", states }: Cycle): string {
  const hasBoth = states.includes("high");
  const [first = "", second = "", third = ""] = states.map((state) => {
    if (state === "missing" || state === "falsy") return state === "missing" ? "missing" : code(falsy);
    return hasBoth ? state : "another value";
  });
  return `An element whose ${keyText(key)} is ${first} can come before one where it is ${second}, that before one where it is ${third}, and that before the first.`;
}

type Witness = (behaviour: Behaviour, node: ts.Node) => string | undefined;

const WITNESSES: Partial<Record<FlawKind, Witness>> = {
  neverNegative: ofNoSign("0 or more"),
  boolean: ofNoSign("0 or more"),
  neverPositive: ofNoSign("0 or less"),
  keyFunction: ofUnread,
  ignoresSecond: ofUnread,
  ignoresParameter: ofUnread,
  neverZero: ofEqualPair,
  constantTieBreak: ofEqualPair,
  deadBranch: ofDifferingPair,
  comparesWithItself: () => "For two elements that differ only there, it returns the same both ways.",
  identityTie: () =>
    "For two equal values that are different objects, it does not return what it does for a tie.",
  notAntisymmetric: (behaviour, node) =>
    ofDifferingPair(behaviour) ??
    `For two elements that are decided by a positive ${textOf(node)}, it returns a positive number both ways.`,
  missingTies: (behaviour, key) =>
    sentence(`an element with no ${keyText(key)} and any other`, answersWithout(behaviour, key, false)),
  bothMissingFirst: (behaviour, key) =>
    sentence(`two elements with no ${keyText(key)}`, answersWithout(behaviour, key, true)),
  bothFirst: (behaviour, test) => {
    const passes = testThatPutsBothFirst(behaviour)?.passes;
    return sentence(`two elements that both ${passes ? "pass" : "fail"} ${textOf(test)}`, [
      O.NEGATIVE,
      O.NEGATIVE,
    ]);
  },
  oneSided: (behaviour, node) => {
    const test = oneSidedTestOf(behaviour);
    return test
      ? sentence(`an element that passes ${textOf(node)} and one that fails it`, test.answers)
      : sentence(
          `an element with no ${keyText(node)} and one that has it`,
          answersWithout(behaviour, node, false),
        );
  },
};

/** A sentence with two inputs and what comes of them. It is empty if the flaw holds for all inputs, and `undefined` if none are known. */
export function witnessOf(
  { kind, nodes, cycle, assumed }: Flaw,
  fn: ts.Node,
  behaviour: Behaviour | undefined,
): string | undefined {
  const witness = WITNESSES[kind];
  const inputs = cycle
    ? ofCycle(cycle)
    : witness && behaviour
      ? witness(assumed?.behaviour ?? behaviour, nodes[0] ?? fn)
      : "";
  return assumed?.text && inputs !== undefined ? `That is so when ${assumed.text}. ${inputs}`.trim() : inputs;
}
