import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeFolder, ROOT } from "../support/folders.js";

// A user's machine: a folder outside the checkout, and commands run in it.

export const HOME = makeFolder(process.env.USER_HOMES);

/** What npm tells its scripts about this checkout would mislead the npm that runs in another folder. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_ENV|VITEST)/.test(name),
  ),
);

/** @returns {Promise<{ code: number, stdout: string, stderr: string }>} */
export function attempt(cwd, program, ...args) {
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

export async function run(cwd, program, ...args) {
  const { code, stdout, stderr } = await attempt(cwd, program, ...args);
  if (code !== 0) throw new Error(`${[program, ...args].join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** The versions that these tests install, so that a release elsewhere cannot fail them. */
export const VERSIONS = {
  eslint: "10.17.0",
  typescript: "6.0.3",
  "typescript-eslint": "8.77.0",
  jiti: "2.7.0",
  "@biomejs/biome": "2.6.11",
  next: "16.5.3",
  "eslint-config-next": "16.5.3",
  react: "19.2.0",
  "react-dom": "19.2.0",
  oxlint: "1.99.0",
  pnpm: "10.34.10",
  yarn: "1.22.22",
  "@yarnpkg/cli-dist": "4.18.1",
  bun: "1.5.0",
  "@types/node": "20.19.43",
  vue: "3.5.48",
  "vue-eslint-parser": "10.5.1",
  svelte: "5.63.0",
  "svelte-eslint-parser": "1.13.0",
  "vscode-langservers-extracted": "4.10.0",
};

export const pinned = (...names) => names.map((name) => `${name}@${VERSIONS[name]}`);

/** Runs an installed program, which `npx` would take a second to find. */
export function bin(cwd, name, ...args) {
  const file = path.join("node_modules/.bin", name);
  const inFolder = (folder) =>
    fs.existsSync(path.join(folder, file)) || folder === path.dirname(folder)
      ? folder
      : inFolder(path.dirname(folder));
  return attempt(cwd, path.join(inFolder(cwd), file), ...args);
}

export const command = (cwd, ...args) => bin(cwd, "container-types", ...args);

/** The package as `npm run build` last left it. */
export async function pack() {
  const output = await run(ROOT, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", HOME);
  const [{ filename, files }] = JSON.parse(output);
  return { tarball: path.join(HOME, filename), files: files.map((file) => file.path) };
}

export async function projectWith(packages, files = {}) {
  const folder = makeFolder(HOME, { "package.json": { private: true, type: "module" }, ...files });
  await run(folder, "npm", "install", "--save-dev", ...packages);
  return folder;
}

/** Runs the `eslint` command, and gives each report as `file:line rule`. */
export async function eslint(cwd, ...args) {
  const { stdout, stderr } = await bin(cwd, "eslint", "--format", "json", ...args, ".");
  if (!stdout.startsWith("[")) throw new Error(stdout + stderr);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ line, ruleId, message }) => {
      const file = path.relative(cwd, filePath).replaceAll(path.sep, "/");
      return `${file}:${line} ${ruleId?.replace("container-types/", "") ?? message}`;
    }),
  );
}

export const TSCONFIG = {
  compilerOptions: { strict: true, target: "ES2022", module: "nodenext", skipLibCheck: true, noEmit: true },
  include: ["src"],
};

export const STANDALONE = `import plugin from "eslint-plugin-container-types";
export default [plugin.configs.standalone];`;

/** A fault for every rule, and the reports that `strict` gives for it. */
export const FAULTY = {
  "tsconfig.json": TSCONFIG,
  "src/store.ts": `export function save<T>(value: T): string { return JSON.stringify(value); }
    /** @constraint T allow string */
    export function label<T extends unknown[]>(...values: T): T { return values; }
    /** @constraint within iteration sorted */
    export function search(within: Iterable<number>): unknown { return within; }`,
  "src/faults.ts": `import { label, save, search } from "./store.js";
    export const saved = save({ tags: new Set(["a"]) });
    export const sorted = [2, 10].sort();
    export const ranked = [2, 10].sort((a, b) => (a > b ? 1 : 0));
    export const labels = label("due", new Date());
    export const found = search(new Set([1]));
    export const seen = [{ id: 1 }].includes({ id: 1 });
    /** @trait plane */
    export class Money {}
    export const cache = new Map();
    const ids = [1], all: unknown[] = ids; all.push("a");`,
};

export const STRICT_REPORTS = [
  "require-plain-data",
  "require-comparable-elements",
  "valid-comparator",
  "allowed-types",
  "require-ordered-container",
  "no-identity-lookup",
  "valid-constraint",
  undefined,
  "no-untyped-container",
  "no-unsafe-widening",
].flatMap((rule, index) => (rule ? `src/faults.ts:${index + 2} ${rule}` : []));

export const RECOMMENDED_REPORTS = STRICT_REPORTS.slice(0, -2);

/** A config that sets the parser up by itself, as a project with typescript-eslint has. */
export const typedConfig = (parserOptions, more = "") => `
  import plugin from "eslint-plugin-container-types";
  import tseslint from "typescript-eslint";
  export default [
    plugin.configs.strict,
    { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser, parserOptions: ${JSON.stringify(parserOptions)} } },
    ${more}
  ];`;
