import path from "node:path";
import { firstDefined } from "../collections.js";
import { relativePath } from "../compiler/locations.js";
import { findNativeCompiler, NativeCompiler } from "../compiler/native.js";
import { projectFilesOf } from "../compiler/origin.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/programs.js";
import { importsIn } from "../compiler/syntax/modules.js";
import { ts } from "../compiler/typescript.js";
import { plainError } from "../wording.js";
import { isComponent } from "./components/frameworks.js";
import { programLoader } from "./load.js";
import { Resolver } from "./resolver.js";
import type { ProjectConfig } from "./tsconfig.js";

/** A module that a program lacks only because its package is not built. */
function unbuiltImportOf(program: LoadedProgram, project: ProjectConfig): string | undefined {
  const resolver = new Resolver(path.dirname(project.path));
  const { options = {} } = project.parsed ?? {};
  return firstDefined(projectFilesOf(program), (file) =>
    program
      .importsIn(file)
      .find(
        ({ module, isResolved }) =>
          !isResolved &&
          ([ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const).some((mode) =>
            resolver.resolveUnbuilt(module.text, file.fileName, options, mode),
          ),
      ),
  )?.module.text;
}

const READS_NO_COMPONENTS = "since version 7 cannot read its components.";

const importsComponent = (program: LoadedProgram): boolean =>
  projectFilesOf(program).some((file) =>
    [...importsIn(file), ...program.importsIn(file).map(({ module }) => module)].some(({ text }) =>
      isComponent(text),
    ),
  );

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
      throw plainError(`--compiler is ${JSON.stringify(asked)}, and must be 6 or 7.`);
    const found = (asked ?? "7") === "7" ? findNativeCompiler(cwd) : undefined;
    if (asked === "7" && !found)
      throw plainError("This project has no TypeScript 7. Install it, or leave out --compiler.");
    try {
      if (found?.version.startsWith("7.0.")) throw new Error("its API needs 7.1 or later.");
      this.native = found && new NativeCompiler(found);
    } catch (error) {
      this.notes.add(
        `TypeScript ${ts.version} is used, since ${found?.version ?? ""} cannot be loaded: ${(error as Error).message.split("\n")[0] ?? ""}`,
      );
    }
  }

  /** TypeScript 7's loader, or else why it cannot serve. */
  private nativeLoaderFor(project: ProjectConfig): ProgramLoader | string | undefined {
    if (!this.native || project.isInferred) return undefined;
    if (project.fileNames.some(isComponent)) return READS_NO_COMPONENTS;
    const loader = this.native.loaderFor(project.path);
    if (typeof loader !== "function") return `which version 7 refuses: ${loader}`;
    let first: LoadedProgram | undefined = loader();
    if (importsComponent(first)) return READS_NO_COMPONENTS;
    const unbuilt = unbuiltImportOf(first, project);
    if (unbuilt !== undefined)
      return `since version 7 cannot read ${JSON.stringify(unbuilt)} until that is built.`;
    return (overlay) => {
      const program = overlay?.size ? loader(overlay) : (first ?? loader());
      first = undefined;
      return program;
    };
  }

  loaderFor(project: ProjectConfig): ProgramLoader {
    const loader = this.nativeLoaderFor(project);
    if (typeof loader === "string")
      this.notes.add(
        `TypeScript ${ts.version} is used for ${relativePath(this.cwd, project.path)}, ${loader}`,
      );
    return typeof loader === "function" ? loader : programLoader(project);
  }

  close(): void {
    this.native?.close();
  }
}
