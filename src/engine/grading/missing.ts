// The source of an `undefined`. A type often admits that only for the sake of other uses.

import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { isBinding } from "../../compiler/syntax/scopes.js";
import { nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import type { Place } from "../../flow/graph.js";
import { type End, stepsTo } from "../../flow/query.js";
import { originOfMissing } from "../../flow/questions/missing.js";
import { traceFrom, type TraceNode } from "../../flow/trace.js";
import type { Suspect } from "./suspect.js";

/** Whether a branch, a call or a constituent of a union leaves the value out, and so may give another in its place. */
function isOneOfChoices(checker: Checker, origin: End): boolean {
  const { node, path, escapes } = origin;
  return (
    (ts.isExpression(node) ? isNullishLiteral(node) : isBinding(node) && !escapes) ||
    ts.isObjectLiteralExpression(node) ||
    stepsTo(origin).some(({ step }) => step?.edge.kind === "call") ||
    (path.length > 0 && nonNullishConstituentsOf(checker, checker.getTypeAtLocation(node)).length > 1)
  );
}

/** It goes wrong only if all of the values are missing. */
export function sourceOfMissing({ checker, graph }: Suspect, values: readonly Place[]): Answer {
  const origins = values.flatMap((value) => originOfMissing(graph, value) ?? []);
  const [first] = origins;
  if (!first || origins.length < values.length)
    return possible(
      "source",
      "possible",
      "its type admits `undefined`, but the code is not seen to give that",
    );
  const trace = (): TraceNode[] => (first.step ? traceFrom(first, "It can be missing here.") : []);
  return origins.length > 1 && origins.some((origin) => isOneOfChoices(checker, origin))
    ? possible(
        "source",
        "possible",
        "each value can be `undefined`, but they are not seen to be so at once",
        trace,
      )
    : shown("source", "the project gives `undefined`, or declares that it comes", trace);
}
