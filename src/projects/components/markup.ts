// Takes Vue and Svelte components apart. Neither framework need be installed.

import { words } from "../../collections.js";
import type { Comment, Range } from "../../compiler/mapping.js";
import type { Outline } from "./framework.js";
import { attributeOf, bracesAt, MarkupError, matchAt, rawContentOf, readTag, type Tag } from "./tags.js";

/** The elements that need no end tag. */
const UNCLOSED = words(`area base br col embed hr img input link meta param source track wbr
  dd dt li optgroup option p rp rt tbody td tfoot th thead tr`);

const camelCase = (name: string): string =>
  name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

class Reader {
  readonly outline: Outline = { scripts: [], expressions: [], targets: [], comments: [] };
  position = 0;

  constructor(readonly text: string) {}

  /** Goes past the next match, and notes the comments on the way. */
  next(pattern: RegExp): RegExpExecArray | undefined {
    for (;;) {
      const found = matchAt(pattern, this.text, this.position);
      if (!found) return undefined;
      this.position = found.index + found[0].length;
      if (found[0] !== "<!--") return found;
      const end = this.text.indexOf("-->", found.index + 2);
      if (end < 0) throw new MarkupError("A comment is not closed.", found.index);
      this.position = end + "-->".length;
      this.outline.comments.push({ start: found.index, end: this.position });
    }
  }

  noteCode({ start, end }: Range, isTarget = false): void {
    const code = this.text.slice(start, end);
    this.noteName(code, isTarget);
    for (const { index, 0: comment } of code.matchAll(/\/\*[^]*?\*\/|\/\/.*/g))
      this.outline.comments.push({ start: start + index, end: start + index + comment.length });
  }

  noteName(name: string, isTarget = false): void {
    this.outline.expressions.push(name);
    if (isTarget) this.outline.targets.push(name);
  }

  skipRawContent(tag: Tag): Range {
    const content = rawContentOf(this.text, tag);
    this.position = content.end;
    return content;
  }

  /** Ends the `eslint-disable` comments that have no end yet. */
  endComments(until: number, isEnded: (comment: Comment) => boolean = () => true): void {
    for (const comment of this.outline.comments.filter(isEnded)) comment.until ??= until;
  }
}

/** A template in Pug is all taken for code. */
const isInOtherLanguage = (text: string, tag: Tag): boolean =>
  tag.name === "template" && !/^(html)?$/.test(attributeOf(text, tag, "lang") ?? "");

function noteVueBlock(reader: Reader, tag: Tag): void {
  const { text, outline } = reader;
  // A template in another file may name any binding.
  if (tag.name === "template" && attributeOf(text, tag, "src")) reader.noteName(text, true);
  if (tag.name === "template" && !isInOtherLanguage(text, tag)) return;
  const content = reader.skipRawContent(tag);
  if (tag.name === "script") outline.scripts.push({ ...content, attributes: tag.attributes });
  else if (tag.name === "style")
    for (const [bound] of text.slice(content.start, content.end).matchAll(/v-bind\(.*/g))
      reader.noteName(bound);
  else if (tag.name === "template") {
    outline.otherLanguage = attributeOf(text, tag, "lang");
    reader.noteCode(content, true);
  }
}

function noteVueTag(reader: Reader, tag: Tag): void {
  const { name, attributes } = tag;
  const isRaw = name === "script" || name === "style" || attributeOf(reader.text, tag, "v-pre") !== undefined;
  const hasEndTag = (): boolean => reader.text.includes(`</${name}`, tag.end);
  if (isRaw && name !== "template" && hasEndTag()) reader.skipRawContent(tag);
  // It has no tags, but may have interpolations.
  else if (name === "textarea" && hasEndTag()) reader.noteCode(reader.skipRawContent(tag));
  reader.noteName(`${camelCase(name)} ${camelCase(`-${name}`)}`);
  for (const { name: key, value } of attributes.filter((each) => /^(v-|[:@#.]|ref$)/.test(each.name))) {
    // `v-focus` names `vFocus`, `:[key]` names `key`, and `:user-id` with no value names `userId`.
    reader.noteName(
      camelCase(value ? (key.match(/^v-[\w-]+|\[.*\]/g) ?? []).join(" ") : key.replace(/^\./, "")),
    );
    if (value) reader.noteCode(value, /^(v-model|ref$)|\.sync\b/.test(key));
  }
}

export function outlineOfVue(text: string): Outline {
  const reader = new Reader(text);
  const templates: Tag[] = [];
  const pattern = /<!--|<\/template\s*>|<([a-z][^\s/>]*)|\{\{/gi;
  for (let found = reader.next(pattern); found; found = reader.next(pattern)) {
    const [token, name] = found;
    if (token === "{{") {
      const end = templates.length > 0 ? text.indexOf("}}", reader.position) : -1;
      if (end >= 0) reader.noteCode({ start: reader.position, end });
      reader.position = Math.max(reader.position, end);
      continue;
    }
    const tag = name === undefined ? undefined : readTag(text, found.index, name, false);
    if (!tag) templates.pop();
    else {
      reader.position = tag.end;
      const isTemplate = name === "template" && (templates.length > 0 || !isInOtherLanguage(text, tag));
      if (templates.length > 0) noteVueTag(reader, tag);
      else noteVueBlock(reader, tag);
      if (isTemplate && !tag.isSelfClosing) templates.push(tag);
    }
    // As in eslint-plugin-vue, a comment holds to the end of the block that it is in, or before.
    if (templates.length === 0) reader.endComments(reader.position);
  }
  if (templates[0]) throw new MarkupError("`<template>` has no end tag.", templates[0].start);
  return reader.outline;
}

function noteSvelteTag(reader: Reader, { name, attributes }: Tag): void {
  if (/^[A-Z]|\./.test(name)) reader.noteName(name);
  for (const { name: key, value, expressions } of attributes) {
    const [, directive, named] = /^(\w+):([^|]+)/.exec(key) ?? [];
    if (named && (!value || /^(use|transition|in|out|animate)$/.test(directive ?? "")))
      reader.noteName(named, directive === "bind");
    for (const each of expressions) reader.noteCode(each, directive === "bind");
  }
}

export function outlineOfSvelte(text: string): Outline {
  const reader = new Reader(text);
  /** The elements and the blocks, such as `{#if}`, that are open. */
  const open: Pick<Tag, "name" | "start">[] = [];
  const pattern = /<!--|<\/([a-z][^\s>]*)|\{\s*\/(\w+)\s*\}|<([a-z][^\s/>]*)|\{(?:\s*#(\w+))?/gi;
  for (let found = reader.next(pattern); found; found = reader.next(pattern)) {
    const [, endTag, endOfBlock, name, block] = found;
    if (endTag ?? endOfBlock) {
      const index = open.findLastIndex((each) => each.name === (endTag ?? `#${endOfBlock ?? ""}`));
      if (index >= 0) open.length = index;
    } else if (name === undefined) {
      const braces = bracesAt(text, found.index);
      reader.noteCode(braces);
      reader.position = braces.end;
      if (block) open.push({ name: `#${block}`, start: found.index });
    } else {
      const isRaw = name === "script" || name === "style";
      const isBlock = isRaw && open.length === 0;
      const tag = readTag(text, found.index, name, !isBlock);
      reader.position = tag.end;
      noteSvelteTag(reader, tag);
      if (isInOtherLanguage(text, tag)) reader.noteCode(reader.skipRawContent(tag), true);
      else if (isRaw) {
        const content = reader.skipRawContent(tag);
        if (!isBlock || name !== "script") continue;
        reader.outline.scripts.push({ ...content, attributes: tag.attributes });
        // As in eslint-plugin-svelte, a comment of the markup does not reach into a script.
        reader.endComments(tag.end, ({ start }) => text.startsWith("<!--", start));
      } else if (!tag.isSelfClosing && !UNCLOSED.has(name)) open.push(tag);
    }
  }
  const [left] = open;
  if (left)
    throw new MarkupError(
      left.name.startsWith("#") ? `\`{${left.name}}\` is not closed.` : `\`<${left.name}>\` has no end tag.`,
      left.start,
    );
  return reader.outline;
}
