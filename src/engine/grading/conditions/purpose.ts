// Conditions on what the code at a boundary is for: a round trip, a log or a test.

import { toList } from "../../../collections.js";
import { isInTest } from "../../../compiler/origin.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  methodCallOn,
  parseAround,
} from "../../../compiler/syntax/expressions.js";
import { bindingOf } from "../../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../../compiler/syntax/walk.js";
import { ts } from "../../../compiler/typescript.js";
import { PlainData } from "../../../constraints/plain/index.js";
import { TO_JSON_RESULT } from "../../../constraints/plain/inspected-type.js";
import { addedMembersOf } from "../../../constraints/verdicts/shape.js";
import { definitionsOf } from "../../../flow/definitions.js";
import { originsOf, usesOf, type Value } from "../../../flow/query.js";
import { isAssertedCopy, isExpectedToThrow, mayBeAssertion } from "../../../flow/questions/assertions.js";
import { isLogText, mayBeLogging } from "../../../flow/questions/logs.js";
import { readsIn } from "../../../flow/questions/values.js";
import type { Suspect } from "../suspect.js";
import type { Condition } from "./condition.js";

function wantsResultOfToJson({ checker, graph, site, fault }: Suspect): boolean {
  const copy = fault.detail === TO_JSON_RESULT ? parseAround(site.use.node) : undefined;
  if (!copy || checker.getContextualType(copy)) return false;
  const reads = readsIn(usesOf(graph, copy, fault.path, { callers: true }));
  return (
    reads.some(accessOn) && !reads.some((read) => fault.type.getProperty(methodCallOn(read)?.method ?? ""))
  );
}

function makesLogText({ graph, site: { constraint, use } }: Suspect): boolean {
  return (
    constraint instanceof PlainData &&
    constraint.boundary.profile.base === "json" &&
    [use.node, ...toList(use.requirement.inherited?.end)].some((each) => isLogText(graph, each))
  );
}

/** Text that is shown or stored needs the contents itself. A log does not, and neither does a reply that has a status. */
function isLoggedWhole(suspect: Suspect): boolean {
  const { graph, site, fault } = suspect;
  const { node, requirement } = site.use;
  const binding = fault.path.length === 0 && site.origin ? bindingOf(site.origin.value) : undefined;
  const isHandedOn = ({ node: each }: Value): boolean =>
    ts.isExpression(each) && callTaking(each) !== undefined;
  const logsBeside = (read: ts.Expression): boolean => {
    const call = callTaking(read);
    const block = ts.findAncestor(call, ts.isBlock);
    return (
      call !== undefined &&
      call !== node &&
      block !== undefined &&
      contains(block, node) &&
      mayBeLogging(graph, call)
    );
  };
  const isReply =
    fault.messageId === "caught" && !isCallOf(requirement.inherited?.end ?? node, "JSON.stringify");
  return (
    binding !== undefined &&
    definitionsOf(binding)
      .flatMap((each) => readsIn(usesOf(graph, each.node, [], { changes: false, stopsAt: isHandedOn })))
      .some(logsBeside) &&
    (isReply || makesLogText(suspect))
  );
}

/** Whether a caught error that a line of a log loses is thrown on afterwards, and so gets to a handler as it is. */
function isThrownOn(suspect: Suspect): boolean {
  const { graph, site, fault } = suspect;
  const { node } = site.use;
  const clause = fault.messageId === "caught" ? ts.findAncestor(node, ts.isCatchClause) : undefined;
  const last = clause?.block.statements.at(-1);
  if (!clause?.variableDeclaration || !last || !ts.isThrowStatement(last)) return false;
  const isKept = ({ node: each }: Value): boolean =>
    each === last.expression || (each.parent === last.expression && ts.isObjectLiteralExpression(each));
  return (
    !hasDescendant(clause, ts.isReturnStatement) &&
    usesOf(graph, clause.variableDeclaration, [], { changes: false }).values.some(isKept) &&
    isLogText(graph, node)
  );
}

/** Whether the part lies inside an object that is written whole, as `job.seen` does in `{ job }`, and is not what was meant to be shown. */
function isInsideOfDump({ graph, site: { origin }, fault }: Suspect): boolean {
  const isPacked = ({ node, path }: Value): boolean =>
    path.length > 0 &&
    contains(origin?.value ?? node, node) &&
    (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node));
  return (
    origin !== undefined &&
    fault.messageId === "emptied" &&
    originsOf(graph, origin.value, [...origin.rest, ...fault.path], {
      stopsAt: (each) => !isPacked(each),
    }).endsOnlyAt(({ path }) => path.some(({ kind }) => kind === "property"))
  );
}

function costsLineOfLog(suspect: Suspect): boolean {
  const { optionality, messageId, type } = suspect.fault;
  const hasOwnMembers = messageId === "errorEmptied" && addedMembersOf(suspect.checker, type).length > 0;
  return (
    ((optionality !== undefined || hasOwnMembers || isInsideOfDump(suspect)) && makesLogText(suspect)) ||
    isLoggedWhole(suspect) ||
    isThrownOn(suspect)
  );
}

function isDataOfTest({ graph, site, fault }: Suspect): boolean {
  if (!isInTest(site.use.node)) return false;
  if (site.constraint.isClaim) return !site.written && site.claimedBy !== undefined;
  if (site.use.requirement.policy.settings.isReplacedInTests) return true;
  // A test writes the product's whole state for the few members that it needs.
  const isOfProduct = fault.member?.getDeclarations()?.every((each) => !isInTest(each)) ?? false;
  return (
    fault.optionality !== undefined ||
    (fault.messageId === "throws"
      ? isExpectedToThrow(graph, site.use.node, mayBeAssertion)
      : isAssertedCopy(graph, site.use.node) || isOfProduct || fault.messageId === "changed")
  );
}

export const OF_PURPOSE: readonly Condition[] = [
  {
    name: "wants-to-json",
    keys: ["plain"],
    question: "harm",
    text: "the round trip is made to get what `toJSON` gives, and only that is read",
    example: `class Money { toJSON() { return { amount: "1" }; } add() {} }
      const fields = JSON.parse(JSON.stringify(new Money())); export const amount = fields.amount;`,
    applies: wantsResultOfToJson,
  },
  {
    name: "log-text",
    keys: ["plain"],
    question: "harm",
    reason: "log-only",
    text: "only a log loses it, and it is optional, lies inside a whole object, has members of its own, or is also logged whole or thrown on",
    example: `declare const filter: { tags?: Set<string> };
      console.log(JSON.stringify(filter));`,
    applies: costsLineOfLog,
  },
  {
    name: "test-data",
    keys: ["plain", "parsed", "filter"],
    question: "source",
    reason: "in-test",
    text: "it is in a test, which knows what its data holds",
    example: `declare const filter: { tags?: Set<string> };
      export const text = JSON.stringify(filter);`,
    applies: isDataOfTest,
  },
];
