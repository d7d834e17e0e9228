import type { Host } from "./hosts.js";
import { hostsUsing, isTypeUsage, type Lead, leadsToHost, type Usage } from "./leads.js";
import type { Names } from "./names.js";
import type { Summaries } from "./summaries.js";

/** An editor pays for this many hosts after each edit. Later ones are taken on suspicion, and judged when used. */
export const MAX_VERIFIED = 1500;

/**
 * Follows the seeds through every helper that inherits from them, and adds the helpers' names.
 *
 * Syntax alone would suspect each generic function that calls something of a suspected name, and with names
 * such as `get` and `make` that is soon the whole program. So a helper counts only once it does inherit.
 */
export function discoverNames(names: Names, summaries: Summaries, seeds: readonly Lead[]): void {
  const suspects = new Map<Host, Usage | undefined>();
  let uses = names.add(seeds);
  while (uses.length > 0) {
    const leads: Lead[] = [];
    for (const [lead, file] of uses) {
      const typeUsage = isTypeUsage(lead.usage) ? lead.usage : undefined;
      for (const host of hostsUsing(file, lead)) {
        summaries.reconsider(host);
        if (suspects.size < MAX_VERIFIED || suspects.has(host)) suspects.set(host, typeUsage);
        else leads.push(...leadsToHost(host, typeUsage));
      }
    }
    for (const [host, typeUsage] of suspects) {
      if (summaries.of(host).length > 0) leads.push(...leadsToHost(host, typeUsage));
    }
    uses = names.add(leads);
  }
}
