import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";

export interface FileChange {
  file: string;
  /** What the file held when the change was worked out. A new file has nothing. */
  before: Buffer | undefined;
  after: Buffer;
}

/** Why nothing was written. `stuck` are the files that could not be put back either, and so have their new text. */
export class WriteError extends Error {
  stuck: string[] = [];

  constructor(
    readonly file: string,
    readonly reason: string,
  ) {
    super(`${file}: ${reason}`);
  }
}

/** One file's change, made ready so that little can still go wrong. */
interface Write {
  commit(): void;
  /** Puts the old text back, unless somebody has saved the file since. */
  undo(): void;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
/** The folder is read-only, the file is somebody else's, or the file system has no hard links. */
const REFUSALS = ["EACCES", "EPERM", "ENOTSUP", "ENOSYS", "EXDEV", "EROFS", "EINVAL", "ENAMETOOLONG"];
const CHANGED = "it has changed meanwhile";

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** The superuser may write any file, so the mode counts too. */
export function isReadOnly(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return (fs.statSync(file).mode & 0o222) === 0;
  } catch (error) {
    return codeOf(error) !== "ENOENT";
  }
}

export function holds(file: string, content: Buffer | undefined): boolean {
  return fs.existsSync(file) ? content?.equals(fs.readFileSync(file)) === true : content === undefined;
}

/** Keeps the file itself, and with it its owner and its hard links. It needs no new room to be undone. */
function inPlace({ file, before = Buffer.alloc(0), after }: FileChange): Write {
  const overwrite = (content: Buffer): void => {
    fs.writeFileSync(file, content, { flag: "r+" });
    fs.truncateSync(file, content.length);
  };
  let isHalfWritten = false;
  return {
    commit() {
      isHalfWritten = true;
      overwrite(after);
      isHalfWritten = false;
    },
    undo() {
      if (isHalfWritten ? !holds(file, before) : holds(file, after)) overwrite(before);
    },
  };
}

/** Writes a draft beside the file, and renames it over the file, so that even a crash leaves the old text or the new. */
function byRenaming({ file, before, after }: FileChange, temporary: string[]): Write {
  const target = before ? fs.realpathSync(file) : file;
  const stem = path.join(path.dirname(target), `.${path.basename(target)}.${String(process.pid)}`);
  const [draft, backup] = [`${stem}.new`, `${stem}.old`];
  temporary.push(draft, backup);
  const old = before && fs.statSync(target);
  fs.writeFileSync(draft, after, { mode: old?.mode });
  if (old) {
    const { uid, gid } = fs.statSync(draft);
    if (uid !== old.uid || gid !== old.gid) fs.chownSync(draft, old.uid, old.gid);
    fs.chmodSync(draft, old.mode);
    fs.rmSync(backup, { force: true });
    fs.linkSync(target, backup);
  }
  return {
    commit() {
      fs.renameSync(draft, target);
      // The backup is the old file itself, so it shows a save that came in just before the renaming.
      if (old && !holds(backup, before)) throw new WriteError(file, CHANGED);
    },
    undo() {
      if (!holds(target, after)) return;
      if (old) fs.renameSync(backup, target);
      else fs.rmSync(target);
    },
  };
}

function prepare(change: FileChange, temporary: string[]): Write {
  if (isReadOnly(change.file)) throw new WriteError(change.file, "it is read-only");
  if (!holds(change.file, change.before)) throw new WriteError(change.file, CHANGED);
  if (change.before && fs.statSync(change.file).nlink > 1) return inPlace(change);
  try {
    return byRenaming(change, temporary);
  } catch (error) {
    if (change.before && REFUSALS.includes(codeOf(error))) return inPlace(change);
    throw error;
  }
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Makes all of the changes or, with a `WriteError`, none. Call it inside `withoutSignals`. */
export function writeFiles(changes: readonly FileChange[]): void {
  const temporary: string[] = [];
  const started: { file: string; write: Write }[] = [];
  let current = "";
  try {
    const prepared = changes.map((change) => {
      current = change.file;
      return { ...change, write: prepare(change, temporary) };
    });
    for (const { file, before, write } of prepared) {
      current = file;
      if (!holds(file, before)) throw new WriteError(file, CHANGED);
      started.push({ file, write });
      write.commit();
    }
  } catch (error) {
    // Node words its errors as "ENOSPC: no space left on device, write".
    const reason = (error as Error).message.replace(/^[A-Z]+: ([^,]*),.*/s, "$1");
    const failure = error instanceof WriteError ? error : new WriteError(current, reason);
    for (const { file, write } of started.reverse())
      if (
        !succeeds(() => {
          write.undo();
        })
      )
        failure.stuck.push(file);
    throw failure;
  } finally {
    for (const file of temporary)
      succeeds(() => {
        fs.rmSync(file, { force: true });
      });
  }
}

/** Lets some short work finish whatever signal comes, so that it leaves nothing half done. The command is about to end anyway. */
export async function withoutSignals<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const ignore = (): void => undefined;
  for (const signal of SIGNALS) process.on(signal, ignore);
  try {
    return await work();
  } finally {
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, ignore);
  }
}
