import { distinct, memoize, remember } from "../collections.js";
import { attempt, attemptEach } from "../compiler/attempt.js";
import { type Candidate, NameIndex } from "../compiler/names/name-index.js";
import { isCallOf, uncast, unwrap } from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import type { Checker, Program, ts } from "../compiler/typescript.js";
import type { Use } from "../constraints/constraint.js";
import { filledBy, type FilledSlot, valueOf } from "../constraints/slots.js";
import type { Context, Frameworks } from "../constraints/verdicts/verdict.js";
import { unrecorded } from "../consulted.js";
import type { Graph } from "../flow/graph.js";
import { returnsUntyped } from "../flow/questions/claims.js";
import { holdsFor, mayHoldAt } from "../policy/conditions.js";
import { isAboutAnything } from "../policy/matching.js";
import {
  isAboutDeclarations,
  labelOf,
  type Policy,
  type RequiredUse,
  type Requirement,
  type Site,
} from "../policy/model.js";
import { Requirements, requirementsOf } from "../policy/requirements.js";
import { consultIndex } from "./consulted-index.js";
import { firstNamesOf } from "./first-names.js";
import { partsReaching } from "./helpers/branchings.js";
import { type Helper, isHelper } from "./helpers/helpers.js";
import { HelperIndex } from "./helpers/index.js";
import type { SiteSource, Source } from "./helpers/inherit.js";
import { SITE_KINDS } from "./index.js";
import { concerns, type PossibleRequirement, type SiteContext, type SiteKind } from "./kind.js";
import { isKeptByOnly, isNobodysChoice } from "./only.js";
import { usesInDeclarations } from "./only/declarations.js";

export interface FilledUse {
  use: RequiredUse;
  sites: readonly Site[];
}

/** The sites of one program under some policies. */
export class ProgramSites implements SiteSource, SiteContext {
  readonly program: Program;
  readonly checker: Checker;
  readonly graph: Graph;
  readonly frameworks: Frameworks;
  readonly factOf: Context["factOf"];
  readonly requirements: Requirements;
  readonly isTracing: boolean;

  readonly index: NameIndex<SiteKind, Source>;
  readonly helpers: HelperIndex<SiteKind>;
  /** The policies that look for values themselves. */
  private readonly searching: readonly Policy[];
  /** Two rules may ask for the same sites of the file that is being linted. */
  private recent: { file?: ts.SourceFile; byRule: Map<string, readonly FilledUse[]> } = { byRule: new Map() };
  private readonly possible = new Map<Policy, PossibleRequirement[]>();
  private readonly possibleBySources = new WeakMap<readonly Source[], PossibleRequirement[]>();

  constructor(context: Context, policies: readonly Policy[]) {
    const { program, checker } = context;
    const project = { program, checker };
    ({
      program: this.program,
      checker: this.checker,
      graph: this.graph,
      frameworks: this.frameworks,
      factOf: this.factOf,
    } = context);
    this.requirements = new Requirements(project, policies);
    this.searching = policies.filter(({ settings }) => settings.valuesIn);

    const { matches, tagged } = this.requirements;
    const inForce = distinct([
      ...matches.filter(isAboutAnything).map(({ policy }) => policy),
      ...this.searching,
      ...tagged,
    ]);
    const stated = inForce.flatMap((source) => this.statedBy(source));
    const kinds = SITE_KINDS.filter((kind) => stated.some((each) => concerns(kind, each)));

    this.index = new NameIndex(program, kinds, (kind, source) => this.mayConcern(kind, source));
    this.isTracing = stated.some(({ constraint }) => constraint.isTraced);
    unrecorded(() => this.index.add(firstNamesOf(this, kinds, stated)));
    this.helpers = new HelperIndex(this, this.index);
    this.helpers.discoverInLibraries();
  }

  inheritedBy(helper: Helper): readonly Requirement[] {
    consultIndex(helper);
    return this.helpers.inheritedBy(helper);
  }

  candidatesAt(node: ts.Node): readonly Candidate[] {
    consultIndex(node);
    this.helpers.prepareNode(node);
    return this.index.candidatesAt(node);
  }

  requirementsAt({ kind, node }: Candidate): Requirement[] {
    return (kind as SiteKind).usesAt(this, node, []).map(({ requirement }) => requirement);
  }

  statesTraced(source: Source): boolean {
    return this.statedBy(source).some(({ constraint }) => constraint.isTraced);
  }

  statedBy(source: Source): readonly PossibleRequirement[] {
    return "constraints" in source
      ? remember(this.possible, source, () =>
          source.constraints.map((constraint) => ({ policy: source, constraint, slots: source.slots })),
        )
      : this.requirements.onTags(source);
  }

  private possibleFor(source: Source): readonly PossibleRequirement[] {
    const stated = this.statedBy(source);
    return "constraints" in source || !isHelper(source) ? stated : [...stated, ...this.inheritedBy(source)];
  }

  /** What a helper inherits is not known yet, but it inherits on its result only if that may be untyped. */
  private mayConcern(kind: SiteKind, source: Source): boolean {
    if (this.statedBy(source).some((each) => concerns(kind, each))) return true;
    if ("constraints" in source || !kind.referenceIn) return false;
    return !kind.handedOnBy || (hasBody(source) && (!source.type || returnsUntyped(this.checker, source)));
  }

  private possibleAt(candidate: Candidate<SiteKind>): readonly PossibleRequirement[] {
    consultIndex(candidate.node);
    const sources = this.index.sourcesOf(candidate);
    const gather = (): PossibleRequirement[] => sources.flatMap((source) => this.possibleFor(source));
    // What helpers inherit is not final until they are all discovered.
    return this.helpers.isSettled ? remember(this.possibleBySources, sources, gather) : gather();
  }

  usesAt(
    candidate: Candidate,

    isWanted: (possible: PossibleRequirement) => boolean = () => true,
  ): RequiredUse[] {
    const { kind, node } = candidate as Candidate<SiteKind>;
    const isOfKind = (each: PossibleRequirement): boolean =>
      concerns(kind, each) &&
      (each.inherited !== undefined || mayHoldAt(this, each.policy, node)) &&
      isWanted(each);
    const all = this.possibleAt(candidate as Candidate<SiteKind>);
    const find = (): RequiredUse[] => {
      const possible = all.filter(isOfKind);
      const uses = possible.length > 0 ? kind.usesAt(this, node, possible) : [];
      // Whether a helper's namesake is watched depends on which files were checked before, so that must not count.
      const isMeant = ({ inherited, declaration }: PossibleRequirement): boolean =>
        !inherited || uses.some(({ requirement }) => requirement.declaration === declaration);
      return possible.some(isMeant) ? uses.filter(({ requirement }) => isOfKind(requirement)) : [];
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
        .flatMap((filled) => partsReaching(this.graph, use, filled))
        .filter(
          (filled) =>
            !isNobodysChoice(checker, use, filled) &&
            isKeptByOnly(checker, use, filled) &&
            holdsFor(this, use, valueOf(filled)),
        );
    const slots = attempt(
      use.node,
      () => requirement.constraint.at(this, { ...use, fill }),
      (interruption) => [
        { type: checker.getUnknownType(), node: use.node, constraint: requirement.constraint, interruption },
      ],
    );
    return slots.map((slot) => ({ ...slot, use, label: labelOf(requirement) }));
  }

  /** Whether a call gives what was parsed from JSON, whatever type is claimed for that. */
  isParsing(node: ts.Node): boolean {
    if (isCallOf(node, "JSON.parse")) return node.arguments.length === 1;
    const uses = this.candidatesAt(node).flatMap((candidate) =>
      this.usesAt(candidate, ({ constraint }) => constraint.isClaim),
    );
    return uses.some((use) => this.sitesOf(use).length > 0);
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

  /** The uses of the constraints that name a rule. */
  usesIn(file: ts.SourceFile, rule: string): readonly FilledUse[] {
    if (this.recent.file !== file) this.recent = { file, byRule: new Map() };
    consultIndex(file);
    this.helpers.prepareFile(file);
    const holdsHere = memoize((policy: Policy) => policy.settings.holdsIn?.(file.fileName) ?? true);
    const isWanted = ({ constraint, policy }: PossibleRequirement): boolean =>
      constraint.rule === rule && holdsHere(policy);
    return remember(this.recent.byRule, rule, () => {
      const named = this.index
        .candidatesIn(file)
        .flatMap((candidate) =>
          this.possibleAt(candidate).some(isWanted) ? this.usesAt(candidate, isWanted) : [],
        );
      return [
        ...named,
        ...this.searching
          .filter((policy) => this.statedBy(policy).some(isWanted))
          .flatMap((policy) => this.usesFoundBy(policy, file)),
        ...this.requirements.policies
          .filter((policy) => isAboutDeclarations(policy) && this.statedBy(policy).some(isWanted))
          .flatMap((policy) => usesInDeclarations(this, policy, file, named))
          .filter(({ requirement }) => isWanted(requirement)),
      ].map((use) => ({ use, sites: this.sitesOf(use) }));
    });
  }
}
