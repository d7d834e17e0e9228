import type { Interruption } from "../../compiler/attempt.js";
import type { Location } from "../../compiler/locations.js";
import type { ProjectConfig } from "../../projects/tsconfig.js";

/** Why a file was not judged. */
export type SkipCause =
  "no-project" | "broken-project" | "no-rule" | "missing" | "unreadable" | "syntax" | "declaration-syntax";

export interface FileCoverage {
  /** The path of its tsconfig. */
  project?: string;
  /** The path of its config. The default config has none. */
  config?: string;
  /** Absent if it was judged. */
  skipped?: SkipCause;
  /** The syntax error, with its line. */
  detail?: string;
  /** The modules that it imports and that have no types, once for each import. */
  untypedImports?: readonly string[];
  /** The same for the ignored files that it imports, such as generated code, by their paths. */
  untypedImportsBehind?: Record<string, readonly string[]>;
  /** The places where a question got no answer while it was judged. */
  interruptions?: readonly { location: Location; why: Interruption }[];
  /** Set for a component of which only the scripts were judged. It has a cause if the project's tool failed on it. */
  unreadMarkup?: { cause?: string };
}

/** What a run judged and what it did not. It is plain data, which every command and format reads. */
export class Coverage {
  /** Each file that was asked about and that its config does not ignore. */
  readonly files = new Map<string, FileCoverage>();
  /** The projects that cannot be read, and that these files may need. */
  readonly brokenProjects = new Map<string, NonNullable<ProjectConfig["problem"]>>();
  /** For each project that was loaded, the entries of its `types` that are not installed. */
  readonly missingTypePackages = new Map<string, readonly string[]>();
  /** The paths of the command line that stand for no source file, or only for ignored ones. */
  readonly emptyPaths: { text: string; isIgnored: boolean }[] = [];
  /** The `files` of a config that match nothing. */
  readonly emptyPatterns: { text: string; config: string }[] = [];
  /** The files that look like a config and were not used. */
  readonly unusedConfigs: { file: string; cause: string }[] = [];

  /** `file` is the importer, or the tsconfig for its `types`. */
  get untypedImports(): { file: string; module: string }[] {
    const byFile = [...this.files].map(([file, { untypedImports = [] }]) => [file, untypedImports] as const);
    const behind = new Map(
      [...this.files.values()].flatMap((each) => Object.entries(each.untypedImportsBehind ?? {})),
    );
    return [...this.missingTypePackages, ...byFile, ...behind].flatMap(([file, modules]) =>
      modules.map((module) => ({ file, module })),
    );
  }

  get interruptions(): NonNullable<FileCoverage["interruptions"]> {
    return [...this.files.values()].flatMap(({ interruptions = [] }) => interruptions);
  }

  get unreadMarkup(): { file: string; cause?: string }[] {
    return [...this.files].flatMap(([file, { unreadMarkup }]) =>
      unreadMarkup ? { file, ...unreadMarkup } : [],
    );
  }

  /** The files that were skipped for a cause, or with none those that were judged. */
  filesWhere(skipped: SkipCause | undefined): string[] {
    return [...this.files].flatMap(([file, each]) => (each.skipped === skipped ? file : []));
  }

  isJudged(file: string): boolean {
    const covered = this.files.get(file);
    return covered !== undefined && covered.skipped === undefined;
  }
}
