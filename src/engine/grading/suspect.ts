import { ELEMENT } from "../../compiler/paths.js";
import { receiverOf } from "../../compiler/syntax/invocations.js";
import type { ts } from "../../compiler/typescript.js";
import type { Context, Fault } from "../../constraints/verdicts/verdict.js";
import type { Place } from "../../flow/graph.js";
import type { Site } from "../../policy/model.js";
import type { ProgramSites } from "../../sites/program-sites.js";

/** What grading a fault may consult. */
export interface SiteJudge extends Context {
  sites(): ProgramSites;
  /** The causes that the settings accept. */
  accepted: ReadonlySet<string>;
}

/** A fault that a type shows at a site, before the code has had its say. */
export interface Suspect extends SiteJudge {
  site: Site;
  fault: Fault;
}

export const isBuiltIn = ({ site }: Suspect): boolean => site.use.requirement.policy.isBuiltIn;

/** The part at fault, if the site has a value. */
export function faultyPartOf({
  site: { origin },
  fault,
}: Suspect): (Place & { node: ts.Expression }) | undefined {
  return origin && { node: origin.value, path: [...origin.rest, ...fault.path] };
}

/** The list that a site orders. */
export function listOf({ site: { use, origin } }: Suspect): ts.Expression | undefined {
  return origin?.value ?? (use.call && receiverOf(use.call.node));
}

export function elementsOf(suspect: Suspect): Place | undefined {
  const node = listOf(suspect);
  return node && { node, path: [ELEMENT] };
}
