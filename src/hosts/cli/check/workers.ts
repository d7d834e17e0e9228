import os from "node:os";
import v8 from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { NativeFailure } from "../../../compiler/native/failure.js";
import { Compiler } from "../../../projects/compiler.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import { plainError } from "../../../wording.js";
import type { Request } from "../command.js";
import { Run } from "../run.js";
import { UsageError } from "../usage-error.js";
import type { CacheEntry } from "./cache.js";
import { checkProject, type Edit } from "./project.js";

export type WorkerResult = Omit<CacheEntry, "key">;

type Answer = { result?: WorkerResult } | { error: string };

interface Task {
  path: string;
  edit?: Edit;
}

type WorkerData = Omit<Request, "compiler" | "session">;

/** A large program needs about this much. */
const BYTES_PER_WORKER = 2 * 2 ** 30;
/** Below this, a worker takes longer to start than it saves. */
const FILES_PER_WORKER = 100;

export function concurrencyFor(asked: string | undefined, projects: readonly ProjectConfig[]): number {
  if (asked !== undefined && asked !== "auto") {
    if (!/^[1-9]\d*$/.test(asked))
      throw new UsageError(
        `--concurrency is ${JSON.stringify(asked)}, and must be a number from 1 up, or auto.`,
      );
    return Math.min(Number(asked), projects.length);
  }
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  const sizes = projects.map(({ fileNames }) => fileNames.length);
  const besideLargest = sizes.reduce((sum, each) => sum + each, 0) - Math.max(0, ...sizes);
  return Math.floor(
    Math.min(
      os.availableParallelism(),
      memory / BYTES_PER_WORKER,
      projects.length,
      1 + besideLargest / FILES_PER_WORKER,
    ),
  );
}

/** Checks projects in other threads, the largest first. */
export class Workers<Project extends ProjectConfig> {
  private readonly threads: Worker[];
  private readonly answers = new Map<string, Promise<Answer>>();

  constructor(
    { operands, cwd, config, projects: named, preset, rules, flags }: Request,
    projects: readonly Project[],
    count: number,
    editOf: (project: Project) => Edit | undefined,
  ) {
    const data: WorkerData = { operands, cwd, config, projects: named, preset, rules, flags };
    const waiting = projects
      .toSorted((a, b) => b.fileNames.length - a.fileNames.length)
      .map((project) => {
        const { path } = project;
        let settle: (answer: Answer) => void = () => undefined;
        this.answers.set(path, new Promise((resolve) => (settle = resolve)));
        return { task: { path, edit: editOf(project) } satisfies Task, settle };
      });
    // With the main thread's limits, the compiler overflows its stack on the same code.
    const resourceLimits = {
      maxOldGenerationSizeMb: v8.getHeapStatistics().heap_size_limit / 2 ** 20,
      stackSizeMb: 1.15,
    };
    this.threads = Array.from({ length: count }, () => {
      const thread = new Worker(process.argv[1] ?? "", { workerData: data, resourceLimits });
      let current: (typeof waiting)[number] | undefined;
      const next = (): void => {
        current = waiting.shift();
        thread.postMessage(current?.task);
      };
      thread.on("message", (answer: Answer) => {
        current?.settle(answer);
        next();
      });
      const fail = (cause: string): void => {
        for (const each of current ? [current, ...waiting.splice(0)] : [])
          each.settle({ error: `A worker has ended unexpectedly: ${cause}. Try --concurrency 1.` });
      };
      thread
        .on("error", ({ message }) => {
          fail(message);
        })
        .on("exit", (code) => {
          fail(`exit code ${String(code)}`);
        });
      next();
      return thread;
    });
  }

  /** Nothing for a project that it was not given. */
  async resultOf({ path }: ProjectConfig): Promise<WorkerResult | undefined> {
    const answer = await this.answers.get(path);
    if (answer && "error" in answer) throw plainError(answer.error);
    return answer?.result;
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((each) => each.terminate()));
  }
}

/** The other side: it checks each project that it is sent, until it is sent none. */
export function serveAsWorker(): void {
  const request = workerData as WorkerData;
  const compiler = new Compiler(request.cwd, request.flags.compiler);
  const run = new Run({ ...request, compiler }, request.operands);
  const check = async ({ path: config, edit }: Task): Promise<Answer> => {
    const project = (await run.neededProjects()).find(({ path }) => path === config);
    if (!project) return { error: `${config} changed while it was checked.` };
    compiler.notes.clear();
    try {
      const result = await compiler.withFallback(project, (load) =>
        checkProject(run, project, load, request.flags.cache === true, edit),
      );
      return { result: { ...result, notes: [...compiler.notes] } };
    } finally {
      compiler.close();
    }
  };
  parentPort?.on("message", (task: Task | undefined) => {
    if (task === undefined) parentPort?.close();
    else
      void check(task)
        // With no result, the main thread checks the project itself, and knows what to do if that fails too.
        .catch((error: unknown) =>
          error instanceof NativeFailure ? {} : { error: (error as Error).message },
        )
        .then((answer) => parentPort?.postMessage(answer));
  });
}
