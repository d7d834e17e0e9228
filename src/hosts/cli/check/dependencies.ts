// What the findings of each file depend on, as plain data, so that an edit has only some files checked again.
//
// A check learns of another file in two ways: through imports, or from a search of the whole program. So a file's findings
// stay as they are unless an edit reaches the file through imports, reaches a file that one of its searches has found,
// or changes what such a search finds.

import path from "node:path";
import { reachable } from "../../../budget.js";
import { append, distinct, memoize, remember, toList } from "../../../collections.js";
import { projectFilesOf } from "../../../compiler/origin.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import type { ts } from "../../../compiler/typescript.js";
import { type Addition, type Lookup, searches } from "../../../consulted.js";
import type { Engine } from "../../../engine/engine.js";
import { declaresGlobals, importedBy, importedFromOutside } from "../../../projects/import-graph.js";
import { type Dependencies, keyOf, type StoredLookup } from "./cache.js";

/** The engine that a file is checked with, and the key of its config. */
export interface FileEngine {
  engine: Engine;
  configKey: string;
}

/** The dependencies of one program, which take over those of the program before an edit as far as they still hold. */
export class DependencyGraph {
  private readonly numbers: Map<string, number | undefined>;
  readonly data: Dependencies;
  private readonly places = new Map<string, number>();
  private readonly answers = new Map<string, string>();
  /** Set if some files may keep their findings. `reached` has the edited files and their importers. */
  private readonly before?: Dependencies & { edited: ts.SourceFile[]; reached: Set<number> };
  readonly files: readonly ts.SourceFile[];

  constructor(program: LoadedProgram, earlier?: Dependencies, editedNames: readonly string[] = []) {
    const files = (this.files = projectFilesOf(program));
    this.numbers = new Map(files.map(({ fileName }, number) => [path.resolve(fileName), number]));
    // The order of the files is that of a search's results, and of the constituents of a union.
    const order = keyOf(program.getSourceFiles().map(({ fileName }) => fileName));
    const importsOf = (some: readonly ts.SourceFile[]): number[][] =>
      importedBy(program, some).map((names) => this.numbersOf(names));
    if (earlier?.order === order) {
      const numbers = this.numbersOf(editedNames);
      const edited = numbers.flatMap((number) => files[number] ?? []);
      const imports = [...earlier.imports];
      for (const [index, each] of importsOf(edited).entries()) imports[numbers[index] as number] = each;
      const reached = withImporters(imports, numbers);
      if (!edited.some(declaresGlobals) && !earlier.globals.some((each) => reached.has(each))) {
        this.before = { ...earlier, edited, reached };
        this.data = { order, imports, globals: earlier.globals, lookups: [], byFile: {}, indexes: {} };
        return;
      }
    }
    const globals = this.numbersOf([
      ...files.filter(declaresGlobals).map(({ fileName }) => fileName),
      ...importedFromOutside(program),
    ]);
    this.data = { order, imports: importsOf(files), globals, lookups: [], byFile: {}, indexes: {} };
  }

  get hasEarlier(): boolean {
    return this.before !== undefined;
  }

  private numberOf(name: string): number | undefined {
    return remember(this.numbers, name, () => this.numbers.get(path.resolve(name)));
  }

  /** Libraries are left out, since a change to one has all files checked again. */
  private numbersOf(names: readonly string[]): number[] {
    return distinct(names.map((name) => this.numberOf(name)).filter((each) => each !== undefined));
  }

  private answerTo(id: string, word: string, { engine, configKey }: FileEngine): string | undefined {
    const answer = searches.get(id)?.answer;
    return (
      answer &&
      remember(this.answers, `${configKey} ${id} ${word}`, () => keyOf(answer(engine as never, word)))
    );
  }

  private readonly isSpoiled = memoize(({ search, word, files }: StoredLookup): boolean => {
    const { edited = [], reached } = this.before ?? {};
    const known = searches.get(search);
    return (
      !known ||
      files.some((each) => reached?.has(each)) ||
      edited.some((file) => known.finds?.(file as never, word))
    );
  });

  private add(lookup: StoredLookup): number {
    const { lookups } = this.data;
    const key = `${lookup.search} ${lookup.answer ?? ""} ${lookup.word}`;
    const place = remember(this.places, key, () => lookups.push({ ...lookup }) - 1);
    const known = lookups[place] as StoredLookup;
    if (known.files !== lookup.files) known.files = distinct([...known.files, ...lookup.files]);
    return place;
  }

  private readonly placeOfStored = memoize((lookup: StoredLookup) => this.add(lookup));

  isReached(name: string): boolean {
    return this.before?.reached.has(this.numberOf(name) ?? -1) ?? false;
  }

  /** The lookups of some earlier work on a file, unless the edit reaches the file or changes what one of them finds. */
  private holding(
    name: string,
    places: readonly number[] | undefined,
    checked: FileEngine,
  ): StoredLookup[] | undefined {
    const own = this.isReached(name)
      ? undefined
      : places?.map((place) => this.before?.lookups[place] as StoredLookup);
    const hasOtherAnswer = ({ search, word, answer }: StoredLookup): boolean =>
      answer !== undefined && answer !== this.answerTo(search, word, checked);
    return own?.some(this.isSpoiled) || own?.some(hasOtherAnswer) ? undefined : own;
  }

  /** What a file's earlier findings have consulted, if all of that still holds. */
  lookupsHolding(name: string, checked: FileEngine): StoredLookup[] | undefined {
    return this.holding(name, this.before?.byFile[this.numberOf(name) ?? -1], checked);
  }

  /** What each file added to an index before the edit. It has no `lookups` if it has to be asked again. */
  earlierAdditions(
    index: string,
    checked: FileEngine,
  ): { additions: Addition[]; lookups?: StoredLookup[] }[] | undefined {
    return this.before?.indexes[index]?.map(({ additions, lookups }, number) => ({
      additions,
      lookups: this.holding(this.files[number]?.fileName ?? "", lookups, checked),
    }));
  }

  /** Takes over lookups from before the edit, and gives their places. */
  keep(lookups: readonly StoredLookup[]): number[] {
    return lookups.map(this.placeOfStored);
  }

  private readonly placesUnder = memoize((_: Engine) => new Map<Lookup, number>());

  /** Stores what some work has consulted, and gives the places. */
  store(lookups: readonly Lookup[], checked: FileEngine): number[] {
    const placeOf = (lookup: Lookup): number =>
      remember(this.placesUnder(checked.engine), lookup, () => {
        const { search, word, files } = lookup;
        return this.add({
          search: search.id,
          word,
          files: this.numbersOf(files.map(({ fileName }) => fileName)),
          answer: this.answerTo(search.id, word, checked),
        });
      });
    return distinct(lookups.map(placeOf));
  }

  /** Notes the places of what a file's findings depend on. */
  note(name: string, places: number[]): void {
    for (const number of toList(this.numberOf(name))) this.data.byFile[number] = places;
  }
}

function withImporters(imports: readonly number[][], files: readonly number[]): Set<number> {
  const importers = new Map<number, number[]>();
  for (const [importer, imported] of imports.entries())
    for (const each of imported) append(importers, each, importer);
  return new Set(reachable(files, (each) => importers.get(each) ?? []));
}
