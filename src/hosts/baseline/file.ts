import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { distinct, groupBy } from "../../collections.js";
import { isTable } from "../../constraints/schemas.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import { plainError } from "../../wording.js";

export const BASELINE_FILE = `${NAMESPACE}-baseline.json`;

const VERSION = 2;

/** One accepted fault. */
export interface BaselineEntry {
  /** Relative to the baseline's folder. */
  file: string;
  rule: string;
  /** The names of the declarations around the finding. */
  in: string;
  code: string;
  fault: string;
  count: number;
  /** An entry of version 1 stays as it is until a run that checks its file rewrites it. */
  version?: 1;
}

const PLACE = {
  file: v.string(),
  rule: v.string(),
  in: v.string(),
  code: v.string(),
  count: v.pipe(v.number(), v.integer(), v.minValue(1)),
};

const STORED = v.variant("version", [
  v.object({ version: v.literal(1), entries: v.array(v.object({ ...PLACE, fault: v.string() })) }),
  v.object({
    version: v.literal(VERSION),
    entries: v.array(v.object({ ...PLACE, faults: v.array(v.string()), version: v.optional(v.literal(1)) })),
  }),
]);

export function parseBaseline(name: string, text: string): BaselineEntry[] {
  const damaged = (cause: string): Error =>
    plainError(
      `${name} is damaged: ${cause}. Restore it, or delete it and run \`${NAMESPACE} check --update-baseline\`.`,
    );
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw damaged(/^<{7} /m.test(text) ? "it has a merge conflict" : "it is not JSON");
  }
  if (isTable(stored) && typeof stored.version === "number" && stored.version > VERSION)
    throw plainError(`${name} has version ${String(stored.version)}, which needs a newer ${manifest.name}.`);
  const { success, output, issues } = v.safeParse(STORED, stored);
  if (!success)
    throw damaged(`${JSON.stringify(v.getDotPath(issues[0]) ?? "version")} is missing or has a wrong value`);
  return output.version === 1
    ? output.entries.map((entry) => ({ ...entry, version: 1 }))
    : output.entries.flatMap(({ faults, ...place }) =>
        distinct(faults).map((fault) => ({ ...place, fault })),
      );
}

/** A file that does not exist yet accepts nothing. */
export function readBaseline(file: string): BaselineEntry[] {
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return [];
    throw plainError(`The baseline ${file} cannot be read (${code ?? ""}).`);
  }
  return parseBaseline(path.basename(file), text);
}

/** The text is sorted, so that the same entries always give the same file. The faults of one place stand together. */
export function printBaseline(entries: readonly BaselineEntry[]): string {
  const placeOf = (entry: BaselineEntry): string[] => [
    entry.file,
    entry.rule,
    entry.in,
    entry.code,
    String(entry.version),
  ];
  const counted = [
    ...groupBy(entries, (entry) => JSON.stringify([...placeOf(entry), entry.fault])).values(),
  ].flatMap(([first, ...others]) =>
    first ? { ...first, count: others.reduce((sum, { count }) => sum + count, first.count) } : [],
  );
  const stored = [...groupBy(counted, (entry) => [...placeOf(entry), String(entry.count)].join("\0"))]
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .flatMap(([, group]) =>
      group.slice(0, 1).map(({ file, rule, in: around, code, count, version }) => ({
        file,
        rule,
        in: around,
        code,
        faults: group.map(({ fault }) => fault).sort(),
        count,
        version,
      })),
    );
  return `${JSON.stringify({ version: VERSION, entries: stored }, undefined, 2)}\n`;
}

/**
 * The baseline that holds for the files of a folder: the nearest file of that name at or above it, within the repository.
 * Every host finds it so, whichever folder it was started in.
 */
export function findBaseline(name: string, folder: string): string | undefined {
  const [file, parent] = [path.resolve(folder, name), path.dirname(folder)];
  if (fs.existsSync(file)) return file;
  return parent === folder || fs.existsSync(path.join(folder, ".git"))
    ? undefined
    : findBaseline(name, parent);
}
