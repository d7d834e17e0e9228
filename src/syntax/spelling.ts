import type ts from "typescript";
import { memoize, remember } from "../collections.js";

/** An editor meets ever new words, so a file's results are dropped once there are this many. */
const MAX_REMEMBERED = 64;

const searchesIn = memoize<ts.SourceFile, Map<string, boolean>>(() => new Map());

const escaped = (word: string): string => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A test that a file fails only if none of the words is in its text, so that its syntax needs no look. */
export function maySpell(words: readonly string[]): (file: ts.SourceFile) => boolean {
  const edge = words.every((word) => /^\w+$/.test(word)) ? "\\b" : "";
  const source = `${edge}(?:${words.map(escaped).join("|")})${edge}`;
  const pattern = new RegExp(source);
  return (file) => {
    const searches = searchesIn(file);
    if (searches.size > MAX_REMEMBERED) searches.clear();
    return remember(searches, source, () => pattern.test(file.text));
  };
}

/** Where a word stands in a text, other than inside a longer one. */
export function offsetsOf(word: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
  }
  return offsets;
}
