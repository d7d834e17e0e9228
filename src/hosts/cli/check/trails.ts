import { distinct } from "../../../collections.js";
import { type Lookup, lookupsIn, Trail } from "../../../consulted.js";

const keyOf = ({ search, word }: Lookup): string => `${search.id} ${word}`;

/** Records what the check of each file consults. */
export class Trails {
  private readonly checks = new Map<string, { trail: Trail; repeat: () => unknown }>();

  record<Result>(name: string, check: () => Result): Result {
    const trail = new Trail();
    this.checks.set(name, { trail, repeat: check });
    return trail.during(check);
  }

  /** The ids of the searches that a file's check has made. */
  searchesOf(name: string): string[] {
    const trail = this.checks.get(name)?.trail;
    return trail ? distinct(lookupsIn(trail).map(({ search }) => search.id)) : [];
  }

  /**
   * Call it once all files are checked. A cache that keeps no trail would hide a search from the files that use its result
   * later. So the first file to make a search is checked again, and what it no longer consults then counts for all files.
   */
  lookupsByFile(): Map<string, Lookup[]> {
    const seen = new Set<string>();
    const hidden: Lookup[] = [];
    for (const { trail, repeat } of this.checks.values()) {
      const lookups = lookupsIn(trail);
      const known = seen.size;
      for (const each of lookups) if (each.search.finds) seen.add(keyOf(each));
      if (seen.size === known) continue;
      const again = new Trail();
      again.during(repeat);
      const repeated = new Set(lookupsIn(again).map(keyOf));
      for (const each of lookups) if (!repeated.has(keyOf(each))) hidden.push(each);
    }
    return new Map([...this.checks].map(([name, { trail }]) => [name, [...lookupsIn(trail), ...hidden]]));
  }
}
