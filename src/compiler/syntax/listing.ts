import { append, memoize, remember } from "../../collections.js";
import type { ts } from "../typescript.js";

type ByName = (file: ts.SourceFile) => ReadonlyMap<string, unknown>;

/** Which files list each name. It holds them by number, and so keeps none alive. */
class Listing {
  readonly byName = new Map<string, number[]>();
  size = 0;
  private readonly numbers = new WeakMap<ts.SourceFile, number>();

  constructor(private readonly namesIn: ByName) {}

  numberOf(file: ts.SourceFile): number {
    return remember(this.numbers, file, () => {
      for (const name of this.namesIn(file).keys()) append(this.byName, name, this.size);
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
  byNumber: Map<number, ts.SourceFile>;
}

const indexes = memoize<readonly ts.SourceFile[], Map<ByName, Index>>(() => new Map());

function indexOf(files: readonly ts.SourceFile[], byName: ByName): Index {
  return remember(indexes(files), byName, () => {
    if ((listings.get(byName)?.size ?? 0) > files.length + MAX_SPARE_FILES) listings.delete(byName);
    const listing = remember(listings, byName, () => new Listing(byName));
    const byNumber = new Map<number, ts.SourceFile>();
    for (const file of files) byNumber.set(listing.numberOf(file), file);
    return { listing, byNumber };
  });
}

/** The files among these for which `byName` lists a name. */
export function filesListing(files: readonly ts.SourceFile[], byName: ByName, name: string): ts.SourceFile[] {
  const { listing, byNumber } = indexOf(files, byName);
  return (listing.byName.get(name) ?? [])
    .map((number) => byNumber.get(number))
    .filter((file) => file !== undefined);
}
