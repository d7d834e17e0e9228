// TypeScript 7 sends a tree as a table, with each node after its parent. This makes of it the tree that version 6 parses.

import { ts } from "../typescript.js";
import { layout, NodeFlags, SyntaxKind, Wtf8Decoder } from "./client.js";
import { fromNative, KINDS } from "./enums.js";
import { classOf, complete, type Draft } from "./nodes.js";
import { DETAILS, hideReparsed, isFullSignature, MEMBERS } from "./reshape.js";

export interface Tree {
  /** The compiler's name for this very text of the file. */
  id: string;
  nodes: (Draft | undefined)[];
}

type List = Draft[] & { pos: number; end: number; hasTrailingComma: boolean };

const WORDS_PER_NODE = layout.NODE_LEN / 4;
const [KIND, POS, END] = [
  layout.NODE_OFFSET_KIND / 4,
  layout.NODE_OFFSET_POS / 4,
  layout.NODE_OFFSET_END / 4,
];
const [PARENT, DATA] = [layout.NODE_OFFSET_PARENT / 4, layout.NODE_OFFSET_DATA / 4];
const FLAGS = layout.NODE_OFFSET_FLAGS / 4;
const LIST = layout.KIND_NODE_LIST | 0;
const STRING = layout.NODE_DATA_TYPE_STRING;
const EXTENDED = layout.NODE_DATA_TYPE_EXTENDED | 0;
const DATA_TYPE = STRING | EXTENDED;
const INDEX_MASK = layout.NODE_STRING_INDEX_MASK;
/** Where a file's own data has each of these, in words. */
const OF_FILE = { languageVariant: 3, scriptKind: 4, externalModuleIndicator: 11 };
const ALL_MEMBERS = 0xff;
const SURROGATE_LEAD = 0xed;

const wtf8 = new Wtf8Decoder("utf-8", { ignoreBOM: true });
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** A copy, since a part may start at any byte. */
function wordsOf(bytes: Buffer, start: number, end: number): Int32Array {
  const words = new Int32Array((end - start) >> 2);
  const copy = Buffer.from(words.buffer);
  bytes.copy(copy, 0, start, end);
  if (!IS_LITTLE_ENDIAN) copy.swap32();
  return words;
}

function partsOf(bytes: Buffer): {
  table: Int32Array;
  extended: Int32Array;
  stringAt: (index: number) => string;
} {
  const offset = (field: number): number => bytes.readUInt32LE(field);
  const strings = offset(layout.HEADER_OFFSET_STRING_TABLE);
  const data = offset(layout.HEADER_OFFSET_EXTENDED_DATA);
  const bounds = wordsOf(bytes, offset(layout.HEADER_OFFSET_STRING_TABLE_OFFSETS), strings);
  const hasSurrogates = bytes.subarray(strings, data).includes(SURROGATE_LEAD);
  const decode = (start: number, end: number): string =>
    hasSurrogates
      ? wtf8.decode(bytes.subarray(strings + start, strings + end))
      : bytes.toString("utf8", strings + start, strings + end);
  // The file's text comes first, and most strings are parts of it.
  const length = bounds[1] ?? 0;
  const text = decode(0, length);
  const sliceable = text.length === length ? length : 0;
  return {
    table: wordsOf(bytes, offset(layout.HEADER_OFFSET_NODES), bytes.length),
    extended: wordsOf(bytes, data, offset(layout.HEADER_OFFSET_STRUCTURED_DATA)),
    stringAt(index) {
      if (index === 0) return text;
      const start = bounds[index] ?? 0;
      const end = bounds[index + 1] ?? 0;
      return end <= sliceable ? text.slice(start, end) : decode(start, end);
    },
  };
}

/** `waiting` has the placeholders for some nodes, by their index. That of the file is the first. */
export function decodeTree(data: Uint8Array, waiting: ReadonlyMap<number, Draft>): Tree {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const { table, extended, stringAt } = partsOf(bytes);
  const count = table.length / WORDS_PER_NODE;
  const nodes = new Array<Draft | undefined>(count);
  const lists = new Array<List | undefined>(count);
  /** For each node, a bit for each of its members that is yet to come. */
  const toCome = new Uint8Array(count);
  const isWaiting = new Uint8Array(count);
  for (const index of waiting.keys()) isWaiting[index] = 1;
  const word = (index: number, field: number): number => table[index * WORDS_PER_NODE + field] ?? 0;
  const isJavaScript = (word(1, FLAGS) & NodeFlags.JavaScriptFile) !== 0;
  const [reparsed, detailed]: [Draft[], Draft[]] = [[], []];

  for (let index = 1; index < count; index++) {
    const nativeKind = word(index, KIND);
    const above = word(index, PARENT);
    const siblings = lists[above];
    const parent = nodes[above];
    const isComment = nativeKind === (SyntaxKind.JSDoc as number);
    // Only JavaScript has types in its comments.
    if ((!parent && index > 1) || (isComment && !isJavaScript)) continue;
    const content = word(index, DATA);
    let child: Draft | List;
    if (nativeKind === LIST) {
      const list = (child = lists[index] = [] as Draft[] as List);
      list.pos = word(index, POS);
      list.end = word(index, END);
      list.hasTrailingComma = (word(index, FLAGS) & 1) !== 0;
      nodes[index] = parent;
    } else {
      const kind = KINDS[nativeKind];
      if (kind === undefined)
        throw new Error(`A node is of the unknown kind ${String(SyntaxKind[nativeKind])}.`);
      const flags = word(index, FLAGS);
      const Class = classOf(kind);
      let node: Draft = new Class(
        kind,
        word(index, POS),
        word(index, END),
        fromNative.nodeFlags(flags),
        parent,
        index,
      );
      if (isWaiting[index]) node = complete(waiting.get(index) as Draft, node);
      child = nodes[index] = node;
      const dataType = content & DATA_TYPE;
      if (dataType === STRING) {
        const text = (node.text = stringAt(content & INDEX_MASK));
        if (kind !== ts.SyntaxKind.JsxText) node.escapedText = ts.escapeLeadingUnderscores(text);
      } else if (dataType === EXTENDED) node.text = stringAt(extended[(content & INDEX_MASK) >> 2] ?? 0);
      toCome[index] = dataType === layout.NODE_DATA_TYPE_CHILDREN ? content : ALL_MEMBERS;
      const members = MEMBERS[nativeKind];
      if (members) for (const name of members) if (name) node[name] = undefined;
      if (flags & NodeFlags.Reparsed) reparsed.push(node);
      if (DETAILS[nativeKind]) detailed.push(node);
    }
    if (!parent) continue;
    if (siblings) siblings.push(child as Draft);
    else if (isComment) ((parent.jsDoc ??= []) as unknown[]).push(child);
    // Its tags come one by one, in no list.
    else if (parent.kind === ts.SyntaxKind.JSDocTypeLiteral)
      ((parent.jsDocPropertyTags ??= []) as unknown[]).push(child);
    else {
      const bits = toCome[above] ?? 0;
      const name = MEMBERS[word(above, KIND)]?.[31 - Math.clz32(bits & -bits)];
      if (isJavaScript && isFullSignature(child, name)) continue;
      toCome[above] = bits & (bits - 1);
      if (name) parent[name] = child;
      else if (name === undefined)
        throw new Error(`A ${ts.SyntaxKind[parent.kind]} has a part that is not known.`);
    }
  }

  for (const node of detailed) DETAILS[word(node.index, KIND)]?.(node, word(node.index, DATA) >> 24);
  const file = nodes[1] as Draft;
  const ofFile = (field: number): number => extended[((word(1, DATA) & INDEX_MASK) >> 2) + field] ?? 0;
  const indicator = ofFile(OF_FILE.externalModuleIndicator);
  Object.assign(file, {
    languageVersion: ts.ScriptTarget.Latest,
    languageVariant: ofFile(OF_FILE.languageVariant),
    scriptKind: ofFile(OF_FILE.scriptKind),
    externalModuleIndicator: indicator === 1 || nodes[indicator],
  });
  if (reparsed.length > 0) hideReparsed(reparsed, nodes);
  return { id: bytes.readBigUInt64LE(layout.HEADER_OFFSET_SOURCE_FILE_ID).toString(), nodes };
}
