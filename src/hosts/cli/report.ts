import { type Location, relativePath } from "../../compiler/locations.js";
import type { Finding } from "../../engine/finding.js";

/** A finding with what the config and the comments make of it. It is plain data too. */
export interface Report {
  finding: Finding;
  ruleId: string;
  severity: "error" | "warning";
  /** The text of its first line. */
  source: string;
  /** The `message` of the policy, if the rule is one. */
  description?: string;
  suppressedBy?: "comment" | "bulk" | "baseline";
}

export interface Linted {
  /** The rules' findings in source order, with the comment or the bulk suppression that covers each. */
  reports: Report[];
  /** What is wrong with the file's ESLint comments. No baseline has these. */
  commentReports: Report[];
}

export function compareReports(
  { finding: { location: a } }: Report,
  { finding: { location: b } }: Report,
): number {
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}

/** A report as `--json` prints it. */
export function reportToJson({ finding, ruleId, severity, source }: Report, cwd: string): object {
  const { location, policy, messageId, message, declaration } = finding;
  const startOf = ({ file, line, column }: Location): object => ({
    file: relativePath(cwd, file),
    line,
    column,
  });
  return {
    ...startOf(location),
    endLine: location.endLine,
    endColumn: location.endColumn,
    rule: ruleId,
    policy,
    severity,
    messageId,
    message,
    source,
    declaration: declaration && { name: declaration.name, ...startOf(declaration.location) },
  };
}
