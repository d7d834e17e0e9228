import type { Host } from "./hosts.js";
import { hostsUsing, isTypeUsage, type Lead, leadsToHost, nodesUsing } from "./leads.js";
import type { Names } from "./names.js";
import type { Summaries } from "./summaries.js";

/** An editor pays for this many hosts after each edit. Later ones are taken on suspicion, and judged when used. */
export const MAX_VERIFIED = 1500;

/** A look at this many calls costs about as much as verifying the helper that they may mean. */
export const FEW_CALLS = 32;

/** Rare names can branch out too, so no more than this many calls in all are looked at on suspicion. */
export const MAX_SUSPECTED_CALLS = 512;

/** The hosts that inherited before an edit. Nearly all still do, so they are not verified again. */
const hasInherited = new WeakSet<Host>();

/**
 * Follows the seeds through every helper that may inherit from them, and adds the helpers' names.
 *
 * Syntax alone would suspect each generic function that calls something of a suspected name, and with names
 * such as `get` and `make` that is soon the whole program. So a common name counts only once its helper does
 * inherit. A rare one counts at once, and its helper is judged if a linted file turns out to call it.
 */
export function discoverNames(names: Names, summaries: Summaries, seeds: readonly Lead[]): void {
  const { occurrences } = names;
  const toVerify = new Map<Host, Lead[]>();
  const suspected = new Set<Host>();
  let allowance = MAX_SUSPECTED_CALLS;

  const countCalls = (lead: Lead): number =>
    occurrences.filesUsing(lead).reduce((sum, file) => sum + nodesUsing(file, lead).length, 0);
  const isTakenOnSuspicion = (host: Host, leads: readonly Lead[]): boolean => {
    if (toVerify.has(host)) return false;
    if (suspected.has(host) || hasInherited.has(host) || toVerify.size >= MAX_VERIFIED) return true;
    // To look for a type costs a pass of its own.
    if (allowance <= 0 || leads.some(({ usage }) => isTypeUsage(usage))) return false;
    const calls = leads.reduce((sum, lead) => sum + countCalls(lead), 0);
    if (calls > FEW_CALLS) return false;
    allowance -= Math.max(calls, 1);
    suspected.add(host);
    return true;
  };

  for (let uses = names.add(seeds); uses.length > 0;) {
    const suspects = uses.flatMap(([lead, file]) => {
      const typeUsage = isTypeUsage(lead.usage) ? lead.usage : undefined;
      return hostsUsing(file, lead).map((host) => ({ host, leads: leadsToHost(host, typeUsage) }));
    });
    occurrences.searchFor(suspects.flatMap(({ leads }) => leads));
    const found: Lead[] = [];
    for (const { host, leads } of suspects) {
      summaries.reconsider(host);
      if (isTakenOnSuspicion(host, leads)) found.push(...leads);
      else toVerify.set(host, leads);
    }
    for (const [host, leads] of toVerify) {
      if (summaries.of(host).length === 0) continue;
      hasInherited.add(host);
      found.push(...leads);
    }
    uses = names.add(found);
  }
}
