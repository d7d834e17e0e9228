import { distinct } from "../collections.js";
import { type Path, type Step, typesAt } from "../compiler/paths.js";
import { constituentsOf, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

export const ENTRY: Step = { kind: "entry" };
export const KEY: Step = { kind: "key" };

/** Whether a path means the value itself, or what that settles to. */
export const isWhole = (path: Path): boolean => path.every(({ kind }) => kind === "awaited");

/** Whether a path names one part, and not any of several. */
export const isExact = (path: Path): boolean => path.every(({ kind }) => kind === "property");

/** The member that a path starts with. */
export function memberOf(path: Path): string | undefined {
  const step = path.find(({ kind }) => kind !== "awaited");
  return step?.kind === "property" ? step.name : undefined;
}

export const isIndex = (step: Step): boolean =>
  step.kind === "element" || step.kind === "entry" || (step.kind === "property" && /^\d+$/.test(step.name));

/** The member or the key that a step names, if it names just one. */
export const nameIn = (step: Step | undefined): string | undefined =>
  step && "name" in step ? step.name : undefined;

const lastIndexOf = (step: Step): number =>
  step.kind === "element" ? (step.to ?? Infinity) : Number(nameIn(step));

const startsAfter = (step: Step, other: Step): boolean =>
  lastIndexOf(other) < (step.kind === "element" ? (step.from ?? 0) : Number(nameIn(step)));

/** A text that tells any two paths apart. */
export function idOf(path: Path): string {
  const detailOf = (step: Step): string =>
    String(step.kind === "element" ? [step.from, step.to] : nameIn(step));
  return path.map((step) => `${step.kind} ${detailOf(step)}`).join("\0");
}

/** `a[key]` may be any member or element, and `a[0]` is an element. */
function mayBeSame(a: Step, b: Step): boolean {
  const [first, second] = [nameIn(a), nameIn(b)];
  if (first !== undefined && second !== undefined) return first === second;
  if (startsAfter(a, b) || startsAfter(b, a)) return false;
  const kinds = [a.kind, b.kind];
  return (
    a.kind === b.kind || (isIndex(a) && isIndex(b)) || (kinds.includes("entry") && kinds.includes("property"))
  );
}

/**
 * What is left of a path after its start; `undefined` if it does not start so. To await what is no promise changes
 * nothing, so the path may have an `await` to spare, and with `mayAwait` the start may too.
 */
export function pathAfter(path: Path, start: Path, mayAwait = false): Path | undefined {
  let index = 0;
  for (const step of start) {
    if (step.kind !== "awaited" && path[index]?.kind === "awaited") index++;
    const own = path[index];
    if (own && mayBeSame(step, own)) index++;
    else if (!mayAwait || step.kind !== "awaited") return undefined;
  }
  return index === 0 ? path : path.slice(index);
}

/** A promise of a promise is one promise. */
export function joinPaths(start: Path, rest: Path): Path {
  if (start.length === 0) return rest;
  return [
    ...start,
    ...(start.at(-1)?.kind === "awaited" && rest[0]?.kind === "awaited" ? rest.slice(1) : rest),
  ];
}

/** A model says `!` of a stream too, where it means the values that the stream emits. */
function emittedBy(checker: Checker, type: ts.Type): ts.Type {
  const stream = checker.getNonNullableType(type);
  const [emitted] = typeArgumentsOf(checker, stream);
  return emitted && stream.getProperty("subscribe") ? emitted : type;
}

/** The types at a path of the graph, which may lead into a stream. */
export function typesAlong(checker: Checker, root: ts.Type, path: Path): readonly ts.Type[] {
  return path.reduce(
    (types: readonly ts.Type[], step) =>
      distinct(
        types.flatMap((type) =>
          typesAt(checker, step.kind === "awaited" ? emittedBy(checker, type) : type, [step]),
        ),
      ),
    [root],
  );
}

/** The types that a place is declared or inferred to have. */
export function wholeTypesOf(
  checker: Checker,
  { node, path }: { node: ts.Node; path: Path },
): readonly ts.Type[] {
  return typesAlong(checker, checker.getTypeAtLocation(node), path);
}

/** The constituents of those. */
export function typesOfPlace(checker: Checker, place: { node: ts.Node; path: Path }): ts.Type[] {
  return distinct(wholeTypesOf(checker, place).flatMap((type) => constituentsOf(checker, type)));
}
