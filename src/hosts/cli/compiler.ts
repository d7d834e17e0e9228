import { relativePath } from "../../compiler/locations.js";
import { findNativeCompiler, NativeCompiler } from "../../compiler/native.js";
import { programLoader, type ProjectConfig } from "../../compiler/programs.js";
import { ts } from "../../compiler/typescript.js";
import { UsageError } from "./usage-error.js";

/** Loads projects with the compiler that is asked for, by default the newest that the project has. */
export class Compiler {
  /** The configs that were left to the older compiler, each with the cause. */
  readonly notes = new Set<string>();
  private readonly native: NativeCompiler | undefined;

  constructor(
    private readonly cwd: string,
    readonly asked: string | undefined,
  ) {
    if (asked !== undefined && !/^[567]$/.test(asked))
      throw new UsageError(`--compiler is ${JSON.stringify(asked)}, and must be 6 or 7.`);
    const found = (asked ?? "7") === "7" ? findNativeCompiler(cwd) : undefined;
    if (asked === "7" && !found)
      throw new UsageError("This project has no TypeScript 7. Install it, or leave out --compiler.");
    try {
      if (found?.version.startsWith("7.0.")) throw new Error("its API needs 7.1 or later.");
      this.native = found && new NativeCompiler(found);
    } catch (error) {
      this.notes.add(
        `TypeScript ${ts.version} is used, since ${found?.version ?? ""} cannot be loaded: ${(error as Error).message.split("\n")[0] ?? ""}`,
      );
    }
  }

  loaderFor(project: ProjectConfig): ReturnType<typeof programLoader> {
    const loader = this.native?.loaderFor(project.path);
    if (typeof loader === "string")
      this.notes.add(
        `TypeScript ${ts.version} is used for ${relativePath(this.cwd, project.path)}, which version 7 refuses: ${loader}`,
      );
    return typeof loader === "function" ? loader : programLoader(project);
  }

  close(): void {
    this.native?.close();
  }
}
