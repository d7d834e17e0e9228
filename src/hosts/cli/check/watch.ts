import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { distinct } from "../../../collections.js";
import { foldersUpFrom } from "../../../compiler/origin.js";
import { SOURCE_FILE, visibleFoldersBelow } from "../../../projects/find.js";
import { repositoryRootOf } from "../formats/repository.js";
import type { Session } from "./session.js";

/** An editor may save in several steps, and a checkout writes many files. */
const QUIET_MS = 30;

function mayMatter(file: string): boolean {
  if (SOURCE_FILE.test(file) || /\.(jsonc?|ya?ml|lock|yarn-integrity|gitignore)$/.test(file)) return true;
  try {
    return fs.statSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** An install shows in what the package manager writes. A generator writes to a hidden folder, such as `node_modules/.prisma`. */
const isInPackage = (folder: string): boolean =>
  /^[^.]/.test(folder.split(`${path.sep}node_modules${path.sep}`).slice(1).at(-1) ?? "");

/** Where a change may change a result: the repository's folders, and those of the files that were read. */
function foldersToWatch(cwd: string, { cache }: Session): string[] {
  const root = repositoryRootOf(cwd);
  const read = [...cache].flatMap(([config, { inputs }]) => [
    config,
    ...Object.entries(inputs.answers.text).flatMap(([file, answer]) => (answer === "" ? [] : file)),
  ]);
  const installs = [...cache.keys()]
    .flatMap((config) => foldersUpFrom(path.dirname(config)))
    .map((each) => path.join(each, "node_modules"));
  const folders = distinct(read.map((each) => path.dirname(path.resolve(each)))).filter(
    (each) => !isInPackage(each),
  );
  return distinct([root, ...visibleFoldersBelow(root), ...installs, ...folders]);
}

/** Runs `check`, and again after each change that may matter. It never returns. */
export async function watch(cwd: string, session: Session, check: () => Promise<void>): Promise<never> {
  const watchers = new Map<string, fs.FSWatcher>();
  const state = { isDirty: true, wake: (): void => undefined };
  const startWatching = (folder: string): void => {
    const watcher = fs.watch(folder, (_, name) => {
      const file = path.join(folder, name ?? "");
      // A folder that is deleted and made again needs a new watcher.
      const stopped = watchers.get(file);
      stopped?.close();
      watchers.delete(file);
      if (!stopped && !mayMatter(file)) return;
      state.isDirty = true;
      state.wake();
    });
    watchers.set(
      folder,
      watcher.on("error", () => watchers.delete(folder)),
    );
    // Something may have changed there before it was watched.
    state.isDirty = true;
  };
  const updateWatchers = (): void => {
    for (const folder of foldersToWatch(cwd, session))
      if (!watchers.has(folder) && fs.existsSync(folder)) startWatching(folder);
  };
  for (;;) {
    updateWatchers();
    if (!state.isDirty) await new Promise<void>((resolve) => (state.wake = resolve));
    do {
      state.isDirty = false;
      await setTimeout(QUIET_MS);
    } while (state.isDirty as boolean);
    session.generation++;
    await check();
  }
}
