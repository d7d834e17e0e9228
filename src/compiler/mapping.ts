// The compiler cannot read a component, so it gets a text that is generated from it. This leads back to the component.

import type { ts } from "./typescript.js";

export interface Range {
  start: number;
  end: number;
}

/** A piece of the compiler's text, and the piece of the component that it is for. */
export interface Span extends Range {
  source: Range;
}

export interface Comment extends Range {
  /** Where an `eslint-disable` in markup ends by itself. */
  until?: number;
}

export interface Mapping {
  /** The component's own text. */
  source: string;
  /** The pieces that are copied as they are, in the order of the compiler's text. */
  copies: readonly Span[];
  /** The pieces that are written in another way, as `__VLS_ctx.rank` is for `rank`. */
  rewrites: readonly Span[];
  /** Each has a tree of its own text, whose positions count from the script's start. */
  scripts: readonly (Range & { file: ts.SourceFile })[];
  comments(): readonly Comment[];
  /** Whether some code may be written into an expression of the markup. */
  fitsMarkup(code: string): boolean;
  /** Why the component does not parse, and where in its own text. */
  problem?: { start: number; message: string };
  /** The code of markup that the compiler does not get. It has a cause if the project's tool failed on it. */
  unreadMarkup?: { code: readonly string[]; cause?: string };
}

const mappings = new WeakMap<ts.SourceFile, Mapping>();

export function setMapping(file: ts.SourceFile, mapping: Mapping): void {
  mappings.set(file, mapping);
}

/** Only a component has one. */
export const mappingOf = (file: ts.SourceFile): Mapping | undefined => mappings.get(file);

/** The last of some spans that starts at or before a position. */
export function spanBefore(spans: readonly Span[], position: number): Span | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.start ?? 0) <= position) low = middle + 1;
    else high = middle;
  }
  return spans[low - 1];
}

function startInSource({ copies, rewrites }: Mapping, position: number): number | undefined {
  const copy = spanBefore(copies, position);
  return copy && position < copy.end
    ? copy.source.start + position - copy.start
    : rewrites.find(({ start }) => start === position)?.source.start;
}

function endInSource({ copies, rewrites }: Mapping, position: number): number | undefined {
  const copy = spanBefore(copies, position - 1);
  return copy && position <= copy.end
    ? copy.source.start + position - copy.start
    : rewrites.find(({ end }) => end === position)?.source.end;
}

/** Where a range of the compiler's text is in the component. Generated code is nowhere. */
export function rangeInSource(mapping: Mapping, range: Range): Range | undefined {
  if (range.start === range.end) {
    const position = endInSource(mapping, range.end) ?? startInSource(mapping, range.start);
    return position === undefined ? undefined : { start: position, end: position };
  }
  const [start, end] = [startInSource(mapping, range.start), endInSource(mapping, range.end)];
  return start !== undefined && end !== undefined && start < end ? { start, end } : undefined;
}

/** For generated code: the first piece of the component in it, or else the end of the last one before it. */
export function nearestInSource({ copies }: Mapping, { start, end }: Range): Range {
  const within = copies.find((each) => each.end > start && each.start < end);
  const position = within
    ? within.source.start + Math.max(0, start - within.start)
    : (spanBefore(copies, start)?.source.end ?? 0);
  return { start: position, end: position };
}

/** Whether a node, or a range of its file, is code that the user did not write. It may hold some that the user did. */
export function isGenerated(node: ts.Node, range?: Range): boolean {
  const mapping = mappingOf(node.getSourceFile());
  return mapping !== undefined && !rangeInSource(mapping, range ?? { start: node.getStart(), end: node.end });
}

export const isInScript = ({ scripts }: Pick<Mapping, "scripts">, position: number): boolean =>
  scripts.some(({ start, end }) => start <= position && position <= end);

/** Whether the user wrote a node, and not in markup. */
export function isOfScript(node: ts.Node): boolean {
  const mapping = mappingOf(node.getSourceFile());
  const range = mapping && rangeInSource(mapping, { start: node.getStart(), end: node.end });
  return !mapping || (range !== undefined && isInScript(mapping, range.start));
}

const sourceOf = (mapping: Mapping, { source }: Span): string =>
  mapping.source.slice(source.start, source.end).replace(/\s+/g, " ");

/** What the component has in the place of a node, if that is one of the rewrites. */
export function rewrittenTextOf(node: ts.Node): string | undefined {
  const mapping = mappingOf(node.getSourceFile());
  const span = mapping?.rewrites.find(({ start, end }) => end === node.end && start === node.getStart());
  return mapping && span && sourceOf(mapping, span);
}

/** Puts code that is quoted from near a position of the compiler's text as the component has it. */
export function asWritten(file: ts.SourceFile, position: number, text: string): string {
  const mapping = mappingOf(file);
  if (!mapping) return text;
  // A template's `count` may be rewritten to `count.value`, which in a script is what the user wrote.
  const isScript = isInScript(mapping, nearestInSource(mapping, { start: position, end: position }).start);
  return mapping.rewrites
    .filter(({ source }) => !isScript || isInScript(mapping, source.start))
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .reduce(
      (result, span) =>
        result.replaceAll(file.text.slice(span.start, span.end), () => sourceOf(mapping, span)),
      text,
    );
}
