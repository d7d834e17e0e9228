import type { Finding } from "../analysis/findings.js";
import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import type { Site } from "../policy/model.js";
import { locationOf } from "../program/origin.js";
import { type Path, pathText } from "../program/paths.js";
import { isCallable } from "../program/types.js";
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
export function subjectOf({ origin, written, type, name: given }: Site, path: Path): string {
  const name = origin && (dottedNameOf(origin.value) ?? (given || undefined));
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
export function authorityOf({
  use: {
    requirement: { policy },
  },
}: Site): string {
  return policy.name === undefined ? "Its `@constraint` tag" : `Policy ${JSON.stringify(policy.name)}`;
}

/** What ends every message about a site: the chain of helpers, and the reason of each team whose policy it fails. */
export function backgroundOf({ site, alongside }: Pick<Finding, "site" | "alongside">, cwd: string): string {
  const { inherited } = site.use.requirement;
  const chain = inherited && code([...inherited.chain, inherited.label.replaceAll("`", "")].join(" -> "));
  const route = inherited ? ` It gets there through ${chain ?? ""} (${locationOf(inherited.end, cwd)}).` : "";
  const reasons = distinct(
    [site, ...alongside].flatMap(({ use }) => use.requirement.policy.settings.message ?? []),
  );
  return [route, ...reasons.filter(Boolean)].join(" ");
}

/** What a path starts from, where it does not start with a member's name: the variable, or else the type. */
export function rootNameOf(checker: ts.TypeChecker, { origin, type }: Site): string {
  const name = origin && dottedNameOf(origin.value);
  if (name !== undefined && origin) return pathText(origin.rest, name);
  return type.aliasSymbol && !type.aliasTypeArguments ? checker.typeToString(type) : "value";
}
