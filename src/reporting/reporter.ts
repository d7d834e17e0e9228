import type { ParserServicesWithTypeInformation, TSESLint } from "@typescript-eslint/utils";
import { ts } from "../compiler.js";
import type { Edit, Suggestion } from "../suggestions/edits.js";
import { descendants } from "../syntax/walk.js";

export interface Report<MessageId extends string> {
  node: ts.Node;
  /** The text to underline, if it is not just the node. */
  range?: { start: number; end: number };
  messageId: MessageId;
  data?: Record<string, string>;
  fix?: readonly Edit[];
  suggestions?: readonly Suggestion<MessageId>[];
}

type NodeMap = ParserServicesWithTypeInformation["tsNodeToESTreeNodeMap"];

/**
 * How far a piece of TypeScript's text has moved in the linted file. In a Vue or Svelte component the
 * script is only a part of the file, and a piece that the parser made up is not in it at all.
 */
function shiftOf(
  text: string,
  file: ts.SourceFile,
  nodes: NodeMap,
  near: ts.Node,
  start: number,
  end: number,
): number | undefined {
  const piece = file.text.slice(start, end);
  for (let node = near; ; node = node.parent) {
    const anchor = descendants(node, ts.isIdentifier).find((each) => nodes.has(each));
    const shift = anchor && nodes.get(anchor).range[0] - anchor.getStart(file);
    if (shift !== undefined) return text.slice(start + shift, end + shift) === piece ? shift : undefined;
    if (ts.isSourceFile(node)) return undefined;
  }
}

export function createReporter<MessageId extends string>(
  context: Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>,
  file: ts.SourceFile,
  nodes: NodeMap,
): (report: Report<MessageId>) => void {
  let isWholeFile: boolean | undefined;
  return ({ node, range, messageId, data, fix = [], suggestions = [] }) => {
    const { sourceCode } = context;
    const { start, end } = range ?? { start: node.getStart(file), end: node.end };
    isWholeFile ??= sourceCode.text === file.text;
    const shift = isWholeFile ? 0 : shiftOf(sourceCode.text, file, nodes, node, start, end);
    if (shift === undefined) return;
    const fits = (edits: readonly Edit[]): boolean =>
      edits.every(
        (edit) =>
          isWholeFile === true ||
          shiftOf(
            sourceCode.text,
            file,
            nodes,
            node,
            Math.min(start, edit.start),
            Math.max(end, edit.end),
          ) === shift,
      );
    const fixer = (edits: readonly Edit[]) => (): TSESLint.RuleFix[] =>
      edits.map((edit) => ({ range: [edit.start + shift, edit.end + shift], text: edit.text }));
    context.report({
      loc: { start: sourceCode.getLocFromIndex(start + shift), end: sourceCode.getLocFromIndex(end + shift) },
      messageId,
      data,
      fix: fix.length > 0 && fits(fix) ? fixer(fix) : undefined,
      suggest: suggestions
        .filter(({ edits }) => fits(edits))
        .map(({ edits, ...suggestion }) => ({ ...suggestion, fix: fixer(edits) })),
    });
  };
}
