import type ts from "typescript";
import { memoize, remember } from "../collections.js";

/** To search a text more often than this costs more than a pass over its syntax. */
export const MAX_SEARCHES = 12;

/** So does one search for more words than this. */
export const MAX_WORDS = 200;

const searchesIn = memoize<ts.SourceFile, Map<string, boolean>>(() => new Map());

const escaped = (word: string): string => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A test that a file fails only if none of the words is in its text, so that its syntax needs no look. */
export function maySpell(words: readonly string[]): (file: ts.SourceFile) => boolean {
  if (words.length > MAX_WORDS) return () => true;
  const edge = words.every((word) => /^\w+$/.test(word)) ? "\\b" : "";
  const source = `${edge}(?:${words.map(escaped).join("|")})${edge}`;
  const pattern = new RegExp(source);
  return (file) => {
    const searches = searchesIn(file);
    if (searches.size >= MAX_SEARCHES) return searches.get(source) ?? true;
    return remember(searches, source, () => pattern.test(file.text));
  };
}
