import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { RIVALS } from "./scenarios.js";

const env = { ...process.env, OXLINT_TSGOLINT_PATH: path.join(RIVALS, "node_modules/.bin/tsgolint") };

export const startNode = (cwd, args) => spawn(process.execPath, args, { cwd, env });

/** The sum of the peaks of a process and of those that it has started, in kB. It needs Linux. */
function memoryOf(id) {
  try {
    const read = (name) => fs.readFileSync(`/proc/${id}/${name}`, "utf8");
    const children = fs
      .readdirSync(`/proc/${id}/task`)
      .flatMap((thread) => read(`task/${thread}/children`).match(/\d+/g) ?? []);
    return children.reduce(
      (sum, each) => sum + memoryOf(each),
      Number(/VmHWM:\s*(\d+)/.exec(read("status"))[1]),
    );
  } catch {
    return 0;
  }
}

/** Runs a linter to its end, and gives its wall time, its peak memory and its output. */
export async function timed(cwd, args) {
  const [start, child] = [performance.now(), startNode(cwd, args)];
  let memory = 0;
  const timer = setInterval(() => (memory = Math.max(memory, memoryOf(child.pid))), 100);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  clearInterval(timer);
  if (status !== 0 && status !== 1) throw new Error(stdout + stderr);
  return { time: performance.now() - start, memory, stdout, stderr };
}
