import path from "node:path";
import { memoize } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { readJsonField } from "../../compiler/origin.js";
import { forEachComment, ts } from "../../compiler/typescript.js";

const DIRECTIVE =
  /^(?:\/\/|\/\*)\s*(?:eslint|oxlint)(-disable-next-line|-disable-line|-disable|-enable|)(?=\s|\*\/|$)([^]*?)(?:\s-{2,}\s[^]*?)?(?:\*\/)?$/;

interface Directive {
  kind: string;
  rules: string[];
  start: number;
  /** The line that it is about, if it is about one. */
  line: number;
}

const directivesIn = memoize((file: ts.SourceFile): Directive[] => {
  const found: Directive[] = [];
  if (/(es|ox)lint/.test(file.text))
    forEachComment(file, (text, { pos, end, kind: commentKind }) => {
      const [, kind, list = ""] = DIRECTIVE.exec(text.slice(pos, end)) ?? [];
      if (
        kind === undefined ||
        (commentKind === ts.SyntaxKind.SingleLineCommentTrivia && !kind.endsWith("-line"))
      )
        return;
      const items = list
        .split(",")
        .map((each) => each.replace(/["'[\]\s]/g, ""))
        .filter(Boolean);
      // `/* eslint rule: off */` is about the whole file.
      const rules = kind === "" ? items.flatMap((each) => /^(.+):(?:off|0)$/.exec(each)?.[1] ?? []) : items;
      const line = file.getLineAndCharacterOfPosition(end).line + (kind === "-disable-next-line" ? 1 : 0);
      if (kind !== "" || rules.length > 0) found.push({ kind, rules, start: pos, line });
    });
  return found;
});

/** Whether an `eslint-disable` comment covers a rule at a position. */
export function isDisabledAt(file: ts.SourceFile, position: number, ruleId: string): boolean {
  const { line } = file.getLineAndCharacterOfPosition(position);
  const own = directivesIn(file).filter(({ rules }) => rules.length === 0 || rules.includes(ruleId));
  return (
    own.some((each) => each.kind === "" || (each.kind.endsWith("-line") && each.line === line)) ||
    own.findLast(({ kind, start }) => kind.endsWith("able") && start <= position)?.kind === "-disable"
  );
}

/** A bulk suppression covers a rule's errors in a file, unless there are more of them than this. */
export function bulkAllowance(cwd: string, file: string, ruleId: string): number {
  const counts = readJsonField(path.join(cwd, "eslint-suppressions.json"), relativePath(cwd, file)) as
    Partial<Record<string, { count: number }>> | undefined;
  return counts?.[ruleId]?.count ?? 0;
}
