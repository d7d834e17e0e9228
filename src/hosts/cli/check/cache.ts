import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { ts } from "../../../compiler/typescript.js";
import type { Addition } from "../../../consulted.js";
import { manifest, NAMESPACE } from "../../../manifest.js";
import { folderWith } from "../../../projects/packages.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import type { FileCoverage } from "../coverage.js";
import type { Flags } from "../options.js";
import type { Linted } from "../report.js";
import type { Inputs } from "./inputs.js";

const VERSION = 3;

/** One search for one word, with the files that it found, or a hash of its answer. */
export interface StoredLookup {
  search: string;
  word: string;
  files: number[];
  answer?: string;
}

/** What one file adds to an index, and the places of the lookups that went into that. */
export interface StoredAdditions {
  additions: Addition[];
  lookups: number[];
}

/** What each file's findings depend on. A file stands as its place in `fileNames`. */
export interface Dependencies {
  /** A hash of the names of all the program's files. */
  order: string;
  imports: number[][];
  /** The files that others can see without importing them. */
  globals: number[];
  lookups: StoredLookup[];
  /** For each file that was checked, the places of its lookups. */
  byFile: Record<number, number[]>;
  /** For each index and config, what each file adds to the index. */
  indexes: Record<string, StoredAdditions[]>;
}

/** What `check` makes of one project. It is plain data, so it can come from the cache or from a worker. */
export interface CheckedProject {
  /** The files of its program that lie outside `node_modules`, in its order. */
  fileNames: string[];
  /** Those that were its to check. */
  files: Record<string, { configKey: string; coverage: FileCoverage; linted?: Linted }>;
  /** Without them, an edit has all files checked again. */
  dependencies?: Dependencies;
}

/** One project's result, which holds for as long as its key and its inputs are the same. */
export interface CacheEntry {
  key: string;
  inputs: Inputs;
  checked: CheckedProject;
  /** What the compiler had to say. */
  notes: string[];
}

/** By the path of the tsconfig. */
export type Cache = Map<string, CacheEntry>;

export const keyOf = (...parts: unknown[]): string => hash("sha1", JSON.stringify(parts), "base64");

/** All that a result depends on and that is not read while the project is checked. Each file has a key for its config. */
export function cacheKeyOf(
  { cwd, flags }: { cwd: string; flags: Flags },
  { parsed, fileNames, references }: ProjectConfig,
): string {
  return keyOf(
    [manifest.version, ts.version, process.versions.pnp, process.env.CONTAINER_TYPES_FILTERS],
    [cwd, flags.rule, flags.compiler, flags["report-unused-disable-directives"]],
    [parsed?.options, fileNames, references],
  );
}

/** Each working folder has its own, since messages count paths from there. */
export function cacheFileOf(cwd: string): string {
  const home = folderWith("node_modules", cwd);
  return home === undefined
    ? path.join(cwd, `.${NAMESPACE}-cache`)
    : path.join(
        home,
        "node_modules/.cache",
        NAMESPACE,
        `${Buffer.from(keyOf(cwd), "base64").toString("hex").slice(0, 16)}.cache`,
      );
}

/** The first line of the file has its version, and a hash of the rest. */
const headOf = (body: string): string => JSON.stringify({ version: VERSION, hash: hash("sha1", body) });

/** A file that is missing, damaged or of another version gives an empty cache. */
export function readCache(file: string): Cache {
  try {
    const [head, body = ""] = fs.readFileSync(file, "utf8").split("\n");
    return new Map(head === headOf(body) ? (JSON.parse(body) as [string, CacheEntry][]) : []);
  } catch {
    return new Map();
  }
}

/** Two runs that write at once may leave a damaged file, which the next one rebuilds. */
export function writeCache(file: string, cache: Cache): void {
  const body = JSON.stringify([...cache].filter(([config]) => fs.existsSync(config)));
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `${headOf(body)}\n${body}`);
}
