import fs from "node:fs";
import path from "node:path";
import { remember, toList } from "../../../collections.js";
import { locationInSource } from "../../../compiler/locations.js";
import { mappingOf } from "../../../compiler/mapping.js";
import { filesWhere, isProjectFile, isStandardLibrary } from "../../../compiler/origin.js";
import {
  type CompileError,
  type LoadedProgram,
  type ProgramLoader,
  textOf,
} from "../../../compiler/programs.js";
import { parseErrorsIn } from "../../../compiler/syntax/parsing.js";
import type { ts } from "../../../compiler/typescript.js";
import { typesSeenByMarkup } from "../../../projects/components/markup-types.js";
import { code } from "../../../wording.js";
import { breakingPatchesAmong } from "./blame.js";
import { applyPatches, type EditedText, type Patch } from "./patches.js";

/** What is the same for all the paths that links give one file. */
export function identityOf(file: string): string {
  const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats?.ino ? `${String(stats.dev)} ${String(stats.ino)}` : file;
}

/** Markup that does not parse draws no compile error: it is left out of the program, or the error is in generated code. */
function markupErrorsIn(file: ts.SourceFile): string[] {
  const mapping = mappingOf(file);
  return mapping ? [...toList(mapping.unreadMarkup?.cause), ...parseErrorsIn(file).map(textOf)] : [];
}

/** The key is the same whichever patches are there. */
export type KeyedError = CompileError & { key: string };

/** One project's program, with and without patches. */
export class PatchedProject {
  /** For each path by which the program has an edited file, the path by which its patches have it. */
  private readonly paths = new Map<string, string>();
  /** The errors of each file before any edit. */
  private readonly before = new Map<string, Set<string>>();

  /** `texts` has the text of each file that a patch is for. */
  constructor(
    private readonly load: ProgramLoader,
    program: LoadedProgram,
    private readonly texts: ReadonlyMap<string, string>,
  ) {
    const edited = new Map([...texts.keys()].map((file) => [identityOf(file), file]));
    for (const file of program.getSourceFiles().filter((each) => !isStandardLibrary(each))) {
      const name = path.resolve(file.fileName);
      const own = texts.has(name) ? name : edited.get(identityOf(name));
      if (own !== undefined) this.paths.set(name, own);
    }
  }

  /** The edited files that are part of the program. */
  get files(): Set<string> {
    return new Set(this.paths.values());
  }

  /** The program, and its edited texts by the paths that it has for them. */
  with(patches: readonly Patch[]): { program: LoadedProgram; edited: Map<string, EditedText> } {
    const applied = applyPatches(this.texts, patches);
    const edited = new Map<string, EditedText>();
    for (const [name, own] of this.paths) {
      const text = applied.get(own);
      if (text) edited.set(name, text);
    }
    return { program: this.load(new Map([...edited].map(([name, { text }]) => [name, text]))), edited };
  }

  /** An error is known by its code and by where it would be without the edits. */
  private errorsWith(patches: readonly Patch[], files?: ReadonlySet<string>): Map<string, KeyedError> {
    const { program, edited } = this.with(patches);
    const errors = new Map<string, KeyedError>();
    const note = (key: string, error: CompileError): unknown => errors.set(key, { ...error, key });
    const counts = new Map<string, number>();
    const asked = filesWhere(
      program,
      (file) => isProjectFile(file) && (files?.has(path.resolve(file.fileName)) ?? true),
    );
    for (const error of asked.flatMap((file) => program.errorsIn(file, "types"))) {
      const key = [
        error.file,
        error.code,
        edited.get(error.file)?.positionBefore(error.start) ?? error.start,
      ].join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
      note(`${key} ${String(counts.get(key))}`, error);
    }
    for (const file of asked) {
      const add = (key: string[], message: string): void => {
        note([file.fileName, ...key].join(), { ...locationInSource(file, 0), code: 0, message });
      };
      for (const [index, cause] of markupErrorsIn(file).entries())
        add([String(index)], `The markup no longer parses: ${cause}`);
      for (const { name, types } of typesSeenByMarkup(program.getTypeChecker(), file))
        add(
          [name, types],
          `It changes the type behind ${code(name)}, which the markup uses. That markup is not read, and so cannot be compiled.`,
        );
    }
    return errors;
  }

  private errorsAddedBy(patches: readonly Patch[], files?: ReadonlySet<string>): Map<string, KeyedError> {
    const errors = [...this.errorsWith(patches, files)];
    const unknown = new Set(errors.map(([, { file }]) => file).filter((file) => !this.before.has(file)));
    for (const file of unknown) this.before.set(file, new Set());
    for (const [key, { file }] of unknown.size > 0 ? this.errorsWith([], unknown) : [])
      remember(this.before, file, () => new Set<string>()).add(key);
    return new Map(errors.filter(([key, { file }]) => !this.before.get(file)?.has(key)));
  }

  /** The patches to leave out so that the others add no compile error, each with an error that it adds. */
  breaking(
    patches: readonly Patch[],
    suspects: ReadonlyMap<Patch, KeyedError> = new Map(),
  ): Map<Patch, KeyedError> {
    return breakingPatchesAmong(patches, suspects, (some, files) => this.errorsAddedBy(some, files));
  }
}
