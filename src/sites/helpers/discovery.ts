import { distinct, groupBy, once, remember } from "../../collections.js";
import type { Candidate, NameIndex } from "../../compiler/names/name-index.js";
import type { Name } from "../../compiler/names/names.js";
import type { ts } from "../../compiler/typescript.js";
import type { Policy, Requirement } from "../../policy/model.js";
import { type Helper, type HelperFinder, helpersOf, namesOfHelper } from "./helpers.js";
import { type SiteSource, summarise } from "./inherit.js";
import { Summaries } from "./summaries.js";
import { helpersTracedTo } from "./traced.js";

/** An editor pays for this many helpers after each edit. Later ones are watched unverified, and judged when used. */
export const MAX_VERIFIED = 1500;

/** A look at this many calls costs about as much as verifying the helper that they may mean. */
export const FEW_CALLS = 32;

/** Rare names can branch out too, so no more than this many calls in all are looked at for unverified helpers. */
export const MAX_SUSPECTED_CALLS = 512;

/** The helpers that inherited before an edit. Nearly all still do, so they are not verified again. */
const hasInherited = new WeakSet<Helper>();

/** What a name is watched for: a policy, or a declaration that has a tag or may inherit. */
export type Source = Policy | ts.Node;

/** The helpers of a program, and what each inherits. */
export class Helpers {
  private readonly candidates = new Map<Helper, Set<Candidate<HelperFinder>>>();
  private readonly summaries: Summaries;
  private isDiscovered = false;

  constructor(private readonly source: SiteSource) {
    this.summaries = new Summaries((helper) => summarise(source, helper, this.candidates.get(helper) ?? []));
  }

  /** Whether what a helper is said to inherit is final. */
  get isSettled(): boolean {
    return this.isDiscovered && !this.summaries.isAtWork;
  }

  inheritedBy(helper: Helper): readonly Requirement[] {
    return this.summaries.of(helper);
  }

  /** The helpers of each file, with the candidates that they may inherit from. Ask once all are discovered. */
  readonly byFile = once(() => groupBy([...this.candidates], ([helper]) => helper.getSourceFile()));

  /**
   * Follows some names through every helper that may inherit from them, and watches the helpers' names.
   *
   * Syntax alone would suspect each generic function that calls something of a watched name, and with names
   * such as `get` and `make` that is soon the whole program. So a common name counts only once its helper does
   * inherit. A rare one counts at once, and its helper is judged if a linted file turns out to call it.
   */
  discover<Kind extends HelperFinder>(
    index: NameIndex<Kind, Source>,
    first: readonly (readonly [Name, Source])[],
    isTraced: (source: Source) => boolean,
  ): void {
    const { graph } = this.source;
    /** The sources whose callers may pass on a traced constraint, and the candidates that are not yet known to be of one. */
    const tracing = new Set(distinct(first.map(([, source]) => source)).filter(isTraced));
    const untraced = new Set<Candidate<Kind>>();
    const isInHelper = (kind: HelperFinder, node: ts.Node): boolean =>
      helpersOf(this.source, kind, node).length > 0 ||
      (tracing.size > 0 && helpersTracedTo(graph, kind, node).length > 0);
    const toVerify = new Map<Helper, Name[]>();
    const suspected = new Set<Helper>();
    let allowance = MAX_SUSPECTED_CALLS;
    const isWatchedUnverified = (helper: Helper, names: readonly Name[]): boolean => {
      if (toVerify.has(helper)) return false;
      if (suspected.has(helper) || hasInherited.has(helper) || toVerify.size >= MAX_VERIFIED) return true;
      if (allowance <= 0 || names.some(({ role }) => role === "type")) return false;
      const calls = names.reduce((sum, name) => sum + index.countUses(name, helper), 0);
      if (calls > FEW_CALLS) return false;
      allowance -= Math.max(calls, 1);
      suspected.add(helper);
      return true;
    };

    const isTracedAt = (candidate: Candidate<Kind>): boolean =>
      index.sourcesOf(candidate).some((source) => tracing.has(source));

    for (let added = index.add(first, isInHelper); added.length > 0 || [...untraced].some(isTracedAt);) {
      const next: [Name, Source][] = [];
      const watch = (helper: Helper, names: readonly Name[]): unknown =>
        next.push(...names.map((name): [Name, Source] => [name, helper]));
      const note = (helper: Helper, candidate: Candidate<Kind>): void => {
        remember(this.candidates, helper, () => new Set<Candidate<HelperFinder>>()).add(candidate);
        this.summaries.reconsider(helper);
        const names = namesOfHelper(graph, helper);
        if (isWatchedUnverified(helper, names)) watch(helper, names);
        else toVerify.set(helper, names);
      };
      for (const candidate of added) {
        for (const helper of helpersOf(this.source, candidate.kind, candidate.node)) note(helper, candidate);
        if (tracing.size > 0) untraced.add(candidate);
      }
      for (const candidate of [...untraced].filter(isTracedAt)) {
        untraced.delete(candidate);
        for (const helper of helpersTracedTo(graph, candidate.kind, candidate.node)) {
          tracing.add(helper);
          note(helper, candidate);
        }
      }
      for (const [helper, names] of toVerify) {
        if (this.summaries.of(helper).length === 0) continue;
        hasInherited.add(helper);
        watch(helper, names);
      }
      added = index.add(next, isInHelper);
    }
    this.isDiscovered = true;
  }
}
