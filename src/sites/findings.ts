import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { treatmentBefore } from "../flow/inspection.js";
import { isShapeless, membersOf, typeArgumentsOf } from "../program/types.js";
import { functionReturning } from "../syntax/functions.js";
import { judge } from "../traits/requirement.js";
import type { Fault } from "../traits/verdict.js";
import { isHost } from "./hosts.js";
import { looseFlowsAt } from "./inherit.js";
import type { Scope, Site } from "./site.js";
import { verdictAt } from "./verdicts.js";

/** A site that fails, with its faults, the one with the shortest path first. */
export interface Finding<Reason extends string = string> {
  site: Site;
  node: ts.Node;
  faults: readonly [Fault<Reason>, ...Fault<Reason>[]];
}

/** Of several arguments that a type was inferred from, the one that brought the fault in. */
function blame(scope: Scope, site: Site, fault: Fault): ts.Node {
  const { checker } = scope;
  const brings = (type: ts.Type, depth: number): boolean => {
    const widened = membersOf(checker, type).map((member) => checker.getBaseTypeOfLiteralType(member));
    if (widened.includes(fault.type)) return true;
    if (
      fault.path.length > 0 &&
      judge(scope, site.requirement, type, false).faults.some((each) => each.type === fault.type)
    )
      return true;
    const parts = [
      ...typeArgumentsOf(checker, type),
      ...type.getCallSignatures().map((each) => each.getReturnType()),
    ];
    return depth < 3 && parts.some((part) => brings(part, depth + 1));
  };
  const sources = fault.reason === "duplicate" ? site.sources?.toReversed() : site.sources;
  return sources?.find((source) => brings(checker.getTypeAtLocation(source), 0)) ?? site.node;
}

/** A helper's `unknown` parameter is no fault of the helper's, if its callers answer for it. */
function isLeftToCallers({ checker }: Scope, site: Site, { type }: Fault): boolean {
  if (type.flags & ts.TypeFlags.Any || !isShapeless(checker, type)) return false;
  return looseFlowsAt(checker, site).some(
    ({ parameter, bindings }) =>
      isHost(parameter.parent) && treatmentBefore(site.use, bindings) !== "inspected",
  );
}

/** The written type that an expression is the value of, as far as literals and conditionals lead. */
function annotationGoverning(use: ts.Node): ts.Node | undefined {
  for (let node = use; ts.isExpression(node) || ts.isObjectLiteralElement(node); node = node.parent) {
    const { parent } = node;
    const { type, initializer } = parent as Partial<ts.VariableDeclaration>;
    if (
      type &&
      (initializer === node || ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent))
    )
      return type;
    const fn = functionReturning(node);
    if (fn) return fn.type;
  }
  return undefined;
}

/** One fault, one report: not again by an outer site, by an annotation's initialiser, or by a second policy. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const inside = new Map<ts.Node, Finding[]>();
  for (const finding of findings) {
    for (let at = finding.site.use; !ts.isSourceFile(at) && !ts.isStatement(at); at = at.parent)
      append(inside, at, finding);
  }
  const reported = new Map<ts.Node, ts.Type[]>();
  return findings.flatMap((finding): Finding[] => {
    const { site, node } = finding;
    const underSamePolicy = (within: ts.Node | undefined): Finding[] =>
      (within && inside.get(within))?.filter(
        (other) => other.site.demand.policy === site.demand.policy && other.site.use !== site.use,
      ) ?? [];
    if (underSamePolicy(annotationGoverning(site.use)).length > 0) return [];
    const inner = site.comparison
      ? []
      : underSamePolicy(node).flatMap((other) => other.faults.map(({ type }) => type));
    const [first, ...others] = finding.faults.filter(({ type }) => !inner.includes(type));
    const place = site.comparison?.comparator ?? node;
    const isRepeat =
      !first ||
      ((site.comparison ?? site.requirement.kind === "comparable")
        ? reported.has(place)
        : reported.get(place)?.includes(first.type));
    if (isRepeat) return [];
    append(reported, place, first.type);
    return [{ site, node, faults: [first, ...others] }];
  });
}

export function findingsAmong(
  scope: Scope,
  sites: readonly Site[],
  counts: (fault: Fault, site: Site) => boolean,
): Finding[] {
  const findings = sites.flatMap((site): Finding[] => {
    if (site.liftedBy !== undefined) return [];
    const { faults } = verdictAt(scope, site);
    const counted = faults.filter((fault) => counts(fault, site) && !isLeftToCallers(scope, site, fault));
    const [first, ...others] = [
      ...counted.filter(({ risk }) => !risk),
      ...counted.filter(({ risk }) => risk),
    ];
    return first ? [{ site, node: blame(scope, site, first), faults: [first, ...others] }] : [];
  });
  return withoutRepeats(findings);
}
