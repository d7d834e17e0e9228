// The source of a caught value. It is nearly always an `Error`, unless the project is seen to throw something else there.

import { isAnyOrUnknown } from "../../compiler/types.js";
import { isBinding } from "../../compiler/syntax/scopes.js";
import type { ts } from "../../compiler/typescript.js";
import { type Answer, possible } from "../../flow/evidence.js";
import { originsOf } from "../../flow/query.js";
import { codeCaughtBy, valuesThrownInto } from "../../flow/questions/thrown.js";
import { faultyPartOf, type Suspect } from "./suspect.js";

/** It has an answer only if all that the project throws there keeps its text, as a string does. */
export function sourceOfCaught(suspect: Suspect): Answer | undefined {
  const { checker, graph, site, fault } = suspect;
  const part = faultyPartOf(suspect);
  const isCaught = ({ node }: { node: ts.Node }): boolean =>
    isBinding(node) && codeCaughtBy(node) !== undefined;
  const caught = part && originsOf(graph, part.node, part.path, { stopsAt: isCaught }).find(isCaught)?.node;
  const constraint = site.constraint.passedOn(suspect, site, fault.path);
  let kept: ts.Expression | undefined;
  for (const value of caught && isBinding(caught) ? valuesThrownInto(graph, caught) : []) {
    const type = checker.getTypeAtLocation(value);
    const loses = constraint
      ?.judge(suspect, type)
      .faults.some(({ messageId, path }) => messageId === "errorEmptied" && path.length === 0);
    if (loses) return undefined;
    if (!isAnyOrUnknown(type)) kept ??= value;
  }
  const node = kept;
  return (
    node &&
    possible("source", "possible", "what the project throws there keeps its text", () => [
      { node, text: "It is thrown here." },
    ])
  );
}
