import { distance } from "fastest-levenshtein";
import { words } from "./collections.js";

/** Quotes a name from the user's code, so that it stays on one line and inside its quotes. */
export function code(text: string): string {
  const oneLine = text.replace(/\s*[\p{Cc}\u2028\u2029]\s*/gu, " ");
  return oneLine.includes("`") ? `\`\` ${oneLine} \`\`` : `\`${oneLine}\``;
}

export function listOf(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  if (items.length < 2) return items[0] ?? "nothing";
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1) ?? ""}`;
}

/** What other tools, or plain speech, call a key or a value. */
const SYNONYMS: Record<string, string> = {
  deny: "disallow disallowed denied forbid forbidden ban banned block exclude reject not never prohibit",
  allow: "allowed only accept accepts permit include oneof",
  extends: "implements base subclass",
  message: "reason why because description",
  readonly: "immutable frozen",
  comparable: "sortable ordered orderable",
  plain: "serializable serialisable",
  parameter: "param params argument arg typeparameter slot",
  member: "method property field",
  container: "class type name target function",
  replaceWith: "replace replacement fix fixwith",
  clone: "cloneable structuredclone",
  string: "str text",
  number: "int integer float double",
  boolean: "bool",
};

/**
 * The candidate that `word` is a misspelling of, or another word for. A misspelling keeps its first letter, which
 * tells it from an opposite such as `unsorted`.
 */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = (word.length < 4 ? 1 : word.length < 10 ? 2 : 3) + 1;
  for (const candidate of candidates) {
    if (candidate === word) continue;
    if (Object.hasOwn(SYNONYMS, candidate) && words(SYNONYMS[candidate] ?? "").has(lower)) return candidate;
    const other = candidate.toLowerCase();
    if (!other.startsWith(lower.charAt(0)) || Math.abs(other.length - lower.length) >= bestDistance) continue;
    const edits = distance(lower, other);
    // Two edits make another word of a short one, unless they only move its letters.
    const isOtherWord =
      edits > 1 && word.length < 5 && lower.split("").sort().join("") !== other.split("").sort().join("");
    if (edits < bestDistance && !isOtherWord) [best, bestDistance] = [candidate, edits];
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

export function firstLineOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).trim().split("\n")[0] ?? "";
}

/** For a mistake in the user's set-up, which a trace through the plugin would only bury. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { stack: message });
}
