import { distinct, groupBy } from "../../collections.js";
import { nameOf, ownerOf } from "../../compiler/syntax/declarations.js";
import type { ts } from "../../compiler/typescript.js";
import { ruleNamed } from "../../engine/presets.js";
import { docsUrl, manifest } from "../../manifest.js";
import { code } from "../../wording.js";
import { relativePath } from "./paths.js";
import type { Report } from "./project-workspace.js";
import { counted, styled } from "./terminal.js";

interface Place {
  file: string;
  line: number;
  column: number;
}

/** A finding as it is printed. It holds nothing of the program, which can then be dropped. */
export interface Result extends Place {
  endLine: number;
  endColumn: number;
  rule: string;
  policy?: string;
  severity: "error" | "warning";
  messageId: string;
  message: string; /** The text of its first line. */
  source: string;
  /** The member whose type is at fault. */
  declaration?: Place & { name: string };
}

function placeAt(file: ts.SourceFile, position: number, cwd: string): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: relativePath(cwd, file.fileName), line: line + 1, column: character + 1 };
}

export function toResult(
  { node, range, ruleId, policy, severity, messageId, message, declaration }: Report,
  cwd: string,
): Result {
  const file = node.getSourceFile();
  const [start, end] = [placeAt(file, range.start, cwd), placeAt(file, range.end, cwd)];
  const name =
    declaration &&
    [ownerOf(declaration), declaration].flatMap((each) => (each && nameOf(each)) ?? []).join(".");
  const result: Result = {
    ...start,
    endLine: end.line,
    endColumn: end.column,
    rule: ruleId,
    policy,
    severity,
    messageId,
    message,
    source: /^.*/.exec(file.text.slice(range.start - start.column + 1))?.[0] ?? "",
    declaration:
      declaration && name
        ? { name, ...placeAt(declaration.getSourceFile(), declaration.getStart(), cwd) }
        : undefined,
  };
  // A slice of a string keeps the whole file's text alive.
  return globalThis.structuredClone(result);
}

/** A control character in users' text would be obeyed by the terminal. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu, (each) =>
    each === "\t" ? " " : "\uFFFD",
  );

const placeText = ({ file, line, column }: Place): string =>
  printable(`${file}:${String(line)}:${String(column)}`);

const FRAME_WIDTH = 120;

function frameOf({ line, column, endLine, endColumn, source, severity }: Result): string[] {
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
export function asText(results: readonly Result[]): string[] {
  const causeOf = (each: Result): unknown =>
    each.declaration ? [placeText(each.declaration), each.rule, each.policy, each.severity].join() : each;
  return [...groupBy(results, causeOf).values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const { severity, rule, message, declaration } = first;
    const shared =
      declaration && others.length > 0
        ? [
            `  The cause is ${printable(code(declaration.name))}, at ${placeText(declaration)}. It also reaches ${counted(others.length, "other place")}:`,
            ...others.map((each) => `    ${placeText(each)}`),
          ]
        : [];
    return [
      `${styled("bold", placeText(first))}  ${styled(severity === "error" ? "red" : "yellow", severity)}  ${styled("dim", printable(rule))}`,
      `  ${printable(message)}`,
      ...frameOf(first),
      ...shared,
      "",
    ];
  });
}

export function asGitHubCommands(results: readonly Result[]): string[] {
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const field = (value: string | number): string => String(value).replace(/[%\r\n:,]/g, encodeURIComponent);
  return results.map(({ severity, file, line, column, endLine, endColumn, rule, message }) => {
    const fields = Object.entries({ file, line, col: column, endLine, endColumn, title: rule }).map(
      ([key, value]) => `${key}=${field(value)}`,
    );
    return `::${severity} ${fields.join(",")}::${data(message)}`;
  });
}

export function asSarif(results: readonly Result[], problems: readonly string[]): object {
  const ids = distinct(results.map(({ rule }) => rule));
  // In SARIF, braces are placeholders and brackets make links.
  const text = (message: string): { text: string } => ({
    text: message.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\]\(/g, "\\[$1\\]("),
  });
  const locationOfPlace = ({ file, line, column }: Place, end?: object): object => ({
    physicalLocation: {
      artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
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
        results: results.map((each) => ({
          ruleId: each.rule,
          ruleIndex: ids.indexOf(each.rule),
          level: each.severity,
          message: text(each.message),
          locations: [locationOfPlace(each, { endLine: each.endLine, endColumn: each.endColumn })],
          relatedLocations: each.declaration && [
            { ...locationOfPlace(each.declaration), message: text(each.declaration.name) },
          ],
        })),
      },
    ],
  };
}
