import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { subjectNamed } from "../corpus/subjects.js";
import { addNativeCompiler } from "../corpus/workspace.js";
import { ROOT, writeFiles } from "../support/folders.js";
import { CONFIG, RIVALS } from "./scenarios.js";

const OXLINT_RULES = ["require-array-sort-compare", "no-misused-spread", "no-unsafe-argument"];

/** What runs ESLint, oxlint and the plugin's commands on one project, as a user would. */
export function commandsOn(name) {
  const { folder, sources } = subjectNamed(name);
  const configWith = (
    more,
  ) => `import plugin from ${JSON.stringify(pathToFileURL(path.join(ROOT, "dist/index.js")))};
    export default [plugin.configs.standalone, { linterOptions: { noInlineConfig: true } }, ${more}];`;
  writeFiles(folder, {
    "plain.eslint.mjs": configWith(""),
    "policies.eslint.mjs": configWith(`{ settings: { "container-types": ${JSON.stringify(CONFIG)} } }`),
    "empty.json": {},
    "three.oxlint.json": {
      categories: { correctness: "off" },
      rules: Object.fromEntries(OXLINT_RULES.map((rule) => [`typescript/${rule}`, "warn"])),
    },
  });
  addNativeCompiler(folder);

  const run = (script, ...args) => {
    const start = performance.now();
    const preload = ["--import", import.meta.resolve("./memory.js")];
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ["--max-old-space-size=8000", ...preload, script, ...args, ...sources],
      {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
        env: { ...process.env, OXLINT_TSGOLINT_PATH: path.join(RIVALS, "node_modules/.bin/tsgolint") },
      },
    );
    const time = performance.now() - start;
    if (status > 1 || /TypeScript \S+ is used|tsconfig-error/.test(stdout + stderr))
      throw new Error(stdout + stderr);
    const [, memory, compilerMemory] = /memory (\d+) (\d+)$/.exec(stderr).map(Number);
    return { time, memory, compilerMemory };
  };
  const eslint = (config) => run(path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "--config", config);
  const own = (...args) => run(path.join(ROOT, "dist/bin.js"), ...args);
  const oxlint = fs.realpathSync(path.join(RIVALS, "node_modules/oxlint/bin/oxlint"));
  return {
    eslint: () => eslint("plain.eslint.mjs"),
    check: () => own("check", "--config", "empty.json", "--compiler", "6"),
    native: () => own("check", "--config", "empty.json", "--compiler", "7"),
    oxlint: () => run(oxlint, "--type-aware", "--disable-nested-config", "--config", "three.oxlint.json"),
    policies: () => eslint("policies.eslint.mjs"),
    doctor: () => own("doctor", "--config", "policies.eslint.mjs"),
  };
}
