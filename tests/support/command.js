import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeFolder, ROOT, writeFiles } from "./folders.js";

// Small projects outside the checkout, and the built command run in them.

export const BIN = path.join(ROOT, "dist/bin.js");

/** Without the DOM, which would take most of a run's time. */
export const TSCONFIG = {
  compilerOptions: { strict: true, target: "es2023", lib: ["es2023"], module: "preserve", noEmit: true },
};

export const SORT = "export const sorted = [2, 10].sort();";
export const ANY_MAP = "export const cache = new Map<string, any>();";
export const NO_ANY = { policies: { "no-any": { container: "Map", deny: "any" } } };

/** @returns {Promise<{ code: number | null, stdout: string, stderr: string }>} */
export function runNode(args, options) {
  const child = spawn(process.execPath, args, options);
  const texts = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (part) => (texts[name] += part));
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, ...texts })));
}

function commandsIn(cwd, env = {}) {
  const run = (...args) =>
    runNode([BIN, ...args], { cwd, env: { ...process.env, GITHUB_WORKSPACE: "", ...env } });
  const json = async (...args) => {
    const { stdout, stderr } = await run(...args, "--json");
    if (stdout === "") throw new Error(stderr);
    return JSON.parse(stdout);
  };
  return {
    run,
    json,
    /** Each as `file:line rule`. */
    reports: async (...args) =>
      (await json("check", ...args)).findings.map(
        ({ file, line, rule }) => `${file}:${line} ${rule.replace("container-types/", "")}`,
      ),
    /** What was not judged, by its cause. */
    gaps: async (...args) =>
      Object.fromEntries((await json("check", ...args)).notJudged.map(({ cause, items }) => [cause, items])),
  };
}

export function projectOf(files) {
  const folder = makeFolder(process.env.USER_HOMES, files);
  const link = (name, target) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.symlinkSync(path.resolve(folder, target), path.join(folder, name), "junction");
  };
  link("node_modules/eslint-plugin-container-types", ROOT);
  return {
    ...commandsIn(folder),
    folder,
    link,
    at: (name) => path.join(folder, name),
    runIn: (subfolder, ...args) => commandsIn(path.join(folder, subfolder)).run(...args),
    within: (subfolder, env) => commandsIn(path.join(folder, subfolder), env),
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    write: (more) => writeFiles(folder, more),
  };
}

/** The text of an ESLint config, in which `plugin` is ours. */
export const eslintConfig = (...entries) =>
  `import plugin from "eslint-plugin-container-types"; export default [${entries.join()}];`;
