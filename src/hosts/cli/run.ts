import fs from "node:fs";
import path from "node:path";
import { memoize, once, toList } from "../../collections.js";
import { locationText, relativePath } from "../../compiler/locations.js";
import { mappingOf } from "../../compiler/mapping.js";
import { projectFilesOf } from "../../compiler/origin.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import type { Program, ts } from "../../compiler/typescript.js";
import {
  configsAmong,
  type FoundProject,
  JAVASCRIPT_FILE,
  projectsFrom,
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
import { importsBehindIgnored } from "./ignored-imports.js";
import { type InlineConfig, inlineConfigOf, mayEnableRule } from "./inline-config.js";
import { isInside, requireExisting, Selection } from "./selection.js";
import { logProject, showProgress } from "./terminal.js";
import { brokenProjectsOf, recordTheRest, recordWhatMatchesNothing, type Scope } from "./unjudged.js";
import { UsageError } from "./usage-error.js";

/** A file that has types, with what the config and its own comments say of it. */
export interface ProjectFile extends FileConfig, InlineConfig {
  program: Program;
  file: ts.SourceFile;
  coverage: FileCoverage;
}

/** A run that read no file. */
export class NothingChecked extends UsageError {}

/** Goes through the files that a command is asked about, one program at a time, and records its coverage. */
export class Run implements Scope {
  readonly coverage = new Coverage();
  readonly selection: Selection;
  readonly configs: ConfigLookup;
  private readonly chosenRules: ChosenRules | undefined;
  readonly wanted = new Map<string, FileConfig>();

  /** `isInspection` is for the commands that also look at files with no rule on, and at all that ESLint would lint. */
  constructor(
    readonly request: Request,
    paths: readonly string[],
    private readonly isInspection = false,
  ) {
    const { cwd, config, preset, projects = [], rules, session } = request;
    requireExisting(cwd, [...toList(config), ...projects]);
    this.selection = new Selection(cwd, paths);
    this.configs = new ConfigLookup({ cwd, config, preset, generation: session?.generation });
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

  /** The config of a file of a project's program, if the file is still to be checked and is that project's to check. */
  async configIn(project: FoundProject, file: string): Promise<FileConfig | undefined> {
    if (this.coverage.files.has(file) || !project.owns(file)) return undefined;
    return this.wanted.get(file) ?? this.configFor(file);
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

  readonly listed = once(() => new Set(this.allProjects().flatMap(({ fileNames }) => fileNames)));

  private readonly findWanted = once(async (): Promise<void> => {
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
  });

  hasWork(file: string): boolean {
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

  /** The projects that may have to be loaded. One is spared if those before it turn out to have its files. */
  async neededProjects(): Promise<FoundProject[]> {
    await this.findWanted();
    return this.allProjects().filter((project) => !project.problem && this.isNeeded(project));
  }

  /** The projects to load. Take each one's `sourcesOf` before the next, and then call `finish`. */
  async *projects(): AsyncIterable<FoundProject> {
    for (const project of await this.neededProjects())
      if (this.isNeeded(project)) {
        this.coverage.missingTypePackages.set(project.path, missingTypePackagesOf(project));
        logProject(relativePath(this.request.cwd, project.path), this.wanted.size);
        yield project;
      }
    const strays = [...this.wanted].flatMap(([file, { origin, rules }]) =>
      origin.isESLint &&
      rules.size > 0 &&
      /\.([cm]?ts|tsx)$/.test(file) &&
      this.hasWork(file) &&
      !brokenProjectsOf(this, file)
        ? file
        : [],
    );
    if (this.isInspection && !this.request.projects && strays.length > 0)
      yield { ...inferredProject(this.request.cwd, strays), owns: (file) => strays.includes(file) };
  }

  /** A program's files that are its to check. The coverage of each goes into `covered`. */
  async *sourcesOf(
    project: FoundProject,
    program: LoadedProgram,
    covered = this.coverage.files,
    isSpared: (name: string) => boolean = () => false,
  ): AsyncIterable<ProjectFile> {
    const { cwd } = this.request;
    // Binding the files gives their nodes parents.
    program.getTypeChecker();
    const behindUnder = memoize((origin: ConfigSource) => importsBehindIgnored(program, origin));
    for (const file of projectFilesOf(program)) {
      const name = path.resolve(file.fileName);
      const config = await this.configIn(project, name);
      if (!config || isSpared(name)) continue;
      const inline = inlineConfigOf(file, config, this.chosenRules?.names);
      const coverage: FileCoverage = {
        project: project.isInferred ? undefined : project.path,
        config: config.origin.file,
        skipped: inline.rules.size === 0 ? "no-rule" : undefined,
      };
      covered.set(name, coverage);
      // With no rule on, its comments may still be mistaken or unused.
      if (coverage.skipped && !this.isInspection && inline.mistakes.length + inline.directives.length === 0)
        continue;
      const [error] = program.errorsIn(file, "syntax");
      if (error) {
        coverage.skipped = file.isDeclarationFile ? "declaration-syntax" : "syntax";
        coverage.detail = `${locationText(error, cwd)}: ${error.message}`;
        continue;
      }
      showProgress(`${String(covered.size)} ${relativePath(cwd, name)}`);
      coverage.untypedImports = untypedImportsIn(program, file);
      coverage.untypedImportsBehind = (await behindUnder(config.origin))(file);
      const markup = mappingOf(file)?.unreadMarkup;
      if (markup?.code.length) coverage.unreadMarkup = { cause: markup.cause };
      yield { program, file, coverage, ...config, ...inline };
    }
  }

  async *sources(): AsyncIterable<ProjectFile> {
    for await (const project of this.projects())
      yield* this.sourcesOf(project, this.request.compiler.loaderFor(project)());
    await this.finish();
  }

  /** Call it once all sources are read. It throws if there was none. */
  async finish(): Promise<void> {
    showProgress("");
    this.chosenRules?.requirePolicies();
    await recordTheRest(this);
    await recordWhatMatchesNothing(this);
    const isRead = ({ skipped }: FileCoverage): boolean =>
      skipped === undefined ||
      skipped === "declaration-syntax" ||
      (this.isInspection && skipped === "no-rule");
    if ([...this.coverage.files.values()].some(isRead)) return;
    const gaps = await this.gaps();
    const errors = messagesOf(gaps, true);
    const where = this.selection.paths.length > 0 ? "at these paths" : "in this folder";
    const causes =
      gaps.length > 0
        ? messagesOf(gaps, false)
        : [`There is no source file ${where} that the config covers.`];
    throw new NothingChecked((errors.length > 0 ? errors : ["No file was checked.", ...causes]).join(" "));
  }

  async gaps(): Promise<Gap[]> {
    return gapsIn(this.coverage, this.request.cwd, (await this.rootConfig()).root);
  }
}
