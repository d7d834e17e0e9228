// What goes wrong? A throw or a loss of contents speaks for itself. A change of form needs a receiver that minds.

import { CATALOG } from "../../catalog/index.js";
import { firstDefined, toList } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { accessOn, parseAround, rootOf } from "../../compiler/syntax/expressions.js";
import { functionReturning, isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { argumentsOf } from "../../compiler/syntax/invocations.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { Comparable } from "../../constraints/comparable/index.js";
import { PlainData } from "../../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId } from "../../constraints/plain/inspected-type.js";
import { type Answer, possible, refuted, shown } from "../../flow/evidence.js";
import type { Place } from "../../flow/graph.js";
import { isExpectedToThrow } from "../../flow/questions/assertions.js";
import { isHiddenAt } from "../../flow/questions/hidden-parts.js";
import { hasFallback } from "../../flow/questions/inspection.js";
import { mayBeRevivedIn } from "../../flow/questions/revival.js";
import { goesOutOfSight } from "../../flow/questions/unseen.js";
import { isDropped, isOverwrittenIn, readsIn } from "../../flow/questions/values.js";
import type { TraceNode } from "../../flow/trace.js";
import { REASONS } from "../../reasons.js";
import { harmOfOrder } from "./harm-of-order.js";
import { traceThroughHelpers } from "./path.js";
import {
  claimedPartsOf,
  copyOf,
  isUntypedArgument,
  listenersOf,
  resultOf,
  callsOfWrapper,
} from "./receivers.js";
import { isBuiltIn, type Suspect } from "./suspect.js";
import { isNeverTyped } from "./typed-receivers.js";
import { type FailingUse, failingUseElsewhere, failingUseIn, usesAt } from "./uses.js";

const NOBODY_TRIPS = possible("harm", "unused-claim", "no code is seen to count on the form that it had");
const REBUILT = refuted("harm", "the code rebuilds or replaces it afterwards");

function tripsAt({ node, member, trace }: FailingUse, text = "this use trips on it"): Answer {
  const steps = (): TraceNode[] => [...(trace?.() ?? []), { node, text: "It goes wrong here." }];
  return { ...shown("harm", text, steps), nodes: [node, ...toList(member)] };
}

function harmElsewhere(suspect: Suspect): Answer | undefined {
  const use = failingUseElsewhere(suspect);
  return use && tripsAt(use, "it goes out of sight, and a use of its type trips on it");
}

function harmOfClaim(suspect: Suspect, earlier: readonly Answer[]): Answer | undefined {
  const { checker, graph, site, fault } = suspect;
  const { node, call } = site.use;
  const hasHandler = call !== undefined && argumentsOf(call.node).some(isFunctionLiteral);
  if (
    ts.isCallExpression(node) &&
    !site.claimedBy &&
    !node.arguments.some(isFunctionLiteral) &&
    isDropped(graph, node)
  )
    return refuted("harm", "the result is thrown away");
  const flows = claimedPartsOf(suspect).map((part) => usesAt(suspect, part));
  if (flows.some((uses) => isOverwrittenIn(graph, uses) || mayBeRevivedIn(graph, uses))) return REBUILT;
  const use = firstDefined(flows, (uses) => failingUseIn(suspect, uses));
  if (use) return tripsAt(use);
  if (earlier.some(({ reason }) => reason === "unused-claim")) return undefined;
  if (flows.length > 0 && !hasHandler && !flows.some((uses) => goesOutOfSight(graph, uses)))
    return NOBODY_TRIPS;
  // A whole `Map` or `Date` is handed on for no other use than as one. A promise is awaited, which any value can be.
  const isWhole = !fault.member && ![undefined, "promise"].includes(familyOf(checker, fault.type));
  return (
    harmElsewhere(suspect) ??
    (isWhole ? shown("harm", "it goes to a typed receiver that cannot be seen") : NOBODY_TRIPS)
  );
}

/** The receivers of a copy are the uses of the call's result. */
function harmInCopy(suspect: Suspect, isChange: boolean): Answer | undefined {
  const { checker, graph, site, fault } = suspect;
  const [result, copy] = [resultOf(suspect), copyOf(suspect)];
  if (!result) return undefined;
  const uses = usesAt(suspect, { node: result, path: fault.path });
  if ((fault.path.length > 0 && isOverwrittenIn(graph, uses)) || (isChange && mayBeRevivedIn(graph, uses)))
    return REBUILT;
  if (!copy || isDropped(graph, copy)) return undefined;
  const use = isChange ? failingUseIn(suspect, uses) : undefined;
  if (use) return tripsAt(use);
  // A helper that copies through JSON is called on whole states, so what it loses counts only if that is read.
  const { inherited } = site.use.requirement;
  const needsRead = inherited
    ? parseAround(inherited.end)
    : fault.optionality && fault.messageId === "classLost" && copy !== site.use.node;
  if (needsRead && fault.path.length > 0 && readsIn(uses).length === 0) return NOBODY_TRIPS;
  const isUntyped = ({ node }: Place): boolean => isUntypedArgument(checker, node);
  const isRead = uses.ends.some((end) => isUntyped(end) || (ts.isExpression(end.node) && accessOn(end.node)));
  const leaves = uses.find(
    (end) => (end.escapes && !isUntyped(end)) || functionReturning(end.node) !== undefined,
  );
  return isChange && isRead && !leaves ? NOBODY_TRIPS : undefined;
}

function harmInListeners(suspect: Suspect): Answer | undefined {
  const flows = listenersOf(suspect).map((listener) => usesAt(suspect, listener));
  const use = firstDefined(flows, (uses) => failingUseIn(suspect, uses));
  if (use) return tripsAt(use);
  if (flows.length === 0) return undefined;
  const elsewhere = flows.some((uses) => goesOutOfSight(suspect.graph, uses))
    ? harmElsewhere(suspect)
    : undefined;
  return elsewhere ?? NOBODY_TRIPS;
}

function harmInCallers(suspect: Suspect): Answer | undefined {
  const flows = callsOfWrapper(suspect).map((result) => usesAt(suspect, result));
  const use = firstDefined(flows, (uses) => failingUseIn(suspect, uses));
  if (use) return tripsAt(use);
  return flows.length > 0 && !flows.some((uses) => goesOutOfSight(suspect.graph, uses))
    ? NOBODY_TRIPS
    : undefined;
}

function harmOfChange(suspect: Suspect, { boundary: { receiver } }: PlainData): Answer {
  const { checker, program, site, fault } = suspect;
  const isUndeclared = fault.optionality !== undefined || isHiddenAt(checker, site.type, fault.path);
  if (
    isNeverTyped(program, site.use.requirement) ||
    (receiver === "untyped" && isUndeclared && fault.messageId === "changed")
  )
    return possible(
      "harm",
      "untyped-receiver",
      "the contents arrive, and no type tells the receiver to count on the old form",
    );
  return (
    (receiver === "typed" ? harmInListeners(suspect) : harmInCallers(suspect)) ??
    shown("harm", "it reaches a receiver that cannot be seen in another form")
  );
}

const THROWING = ["throws", "untransferred", "proxy"];

/** The receiver of an error is the `catch` or the assertion around it, which does not mind if it is there for that. */
function isCaught({ graph, site: { use, origin }, fault }: Suspect): boolean {
  const bindings = toList(origin && bindingOf(rootOf(origin.value)));
  return (
    fault.messageId !== "proxy" &&
    (use.requirement.inherited?.isCaught === true ||
      isExpectedToThrow(graph, use.node) ||
      hasFallback(graph, use.node, bindings, fault.optionality !== undefined))
  );
}

function harmAtBoundary(suspect: Suspect, constraint: PlainData): Answer {
  const { site, fault } = suspect;
  if (CATALOG.find(({ name }) => name === site.use.requirement.policy.name)?.onlyWarns)
    return possible("harm", "only-warns", "it works, and costs a warning in development");
  if (THROWING.includes(fault.messageId))
    return isCaught(suspect)
      ? refuted("harm", "a fallback or a test is there for this very error")
      : shown("harm", "it throws");
  const isChange = CHANGES_OF_FORM.has(fault.messageId as PlainMessageId);
  return (
    harmInCopy(suspect, isChange) ??
    (isChange ? harmOfChange(suspect, constraint) : shown("harm", "its contents are lost or refused"))
  );
}

/** `earlier` has the answers so far. A comparator's judge gives the harm itself, with the inputs that show it. */
export function harmOf(suspect: Suspect, earlier: readonly Answer[]): Answer[] {
  const { site, fault } = suspect;
  const { constraint } = site;
  const byType = (fault.reasons ?? []).map((reason) => possible("harm", reason, REASONS[reason]));
  if (constraint.isClaim) return [...byType, ...toList(harmOfClaim(suspect, earlier))];
  if (fault.messageId === "random" && isBuiltIn(suspect))
    return [possible("harm", "only-bias", "it mixes the elements, though not evenly")];
  const answer =
    constraint instanceof Comparable
      ? harmOfOrder(suspect, constraint)
      : constraint instanceof PlainData && isBuiltIn(suspect)
        ? harmAtBoundary(suspect, constraint)
        : isBuiltIn(suspect) || fault.evidence?.some(({ question }) => question === "harm")
          ? undefined
          : shown("harm", "the policy rules it out");
  const trace = (): TraceNode[] => [...traceThroughHelpers(site), ...(answer?.trace?.() ?? [])];
  return [...byType, ...toList(answer && { ...answer, trace })];
}
