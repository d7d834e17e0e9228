import { groupBy } from "../../../collections.js";
import { type Location, relativePath } from "../../../compiler/locations.js";
import { POLICY_RULE } from "../../../engine/config.js";
import { ruleNamed } from "../../../engine/presets.js";
import type { TraceStep } from "../../../engine/trace.js";
import { docsUrl, manifest } from "../../../manifest.js";
import { partialFingerprintsOf } from "../../baseline/sarif.js";
import type { Gap } from "../gaps.js";
import type { Report } from "../report.js";

/** In SARIF, braces are placeholders and brackets make links. */
const text = (message: string): { text: string } => ({
  text: message.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\]\(/g, "\\[$1\\]("),
});

function describeRule(
  { ruleId, finding: { rule: name, policy = "" }, description }: Report,
  docs?: string,
): object {
  const rule = ruleNamed(name);
  const [summary, page] = rule
    ? [rule.description, `rules/${rule.name}`]
    : name.startsWith(POLICY_RULE)
      ? [description ?? `The policy ${JSON.stringify(policy)} of the project's config`, "policies"]
      : ["Disallow ESLint comments that are mistaken or not needed", "command"];
  const sentence = summary.replace(/[^.!?]$/, "$&.");
  const exception = `To accept one report, write \`// eslint-disable-next-line ${ruleId}\` above it.`;
  const help = [sentence, ...((rule ?? name.startsWith(POLICY_RULE)) ? [exception] : [])].join(" ");
  return {
    id: ruleId,
    shortDescription: text(summary),
    fullDescription: text(sentence),
    help: text(`${help} See ${docs ?? docsUrl(page)}`),
    helpUri: docs ?? docsUrl(page),
  };
}

/** `root` is the repository's. */
export function asSarif(
  reports: readonly Report[],
  gaps: readonly Gap[],
  isComplete: boolean,
  root: string,
): object {
  const byRule = groupBy(reports, ({ ruleId }) => ruleId);
  const ids = [...byRule.keys()];
  const fingerprints = partialFingerprintsOf(reports.map(({ finding }) => finding));
  const physical = ({ file, line, column, endLine, endColumn }: Location): object => ({
    physicalLocation: {
      artifactLocation: {
        uri: relativePath(root, file).split("/").map(encodeURIComponent).join("/"),
        uriBaseId: "%SRCROOT%",
      },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const threadFlowLocation = (step: TraceStep): object => ({
    location: { ...physical(step.location), message: text(step.text) },
  });
  // A rule that several policies share links to a team's page only if all its reports do.
  const rules = [...byRule.values()].flatMap(([first, ...others]) =>
    first
      ? describeRule(first, others.every(({ docs }) => docs === first.docs) ? first.docs : undefined)
      : [],
  );
  const notifications = gaps.map(({ cause, level, message, items }) => ({
    level,
    descriptor: { id: cause },
    message: text(message),
    properties: { items },
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: manifest.name, version: manifest.version, rules } },
        invocations: [{ executionSuccessful: isComplete, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results: reports.map(
          ({ ruleId, severity, finding: { message, location, declaration, trace } }, index) => ({
            ruleId,
            ruleIndex: ids.indexOf(ruleId),
            level: severity,
            message: text(message),
            locations: [physical(location)],
            relatedLocations: declaration && [
              { ...physical(declaration.location), message: text(declaration.name) },
            ],
            codeFlows:
              trace.length > 1
                ? [{ threadFlows: [{ locations: trace.map(threadFlowLocation) }] }]
                : undefined,
            partialFingerprints: fingerprints[index],
          }),
        ),
      },
    ],
  };
}
