import { asWritten, isInScript, type Mapping, mappingOf, rangeInSource } from "../compiler/mapping.js";
import type { ts } from "../compiler/typescript.js";
import type { Edit } from "./edits.js";
import { keepStatementsApart } from "./semicolons.js";

/** There are none unless all of them map exactly. */
function mapExactly(file: ts.SourceFile, mapping: Mapping, edits: readonly Edit[]): Edit[] {
  const mapped = edits.flatMap((edit) => {
    const range = rangeInSource(mapping, edit);
    const isExact =
      range &&
      mapping.source.slice(range.start, range.end) === file.text.slice(edit.start, edit.end) &&
      asWritten(file, edit.start, edit.text) === edit.text;
    return isExact ? { ...edit, ...range } : [];
  });
  return mapped.length === edits.length ? mapped : [];
}

const shifted = (edits: readonly Edit[], by: number): Edit[] =>
  edits.map((edit) => ({ ...edit, start: edit.start + by, end: edit.end + by }));

/** The same edits for the file as it is on disk, with its statements kept apart. */
export function editsInSource(file: ts.SourceFile, edits: readonly Edit[]): readonly Edit[] {
  const mapping = mappingOf(file);
  if (!mapping) return keepStatementsApart(file, edits);
  const mapped = mapExactly(file, mapping, edits);
  const inScripts = mapped.filter(({ start }) => isInScript(mapping, start));
  // The script's own tree shows where a semicolon is needed, since generated code may end the statement before.
  if (inScripts.length === mapped.length)
    return mapping.scripts.flatMap((script) => {
      const own = mapped.filter(({ start }) => isInScript({ scripts: [script] }, start));
      return shifted(keepStatementsApart(script.file, shifted(own, -script.start)), script.start);
    });
  // Markup need not see what is added to a script, such as an import.
  return inScripts.length === 0 && mapped.every(({ text }) => mapping.fitsMarkup(text))
    ? mapExactly(file, mapping, keepStatementsApart(file, edits))
    : [];
}
