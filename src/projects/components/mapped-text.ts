import { type Range, type Span, spanBefore } from "../../compiler/mapping.js";

/** Text for the compiler, with the pieces of it that are copied from a component. */
export interface MappedText {
  text: string;
  copies: readonly Span[];
}

/** Generated code that takes the place of a range. */
export interface Replacement extends Range {
  text: string;
}

export const insertion = (at: number, text: string): Replacement => ({ start: at, end: at, text });

export const copySpan = (start: number, sourceStart: number, length: number): Span => ({
  start,
  end: start + length,
  source: { start: sourceStart, end: sourceStart + length },
});

export function copyOf(source: string, { start, end }: Range): MappedText {
  return { text: source.slice(start, end), copies: [copySpan(0, start, end - start)] };
}

export function slice({ text, copies }: MappedText, start: number, end = text.length): MappedText {
  return {
    text: text.slice(start, end),
    copies: copies
      .filter((each) => each.end > start && each.start < end)
      .map((each) => {
        const from = Math.max(start, each.start);
        return copySpan(from - start, each.source.start + from - each.start, Math.min(end, each.end) - from);
      }),
  };
}

/** A string among the parts is generated code. */
export function join(parts: readonly (MappedText | string)[]): MappedText {
  let text = "";
  const copies: Span[] = [];
  for (const part of parts) {
    for (const { start, end, source } of typeof part === "string" ? [] : part.copies)
      copies.push(copySpan(text.length + start, source.start, end - start));
    text += typeof part === "string" ? part : part.text;
  }
  return { text, copies };
}

/** A range of a text, with those of the replacements that lie in it. */
export function replaced(
  mapped: MappedText,
  replacements: readonly Replacement[],
  range: Range = { start: 0, end: mapped.text.length },
): MappedText {
  const parts: (MappedText | string)[] = [];
  let position = range.start;
  for (const { start, end, text } of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < position || end > range.end) continue;
    parts.push(slice(mapped, position, start), text);
    position = end;
  }
  return join([...parts, slice(mapped, position, range.end)]);
}

/** Of the spans that a tool gives, those whose text is the same on both sides: in order, apart, and as long as they can be. */
export function copiesAmong(source: string, text: string, spans: readonly Span[]): Span[] {
  const copies: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = copies.at(-1);
    const isSame = text.slice(span.start, span.end) === source.slice(span.source.start, span.source.end);
    if (!isSame || span.start === span.end || (last && span.start < last.end)) continue;
    if (last?.end === span.start && last.source.end === span.source.start)
      copies[copies.length - 1] = copySpan(last.start, last.source.start, span.end - last.start);
    else copies.push(span);
  }
  return copies;
}

/** The names that stand for code which a tool has moved away, as in `defineProps<__VLS_Props>()`. */
export function namesForMovedCode({ text, copies }: MappedText, scripts: readonly Range[]): Span[] {
  return copies.flatMap((before, index) => {
    const after = copies[index + 1];
    if (!after) return [];
    const source = { start: before.source.end, end: after.source.start };
    if (
      !scripts.some(
        ({ start, end }) => start <= source.start && source.start < source.end && source.end <= end,
      )
    )
      return [];
    const [, lead = "", name] =
      /^(\s*(?:\/\*.*?\*\/)?)([\w$]+)(?:\/\*.*?\*\/)?\s*$/.exec(text.slice(before.end, after.start)) ?? [];
    const start = before.end + lead.length;
    return name ? { start, end: start + name.length, source } : [];
  });
}

/** The generated code that matches a pattern, each piece with what takes its place. */
export function replacing({ text, copies }: MappedText, pattern: RegExp, replacement: string): Replacement[] {
  return [...text.matchAll(pattern)]
    .filter(({ index }) => (spanBefore(copies, index)?.end ?? 0) <= index)
    .map(({ index, 0: found }) => ({ start: index, end: index + found.length, text: replacement }));
}
