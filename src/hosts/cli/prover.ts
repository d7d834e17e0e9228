import path from "node:path";
import { groupBy } from "../../collections.js";
import { filesWhere, isProjectFile } from "../../compiler/origin.js";
import type { CompileError, LoadedProgram, ProgramLoader } from "../../compiler/programs.js";
import { applyEdits, editsByFile, type Patch, positionBefore } from "./patches.js";
import { counted, showProgress } from "./terminal.js";

function halvesOf<Item>(items: readonly Item[]): Item[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Asks the compiler which patches one project takes. */
export class Prover {
  /** The errors of each file before any edit, by code and place. */
  private readonly before = new Map<string, string[]>();
  /** For each patch that was dropped, the error that it adds. */
  readonly refusals = new Map<Patch, CompileError>();

  /** `texts` has the text of each file that a patch is for. */
  constructor(
    private readonly load: ProgramLoader,
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  programWith(patches: readonly Patch[]): LoadedProgram {
    return this.load(
      new Map(
        [...editsByFile(patches)].map(([file, edits]) => [
          file,
          applyEdits(this.texts.get(file) ?? "", edits),
        ]),
      ),
    );
  }

  private errorsWith(patches: readonly Patch[], files?: ReadonlySet<string>): Map<string, CompileError[]> {
    const program = this.programWith(patches);
    const asked = filesWhere(
      program,
      (file) => isProjectFile(file) && (files?.has(path.resolve(file.fileName)) ?? true),
    );
    return new Map(asked.map((file) => [path.resolve(file.fileName), program.errorsIn(file, "types")]));
  }

  /** The errors that some patches add, in some files or in all. */
  private addedBy(patches: readonly Patch[], files?: ReadonlySet<string>): CompileError[] {
    const edits = editsByFile(patches);
    const failing = [...this.errorsWith(patches, files)].filter(([, errors]) => errors.length > 0);
    const unknown = new Set(failing.map(([file]) => file).filter((file) => !this.before.has(file)));
    const keyOfError = (code: number, start: number): string => `${String(code)} ${String(start)}`;
    for (const [file, errors] of unknown.size > 0 ? this.errorsWith([], unknown) : [])
      this.before.set(
        file,
        errors.map(({ code, start }) => keyOfError(code, start)),
      );
    return failing.flatMap(([file, errors]) => {
      const old = [...(this.before.get(file) ?? [])];
      return errors.filter(({ code, start }) => {
        const index = old.indexOf(keyOfError(code, positionBefore(start, edits.get(file))));
        return index < 0 || old.splice(index, 1).length === 0;
      });
    });
  }

  /** Bisects the patches of all files at once, since most errors are in the file that was edited. */
  private takenByOwnFiles(taken: readonly Patch[], patches: readonly Patch[]): Patch[] {
    const kept: Patch[] = [];
    const queues = new Map([...groupBy(patches, ({ file }) => file)].map(([file, own]) => [file, [own]]));
    while (queues.size > 0) {
      showProgress(`Compiling the edits of ${counted(queues.size, "file")}…`);
      const tried = [...queues].map(([file, queue]) => ({ file, queue, part: queue.shift() ?? [] }));
      const errors = groupBy(
        this.addedBy([...taken, ...kept, ...tried.flatMap(({ part }) => part)], new Set(queues.keys())),
        ({ file }) => file,
      );
      for (const { file, queue, part } of tried) {
        const [[error], [only, ...others]] = [errors.get(file) ?? [], part];
        if (!error) kept.push(...part);
        else if (only && others.length === 0) this.refusals.set(only, error);
        else queue.unshift(...halvesOf(part));
        if (queue.length === 0) queues.delete(file);
      }
    }
    return kept;
  }

  /** Those of some patches that add no error to these files, given that all together add `errors`. */
  private bisect(
    taken: readonly Patch[],
    patches: readonly Patch[],
    errors: readonly CompileError[],
  ): Patch[] {
    const [[error], [only, ...others]] = [errors, patches];
    if (!error || !only) return [...patches];
    showProgress(`Looking for the edit that breaks ${path.basename(error.file)}…`);
    if (others.length === 0) {
      this.refusals.set(only, error);
      return [];
    }
    const files = new Set(errors.map(({ file }) => file));
    const kept: Patch[] = [];
    for (const half of halvesOf(patches))
      kept.push(...this.bisect([...taken, ...kept], half, this.addedBy([...taken, ...kept, ...half], files)));
    return kept;
  }

  /** Those of some patches that add no error to any file, beside some that are taken already. */
  withoutBreaking(taken: readonly Patch[], patches: readonly Patch[]): Patch[] {
    for (let kept = [...patches]; ;) {
      const errors = kept.length > 0 ? this.addedBy([...taken, ...kept]) : [];
      if (errors.length === 0) return kept;
      const fewer = this.bisect(taken, kept, errors);
      kept = fewer.length < kept.length ? fewer : [];
    }
  }

  /** A patch may be blamed for what one in another file did, so the dropped ones are tried again while that gains any. */
  choose(patches: readonly Patch[]): Patch[] {
    const taken: Patch[] = [];
    for (let rest = patches; rest.length > 0;) {
      const likely = this.takenByOwnFiles(taken, rest);
      const sure = this.withoutBreaking(taken, likely);
      taken.push(...sure);
      const isBlamedOnAnother = sure.length < likely.length || new Set(rest.map(({ file }) => file)).size > 1;
      rest = likely.length > 0 && isBlamedOnAnother ? rest.filter((each) => !likely.includes(each)) : [];
    }
    return taken;
  }
}
