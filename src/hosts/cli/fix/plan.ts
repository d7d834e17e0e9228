import fs from "node:fs";
import path from "node:path";
import { remember } from "../../../collections.js";
import { sourceTextOf } from "../../../compiler/locations.js";
import { engineFor } from "../../../engine/engine.js";
import type { Edits } from "../../../engine/finding.js";
import { CHANGES_OF_TYPE, type Edit } from "../../../fixes/edits.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import { lint } from "../lint.js";
import type { Report } from "../report.js";
import type { ProjectFile, Run } from "../run.js";
import { type FileChange, isReadOnly } from "../write-files.js";
import { applyPatches, createOverlapTest, type Patch } from "./patches.js";
import { identityOf } from "./patched-project.js";

export const WHY_LEFT = {
  none: "no edit is offered",
  behaviour: "the suggestion changes behaviour, which --suggestions allows",
  choice: "there are several suggestions to choose from",
  overlap: "the edit overlaps another, so run `fix` again",
  error: "the edit adds a compile error",
  remains: "the edit does not clear the finding",
  unverified: "a project that may use the file cannot be read",
  readOnly: "the file is read-only",
  changed: "the file has changed meanwhile, or is not UTF-8",
  unwritten: "one of the files could not be written, so none was",
};

export type WhyLeft = keyof typeof WHY_LEFT;

const BOM = "\uFEFF";

function editsFor({ fix, suggestions }: Edits, takesSuggestions: boolean): readonly Edit[] | WhyLeft {
  const [first, ...others] = suggestions;
  const ofTypes = suggestions.find(({ messageId }) => CHANGES_OF_TYPE.includes(messageId));
  if (fix.length > 0) return fix;
  if (ofTypes) return ofTypes.edits;
  if (!first) return "none";
  return others.length > 0 ? "choice" : takesSuggestions ? first.edits : "behaviour";
}

/** The patches that are to be written, and the findings that are left. It writes nothing. */
export class Plan {
  /** The text of each file that a patch is for, as the compiler read it. */
  readonly texts = new Map<string, string>();
  /** What each of those files was checked under. */
  readonly checkedUnder = new Map<string, Pick<ProjectFile, "settings" | "rules"> & { project: string }>();
  readonly left: { report: Report; why: WhyLeft; detail?: string }[] = [];
  taken: Patch[] = [];
  /** A file that links give several paths is patched under the first. */
  private readonly files = new Map<string, { file: string; isFree: (edits: readonly Edit[]) => boolean }>();

  add(run: Run, project: ProjectConfig, source: ProjectFile): void {
    const { program, settings, rules } = source;
    const [name, text] = [path.resolve(source.file.fileName), sourceTextOf(source.file)];
    const newline = text.includes("\r\n") ? "\r\n" : "\n";
    // What the baseline holds is there to be fixed, and what a comment disables is meant.
    for (const each of lint(run, source).reports.filter(({ suppressedBy }) => suppressedBy !== "comment")) {
      const { file, isFree } = remember(this.files, identityOf(name), () => ({
        file: name,
        isFree: createOverlapTest(),
      }));
      const edits = editsFor(
        engineFor(program, settings, run.request.cwd).editsOf(each.finding),
        run.request.flags.suggestions ?? false,
      );
      // A slice of a string would keep the whole file's text alive.
      const report = structuredClone(each);
      if (typeof edits === "string" || !isFree(edits)) {
        this.left.push({ report, why: typeof edits === "string" ? edits : "overlap" });
        continue;
      }
      this.taken.push({
        file,
        report,
        edits: edits.map((edit) => ({ ...edit, text: edit.text.replace(/\r?\n/g, newline) })),
      });
      this.texts.set(file, text);
      this.checkedUnder.set(file, { settings, rules, project: project.path });
    }
  }

  /** Leaves the patches for which `detailOf` gives a text, and returns their files. */
  leave(why: WhyLeft, detailOf: (patch: Patch) => string | undefined): string[] {
    const files: string[] = [];
    this.taken = this.taken.filter((patch) => {
      const detail = detailOf(patch);
      if (detail === undefined) return true;
      this.left.push({ report: patch.report, why, detail: detail || undefined });
      files.push(patch.file);
      return false;
    });
    return files;
  }

  /** What a file holds, if that is still the text that the compiler read, which has no byte order mark. */
  private contentOf(file: string): Buffer | undefined {
    const [content, text = ""] = [
      fs.existsSync(file) ? fs.readFileSync(file) : undefined,
      this.texts.get(file),
    ];
    return [text, BOM + text].some((each) => content?.equals(Buffer.from(each))) ? content : undefined;
  }

  /** Leaves the patches of the files that must not be written, and returns those. */
  leaveUnwritable(): string[] {
    const filesWhere = (test: (file: string) => boolean): ((patch: Patch) => string | undefined) => {
      const files = new Set([...this.texts.keys()].filter(test));
      return ({ file }) => (files.has(file) ? "" : undefined);
    };
    return [
      ...this.leave("readOnly", filesWhere(isReadOnly)),
      ...this.leave(
        "changed",
        filesWhere((file) => !this.contentOf(file)),
      ),
    ];
  }

  changes(): (FileChange & { before: Buffer })[] {
    return [...applyPatches(this.texts, this.taken)].map(([file, { text }]) => {
      const read = this.texts.get(file) ?? "";
      const before = this.contentOf(file) ?? Buffer.from(read);
      return { file, before, after: Buffer.from((before.toString() === read ? "" : BOM) + text) };
    });
  }
}
