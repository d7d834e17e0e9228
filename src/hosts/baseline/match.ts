import fs from "node:fs";
import path from "node:path";
import { distinct, firstDefined, groupBy, once, remember } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { POLICY_RULE } from "../../engine/config.js";
import type { Finding } from "../../engine/finding.js";
import type { FaultFingerprint } from "../../engine/fingerprints.js";
import { code, listOf } from "../../wording.js";
import type { BaselineEntry } from "./file.js";

const MAX_NAMED = 4;

/** What a baseline makes of some findings. */
export interface Match {
  /** For each finding, the faults of it that are accepted. */
  accepted: ReadonlyMap<Finding, readonly FaultFingerprint[]>;
  /** The entries that no finding needs, with the count that is left of each. */
  unused: BaselineEntry[];
}

/** A policy keeps its entries whether or not it is a rule of its own. */
export const ruleKeyOf = ({ rule, policy }: Finding): string =>
  policy === undefined ? rule : POLICY_RULE + policy;

/** What an entry says, apart from its file. */
const keyOfEntry = (entry: BaselineEntry): string =>
  JSON.stringify([entry.rule, entry.in, entry.code, entry.fault, entry.version ?? 2]);

function keysOf(finding: Finding, fault: FaultFingerprint): [v2: string, v1: string] {
  const { fingerprints } = finding;
  return [
    JSON.stringify([ruleKeyOf(finding), fingerprints.in, fingerprints.code, fault.id, 2]),
    JSON.stringify([ruleKeyOf(finding), fingerprints.v1.in, fingerprints.v1.code, fault.v1, 1]),
  ];
}

/** The findings that a project has accepted for now. */
export class Baseline {
  readonly folder: string;
  private readonly byFile: Map<string, BaselineEntry[]>;

  constructor(
    readonly file: string,
    readonly entries: readonly BaselineEntry[],
  ) {
    this.folder = path.dirname(file);
    this.byFile = groupBy(entries, (entry) => path.resolve(this.folder, entry.file));
  }

  entriesFor(
    finding: Finding,
    faults: readonly FaultFingerprint[] = finding.fingerprints.faults,
  ): BaselineEntry[] {
    const { in: around, code: text } = finding.fingerprints;
    const file = relativePath(this.folder, finding.location.file);
    return faults.map(({ id }) => ({
      file,
      rule: ruleKeyOf(finding),
      in: around,
      code: text,
      fault: id,
      count: 1,
    }));
  }

  hasEntriesFor(file: string): boolean {
    return this.byFile.has(file);
  }

  /** The entries of files that no longer exist. Such a file may have been renamed. */
  private entriesOfMissingFiles(): BaselineEntry[] {
    const listings = new Map<string, string[]>();
    // `existsSync` would miss that `cart.ts` has become `Cart.ts`, where the file system ignores case.
    const namesIn = (folder: string): string[] =>
      remember(listings, folder, () =>
        fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [],
      );
    return [...this.byFile].flatMap(([file, entries]) =>
      namesIn(path.dirname(file)).includes(path.basename(file)) ? [] : entries,
    );
  }

  /**
   * Gives each fault an entry of its own file. A file with no entries may be one that was renamed, so it takes those of files
   * that are gone, unless more findings fit an entry than it counts. `findings` are in source order.
   */
  match(findings: readonly Finding[]): Match {
    const left = new Map<BaselineEntry, number>();
    const accepted = new Map<Finding, FaultFingerprint[]>();
    const accept = (
      finding: Finding,
      pool: ReadonlyMap<string, BaselineEntry[]>,
      mustBeWhole: boolean,
    ): void => {
      const { faults } = finding.fingerprints;
      const entryFor = (key: string): BaselineEntry | undefined =>
        pool.get(key)?.find((entry) => (left.get(entry) ?? entry.count) > 0);
      const entries = faults.map((fault) => firstDefined(keysOf(finding, fault), entryFor));
      if (accepted.has(finding) || (mustBeWhole && entries.includes(undefined))) return;
      // One entry of version 1 can stand for several faults of a finding.
      for (const entry of distinct(entries)) if (entry) left.set(entry, (left.get(entry) ?? entry.count) - 1);
      accepted.set(
        finding,
        faults.filter((_, index) => entries[index]),
      );
    };
    const inNewFiles = findings.filter(({ location }) => !this.hasEntriesFor(location.file));
    const ofRenamedFiles = once(() => {
      const keys = inNewFiles.flatMap((each) =>
        distinct(each.fingerprints.faults.flatMap((fault) => keysOf(each, fault))),
      );
      const wanted = groupBy(keys, (key) => key);
      const isEnough = ([key, entries]: [string, BaselineEntry[]]): boolean =>
        entries.reduce((sum, { count }) => sum + count, 0) >= (wanted.get(key)?.length ?? 0);
      return new Map([...groupBy(this.entriesOfMissingFiles(), keyOfEntry)].filter(isEnough));
    });
    for (const [file, own] of groupBy(findings, ({ location }) => location.file)) {
      const entries = this.byFile.get(file);
      const pool = entries ? groupBy(entries, keyOfEntry) : ofRenamedFiles();
      // Where the same code stands twice, a finding with a new fault must not take the entries of the one without.
      const sorted = own.toSorted((a, b) => b.fingerprints.faults.length - a.fingerprints.faults.length);
      for (const mustBeWhole of [true, false])
        for (const finding of sorted) accept(finding, pool, mustBeWhole);
    }
    return {
      accepted,
      unused: this.entries.flatMap((entry) => {
        const count = left.get(entry) ?? entry.count;
        return count > 0 ? { ...entry, count } : [];
      }),
    };
  }
}

export function isAccepted({ accepted }: Match, finding: Finding): boolean {
  return accepted.get(finding)?.length === finding.fingerprints.faults.length;
}

/** A message is about a finding's first fault, which may be an accepted one. This sentence names the new ones. */
export function noteOfNewFaults({ accepted }: Match, finding: Finding): string {
  const old = new Set(accepted.get(finding));
  const fresh = finding.fingerprints.faults.filter((fault) => !old.has(fault));
  if (old.size === 0 || fresh.length === 0) return "";
  const labels = distinct(fresh.map(({ label }) => (label === "" ? "another type" : code(label))));
  const more = labels.length > MAX_NAMED ? [`${String(labels.length - MAX_NAMED)} more`] : [];
  return ` The baseline accepts other faults here, but not ${listOf([...labels.slice(0, MAX_NAMED), ...more], "or")}.`;
}
