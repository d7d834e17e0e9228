import { type Name, namesOf } from "../candidates/names.js";
import { type Candidate, Watchlist } from "../candidates/watchlist.js";
import { memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import type { Use } from "../constraints/constraint.js";
import { filledBy, type FilledSlot, valueOf } from "../constraints/slots.js";
import { Helpers, type Source } from "../inheritance/discovery.js";
import { type Helper, isHelper } from "../inheritance/helpers.js";
import type { SiteSource } from "../inheritance/inherit.js";
import { appliesTo, policiesOf } from "../policy/catalog/entry.js";
import { BUILT_IN_TYPES } from "../policy/catalog/index.js";
import { holdsFor, mayHoldAt } from "../policy/conditions.js";
import type { Configuration } from "../policy/configuration.js";
import { isDebugging, printPolicies } from "../policy/debug.js";
import { factsFrom } from "../policy/facts.js";
import { containerNamesOf, type Match } from "../policy/matching.js";
import {
  coversAnnotations,
  labelOf,
  type Policy,
  type RequiredUse,
  type Requirement,
  type Site,
} from "../policy/model.js";
import { Requirements, requirementsOf } from "../policy/requirements.js";
import { verifyPolicy } from "../policy/verify.js";
import { unlessCompilerFails } from "../program/failures.js";
import { SITE_KINDS } from "../sites/index.js";
import type { Possible, SiteContext, SiteKind } from "../sites/kind.js";
import { declaresType, definitionOf, holderOf } from "../syntax/declarations.js";
import { uncast, unwrap } from "../syntax/expressions.js";
import type { Context } from "../verdicts/verdict.js";

/** The names that code uses a policy's target by. */
function namesOfMatch(match: Match): Name[] {
  const { policy, member, also } = match;
  if (member !== undefined) return [{ text: member, role: "member" }];
  const asType = coversAnnotations(policy) ? { inLibraries: !policy.isBuiltIn } : undefined;
  const declared = also.flatMap((each) => namesOf(each, asType));
  const isDirective = typeof match.container === "object" && match.container.from === "directive";
  const written = (isDirective ? [] : containerNamesOf(match)).flatMap((text): Name[] => [
    { text, role: "function" },
    ...(asType ? [{ text, role: "type" as const, ...asType }] : []),
  ]);
  return [...written, ...declared.filter(({ text }) => !written.some((each) => each.text === text))];
}

/** What is known of one program under one configuration. An edit makes a new checker, and so a new one of these. */
export class Analysis implements SiteSource, SiteContext {
  readonly checker: ts.TypeChecker;
  readonly requirements: Requirements;
  readonly factOf: Context["factOf"];
  private readonly watchlist: Watchlist<SiteKind, Source>;
  private readonly helpers = new Helpers(this);
  /** The policies that look for values themselves. */
  private readonly searching: readonly Policy[];
  private last: { file: ts.SourceFile; sites: Site[] } | undefined;

  constructor(
    readonly program: ts.Program,
    readonly configuration: Configuration,
  ) {
    const project = { program, checker: program.getTypeChecker() };
    const catalog = configuration.catalog.filter((entry) => appliesTo(program, entry));
    const policies = [...configuration.policies, ...catalog.flatMap(policiesOf)];
    if (isDebugging()) printPolicies(project, policies);
    for (const policy of configuration.policies) verifyPolicy(project, policy);
    this.checker = project.checker;
    this.factOf = factsFrom(project, configuration.types, BUILT_IN_TYPES);
    this.requirements = new Requirements(project, policies);
    this.searching = policies.filter(({ settings }) => settings.valuesIn);

    const { matches, tagged } = this.requirements;
    const kinds = SITE_KINDS.filter(
      (kind) => tagged.length > 0 || policies.some((policy) => kind.concerns(policy)),
    );
    const tagPolicies = tagged.flatMap((each) => this.requirements.onTags(each)).map(({ policy }) => policy);
    this.watchlist = new Watchlist(program, kinds);
    this.helpers.discover(this.watchlist, [
      ...matches.flatMap((match) => namesOfMatch(match).map((name) => [name, match.policy] as const)),
      ...tagged.flatMap((each) => {
        const holder = ts.isIndexSignatureDeclaration(each) ? each : (holderOf(each) ?? each);
        return namesOf(holder, declaresType(definitionOf(holder)) ? {} : undefined).map(
          (name) => [name, each] as const,
        );
      }),
      ...kinds.flatMap((kind) =>
        [...policies, ...tagPolicies]
          .filter((policy) => isConcerned(kind, policy))
          .flatMap((policy) => (kind.namesFor?.(this, policy) ?? []).map((name) => [name, policy] as const)),
      ),
    ]);
  }

  inheritedBy(helper: Helper): readonly Requirement[] {
    return this.helpers.inheritedBy(helper);
  }

  candidatesAt(node: ts.Node): readonly Candidate[] {
    return this.watchlist.candidatesAt(node);
  }

  private possibleFor(source: Source): readonly Possible[] {
    if ("constraints" in source)
      return source.constraints.map((constraint) => ({ policy: source, constraint, slots: source.slots }));
    return [...this.requirements.onTags(source), ...(isHelper(source) ? this.inheritedBy(source) : [])];
  }

  usesAt(candidate: Candidate): RequiredUse[] {
    const { kind, node } = candidate as Candidate<SiteKind>;
    const isOfKind = ({ policy, inherited }: Possible): boolean =>
      isConcerned(kind, policy) && (inherited !== undefined || mayHoldAt(policy, node));
    const possible = this.watchlist
      .sourcesOf(candidate as Candidate<SiteKind>)
      .flatMap((source) => this.possibleFor(source))
      .filter(isOfKind);
    const uses =
      possible.length > 0 ? unlessCompilerFails(() => kind.usesAt(this, node, possible)) : undefined;
    return uses?.filter(({ requirement }) => isOfKind(requirement)) ?? [];
  }

  sitesOf(use: RequiredUse): Site[] {
    const { checker } = this;
    const { requirement } = use;
    const prepare = (filled: FilledSlot): FilledSlot => {
      const value = requirement.policy.settings.behindCasts ? valueOf(filled) : undefined;
      const seen =
        value && uncast(value) !== unwrap(value)
          ? { ...filledBy(checker, uncast(value)), node: filled.node }
          : filled;
      return requirement.inherited?.dropsNullish
        ? { ...seen, type: checker.getNonNullableType(seen.type) }
        : seen;
    };
    const fill: Use["fill"] = (...slots) =>
      use
        .fill(...slots)
        .map(prepare)
        .filter((filled) => holdsFor(this, use, valueOf(filled)));
    const slots = unlessCompilerFails(() => requirement.constraint.at(this, { ...use, fill })) ?? [];
    return slots.map((slot) => ({ ...slot, use, label: labelOf(requirement) }));
  }

  private usesFoundBy(policy: Policy, file: ts.SourceFile): RequiredUse[] {
    return (policy.settings.valuesIn?.(this, file) ?? []).flatMap((node) =>
      requirementsOf(policy, node, node).map((requirement) => ({
        requirement,
        node,
        given: () => [],
        fill: () => [{ type: this.checker.getTypeAtLocation(node), node }],
      })),
    );
  }

  mayHaveSitesIn(file: ts.SourceFile): boolean {
    return this.searching.length > 0 || this.watchlist.hasCandidatesIn(file);
  }

  sitesIn(file: ts.SourceFile): readonly Site[] {
    // All rules lint one file before the next, so only the last one's sites are worth their memory.
    if (this.last?.file !== file) {
      const uses = [
        ...this.watchlist.candidatesIn(file).flatMap((candidate) => this.usesAt(candidate)),
        ...this.searching.flatMap((policy) => this.usesFoundBy(policy, file)),
      ];
      this.last = { file, sites: uses.flatMap((use) => this.sitesOf(use)) };
    }
    return this.last.sites;
  }
}

/** A tag names no container, so any kind of site may concern it. */
function isConcerned(kind: SiteKind, policy: Policy): boolean {
  return policy.name === undefined || kind.concerns(policy);
}

const analyses = memoize<ts.TypeChecker, WeakMap<Configuration, Analysis>>(() => new WeakMap());

/** The analysis, if an earlier file has called for it. */
export function existingAnalysisOf(
  checker: ts.TypeChecker,
  configuration: Configuration,
): Analysis | undefined {
  return analyses(checker).get(configuration);
}

export function analysisOf(program: ts.Program, configuration: Configuration): Analysis {
  return remember(
    analyses(program.getTypeChecker()),
    configuration,
    () => new Analysis(program, configuration),
  );
}
