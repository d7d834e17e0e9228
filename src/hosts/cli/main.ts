import { isMainThread } from "node:worker_threads";
import { NativeFailure } from "../../compiler/native/failure.js";
import { PRESETS } from "../../engine/presets.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import { Compiler } from "../../projects/compiler.js";
import { isDebugging } from "../../switches.js";
import { firstLineOf, hint } from "../../wording.js";
import { CHECK } from "./check/index.js";
import { Session } from "./check/session.js";
import { watch } from "./check/watch.js";
import { serveAsWorker } from "./check/workers.js";
import type { Command, Outcome, Request } from "./command.js";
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

type Answer = Omit<Outcome, "data">;

async function runOnce(command: Command, request: Omit<Request, "compiler">): Promise<Answer> {
  const compiler = new Compiler(request.cwd, request.flags.compiler);
  const outcome = await command.run({ ...request, compiler }).finally(() => {
    compiler.close();
  });
  compiler.notes.forEach(complain);
  return request.flags.json ? { ...outcome, lines: [json(outcome.data)] } : outcome;
}

/** If TypeScript 7 fails and was not asked for, the whole run is done again on 6. */
async function run(command: Command, request: Omit<Request, "compiler">): Promise<Answer> {
  try {
    return await runOnce(command, request);
  } catch (error) {
    if (!(error instanceof NativeFailure) || request.flags.compiler !== undefined) throw error;
    showProgress("");
    complain(`${error.summary} Starting again with \`--compiler 6\`.`);
    request.session?.close();
    return runOnce(command, { ...request, flags: { ...request.flags, compiler: "6" } });
  }
}

/** Prints the state after each change. A mistake in a config is printed too, and the next save may mend it. */
function runAfterEachSave(command: Command, request: Omit<Request, "compiler">): Promise<never> {
  const other = (["update-baseline", "prune-baseline"] as const).find((each) => request.flags[each]);
  if (other) throw new UsageError(`--watch and --${other} cannot be used together.`);
  const session = new Session();
  let last: string | undefined;
  return watch(request.cwd, session, async () => {
    const answer = await run(command, { ...request, session }).catch((error: unknown): Answer => {
      session.close();
      return { lines: [], hasFindings: false, problems: [messageOf(error)] };
    });
    showProgress("");
    const state = JSON.stringify([answer, answer.lines.length > 0 && session.checks]);
    if (state === last) return;
    if (last !== undefined && process.stdout.isTTY) console.clear();
    last = state;
    // Nobody reads on.
    if (!(await show(answer))) process.exit(0);
    process.stderr.write("Watching for changes. Press Ctrl+C to stop.\n");
  });
}

async function answer(args: string[]): Promise<Answer> {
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
  const { config, project: projects, rule: rules } = flags;
  const request = { operands, cwd: process.cwd(), config, projects, preset, rules, flags };
  return flags.watch ? runAfterEachSave(command, request) : run(command, request);
}

/** Returns false if the reader has had enough, as `head` does, which is no failure. */
async function show({ lines, problems = [] }: Answer): Promise<boolean> {
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
    process.stdout.write(lines.map((line) => `${render(line)}\n`).join(""), resolve);
  });
  if (error && error.code !== "EPIPE") throw new UsageError(`The output cannot be written: ${error.message}`);
  problems.forEach(complain);
  return !error;
}

const messageOf = (error: unknown): string =>
  error instanceof UsageError ? error.message : firstLineOf(error);

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  if (!isMainThread) {
    serveAsWorker();
    return 0;
  }
  // Without a listener, a failed write would end the process with a trace.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    const given = await answer(args);
    await show(given);
    return given.problems?.length ? 2 : given.hasFindings ? 1 : 0;
  } catch (error) {
    showProgress("");
    complain(messageOf(error));
    if (isDebugging() && error instanceof Error) process.stderr.write(`${error.stack ?? ""}\n`);
    return 2;
  }
}
