import path from "node:path";
import { expect, test } from "vitest";
import { eslintConfig, projectOf, runNode, SORT, TSCONFIG } from "../support/command.js";
import { ROOT } from "../support/folders.js";

const SORTED = "require-comparable-elements";
const withOptions = (options, more = {}) => ({
  compilerOptions: { ...TSCONFIG.compilerOptions, ...options },
  ...more,
});

const GLOBAL_TYPES = {
  "tsconfig.json": TSCONFIG,
  "node_modules/@types/sizes/index.d.ts": "declare const sizes: number[];",
  "a.ts": "export const sorted = sizes.sort();",
};
const onVersion = (version) => ({ "node_modules/typescript/package.json": { name: "typescript", version } });

test.for([
  ["5 is installed", onVersion("5.4.5"), 1],
  ["5 is asked for", { "package.json": { devDependencies: { typescript: "^5.4.0" } } }, 1],
  ["6 is installed", onVersion("6.0.3"), 0],
])("every @types package is loaded just before TypeScript 6: %s", async ([, files, count]) => {
  expect(await projectOf({ ...GLOBAL_TYPES, ...files }).reports()).toHaveLength(count);
});

test("a project on TypeScript 5 is not strict unless it says so", async () => {
  const files = {
    "tsconfig.json": { compilerOptions: { lib: ["es2023"] } },
    "container-types.config.json": { policies: { present: { container: "Set", deny: "undefined" } } },
    "a.ts": "export const names = new Set<string | undefined>();",
  };
  expect(await projectOf({ ...files, ...onVersion("5.9.3") }).reports()).toEqual([]);
  expect(await projectOf({ ...files, ...onVersion("6.0.3") }).reports()).toEqual(["a.ts:1 policy/present"]);
});

test("`standalone` keeps the defaults of TypeScript 5 too", async () => {
  const { folder } = projectOf({
    ...GLOBAL_TYPES,
    ...onVersion("5.4.5"),
    "eslint.config.mjs": eslintConfig("plugin.configs.standalone"),
  });
  const { stdout } = await runNode([path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "."], {
    cwd: folder,
  });
  expect(stdout).toMatch(/a\.ts\n.*require-comparable-elements\n\n.* 1 problem/);
});

test("in an editor, `standalone` lints a project on TypeScript 5 whose tsconfig lacks its base", async () => {
  const { folder } = projectOf({
    ...onVersion("5.4.5"),
    "app/tsconfig.json": { extends: "./.generated/tsconfig.json" },
    "app/a.ts": "export const sizes = [2, 10].sort();",
    "eslint.config.mjs": eslintConfig("plugin.configs.standalone"),
  });
  const { stdout } = await runNode([path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "app"], {
    cwd: folder,
    env: { ...process.env, TSESTREE_SINGLE_RUN: "false" },
  });
  expect(stdout).toMatch(/a\.ts\n.*require-comparable-elements\n\n.* 1 problem/);
});

function workspace(manifest, tsconfig, module = "@shop/model") {
  const project = projectOf({
    "model/package.json": { name: "@shop/model", ...manifest },
    "model/tsconfig.json": withOptions({ paths: { "@/*": ["./src/*"] }, ...tsconfig }, { include: ["src"] }),
    "model/src/index.ts": 'export { prices } from "@/prices";',
    "model/src/prices.ts": "export const prices = (): number[] => [3, 20];",
    "api/tsconfig.json": withOptions({ paths: { "@/*": ["./*"] } }),
    "api/prices.ts": "export const prices = (): string[] => [];",
    "api/a.ts": `import { prices } from "${module}"; export const sorted = prices().sort();`,
  });
  project.link("node_modules/@shop/model", "model");
  return project;
}

test.for([
  ["types", { types: "dist/index.d.ts" }, { rootDir: "src", outDir: "dist" }],
  ["main", { main: "build/lib/index.js" }, { outDir: "build/lib" }],
  ["a bundler's exports", { exports: { ".": { import: "./dist/esm/index.mjs" } } }, {}],
  ["a pattern of exports", { exports: { "./*": "./dist/*.js" } }, {}, "@shop/model/prices"],
  ["a path into the output", {}, { outDir: "dist" }, "@shop/model/dist/index"],
])("a package that is not built is read from its source, under its own paths: %s", async ([, ...parts]) => {
  const { findings, notJudged } = await workspace(parts[0], parts[1], parts[2]).json("check");
  expect([findings.map(({ file }) => file), notJudged]).toEqual([["api/a.ts"], []]);
});

test("TypeScript 7 reads a package that is not built from its source too", async () => {
  const { run } = workspace({ types: "dist/index.d.ts" }, { outDir: "dist" });
  const { stdout, stderr } = await run("check", "--compiler", "7");
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^api\/a.ts:1:/), ""]);
});

test("a jsconfig beside a tsconfig is read too", async () => {
  const { reports } = projectOf({
    "tsconfig.json": TSCONFIG,
    "jsconfig.json": TSCONFIG,
    "a.ts": SORT,
    "b.js": SORT,
  });
  expect(await reports()).toEqual([`a.ts:1 ${SORTED}`, `b.js:1 ${SORTED}`]);
});

const API = { "api/tsconfig.json": TSCONFIG, "api/a.ts": SORT, "web/src/a.ts": "" };

test.for([
  [{ extends: "./.svelte-kit/tsconfig.json" }, "Run `npx svelte-kit sync` in web"],
  [
    {
      files: [],
      references: [{ path: "./.nuxt/tsconfig.app.json" }, { path: "./.nuxt/tsconfig.node.json" }],
    },
    "Run `npx nuxt prepare` in web",
  ],
  [{ extends: "@tsconfig/strictest" }, "Run `pnpm install`,"],
  ["{ broken", "Correct it"],
])(
  "a tsconfig that cannot be read gets one line, and the others are checked: %j",
  async ([tsconfig, advice]) => {
    const { run, write } = projectOf({ ...API, "pnpm-lock.yaml": "", "web/tsconfig.json": tsconfig });
    const { code, stdout, stderr } = await run("check");
    expect([code, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(advice)]]);
    expect(stderr).toContain('`ignores: ["web"]`');
    expect(stdout).toMatch(/api\/a.ts:1[^]*\^\n\nChecked 1 file/);
    write({ "container-types.config.json": { ignores: ["web"] } });
    expect(await run("check")).toMatchObject({ code: 1, stderr: "" });
  },
);

test.for([
  [
    "a dependency that is not installed",
    { "package.json": { dependencies: { left: "1" } }, "yarn.lock": "" },
    "left/pad",
    "`yarn install`",
  ],
  ["Plug'n'Play", { "package.json": { dependencies: { left: "1" } }, ".pnp.cjs": "" }, "left", "Plug'n'Play"],
  [
    "Prisma's placeholder",
    { "node_modules/@prisma/client/index.d.ts": "export declare const PrismaClient: any;" },
    "@prisma/client",
    "`npx prisma generate`",
  ],
  [
    "Prisma's output",
    { "package.json": { devDependencies: { prisma: "7" } }, "node_modules/prisma/package.json": {} },
    "./generated/prisma/client",
    "`npx prisma generate`",
  ],
])("an import with no types says what to run: %s", async ([, files, module, advice]) => {
  const { json } = projectOf({
    ...files,
    "tsconfig.json": TSCONFIG,
    "a.ts": `export { PrismaClient } from ${JSON.stringify(module)};`,
  });
  expect((await json("check")).notJudged).toMatchObject([
    { items: [module], message: expect.stringContaining(advice) },
  ]);
});

test("a generated Prisma client is no gap", async () => {
  const { gaps } = projectOf({
    "tsconfig.json": TSCONFIG,
    "node_modules/@prisma/client/index.d.ts": "export declare class PrismaClient {}",
    "a.ts": 'export { PrismaClient } from "@prisma/client";',
  });
  expect(await gaps()).toEqual({});
});

test("a syntax error in a declaration file is named, and is no failure", async () => {
  const { run } = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": "", "env.d.ts": "declare const = ;" });
  expect(await run("check")).toMatchObject({ code: 0, stdout: expect.stringContaining("env.d.ts") });
});

test("under an ESLint config, doctor also sees files that no tsconfig has", async () => {
  const policies = JSON.stringify({ policies: { dates: { container: "Set", deny: "Date" } } });
  const { json } = projectOf({
    "a.ts": "export const days = new Set<Date>();",
    "eslint.config.mjs": eslintConfig("plugin.configs.standalone", `...plugin.define(${policies})`),
  });
  expect((await json("doctor")).policies).toMatchObject([{ name: "dates", failing: 1 }]);
});
