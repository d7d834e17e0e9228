import { append, distinct, memoize, remember } from "../../collections.js";
import { IS_FILTERING } from "../../switches.js";
import { isGenerated } from "../mapping.js";
import { codeFilesOf, libraryFilesOf, treesOf } from "../origin.js";
import { surroundingsOf } from "../surroundings.js";
import { mayHoldFunction } from "../symbols.js";
import { filesListing } from "../syntax/listing.js";
import type { Program, ts } from "../typescript.js";
import { filesRenaming, isReadAsText, renamesIn } from "./aliases.js";
import type { Finder } from "./finder.js";
import { type Name, namesGivenBy, namesSpelledIn } from "./names.js";
import { filesSpelling } from "./spelling.js";

/** A watched name, with what it is watched for, also under the names that it is a renaming of. */
interface Entry<Kind, Source> {
  name: Name;
  sources: readonly Source[];
  /** For each kind that concerns it, where it is written. */
  places: Map<Kind, readonly Place[]>;
}

interface Place {
  file: ts.SourceFile;
  nodes: readonly ts.Node[];
}

/** A node that is written with a watched name. Only candidates are ever put to the checker. */
export interface Candidate<Kind extends Finder = Finder> {
  kind: Kind;
  node: ts.Node;
}

const holdsFunction = memoize((_: object) => new WeakMap<ts.Node, boolean>());

/** Syntax takes `const { sort } = query` for a new name of `sort`. Followed blindly, such guesses soon watch every name. */
function mayRename(program: Program, renaming: ts.Node): boolean {
  return remember(holdsFunction(surroundingsOf(program)), renaming, () =>
    mayHoldFunction(program.getTypeChecker(), renaming),
  );
}

const keyOf = ({ role, inLibraries, text }: Name): string => `${role}${inLibraries ? "+" : ""} ${text}`;

const isSoughtInLibraries = ({ inLibraries, file }: Name): boolean => inLibraries === true && !file;

/** The names that may lead to a constraint, and their candidates. A name in excess costs time, and cannot cause a report. */
export class NameIndex<Kind extends Finder, Source> {
  private readonly entries = new Map<ts.SourceFile | undefined, Map<string, Entry<Kind, Source>>>();
  /** A program is often linted only in part, so a file's candidates are not made before they are asked for. */
  private readonly unread = new Map<
    ts.SourceFile,
    { kind: Kind; entry: Entry<Kind, Source>; nodes: Place["nodes"] }[]
  >();
  private readonly renamings = new Map<Entry<Kind, Source>, Set<Entry<Kind, Source>>>();
  private readonly byFile = new Map<ts.SourceFile, Candidate<Kind>[]>();
  private readonly byNode = new Map<ts.Node, Candidate<Kind>[]>();
  private readonly entriesOf = new Map<Candidate<Kind>, Entry<Kind, Source>[]>();

  constructor(
    private readonly program: Program,
    readonly kinds: readonly Kind[],
    private readonly concerns: (kind: Kind, source: Source) => boolean,
  ) {}

  /** Watches names and all that they are renamed to. Of the candidates that may now lead further, it returns the wanted ones. */
  add(
    names: readonly (readonly [Name, Source])[],
    isWanted?: (kind: Kind, node: ts.Node) => boolean,
  ): Candidate<Kind>[] {
    const changed = new Set<Entry<Kind, Source>>();
    for (const [name, source] of names)
      this.watchFor(
        this.entryFor(IS_FILTERING ? name : { ...name, text: "", file: undefined, inLibraries: false }),
        source,
        changed,
      );
    const sought = [...changed].filter(({ name }) => isSoughtInLibraries(name)).map(({ name }) => name.text);
    const libraries = treesOf(this.program, filesSpelling(libraryFilesOf(this.program), distinct(sought)));
    for (const entry of changed) this.locate(entry, libraries);
    return isWanted ? this.candidatesWhere(isWanted, changed) : [];
  }

  candidatesWhere(
    isWanted: (kind: Kind, node: ts.Node) => boolean,
    entries: Iterable<Entry<Kind, Source>> = [...this.entries.values()].flatMap((each) => [...each.values()]),
  ): Candidate<Kind>[] {
    const wanted = new Set<Candidate<Kind>>();
    for (const entry of entries)
      for (const [kind, places] of entry.places)
        for (const { file, nodes } of places)
          for (const node of nodes)
            if (isWanted(kind, node)) wanted.add(this.candidateFor(kind, file, node, entry));
    return [...wanted];
  }

  private entryFor(name: Name): Entry<Kind, Source> {
    const inFile = remember(this.entries, name.file, () => new Map<string, Entry<Kind, Source>>());
    return remember(inFile, keyOf(name), () => ({
      name,
      sources: [],
      places: new Map(),
    }));
  }

  private watchFor(first: Entry<Kind, Source>, source: Source, changed: Set<Entry<Kind, Source>>): void {
    const reached = new Set([first]);
    for (const entry of reached) {
      if (entry.sources.includes(source)) continue;
      entry.sources = [...entry.sources, source];
      changed.add(entry);
      for (const each of this.renamingsOf(entry)) reached.add(each);
    }
  }

  /** Some names, with all that they are renamed to. */
  withRenamings(names: readonly Name[]): Name[] {
    const entries = new Set(names.map((name) => this.entryFor(name)));
    for (const entry of entries) for (const each of this.renamingsOf(entry)) entries.add(each);
    return [...entries].map(({ name }) => name);
  }

  private renamingsOf(entry: Entry<Kind, Source>): ReadonlySet<Entry<Kind, Source>> {
    return remember(this.renamings, entry, () => this.findRenamings(entry.name));
  }

  private findRenamings(name: Name): Set<Entry<Kind, Source>> {
    const renamings = new Set<Entry<Kind, Source>>();
    const follow = (names: readonly Name[], isRenaming: () => boolean): void => {
      const given = names
        .map((other) => this.entryFor(other))
        .filter((entry) => entry.name !== name && !renamings.has(entry));
      if (given.some((entry) => this.mayLeadOn(entry.name)) && isRenaming())
        for (const entry of given) renamings.add(entry);
    };
    if (name.role === "made") return renamings;
    for (const file of name.file ? [name.file] : filesRenaming(this.program, name.text))
      if (!name.file && isReadAsText(file))
        for (const each of namesSpelledIn(file, name)) follow([each], () => true);
      else
        for (const renaming of renamesIn(file as ts.SourceFile).get(name.text) ?? [])
          follow(namesGivenBy(renaming, name), () => mayRename(this.program, renaming));
    return renamings;
  }

  /** Whether a name is written where a site could be, or is renamed again. If not, the checker need not be asked what it holds. */
  private mayLeadOn(name: Name): boolean {
    return (
      isSoughtInLibraries(name) ||
      this.kinds.some((kind) => kind.roles.includes(name.role) && this.placesOf(kind, name, []).length > 0) ||
      (name.file ? renamesIn(name.file).has(name.text) : filesRenaming(this.program, name.text).length > 0)
    );
  }

  private filesUsing(kind: Kind, name: Name): readonly ts.SourceFile[] {
    if (!IS_FILTERING) return codeFilesOf(this.program);
    return name.file ? [name.file] : filesListing(this.program, codeFilesOf, kind.nodesIn, name.text);
  }

  private placesOf(kind: Kind, name: Name, libraries: readonly ts.SourceFile[]): Place[] {
    const { nodesIn } = kind;
    const own = this.filesUsing(kind, name);
    const files = kind.isInDeclarations && isSoughtInLibraries(name) ? [...own, ...libraries] : own;
    const places: Place[] = [];
    for (const file of files) {
      const nodes = IS_FILTERING
        ? (nodesIn(file)
            .get(name.text)
            ?.filter((node) => kind.fits?.(node, name) ?? true) ?? [])
        : [...nodesIn(file).values()].flat();
      if (nodes.length > 0) places.push({ file, nodes });
    }
    return places;
  }

  private locate(entry: Entry<Kind, Source>, libraries: readonly ts.SourceFile[]): void {
    const { name, sources } = entry;
    for (const kind of this.kinds) {
      if (entry.places.has(kind) || !kind.roles.includes(name.role)) continue;
      if (!sources.some((source) => this.concerns(kind, source))) continue;
      const isAlike = (other: Kind): boolean => other.nodesIn === kind.nodesIn && other.fits === kind.fits;
      const places =
        [...entry.places].find(([other]) => isAlike(other))?.[1] ?? this.placesOf(kind, name, libraries);
      entry.places.set(kind, places);
      for (const { file, nodes } of places) append(this.unread, file, { kind, entry, nodes });
    }
  }

  private candidateFor(
    kind: Kind,
    file: ts.SourceFile,
    node: ts.Node,
    entry: Entry<Kind, Source>,
  ): Candidate<Kind> {
    let candidate = this.byNode.get(node)?.find((each) => each.kind === kind);
    if (!candidate) {
      candidate = { kind, node };
      append(this.byNode, node, candidate);
      append(this.byFile, file, candidate);
    }
    if (!this.entriesOf.get(candidate)?.includes(entry)) append(this.entriesOf, candidate, entry);
    return candidate;
  }

  /** How often a source's name is written, whether it is watched or not. */
  countUses(name: Name, source: Source): number {
    let count = 0;
    for (const kind of this.kinds) {
      if (!kind.roles.includes(name.role) || !this.concerns(kind, source)) continue;
      const { nodesIn } = kind;
      for (const file of this.filesUsing(kind, name)) count += nodesIn(file).get(name.text)?.length ?? 0;
    }
    return count;
  }

  private read(file: ts.SourceFile): void {
    const unread = this.unread.get(file);
    if (!unread) return;
    this.unread.delete(file);
    for (const { kind, entry, nodes } of unread)
      for (const node of nodes) this.candidateFor(kind, file, node, entry);
    const rankOf = ({ kind }: Candidate<Kind>): number => this.kinds.indexOf(kind);
    this.byFile
      .get(file)
      ?.sort((a, b) => a.node.pos - b.node.pos || b.node.end - a.node.end || rankOf(a) - rankOf(b));
  }

  /** In source order, outer ones first. Those in code that is generated for a component are left out, unless they are asked for. */
  candidatesIn(file: ts.SourceFile, withGenerated = false): readonly Candidate<Kind>[] {
    this.read(file);
    return (this.byFile.get(file) ?? []).filter(({ node }) => withGenerated || !isGenerated(node));
  }

  candidatesAt(node: ts.Node): readonly Candidate<Kind>[] {
    this.read(node.getSourceFile());
    return this.byNode.get(node) ?? [];
  }

  /** What the names of a candidate are watched for. Most have one name, and share the list until that gains a source. */
  sourcesOf(candidate: Candidate<Kind>): readonly Source[] {
    const entries = this.entriesOf.get(candidate) ?? [];
    return entries.length === 1 && entries[0]
      ? entries[0].sources
      : distinct(entries.flatMap(({ sources }) => sources));
  }
}
