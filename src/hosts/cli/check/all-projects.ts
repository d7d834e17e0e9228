import fs from "node:fs";
import path from "node:path";
import { memoize } from "../../../collections.js";
import { relativePath } from "../../../compiler/locations.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import type { FoundProject } from "../../../projects/find.js";
import { firstLineOf } from "../../../wording.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import {
  type Cache,
  type CacheEntry,
  cacheFileOf,
  cacheKeyOf,
  type CheckedProject,
  readCache,
  writeCache,
} from "./cache.js";
import { changesTo, noInputs } from "./inputs.js";
import { adopt, checkProject } from "./project.js";
import { concurrencyFor, type WorkerResult, Workers } from "./workers.js";

/** An earlier result under the same key, with the inputs that have changed since. */
interface Earlier {
  entry: CacheEntry;
  changes: ReturnType<typeof changesTo>;
}

/** The program's own files that were edited, if nothing else has changed. */
function editsIn({ entry, changes }: Earlier): string[] | undefined {
  const own = new Set(entry.checked.fileNames);
  for (const file of entry.inputs.readByRules) own.delete(path.resolve(file));
  const isEdit = ({ kind, file }: Earlier["changes"][number]): boolean =>
    kind === "text" && own.has(path.resolve(file)) && fs.existsSync(file);
  return changes.every(isEdit) ? changes.map(({ file }) => path.resolve(file)) : undefined;
}

async function checkHere(
  run: Run,
  project: FoundProject,
  earlier: Earlier | undefined,
): Promise<WorkerResult> {
  const { compiler, session, flags } = run.request;
  const edited = earlier && session?.isOpen(project) ? editsIn(earlier) : undefined;
  // An open program does not read again what it has read, so it keeps those inputs.
  const inputs = earlier && edited ? earlier.entry.inputs : noInputs();
  for (const { file } of earlier && edited ? earlier.changes : [])
    Reflect.deleteProperty(inputs.answers.text, file);
  const known = new Set(compiler.notes);
  const check = (load: () => LoadedProgram): Promise<CheckedProject> =>
    checkProject(run, project, load, (session ?? flags.cache) ? inputs : undefined);
  const checked = await (session
    ? check(() => session.load(run.request, project, edited))
    : compiler.withFallback(project, check));
  return { checked, inputs, notes: [...compiler.notes].filter((each) => !known.has(each)) };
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
      ? { entry, changes: changesTo(entry.inputs) }
      : undefined;
  });
  const stale = (await run.neededProjects()).filter((project) => earlierOf(project)?.changes.length !== 0);
  const count = concurrencyFor(flags.concurrency, stale);
  // A program that is to stay open has to be in this thread.
  const workers = count > 1 && !session ? new Workers(request, stale, count) : undefined;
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
      if (!(await take(await workers?.resultOf(project)))) await take(await checkHere(run, project, earlier));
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
