// Loaded before a command, to print the peak memory of its process and of TypeScript 7's. The latter needs Linux.
import { ChildProcess } from "node:child_process";
import fs from "node:fs";

let child = 0;
const { spawn } = ChildProcess.prototype;
ChildProcess.prototype.spawn = function (options) {
  const result = spawn.call(this, options);
  const destroy = this.stdout.destroy.bind(this.stdout);
  // The compiler ends as soon as its pipes are closed.
  this.stdout.destroy = (error) => {
    const status = `/proc/${this.pid}/status`;
    const text = fs.existsSync(status) ? fs.readFileSync(status, "utf8") : "";
    child = Math.max(child, Number(/VmHWM:\s*(\d+)/.exec(text)?.[1] ?? 0));
    return destroy(error);
  };
  return result;
};
process.on("exit", () => process.stderr.write(`\nmemory ${process.resourceUsage().maxRSS} ${child}`));
