import path from "node:path";
import v8 from "node:v8";
import { once } from "../collections.js";
import { relativePath } from "../compiler/locations.js";
import { findExecutable } from "../compiler/native/connection.js";
import { NativeFailure } from "../compiler/native/failure.js";
import { NativeCompiler } from "../compiler/native/program.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/programs.js";
import { ts } from "../compiler/typescript.js";
import { isDebugging } from "../switches.js";
import { plainError } from "../wording.js";
import { programLoader } from "./load.js";
import { isStillServed, nativeLoaderFor } from "./native.js";
import { installedVersionOf } from "./packages.js";
import type { ProjectConfig } from "./tsconfig.js";

/** TypeScript 7 is installed under its own name, or under the alias that it has beside an older one. */
const isCompiledWith7 = ({ path: config }: ProjectConfig): boolean =>
  ["@typescript/native", "typescript"].some(
    (name) => parseInt(installedVersionOf(name, path.dirname(config)) ?? "", 10) >= 7,
  );

/**
 * With the checker in another process, our time is spread over many functions. V8 then spends more on inlining them than
 * that saves: about a quarter of this process's CPU time.
 */
function setInlining(isOn: boolean): void {
  v8.setFlagsFromString(isOn ? "--turbo-inlining" : "--no-turbo-inlining");
}

/** Loads projects with the compiler that is asked for. Where TypeScript 7 cannot serve, 6 does. */
export class Compiler {
  /** The configs that were left to the older compiler, each with the cause. */
  readonly notes = new Set<string>();
  private readonly executable = once(findExecutable);
  private native: NativeCompiler | undefined;

  constructor(
    private readonly cwd: string,
    readonly asked: string | undefined,
  ) {
    if (asked !== undefined && !/^[567]$/.test(asked))
      throw plainError(`--compiler is ${JSON.stringify(asked)}, and must be 6 or 7.`);
  }

  /** The loader for verifying edits. By default it is of the project's own version, whose compile errors count. */
  ownLoaderFor(project: ProjectConfig): ProgramLoader {
    return this.asked === undefined && !isCompiledWith7(project)
      ? programLoader(project)
      : this.loaderFor(project);
  }

  /** Does some work with TypeScript 7, if that is not the project's own version. It gives nothing if 7 cannot serve, or fails. */
  tryFaster<Result>(project: ProjectConfig, work: (load: ProgramLoader) => Result): Result | undefined {
    const found = this.asked === undefined && !isCompiledWith7(project) ? this.executable() : undefined;
    if (!found || !("file" in found)) return undefined;
    const native = new NativeCompiler(found.file, this.cwd);
    try {
      const loader = nativeLoaderFor(native, project, false);
      return typeof loader === "function" ? work(loader) : undefined;
    } catch (error) {
      if (!(error instanceof NativeFailure)) throw error;
      return undefined;
    } finally {
      native.stop();
    }
  }

  /** A loader of TypeScript 7 serves only until the next is asked for. */
  loaderFor(project: ProjectConfig): ProgramLoader {
    if (this.asked !== undefined && this.asked !== "7") return programLoader(project);
    const found = this.executable();
    const loader =
      "file" in found
        ? nativeLoaderFor(
            (this.native ??= new NativeCompiler(found.file, this.cwd)),
            project,
            this.isChosenFor(project),
          )
        : found.problem;
    if (this.native) setInlining(typeof loader !== "function");
    if (typeof loader === "function") return loader;
    const where = "file" in found ? ` for ${relativePath(this.cwd, project.path)}` : "";
    if (this.asked === "7" || isDebugging())
      this.notes.add(`TypeScript ${ts.version} is used${where} in place of 7, since ${loader}.`);
    this.close();
    return programLoader(project);
  }

  private isChosenFor(project: ProjectConfig): boolean {
    return this.asked === "7" || isCompiledWith7(project);
  }

  /** Whether the last loader still fits its project, given the program that it has made after an edit. */
  stillServes(project: ProjectConfig, program: LoadedProgram): boolean {
    return !this.native?.isRunning || isStillServed(program, project, this.isChosenFor(project));
  }

  /** Does some work on a project's program. If TypeScript 7 fails at it and was not asked for, it is done again on 6. */
  async withFallback<Result>(
    project: ProjectConfig,
    work: (load: () => LoadedProgram) => Promise<Result>,
  ): Promise<Result> {
    try {
      const result = await work(() => this.loaderFor(project)());
      this.native?.requireNoFailure();
      return result;
    } catch (error) {
      if (!(error instanceof NativeFailure) || this.asked !== undefined) throw error;
      this.stop();
      this.notes.add(
        `${error.summary} TypeScript ${ts.version} is used for ${relativePath(this.cwd, project.path)} in its place.`,
      );
      return work(() => programLoader(project)());
    }
  }

  /** Throws if TypeScript 7 has failed at any question. */
  close(): void {
    this.native?.close();
  }

  /** For after a failure, which has been thrown already. */
  stop(): void {
    this.native?.stop();
  }
}
