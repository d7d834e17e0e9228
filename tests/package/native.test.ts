import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";

import path from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { makeFolder, ROOT } from "../support/folders.js";
import { attempt, FAULTY, HOME } from "./user.js";

const BIN = path.join(ROOT, "dist/bin.js");
const POLICIES = { policies: { keys: { container: "Map", deny: "any" } } };

const projectOf = (files) => makeFolder(HOME, { "package.json": { type: "module" }, ...FAULTY, ...files });

test.for([["doctor"], ["explain", "src/faults.ts:2"], ["infer", "label"]])(
  "%s answers on TypeScript 7 as on 6",
  async (args) => {
    const folder = projectOf({ "container-types.config.json": POLICIES });
    const on = (version) => attempt(folder, process.execPath, BIN, ...args, "--compiler", version);
    const native = await on("7");
    expect(native).toMatchObject({ stdout: expect.stringMatching(/Map|Set|Date/), stderr: "" });
    expect(native).toEqual(await on("6"));
  },
);

test("an error about the output does not keep a project from TypeScript 7", async () => {
  const folder = projectOf({ "tsconfig.json": { compilerOptions: { allowJs: true } }, "src/plain.js": "" });
  expect(await attempt(folder, process.execPath, BIN, "check", "--compiler", "7")).toMatchObject({
    code: 1,
    stderr: "",
  });
});

/** Starts a `check` that lasts some seconds, and gives the process of its compiler too. */
async function startCheck(flags = ["--compiler", "7"], length = 100) {
  const sorts = "[2, 10].map((each) => each).sort();\n".repeat(200);
  const files = Array.from({ length }, (_, index) => [`src/file${String(index)}.ts`, sorts]);
  const command = spawn(process.execPath, [BIN, "check", ...flags], {
    cwd: projectOf({
      ...Object.fromEntries(files),
      "node_modules/typescript/package.json": { version: "7.1.2" },
    }),
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(() => void command.kill());
  const childOf = () => spawnSync("pgrep", ["-P", String(command.pid)], { encoding: "utf8" }).stdout;
  await expect.poll(childOf, { timeout: 60_000, interval: 20 }).toMatch(/^\d+\n$/);
  return { command, compiler: Number(execFileSync("pgrep", ["-P", String(command.pid)])) };
}

/** A process that has ended stays listed until its parent collects it. */
const isRunning = (id) =>
  /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(id)], { encoding: "utf8" }).stdout);

const onPosix = test.skipIf(process.platform === "win32");

onPosix.for(["SIGINT", "SIGKILL"] as const)(
  "the compiler's process ends with ours, on %s",
  async (signal) => {
    const { command, compiler } = await startCheck();
    expect(isRunning(compiler)).toBe(true);
    command.kill(signal);
    await expect.poll(() => isRunning(compiler), { timeout: 60_000 }).toBe(false);
  },
);

onPosix("a signal that is no reason to stop does not end the run", async () => {
  const { command } = await startCheck(["--compiler", "7"], 15);
  const timer = setInterval(() => command.kill("SIGCHLD"), 2);
  onTestFinished(() => void clearInterval(timer));
  const [stderr, [code]] = await Promise.all([text(command.stderr), once(command, "exit")]);
  expect([stderr, code]).toEqual(["", 1]);
});

onPosix("the compiler's death is exit 2, with one sentence", async () => {
  const { command, compiler } = await startCheck();
  expect(compiler).toBeGreaterThan(1);
  process.kill(compiler, "SIGKILL");
  const [stderr, [code]] = await Promise.all([text(command.stderr), once(command, "exit")]);
  expect(stderr).toMatch(/^container-types: The process of TypeScript 7 has ended unexpectedly.*\n$/);
  expect(code).toBe(2);
});

onPosix.for([[[]], [["--cache"]]])(
  "if 7 was not asked for, its death is told, and the findings come from 6, with %j",
  async ([flags]) => {
    const { command, compiler } = await startCheck(flags, 15);
    process.kill(compiler, "SIGKILL");
    const [stderr, [code]] = await Promise.all([text(command.stderr), once(command, "exit")]);
    expect(stderr).toMatch(
      /TypeScript 7 has ended unexpectedly. TypeScript \S+ is used for tsconfig.json in its place.\n$/,
    );
    expect(code).toBe(1);
  },
);
