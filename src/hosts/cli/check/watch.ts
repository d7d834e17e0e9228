import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { distinct } from "../../../collections.js";
import { foldersUpFrom } from "../../../compiler/origin.js";
import { SOURCE_FILE, visibleFoldersBelow } from "../../../projects/find.js";
import { repositoryRootOf } from "../formats/repository.js";
import { isInside } from "../selection.js";
import type { Session } from "./session.js";

/** An editor may save in several steps, and a checkout writes many files. */
const QUIET_MS = 30;

const mayMatter = (file: string): boolean =>
  SOURCE_FILE.test(file) ||
  /\.(jsonc?|ya?ml|lock)$|\.(yarn-integrity|gitignore)$/.test(file) ||
  fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() === true;

/** Where a change may change a result: all folders below the working one, those above it, and those of the files that were read. */
function foldersToWatch(cwd: string, { cache }: Session): string[] {
  const root = repositoryRootOf(cwd);
  const read = [...cache].flatMap(([config, { inputs }]) => [
    config,
    ...Object.entries(inputs.answers.text).flatMap(([file, answer]) => (answer === "" ? [] : file)),
  ]);
  // Of an installed package, it is enough to see the state that the package manager writes.
  const folders = distinct(read.map((each) => path.dirname(path.resolve(each)))).filter(
    (each) => !each.includes(`${path.sep}node_modules${path.sep}`),
  );
  return distinct([
    ...foldersUpFrom(cwd).filter((each) => isInside(root, each)),
    ...visibleFoldersBelow(cwd),
    ...folders,
  ]);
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
  for (updateWatchers(); ; updateWatchers()) {
    if (!state.isDirty) await new Promise<void>((resolve) => (state.wake = resolve));
    do {
      state.isDirty = false;
      await setTimeout(QUIET_MS);
    } while (state.isDirty as boolean);
    session.generation++;
    await check();
  }
}
