import { memoize, remember } from "../../collections.js";
import { hasOwnSyntax } from "../syntax/instantiations.js";
import type { FileText } from "../typescript.js";

/** One search of the text for more words than this costs more than a pass over the syntax. */
export const MAX_WORDS = 100;
/** An editor meets ever new words, so a file's results are dropped once there are this many. */
const MAX_REMEMBERED = 64;

const searchesIn = memoize<FileText, Map<string, boolean>>(() => new Map());

/** The files that may instantiate one of these types. Libraries are large, so their text is searched first. */
export function filesSpelling(files: readonly FileText[], names: readonly string[]): readonly FileText[] {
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
