import { behaviourOf } from "../src/comparators/behaviour.js";
import { comparatorBehind, isComparatorInDisguise } from "../src/comparators/flaws.js";
import { ts } from "../src/compiler.js";
import { Callback, flawOf, orderContextOf } from "../src/constraints/comparable/callback.js";
import { Comparable } from "../src/constraints/comparable/index.js";
import { isInTest } from "../src/program/origin.js";
import { type Linted, onFileWithSites } from "../src/reporting/listen.js";
import { shortCode } from "../src/reporting/phrases.js";
import type { Report } from "../src/reporting/reporter.js";
import { createRule } from "../src/reporting/rule.js";
import { mendsForComparator } from "../src/suggestions/three-way.js";
import { dottedNameOf, uncast } from "../src/syntax/expressions.js";
import { hasBody } from "../src/syntax/functions.js";
import { code } from "../src/wording.js";

const messages = {
  neverNegative:
    "{{comparator}} never returns a negative number, so it cannot say that its first element comes first, and the order is arbitrary.",
  neverPositive:
    "{{comparator}} never returns a positive number, so it cannot say that its second element comes first, and the order depends on the engine.",
  neverZero:
    "{{comparator}} never returns 0, so it contradicts itself on equal elements, and their order depends on the engine.",
  boolean:
    "{{comparator}} returns a boolean, which counts as 1 or 0 and is never negative, so the order is arbitrary.",
  promise:
    "{{comparator}} returns a promise, which {{container}} does not wait for and reads as a tie, so nothing moves.",
  keyFunction:
    "{{function}} takes one element, as a key function does, but {{container}} calls it as a comparator of two, so the order is arbitrary.",
  ignoresParameter:
    "{{comparator}} never reads {{first}}, so it compares nothing, and the order is arbitrary.",
  comparesWithItself: "{{first}} compares a value with itself, so it cannot tell the two elements apart.",
  random:
    "{{comparator}} is random. That is no consistent order, and as a shuffle it is biased; use a Fisher–Yates shuffle.",
  deadBranch:
    "{{first}} asks the same as {{second}}, so its branch never runs, and the opposite case is not handled.",
  identityTie: "{{first}} tests for the same object, so equal values are not seen as a tie.",
  comparatorAsKey:
    "{{function}} compares two elements, but {{container}} calls it as a key function on one, so the order is arbitrary.",
  ignoresSecond:
    "{{comparator}} ignores its second element, so it does not compare the two, and the order depends on the engine.",
  missingTies:
    "{{comparator}} returns 0 when {{first}} is missing on either side, so such an element ties with all others, and those around it stay unsorted.",
  notAntisymmetric:
    "{{comparator}} does not give the opposite answer when its elements change places, so the order is arbitrary.",
  bothMissingFirst:
    "{{comparator}} puts each of two elements without {{first}} before the other, so every sort reverses them.",
  subtractKeys: "Compare the results for both elements.",
  subtract: "Subtract instead.",
  missingLast: "Put the elements without it last.",
  threeWay: "Return -1, 0 or 1.",
  turnRound: "Test the opposite case, with {{operator}}.",
  compareTimes: "Compare the dates with `getTime()`.",
};

type MessageId = keyof typeof messages;

/** A test knows its data, so a key that could be missing there is not. */
function isMerelyPossible({ messageId, node }: Report<MessageId>): boolean {
  return (
    messageId === "neverZero" ||
    messageId === "bothMissingFirst" ||
    (messageId === "missingTies" && isInTest(node))
  );
}

/** An inline function is underlined as far as its body. */
function placeOf({ node }: Callback): Pick<Report<MessageId>, "node" | "range"> {
  const fn = ts.isMethodDeclaration(node) ? node : uncast(node);
  return hasBody(fn) ? { node: fn, range: { start: fn.getStart(), end: fn.body.pos } } : { node };
}

function check(
  { analyse, checker, file }: Linted<MessageId>,
  callback: Callback,
  container: string,
): Report<MessageId> | undefined {
  const { node, key: role } = callback;
  const name = ts.isExpression(node) ? dottedNameOf(node) : undefined;
  const names = {
    comparator: name === undefined ? "This comparator" : `The comparator ${code(name)}`,
    function: name === undefined ? "This function" : code(name),
  };
  const fn = comparatorBehind(checker, node);
  if (role === "key") {
    return fn && isComparatorInDisguise(checker, fn)
      ? { ...placeOf(callback), messageId: "comparatorAsKey", data: { ...names, container } }
      : undefined;
  }
  const flaw = flawOf(analyse(), callback);
  if (!flaw) return undefined;
  const [first = "both its elements", second = ""] = flaw.nodes.map((each) => shortCode(each.getText()));
  const suggestions =
    fn?.getSourceFile() === file
      ? mendsForComparator(orderContextOf(analyse()), fn, behaviourOf(checker, fn), flaw)
      : [];
  return {
    ...placeOf(callback),
    messageId: flaw.kind,
    data: { ...names, container, first, second },
    suggestions,
  };
}

export default createRule<[{ requireZero: boolean }], MessageId>({
  name: "valid-comparator",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow comparators that cannot be a consistent order",
      preset: "recommended",
      strictOptions: { requireZero: true },
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          requireZero: {
            type: "boolean",
            description:
              "Also report a comparator that never returns 0, or that puts each of two missing keys first.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ requireZero: false }],
    messages,
  },
  create: (context, [{ requireZero }]) =>
    onFileWithSites(context, (linted) => {
      const sites = linted.analyse().sitesIn(linted.file, [Comparable]);
      const byNode = new Map(
        sites.flatMap(({ node, constraint, label }) =>
          constraint instanceof Callback ? [[node, { constraint, label }] as const] : [],
        ),
      );
      for (const { constraint, label } of byNode.values()) {
        const report = check(linted, constraint, label);
        if (report && (requireZero || !isMerelyPossible(report))) linted.report(report);
      }
    }),
});
