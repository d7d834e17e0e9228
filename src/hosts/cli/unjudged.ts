import fs from "node:fs";
import path from "node:path";
import { once } from "../../collections.js";
import {
  configsAmong,
  filesBelow,
  type FoundProject,
  reachedFrom,
  SOURCE_FILE,
} from "../../projects/find.js";
import type { ConfigLookup } from "./config/lookup.js";
import type { FileConfig } from "./config/source.js";
import type { Coverage, SkipCause } from "./coverage.js";
import { matcherOfGlobs, type Selection } from "./selection.js";
import { hiddenSourcesIn, worthNaming } from "./strays.js";

/** What a run was asked about. */
export interface Scope {
  request: { cwd: string };
  coverage: Coverage;
  selection: Selection;
  configs: ConfigLookup;
  /** The source files at the paths that their config does not ignore. */
  wanted: ReadonlyMap<string, FileConfig>;
  allProjects(): FoundProject[];
  /** The files that some project lists. */
  listed(): ReadonlySet<string>;
  configFor(file: string): Promise<FileConfig | undefined>;
  /** Whether a file is yet to be read. */
  hasWork(file: string): boolean;
}

/** The projects that cannot be read and that list a file, or that the nearest tsconfig leads to. */
export function brokenProjectsOf(scope: Scope, file: string): FoundProject[] | undefined {
  const all = scope.allProjects();
  if (!all.some(({ problem }) => problem)) return undefined;
  const read = (config: string): FoundProject => all.find((each) => each.path === config) as FoundProject;
  const nearest = (): string[] =>
    configsAmong([], [path.dirname(file)]).filter((each) => all.some(({ path: known }) => known === each));
  const candidates = scope.listed().has(file)
    ? all.filter((each) => each.owns(file))
    : nearest().flatMap((each) => reachedFrom(each, read));
  const broken = candidates.filter(({ problem }) => problem);
  return broken.length > 0 ? broken : undefined;
}

function causeOf(scope: Scope, file: string): SkipCause {
  if (!scope.hasWork(file)) return "no-rule";
  if (!scope.listed().has(file)) return "no-project";
  return fs.existsSync(file) ? "unreadable" : "missing";
}

/** Records why each file that no program had was not judged. */
export async function recordTheRest(scope: Scope): Promise<void> {
  const { coverage, selection } = scope;
  const rest = [...scope.wanted].filter(([file]) => !coverage.files.has(file));
  const unlisted = rest.flatMap(([file]) => (scope.listed().has(file) || selection.names(file) ? [] : file));
  const named = new Set(worthNaming(unlisted, scope.allProjects(), scope.request.cwd));
  const noteBroken = ({ path: config, problem }: FoundProject): void => {
    if (problem) coverage.brokenProjects.set(config, problem);
  };
  for (const [file, config] of rest) {
    const isListed = scope.listed().has(file);
    if (!isListed && !selection.names(file) && !named.has(file)) continue;
    const broken = scope.hasWork(file) ? brokenProjectsOf(scope, file) : undefined;
    broken?.forEach(noteBroken);
    const owner = broken?.[0] ?? (isListed ? scope.allProjects().find((each) => each.owns(file)) : undefined);
    const skipped = broken ? "broken-project" : causeOf(scope, file);
    coverage.files.set(file, { config: config.origin.file, project: owner?.path, skipped });
  }
  for (const file of hiddenSourcesIn(scope.request.cwd)) {
    const config = coverage.files.has(file) ? undefined : await scope.configFor(file);
    if (config?.rules.size) coverage.files.set(file, { config: config.origin.file, skipped: "no-project" });
  }
  // One that lists nothing may be meant for files that are yet to be generated.
  for (const project of scope.allProjects())
    if (
      project.problem &&
      project.fileNames.length === 0 &&
      (await scope.configFor(path.join(path.dirname(project.path), "index.ts")))
    )
      noteBroken(project);
}

export async function recordWhatMatchesNothing(scope: Scope): Promise<void> {
  const { coverage, selection } = scope;
  const covered = [...coverage.files.keys()];
  for (const operand of selection.paths.length > 0 ? selection.operands : [])
    if (!covered.some((each) => operand.includes(each)))
      coverage.emptyPaths.push({
        text: operand.text,
        isIgnored: operand.files.some((each) => SOURCE_FILE.test(each)),
      });
  for (const { file: config = "", root, filePatterns } of await scope.configs.sources()) {
    const sources = once(() => filesBelow(root, true).filter((each) => SOURCE_FILE.test(each)));
    for (const { text, globs } of filePatterns) {
      const matches = matcherOfGlobs(root, globs);
      if (!covered.some(matches) && !sources().some(matches)) coverage.emptyPatterns.push({ text, config });
    }
  }
  for (const [file, cause] of scope.configs.unused) coverage.unusedConfigs.push({ file, cause });
}
