import { append, memoize, remember } from "../../collections.js";
import type { FileText } from "../typescript.js";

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
  byNumber: Map<number, FileText>;
}

const indexes = memoize<readonly FileText[], Map<ByName, Index>>(() => new Map());

function indexOf(files: readonly FileText[], byName: ByName): Index {
  return remember(indexes(files), byName, () => {
    if ((listings.get(byName)?.size ?? 0) > files.length + MAX_SPARE_FILES) listings.delete(byName);
    const listing = remember(listings, byName, () => new Listing(byName));
    const byNumber = new Map<number, FileText>();
    for (const file of files) byNumber.set(listing.numberOf(file), file);
    return { listing, byNumber };
  });
}

/** The files among these for which `byName` lists a name. */
export function filesListing<File extends FileText>(
  files: readonly File[],
  byName: ByName<File>,
  name: string,
): File[] {
  const { listing, byNumber } = indexOf(files, byName);
  return (listing.byName.get(name) ?? [])
    .map((number) => byNumber.get(number) as File | undefined)
    .filter((file) => file !== undefined);
}
