// The source of a sort key that is absent, or that is a word in one element and a number in another.

import { isNullish, isShapeless, primitiveOf } from "../../compiler/types.js";
import type { ts } from "../../compiler/typescript.js";
import { Comparable } from "../../constraints/comparable/index.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import { placeOf } from "../../flow/graph.js";
import { typesOfPlace } from "../../flow/paths.js";
import { originsOf, type Value } from "../../flow/query.js";
import { isUnassigned } from "../../flow/questions/contents.js";
import { isValue } from "../../flow/questions/values.js";
import { isClaimed } from "../../flow/questions/unseen.js";
import { traceFrom } from "../../flow/trace.js";
import { traceOfPart } from "./source-of-part.js";
import type { Suspect } from "./suspect.js";

/** A type can show that a member is there. That one is absent takes more, since rows have more columns than their claimed type. */
export function sourceOfAbsence(suspect: Suspect, { options }: Comparable): Answer {
  const elements = options.elements && placeOf(options.elements.value, options.elements.rest);
  const origins = elements && originsOf(suspect.graph, elements.node, elements.path);
  const origin = origins?.find((end) => !isClaimed(suspect.checker, end) && !isUnassigned(end));
  const claim = origin ? undefined : origins?.find((end) => isClaimed(suspect.checker, end));
  // A direction is no member of any row.
  return claim && !/^(asc|desc)$/i.test(suspect.fault.detail ?? "")
    ? possible("source", "possible", "only a cast or a type argument says that the member is absent", () =>
        traceFrom(claim, "Its type is claimed here."),
      )
    : shown("source", "the project declares or makes the elements without it", () =>
        traceOfPart(suspect, elements),
      );
}

/** An `ID` of `string | number` is mostly one or the other in all of a list, so each has to be seen to get there. */
export function sourceOfMixing({ checker, graph }: Suspect, { options }: Comparable): Answer | undefined {
  const { comparison, elements, keyPath } = options;
  const key = comparison
    ? placeOf(comparison.operation.left)
    : elements && keyPath && placeOf(elements.value, [...elements.rest, ...keyPath]);
  if (!key) return undefined;
  const sortsOf = (value: Value): ts.Type[] =>
    typesOfPlace(checker, value).filter((type) => !isNullish(type));
  const isOnly = (value: Value, wanted: boolean): boolean =>
    isValue(value.node) &&
    sortsOf(value).length > 0 &&
    sortsOf(value).every(
      (type) => !isShapeless(checker, type) && (primitiveOf(type) === "string") === wanted,
    );
  const stopsAt = (value: Value): boolean => isOnly(value, true) || isOnly(value, false);
  const origins = originsOf(graph, key.node, key.path, { callers: true, stopsAt });
  return [true, false].every((isText) => origins.find((end) => isOnly(end, isText)))
    ? shown("source", "the project gives both words and numbers")
    : possible("source", "possible", "the type admits words and numbers, and no list is seen to hold both");
}
