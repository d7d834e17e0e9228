import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../../compiler/locations.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { engineFor } from "../../engine/engine.js";
import type { Edits, Finding } from "../../engine/finding.js";
import { CHANGES_OF_TYPE, type Edit } from "../../fixes/edits.js";
import type { FoundProject } from "../../projects/find.js";
import type { Request } from "./command.js";
import type { FileConfig } from "./config/source.js";
import { editsByFile, overlaps, type Patch, positionBefore } from "./patches.js";
import { lint } from "./lint.js";
import { Prover } from "./prover.js";
import type { Report } from "./report.js";
import type { ProjectFile, Run } from "./run.js";
import { projectFilesOf } from "../../compiler/origin.js";

export const WHY_LEFT = {
  none: "no edit is offered",
  behaviour: "the suggestion changes behaviour, which --suggestions allows",
  choice: "there are several suggestions to choose from",
  overlap: "the edit overlaps another, so run `fix` again",
  error: "the edit adds a compile error",
  remains: "the edit does not clear the finding",
  changed: "the file has changed meanwhile, or is not UTF-8",
};

interface Left {
  report: Report;
  why: keyof typeof WHY_LEFT;
  detail?: string;
}

const keyOfFinding = ({ rule, policy, messageId }: Finding): string => [rule, policy, messageId].join();

function editsFor({ fix, suggestions }: Edits, takesSuggestions: boolean): readonly Edit[] | Left["why"] {
  const [first, ...others] = suggestions;
  const ofTypes = suggestions.filter(({ messageId }) => CHANGES_OF_TYPE.includes(messageId));
  if (fix.length > 0) return fix;
  if (ofTypes[0]) return ofTypes[0].edits;
  if (!first) return "none";
  return others.length > 0 ? "choice" : takesSuggestions ? first.edits : "behaviour";
}

/** Decides on all edits. It writes nothing. */
export class Plan {
  /** The text of each file that a patch is for, as the compiler read it. */
  readonly texts = new Map<string, string>();
  readonly left: Left[] = [];
  taken: Patch[] = [];

  constructor(
    private readonly run: Run,
    private readonly request: Request,
  ) {}

  private drop(patches: readonly Patch[], why: Left["why"], prover?: Prover): void {
    for (const patch of patches) {
      const error = prover?.refusals.get(patch);
      this.left.push({
        report: patch.report,
        why,
        detail:
          error && `${relativePath(this.request.cwd, error.file)}: TS${String(error.code)}: ${error.message}`,
      });
    }
    this.taken = this.taken.filter((each) => !patches.includes(each));
  }

  private patchesIn(source: ProjectFile): Patch[] {
    const { fileName, text } = source.file;
    const [file, newline] = [path.resolve(fileName), text.includes("\r\n") ? "\r\n" : "\n"];
    const engine = engineFor(source.program, source.settings, this.request.cwd);
    const patches: Patch[] = [];
    // What the baseline holds is there to be fixed, and what a comment disables is meant.
    for (const report of lint(this.run, source).reports.filter(
      ({ suppressedBy }) => suppressedBy !== "comment",
    )) {
      const edits = editsFor(engine.editsOf(report.finding), this.request.flags.suggestions ?? false);
      const patch =
        typeof edits === "string"
          ? undefined
          : {
              file,
              report: structuredClone(report),
              key: keyOfFinding(report.finding),
              start: report.finding.location.start,
              edits: edits.map((each) => ({ ...each, text: each.text.replace(/\r?\n/g, newline) })),
            };
      if (patch && !patches.some((each) => overlaps(each, patch))) patches.push(patch);
      else
        this.left.push({
          report: structuredClone(report),
          why: typeof edits === "string" ? edits : "overlap",
        });
    }
    if (patches.length > 0) this.texts.set(file, text);
    return patches;
  }

  private stillReported(
    program: LoadedProgram,
    patches: readonly Patch[],
    configs: ReadonlyMap<string, FileConfig>,
  ): Patch[] {
    const edits = editsByFile(patches);
    return projectFilesOf(program).flatMap((file) => {
      const name = path.resolve(file.fileName);
      const config = edits.has(name) ? configs.get(name) : undefined;
      const findings = config
        ? engineFor(program, config.settings, this.request.cwd).checkFile(file, config.rules)
        : [];
      return patches.filter(
        (patch) =>
          patch.file === name &&
          findings.some(
            (each) =>
              keyOfFinding(each) === patch.key &&
              positionBefore(each.location.start, edits.get(name)) === patch.start,
          ),
      );
    });
  }

  async add(project: FoundProject): Promise<void> {
    const prover = new Prover(this.request.compiler.loaderFor(project), this.texts);
    const [patches, configs] = [[] as Patch[], new Map<string, FileConfig>()];
    for await (const source of this.run.sourcesOf(project, prover.programWith([]))) {
      patches.push(...this.patchesIn(source));
      configs.set(path.resolve(source.file.fileName), source);
    }
    const chosen = prover.choose(patches);
    const vain = chosen.length > 0 ? this.stillReported(prover.programWith(chosen), chosen, configs) : [];
    const kept =
      vain.length > 0
        ? prover.withoutBreaking(
            [],
            chosen.filter((each) => !vain.includes(each)),
          )
        : chosen;
    this.drop(vain, "remains");
    this.drop(
      patches.filter((each) => !kept.includes(each) && !vain.includes(each)),
      "error",
      prover,
    );
    this.taken.push(...kept);
  }

  /** A project may use a file of another. Dropping a patch may in turn leave one that needed it. */
  tryAgainst(projects: readonly FoundProject[]): void {
    for (let count = Infinity; this.taken.length > 0 && this.taken.length < count;) {
      count = this.taken.length;
      for (const project of projects) {
        const prover = new Prover(this.request.compiler.loaderFor(project), this.texts);
        const files = new Set(
          prover
            .programWith([])
            .getSourceFiles()
            .map(({ fileName }) => path.resolve(fileName)),
        );
        const own = this.taken.filter(({ file }) => files.has(file));
        const kept = prover.withoutBreaking([], own);
        this.drop(
          own.filter((each) => !kept.includes(each)),
          "error",
          prover,
        );
      }
    }
  }

  /** Whether it had to drop any. */
  dropChangedFiles(): boolean {
    const isAsRead = (file: string): boolean =>
      fs.existsSync(file) &&
      [this.texts.get(file) ?? "", BOM + (this.texts.get(file) ?? "")].some((text) =>
        fs.readFileSync(file).equals(Buffer.from(text)),
      );
    const changed = [...editsByFile(this.taken).keys()].filter((file) => !isAsRead(file));
    this.drop(
      this.taken.filter(({ file }) => changed.includes(file)),
      "changed",
    );
    return changed.length > 0;
  }
}

export const BOM = "\uFEFF";
