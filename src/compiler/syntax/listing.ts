import { append, memoize, remember } from "../../collections.js";
import { consult, defineSearch, EVERY_FILE, type Search, unrecorded } from "../../consulted.js";
import type { FileText, Program } from "../typescript.js";

type ByName<File extends FileText = never> = (file: File) => { keys(): Iterable<string> };

/** Which files list each name. It holds them by number, and so keeps none alive. */
class Listing {
  readonly byName = new Map<string, number[]>();
  size = 0;
  private readonly numbers = new WeakMap<FileText, number>();

  constructor(private readonly namesIn: ByName) {}

  numberOf(file: FileText): number {
    return remember(this.numbers, file, () => {
      for (const name of this.namesIn(file as never).keys()) append(this.byName, name, this.size);
      return this.size++;
    });
  }
}

/** Each edit leaves the number of a dead file behind, so a listing that has this many to spare is started anew. */
const MAX_SPARE_FILES = 20_000;

/** The programs of a monorepo share their files, as do those before and after an edit. So they share a listing too. */
const listings = new Map<ByName, Listing>();

interface Index {
  listing: Listing;
  /** The place of each file in the list, by its number. */
  places: Map<number, number>;
}

const indexes = memoize<readonly FileText[], Map<ByName, Index>>(() => new Map());

function indexOf(files: readonly FileText[], byName: ByName): Index {
  return remember(indexes(files), byName, () => {
    if ((listings.get(byName)?.size ?? 0) > files.length + MAX_SPARE_FILES) listings.delete(byName);
    const listing = remember(listings, byName, () => new Listing(byName));
    return { listing, places: new Map(files.map((file, place) => [listing.numberOf(file), place])) };
  });
}

const searchesBy = new Map<ByName, Search>();

/** Gives a listing an id, so that `--cache` can ask it about an edited file. Whoever uses one that has none depends on every file. */
export function listedAs<Listed extends ByName>(id: string, byName: Listed): Listed {
  const finds = (file: never, name: string): boolean => [...byName(file).keys()].includes(name);
  searchesBy.set(byName, defineSearch(id, { finds }));
  return byName;
}

/** The files of a program's list for which `byName` lists a name, in the order of the list. */
export function filesListing<File extends FileText>(
  program: Program,
  filesOf: (program: Program) => readonly File[],
  byName: ByName<File>,
  name: string,
): File[] {
  const files = unrecorded(() => filesOf(program));
  const { listing, places } = indexOf(files, byName);
  const found = (listing.byName.get(name) ?? [])
    .map((number) => places.get(number))
    .filter((place) => place !== undefined)
    .sort((a, b) => a - b)
    .map((place) => files[place] as File);
  consult(searchesBy.get(byName) ?? EVERY_FILE, name, found);
  return found;
}
