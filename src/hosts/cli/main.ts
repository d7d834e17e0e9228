import { PRESETS } from "../../engine/presets.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import { Compiler } from "../../projects/compiler.js";
import { isDebugging } from "../../switches.js";
import { firstLineOf, hint } from "../../wording.js";
import { CHECK } from "./check.js";
import type { Command, Outcome } from "./command.js";
import { DOCTOR } from "./doctor.js";
import { EXPLAIN } from "./explain.js";
import { FIX } from "./fix/index.js";
import { INFER } from "./infer.js";
import { COMMON_OPTIONS, type OptionName, OPTIONS, readArguments, usageOf } from "./options.js";
import { json, type Line, printable, render, showProgress, styled } from "./terminal.js";
import { UsageError } from "./usage-error.js";

const COMMANDS = new Map([
  ["check", CHECK],
  ["fix", FIX],
  ["doctor", DOCTOR],
  ["explain", EXPLAIN],
  ["infer", INFER],
]);

function helpFor(commands: readonly Command[]): Line[] {
  const describe = (name: OptionName): string => `${usageOf(name).padEnd(20)}  ${OPTIONS[name].help}`;
  return [
    ...commands.flatMap(({ usage, summary, options = [] }) => [
      [`${NAMESPACE} `, styled("bold", usage)],
      ...[summary, ...options.map(describe)].map((line) => `    ${line}`),
    ]),
    "",
    ...COMMON_OPTIONS.map(describe),
    "",
    "It exits with 0, with 1 if it has findings, and with 2 if it cannot answer.",
  ];
}

function complain(message: string): void {
  process.stderr.write(`${NAMESPACE}: ${printable(message)}\n`);
}

async function answer(args: string[]): Promise<Omit<Outcome, "data">> {
  const { flags, positionals } = readArguments(args);
  const [name, ...operands] = positionals;
  const command = COMMANDS.get(name ?? "");
  if (flags.version) return { lines: [manifest.version], hasFindings: false };
  if (flags.help === true || name === "help")
    return { lines: helpFor(command ? [command] : [...COMMANDS.values()]), hasFindings: false };
  if (!command) {
    const problem = name === undefined ? "Name a command." : `${JSON.stringify(name)} is not a command.`;
    throw new UsageError(problem + hint(name ?? "?", [...COMMANDS.keys()]));
  }
  const known: readonly string[] = [...COMMON_OPTIONS, ...(command.options ?? [])];
  const stray = Object.keys(flags).find((key) => !known.includes(key));
  if (stray !== undefined) throw new UsageError(`${name ?? ""} has no option --${stray}.`);
  const preset = PRESETS.find((each) => each === flags.preset);
  if (flags.preset !== undefined && !preset)
    throw new UsageError(
      `--preset ${JSON.stringify(flags.preset)} is no preset.${hint(flags.preset, PRESETS)}`,
    );
  const cwd = process.cwd();
  const compiler = new Compiler(cwd, flags.compiler);
  const { config, project: projects, rule: rules } = flags;
  const outcome = await command
    .run({ operands, cwd, compiler, config, projects, preset, rules, flags })
    .finally(() => {
      compiler.close();
    });
  compiler.notes.forEach(complain);
  return flags.json ? { ...outcome, lines: [json(outcome.data)] } : outcome;
}

/** A reader that has had enough, as `head` does, is no failure. */
function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error || (error as NodeJS.ErrnoException).code === "EPIPE") resolve();
      else reject(new UsageError(`The output cannot be written: ${error.message}`));
    });
  });
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  // Without a listener, a failed write would end the process with a trace.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    const { lines, hasFindings, problems = [] } = await answer(args);
    await print(`${lines.map(render).join("\n")}\n`);
    problems.forEach(complain);
    return problems.length > 0 ? 2 : hasFindings ? 1 : 0;
  } catch (error) {
    showProgress("");
    complain(error instanceof UsageError ? error.message : firstLineOf(error));
    if (isDebugging() && error instanceof Error) process.stderr.write(`${error.stack ?? ""}\n`);
    return 2;
  }
}
