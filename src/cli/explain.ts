import fs from "node:fs";
import path from "node:path";
import type { Linter } from "eslint";
import { distinct } from "../collections.js";
import { NAMESPACE } from "../reporting/rule.js";
import { type Command, type Outcome, type Request, UsageError } from "./command.js";
import { explainLine, type Explanation, NOTHING_APPLIES, sentencesOf } from "./explanation.js";
import { survey } from "./survey.js";
import { styled } from "./terminal.js";

function placeIn([operand = "", ...others]: readonly string[], cwd: string): { file: string; line: number } {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(operand) ?? [];
  if (file === undefined || others.length > 0)
    throw new UsageError("Name one line, as in `explain src/app.ts:12`.");
  const absolute = path.resolve(cwd, file);
  if (!fs.statSync(absolute, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${JSON.stringify(file)} is not a file that exists.`);
  const length = fs.readFileSync(absolute, "utf8").split(/\r\n|[\r\n\u2028\u2029]/).length;
  if (Number(line) < 1 || Number(line) > length)
    throw new UsageError(`${JSON.stringify(file)} has no line ${String(Number(line))}.`);
  return { file, line: Number(line) };
}

async function explain(request: Request): Promise<Outcome> {
  const { file, line } = placeIn(request.operands, request.cwd);
  const sites: Explanation[] = [];
  const { results, rulesFor } = await survey(request, {
    paths: [file],
    runs: (rule) => request.rules.includes(rule),
    visit: (subject) => sites.push(...explainLine(subject, line)),
  });
  const rules = await rulesFor(file);
  const onLine = (messages: readonly Linter.LintMessage[]): { rule: string; message: string }[] =>
    messages
      .filter(
        (each) =>
          each.line <= line &&
          line <= (each.endLine ?? each.line) &&
          rules.has(path.posix.basename(each.ruleId ?? "")),
      )
      .map(({ ruleId, message }) => ({ rule: ruleId ?? "", message }));
  const reports = onLine(results.flatMap(({ messages }) => messages));
  const suppressed = onLine(results.flatMap(({ suppressedMessages }) => suppressedMessages));
  const rulesOff = distinct(sites.map(({ rule }) => rule)).filter((rule) => !rules.has(rule));
  const indented = ([first = "", ...others]: string[]): string[] => [
    first,
    ...others.map((each) => `    ${each}`),
  ];
  return {
    data: { file, line, reports, suppressed, rulesOff, sites },
    lines: [
      styled("bold", `${file}:${String(line)}`),
      ...(sites.length > 0 ? sites.map(sentencesOf).flatMap(indented) : [NOTHING_APPLIES]),
      ...rulesOff.map((rule) => `The rule ${NAMESPACE}/${rule} is off for this file.`),
      ...suppressed.map(({ rule, message }) => `A comment suppresses ${rule}: ${message}`),
      ...reports.map(({ rule, message }) => `${styled("red", "Reported")} by ${rule}: ${message}`),
      ...(reports.length === 0 ? ["It is not reported."] : []),
    ],
    hasFindings: reports.length > 0,
  };
}

export const EXPLAIN: Command = {
  usage: "explain FILE:LINE",
  summary: "Says why a line is reported, or why it is not.",
  run: explain,
};
