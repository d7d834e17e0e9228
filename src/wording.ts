import { distance } from "fastest-levenshtein";

/** Quotes a name from the user's code, so that it stays on one line and inside its quotes. */
export function code(text: string): string {
  const oneLine = text.replace(/\s*[\p{Cc}\u2028\u2029]\s*/gu, " ");
  return oneLine.includes("`") ? `\`\` ${oneLine} \`\`` : `\`${oneLine}\``;
}

export function listOf(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  if (items.length < 2) return items[0] ?? "nothing";
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1) ?? ""}`;
}

/** The candidate that `word` is most likely a misspelling of. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.ceil((word.length + 1) / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Names the near miss, or else all that would have been right. */
export function hint(word: string, candidates: readonly string[]): string {
  const meant = nearMiss(word, candidates);
  if (meant !== undefined) return ` Did you mean ${JSON.stringify(meant)}?`;
  const quoted = candidates.map((candidate) => JSON.stringify(candidate));
  return quoted.length > 0 && quoted.length <= 24 ? ` Expected ${listOf(quoted, "or")}.` : "";
}
