import { behaviourOf } from "../src/comparators/behaviour.js";
import {
  comparatorBehind,
  expectsPromise,
  flawIn,
  flawInSignature,
  isComparatorInDisguise,
} from "../src/comparators/flaws.js";
import { ts } from "../src/compiler.js";
import { Callback, orderContextOf } from "../src/constraints/comparable/callback.js";
import { type Linted, onFileWithSites } from "../src/reporting/listen.js";
import { shortCode } from "../src/reporting/phrases.js";
import type { Report } from "../src/reporting/reporter.js";
import { createRule } from "../src/reporting/rule.js";
import { mendsForComparator } from "../src/suggestions/three-way.js";
import { uncast } from "../src/syntax/expressions.js";
import { hasBody } from "../src/syntax/functions.js";

const messages = {
  neverNegative:
    "This comparator never returns a negative number, so it cannot say that its first element comes first, and the order is arbitrary.",
  neverPositive:
    "This comparator never returns a positive number, so it cannot say that its second element comes first, and the order depends on the engine.",
  neverZero:
    "This comparator never returns 0, so it contradicts itself on equal elements, and their order depends on the engine.",
  boolean:
    "This comparator returns a boolean, which counts as 1 or 0 and is never negative, so the order is arbitrary.",
  promise:
    "This comparator returns a promise, which {{container}} does not wait for and reads as a tie, so nothing moves.",
  keyFunction:
    "This function takes one element, as a key function does, but {{container}} calls it as a comparator of two, so the order is arbitrary.",
  ignoresParameter:
    "This comparator never reads {{first}}, so it compares nothing, and the order is arbitrary.",
  comparesWithItself: "{{first}} compares a value with itself, so it cannot tell the two elements apart.",
  random:
    "This comparator is random. That is no consistent order, and as a shuffle it is biased; use a Fisher–Yates shuffle.",
  deadBranch:
    "{{first}} asks the same as {{second}}, so its branch never runs, and the opposite case is not handled.",
  identityTie: "{{first}} tests for the same object, so equal values are not seen as a tie.",
  comparatorAsKey:
    "This function compares two elements, but {{container}} calls it as a key function on one, so the order is arbitrary.",
  threeWay: "Return -1, 0 or 1.",
  turnRound: "Test the opposite case, with {{operator}}.",
  compareTimes: "Compare the dates with `getTime()`.",
};

type MessageId = keyof typeof messages;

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
  const fn = comparatorBehind(checker, node);
  if (role === "key") {
    return fn && isComparatorInDisguise(checker, fn)
      ? { ...placeOf(callback), messageId: "comparatorAsKey", data: { container } }
      : undefined;
  }
  const mayBeAsync = (): boolean => ts.isExpression(node) && expectsPromise(checker, node);
  const behaviour = fn && behaviourOf(checker, fn);
  const flaw = behaviour
    ? flawIn(orderContextOf(analyse()), fn, behaviour, mayBeAsync)
    : ts.isExpression(node) && flawInSignature(checker, node, mayBeAsync);
  if (!flaw) return undefined;
  const [first = "both its elements", second = ""] = flaw.nodes.map((each) => shortCode(each.getText()));
  const suggestions =
    behaviour && fn.getSourceFile() === file
      ? mendsForComparator(orderContextOf(analyse()), fn, behaviour, flaw)
      : [];
  return { ...placeOf(callback), messageId: flaw.kind, data: { container, first, second }, suggestions };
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
          requireZero: { type: "boolean", description: "Also report a comparator that never returns 0." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ requireZero: false }],
    messages,
  },
  create: (context, [{ requireZero }]) =>
    onFileWithSites(context, (linted) => {
      for (const { constraint, label } of new Map(
        linted
          .analyse()
          .sitesIn(linted.file)
          .filter(({ constraint }) => constraint instanceof Callback)
          .map((site) => [site.node, site]),
      ).values()) {
        const report = check(linted, constraint as Callback, label);
        if (report && (requireZero || report.messageId !== "neverZero")) linted.report(report);
      }
    }),
});
