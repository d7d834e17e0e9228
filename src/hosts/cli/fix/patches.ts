import { groupBy } from "../../../collections.js";
import type { Edit } from "../../../fixes/edits.js";
import type { Report } from "../report.js";

/** The edits that clear one finding. They are taken or left together. */
export interface Patch {
  file: string;
  edits: readonly Edit[];
  report: Report;
}

const keyOf = ({ start, end, text }: Edit): string => `${String(start)} ${String(end)} ${text}`;

/** Gives a test that takes the edits of one file's patches in turn, and fails for those that overlap earlier ones. */
export function createOverlapTest(): (edits: readonly Edit[]) => boolean {
  const taken = new Map<number, string>();
  const positionsOf = ({ start, end }: Edit): number[] =>
    Array.from({ length: Math.max(end - start, 1) }, (_, index) => start + index);
  return (edits) => {
    const claims = edits.flatMap((edit) => {
      const key = keyOf(edit);
      return positionsOf(edit).map((position) => [position, key] as const);
    });
    // Two findings may ask for the very same edit, such as an import.
    const isFree = claims.every(([position, key]) => (taken.get(position) ?? key) === key);
    if (isFree) for (const [position, key] of claims) taken.set(position, key);
    return isFree;
  };
}

/** A file's text under some patches. */
export class EditedText {
  readonly text: string;
  /** Each edit in order, with where its text starts in the new one. */
  private readonly edits: (Edit & { at: number })[] = [];

  constructor(before: string, patches: readonly Patch[]) {
    const distinct = new Map(patches.flatMap(({ edits }) => edits).map((edit) => [keyOf(edit), edit]));
    let [text, position] = ["", 0];
    for (const edit of [...distinct.values()].sort((a, b) => a.start - b.start || a.end - b.end)) {
      text += before.slice(position, edit.start);
      this.edits.push({ ...edit, at: text.length });
      text += edit.text;
      position = edit.end;
    }
    this.text = text + before.slice(position);
  }

  /** Where a position was before. One inside an edit's text goes to the edit's start. */
  positionBefore(position: number): number {
    let [low, high] = [0, this.edits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.edits[middle]?.at ?? 0) <= position) low = middle + 1;
      else high = middle;
    }
    const edit = this.edits[low - 1];
    if (!edit) return position;
    const beyond = position - edit.at - edit.text.length;
    return beyond < 0 ? edit.start : edit.end + beyond;
  }
}

/** `texts` has the text of each file that a patch is for. */
export function applyPatches(
  texts: ReadonlyMap<string, string>,
  patches: readonly Patch[],
): Map<string, EditedText> {
  return new Map(
    [...groupBy(patches, ({ file }) => file)].map(([file, own]) => [
      file,
      new EditedText(texts.get(file) ?? "", own),
    ]),
  );
}
