import { attemptEach } from "../src/compiler/attempt.js";
import { fileAndLineOf } from "../src/compiler/locations.js";
import { dottedNameOf, uncast } from "../src/compiler/syntax/expressions.js";
import { hasBody } from "../src/compiler/syntax/functions.js";
import { ts } from "../src/compiler/typescript.js";
import { type Callback, orderContextOf } from "../src/constraints/comparable/callback.js";
import { behaviourOf } from "../src/constraints/comparator/behaviour.js";
import { oneSidedTestOf } from "../src/constraints/comparator/element-tests.js";
import { suggestionsForComparator } from "../src/fixes/three-way.js";
import { onlyFunctionOf } from "../src/flow/calls.js";
import type { FailedSite } from "../src/policy/model.js";
import { code } from "../src/wording.js";
import { shortCode } from "./phrases.js";
import { defineRule, type FindingDescriptor, findingFor, type RuleContext } from "./rule.js";

const messages = {
  neverNegative:
    "{{comparator}} never returns a negative number, so it cannot say that its first element comes first, and the order is arbitrary.{{witness}}",
  neverPositive:
    "{{comparator}} never returns a positive number, so it cannot say that its second element comes first, and the order depends on the engine.{{witness}}",
  neverZero:
    "{{comparator}} never returns 0, so it contradicts itself on equal elements, and their order depends on the engine.{{witness}}",
  boolean:
    "{{comparator}} returns a boolean, which counts as 1 or 0 and is never negative, so the order is arbitrary.{{witness}}",
  promise:
    "{{comparator}} returns a promise, which {{container}} does not wait for and reads as a tie, so nothing moves.{{witness}}",
  generator:
    "{{comparator}} is a generator, whose result {{container}} reads as a tie, so nothing moves.{{witness}}",
  keyFunction:
    "{{function}} takes one element, as a key function does, but {{container}} calls it as a comparator of two, so the order is arbitrary.{{witness}}",
  ignoresParameter:
    "{{comparator}} never reads {{first}}, so it compares nothing, and the order is arbitrary.{{witness}}",
  comparesWithItself:
    "{{first}} compares a value with itself, so it cannot tell the two elements apart.{{witness}}",
  random:
    "{{comparator}} is random. That is no consistent order, and as a shuffle it is biased; use a Fisher–Yates shuffle.{{witness}}",
  deadBranch:
    "{{first}} asks the same as {{second}}, so its branch never runs, and the opposite case is not handled.{{witness}}",
  identityTie: "{{first}} tests for the same object, so equal values are not seen as a tie.{{witness}}",
  comparatorAsKey:
    "{{function}} compares two elements, but {{container}} calls it as a key function on one, so the order is arbitrary.{{witness}}",
  ignoresSecond:
    "{{comparator}} ignores its second element, so it does not compare the two, and the order depends on the engine.{{witness}}",
  missingTies:
    "{{comparator}} returns 0 when {{first}} is missing on either side, so such an element ties with all others, and those around it stay unsorted.{{witness}}",
  cycle:
    "{{comparator}} goes by {{first}} for some pairs and by another key if it is missing, which makes a cycle, so the order depends on the input.{{witness}}",
  falsyCycle:
    "{{comparator}} tests {{first}} for truthiness, and so passes over a falsy value for some pairs only. That makes a cycle, so the order depends on the input.{{witness}}",
  notAntisymmetric:
    "{{comparator}} does not give the opposite answer when its elements change places, so the order is arbitrary.{{witness}}",
  bothMissingFirst:
    "{{comparator}} puts each of two elements without {{first}} before the other, so every sort reverses them.{{witness}}",
  oneSided:
    "{{comparator}} handles {{first}} {{how}}, so such an element gets the same answer whichever side it is on, and its place depends on the input.{{witness}}",
  bothFirst:
    "{{comparator}} puts each of two elements that are alike in {{first}} before the other, so every sort reverses them.{{witness}}",
  constantTieBreak:
    "{{comparator}} breaks a tie with {{first}}, so each of two equal elements comes before the other, and every sort reverses them.{{witness}}",
  dropTieBreak: "Leave ties in their order.",
  testPresence: "Test whether it is missing.",
  testBoth: "Test both elements.",
  writeDifference: "Write {{difference}}.",
  subtractKeys: "Compare the results for both elements.",
  subtract: "Subtract instead.",
  missingLast: "Put the elements without it last.",
  threeWay: "Return -1, 0 or 1.",
  turnRound: "Test the opposite case, with {{operator}}.",
  compareTimes: "Compare the dates with `getTime()`.",
};

type MessageId = keyof typeof messages;

/** An inline function is underlined as far as its body. */
function placeOf({ node }: Callback): Pick<FindingDescriptor<MessageId>, "node" | "range"> {
  const fn = ts.isMethodDeclaration(node) ? node : uncast(node);
  return hasBody(fn) ? { node: fn, range: { start: fn.getStart(), end: fn.body.pos } } : { node };
}

function findingForCallback(
  context: RuleContext,
  failed: FailedSite<Callback>,
): FindingDescriptor<MessageId> {
  const { graph, file } = context;
  const { constraint, label } = failed.site;
  const [{ messageId: kind, nodes = [], detail: witness }] = failed.faults;
  const name = ts.isExpression(constraint.node) ? dottedNameOf(constraint.node) : undefined;
  const [first = "both its elements", second = ""] = nodes.map((each) => shortCode(each.getText()));
  const fn = onlyFunctionOf(graph, constraint.node);
  const place = fn && fn.getSourceFile() !== file ? ` (${fileAndLineOf(fn, context.cwd)})` : "";
  return {
    ...findingFor(failed),
    ...placeOf(constraint),
    data: {
      comparator: name === undefined ? "This comparator" : `The comparator ${code(name)}${place}`,
      function: name === undefined ? "This function" : code(name),
      container: label,
      first,
      second,
      how:
        kind === "oneSided" && fn && oneSidedTestOf(behaviourOf(graph, fn))?.isOnBothSides
          ? "without turning its answer round"
          : "on one side only",
      witness: witness ? ` ${witness}` : "",
    },
    suggestions: () =>
      fn?.getSourceFile() === file
        ? suggestionsForComparator(orderContextOf(context), fn, behaviourOf(graph, fn), { kind, nodes })
        : [],
  };
}

export const validComparator = defineRule({
  name: "valid-comparator",
  description: "Disallow comparators that cannot be a consistent order",
  preset: "recommended",
  options: {
    requireZero: {
      description:
        "Also report a comparator that never returns 0, that puts each of two missing keys first, that returns 0 if a lookup fails, or that shuffles.",
      reports: ["only-ties", "only-bias", "in-test", "possible"],
    },
  },
  edits: ["suggestions"],
  messages,
  check: (context) =>
    attemptEach(context.failedSites<Callback>("require-comparable-elements"), (failed) =>
      findingForCallback(context, failed),
    ),
});
