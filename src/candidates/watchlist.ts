import type ts from "typescript";
import { append, distinct, memoize, remember } from "../collections.js";
import { codeFilesOf, isJson, isProjectFile, isStandardLibrary } from "../program/origin.js";
import type { Finder } from "./finder.js";
import { type Name, namesGivenBy } from "./names.js";
import { renamesIn } from "./renames.js";
import { filesListing, filesSpelling } from "./search.js";

/** A watched name, with what it was watched for and the names that it is a renaming of. */
interface Entry<Source> {
  name: Name;
  sources: Set<Source>;
  renames: Set<Entry<Source>>;
}

/** A node that is written with a watched name. Only candidates are ever put to the checker. */
export interface Candidate<Kind extends Finder = Finder> {
  kind: Kind;
  node: ts.Node;
}

const outsideStandardLibrary = memoize((program: ts.Program) =>
  program.getSourceFiles().filter((file) => !isStandardLibrary(file) && !isJson(file)),
);
const libraryFilesOf = memoize((program: ts.Program) =>
  outsideStandardLibrary(program).filter((file) => file.isDeclarationFile && !isProjectFile(file)),
);

/** The names that may lead to a constraint, and their candidates. A name in excess costs time, and cannot cause a report. */
export class Watchlist<Kind extends Finder, Source> {
  private readonly entries = new Map<ts.SourceFile | undefined, Map<string, Entry<Source>>>();
  private readonly byFile = new Map<ts.SourceFile, Candidate<Kind>[]>();
  private readonly byNode = new Map<ts.Node, Candidate<Kind>[]>();
  private readonly entriesOf = new Map<Candidate<Kind>, Entry<Source>[]>();
  private readonly behind = new Map<Entry<Source> | Candidate<Kind>, Source[]>();

  constructor(
    private readonly program: ts.Program,
    private readonly kinds: readonly Kind[],
    /** Syntax takes `const { sort } = query` for a new name of `sort`. Followed blindly, such guesses soon watch every name. */
    private readonly mayRename: (renaming: ts.Node, name: Name) => boolean,
  ) {}

  /** Watches names and all that they are renamed to. Returns the candidates that are written with a new one. */
  add(names: readonly (readonly [Name, Source])[]): Candidate<Kind>[] {
    const added: Entry<Source>[] = [];
    for (const [name, source] of names) this.entryFor(name, added).sources.add(source);
    // The list grows as it is read.
    for (const entry of added) {
      const { text, file, role } = entry.name;
      if (role === "made") continue;
      for (const each of file
        ? [file]
        : filesListing(outsideStandardLibrary(this.program), renamesIn, text)) {
        for (const renaming of renamesIn(each).get(text) ?? []) {
          const given = namesGivenBy(renaming, entry.name);
          if (given.length > 0 && this.mayRename(renaming, entry.name))
            for (const name of given) this.entryFor(name, added).renames.add(entry);
        }
      }
    }
    const sought = added
      .filter(({ name }) => name.inLibraries && name.isExact && !name.file)
      .map(({ name }) => name.text);
    const libraries = filesSpelling(libraryFilesOf(this.program), distinct(sought));
    this.behind.clear();
    return distinct(
      added.flatMap((entry) =>
        this.usesOf(entry.name, libraries).map(([kind, node]) => this.candidateFor(kind, node, entry)),
      ),
    );
  }

  private entryFor(name: Name, added: Entry<Source>[]): Entry<Source> {
    const inFile = remember(this.entries, name.file, () => new Map<string, Entry<Source>>());
    return remember(
      inFile,
      `${name.role}${name.inLibraries ? "+" : ""}${name.isExact ? "!" : ""} ${name.text}`,
      () => {
        const entry: Entry<Source> = { name, sources: new Set(), renames: new Set() };
        added.push(entry);
        return entry;
      },
    );
  }

  private candidateFor(kind: Kind, node: ts.Node, entry: Entry<Source>): Candidate<Kind> {
    let candidate = this.byNode.get(node)?.find((each) => each.kind === kind);
    if (!candidate) {
      candidate = { kind, node };
      append(this.byNode, node, candidate);
      append(this.byFile, node.getSourceFile(), candidate);
    }
    append(this.entriesOf, candidate, entry);
    return candidate;
  }

  /** The nodes that are written with a name, whether it is watched or not. */
  usesOf(
    { text, role, file, inLibraries, isExact }: Name,
    libraries: readonly ts.SourceFile[] = [],
  ): [Kind, ts.Node][] {
    const uses: [Kind, ts.Node][] = [];
    for (const kind of this.kinds.filter(({ roles }) => roles.includes(role))) {
      const own = file ? [file] : filesListing(codeFilesOf(this.program), kind.nodesIn, text);
      for (const each of inLibraries && isExact && !file && kind.isInDeclarations
        ? [...own, ...libraries]
        : own)
        for (const node of kind.nodesIn(each).get(text) ?? [])
          if (kind.fits?.(node, role) ?? true) uses.push([kind, node]);
    }
    return uses;
  }

  /** In source order, outer ones first. */
  candidatesIn(file: ts.SourceFile): readonly Candidate<Kind>[] {
    return this.byFile.get(file)?.sort((a, b) => a.node.pos - b.node.pos || b.node.end - a.node.end) ?? [];
  }

  candidatesAt(node: ts.Node): readonly Candidate<Kind>[] {
    return this.byNode.get(node) ?? [];
  }

  hasCandidatesIn(file: ts.SourceFile): boolean {
    return this.byFile.has(file);
  }

  isExact(candidate: Candidate<Kind>): boolean {
    return this.entriesOf.get(candidate)?.some(({ name }) => name.isExact) ?? false;
  }

  /** What the names of a candidate are watched for. */
  sourcesOf(candidate: Candidate<Kind>): Source[] {
    const entries = this.entriesOf.get(candidate) ?? [];
    return entries.length === 1 && entries[0]
      ? this.sourcesBehind(entries[0])
      : remember(this.behind, candidate, () => distinct(entries.flatMap((each) => this.sourcesBehind(each))));
  }

  private sourcesBehind(first: Entry<Source>): Source[] {
    return remember(this.behind, first, () => {
      const entries = new Set([first]);
      for (const entry of entries) for (const renamed of entry.renames) entries.add(renamed);
      return distinct([...entries].flatMap(({ sources }) => [...sources]));
    });
  }
}
