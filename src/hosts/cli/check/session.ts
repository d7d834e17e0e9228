import type { LoadedProgram, ProgramLoader } from "../../../compiler/programs.js";
import { ts } from "../../../compiler/typescript.js";
import { Compiler } from "../../../projects/compiler.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import type { Cache } from "./cache.js";

/** A monorepo's programs would not all fit in memory, and edits stay in a few of them. */
const MAX_OPEN = 3;

/** What `--watch` keeps from one run to the next. */
export class Session {
  readonly cache: Cache = new Map();
  /** How many runs have started. */
  generation = 0;
  /** How many projects have been checked, and not taken from the cache. */
  checks = 0;
  private readonly open = new Map<
    string,
    { compiler: Compiler; load: ProgramLoader; overlay: Map<string, string> }
  >();

  isOpen({ path }: ProjectConfig): boolean {
    return this.open.has(path);
  }

  /** With `edited`, the open program takes in those files' texts. Without, the project is loaded anew. */
  load(
    request: { cwd: string; compiler: Compiler },
    project: ProjectConfig,
    edited?: readonly string[],
  ): LoadedProgram {
    const { asked, notes } = request.compiler;
    let kept = this.open.get(project.path);
    this.open.delete(project.path);
    if (!kept || !edited) {
      kept?.compiler.close();
      const compiler = new Compiler(request.cwd, asked);
      kept = { compiler, load: compiler.loaderFor(project), overlay: new Map() };
    }
    this.open.set(project.path, kept);
    for (const [path, { compiler }] of [...this.open].slice(0, -MAX_OPEN)) {
      compiler.close();
      this.open.delete(path);
    }
    for (const note of kept.compiler.notes) notes.add(note);
    for (const file of edited ?? []) kept.overlay.set(file, ts.sys.readFile(file) ?? "");
    const program = kept.load(kept.overlay);
    return !edited || kept.compiler.stillServes(project, program) ? program : this.load(request, project);
  }

  close(): void {
    for (const { compiler } of this.open.values()) compiler.stop();
    this.open.clear();
  }
}
