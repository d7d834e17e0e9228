import type { Compiler } from "../../projects/compiler.js";

export interface Outcome {
  /** What `--json` prints. */
  data: object;
  lines: readonly string[];
  hasFindings: boolean;
  /** What kept it from doing all of its job. */
  problems?: readonly string[];
}

export interface Request {
  operands: readonly string[];
  cwd: string;
  /** A config other than the one that would be found. */
  config?: string;
  /** The tsconfig files to use, in place of those that would be found. */
  projects?: readonly string[];
  compiler: Compiler;
  format?: string;
  flags: Partial<Record<"update-baseline" | "suggestions" | "dry-run", boolean>>;
}

export interface Command {
  usage: string;
  summary: string;
  /** The help for the options that only it has. */
  options?: Record<string, string>;
  run(request: Request): Promise<Outcome>;
}
