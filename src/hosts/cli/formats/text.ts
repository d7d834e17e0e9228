import { groupBy } from "../../../collections.js";
import { type Location, relativePath } from "../../../compiler/locations.js";
import { sentenceOf } from "../../../engine/explanation.js";
import type { TraceStep } from "../../../engine/trace.js";
import { code } from "../../../wording.js";
import { acceptingLineOf, type Report } from "../report.js";
import { counted, type Line, printableInPlace, styled } from "../terminal.js";

const FRAME_WIDTH = 120;

const colorOf = ({ severity }: Report): "red" | "yellow" => (severity === "error" ? "red" : "yellow");

function frameOf(report: Report): Line[] {
  const { line, column, endLine, endColumn } = report.finding.location;
  const from = column > FRAME_WIDTH - 20 ? column - 40 : 0;
  const shown = printableInPlace(report.source.slice(from, from + FRAME_WIDTH));
  const width = Math.max(
    1,
    Math.min((endLine === line ? endColumn : Infinity) - 1 - from, shown.length) - (column - 1 - from),
  );
  const margin = String(line);
  return [
    ["  ", styled("dim", `${margin} |`), ` ${shown}`],
    [
      "  ",
      styled("dim", `${" ".repeat(margin.length)} |`),
      " ".repeat(column - from),
      styled(colorOf(report), "^".repeat(width)),
    ],
  ];
}

function placeOf({ file, line, column }: Location, cwd: string): string {
  return `${relativePath(cwd, file)}:${String(line)}:${String(column)}`;
}

/** The steps in their order, each with its line of source. */
export function traceAsText(trace: readonly TraceStep[], cwd: string): Line[] {
  return trace.flatMap(({ location, text, source }, index): Line[] => {
    const from = location.column > FRAME_WIDTH - 20 ? location.column - 40 : 0;
    return [
      [`    ${String(index + 1)}. `, styled("bold", placeOf(location, cwd)), `  ${text}`],
      [
        "       ",
        styled("dim", `${String(location.line)} |`),
        ` ${printableInPlace(source.slice(from, from + FRAME_WIDTH).trim())}`,
      ],
    ];
  });
}

export function acceptanceAsText(report: Report): Line[] {
  const line = acceptingLineOf(report);
  return line === undefined ? [] : [`  To accept this cause everywhere, add to the config: ${line}`];
}

function othersAsText(first: Report, others: readonly Report[], cwd: string): Line[] {
  const { cause } = first.finding;
  if (!cause || others.length === 0) return [];
  const at = cause.location ? `, at ${placeOf(cause.location, cwd)}` : "";
  return [
    `  The cause is ${code(cause.name)}${at}. It also reaches ${counted(others.length, "other place")}:`,
    ...others.map(({ finding }) => `    ${placeOf(finding.location, cwd)}`),
    ...acceptanceAsText(first),
  ];
}

/** Findings with one cause are one item. */
export function asText(reports: readonly Report[], cwd: string): Line[] {
  const keyOf = ({ finding, finding: { cause }, ruleId, severity }: Report): unknown =>
    cause ? [cause.id, cause.location && placeOf(cause.location, cwd), ruleId, severity].join() : finding;
  return [...groupBy(reports, keyOf).values()].flatMap(([first, ...others]): Line[] =>
    first
      ? [
          [
            styled("bold", placeOf(first.finding.location, cwd)),
            "  ",
            styled(colorOf(first), first.severity),
            "  ",
            styled("dim", first.ruleId),
          ],
          `  ${first.finding.message}`,
          ...frameOf(first),
          ...first.finding.evidence.flatMap((answer) => (answer.reason ? `  ${sentenceOf(answer)}` : [])),
          ...othersAsText(first, others, cwd),
          "",
        ]
      : [],
  );
}
