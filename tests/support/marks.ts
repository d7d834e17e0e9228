import { expect } from "vitest";
import { applyEdit, isUnproven, type createProject, editsOf, type LintOptions } from "./project.js";

/**
 * `//! messageId` ends a line that draws that report, and no other line draws any. After the id may come
 * `strict`, a "part of the message", and `=> part of the line after the first edit`, or `=> none`.
 */
const MARK = /\/\/! (\w+)( strict)?(?: "(.*?)")?(?: => (.*?))?\r?$/;

function marksIn(code) {
  return code.split("\n").flatMap((text, index) => {
    const [, messageId, strict, says, edited] = MARK.exec(text) ?? [];
    return messageId ? [{ line: index + 1, messageId, strict: Boolean(strict), says, edited }] : [];
  });
}

const commentsIn = (code) => (code.match(/\/\*.*?\*\/|\/\/ .*/g) ?? []).map((each) => each.trim()).sort();
const withoutMarks = (code) => code.replace(/ *\/\/! .*/g, "");

function checkEdits(lint, code, reports, report, mark) {
  const edits = editsOf(report);
  const where = `line ${String(mark.line)}: ${code.split("\n")[mark.line - 1]}`;
  if (mark.edited === "none") expect.soft(edits, where).toEqual([]);
  else if (mark.edited) {
    const edited =
      edits[0] &&
      applyEdit(code, edits[0])
        .split("\n")
        .slice(Math.max(0, mark.line - 2), mark.line + 4)
        .join("\n");
    expect.soft(edited ?? "(no edit)", where).toContain(mark.edited);
  }
  const countIn = (list) => list.filter(({ ruleId }) => ruleId === report.ruleId).length;
  for (const edit of edits) {
    const edited = applyEdit(code, edit);
    const after = lint(edited);
    if (!isUnproven(report, edit) || (mark.edited && edit === edits[0]))
      expect
        .soft(
          after.errors.map(({ message }) => message),
          `${where} with ${edit.text}`,
        )
        .toEqual([]);
    expect.soft(countIn(after.reports), `${where} with ${edit.text}`).toBeLessThan(countIn(reports));
    if (!report.ruleId.endsWith("valid-constraint"))
      expect.soft(commentsIn(edited), where).toEqual(commentsIn(code));
  }
}

/**
 * Holds a file to its marks under both presets. Every edit on offer must compile, unless it says that it may not, clear its report and keep
 * the comments. Under `strict`, only the rules that `strictRules` names are heard.
 */
export function expectMarks(
  project: ReturnType<typeof createProject>,
  marked,
  options: LintOptions & { strictRules?: string[] } = {},
) {
  const code = withoutMarks(marked);
  const lines = code.split("\n");
  const show = ({ line, messageId }) => `${String(line)} ${messageId}: ${lines[line - 1].trim()}`;
  for (const preset of options.strictRules
    ? (["recommended", "strict"] as const)
    : (["recommended"] as const)) {
    const lint = (text) => project.lint(text, { ...options, preset });
    const isHeard = ({ ruleId }) =>
      preset !== "strict" || options.strictRules?.includes(ruleId.split("/")[1]);
    const { reports, errors } = lint(code);
    const marks = marksIn(marked).filter((mark) => preset === "strict" || !mark.strict);
    expect.soft(errors.map(({ line, message }) => `${String(line)}: ${message}`)).toEqual([]);
    expect.soft(reports.filter(isHeard as never).map(show as never), preset).toEqual(marks.map(show));
    for (const mark of marks.filter(({ strict }) => strict === (preset === "strict"))) {
      const report = reports.find(
        ({ line, messageId }) => line === mark.line && messageId === mark.messageId,
      );
      if (report && mark.says) expect.soft(report.message).toContain(mark.says);
      if (report) checkEdits(lint, code, reports, report, mark);
    }
  }
}
