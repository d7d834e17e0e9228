import fs from "node:fs";
import path from "node:path";
import { once, toList } from "../../collections.js";
import { locationText, relativePath } from "../../compiler/locations.js";
import { mappingOf } from "../../compiler/mapping.js";
import { projectFilesOf } from "../../compiler/origin.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import type { Program, ts } from "../../compiler/typescript.js";
import {
  configsAmong,
  filesMatching,
  type FoundProject,
  JAVASCRIPT_FILE,
  projectsFrom,
  reachedFrom,
  SOURCE_FILE,
} from "../../projects/find.js";
import { missingTypePackagesOf, untypedImportsIn } from "../../projects/missing-types.js";
import { inferredProject } from "../../projects/tsconfig.js";
import type { Request } from "./command.js";
import { ChosenRules } from "./config/chosen-rules.js";
import { ConfigLookup } from "./config/lookup.js";
import type { ConfigSource, FileConfig } from "./config/source.js";
import { Coverage, type FileCoverage } from "./coverage.js";
import { type Gap, gapsIn, messagesOf } from "./gaps.js";
import { type InlineConfig, inlineConfigOf, mayEnableRule } from "./inline-config.js";
import { isInside, requireExisting, Selection } from "./selection.js";
import { worthNaming } from "./strays.js";
import { logProject, showProgress } from "./terminal.js";
import { UsageError } from "./usage-error.js";

/** A file that has types, with what the config and its own comments say of it. */
export interface ProjectFile extends FileConfig, InlineConfig {
  program: Program;
  file: ts.SourceFile;
}

/** Goes through the files that a command is asked about, one program at a time, and records its coverage. */
export class Run {
  readonly coverage = new Coverage();
  readonly selection: Selection;
  readonly configs: ConfigLookup;
  private readonly chosenRules: ChosenRules | undefined;
  /** The source files at the paths that their config does not ignore. */
  private readonly wanted = new Map<string, FileConfig>();
  private hasYielded = false;

  /** `isInspection` is for the commands that also look at files with no rule on, and at all that ESLint would lint. */
  constructor(
    readonly request: Request,
    paths: readonly string[],
    private readonly isInspection = false,
  ) {
    const { cwd, config, preset, projects = [], rules } = request;
    requireExisting(cwd, [...toList(config), ...projects]);
    this.selection = new Selection(cwd, paths);
    this.configs = new ConfigLookup({ cwd, config, preset });
    this.chosenRules = rules && new ChosenRules(rules);
  }

  /** The config of the working folder. */
  rootConfig(): Promise<ConfigSource> {
    return this.configs.sourceFor(this.request.cwd);
  }

  async configFor(file: string): Promise<FileConfig | undefined> {
    if (!this.selection.includes(file)) return undefined;
    const config = await (await this.configs.sourceFor(path.dirname(file))).configFor(file);
    return config && this.chosenRules ? this.chosenRules.apply(config) : config;
  }

  private record(file: string, config: FileConfig, coverage: FileCoverage): void {
    this.coverage.files.set(file, { config: config.origin.file, ...coverage });
  }

  /** The projects that are named, or that lie at or above the paths, whether they can be read or not. */
  readonly allProjects = once((): FoundProject[] => {
    const { cwd, projects } = this.request;
    const named = projects
      ?.map((each) => path.resolve(cwd, each))
      .map((each) => (fs.statSync(each).isDirectory() ? path.join(each, "tsconfig.json") : each));
    const { files, operands } = this.selection;
    return projectsFrom(named ?? configsAmong(files, [cwd, ...operands.flatMap(({ folders }) => folders)]));
  });

  private readonly listed = once(() => new Set(this.allProjects().flatMap(({ fileNames }) => fileNames)));

  private async findWanted(): Promise<void> {
    showProgress("Reading the project…");
    const root = await this.rootConfig();
    if (this.allProjects().length === 0 && !(this.isInspection && root.isESLint))
      throw new UsageError(
        "No tsconfig.json or jsconfig.json was found. Add one, or name one with --project.",
      );
    for (const file of new Set([...this.selection.files, ...this.listed()])) {
      const config =
        SOURCE_FILE.test(file) &&
        !file.includes(`${path.sep}node_modules${path.sep}`) &&
        (await this.configFor(file));
      if (config) this.wanted.set(file, config);
    }
  }

  private hasWork(file: string): boolean {
    const config = this.wanted.get(file);
    if (!config || this.coverage.files.has(file)) return false;
    return this.isInspection || config.rules.size > 0 || mayEnableRule(file, config);
  }

  /** Whether a project may have a file to check: one that it lists, or one in its folder that those may import. */
  private isNeeded(project: FoundProject): boolean {
    const mayImport = (file: string): boolean =>
      isInside(path.dirname(project.path), file) &&
      !this.listed().has(file) &&
      (!JAVASCRIPT_FILE.test(file) || project.parsed?.options.allowJs === true);
    return (
      project.fileNames.some((file) => project.owns(file) && this.hasWork(file)) ||
      (project.fileNames.length > 0 &&
        [...this.wanted.keys()].some((file) => mayImport(file) && this.hasWork(file)))
    );
  }

  /** The projects to load. Take each one's `sourcesOf` before the next, and then call `finish`. */
  async *projects(): AsyncIterable<FoundProject> {
    await this.findWanted();
    for (const project of this.allProjects())
      if (!project.problem && this.isNeeded(project)) {
        logProject(relativePath(this.request.cwd, project.path), this.wanted.size);
        yield project;
      }
    const strays = [...this.wanted].flatMap(([file, { origin, rules }]) =>
      origin.isESLint &&
      rules.size > 0 &&
      /\.([cm]?ts|tsx)$/.test(file) &&
      this.hasWork(file) &&
      !this.brokenProjectOf(file)
        ? file
        : [],
    );
    if (this.isInspection && !this.request.projects && strays.length > 0)
      yield { ...inferredProject(this.request.cwd, strays), owns: (file) => strays.includes(file) };
  }

  /** A program's files that are its to check. */
  async *sourcesOf(project: FoundProject, program: LoadedProgram): AsyncIterable<ProjectFile> {
    const { cwd } = this.request;
    const { files, untypedImports } = this.coverage;
    // Binding the files gives their nodes parents.
    program.getTypeChecker();
    untypedImports.push(...missingTypePackagesOf(project).map((module) => ({ file: project.path, module })));
    for (const file of projectFilesOf(program)) {
      const name = path.resolve(file.fileName);
      const config =
        !files.has(name) && project.owns(name) && (this.wanted.get(name) ?? (await this.configFor(name)));
      if (!config) continue;
      const covered = { project: project.isInferred ? undefined : project.path };
      const inline = inlineConfigOf(file, config, this.chosenRules?.names);
      const isOff = inline.rules.size === 0;
      this.record(name, config, { ...covered, skipped: isOff ? "no-rule" : undefined });
      // Its comments may still be mistaken or unused.
      if (isOff && !this.isInspection && inline.mistakes.length + inline.directives.length === 0) continue;
      const [error] = program.errorsIn(file, "syntax");
      if (error) {
        const detail = `${locationText(error, cwd)}: ${error.message}`;
        this.record(name, config, {
          ...covered,
          skipped: file.isDeclarationFile ? "declaration-syntax" : "syntax",
          detail,
        });
        continue;
      }
      showProgress(`${String(files.size)} ${relativePath(cwd, name)}`);
      untypedImports.push(...untypedImportsIn(program, file).map((module) => ({ file: name, module })));
      const markup = mappingOf(file)?.unreadMarkup;
      if (markup?.code.length) this.coverage.unreadMarkup.push({ file: name, cause: markup.cause });
      this.hasYielded ||= !isOff || this.isInspection;
      yield { program, file, ...config, ...inline };
    }
  }

  async *sources(): AsyncIterable<ProjectFile> {
    for await (const project of this.projects())
      yield* this.sourcesOf(project, this.request.compiler.loaderFor(project)());
    await this.finish();
  }

  /** The project that cannot be read and that lists a file, or that the nearest tsconfig leads to. */
  private brokenProjectOf(file: string): FoundProject[] | undefined {
    const all = this.allProjects();
    if (!all.some(({ problem }) => problem)) return undefined;
    const read = (config: string): FoundProject => all.find((each) => each.path === config) as FoundProject;
    const nearest = (): string[] =>
      configsAmong([], [path.dirname(file)]).filter((each) => all.some(({ path: known }) => known === each));
    const candidates = this.listed().has(file)
      ? all.filter((each) => each.owns(file))
      : nearest().flatMap((each) => reachedFrom(each, read));
    const broken = candidates.filter(({ problem }) => problem);
    return broken.length > 0 ? broken : undefined;
  }

  private async recordTheRest(): Promise<void> {
    const { coverage, selection } = this;
    const rest = [...this.wanted].filter(([file]) => !coverage.files.has(file));
    const unlisted = rest.flatMap(([file]) => (this.listed().has(file) || selection.names(file) ? [] : file));
    const named = new Set(worthNaming(unlisted, this.allProjects(), this.request.cwd));
    const noteBroken = ({ path: config, problem }: FoundProject): void => {
      if (problem) coverage.brokenProjects.set(config, problem);
    };
    for (const [file, config] of rest) {
      const isListed = this.listed().has(file);
      if (!isListed && !selection.names(file) && !named.has(file)) continue;
      const broken = this.hasWork(file) ? this.brokenProjectOf(file) : undefined;
      broken?.forEach(noteBroken);
      const owner =
        broken?.[0] ?? (isListed ? this.allProjects().find((each) => each.owns(file)) : undefined);
      const skipped = broken
        ? "broken-project"
        : !this.hasWork(file)
          ? "no-rule"
          : isListed
            ? "unreadable"
            : "no-project";
      this.record(file, config, { project: owner?.path, skipped });
    }
    // One that lists nothing may be meant for files that are yet to be generated.
    for (const project of this.allProjects())
      if (
        project.problem &&
        project.fileNames.length === 0 &&
        (await this.configFor(path.join(path.dirname(project.path), "index.ts")))
      )
        noteBroken(project);
  }

  private async recordWhatMatchesNothing(): Promise<void> {
    const { coverage, selection } = this;
    const covered = [...coverage.files.keys()];
    for (const operand of selection.paths.length > 0 ? selection.operands : [])
      if (!covered.some((each) => operand.includes(each)))
        coverage.emptyPaths.push({
          text: operand.text,
          isIgnored: operand.files.some((each) => SOURCE_FILE.test(each)),
        });
    for (const { file: config = "", root, filePatterns } of await this.configs.sources())
      for (const { text, globs } of filePatterns)
        if (!filesMatching(root, globs, true).some((each) => SOURCE_FILE.test(each)))
          coverage.emptyPatterns.push({ text, config });
    for (const [file, cause] of this.configs.unused) coverage.unusedConfigs.push({ file, cause });
  }

  /** Call it once all sources are read. It throws if there was none. */
  async finish(): Promise<void> {
    showProgress("");
    this.chosenRules?.requirePolicies();
    await this.recordTheRest();
    await this.recordWhatMatchesNothing();
    if (this.hasYielded) return;
    const gaps = await this.gaps();
    const errors = messagesOf(gaps, true);
    const where = this.selection.paths.length > 0 ? "at these paths" : "in this folder";
    const causes =
      gaps.length > 0
        ? messagesOf(gaps, false)
        : [`There is no source file ${where} that the config covers.`];
    throw new UsageError((errors.length > 0 ? errors : ["No file was checked.", ...causes]).join(" "));
  }

  async gaps(): Promise<Gap[]> {
    return gapsIn(this.coverage, this.request.cwd, (await this.rootConfig()).root);
  }
}
