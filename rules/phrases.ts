import { distinct } from "../src/collections.js";
import { fileAndLineOf } from "../src/compiler/locations.js";
import { installedPackageOf, isStandardLibrary } from "../src/compiler/origin.js";
import { type Path, pathText } from "../src/compiler/paths.js";
import { dottedNameOf, uncast } from "../src/compiler/syntax/expressions.js";
import { hasBody } from "../src/compiler/syntax/functions.js";
import { contains } from "../src/compiler/syntax/walk.js";
import { isCallable } from "../src/compiler/types.js";
import { type Checker, ts } from "../src/compiler/typescript.js";
import type { Fault } from "../src/constraints/verdicts/verdict.js";
import { stepsOf } from "../src/flow/evidence.js";
import { isCallback } from "../src/flow/frames.js";
import { type FailedSite, helperNamesOf, type Site } from "../src/policy/model.js";
import { code } from "../src/wording.js";

const MAX_TEXT = 90;
const MAX_PARTS = 16;
const MAX_ROOT = 30;
const MAX_COUNTED = 9;

export function shortCode(text: string): string {
  const oneLine = text.replace(/\s+/g, " ");
  return code(oneLine.length > MAX_TEXT ? `${oneLine.slice(0, MAX_TEXT - 1)}…` : oneLine);
}

export function typeText(checker: Checker, type: ts.Type): string {
  return shortCode(checker.typeToString(type));
}

/** "a `Set<string>`", "an `Error`". A literal is named by its primitive. */
export function aValueOf(checker: Checker, type: ts.Type): string {
  const text = typeText(checker, checker.getBaseTypeOfLiteralType(type));
  if (type.flags & ts.TypeFlags.VoidLike) return text;
  if (isCallable(type)) return `a function, ${text}`;
  return `${/^`[AEIO]/i.test(text) ? "an" : "a"} ${text}`;
}

/** What a value is called: its variable, the variable that it is put into, or the prop that it is given as. */
function nameOfValue({ origin, name, claimedBy, use, constraint }: Site): string | undefined {
  const result = claimedBy ?? (constraint.isClaim && ts.isExpression(use.node) ? use.node : undefined);
  const holder =
    result &&
    ts.findAncestor(
      result.parent,
      (each) => !ts.isAwaitExpression(each) && !ts.isParenthesizedExpression(each),
    );
  if (
    holder &&
    ts.isVariableDeclaration(holder) &&
    ts.isIdentifier(holder.name) &&
    (claimedBy ?? use.requirement.inherited)
  )
    return holder.name.text;
  const root = origin && (dottedNameOf(uncast(origin.value)) ?? name);
  return origin && root ? pathText(origin.rest, root) : undefined;
}

/** The path to a fault. One that does not start with a member's name needs a root, for which the value's text or its type's will do. */
export function pathTextOf(checker: Checker, site: Site, path: Path): string {
  const text =
    site.origin?.rest.length === 0 ? site.origin.value.getText() : `(${checker.typeToString(site.type)})`;
  const standIn = text.length > MAX_ROOT ? "value" : text.replace(/^\((\w+)\)$/, "$1");
  const [first] = path;
  const root =
    nameOfValue(site) ??
    (first?.kind === "property" && !/^\d/.test(first.name)
      ? ""
      : standIn.startsWith("(")
        ? "value"
        : standIn);
  const half = MAX_PARTS / 2;
  return code(
    path.length > MAX_PARTS
      ? `${pathText(path.slice(0, half), root)}…${pathText(path.slice(-half))}`
      : pathText(path, root),
  );
}

/** The offending member, to begin a sentence with. */
export function subjectOf(checker: Checker, site: Site, path: Path): string {
  if (path.some(({ kind }) => kind !== "awaited") || (nameOfValue(site) ?? "undefined") !== "undefined")
    return pathTextOf(checker, site, path);
  return site.written && !site.constraint.isClaim ? "This type" : "This value";
}

export function othersIn(faults: readonly Fault[]): string {
  const count = distinct(faults.map(({ path }) => pathText(path))).length - 1;
  if (count > MAX_COUNTED) return " Other members are at fault too.";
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

function abridged(names: readonly string[]): readonly string[] {
  return names.length > MAX_PARTS
    ? [...names.slice(0, MAX_PARTS / 2), "…", ...names.slice(-MAX_PARTS / 2)]
    : names;
}

/** Whether a node is in another file, or in a function that does not hold the reported one. */
function isFarFrom(reported: ts.Node, node: ts.Node): boolean {
  const fn = ts.findAncestor(node.parent, (each) => hasBody(each) && !isCallback(each));
  return node.getSourceFile() !== reported.getSourceFile() || (fn !== undefined && !contains(fn, reported));
}

/** The two ends of the trace, where they cannot be seen from the report. A claim's message and a helper's chain name their own. */
function farEndsOf({ site, node, faults: [{ evidence = [], nodes = [] }] }: FailedSite, cwd: string): string {
  if (site.constraint.isClaim) return "";
  const [source] = stepsOf(evidence, "source", node);
  const [use] = site.constraint.key === "plain" ? nodes : [];
  return [
    source && isFarFrom(node, source.node) ? ` It comes from ${fileAndLineOf(source.node, cwd)}.` : "",
    use && isFarFrom(node, use) ? ` It goes wrong at ${fileAndLineOf(use, cwd)}.` : "",
  ].join("");
}

/** What ends every message about a site: its far ends, the chain of helpers, and the reason of each team whose policy it fails. */
export function backgroundOf(failed: FailedSite, cwd: string): string {
  const { site, alongside } = failed;
  const { inherited } = site.use.requirement;
  const chain =
    inherited &&
    code(
      [...abridged(helperNamesOf(site.use.requirement)), inherited.label.replaceAll("`", "")].join(" -> "),
    );
  const route = inherited
    ? ` It gets there through ${chain ?? ""} (${fileAndLineOf(inherited.end, cwd)}).`
    : "";
  const reasons = distinct(
    [site, ...alongside].flatMap(({ use }) => use.requirement.policy.settings.message ?? []),
  );
  return [farEndsOf(failed, cwd) + route, ...reasons.filter(Boolean)].join(" ");
}

/** Where a type is declared, if another type in the same message has the same name. */
export function originIfNamesake(checker: Checker, type: ts.Type, other: ts.Type, cwd: string): string {
  const declaration = (type.aliasSymbol ?? type.getSymbol())?.getDeclarations()?.[0];
  if (!declaration || typeText(checker, type) !== typeText(checker, other)) return "";
  const file = declaration.getSourceFile();
  return ` (from ${isStandardLibrary(file) ? "the standard library" : (installedPackageOf(file) ?? fileAndLineOf(declaration, cwd))})`;
}

/** A change of type is offered unproven. `container-types fix` has the compiler prove it. */
export const MAY_NEED_CHANGES = " Its uses may need changes.";
