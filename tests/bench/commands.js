import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { subjectNamed } from "../corpus/subjects.js";
import { ROOT, writeFiles } from "../support/folders.js";
import { CONFIG } from "./scenarios.js";

const REPORT_MEMORY = `data:text/javascript,process.on("exit",()=>process.stderr.write("\\nmemory "+process.resourceUsage().maxRSS))`;

/** Runs ESLint and the plugin's commands on one application, as a user would. */
export function measureCommands(name) {
  const { folder, sources } = subjectNamed(name);
  const configWith = (
    more,
  ) => `import plugin from ${JSON.stringify(pathToFileURL(path.join(ROOT, "dist/index.js")))};
    export default [plugin.configs.standalone, { linterOptions: { noInlineConfig: true } }, ${more}];`;
  writeFiles(folder, {
    "plain.eslint.mjs": configWith(""),
    "policies.eslint.mjs": configWith(`{ settings: { "container-types": ${JSON.stringify(CONFIG)} } }`),
    "empty.json": {},
  });
  const native = path.join(folder, "node_modules/@typescript/native");
  fs.mkdirSync(path.dirname(native), { recursive: true });
  if (!fs.existsSync(native))
    fs.symlinkSync(path.join(ROOT, "node_modules/@typescript/native"), native, "junction");

  const run = (script, ...args) => {
    const start = performance.now();
    const command = [
      "--max-old-space-size=8000",
      "--import",
      REPORT_MEMORY,
      path.join(ROOT, script),
      ...args,
      ...sources,
    ];
    const { status, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status > 1) throw new Error(stderr);
    return {
      time: performance.now() - start,
      memory: Number(/memory (\d+)$/.exec(stderr)[1]),
      isRefused: stderr.includes("refuses"),
    };
  };
  const eslint = (config) => run("node_modules/eslint/bin/eslint.js", "--config", config);
  return {
    eslint: eslint("plain.eslint.mjs"),
    check: run("dist/bin.js", "check", "--config", "empty.json", "--compiler", "6"),
    native: run("dist/bin.js", "check", "--config", "empty.json", "--compiler", "7"),
    policies: eslint("policies.eslint.mjs"),
    doctor: run("dist/bin.js", "doctor", "--config", "policies.eslint.mjs"),
  };
}
