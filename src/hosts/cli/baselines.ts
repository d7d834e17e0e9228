import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { append, remember } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import type { Finding } from "../../engine/finding.js";
import {
  BASELINE_FILE,
  type BaselineEntry,
  findBaseline,
  printBaseline,
  readBaseline,
} from "../baseline/file.js";
import { Baseline, isAccepted, type Match, noteOfNewFaults } from "../baseline/match.js";
import type { Report } from "./report.js";
import type { Run } from "./run.js";
import { counted } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import { WriteError, withoutSignals, writeFiles } from "./write-files.js";

/** `update` accepts all of today's findings. `prune` accepts no more than before. Both drop what is no longer needed. */
export type BaselineMode = "read" | "update" | "prune";

export interface BaselineResult {
  /** The reports, with `suppressedBy` on those that a baseline accepts. */
  reports: Report[];
  accepted: number;
  /** The entries that are still there although no finding needs them. */
  unneeded: BaselineEntry[];
  /** What to tell the user. */
  lines: string[];
}

const LOCK = { attempts: 100, milliseconds: 50 };

/** Each baseline that the run's files are under, with their findings. One that does not exist yet belongs beside the config. */
async function findingsByBaseline(run: Run, reports: readonly Report[]): Promise<Map<string, Finding[]>> {
  const { root } = await run.rootConfig();
  const [byFile, byFolder] = [new Map<string, string>(), new Map<string, string>()];
  for (const file of run.coverage.filesWhere(undefined)) {
    const config = await run.configFor(file);
    const named = config?.settings.baseline;
    const [name, home] = config && named !== undefined ? [named, config.origin.root] : [BASELINE_FILE, root];
    const find = (): string =>
      findBaseline(name, path.dirname(file)) ?? findBaseline(name, home) ?? path.resolve(home, name);
    byFile.set(file, remember(byFolder, [path.dirname(file), name, home].join("\0"), find));
  }
  const findings = new Map<string, Finding[]>([...byFolder.values()].map((baseline) => [baseline, []]));
  for (const { finding, suppressedBy } of reports)
    if (!suppressedBy)
      append(findings, byFile.get(finding.location.file) ?? path.join(root, BASELINE_FILE), finding);
  return findings;
}

/** Gives the test for whether the run would have met an entry's finding, if that were still there. */
function testOfEntries({
  request,
  coverage,
  selection,
}: Run): (baseline: Baseline, entry: BaselineEntry) => boolean {
  const interrupted = new Set([
    ...coverage.interruptions.map(({ location }) => location.file),
    ...coverage.unreadMarkup.flatMap(({ file, cause }) => (cause === undefined ? [] : file)),
  ]);
  return ({ folder }, entry) => {
    const file = path.resolve(folder, entry.file);
    if (request.rules?.includes(entry.rule) === false || interrupted.has(file)) return false;
    if (coverage.isJudged(file)) return true;
    return (
      selection.includes(file) &&
      (!fs.existsSync(file) || (!request.projects && selection.paths.length === 0))
    );
  };
}

/** Reads, changes and writes a baseline while no other run does, so that two updates at once merge. */
async function rewrite(
  file: string,
  cwd: string,
  change: (baseline: Baseline) => BaselineEntry[],
): Promise<void> {
  const [name, lock] = [relativePath(cwd, file), `${file}.lock`];
  const attempt = (): boolean => {
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.closeSync(fs.openSync(lock, "wx"));
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (code === "EEXIST") return false;
      throw new WriteError(file, `its folder cannot be written (${code})`);
    }
    try {
      const text = printBaseline(change(new Baseline(file, readBaseline(file))));
      const before = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
      const after = Buffer.from(before?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
      if (!before?.equals(after)) writeFiles([{ file, before, after }]);
      return true;
    } finally {
      fs.rmSync(lock, { force: true });
    }
  };
  try {
    for (let count = 0; count < LOCK.attempts; count++) {
      if (await withoutSignals(attempt)) return;
      await setTimeout(LOCK.milliseconds);
    }
  } catch (error) {
    throw error instanceof WriteError
      ? new UsageError(`${name} was not written, because ${error.reason}.`)
      : error;
  }
  throw new UsageError(`Another run is writing ${name}. If none is, delete ${relativePath(cwd, lock)}.`);
}

function linesAbout(
  mode: BaselineMode,
  name: string,
  findings: number,
  unneeded: readonly BaselineEntry[],
): string[] {
  const entries = counted(unneeded.length, "entry", "entries");
  if (mode === "update") return [`Recorded ${counted(findings, "finding")} in ${name}.`];
  if (mode === "prune") return [`Removed ${entries} from ${name}.`];
  if (unneeded.length === 0) return [];
  return [
    `${entries} of the baseline ${unneeded.length === 1 ? "is" : "are"} no longer needed, which \`check --prune-baseline\` removes from ${name}:`,
    ...unneeded.map(({ file, rule, code, fault }) => `  ${file}  ${rule}  ${code}  ${fault}`),
  ];
}

/**
 * Matches the reports of a finished run against the baselines of their files. With no `mode` there is no baseline. After a run that
 * could not read all its files, nothing is written, since entries that are still needed would be lost.
 */
export async function applyBaselines(
  run: Run,
  reports: readonly Report[],
  asked: BaselineMode | undefined,
  isComplete = true,
): Promise<BaselineResult> {
  const { cwd } = run.request;
  const mode = asked && (isComplete ? asked : "read");
  const isDecided = testOfEntries(run);
  const matches = new Map<Finding, Match>();
  const unneeded: BaselineEntry[] = [];
  const lines = mode === asked ? [] : ["The baseline is unchanged."];
  const all = mode ? await findingsByBaseline(run, reports) : new Map<string, Finding[]>();
  for (const [file, findings] of all) {
    if (!mode || (!fs.existsSync(file) && (mode !== "update" || (findings.length === 0 && all.size > 1))))
      continue;
    let dropped: BaselineEntry[] = [];
    const entriesToKeep = (baseline: Baseline): BaselineEntry[] => {
      const match = baseline.match(findings);
      for (const finding of findings) matches.set(finding, match);
      dropped = isComplete ? match.unused.filter((each) => isDecided(baseline, each)) : [];
      return [
        ...match.unused.filter((each) => !isDecided(baseline, each)),
        ...findings.flatMap((each) =>
          baseline.entriesFor(each, mode === "update" ? undefined : match.accepted.get(each)),
        ),
      ];
    };
    if (mode === "read") entriesToKeep(new Baseline(file, readBaseline(file)));
    else await rewrite(file, cwd, entriesToKeep);
    if (mode === "read") unneeded.push(...dropped);
    lines.push(...linesAbout(mode, relativePath(cwd, file), findings.length, dropped));
  }
  if (mode === "prune" && lines.length === 0) lines.push("There is no baseline to prune.");
  const judged = reports.map((report): Report => {
    const { finding } = report;
    const match = matches.get(finding);
    if (!match) return report;
    return mode === "update" || isAccepted(match, finding)
      ? { ...report, suppressedBy: "baseline" }
      : { ...report, finding: { ...finding, message: finding.message + noteOfNewFaults(match, finding) } };
  });
  return {
    reports: judged,
    accepted: judged.filter(({ suppressedBy }) => suppressedBy === "baseline").length,
    unneeded,
    lines,
  };
}
