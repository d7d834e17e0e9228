import fs from "node:fs";
import path from "node:path";
import { memoize } from "../../../collections.js";
import { relativePath } from "../../../compiler/locations.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import type { FoundProject } from "../../../projects/find.js";
import { firstLineOf } from "../../../wording.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import { type Cache, type CacheEntry, cacheFileOf, cacheKeyOf, readCache, writeCache } from "./cache.js";
import { changesTo } from "./inputs.js";
import { adopt, checkProject, type Edit } from "./project.js";
import { concurrencyFor, type WorkerResult, Workers } from "./workers.js";

/** An earlier result under the same key, with the inputs that have changed since. */
interface Earlier {
  entry: CacheEntry;
  changes: ReturnType<typeof changesTo>;
  at: number;
}

function editIn(earlier: Earlier | undefined): Edit | undefined {
  if (!earlier) return undefined;
  const { entry, changes, at } = earlier;
  const own = new Set(entry.checked.fileNames);
  for (const file of entry.inputs.readByRules) own.delete(path.resolve(file));
  const isEdit = ({ kind, file }: Earlier["changes"][number]): boolean =>
    kind === "text" && own.has(path.resolve(file)) && fs.existsSync(file);
  const edited = changes.map(({ file }) => path.resolve(file));
  return changes.every(isEdit) ? { checked: entry.checked, inputs: entry.inputs, edited, at } : undefined;
}

async function checkHere(run: Run, project: FoundProject, edit: Edit | undefined): Promise<WorkerResult> {
  const { compiler, session, flags } = run.request;
  const known = new Set(compiler.notes);
  const check = (load: (isAnew?: boolean) => LoadedProgram): ReturnType<typeof checkProject> =>
    checkProject(run, project, load, Boolean(session ?? flags.cache), edit);
  const result = await (session
    ? check((isAnew) =>
        session.load(run.request, project, !isAnew && session.isOpen(project) ? edit?.edited : undefined),
      )
    : compiler.withFallback(project, check));
  return { ...result, notes: [...compiler.notes].filter((each) => !known.has(each)) };
}

/** Lints all of a run's files. A project's result comes from the cache, from a worker or from this thread, and is the same from each. */
export async function lintProjects(run: Run): Promise<Linted[]> {
  const { request } = run;
  const { cwd, flags, session, compiler } = request;
  const cacheFile = flags.cache ? cacheFileOf(cwd) : undefined;
  const cache: Cache =
    session?.cache ?? (cacheFile === undefined ? new Map<string, CacheEntry>() : readCache(cacheFile));
  const earlierOf = memoize((project: FoundProject): Earlier | undefined => {
    const entry = cache.get(project.path);
    return entry?.key === cacheKeyOf(request, project)
      ? { entry, at: Date.now(), changes: changesTo(entry.inputs) }
      : undefined;
  });
  const stale = (await run.neededProjects()).filter((project) => earlierOf(project)?.changes.length !== 0);
  const count = concurrencyFor(flags.concurrency, stale);
  // A program that is to stay open has to be in this thread.
  const workers =
    count > 1 && !session ? new Workers(request, stale, count, (each) => editIn(earlierOf(each))) : undefined;
  const linted: Linted[] = [];
  let isChanged = false;
  try {
    for await (const project of run.projects()) {
      const take = async (result: WorkerResult | undefined): Promise<boolean> => {
        const own = result && (await adopt(run, project, result.checked));
        if (!own) return false;
        for (const each of own) linted.push(each);
        for (const note of result.notes) compiler.notes.add(note);
        cache.set(project.path, { ...result, key: cacheKeyOf(request, project) });
        return true;
      };
      const earlier = earlierOf(project);
      if (earlier?.changes.length === 0 && (await take(earlier.entry))) continue;
      isChanged = true;
      if (session) session.checks++;
      // If this check throws, no result must be left that claims to know its inputs.
      cache.delete(project.path);
      if (!(await take(await workers?.resultOf(project))))
        await take(await checkHere(run, project, editIn(earlier)));
    }
  } finally {
    await workers?.close();
  }
  try {
    if (cacheFile !== undefined && isChanged) writeCache(cacheFile, cache);
  } catch (error) {
    compiler.notes.add(`${relativePath(cwd, cacheFile ?? "")} cannot be written: ${firstLineOf(error)}`);
  }
  await run.finish();
  return linted;
}
