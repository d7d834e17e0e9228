import type { Rule as ESLintRule } from "eslint";
import { descendants } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { POLICY_RULE } from "../../engine/config.js";
import type { Finding } from "../../engine/finding.js";
import type { Edit, Suggestion } from "../../fixes/edits.js";
import type { TypedFile } from "./run.js";

/**
 * How far a piece of TypeScript's text has moved in the linted file. In a Vue or Svelte component the
 * script is only a part of the file, and a piece that the parser made up is not in it at all.
 */
function shiftOf(
  text: string,
  file: ts.SourceFile,
  nodes: NonNullable<TypedFile["nodes"]>,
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

export function report(
  context: ESLintRule.RuleContext,
  { engine, file, nodes }: TypedFile,
  finding: Finding,
  note: string,
): void {
  const { sourceCode } = context;
  const { node } = engine.descriptorOf(finding);
  const { start, end } = finding.location;
  // A policy's rule has one message for all its faults.
  const wording = ({
    messageId,
    data,
    message,
  }: Pick<Finding, "messageId" | "message"> & { data?: Finding["data"] }): Pick<
    Suggestion<string>,
    "messageId" | "data"
  > =>
    finding.rule.startsWith(POLICY_RULE) ? { messageId: "policy", data: { message } } : { messageId, data };
  const shiftOfRange = (from: number, to: number): number | undefined =>
    !nodes || sourceCode.text === file.text ? 0 : shiftOf(sourceCode.text, file, nodes, node, from, to);
  const shift = shiftOfRange(start, end);
  if (shift === undefined) return;
  const fits = (edits: readonly Edit[]): boolean =>
    edits.every((edit) => shiftOfRange(Math.min(start, edit.start), Math.max(end, edit.end)) === shift);
  const fixer = (edits: readonly Edit[]) => (): ESLintRule.Fix[] =>
    edits.map((edit) => ({ range: [edit.start + shift, edit.end + shift], text: edit.text }));
  const { fix, suggestions } = engine.editsOf(finding);
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start + shift), end: sourceCode.getLocFromIndex(end + shift) },
    ...(note === "" ? wording(finding) : { message: finding.message + note }),
    fix: fix.length > 0 && fits(fix) ? fixer(fix) : undefined,
    suggest: suggestions
      .filter(({ edits }) => fits(edits))
      .map((each) => ({ ...wording(each), fix: fixer(each.edits) })),
  });
}
