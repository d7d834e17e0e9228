import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { remember } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { isTable } from "../../constraints/schemas.js";
import { POLICY_RULE } from "../../engine/config.js";
import type { Finding } from "../../engine/finding.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import { writeWhole } from "./paths.js";
import { UsageError } from "./usage-error.js";

export const BASELINE_FILE = `${NAMESPACE}-baseline.json`;

const VERSION = 1;

const ENTRY_SCHEMA = v.object({
  file: v.string(),
  rule: v.string(),
  /** The names of the declarations around the finding. */
  in: v.string(),
  code: v.string(),
  fault: v.string(),
  count: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

export type BaselineEntry = v.InferOutput<typeof ENTRY_SCHEMA>;

const keyOfEntry = (entry: BaselineEntry): string =>
  JSON.stringify([entry.file, entry.rule, entry.in, entry.code, entry.fault]);

/** One entry for each fault, in words that neither a moved line, a formatter nor a reworded message changes. */
function entriesFor(root: string, { location, rule, policy, fingerprints }: Finding): BaselineEntry[] {
  return [...new Set(fingerprints.faults.map(({ v1 }) => v1))].map((fault) => ({
    file: relativePath(root, location.file),
    rule: policy === undefined ? rule : POLICY_RULE + policy,
    ...fingerprints.v1,
    fault,
    count: 1,
  }));
}

/** The findings that a project has accepted for now. */
export class Baseline {
  private readonly entries = new Map<string, BaselineEntry>();

  constructor(
    private readonly root: string,
    entries: readonly BaselineEntry[] = [],
  ) {
    for (const entry of entries) this.add(entry);
  }

  private add(entry: BaselineEntry): void {
    remember(this.entries, keyOfEntry(entry), () => ({ ...entry, count: 0 })).count += entry.count;
  }

  record(finding: Finding): void {
    for (const entry of entriesFor(this.root, finding)) this.add(entry);
  }

  /** Whether each fault of a finding has an entry left. It uses those up. */
  covers(finding: Finding): boolean {
    if (this.entries.size === 0) return false;
    const matching = entriesFor(this.root, finding).map((each) => this.entries.get(keyOfEntry(each)));
    const isCovered = matching.every((each) => each !== undefined && each.count > 0);
    for (const each of matching) if (each && each.count > 0) each.count--;
    return isCovered;
  }

  /** The entries that nothing has used up, in files that pass a test. */
  remaining(isAbout: (file: string) => boolean): BaselineEntry[] {
    return [...this.entries]
      .filter(([, { count, file }]) => count > 0 && isAbout(path.resolve(this.root, file)))
      .sort(([a], [b]) => Number(a > b) - Number(a < b))
      .map(([, entry]) => entry);
  }
}

export function readBaseline(root: string): Baseline {
  const file = path.join(root, BASELINE_FILE);
  if (!fs.existsSync(file)) return new Baseline(root);
  const damaged = (cause: string): Error =>
    new UsageError(
      `${BASELINE_FILE} is damaged: ${cause}. Restore it, or delete it and run \`check --update-baseline\`.`,
    );
  let stored: unknown;
  try {
    stored = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch {
    throw damaged("it is not JSON");
  }
  if (isTable(stored) && typeof stored.version === "number" && stored.version > VERSION)
    throw new UsageError(
      `${BASELINE_FILE} has version ${String(stored.version)}, which needs a newer ${manifest.name}.`,
    );
  const result = v.safeParse(
    v.object({ version: v.literal(VERSION), entries: v.array(ENTRY_SCHEMA) }),
    stored,
  );
  if (!result.success)
    throw damaged(
      `${JSON.stringify(v.getDotPath(result.issues[0]) ?? "version")} is missing or has a wrong value`,
    );
  return new Baseline(root, result.output.entries);
}

export function writeBaseline(root: string, entries: readonly BaselineEntry[]): void {
  const sorted = new Baseline(root, entries).remaining(() => true);
  writeWhole(
    path.join(root, BASELINE_FILE),
    `${JSON.stringify({ version: VERSION, entries: sorted }, undefined, 2)}\n`,
  );
}
