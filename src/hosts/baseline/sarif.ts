import { createHash } from "node:crypto";
import type { Finding } from "../../engine/finding.js";
import { ruleKeyOf } from "./match.js";

/**
 * SARIF's `partialFingerprints` for each of some findings in source order: a hash of what its entries in the baseline say apart
 * from the file, and its number among the equal findings of its file.
 */
export function partialFingerprintsOf(findings: readonly Finding[]): Record<string, string>[] {
  const counts = new Map<string, number>();
  return findings.map((finding) => {
    const { in: around, code, faults } = finding.fingerprints;
    const text = JSON.stringify([ruleKeyOf(finding), around, code, faults.map(({ id }) => id).sort()]);
    const hash = createHash("sha256").update(text).digest("hex").slice(0, 32);
    const number = (counts.get(hash + finding.location.file) ?? 0) + 1;
    counts.set(hash + finding.location.file, number);
    return { "containerTypes/v2": `${hash}:${String(number)}` };
  });
}
