import type { Range } from "../../compiler/mapping.js";
import { endOfBraces } from "./braces.js";

/** What keeps a component from being taken apart. */
export class MarkupError extends Error {
  constructor(
    message: string,
    readonly position: number,
  ) {
    super(message);
  }
}

export interface Attribute {
  /** Empty for Svelte's `{name}` and `{...spread}`. */
  name: string;
  /** Without its quotes. */
  value?: Range;
  /** The `{…}` in it. */
  expressions: Range[];
}

export interface Tag extends Range {
  name: string;
  attributes: Attribute[];
  isSelfClosing: boolean;
}

export function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | undefined {
  pattern.lastIndex = position;
  return pattern.exec(text) ?? undefined;
}

export function bracesAt(text: string, start: number): Range {
  const end = endOfBraces(text, start);
  if (end === undefined) throw new MarkupError("A `{` is not closed.", start);
  return { start, end };
}

function readValue(
  text: string,
  from: number,
  hasBraces: boolean,
): Omit<Attribute, "name"> & { end: number } {
  const quote = /["']/.exec(text.charAt(from))?.[0] ?? "";
  const stop = new RegExp((hasBraces ? "\\{|" : "") + (quote || "\\s|/?>"), "g");
  const [start, expressions] = [from + quote.length, [] as Range[]];
  for (
    let found = matchAt(stop, text, start);
    found;
    found = matchAt(stop, text, expressions.at(-1)?.end ?? 0)
  ) {
    if (found[0] !== "{")
      return { value: { start, end: found.index }, expressions, end: found.index + quote.length };
    expressions.push(bracesAt(text, found.index));
  }
  throw new MarkupError("An attribute's value is not closed.", from);
}

/** Reads the start tag at a position. With `hasBraces`, its attributes may hold `{…}`, and comments may stand between them. */
export function readTag(text: string, start: number, name: string, hasBraces: boolean): Tag {
  const attributes: Attribute[] = [];
  const gap = hasBraces ? /(?:\s|\/\/.*|\/\*[^]*?\*\/|\/(?!>))*/y : /(?:\s|\/(?!>))*/y;
  for (let position = start + 1 + name.length; position < text.length;) {
    position += matchAt(gap, text, position)?.[0].length ?? 0;
    const [close] = matchAt(/\/?>/y, text, position) ?? [];
    if (close)
      return { name, attributes, start, end: position + close.length, isSelfClosing: close === "/>" };
    if (hasBraces && text[position] === "{") {
      const braces = bracesAt(text, position);
      attributes.push({ name: "", expressions: [braces] });
      position = braces.end;
      continue;
    }
    const [whole = " ", key = "", equals] =
      matchAt(/([^](?:[^\s=>/]|\/(?!>))*)(\s*=\s*)?/y, text, position) ?? [];
    position += whole.length;
    const { end, ...value } = equals
      ? readValue(text, position, hasBraces)
      : { end: position, expressions: [] };
    attributes.push({ name: key, ...value });
    position = end;
  }
  throw new MarkupError(`The tag \`<${name}\` is not closed.`, start);
}

/** The content of an element in which there are no tags, such as a script. */
export function rawContentOf(text: string, { name, start, end, isSelfClosing }: Tag): Range {
  const close = isSelfClosing
    ? end
    : matchAt(new RegExp(`</${name.replace(/\W/g, ".")}[\\s>]`, "gi"), text, end)?.index;
  if (close === undefined) throw new MarkupError(`\`<${name}>\` has no end tag.`, start);
  return { start: end, end: close };
}

/** An attribute with no value gives the empty string. */
export function attributeOf(
  text: string,
  { attributes }: Pick<Tag, "attributes">,
  name: string,
): string | undefined {
  const found = attributes.find((each) => each.name === name);
  return found && text.slice(found.value?.start ?? 0, found.value?.end ?? 0);
}
