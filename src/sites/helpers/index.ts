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
import { globalGenericsOf, mayBeOwn, nodesNear, nodesOfKinds } from "./references.js";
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
  private readonly searched = new Map<ts.SourceFile, unknown>();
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
    const { program } = this.source;
    // A library can use what the project declares globally, and the other way round.
    const globals = this.index.kinds.some((kind) => kind.isInDeclarations)
      ? unrecorded(() => globalGenericsOf(program))
      : [];
    let count;
    do {
      count = this.watched.size;
      this.discover(isLibraryFile, "on demand");
      for (const helper of globals) unrecorded(() => this.inheritedBy(helper));
    } while (this.watched.size > count);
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

  /** The same, with those that may inherit only a traced constraint from it. */
  allAround({ kind, node }: Candidate<Kind>): Helper[] {
    const { graph, isTracing } = this.source;
    return [...this.around({ kind, node }), ...(isTracing ? helpersTracedTo(graph, kind, node) : [])];
  }

  note(helper: Helper, candidate: Candidate<Kind>): void {
    remember(this.noted, helper, () => new Set<Candidate<Kind>>()).add(candidate);
    this.summaries.reconsider(helper);
  }

  /** On demand, this is where a helper's names come to be watched. */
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

  /** Asks what holds at some nodes, whatever their names. That leads to `inheritedBy` for each helper that they use. */
  private watchHelpersAt(nodes: readonly Candidate<Kind>[]): void {
    const { checker } = this.source;
    const named = nodes.flatMap((each) =>
      toList(each.kind.referenceIn?.(each.node)).map((reference) => ({ ...each, reference })),
    );
    checker.expect?.(named.map(({ reference }) => reference));
    attemptEach(named, (each) => (mayBeOwn(checker, each.reference) ? this.source.requirementsAt(each) : []));
  }

  /** An editor checks one file of a program. A host that checks a second, and has not said how many, checks them all. */
  private areFilesMany(): boolean {
    const { program } = this.source;
    const count = expected.get(program);
    const few = count === undefined ? 1 : unrecorded(() => codeFilesOf(program)).length / FILES_PER_SEARCH;
    return FINDS_ALL_HELPERS || Math.max(count ?? 0, this.searched.size + 1) > Math.max(few, 1);
  }

  /** Call it before a file's candidates are read. */
  prepareFile(file: ts.SourceFile): void {
    if (this.isOnDemand(file) && !this.searched.has(file) && this.areFilesMany())
      this.discover(() => true, "discovered");
    if (this.isOnDemand(file) || this.searched.has(file))
      remember(this.searched, file, () => {
        this.watchHelpersAt(nodesOfKinds(this.index.kinds, file));
      });
  }

  /** Call it before the candidates of a node in another file are read. */
  prepareNode(node: ts.Node): void {
    const file = node.getSourceFile();
    if (this.isOnDemand(file)) this.watchHelpersAt(this.byNode(file).get(node) ?? []);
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
    this.watchHelpersAt(nodes);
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
      return requirements.length > 0
        ? { requirements, names: this.index.withRenamings(namesOfHelper(this.source.graph, helper)) }
        : [];
    });
  }
}
