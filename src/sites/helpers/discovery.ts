// From the names of the policies forwards, to every helper of a program. It asks the checker least if most files are checked.

import type { Candidate, NameIndex } from "../../compiler/names/name-index.js";
import type { Name } from "../../compiler/names/names.js";
import type { ts } from "../../compiler/typescript.js";
import { type Helper, type HelperFinder, namesOfHelper } from "./helpers.js";
import type { SiteSource, Source } from "./inherit.js";
import type { Summaries } from "./summaries.js";

/** Later helpers are watched unverified, and judged when used. */
export const MAX_VERIFIED = 1500;

/** A look at this many calls costs about as much as verifying the helper that they may mean. */
export const FEW_CALLS = 32;

/** Rare names can branch out too, so no more than this many calls in all are looked at for unverified helpers. */
export const MAX_SUSPECTED_CALLS = 512;

/** What discovery reads and fills. */
interface Discovered<Kind extends HelperFinder> {
  source: SiteSource;
  index: NameIndex<Kind, Source>;
  summaries: Summaries;
  around(node: Candidate<Kind>): readonly Helper[];
  allAround(node: Candidate<Kind>): readonly Helper[];
  note(helper: Helper, candidate: Candidate<Kind>): void;
}

/**
 * Follows the watched names through every helper of some files that may inherit from them, and watches the helpers' names.
 *
 * Syntax alone would suspect each generic function that calls something of a watched name, and with names
 * such as `get` and `make` that is soon the whole program. So a common name counts only once its helper does
 * inherit. A rare one counts at once, and its helper is judged if a linted file turns out to call it.
 */
export function discoverHelpers<Kind extends HelperFinder>(
  helpers: Discovered<Kind>,
  isWanted: (file: ts.SourceFile) => boolean,
): void {
  const { index, source } = helpers;
  const toVerify = new Map<Helper, Name[]>();
  const suspected = new Set<Helper>();
  let allowance = MAX_SUSPECTED_CALLS;
  const isWatchedUnverified = (helper: Helper, names: readonly Name[]): boolean => {
    if (toVerify.has(helper)) return false;
    if (suspected.has(helper) || toVerify.size >= MAX_VERIFIED) return true;
    if (allowance <= 0 || names.some(({ role }) => role === "type")) return false;
    const calls = names.reduce((sum, name) => sum + index.countUses(name, helper), 0);
    if (calls > FEW_CALLS) return false;
    allowance -= Math.max(calls, 1);
    suspected.add(helper);
    return true;
  };

  /** The helpers whose callers may pass on a traced constraint, and the candidates that are not yet known to be of one. */
  const tracing = new Set<Source>();
  const untraced = new Set<Candidate<Kind>>();
  const isTracedAt = (candidate: Candidate<Kind>): boolean =>
    index.sourcesOf(candidate).some((each) => tracing.has(each) || source.statesTraced(each));
  const isInHelper = (kind: Kind, node: ts.Node): boolean =>
    isWanted(node.getSourceFile()) && helpers.allAround({ kind, node }).length > 0;

  for (let added = index.candidatesWhere(isInHelper); added.length > 0 || [...untraced].some(isTracedAt);) {
    const next: [Name, Source][] = [];
    const watch = (helper: Helper, names: readonly Name[]): unknown =>
      next.push(...names.map((name): [Name, Source] => [name, helper]));
    const note = (helper: Helper, candidate: Candidate<Kind>): void => {
      helpers.note(helper, candidate);
      const names = namesOfHelper(source.graph, helper);
      if (isWatchedUnverified(helper, names)) watch(helper, names);
      else toVerify.set(helper, names);
    };
    for (const candidate of added) {
      for (const helper of helpers.around(candidate)) note(helper, candidate);
      if (source.isTracing) untraced.add(candidate);
    }
    for (const candidate of [...untraced].filter(isTracedAt)) {
      untraced.delete(candidate);
      for (const helper of helpers.allAround(candidate)) {
        tracing.add(helper);
        note(helper, candidate);
      }
    }
    for (const [helper, names] of toVerify) if (helpers.summaries.of(helper).length > 0) watch(helper, names);
    added = index.add(next, isInHelper);
  }
}
