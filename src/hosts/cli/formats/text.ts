import { groupBy } from "../../../collections.js";
import { type Location, relativePath } from "../../../compiler/locations.js";
import { code } from "../../../wording.js";
import type { Report } from "../report.js";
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

/** Findings that one member causes are one item. */
export function asText(reports: readonly Report[], cwd: string): Line[] {
  const placeOf = ({ file, line, column }: Location): string =>
    `${relativePath(cwd, file)}:${String(line)}:${String(column)}`;
  const causeOf = ({ finding, ruleId, severity }: Report): unknown =>
    finding.declaration
      ? [placeOf(finding.declaration.location), ruleId, finding.policy, severity].join()
      : finding;
  return [...groupBy(reports, causeOf).values()].flatMap(([first, ...others]): Line[] => {
    if (!first) return [];
    const { message, declaration, location } = first.finding;
    const shared =
      declaration && others.length > 0
        ? [
            `  The cause is ${code(declaration.name)}, at ${placeOf(declaration.location)}. It also reaches ${counted(others.length, "other place")}:`,
            ...others.map(({ finding }) => `    ${placeOf(finding.location)}`),
          ]
        : [];
    return [
      [
        styled("bold", placeOf(location)),
        "  ",
        styled(colorOf(first), first.severity),
        "  ",
        styled("dim", first.ruleId),
      ],
      `  ${message}`,
      ...frameOf(first),
      ...shared,
      "",
    ];
  });
}
