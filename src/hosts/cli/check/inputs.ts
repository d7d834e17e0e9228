// What a check read from the disk, so that a later one can tell whether it would read the same.

import { hash } from "node:crypto";
import fs from "node:fs";
import { ts } from "../../../compiler/typescript.js";

const KINDS = ["text", "kind", "entries", "realPath"] as const;

type Kind = (typeof KINDS)[number];

export interface Inputs {
  /** For each kind of question, its answer for each path. A text stands as its hash, and "" means that nothing is there. */
  answers: Record<Kind, Record<string, string>>;
  /** The size and times of each file whose text was read. While they are the same, it need not be hashed again. */
  signatures: Record<string, string>;
  /** The files that the rules read from the disk themselves. What they made of one may be kept with any tree. */
  readByRules: string[];
}

/** A file that was written just now can be written again without a change to its times. */
const SETTLED_MS = 2000;

const { existsSync, readdirSync, readFileSync, realpathSync, statSync } = fs;

function orNothing(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

const hashOf = (content: string | Buffer): string => hash("sha1", content, "base64");

const ANSWERS: Record<Kind, (file: string) => string> = {
  text: (file) => (existsSync(file) ? hashOf(readFileSync(file)) : ""),
  kind(file) {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? (stats.isDirectory() ? "folder" : "file") : "";
  },
  // Tools keep their caches in hidden entries, as we do ours.
  entries: (folder) =>
    existsSync(folder)
      ? hashOf(
          readdirSync(folder)
            .filter((name) => !name.startsWith("."))
            .sort()
            .join("/"),
        )
      : "",
  realPath: (file) => realpathSync(file),
};

const answerOf = (kind: Kind, file: string): string => orNothing(() => ANSWERS[kind](file));

function signatureOf(file: string): string {
  return orNothing(() => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats && stats.ctimeMs < Date.now() - SETTLED_MS
      ? [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino].join()
      : "";
  });
}

export const noInputs = (): Inputs => ({
  answers: { text: {}, kind: {}, entries: {}, realPath: {} },
  signatures: {},
  readByRules: [],
});

/** The questions that would get another answer now. */
export function changesTo({ answers, signatures }: Inputs): { kind: Kind; file: string }[] {
  const isUntouched = (file: string): boolean =>
    Boolean(signatures[file]) && signatures[file] === signatureOf(file);
  return KINDS.flatMap((kind) =>
    Object.entries(answers[kind]).flatMap(([file, answer]) =>
      (kind === "text" && isUntouched(file)) || answerOf(kind, file) === answer ? [] : { kind, file },
    ),
  );
}

/** pnpm links one file into many projects, and each link changes its `ctime`. An install here shows in other inputs. */
function changedAt(file: string): number {
  const { nlink, mtimeMs, ctimeMs } = statSync(file);
  return nlink > 1 && /[\\/]node_modules[\\/]/.test(file) ? mtimeMs : ctimeMs;
}

export const hasChangedSince = (file: string, since: number): boolean =>
  orNothing(() => String(changedAt(file) >= since - 50)) === "true";

/** Adds a file that another process read at some time since `since`. If it has changed since, we cannot know what that saw. */
export function addTextReadSince(inputs: Inputs, file: string, since: number): void {
  inputs.signatures[file] = signatureOf(file);
  const answer = answerOf("text", file);
  const isSure = !hasChangedSince(file, since);
  inputs.answers.text[file] = isSure ? answer : "unknown";
  if (!isSure) inputs.signatures[file] = "";
}

/** Within `recordInputs`, notes the files that some work reads, also if they were read before. */
export async function recordRereads<Result>(inputs: Inputs, work: () => Promise<Result>): Promise<Result> {
  const [outer, files] = [fs.readFileSync, new Set(inputs.readByRules)];
  const listening = (...args: Parameters<typeof outer>): ReturnType<typeof outer> => {
    if (typeof args[0] === "string") files.add(args[0]);
    return outer(...args);
  };
  Object.assign(fs, { readFileSync: listening });
  try {
    return await work();
  } finally {
    Object.assign(fs, { readFileSync: outer });
    inputs.readByRules = [...files];
  }
}

/**
 * Adds to `inputs` all that some work asks of the disk. It listens on `fs` itself, since the compiler, a framework's tools and
 * the catalog each read there, and one that was missed would make a stale result.
 */
export async function recordInputs<Result>(
  { answers, signatures }: Inputs,
  work: () => Promise<Result>,
): Promise<Result> {
  const listening = <Args extends unknown[], Answer>(
    kind: Kind,
    original: (...args: Args) => Answer,
  ): typeof original =>
    Object.assign((...args: Args): Answer => {
      const [file] = args;
      // Asked first, so that a change in between shows as a change the next time.
      if (typeof file === "string" && !Object.hasOwn(answers[kind], file)) {
        if (kind === "text") signatures[file] = signatureOf(file);
        answers[kind][file] = answerOf(kind, file);
      }
      return original(...args);
    }, original);
  const originals = { existsSync, readdirSync, readFileSync, realpathSync, statSync };
  // The compiler took its own reference to `realpathSync` when it was loaded.
  const realpath = ts.sys.realpath?.bind(ts.sys);
  Object.assign(fs, {
    existsSync: listening("kind", existsSync),
    statSync: listening("kind", statSync),
    readdirSync: listening("entries", readdirSync),
    readFileSync: listening("text", readFileSync),
    realpathSync: listening("realPath", realpathSync),
  });
  ts.sys.realpath = realpath && listening("realPath", realpath);
  try {
    return await work();
  } finally {
    Object.assign(fs, originals);
    ts.sys.realpath = realpath;
  }
}
