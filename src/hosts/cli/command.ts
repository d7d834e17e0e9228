import type { Preset } from "../../engine/presets.js";
import type { Compiler } from "../../projects/compiler.js";
import type { Session } from "./check/session.js";
import type { Flags, OptionName } from "./options.js";
import type { Line } from "./terminal.js";

export interface Outcome {
  /** What `--json` prints. */
  data: object;
  lines: readonly Line[];
  hasFindings: boolean;
  /** What kept it from doing all of its job. */
  problems?: readonly string[];
}

export interface Request {
  operands: readonly string[];
  cwd: string;
  /** A config other than those that would be found. */
  config?: string;
  /** The tsconfig files to use, in place of those that would be found. */
  projects?: readonly string[];
  preset?: Preset;
  /** The only rules to run. */
  rules?: readonly string[];
  compiler: Compiler;
  flags: Flags;
  /** Set under `--watch`. */
  session?: Session;
}

export interface Command {
  usage: string;
  summary: string;
  /** The options that it has beside the common ones. */
  options?: readonly OptionName[];
  run(request: Request): Promise<Outcome>;
}
