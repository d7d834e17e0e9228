import { ts } from "../compiler.js";
import { needsArguments, type Policy } from "../policy/model.js";
import { unlessCompilerFails } from "../program/failures.js";
import { holderOf, nameOf } from "../syntax/declarations.js";
import { isInvocation } from "../syntax/invocations.js";
import type { Requirement } from "../traits/requirement.js";
import { code } from "../wording.js";
import { crossingOf, hasReplacerFunction } from "./boundary.js";
import { fillsAtCall } from "./call-fills.js";
import { demandsAtInstantiation, demandsAtInvocation } from "./demands.js";
import type { SiteNode } from "./hosts.js";
import { fillsAtInstantiation } from "./instantiation-fills.js";
import { matchersFor } from "./matchers.js";
import { orderingAt } from "./ordering.js";
import type { Demand, Fill, Found, Scope, Site, SiteBase } from "./site.js";

function labelOf({ policy, declaration, container, inherited }: Demand): string {
  const holder = holderOf(declaration) ?? declaration;
  const name = nameOf(holder) ?? "";
  // A library's own name for an interface, such as `LoDashStatic`, would mean nothing to the reader.
  const isQualified = holder !== container && policy.source !== "catalog";
  return inherited?.label ?? policy.label ?? code(isQualified ? `${nameOf(container) ?? ""}.${name}` : name);
}

function inheritedSite(scope: Scope, base: SiteBase, fill: Fill, requirement: Requirement): Site {
  const dropsNullish = base.demand.inherited?.dropsNullish ?? false;
  return {
    ...base,
    ...fill,
    type: dropsNullish ? scope.checker.getNonNullableType(fill.type) : fill.type,
    requirement,
  };
}

function sitesOf(
  scope: Scope,
  base: SiteBase,
  fills: readonly Fill[],
  fillsOf: (name: string) => Fill[],
): Site[] {
  const { demand, use, call } = base;
  const { constraint, inherited } = demand;
  const siteWith = (requirement: Requirement): Site[] =>
    fills.map((fill) => ({ ...base, ...fill, requirement }));
  if (fills.length === 0) return [];
  if (inherited) return fills.map((fill) => inheritedSite(scope, base, fill, inherited.requirement));
  switch (constraint.kind) {
    case "list": {
      const [allow, deny] = [constraint.allow, constraint.deny].map(
        (patterns) => patterns && matchersFor(scope, demand, patterns, fillsOf),
      );
      return siteWith({ kind: "list", allow, deny });
    }
    case "extends":
      return siteWith({ kind: "extends", bases: matchersFor(scope, demand, constraint.bases, fillsOf) });
    case "plain":
      return fills.flatMap((fill) => {
        const crossing = crossingOf(scope, use, call, demand, constraint, fill);
        if (!crossing) return [];
        const isHere = !fill.written && crossing.at?.getSourceFile() === use.getSourceFile();
        return {
          ...base,
          ...fill,
          node: isHere && crossing.at ? crossing.at : fill.node,
          requirement: { kind: "plain", ...crossing.requirement },
        };
      });
    default:
      return siteWith(constraint);
  }
}

function meetDemands(scope: Scope, node: SiteNode): Found {
  const { checker } = scope;
  const found: Found = { sites: [], callbacks: [] };
  const { call, demands } = isInvocation(node)
    ? demandsAtInvocation(scope, node)
    : { call: undefined, demands: demandsAtInstantiation(scope, node) };
  for (const demand of demands) {
    const base: SiteBase = { demand, use: node, call, label: labelOf(demand) };
    const { constraint } = demand;
    if (call && constraint.kind === "comparable" && needsArguments(constraint)) {
      const { sites, callbacks } = orderingAt(scope, call, base, constraint);
      found.sites.push(...sites);
      found.callbacks.push(...callbacks);
      continue;
    }
    if (call && hasReplacerFunction(checker, call, demand)) continue;
    const fillsOf = (slots = demand.slots, from = demand): Fill[] =>
      call
        ? fillsAtCall(checker, call, from, slots)
        : isInvocation(node)
          ? []
          : fillsAtInstantiation(checker, node, from, slots);
    // Another parameter is wanted whole, as `unique` wants it, and not split over its arguments.
    const whole = (name: string): Fill[] =>
      fillsOf([{ name, path: [] }], { ...demand, constraint: { kind: "unique" } });
    found.sites.push(...sitesOf(scope, base, fillsOf(), whole));
  }
  return found;
}

/** The sites and callbacks at one call or type reference. */
export function findAt(scope: Scope, node: SiteNode): Found {
  return unlessCompilerFails(() => meetDemands(scope, node)) ?? { sites: [], callbacks: [] };
}

/** The values that a catalog entry finds on its own, because no call takes them. */
function findUnpassed(scope: Scope, policy: Policy, file: ts.SourceFile): Site[] {
  return (policy.hooks.valuesIn?.(scope, file) ?? []).flatMap(({ node, type }) =>
    policy.constraints.flatMap((constraint) => {
      const demand: Demand = { policy, constraint, slots: [], declaration: node, container: node };
      return sitesOf(scope, { demand, use: node, label: policy.label ?? "" }, [{ type, node }], () => []);
    }),
  );
}

export function findIn(scope: Scope, file: ts.SourceFile): Found {
  const found: Found = { sites: [], callbacks: [] };
  for (const node of scope.names.candidatesIn(file)) {
    const { sites, callbacks } = findAt(scope, node);
    found.sites.push(...sites);
    found.callbacks.push(...callbacks);
  }
  for (const policy of scope.registry.findingTheirOwn) found.sites.push(...findUnpassed(scope, policy, file));
  return found;
}
