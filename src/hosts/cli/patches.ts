import { groupBy } from "../../collections.js";
import type { Edit } from "../../fixes/edits.js";
import type { Report } from "./report.js";

/** The edits that clear one finding. They are taken or left together. */
export interface Patch {
  file: string;
  edits: readonly Edit[];
  report: Report;
  /** What tells the finding from another, and where it starts. */
  key: string;
  start: number;
}

const isSameEdit = (a: Edit, b: Edit): boolean => a.start === b.start && a.end === b.end && a.text === b.text;

/** Two findings may ask for the very same edit, which is no overlap. */
export function overlaps(a: Patch, b: Patch): boolean {
  const clash = (x: Edit, y: Edit): boolean =>
    !isSameEdit(x, y) && ((x.start < y.end && y.start < x.end) || x.start === y.start);
  return a.file === b.file && a.edits.some((x) => b.edits.some((y) => clash(x, y)));
}

/** For each file, its edits in order, each once. */
export function editsByFile(patches: readonly Patch[]): Map<string, Edit[]> {
  return new Map(
    [...groupBy(patches, ({ file }) => file)].map(([file, own]) => [
      file,
      [
        ...new Map(
          own
            .flatMap(({ edits }) => edits)
            .map((edit) => [JSON.stringify([edit.start, edit.end, edit.text]), edit]),
        ).values(),
      ].sort((a, b) => a.start - b.start || a.end - b.end),
    ]),
  );
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits.reduceRight(
    (result, { start, end, text: inserted }) => result.slice(0, start) + inserted + result.slice(end),
    text,
  );
}

/** Where a position in the edited text was before. One inside an edit's text goes to the edit's start. */
export function positionBefore(position: number, edits: readonly Edit[] = []): number {
  let shift = 0;
  for (const { start, end, text } of edits) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return position - shift;
}
