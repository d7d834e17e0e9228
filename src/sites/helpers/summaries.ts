import { memoize, remember } from "../../collections.js";
import { pathText } from "../../compiler/paths.js";
import type { ts } from "../../compiler/typescript.js";
import { Trail } from "../../consulted.js";
import type { Requirement } from "../../policy/model.js";
import type { Helper } from "./helpers.js";

/** How often one helper is summarised in a cycle before what it has by then is taken as final. */
const MAX_ROUNDS = 32;

/** What makes two requirements of one policy different requirements, rather than two ways to the same one. */
function identityOf({ constraint, slots, inherited }: Requirement): string {
  return [
    constraint.variant,
    inherited?.isText === true,
    ...slots.map(({ name, path }) => pathText(path, name)),
  ].join(" ");
}

const chainOf = (requirement: Requirement): readonly ts.Node[] => requirement.inherited?.chain ?? [];

function withShortestChains(requirements: readonly Requirement[]): Requirement[] {
  const shortestFirst = requirements.toSorted((a, b) => chainOf(a).length - chainOf(b).length);
  return shortestFirst.filter(
    (requirement, index) =>
      shortestFirst.findIndex(
        (other) => other.policy === requirement.policy && identityOf(other) === identityOf(requirement),
      ) === index,
  );
}

function fingerprint(requirements: readonly Requirement[]): string {
  return requirements
    .map((requirement) => `${identityOf(requirement)} ${String(chainOf(requirement).length)}`)
    .join("\n");
}

/**
 * What each helper inherits. Helpers may call one another in circles, so a helper is summarised again whenever
 * one that it uses has changed, until none does. The result does not depend on which was asked about first.
 */
export class Summaries {
  private readonly known = new Map<Helper, readonly Requirement[]>();
  private readonly users = new Map<Helper, Set<Helper>>();
  private readonly stale = new Set<Helper>();
  private readonly trailOf = memoize((_: Helper) => new Trail());
  private current: Helper | undefined;

  constructor(private readonly summarise: (helper: Helper) => Requirement[]) {}

  get isAtWork(): boolean {
    return this.current !== undefined;
  }

  of(helper: Helper): readonly Requirement[] {
    if (!this.known.has(helper)) {
      this.known.set(helper, []);
      this.stale.add(helper);
    }
    if (this.current) remember(this.users, helper, () => new Set<Helper>()).add(this.current);
    else if (this.stale.size > 0) this.settle();
    this.trailOf(helper).follow();
    return this.known.get(helper) ?? [];
  }

  /** A name that the helper uses has turned out to lead somewhere, so what is known of it may be incomplete. */
  reconsider(helper: Helper): void {
    if (this.known.has(helper)) this.stale.add(helper);
  }

  private settle(): void {
    const rounds = new Map<Helper, number>();
    try {
      for (const helper of this.stale) {
        this.stale.delete(helper);
        rounds.set(helper, (rounds.get(helper) ?? 0) + 1);
        this.current = helper;
        const requirements = withShortestChains(this.trailOf(helper).during(() => this.summarise(helper)));
        if (fingerprint(requirements) === fingerprint(this.known.get(helper) ?? [])) continue;
        this.known.set(helper, requirements);
        for (const user of this.users.get(helper) ?? [])
          if ((rounds.get(user) ?? 0) < MAX_ROUNDS) this.stale.add(user);
      }
    } finally {
      this.current = undefined;
    }
  }
}
