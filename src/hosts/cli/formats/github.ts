import { relativePath } from "../../../compiler/locations.js";
import { NAMESPACE } from "../../../manifest.js";
import type { Gap } from "../gaps.js";
import type { Report } from "../report.js";

function commandOf(name: string, fields: Record<string, string | number>, message: string): string {
  const pairs = Object.entries(fields).map(
    ([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${pairs.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

/** `summary` is plain text, in which a name must not pass for a command. */
export function asGitHubCommands(
  reports: readonly Report[],
  gaps: readonly Gap[],
  summary: readonly string[],
  root: string,
): string[] {
  return [
    ...reports.map(({ severity, ruleId, finding: { location, message } }) => {
      const { line, column, endLine, endColumn } = location;
      return commandOf(
        severity,
        { file: relativePath(root, location.file), line, col: column, endLine, endColumn, title: ruleId },
        message,
      );
    }),
    ...gaps.map(({ level, message }) =>
      commandOf(level === "error" ? level : "notice", { title: NAMESPACE }, message),
    ),
    ...summary.map((line) => line.replace(/^\s*::/, "· ::")),
  ];
}
