// Conditions on what the code at a boundary is for: a log, a fallback or a test.

import { toList } from "../../../collections.js";
import { isInTest } from "../../../compiler/origin.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  methodCallOn,
  parseAround,
  rootOf,
} from "../../../compiler/syntax/expressions.js";
import { bindingOf } from "../../../compiler/syntax/scopes.js";
import { contains } from "../../../compiler/syntax/walk.js";
import { ts } from "../../../compiler/typescript.js";
import { PlainData } from "../../../constraints/plain/index.js";
import { TO_JSON_RESULT } from "../../../constraints/plain/inspected-type.js";
import { addedMembersOf } from "../../../constraints/verdicts/shape.js";
import { definitionsOf } from "../../../flow/definitions.js";
import { usesOf, type Value } from "../../../flow/query.js";
import { isAssertedCopy, isExpectedToThrow, mayBeAssertion } from "../../../flow/questions/assertions.js";
import { hasFallback } from "../../../flow/questions/inspection.js";
import { isLogText, mayBeLogging } from "../../../flow/questions/logs.js";
import { readsIn } from "../../../flow/questions/values.js";
import type { Suspect } from "../suspect.js";
import type { Condition } from "./condition.js";

function isCaught({ graph, site: { use, origin }, fault }: Suspect): boolean {
  const bindings = toList(origin && bindingOf(rootOf(origin.value)));
  return (
    ["throws", "untransferred"].includes(fault.messageId) &&
    (use.requirement.inherited?.isCaught === true ||
      isExpectedToThrow(graph, use.node) ||
      hasFallback(graph, use.node, bindings, fault.optionality !== undefined))
  );
}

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

function isDataOfTest({ graph, site, fault }: Suspect): boolean {
  if (!isInTest(site.use.node)) return false;
  if (site.constraint.isClaim) return !site.written && site.claimedBy !== undefined;
  // Jest gives each test a plain copy of `process.env`.
  if (site.use.requirement.policy.name === "process-env") return true;
  // A test writes the product's whole state for the few members that it needs.
  const isOfProduct = fault.member?.getDeclarations()?.every((each) => !isInTest(each)) ?? false;
  return (
    fault.optionality !== undefined ||
    (fault.messageId === "throws"
      ? isExpectedToThrow(graph, site.use.node, mayBeAssertion)
      : isAssertedCopy(graph, site.use.node) || isOfProduct)
  );
}

export const OF_PURPOSE: readonly Condition[] = [
  {
    name: "caught-on-purpose",
    keys: ["plain"],
    question: "harm",
    text: "a fallback or a test is there for this very error",
    example: `export function show(row: { id: bigint }) {
      try { return JSON.stringify(row); } catch { return String(row); } }`,
    applies: isCaught,
  },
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
    text: "the text only goes to a log, and the part is optional or is an error with members of its own",
    example: `declare const filter: { tags?: Set<string> };
      console.log(JSON.stringify(filter));`,
    applies: (suspect) => {
      const { optionality, messageId, type } = suspect.fault;
      const hasOwnMembers = messageId === "errorEmptied" && addedMembersOf(suspect.checker, type).length > 0;
      return (optionality !== undefined || hasOwnMembers) && makesLogText(suspect);
    },
  },
  {
    name: "logged-whole",
    keys: ["plain"],
    question: "harm",
    reason: "log-only",
    text: "the value also goes to a logger as it is, so only a line of a log or the body of a failed reply loses it",
    example: `export function report(error: Error) {
      console.error("Failed: " + JSON.stringify(error), error); }`,
    applies: isLoggedWhole,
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
