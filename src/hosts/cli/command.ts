/** The command was asked something that it cannot answer. Its message is one line. */
export class UsageError extends Error {}

export interface Outcome {
  /** What `--json` prints. */
  data: object;
  lines: readonly string[];
  hasFindings: boolean;
}

export interface Request {
  operands: readonly string[];
  cwd: string;
  /** An ESLint config other than the one that ESLint would find. */
  config?: string;
}

export interface Command {
  usage: string;
  summary: string;
  run(request: Request): Promise<Outcome>;
}
