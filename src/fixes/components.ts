import { asWritten, isInScript, mappingOf, rangeInSource } from "../compiler/mapping.js";
import type { ts } from "../compiler/typescript.js";
import type { Edit } from "./edits.js";

/** The same edits for the file as it is on disk. In a component there are none unless all of them map exactly. */
export function editsInSource(file: ts.SourceFile, edits: readonly Edit[]): readonly Edit[] {
  const mapping = mappingOf(file);
  if (!mapping) return edits;
  const mapped = edits.flatMap((edit) => {
    const range = rangeInSource(mapping, edit);
    const isExact =
      range &&
      mapping.source.slice(range.start, range.end) === file.text.slice(edit.start, edit.end) &&
      asWritten(file, edit.start, edit.text) === edit.text;
    return isExact ? { ...edit, ...range } : [];
  });
  const inMarkup = mapped.filter(({ start }) => !isInScript(mapping, start));
  // Markup need not see what is added to a script, such as an import.
  const fits =
    inMarkup.length === 0 ||
    (inMarkup.length === mapped.length && inMarkup.every(({ text }) => mapping.fitsMarkup(text)));
  return mapped.length === edits.length && fits ? mapped : [];
}
