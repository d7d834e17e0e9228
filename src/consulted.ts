// What a piece of work learns of files that imports do not lead to. `--cache` and `--watch` record it for each file.

interface File {
  fileName: string;
}

/** What one file adds to an index, such as the name of a helper. */
export interface Addition {
  key: string;
  /** The one file that it bears on, if there is just one. */
  onlyIn?: string;
}

/** A search of the whole program for a word. It has one of two ways to tell whether an edit has changed its result. */
export interface Search {
  id: string;
  /** Whether it finds a file. That must follow from the file alone. */
  finds?: (file: never, word: string) => boolean;
  /** Its result as plain data, given the engine. This is for an index, which is made from most of the files. */
  answer?: (engine: never, word: string) => unknown;
  /** For the part of an index that is too costly to make again: it holds for as long as no file adds anything new. */
  addedBy?: (engine: never, file: never) => Addition[];
}

/** One use of a search, with the files that it has handed out. */
export interface Lookup {
  search: Search;
  word: string;
  files: readonly File[];
}

export const searches = new Map<string, Search>();

export function defineSearch(id: string, how: Omit<Search, "id">): Search {
  const search = { id, ...how };
  searches.set(id, search);
  return search;
}

/** What work depends on if it has listed the program's files, and has not said what it sought. */
export const EVERY_FILE = defineSearch("every file", { finds: () => true });

/** What the work at hand has consulted, the innermost last. It stays empty unless it is recorded. */
export const log: (Lookup | Trail)[] = [];
let isOn = false;

export const isRecording = (): boolean => isOn;

export function consult(search: Search, word = "", files: readonly File[] = []): void {
  if (isOn) log.push({ search, word, files });
}

/** Does work that the caller answers for: with a `consult` of its own, or since no edit to a file's text can change the result. */
export function unrecorded<Result>(work: () => Result): Result {
  const start = log.length;
  try {
    return work();
  } finally {
    if (log.length > start) log.length = start;
  }
}

/** What went into a result that is kept, and so counts for whoever uses the result later. */
export class Trail {
  parts: Set<Lookup | Trail> | undefined;

  /** Counts it for the work at hand, with all that it may yet gain. */
  follow(): void {
    if (isOn) log.push(this);
  }

  /** Takes over what the log has from `start` on. */
  take(start: number): this {
    if (log.length > start) for (const each of log.splice(start)) (this.parts ??= new Set()).add(each);
    if (this.parts) this.follow();
    return this;
  }

  /** For work on something that is filled bit by bit, such as a lazy query. */
  during<Result>(work: () => Result): Result {
    const start = log.length;
    try {
      return work();
    } finally {
      this.take(start);
    }
  }
}

const trailsByStore = new WeakMap<object, Map<unknown, Trail>>();

/** Ties what the log has from `start` on to an entry of a map. The map's own `get` tells of it, so no reader can go around that. */
export function tieToEntry<Key>(store: { get(key: Key): unknown }, key: Key, start: number): void {
  let trails = trailsByStore.get(store);
  if (!trails) {
    const own = (trails = (store instanceof WeakMap ? new WeakMap() : new Map()) as Map<unknown, Trail>);
    const get = store.get.bind(store);
    trailsByStore.set(store, own);
    store.get = (each) => {
      own.get(each)?.follow();
      return get(each);
    };
  }
  trails.set(key, new Trail().take(start));
}

/** A program must be loaded inside this too, since what is kept of it before would have no trail. */
export async function recording<Result>(work: () => Promise<Result>): Promise<Result> {
  isOn = true;
  try {
    return await work();
  } finally {
    isOn = false;
    log.length = 0;
  }
}

export function lookupsIn(trail: Trail): Lookup[] {
  const met = new Set<Lookup | Trail>([trail]);
  const lookups: Lookup[] = [];
  for (const each of met)
    if (each instanceof Trail) for (const part of each.parts ?? []) met.add(part);
    else lookups.push(each);
  return lookups;
}
