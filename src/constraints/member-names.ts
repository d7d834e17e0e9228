// The names of members, as `lacks`, `has` and `member` list them: `password`, `*Hash` or `/secret/i`.

import { type OneOrMore, remember, toList } from "../collections.js";
import { fitsName } from "../compiler/specifier.js";
import { firstLineOf } from "../wording.js";
import { PatternError } from "./patterns/parse.js";

/** A regular expression in a list, where its commas and bars separate nothing. */
export const REGEXP_LITERAL = String.raw`\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\/[a-z]*`;

const WHOLE_REGEXP = new RegExp(`^${REGEXP_LITERAL}$`);
const LISTED = new RegExp(String.raw`${REGEXP_LITERAL}(?=\s*(?:,|$))|[^,\s][^,]*`, "g");

export const isRegExp = (name: string): boolean => WHOLE_REGEXP.test(name);

/** Whether a name may stand for several members. */
export const isNamePattern = (name: string): boolean => name.includes("*") || isRegExp(name);

const compiled = new Map<string, RegExp>();

function regExpOf(text: string): RegExp {
  const end = text.lastIndexOf("/");
  return remember(compiled, text, () => new RegExp(text.slice(1, end), text.slice(end + 1)));
}

export function fitsMember(name: string | undefined, wanted: string): boolean {
  if (name === undefined || !wanted.startsWith("/") || !isRegExp(wanted)) return fitsName(name, wanted);
  // Unlike `test`, `search` keeps no state under the flag `g`.
  return name.search(regExpOf(wanted)) >= 0;
}

/** The names in a setting, which may have commas between them. */
export function memberNamesOf(setting: OneOrMore<string> | undefined): string[] {
  return toList(setting).flatMap((text) => text.match(LISTED)?.map((each) => each.trim()) ?? []);
}

/** Throws for a regular expression that is not valid. */
export function checkMemberNames(text: string): void {
  // A member may be called `/users/:id`.
  for (const name of memberNamesOf(text).filter((each) => /^\/.*\/[a-z]*$/.test(each))) {
    try {
      regExpOf(name);
    } catch (error) {
      throw new PatternError(`is no regular expression: ${firstLineOf(error).split(": ").at(-1) ?? ""}.`);
    }
  }
}
