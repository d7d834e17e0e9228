import { distinct, groupBy, memoize, remember, toList } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import type { Candidate, NameIndex } from "../../compiler/names/name-index.js";
import type { Name } from "../../compiler/names/names.js";
import { codeFilesOf, isLibraryFile } from "../../compiler/origin.js";
import type { Program, ts } from "../../compiler/typescript.js";
import { Trail, unrecorded } from "../../consulted.js";
import type { Requirement } from "../../policy/model.js";
import { FINDS_ALL_HELPERS } from "../../switches.js";
import { discoverHelpers } from "./discovery.js";
import { type Helper, type HelperFinder, helpersOf, namesOfHelper } from "./helpers.js";
import { type SiteSource, type Source, summarise } from "./inherit.js";
import { mayBeOwn, nodesNear, nodesOfKinds } from "./references.js";
import { Summaries } from "./summaries.js";
import { helpersTracedTo } from "./traced.js";

/** To look for helpers from one file costs about as much as to discover those of this many. */
export const FILES_PER_SEARCH = 10;

const expected = new WeakMap<Program, number>();

/** Says how many files of a program are about to be checked. That changes the time, and no finding. */
export function expectFiles(program: Program, count: number): void {
  expected.set(program, count);
}

/**
 * The helpers of a program, and what each inherits. It watches the names of those that inherit, and finds them in one of two
 * ways: all at once, or as far as the checked files lead to them. Either way a file gets the same sites.
 */
export class HelperIndex<Kind extends HelperFinder> {
  readonly summaries = new Summaries((helper) => summarise(this.source, helper, this.candidatesOf(helper)));

  private state: "on demand" | "discovering" | "discovered" = "on demand";
  private readonly noted = new Map<Helper, Set<Candidate<Kind>>>();
  private readonly watched = new Set<Helper>();
  private readonly searched = new Set<ts.SourceFile>();
  /** What it took to tell which helpers are around the nodes of a file. */
  private readonly trailOf = memoize((_: ts.SourceFile) => new Trail());

  constructor(
    readonly source: SiteSource,
    readonly index: NameIndex<Kind, Source>,
  ) {}

  /** Whether what a helper is said to inherit is final. */
  get isSettled(): boolean {
    return this.state !== "discovering" && !this.summaries.isAtWork;
  }

  /** Call it first. A library's text tells where to look for its helpers, so they are not found on demand. */
  discoverInLibraries(): void {
    this.discover(isLibraryFile, "on demand");
  }

  private discover(isWanted: (file: ts.SourceFile) => boolean, then: typeof this.state): void {
    this.state = "discovering";
    unrecorded(() => {
      discoverHelpers(this, isWanted);
    });
    this.state = then;
  }

  private isOnDemand(file: ts.SourceFile): boolean {
    return this.state === "on demand" && !isLibraryFile(file);
  }

  /** The helpers that may inherit from a node. */
  around({ kind, node }: Candidate<Kind>): readonly Helper[] {
    return this.trailOf(node.getSourceFile()).during(() => helpersOf(this.source, kind, node));
  }

  /** Those that may inherit a traced constraint from it. */
  tracedAround({ kind, node }: Candidate<Kind>): readonly Helper[] {
    return this.source.isTracing ? helpersTracedTo(this.source.graph, kind, node) : [];
  }

  private allAround(node: Candidate<Kind>): Helper[] {
    return [...this.around(node), ...this.tracedAround(node)];
  }

  note(helper: Helper, candidate: Candidate<Kind>): void {
    remember(this.noted, helper, () => new Set<Candidate<Kind>>()).add(candidate);
    this.summaries.reconsider(helper);
  }

  inheritedBy(helper: Helper): readonly Requirement[] {
    const requirements = this.summaries.of(helper);
    if (requirements.length > 0 && this.isOnDemand(helper.getSourceFile()) && !this.watched.has(helper)) {
      this.watched.add(helper);
      unrecorded(() =>
        this.index.add(namesOfHelper(this.source.graph, helper).map((name) => [name, helper])),
      );
    }
    return requirements;
  }

  /** Has the helpers watched that some nodes may use, by asking for the nodes' requirements. */
  private search(nodes: readonly Candidate<Kind>[]): void {
    const { checker } = this.source;
    const references = nodes.map(({ kind, node }) => kind.referenceIn?.(node));
    unrecorded(() => {
      checker.expect?.(references.filter((each) => each !== undefined));
      attemptEach(
        nodes.flatMap((each, at) => toList(references[at]).map((reference) => ({ ...each, reference }))),
        (each) => (mayBeOwn(checker, each.reference) ? this.source.requirementsAt(each) : []),
      );
    });
  }

  /** Call it before a file's candidates are read. */
  prepareFile(file: ts.SourceFile): void {
    if (!this.isOnDemand(file) || this.searched.has(file)) return;
    this.searched.add(file);
    const { program } = this.source;
    const count = expected.get(program);
    // An editor checks one file of a program. A host that checks a second, and has not said how many, checks them all.
    const affordable =
      count === undefined ? 1 : unrecorded(() => codeFilesOf(program)).length / FILES_PER_SEARCH;
    if (FINDS_ALL_HELPERS || Math.max(count ?? 0, this.searched.size) > Math.max(affordable, 1))
      this.discover(() => true, "discovered");
    else this.search(nodesOfKinds(this.index.kinds, file));
  }

  /** Call it before the candidates of a node in another file are read. */
  prepareNode(node: ts.Node): void {
    const file = node.getSourceFile();
    if (this.isOnDemand(file) && !(this.searched.has(file) && this.isSettled))
      this.search(this.byNode(file).get(node) ?? []);
  }

  private readonly byNode = memoize((file: ts.SourceFile) =>
    groupBy(nodesOfKinds(this.index.kinds, file), ({ node }) => node),
  );

  private readonly nodesOf = memoize((helper: Helper) =>
    nodesNear(this.source.graph, helper, this.index.kinds).filter((each) =>
      this.allAround(each).includes(helper),
    ),
  );

  private candidatesOf(helper: Helper): Iterable<Candidate<Kind>> {
    const file = helper.getSourceFile();
    this.trailOf(file).follow();
    if (!this.isOnDemand(file)) return this.noted.get(helper) ?? [];
    const nodes = this.nodesOf(helper);
    this.search(nodes);
    return distinct(
      nodes.flatMap(({ kind, node }) => this.index.candidatesAt(node).filter((each) => each.kind === kind)),
    );
  }

  /** The helpers that inherit from a file's candidates, with the names that they are watched under. */
  inheritingIn(file: ts.SourceFile): { requirements: readonly Requirement[]; names: Name[] }[] {
    this.prepareFile(file);
    const helpers = distinct(this.index.candidatesIn(file, true).flatMap((each) => this.allAround(each)));
    return helpers.flatMap((helper) => {
      const requirements = this.source.inheritedBy(helper);
      return requirements.length > 0 ? { requirements, names: namesOfHelper(this.source.graph, helper) } : [];
    });
  }
}
