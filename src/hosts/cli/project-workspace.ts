import fs from "node:fs";
import path from "node:path";
import { distinct, groupBy, once } from "../../collections.js";
import { locationIn, locationText, relativePath, sourceTextOf } from "../../compiler/locations.js";
import { projectFilesOf } from "../../compiler/origin.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import { engineFor } from "../../engine/engine.js";
import { configsAmong, type FoundProject, projectsFrom, visibleFilesBelow } from "../../projects/find.js";
import { untypedImportsIn } from "../../projects/missing-types.js";
import { readBaseline } from "./baseline.js";
import type { Request } from "./command.js";
import type { Compiler } from "../../projects/compiler.js";
import type { ConfigSource } from "./config-source.js";
import { isSelected } from "./paths.js";
import type { Report } from "./report.js";
import { bulkAllowance, isDisabledAt } from "./suppressions.js";
import { showProgress } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import type { LineReport, ProjectFile, Workspace } from "./workspace.js";

/** The projects that tsconfig files describe, with one program in memory at a time. */
export class ProjectWorkspace implements Workspace {
  readonly unparsed: string[] = [];
  /** The modules that have no types, once for each import. */
  readonly unresolved: string[] = [];
  /** The files that were checked. */
  readonly checked = new Set<string>();
  /** The files at the paths that a config covers, but that no program has. */
  readonly leftOut: string[] = [];
  readonly baseline = once(() => readBaseline(this.config.root));
  readonly cwd: string;
  readonly compiler: Compiler;
  private files: string[] = [];

  constructor(
    private readonly request: Request,
    readonly config: ConfigSource,
  ) {
    this.cwd = request.cwd;
    this.compiler = request.compiler;
  }

  /** The usable projects that may have a file at these paths. A broken one is noted. */
  async projects(paths: readonly string[]): Promise<FoundProject[]> {
    const {
      cwd,
      request: { projects: named },
    } = this;
    const starts = distinct(
      (paths.length > 0 ? paths : ["."]).map((each) =>
        path.resolve(cwd, fs.existsSync(path.resolve(cwd, each)) ? each : "."),
      ),
    );
    const isFolder = (each: string): boolean => fs.statSync(each).isDirectory();
    this.files = distinct(starts.flatMap((each) => (isFolder(each) ? visibleFilesBelow(each) : each)));
    const configs =
      named
        ?.map((each) => path.resolve(cwd, each))
        .map((each) => (isFolder(each) ? path.join(each, "tsconfig.json") : each)) ??
      configsAmong(this.files, [cwd, ...starts.map((each) => (isFolder(each) ? each : path.dirname(each)))]);
    if (configs.length === 0)
      throw new UsageError(
        "No tsconfig.json or jsconfig.json was found. Add one, or name one with --project.",
      );
    const usable: FoundProject[] = [];
    for (const project of projectsFrom(configs)) {
      const problem = project.problem?.message;
      if (problem === undefined) usable.push(project);
      else if (
        project.fileNames.length === 0
          ? ((await this.config.configFor(path.join(path.dirname(project.path), "index.ts"))) ??
            path.dirname(project.path) === cwd)
          : await this.isWanted(project, paths)
      )
        this.unparsed.push(`${relativePath(cwd, project.path)}: ${problem}`);
    }
    return usable;
  }

  /** Whether a project may have a file to check: one that it lists, or that those import. */
  async isWanted(project: FoundProject, paths: readonly string[]): Promise<boolean> {
    const listed = project.fileNames.filter((each) => project.owns(each));
    const isBelow = paths.some(
      (each) =>
        path.resolve(this.cwd, each).startsWith(path.dirname(project.path) + path.sep) && listed.length > 0,
    );
    for (const file of listed)
      if (isSelected(this.cwd, paths, file) && (await this.config.configFor(file))) return true;
    return isBelow;
  }

  /** A program's files that are its to check. One that does not parse is noted. */
  async *sourcesOf(
    project: FoundProject,
    program: LoadedProgram,
    paths: readonly string[],
  ): AsyncIterable<ProjectFile> {
    const { cwd } = this;
    // Binding the files gives their nodes parents.
    program.getTypeChecker();
    for (const file of projectFilesOf(program)) {
      const name = path.resolve(file.fileName);
      const config =
        isSelected(cwd, paths, name) && project.owns(name) ? await this.config.configFor(name) : undefined;
      if (!config) continue;
      this.checked.add(name);
      const [error] = program.errorsIn(file, "syntax");
      if (error) {
        this.unparsed.push(`${locationText(locationIn(file, error.start), cwd)}: ${error.message}`);
        continue;
      }
      showProgress(`${String(this.checked.size)} ${relativePath(cwd, name)}`);
      this.unresolved.push(...untypedImportsIn(program, file));
      yield { program, file, ...config };
    }
  }

  /** Call it once all sources are read. It throws if there was none. */
  async finish(paths: readonly string[]): Promise<void> {
    showProgress("");
    for (const file of this.files.filter(
      (each) =>
        /\.([cm]?ts|tsx|vue|svelte)$/.test(each) &&
        !this.checked.has(each) &&
        isSelected(this.cwd, paths, each),
    ))
      if (await this.config.configFor(file)) this.leftOut.push(file);
    if (this.checked.size === 0)
      throw new UsageError(
        this.unparsed[0] ??
          `No file was checked: no tsconfig includes one ${paths.length > 0 ? "at these paths" : "in this folder"} that the config covers.`,
      );
  }

  async *sources(paths: readonly string[]): AsyncIterable<ProjectFile> {
    for (const project of await this.projects(paths))
      if (await this.isWanted(project, paths))
        yield* this.sourcesOf(project, this.compiler.loaderFor(project)(), paths);
    await this.finish(paths);
  }

  /** A file's findings in source order, with what suppresses each. */
  reportsOf(
    { program, file, settings, rules, warnings, prefix }: ProjectFile,
    baseline = this.baseline(),
  ): Report[] {
    const reports = engineFor(program, settings, this.cwd)
      .checkFile(file, rules)
      .sort((a, b) => a.location.start - b.location.start)
      .map((finding): Report => {
        const { start, column } = finding.location;
        const ruleId = `${prefix}/${finding.rule}`;
        return {
          finding,
          source: /^.*/.exec(sourceTextOf(file).slice(start - column + 1))?.[0] ?? "",
          ruleId,
          severity: warnings.has(finding.rule) ? "warning" : "error",
          suppressedBy: isDisabledAt(file, start, ruleId) ? "comment" : undefined,
        };
      });
    const open = reports.filter(({ suppressedBy }) => !suppressedBy);
    for (const [ruleId, own] of this.config.eslint
      ? groupBy(
          open.filter(({ severity }) => severity === "error"),
          (each) => each.ruleId,
        )
      : [])
      if (own.length <= bulkAllowance(this.cwd, file.fileName, ruleId))
        for (const each of own) each.suppressedBy = "bulk";
    for (const each of open)
      if (!each.suppressedBy && baseline.covers(each.finding)) each.suppressedBy = "baseline";
    return reports;
  }

  lint(source: ProjectFile): Promise<LineReport[]> {
    return Promise.resolve(
      this.reportsOf(source).map(({ ruleId, finding: { message, location }, suppressedBy }) => ({
        rule: ruleId,
        message,
        line: location.line,
        endLine: location.endLine,
        suppressedBy,
      })),
    );
  }

  policyNames(withSwitchedOff?: boolean): Promise<string[]> {
    return this.config.policyNames(withSwitchedOff);
  }
}
