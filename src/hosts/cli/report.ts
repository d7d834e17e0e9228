import { type Location, relativePath } from "../../compiler/locations.js";
import type { Finding } from "../../engine/finding.js";
import { NAMESPACE } from "../../manifest.js";

/** A finding with what the config and the comments make of it. It is plain data too. */
export interface Report {
  finding: Finding;
  ruleId: string;
  severity: "error" | "warning";
  /** The text of its first line. */
  source: string;
  /** The `message` of the policy, if the rule is one. */
  description?: string;
  /** The team's page about the policy. */
  docs?: string;
  /** Whether its config is ESLint's, where the settings stand under a key. */
  isUnderESLint: boolean;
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

/** The line of config that accepts a report's cause everywhere. It reads the same in JSON and in JavaScript. */
export function acceptingLineOf({ finding: { cause }, isUnderESLint }: Report): string | undefined {
  const line = cause && `"accept": { ${JSON.stringify(cause.id)}: true }`;
  return line && isUnderESLint ? `"settings": { "${NAMESPACE}": { ${line} } }` : line;
}

function startOf({ file, line, column }: Location, cwd: string): object {
  return { file: relativePath(cwd, file), line, column };
}

/** What `--json` says of why a finding is reported. */
export function evidenceToJson({ reasons, evidence, trace, cause }: Finding, cwd: string): object {
  return {
    reasons,
    evidence,
    trace: trace.map(({ location, text, source }) => ({ ...startOf(location, cwd), text, source })),
    cause: cause && { id: cause.id, name: cause.name, ...(cause.location && startOf(cause.location, cwd)) },
  };
}

/** A report as `--json` prints it. */
export function reportToJson({ finding, ruleId, severity, source }: Report, cwd: string): object {
  const { location, policy, messageId, message, declaration } = finding;
  return {
    ...startOf(location, cwd),
    endLine: location.endLine,
    endColumn: location.endColumn,
    rule: ruleId,
    policy,
    severity,
    messageId,
    message,
    source,
    declaration: declaration && { name: declaration.name, ...startOf(declaration.location, cwd) },
    ...evidenceToJson(finding, cwd),
  };
}
