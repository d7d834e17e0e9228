// Why is the value there? A type that merely admits it is no answer: the origins of the value have to give one.

import { contains } from "../../compiler/syntax/walk.js";
import { Callback } from "../../constraints/comparable/callback.js";
import { Comparable } from "../../constraints/comparable/index.js";
import { Filter } from "../../constraints/filter.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import { isUndefined } from "../../flow/questions/missing.js";
import type { TraceNode } from "../../flow/trace.js";
import { sourceOfMissing } from "./missing.js";
import { traceThroughHelpers } from "./path.js";
import { sourceOfCaught } from "./source-of-caught.js";
import { sourceOfAbsence, sourceOfMixing } from "./source-of-keys.js";
import { sourceOfPart, traceOfPart } from "./source-of-part.js";
import { faultyPartOf, isBuiltIn, listOf, type Suspect } from "./suspect.js";

function sourceOfClaim({ site, fault }: Suspect): Answer {
  const trace = (): TraceNode[] => {
    const { end = site.use.node } = site.use.requirement.inherited ?? {};
    return [{ node: end, text: "It is parsed here." }, ...traceThroughHelpers(site).slice(0, -1).reverse()];
  };
  return fault.optionality === "library" && site.use.requirement.policy.isBuiltIn
    ? possible("source", "possible", "only a library's type admits it", trace)
    : shown("source", "the project claims the type for parsed JSON", trace);
}

export function sourceOf(suspect: Suspect): Answer | undefined {
  const { site, fault } = suspect;
  const { constraint } = site;
  if (constraint.isClaim) return sourceOfClaim(suspect);
  // A judge that follows the value itself has given the way.
  if (fault.evidence?.some(({ question }) => question === "source")) return undefined;
  if (constraint instanceof Callback) {
    const fn = onlyFunctionOf(suspect.graph, constraint.node);
    return shown("source", "the project gives this function", () =>
      fn && !contains(constraint.node, fn) ? [{ node: fn, text: "It is declared here." }] : [],
    );
  }
  if (!isBuiltIn(suspect))
    return shown("source", "a team's own policy goes by the type", () =>
      traceOfPart(suspect, faultyPartOf(suspect)),
    );
  if (constraint instanceof Comparable && fault.messageId === "missingKey")
    return sourceOfAbsence(suspect, constraint);
  if (constraint instanceof Filter) return sourceOfMissing(suspect, constraint.gaps);
  const part = fault.path.length === 0 && isUndefined(fault.type) ? faultyPartOf(suspect) : undefined;
  if (part && fault.messageId === "stringified") return sourceOfMissing(suspect, [part]);
  const mixing =
    constraint instanceof Comparable && fault.messageId === "mixed" && sourceOfMixing(suspect, constraint);
  if (mixing) return mixing;
  if (constraint.key === "plain")
    return (fault.messageId === "caught" ? sourceOfCaught(suspect) : undefined) ?? sourceOfPart(suspect);
  const list = constraint instanceof Comparable ? listOf(suspect) : site.origin?.value;
  return shown("source", "the type has it", () => traceOfPart(suspect, list && { node: list, path: [] }));
}
