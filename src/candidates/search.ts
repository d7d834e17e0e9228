import type ts from "typescript";
import { append, memoize, remember } from "../collections.js";
import { hasOwnSyntax } from "../syntax/instantiations.js";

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

/** The names that these files list, among which may be some that only other files do. */
export function namesListed(files: readonly ts.SourceFile[], byName: ByName): Iterable<string> {
  return indexOf(files, byName).listing.byName.keys();
}

/** One search of the text for more words than this costs more than a pass over the syntax. */
export const MAX_WORDS = 100;
/** An editor meets ever new words, so a file's results are dropped once there are this many. */
const MAX_REMEMBERED = 64;

const searchesIn = memoize<ts.SourceFile, Map<string, boolean>>(() => new Map());

/** The files that may instantiate one of these types. Libraries are large, so their text is searched first. */
export function filesSpelling(
  files: readonly ts.SourceFile[],
  names: readonly string[],
): readonly ts.SourceFile[] {
  if (names.length === 0) return [];
  if (names.length > MAX_WORDS || names.some(hasOwnSyntax)) return files;
  const source = String.raw`(?:${names.map((name) => name.replace(/[^\w]/g, ".")).join("|")})\s*<`;
  const pattern = new RegExp(source);
  return files.filter((file) => {
    const searches = searchesIn(file);
    if (searches.size > MAX_REMEMBERED) searches.clear();
    return remember(searches, source, () => pattern.test(file.text));
  });
}
