import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ESLint } from "eslint";
import plugin from "eslint-plugin-container-types";
import { spawnSync } from "node:child_process";
import { install, ROOT } from "../support/folders.js";

/** Outside the checkout, whose own `node_modules` would otherwise lend types to the code that is linted. */
export const CORPUS = path.resolve(process.env.CORPUS ?? path.join(os.tmpdir(), "container-types-corpus"));
const INSTALLED = path.join(CORPUS, "packages");

/** Each package, with what its `src/` needs of the compiler beyond the shared options. */
export const PACKAGES = {
  rxjs: {},
  zod: { paths: { zod: ["./src/index.ts"], "zod/*": ["./src/*/index.ts"] } },
  effect: { exactOptionalPropertyTypes: true, paths: { "effect/*": ["./src/*.ts"] } },
  mongodb: {},
  "@xterm/xterm": {
    experimentalDecorators: true,
    paths: { "common/*": ["./src/common/*"], "browser/*": ["./src/browser/*"], "vs/*": ["./src/vs/*"] },
  },
  "vega-lite": { resolveJsonModule: true, strictNullChecks: false, strictPropertyInitialization: false },
  tldraw: { jsx: "react-jsx" },
  "@theia/core": { experimentalDecorators: true, jsx: "react", strictPropertyInitialization: false },
};

const SHARED_OPTIONS = {
  strict: true,
  target: "ES2022",
  lib: ["ESNext", "DOM"],
  module: "preserve",
  types: ["node"],
  skipLibCheck: true,
  noEmit: true,
};

export const folderOf = (name) => path.join(INSTALLED, "projects", name.replace("@", "").replace("/", "-"));

/** Installs the pinned packages and lays each one's source out as a project, outside `node_modules`. */
export function prepareCorpus() {
  fs.cpSync(path.join(import.meta.dirname, "packages"), INSTALLED, { recursive: true });
  install(INSTALLED, ["--legacy-peer-deps"]);
  for (const name of Object.keys(PACKAGES)) layOut(name, folderOf(name));
}

export function layOut(name, folder) {
  const installed = path.join(INSTALLED, "node_modules", name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(installed, "src"), path.join(folder, "src"), {
    recursive: true,
    filter: (file) => !/tsconfig.*\.json$/.test(file),
  });
  const own = path.join(installed, "node_modules");
  if (fs.existsSync(own)) fs.symlinkSync(own, path.join(folder, "node_modules"));
  fs.copyFileSync(path.join(installed, "package.json"), path.join(folder, "package.json"));
  const compilerOptions = { ...SHARED_OPTIONS, ...PACKAGES[name] };
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
}

/** The parser of `standalone`, which also takes the files that no tsconfig has. */
const { parser } = plugin.configs.standalone.languageOptions;

export const parserOptionsFor = (folder) => ({
  projectService: true,
  tsconfigRootDir: folder,
  disallowAutomaticSingleRunInference: true,
});

/** Runs the plugin's command under a config of its own, and gives what it prints as JSON. */
export function runCommand(folder, config, ...args) {
  const file = path.join(CORPUS, `config-${process.pid}.json`);
  fs.writeFileSync(file, JSON.stringify(config));
  const command = [
    "--max-old-space-size=8000",
    path.join(ROOT, "dist/bin.js"),
    ...args,
    "--config",
    file,
    "--json",
  ];
  const { stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (stdout === "") throw new Error(stderr);
  return { ...JSON.parse(stdout), stderr };
}

export function linterFor(folder, configs, options = {}) {
  const typed = {
    files: ["**/*.ts", "**/*.tsx"],
    languageOptions: {
      parser,
      parserOptions: parserOptionsFor(folder),
    },
  };
  return new ESLint({
    cwd: folder,
    overrideConfigFile: true,
    overrideConfig: [{ ignores: ["**/*.{js,cjs,mjs}"] }, ...configs, typed],
    allowInlineConfig: false,
    ...options,
  });
}

/** For each report that the corpus is known to give: the first preset that gives it, and its label. */
export function recordedReports(file = "verdicts.json") {
  return JSON.parse(fs.readFileSync(path.join(import.meta.dirname, file), "utf8")).reports;
}
