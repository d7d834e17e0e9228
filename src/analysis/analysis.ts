import { type Candidate, Watchlist } from "../candidates/watchlist.js";
import { distinct, memoize, remember } from "../collections.js";
import type { ts } from "../compiler.js";
import type { ClassOf, Constraint, Use } from "../constraints/constraint.js";
import { filledBy, type FilledSlot, valueOf } from "../constraints/slots.js";
import { returnsUntyped } from "../flow/claims.js";
import { Helpers, type Source } from "../inheritance/discovery.js";
import { type Helper, isHelper } from "../inheritance/helpers.js";
import type { SiteSource } from "../inheritance/inherit.js";
import { appliesTo, policiesOf } from "../policy/catalog/entry.js";
import { BUILT_IN_TYPES } from "../policy/catalog/index.js";
import { holdsFor, mayHoldAt } from "../policy/conditions.js";
import type { Configuration } from "../policy/configuration.js";
import { printPolicies } from "../policy/debug.js";
import { factsFrom } from "../policy/facts.js";
import { isAboutAnything } from "../policy/matching.js";
import { labelOf, type Policy, type RequiredUse, type Requirement, type Site } from "../policy/model.js";
import { Requirements, requirementsOf } from "../policy/requirements.js";
import { verifyPolicy } from "../policy/verify.js";
import { attempt, attemptEach } from "../program/failures.js";
import { mayHoldFunction } from "../program/symbols.js";
import { SITE_KINDS } from "../sites/index.js";
import type { Possible, SiteContext, SiteKind } from "../sites/kind.js";
import { isDebugging } from "../switches.js";
import { uncast, unwrap } from "../syntax/expressions.js";
import { hasBody } from "../syntax/functions.js";
import type { Context } from "../verdicts/verdict.js";
import { firstNamesOf } from "./first-names.js";

/** What is known of one program under one configuration. An edit makes a new checker, and so a new one of these. */
export class Analysis implements SiteSource, SiteContext {
  readonly checker: ts.TypeChecker;
  readonly requirements: Requirements;
  readonly factOf: Context["factOf"];
  private readonly watchlist: Watchlist<SiteKind, Source>;
  private readonly helpers = new Helpers(this);
  /** The policies that look for values themselves. */
  private readonly searching: readonly Policy[];
  /** Whether any policy in force has a constraint of a class. */
  private readonly isStated: (kind: ClassOf<Constraint>) => boolean;
  /** Two rules may ask for the same sites of the file that is being linted. */
  private recent: { file?: ts.SourceFile; sites: Map<string, readonly Site[]> } = { sites: new Map() };
  private readonly possible = new Map<Policy, Possible[]>();
  private readonly possibleBySources = new WeakMap<readonly Source[], Possible[]>();

  constructor(
    readonly program: ts.Program,
    readonly configuration: Configuration,
  ) {
    const project = { program, checker: program.getTypeChecker() };
    const catalog = configuration.catalog.filter((entry) => appliesTo(program, entry));
    const builtIn = catalog.flatMap(policiesOf);
    const policies = [...configuration.policies, ...builtIn];
    if (isDebugging()) printPolicies(project, policies);
    for (const policy of configuration.policies) verifyPolicy(project, policy);
    this.checker = project.checker;

    this.factOf = factsFrom(project, configuration.types, BUILT_IN_TYPES);
    this.requirements = new Requirements(project, policies);
    this.searching = policies.filter(({ settings }) => settings.valuesIn);

    const { matches, tagged } = this.requirements;
    const inForce = [
      ...matches.filter(isAboutAnything).map(({ policy }) => policy),
      ...this.searching,
      ...tagged,
    ];
    const stated = distinct(inForce).flatMap((source) => this.statedBy(source));
    const kinds = SITE_KINDS.filter((kind) => stated.some((each) => kind.concerns(each)));
    this.isStated = memoize((kind) => stated.some(({ constraint }) => constraint instanceof kind));
    this.watchlist = new Watchlist(program, kinds, {
      concerns: (kind, source) => this.mayConcern(kind, source),
      mayRename: (renaming) => mayHoldFunction(project.checker, renaming),
    });
    this.helpers.discover(this.watchlist, firstNamesOf(this, kinds, stated));
  }

  inheritedBy(helper: Helper): readonly Requirement[] {
    return this.helpers.inheritedBy(helper);
  }

  candidatesAt(node: ts.Node): readonly Candidate[] {
    return this.watchlist.candidatesAt(node);
  }

  private statedBy(source: Source): readonly Possible[] {
    return "constraints" in source
      ? remember(this.possible, source, () =>
          source.constraints.map((constraint) => ({ policy: source, constraint, slots: source.slots })),
        )
      : this.requirements.onTags(source);
  }

  private possibleFor(source: Source): readonly Possible[] {
    const stated = this.statedBy(source);
    return "constraints" in source || !isHelper(source) ? stated : [...stated, ...this.inheritedBy(source)];
  }

  /** What a helper inherits is not known yet, but it inherits on its result only if that may be untyped. */
  private mayConcern(kind: SiteKind, source: Source): boolean {
    if (this.statedBy(source).some((each) => kind.concerns(each))) return true;
    if ("constraints" in source || !kind.usesHelpers) return false;
    return !kind.handedOnBy || (hasBody(source) && (!source.type || returnsUntyped(source)));
  }

  private possibleAt(candidate: Candidate<SiteKind>): readonly Possible[] {
    const sources = this.watchlist.sourcesOf(candidate);
    const gather = (): Possible[] => sources.flatMap((source) => this.possibleFor(source));
    // What helpers inherit is not final until they are all discovered.
    return this.helpers.isSettled ? remember(this.possibleBySources, sources, gather) : gather();
  }

  usesAt(
    candidate: Candidate,

    isWanted: (possible: Possible) => boolean = () => true,
  ): RequiredUse[] {
    const { kind, node } = candidate as Candidate<SiteKind>;
    const isOfKind = (each: Possible): boolean =>
      kind.concerns(each) && (each.inherited !== undefined || mayHoldAt(each.policy, node)) && isWanted(each);
    const all = this.possibleAt(candidate as Candidate<SiteKind>);
    const find = (): RequiredUse[] => {
      const possible = all.filter(isOfKind);
      return possible.length > 0
        ? kind.usesAt(this, node, possible).filter(({ requirement }) => isOfKind(requirement))
        : [];
    };
    return attempt(node, find, () => []);
  }

  sitesOf(use: RequiredUse): Site[] {
    const { checker } = this;
    const { requirement } = use;
    const prepare = (filled: FilledSlot): FilledSlot => {
      const value = requirement.policy.settings.behindCasts ? valueOf(filled) : undefined;
      const seen =
        value && uncast(value) !== unwrap(value)
          ? { ...filledBy(checker, uncast(value)), node: filled.node, slot: filled.slot }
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
    const slots = attempt(
      use.node,
      () => requirement.constraint.at(this, { ...use, fill }),
      () => [],
    );
    return slots.map((slot) => ({ ...slot, use, label: labelOf(requirement) }));
  }

  private usesFoundBy(policy: Policy, file: ts.SourceFile): RequiredUse[] {
    return attemptEach([file], () => policy.settings.valuesIn?.(this, file) ?? []).flatMap((filled) =>
      requirementsOf(policy, filled.node, filled.node).map((requirement) => ({
        requirement,
        node: filled.node,
        given: () => [],
        fill: () => [filled],
      })),
    );
  }

  mayHaveSitesIn(file: ts.SourceFile): boolean {
    return this.searching.length > 0 || this.watchlist.candidatesIn(file).length > 0;
  }

  /** The uses of constraints of these classes. */
  usesIn(file: ts.SourceFile, classes: readonly ClassOf<Constraint>[]): RequiredUse[] {
    const isWanted = ({ constraint }: Possible): boolean =>
      classes.some((each) => constraint instanceof each);
    const uses: RequiredUse[] = [];
    for (const candidate of this.watchlist.candidatesIn(file))
      if (this.possibleAt(candidate).some(isWanted)) uses.push(...this.usesAt(candidate, isWanted));
    for (const policy of this.searching)
      if (this.statedBy(policy).some(isWanted)) uses.push(...this.usesFoundBy(policy, file));
    return uses;
  }

  sitesIn(file: ts.SourceFile, classes: readonly ClassOf<Constraint>[]): readonly Site[] {
    if (!this.mayHaveSitesIn(file) || !classes.some(this.isStated)) return [];
    if (this.recent.file !== file) this.recent = { file, sites: new Map() };
    return remember(this.recent.sites, classes.map(({ name }) => name).join(), () =>
      this.usesIn(file, classes).flatMap((use) => this.sitesOf(use)),
    );
  }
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
