import { walk } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { type Edit, insertAt } from "./edits.js";

/** The nodes that start at a position, the outermost first. */
function nodesStartingAt(file: ts.SourceFile, position: number): ts.Node[] {
  const found: ts.Node[] = [];
  walk(file, (node) => {
    const isAround = node.pos <= position && position < node.end;
    if (isAround && node.getStart(file) === position) found.push(node);
    return isAround;
  });
  return found;
}

/** Whether the statement before this one ends in an expression or a type, which a `(` or a `[` would continue. */
function followsOpenStatement(statement: ts.Node): boolean {
  const { statements = [] } = statement.parent as { statements?: readonly ts.Node[] };
  const previous = statements[statements.indexOf(statement) - 1];
  let isOpen = false;
  if (previous)
    walk(previous, (node) => {
      const isLast = node.end === previous.end;
      isOpen ||= isLast && (ts.isExpression(node) || ts.isTypeNode(node));
      return isLast;
    });
  return isOpen;
}

/** The start of the text that stands at a position after some edits. */
function textAfter(file: ts.SourceFile, edits: readonly Edit[], position: number): string {
  const here = edits.filter(({ start }) => start === position);
  const end = Math.max(...here.map((edit) => edit.end));
  return here.map(({ text }) => text).join("") + file.text.charAt(end);
}

/**
 * Keeps automatic semicolon insertion from changing what some edits mean. In code without semicolons, a statement that
 * now starts with `(` would call the line before it, so it gets a `;`. A comment that now stands between `return` and its
 * value would end the statement, so the value gets parentheses.
 */
export function keepStatementsApart(file: ts.SourceFile, edits: readonly Edit[]): Edit[] {
  const closing: Edit[] = [];
  const guarded = edits.map((edit, index) => {
    if (edits.findIndex(({ start }) => start === edit.start) !== index) return edit;
    const text = textAfter(file, edits, edit.start);
    const continues = /^(?:\s|\/\/.*\n|\/\*[^]*?\*\/)*(?:[([`+<-]|\/[^/*])/.test(text.replaceAll("\r", ""));
    const breaksLine = /^\s*\/[/*].*[\r\n]/.test(text);
    const nodes = continues || breaksLine ? nodesStartingAt(file, edit.start) : [];
    if (continues && nodes.filter(ts.isExpressionStatement).some(followsOpenStatement))
      return { ...edit, text: `;${edit.text}` };
    const operand = nodes.find(
      (node) =>
        !ts.isSourceFile(node) &&
        (ts.isReturnStatement(node.parent) ||
          ts.isThrowStatement(node.parent) ||
          ts.isYieldExpression(node.parent)),
    );
    if (!breaksLine || !operand) return edit;
    closing.push(insertAt(operand.end, ")"));
    return { ...edit, text: `(${edit.text}` };
  });
  return [...guarded, ...closing];
}
