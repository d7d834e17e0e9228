// The index of helpers is too costly to make again after each edit. It grows only by what some file adds to it, so the files
// that the edit may affect are asked what they add. If none of that is new, the index holds for all the others.

import { groupBy, remember } from "../../../collections.js";
import { type Addition, type Lookup, searches } from "../../../consulted.js";
import type { StoredLookup } from "./cache.js";
import type { DependencyGraph, FileEngine } from "./dependencies.js";
import type { Trails } from "./trails.js";

/** One index under one config. */
interface Index {
  key: string;
  search: string;
  checked: FileEngine;
  /** By the number of the file. */
  earlier?: { additions: Addition[]; lookups?: StoredLookup[] }[];
  asked: Map<number, Addition[]>;
}

/** What `Trails` knows the question to one file by. A check's own trail has the name of its file. */
const trailNameOf = (index: string, file: number): string => `${index} ${String(file)}`;

/** Whether a list has an item that another lacks, or has one more often. */
function hasMore(items: readonly string[], others: readonly string[]): boolean {
  const [now, before] = [groupBy(items, (each) => each), groupBy(others, (each) => each)];
  return [...now].some(([item, all]) => all.length > (before.get(item)?.length ?? 0));
}

/** The indexes that the checks of one program have used. */
export class Indexes {
  private readonly used = new Map<string, Index>();

  constructor(
    private readonly graph: DependencyGraph,
    private readonly trails: Trails,
  ) {}

  /** Notes those that are among some searches. */
  use(ids: readonly string[], checked: FileEngine): void {
    for (const search of ids) {
      const key = `${checked.configKey} ${search}`;
      if (searches.get(search)?.addedBy)
        remember(this.used, key, () => ({
          key,
          search,
          checked,
          earlier: this.graph.earlierAdditions(key, checked),
          asked: new Map(),
        }));
    }
  }

  /** The names of the files that have to be asked again. */
  get stale(): string[] {
    return [...this.used.values()].flatMap(({ earlier }) =>
      this.graph.files.flatMap(({ fileName }, number) => (earlier?.[number]?.lookups ? [] : fileName)),
    );
  }

  private ask({ key, search, checked, asked }: Index, number: number): Addition[] {
    const addedBy = (): Addition[] =>
      searches.get(search)?.addedBy?.(checked.engine as never, this.graph.files[number] as never) ?? [];
    return remember(asked, number, () => this.trails.record(trailNameOf(key, number), addedBy));
  }

  /** Whether a file adds anything new, other than for a file that is checked again anyway. */
  hasGrown(): boolean {
    const keysOf = (additions: readonly Addition[]): string[] =>
      additions.flatMap(({ key, onlyIn }) =>
        onlyIn !== undefined && this.graph.isReached(onlyIn) ? [] : `${onlyIn ?? ""} ${key}`,
      );
    return [...this.used.values()].some(
      (index) =>
        index.earlier?.some(
          ({ additions, lookups }, number) =>
            !lookups && hasMore(keysOf(this.ask(index, number)), keysOf(additions)),
        ) ?? true,
    );
  }

  /** Asks each file whose earlier answer does not hold. After growth, none does. */
  askTheRest(hasGrown: boolean): void {
    for (const index of this.used.values())
      for (const number of this.graph.files.keys())
        if (hasGrown || !index.earlier?.[number]?.lookups) this.ask(index, number);
  }

  store(lookupsOf: (name: string) => readonly Lookup[]): void {
    const { graph } = this;
    for (const { key, checked, earlier, asked } of this.used.values())
      graph.data.indexes[key] = graph.files.map((_, number) => {
        const additions = asked.get(number);
        return additions
          ? { additions, lookups: graph.store(lookupsOf(trailNameOf(key, number)), checked) }
          : {
              additions: earlier?.[number]?.additions ?? [],
              lookups: graph.keep(earlier?.[number]?.lookups ?? []),
            };
      });
  }
}
