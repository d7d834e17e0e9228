import { memoize } from "../../collections.js";
import {
  filesFound,
  filesWhere,
  isFromPlatform,
  isProjectFile,
  isStandardLibrary,
} from "../../compiler/origin.js";
import { holderOf } from "../../compiler/syntax/declarations.js";
import { type FileText, hasTree, type Program, ts } from "../../compiler/typescript.js";
import { defineSearch } from "../../consulted.js";
import { nearMiss } from "../../wording.js";
import { FACT_FIELDS, TAG_FIELDS } from "../schema.js";

/** A piece of a comment, with its offsets in the file. */
export interface Span {
  text: string;
  start: number;
  end: number;
}

export interface RawTag {
  name: "constraint" | "trait";
  /** The whole tag, as far as its first line goes. */
  span: Span;
  /** What follows the tag's name. The margins of continuation lines are blanked, so offsets hold. */
  body: Span;
  /** The tag's name as it is written, and the comment that it stands in. */
  spelling: Span;
  comment: Span;
  /** The node that the comment stands before. */
  commented: ts.Node;
  /** The declaration or signature that it is about, if the node is one. */
  target: ts.Declaration | undefined;
}

const WELL_SPELLED = /@(?:constraint|trait)\b/g;
const NEARLY_SPELLED = /@(?:con[a-z]{2,10}|trait?s?|triat)\b/gi;
const TAG = /(?<=^|[\s*/])@(\w+)(?=[\s:(]|$)/g;
const OTHER_TAG =
  /^(param|returns?|template|typeParam|see|deprecated|example|remarks|throws|since|public|internal)$/;
const MARGIN = /^\s*(\/\*+|\/\/+|\*)?/;
const blanked = (text: string): string => " ".repeat(text.length);

/** The outermost node whose leading comments hold this offset. */
function nodeCommentedAt(file: ts.SourceFile, offset: number): ts.Node | undefined {
  for (let node: ts.Node = file; ;) {
    const inner: ts.Node | undefined = ts.forEachChild(node, (child) =>
      child.pos <= offset && offset < child.end ? child : undefined,
    );
    // In `export /** … */ class`, it stands before a keyword, which is no node.
    if (!inner)
      return (node as Partial<ts.ClassDeclaration>).modifiers?.findLast(
        ({ end }) => end <= offset && /^\s*\/\*(?:(?!\*\/)[^])*$/.test(file.text.slice(end, offset)),
      );
    if (offset < inner.getStart(file)) return inner;
    node = inner;
  }
}

function targetOf(node: ts.Node): ts.Declaration | undefined {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0];
  if (ts.isFunctionLike(node) && !ts.isExpression(node) && !ts.isTypeNode(node)) return node;
  if (ts.isParameterPropertyDeclaration(node, node.parent)) return node;
  const isUntaggable =
    ts.isParameter(node) || ts.isTypeParameterDeclaration(node) || ts.isModuleDeclaration(node);
  return isUntaggable ? undefined : holderOf(node);
}

/** The lines of a comment, with their margins blanked and every kind of space made plain, so that offsets hold. */
function linesOf(comment: Span): Span[] {
  const content = comment.text.startsWith("/*") ? comment.text.replace(/\*+\/$/, "") : comment.text;
  return [...content.matchAll(/[^\r\n]+/g)].map(({ 0: text, index }) => {
    const start = comment.start + index;
    return {
      text: text.replace(/[\s\u200B\u2060]/g, " ").replace(MARGIN, blanked),
      start,
      end: start + text.length,
    };
  });
}

/** Where the reason starts: at a hyphen between spaces, or at a dash. */
export const REASON = /\s--?(\s|$)|[\u2013\u2014]/;

/** A list that ends with a separator, or a reason, goes on over the next line, as does one that the next line adds to. */
function withContinuation(body: Span, following: readonly Span[]): Span {
  let { text, end } = body;
  for (const line of following) {
    const goesOn = /[,|<]\s*$/.test(text) || REASON.test(text) || /^\s*[|>]/.test(line.text);
    if (!goesOn || /^\s*(@|$)/.test(line.text)) break;
    text += " ".repeat(line.start - end) + line.text;
    end = line.end;
  }
  return { text, start: body.start, end };
}

function nameMeantBy(word: string): RawTag["name"] | undefined {
  const names = ["constraint", "trait"] as const;
  return names.find((name) => name === word || name === nearMiss(word, names));
}

/** Whether what follows has a key where a tag has one, which tells a tag from a mention of one. */
function readsAsTag(name: RawTag["name"], rest: string): boolean {
  const keys = Object.keys(name === "trait" ? FACT_FIELDS : TAG_FIELDS);
  const [first = "", second = ""] = rest
    .replace(/\s*,\s*/g, ",")
    .trim()
    .split(/[\s:()]+/)
    .filter(Boolean);
  const isParameter = /^[A-Z]/.test(first);
  return (
    keys.includes(first) ||
    (name === "constraint" &&
      (keys.includes(second) || (isParameter && nearMiss(second, keys) !== undefined)))
  );
}

export function isWellPlaced({
  name,
  spelling,
  comment,
}: Pick<RawTag, "name" | "spelling" | "comment">): boolean {
  return spelling.text === name && comment.text.startsWith("/**");
}

function tagsInLine(line: Span, following: readonly Span[], comment: Span, commented: ts.Node): RawTag[] {
  const outsideCode = line.text.replace(/`[^`]*`/g, (quoted) => "_".repeat(quoted.length));
  const marks = [...outsideCode.matchAll(TAG)].flatMap(({ 1: word = "", index }) => {
    const name = nameMeantBy(word);
    const spelling = { text: word, start: line.start + index + 1, end: line.start + index + 1 + word.length };
    const startsLine = line.text.slice(0, index).trim() === "";
    const isTag =
      name &&
      // GraphQL has a directive that is written `@constraint(minLength: 5)`.
      ((startsLine &&
        line.text[spelling.end - line.start] !== "(" &&
        isWellPlaced({ name, spelling, comment })) ||
        readsAsTag(name, line.text.slice(spelling.end - line.start)));
    return isTag || OTHER_TAG.test(word) ? [{ name: isTag ? name : undefined, spelling, index }] : [];
  });
  return marks.flatMap(({ name, spelling, index }, at) => {
    if (!name) return [];
    const next = marks[at + 1]?.index;
    const text = line.text.slice(index, next).trimEnd();
    const rest = line.text.slice(spelling.end - line.start, next).replace(/^:/, " ");
    const body = { text: rest, start: spelling.end, end: spelling.end + rest.length };
    return {
      name,
      span: { text, start: spelling.start - 1, end: spelling.start - 1 + text.length },
      body: next === undefined ? withContinuation(body, following) : body,
      spelling,
      comment,
      commented,
      target: targetOf(commented),
    };
  });
}

function tagsInComment(comment: Span, commented: ts.Node): RawTag[] {
  const lines = linesOf(comment);
  let isInExample = false;
  return lines.flatMap((line, index) => {
    if (/^\s*```/.test(line.text)) isInExample = !isInExample;
    return isInExample || !line.text.includes("@")
      ? []
      : tagsInLine(line, lines.slice(index + 1), comment, commented);
  });
}

/** Tags are read from the text, since a parser may be told to skip JSDoc. */
function scan(file: ts.SourceFile, spelled: RegExp): RawTag[] {
  const { text } = file;
  if (isFromPlatform(file) || text.search(spelled) < 0) return [];
  const nodes = new Set(
    [...text.matchAll(spelled)].flatMap(({ index }) => nodeCommentedAt(file, index) ?? []),
  );
  return [...nodes].flatMap((node) => {
    const starts = ts.isModifier(node) ? [node.pos, node.end] : [node.pos];
    const comments = starts.flatMap((start) => [
      ...(ts.getTrailingCommentRanges(text, start) ?? []),
      ...(ts.getLeadingCommentRanges(text, start) ?? []),
    ]);
    return [...new Map(comments.map((comment) => [comment.pos, comment])).values()].flatMap(({ pos, end }) =>
      tagsInComment({ text: text.slice(pos, end), start: pos, end }, node),
    );
  });
}

/** The tags in a file's doc comments. */
export const tagsIn = memoize((file: ts.SourceFile): readonly RawTag[] =>
  (isProjectFile(file) ? meantTagsIn(file) : scan(file, WELL_SPELLED)).filter(isWellPlaced),
);

const TAGGED = defineSearch("tags", { finds: (file: ts.SourceFile) => tagsIn(file).length > 0 });

const mayHaveTags = (file: FileText): boolean =>
  hasTree(file) || isProjectFile(file) || (!isStandardLibrary(file) && file.text.search(WELL_SPELLED) >= 0);

export const allTagsIn = memoize((program: Program): readonly RawTag[] =>
  filesFound(() => filesWhere(program, mayHaveTags), TAGGED).flatMap(tagsIn),
);

/** Those, and what was meant as one but is misspelt or stands in another kind of comment. */
export const meantTagsIn = memoize((file: ts.SourceFile): readonly RawTag[] => scan(file, NEARLY_SPELLED));
