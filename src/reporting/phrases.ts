import { ts } from "../compiler.js";
import { locationOf } from "../program/origin.js";
import { type Path, pathText } from "../program/paths.js";
import { isCallable } from "../program/types.js";
import type { Site } from "../sites/site.js";
import { dottedNameOf } from "../syntax/expressions.js";
import { code } from "../wording.js";

const MAX_TEXT = 90;
const MAX_STEPS = 16;

export function shortCode(text: string): string {
  const oneLine = text.replace(/\s+/g, " ");
  return code(oneLine.length > MAX_TEXT ? `${oneLine.slice(0, MAX_TEXT - 1)}…` : oneLine);
}

export function typeText(checker: ts.TypeChecker, type: ts.Type): string {
  return shortCode(checker.typeToString(type));
}

/** "a `Set<string>`", "an `Error`". A literal is named by its primitive. */
export function aValueOf(checker: ts.TypeChecker, type: ts.Type): string {
  const text = typeText(checker, checker.getBaseTypeOfLiteralType(type));
  if (type.flags & ts.TypeFlags.VoidLike) return text;
  if (isCallable(type)) return `a function, ${text}`;
  return `${/^`[AEIO]/i.test(text) ? "an" : "a"} ${text}`;
}

/** The offending member by its path, from the variable that holds it if there is one. */
export function subjectOf({ origin, written, type }: Site, path: Path): string {
  const name = origin && dottedNameOf(origin.value);
  const root = name === undefined || !origin ? "" : pathText(origin.rest, name);
  if (root === "" && path.length === 0)
    return written ? (type.isUnion() ? "A member of this type" : "This type") : "This value";
  const half = MAX_STEPS / 2;
  return code(
    path.length > MAX_STEPS
      ? `${pathText(path.slice(0, half), root)}…${pathText(path.slice(-half))}`
      : pathText(path, root),
  );
}

export function othersIn(faults: readonly unknown[]): string {
  const count = faults.length - 1;
  return count === 0 ? "" : ` ${String(count)} more ${count === 1 ? "member is" : "members are"} at fault.`;
}

/** Who asks for it, to begin a sentence with. */
export function authorityOf({ demand: { policy } }: Site): string {
  return policy.name === undefined ? "Its `@constraint` tag" : `Policy ${JSON.stringify(policy.name)}`;
}

/** What ends every message about a site: the chain of helpers, and the team's reason. */
export function backgroundOf({ demand: { inherited, policy } }: Site, cwd: string): string {
  const chain = inherited && code([...inherited.chain, inherited.label.replaceAll("`", "")].join(" -> "));
  const route = inherited ? ` It gets there through ${chain ?? ""} (${locationOf(inherited.end, cwd)}).` : "";
  return route + (policy.message ? ` ${policy.message}` : "");
}
