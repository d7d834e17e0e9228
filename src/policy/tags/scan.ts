import { memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isFromPlatform } from "../../program/origin.js";
import { holderOf } from "../../syntax/declarations.js";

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
  /** The node that the comment stands before. */
  commented: ts.Node;
  /** The declaration or signature that it is about, if the node is one. */
  target: ts.Declaration | undefined;
}

const TAG_AT_LINE_START = /^([ \t]*(?:\/\*\*+|\*)?[ \t]*)@(constraint|trait)(?=\s|$)/;
const MARGIN = /^[ \t]*\*?/;

/** The outermost node whose leading comments hold this offset. */
function nodeCommentedAt(file: ts.SourceFile, offset: number): ts.Node | undefined {
  let node: ts.Node | undefined = file;
  while (node) {
    node = ts.forEachChild(node, (child) => (child.pos <= offset && offset < child.end ? child : undefined));
    if (node && offset < node.getStart(file)) return node;
  }
  return undefined;
}

function targetOf(node: ts.Node): ts.Declaration | undefined {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0];
  if (ts.isFunctionLike(node) && !ts.isExpression(node) && !ts.isTypeNode(node)) return node;
  const isUntaggable =
    ts.isParameter(node) || ts.isTypeParameterDeclaration(node) || ts.isModuleDeclaration(node);
  return isUntaggable ? undefined : holderOf(node);
}

function linesOf(comment: Span): Span[] {
  return [...comment.text.matchAll(/[^\r\n]+/g)].map(({ 0: text, index }) => {
    const start = comment.start + index;
    return { text, start, end: start + text.length };
  });
}

/** A list that ends with a comma, or a reason, goes on over the next line. */
function withContinuation(body: Span, following: readonly Span[]): Span {
  let { text, end } = body;
  for (const line of following) {
    const content = line.text.replace(MARGIN, (margin) => " ".repeat(margin.length));
    if (!/,\s*$|\s-\s/.test(text) || /^\s*(@|$)/.test(content)) break;
    text += " ".repeat(line.start - end) + content;
    end = line.end;
  }
  return { text, start: body.start, end };
}

function tagsInComment(comment: Span, commented: ts.Node): RawTag[] {
  const lines = linesOf(comment);
  let isInExample = false;
  return lines.flatMap((line, index) => {
    if (/^[\s*]*```/.test(line.text)) isInExample = !isInExample;
    const [head, margin, name] = TAG_AT_LINE_START.exec(line.text) ?? [];
    if (isInExample || head === undefined || margin === undefined) return [];
    const text = line.text.slice(margin.length).trimEnd();
    const start = line.start + margin.length;
    const body = { text: line.text.slice(head.length), start: line.start + head.length, end: line.end };
    return {
      name: name as RawTag["name"],
      span: { text, start, end: start + text.length },
      body: withContinuation(body, lines.slice(index + 1)),
      commented,
      target: targetOf(commented),
    };
  });
}

/** The tags in a file's doc comments. They are read from the text, since a parser may be told to skip JSDoc. */
export const tagsIn = memoize((file: ts.SourceFile): readonly RawTag[] => {
  const { text } = file;
  if (isFromPlatform(file) || (!text.includes("@constraint") && !text.includes("@trait"))) return [];
  const offsets = [...text.matchAll(/@(constraint|trait)\b/g)].map(({ index }) => index);
  const nodes = new Set(offsets.flatMap((offset) => nodeCommentedAt(file, offset) ?? []));
  return [...nodes].flatMap((node) => {
    const comments = [
      ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
    ];
    return [...new Map(comments.map((comment) => [comment.pos, comment])).values()]
      .filter(({ pos }) => text.startsWith("/**", pos))
      .flatMap(({ pos, end }) =>
        tagsInComment({ text: text.slice(pos, end - 2), start: pos, end: end - 2 }, node),
      );
  });
});
