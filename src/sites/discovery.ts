import type { Host } from "./hosts.js";
import { hostsUsing, isTypeUsage, type Lead, leadsToHost } from "./leads.js";
import type { Names } from "./names.js";
import type { Summaries } from "./summaries.js";

/** An editor pays for this many hosts after each edit. Later ones are taken on suspicion, and judged when used. */
const MAX_VERIFIED = 300;

/**
 * Follows the seeds through every helper that inherits from them, and adds the helpers' names.
 *
 * Syntax alone would suspect each generic function that calls something of a suspected name, and with names
 * such as `get` and `make` that is soon the whole program. So a helper counts only once it does inherit.
 */
export function discoverNames(names: Names, summaries: Summaries, seeds: readonly Lead[]): void {
  const suspects = new Set<Host>();
  let leads = [...seeds];
  while (leads.length > 0) {
    const uses = names.add(leads);
    leads = [];
    for (const [lead, file] of uses) {
      for (const host of hostsUsing(file, lead)) {
        summaries.reconsider(host);
        // A type parameter that is written into a constrained type needs no confirming.
        const isTakenOnTrust =
          isTypeUsage(lead.usage) || (suspects.size >= MAX_VERIFIED && !suspects.has(host));
        if (isTakenOnTrust)
          leads.push(...leadsToHost(host, isTypeUsage(lead.usage) ? lead.usage : undefined));
        else suspects.add(host);
      }
    }
    if (uses.length > 0)
      leads.push(
        ...[...suspects].filter((host) => summaries.of(host).length > 0).flatMap((host) => leadsToHost(host)),
      );
  }
}
