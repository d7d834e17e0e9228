import { spawn } from "node:child_process";
import { onTestFinished, vi } from "vitest";
import { BIN } from "./command.js";

/** Starts `check --watch --json`, and gives a function that waits until its latest state is the expected one. */
export function watching({ folder, env = {} }: { folder: string; env?: object }, ...args) {
  const child = spawn(process.execPath, [BIN, "check", "--watch", "--json", ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (part) => (output += part));
  return (test) => vi.waitFor(() => test(output), { timeout: 60_000, interval: 50 });
}

export const latestIn = (output) => JSON.parse(output.match(/^\{\n[^]*?^\}$/gm)?.at(-1) ?? "null");
