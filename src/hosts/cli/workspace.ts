import type { Program, ts } from "../../compiler/typescript.js";
import type { FileConfig } from "./config-source.js";

/** A file that has types, with what the config says of it. */
export interface ProjectFile extends FileConfig {
  program: Program;
  file: ts.SourceFile;
}

export interface LineReport {
  rule: string;
  message: string;
  line: number;
  endLine: number;
  suppressedBy?: "comment" | "bulk" | "baseline";
}

/** A project, as one kind of config describes it. */
export interface Workspace {
  /** The files at or below some paths, or all. */
  sources(paths: readonly string[]): AsyncIterable<ProjectFile>;
  /** The files met so far that do not parse, each with the cause. */
  unparsed: readonly string[];
  /** What a lint of one file reports, and what it suppresses. */
  lint(source: ProjectFile): Promise<LineReport[]>;
  /** The policies that the config spells out, whichever files they are for. */
  policyNames(withSwitchedOff?: boolean): Promise<string[]>;
}
