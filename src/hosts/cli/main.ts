import { parseArgs } from "node:util";
import { manifest, NAMESPACE } from "../../manifest.js";
import { isDebugging } from "../../switches.js";
import { hint } from "../../wording.js";
import { CHECK } from "./check.js";
import type { Command } from "./command.js";
import { Compiler } from "../../projects/compiler.js";
import { DOCTOR } from "./doctor.js";
import { EXPLAIN } from "./explain.js";
import { FIX } from "./fix.js";
import { printable } from "./formats.js";
import { INFER } from "./infer.js";
import { showProgress, styled } from "./terminal.js";
import { UsageError } from "./usage-error.js";

const COMMANDS = new Map([
  ["check", CHECK],
  ["fix", FIX],
  ["doctor", DOCTOR],
  ["explain", EXPLAIN],
  ["infer", INFER],
]);

const OPTIONS = {
  json: { type: "boolean" },
  project: { type: "string", short: "p", multiple: true },
  compiler: { type: "string" },
  format: { type: "string", short: "f" },
  "update-baseline": { type: "boolean" },
  suggestions: { type: "boolean" },
  "dry-run": { type: "boolean" },
  config: { type: "string", short: "c" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function helpFor(commands: readonly Command[]): string {
  return [
    ...commands.flatMap(({ usage, summary, options = {} }) => [
      `${NAMESPACE} ${styled("bold", usage)}`,
      ...[summary, ...Object.values(options)].map((line) => `    ${line}`),
    ]),
    "",
    "--json             Print JSON.",
    "-c, --config FILE  Use this config, the plugin's own or ESLint's.",
    "-p, --project FILE Use this tsconfig. It can be given more than once.",
    "--compiler 6|7     Use this TypeScript, where the project has version 7.",
    "-h, --help         Print this.",
    "-v, --version      Print the version.",
    "",
    "It exits with 0, with 1 if it has findings, and with 2 if it cannot answer.",
  ].join("\n");
}

async function answer(
  args: string[],
): Promise<[text: string, hasFindings: boolean, problems?: readonly string[]]> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [name, ...operands] = positionals;
  const command = COMMANDS.get(name ?? "");
  if (values.version) return [manifest.version, false];
  if (values.help === true || name === "help")
    return [helpFor(command ? [command] : [...COMMANDS.values()]), false];
  if (!command) {
    const problem = name === undefined ? "Name a command." : `${JSON.stringify(name)} is not a command.`;
    throw new UsageError(problem + hint(name ?? "?", [...COMMANDS.keys()]));
  }
  const stray = Object.keys(values).find(
    (key) =>
      [...COMMANDS.values()].some(({ options = {} }) => key in options) && !(key in (command.options ?? {})),
  );
  if (stray !== undefined) throw new UsageError(`${name ?? ""} has no option --${stray}.`);
  const cwd = process.cwd();
  const compiler = new Compiler(cwd, values.compiler);
  const request = {
    operands,
    cwd,
    compiler,
    config: values.config,
    projects: values.project,
    format: values.format,
    flags: values,
  };
  const { data, lines, hasFindings, problems } = await command.run(request).finally(() => {
    compiler.close();
  });
  for (const note of compiler.notes) process.stderr.write(`${NAMESPACE}: ${printable(note)}\n`);
  return [values.json ? JSON.stringify(data, undefined, 2) : lines.join("\n"), hasFindings, problems];
}

/** ESLint puts words of its own around an error that a rule throws. */
function oneLine(error: unknown): string {
  const [first = ""] = (error instanceof Error ? error.message : String(error)).trim().split("\n");
  return first.replace(/^Error while loading rule '.*?': /, "");
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    const [text, hasFindings, problems = []] = await answer(args);
    process.stdout.write(`${text}\n`);
    for (const problem of problems) process.stderr.write(`${NAMESPACE}: ${printable(problem)}\n`);
    return problems.length > 0 ? 2 : hasFindings ? 1 : 0;
  } catch (error) {
    showProgress("");
    process.stderr.write(`${NAMESPACE}: ${oneLine(error)}\n`);
    if (isDebugging() && error instanceof Error) process.stderr.write(`${error.stack ?? ""}\n`);
    return 2;
  }
}
