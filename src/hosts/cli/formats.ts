import { distinct, groupBy } from "../../collections.js";
import { type Location, relativePath } from "../../compiler/locations.js";
import { ruleNamed } from "../../engine/presets.js";
import { docsUrl, manifest } from "../../manifest.js";
import { code } from "../../wording.js";
import type { Report } from "./report.js";
import { counted, styled } from "./terminal.js";

/** A control character in users' text would be obeyed by the terminal. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu, (each) =>
    each === "\t" ? " " : "\uFFFD",
  );

const placeText = ({ file, line, column }: Location, cwd: string): string =>
  printable(`${relativePath(cwd, file)}:${String(line)}:${String(column)}`);

const FRAME_WIDTH = 120;

function frameOf({ finding, source, severity }: Report): string[] {
  const { line, column, endLine, endColumn } = finding.location;
  const from = column > FRAME_WIDTH - 20 ? column - 40 : 0;
  const shown = printable(source.slice(from, from + FRAME_WIDTH));
  const width = Math.max(
    1,
    Math.min((endLine === line ? endColumn : Infinity) - 1 - from, shown.length) - (column - 1 - from),
  );
  const margin = String(line);
  return [
    `  ${styled("dim", `${margin} |`)} ${shown}`,
    `  ${styled("dim", `${" ".repeat(margin.length)} |`)} ${" ".repeat(column - 1 - from)}${styled(severity === "error" ? "red" : "yellow", "^".repeat(width))}`,
  ];
}

/** Findings that one member causes are one item. */
export function asText(results: readonly Report[], cwd: string): string[] {
  const causeOf = ({ finding, ruleId, severity }: Report): unknown =>
    finding.declaration
      ? [placeText(finding.declaration.location, cwd), ruleId, finding.policy, severity].join()
      : finding;
  return [...groupBy(results, causeOf).values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const {
      severity,
      ruleId: rule,
      finding: { message, declaration, location },
    } = first;
    const shared =
      declaration && others.length > 0
        ? [
            `  The cause is ${printable(code(declaration.name))}, at ${placeText(declaration.location, cwd)}. It also reaches ${counted(others.length, "other place")}:`,
            ...others.map((each) => `    ${placeText(each.finding.location, cwd)}`),
          ]
        : [];
    return [
      `${styled("bold", placeText(location, cwd))}  ${styled(severity === "error" ? "red" : "yellow", severity)}  ${styled("dim", printable(rule))}`,
      `  ${printable(message)}`,
      ...frameOf(first),
      ...shared,
      "",
    ];
  });
}

export function asGitHubCommands(results: readonly Report[], cwd: string): string[] {
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const field = (value: string | number): string => String(value).replace(/[%\r\n:,]/g, encodeURIComponent);
  return results.map(({ severity, ruleId: rule, finding: { location, message } }) => {
    const { line, column, endLine, endColumn } = location;
    const file = relativePath(cwd, location.file);
    const fields = Object.entries({ file, line, col: column, endLine, endColumn, title: rule }).map(
      ([key, value]) => `${key}=${field(value)}`,
    );
    return `::${severity} ${fields.join(",")}::${data(message)}`;
  });
}

export function asSarif(results: readonly Report[], cwd: string, problems: readonly string[]): object {
  const ids = distinct(results.map(({ ruleId }) => ruleId));
  // In SARIF, braces are placeholders and brackets make links.
  const text = (message: string): { text: string } => ({
    text: message.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\]\(/g, "\\[$1\\]("),
  });
  const locationOfPlace = ({ file, line, column }: Location, end?: object): object => ({
    physicalLocation: {
      artifactLocation: {
        uri: relativePath(cwd, file).split("/").map(encodeURIComponent).join("/"),
        uriBaseId: "%SRCROOT%",
      },
      region: { startLine: line, startColumn: column, ...end },
    },
  });
  const describe = (id: string): object => {
    const rule = ruleNamed(id.slice(id.indexOf("/") + 1));
    return {
      id,
      shortDescription: text(rule?.description ?? "A policy of the project's config"),
      helpUri: docsUrl(rule ? `rules/${rule.name}` : "policies"),
    };
  };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: manifest.name, version: manifest.version, rules: ids.map(describe) } },
        invocations: [
          {
            executionSuccessful: problems.length === 0,
            toolExecutionNotifications: problems.map((each) => ({ level: "error", message: text(each) })),
          },
        ],
        columnKind: "utf16CodeUnits",
        results: results.map(({ ruleId, severity, finding: each }) => ({
          ruleId,
          ruleIndex: ids.indexOf(ruleId),
          level: severity,
          message: text(each.message),
          locations: [
            locationOfPlace(each.location, {
              endLine: each.location.endLine,
              endColumn: each.location.endColumn,
            }),
          ],
          relatedLocations: each.declaration && [
            { ...locationOfPlace(each.declaration.location), message: text(each.declaration.name) },
          ],
        })),
      },
    ],
  };
}
