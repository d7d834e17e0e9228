import { remember } from "../collections.js";
import { pathText } from "../program/paths.js";
import type { Host } from "./hosts.js";
import type { Demand } from "./site.js";

/** How often one host is summarised in a cycle before what it has by then is taken as final. */
const MAX_ROUNDS = 32;

/** What makes two demands of one policy different demands, rather than two ways to the same one. */
function keyOf({ constraint, slots, inherited }: Demand): string {
  const requirement = inherited?.requirement;
  const variant = requirement?.kind === "plain" ? [requirement.profile, requirement.receiver] : [];
  const order = constraint.kind === "comparable" ? [constraint.order, constraint.comparator[0]?.name] : [];
  return [constraint.kind, ...variant, ...order, ...slots.map(({ name, path }) => pathText(path, name))].join(
    " ",
  );
}

const chainOf = (demand: Demand): readonly string[] => demand.inherited?.chain ?? [];

function withShortestChains(demands: readonly Demand[]): Demand[] {
  const shortestFirst = demands.toSorted((a, b) => chainOf(a).length - chainOf(b).length);
  return shortestFirst.filter(
    (demand, index) =>
      shortestFirst.findIndex((other) => other.policy === demand.policy && keyOf(other) === keyOf(demand)) ===
      index,
  );
}

function fingerprint(demands: readonly Demand[]): string {
  return demands.map((demand) => `${keyOf(demand)} ${chainOf(demand).join()}`).join("\n");
}

/**
 * What each host inherits. Helpers may call one another in circles, so a host is summarised again whenever
 * one that it uses has changed, until none does. The result does not depend on which was asked about first.
 */
export class Summaries {
  private readonly known = new Map<Host, readonly Demand[]>();
  private readonly users = new Map<Host, Set<Host>>();
  private readonly stale = new Set<Host>();
  private current: Host | undefined;

  constructor(private readonly summarise: (host: Host) => Demand[]) {}

  of(host: Host): readonly Demand[] {
    if (!this.known.has(host)) {
      this.known.set(host, []);
      this.stale.add(host);
    }
    if (this.current) remember(this.users, host, () => new Set<Host>()).add(this.current);
    else if (this.stale.size > 0) this.settle();
    return this.known.get(host) ?? [];
  }

  /** A name that the host uses has turned out to lead somewhere, so what is known of it may be incomplete. */
  reconsider(host: Host): void {
    if (this.known.has(host)) this.stale.add(host);
  }

  private settle(): void {
    const rounds = new Map<Host, number>();
    try {
      for (const host of this.stale) {
        this.stale.delete(host);
        rounds.set(host, (rounds.get(host) ?? 0) + 1);
        this.current = host;
        const demands = withShortestChains(this.summarise(host));
        if (fingerprint(demands) === fingerprint(this.known.get(host) ?? [])) continue;
        this.known.set(host, demands);
        for (const user of this.users.get(host) ?? [])
          if ((rounds.get(user) ?? 0) < MAX_ROUNDS) this.stale.add(user);
      }
    } finally {
      this.current = undefined;
    }
  }
}
