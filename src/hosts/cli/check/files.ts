import fs from "node:fs";
import path from "node:path";
import { memoize, toList } from "../../../collections.js";
import { collectInterruptions } from "../../../compiler/attempt.js";
import { projectFilesOf } from "../../../compiler/origin.js";
import type { LoadedProgram } from "../../../compiler/programs.js";
import type { Lookup } from "../../../consulted.js";
import { engineFor } from "../../../engine/engine.js";
import type { FoundProject } from "../../../projects/find.js";
import { expectFiles } from "../../../sites/helpers/index.js";
import { isDebugging } from "../../../switches.js";
import type { FileConfig } from "../config/source.js";
import type { FileCoverage } from "../coverage.js";
import { lint } from "../lint.js";
import type { Linted } from "../report.js";
import type { Run } from "../run.js";
import { type CheckedProject, keyOf, type StoredLookup } from "./cache.js";
import type { DependencyGraph, FileEngine } from "./dependencies.js";
import { Indexes } from "./indexes.js";
import { Trails } from "./trails.js";

type Files = CheckedProject["files"];

/** The resolved settings also have the files that their `path`s lead to. */
export const configKeyOf = memoize(
  ({
    written,
    origin,
    settings,
    entries,
    prefix,
    noInlineConfig,
    reportsUnusedDirectives,
  }: FileConfig): string =>
    keyOf(
      [written, entries, prefix, noInlineConfig, reportsUnusedDirectives],
      [
        origin.file,
        origin.root,
        origin.isESLint,
        origin.entries.map(({ files, ignores, rules = {} }) => [files, ignores, Object.keys(rules)]),
      ],
      [settings.policies.map((each) => each.settings), settings.types],
    ),
);

/** A project's program, with the config of each file that is the project's to check. */
export class ProjectFiles {
  private constructor(
    private readonly run: Run,
    private readonly project: FoundProject,
    private readonly program: LoadedProgram,
    private readonly fileNames: string[],
    private readonly configs: ReadonlyMap<string, FileConfig>,
  ) {}

  static async of(run: Run, project: FoundProject, program: LoadedProgram): Promise<ProjectFiles> {
    const names = projectFilesOf(program).map(({ fileName }) => path.resolve(fileName));
    const configs = new Map<string, FileConfig>();
    for (const name of names)
      for (const each of toList(await run.configIn(project, name))) configs.set(name, each);
    return new ProjectFiles(run, project, program, names, configs);
  }

  /** Lints all but the `kept` files. */
  async lint(kept: Files = {}, trails?: Trails): Promise<CheckedProject> {
    const { run, fileNames } = this;
    expectFiles(this.program, this.configs.size - Object.keys(kept).length);
    const covered = new Map<string, FileCoverage>();
    const linted = new Map<string, Linted>();
    for await (const source of run.sourcesOf(this.project, this.program, covered, (name) => name in kept)) {
      const name = path.resolve(source.file.fileName);
      const check = (): Linted => lint(run, source);
      linted.set(name, trails ? trails.record(name, check) : check());
    }
    const files: Files = {};
    for (const [name, config] of this.configs)
      for (const coverage of toList(covered.get(name)))
        files[name] = { configKey: configKeyOf(config), coverage, linted: linted.get(name) };
    // A slice of a string would keep the whole file's text alive.
    const copy = structuredClone({ fileNames, files });
    return { ...copy, files: { ...kept, ...copy.files } };
  }

  private engineUnder(config: FileConfig): FileEngine {
    return {
      engine: engineFor(this.program, config.settings, this.run.request.cwd),
      configKey: configKeyOf(config),
    };
  }

  /** Lints the files whose `earlier` findings the graph does not vouch for. It gives nothing if the result may not be a plain run's. */
  async lintChanged(graph: DependencyGraph, earlier: Files = {}): Promise<CheckedProject | undefined> {
    const trails = new Trails();
    const indexes = new Indexes(graph, trails);
    const holding = new Map<string, StoredLookup[]>();
    const [hasGrown, interruptions] = collectInterruptions(() => {
      for (const [name, config] of this.configs) {
        const checked = this.engineUnder(config);
        const lookups = earlier[name]?.configKey === checked.configKey && graph.lookupsHolding(name, checked);
        if (!lookups) continue;
        holding.set(name, lookups);
        indexes.use(
          lookups.map(({ search }) => search),
          checked,
        );
      }
      const stale = [...this.configs.keys()].filter((name) => !holding.has(name));
      expectFiles(this.program, new Set([...stale, ...indexes.stale.map((name) => path.resolve(name))]).size);
      return indexes.hasGrown();
    });
    if (interruptions.length > 0) return undefined;
    if (hasGrown) holding.clear();
    const kept = Object.fromEntries(
      [...holding.keys()].flatMap((name) => toList(earlier[name]).map((file) => [name, file])),
    );
    const checked = await this.lint(kept, trails);
    const spared = Object.keys(kept).length;
    // What a worker writes to `process.stderr` is sent on later, and is lost if the worker is ended first.
    if (isDebugging())
      fs.writeSync(
        2,
        `container-types: ${String(this.configs.size - spared)} checked, ${String(spared)} kept\n`,
      );
    // Whether a limit is reached, and at which file that is told, depends on the files that were checked before.
    if (Object.values(checked.files).some(({ coverage }) => coverage.interruptions?.length))
      return graph.hasEarlier ? undefined : checked;
    for (const [name, config] of this.configs) indexes.use(trails.searchesOf(name), this.engineUnder(config));
    const [, unanswered] = collectInterruptions(() => {
      indexes.askTheRest(hasGrown);
    });
    if (unanswered.length > 0) return checked;
    const lookups = trails.lookupsByFile();
    const lookupsOf = (name: string): Lookup[] => lookups.get(name) ?? [];
    for (const [name, config] of this.configs) {
      const held = holding.get(name);
      graph.note(name, held ? graph.keep(held) : graph.store(lookupsOf(name), this.engineUnder(config)));
    }
    indexes.store(lookupsOf);
    return { ...checked, dependencies: graph.data };
  }
}
