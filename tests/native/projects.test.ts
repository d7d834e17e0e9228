import fs from "node:fs";
import { expect, test } from "vitest";
import { projectOf, SORT, TSCONFIG } from "../support/command.js";

const withOptions = (options, more = {}) => ({
  compilerOptions: { ...TSCONFIG.compilerOptions, ...options },
  ...more,
});
const PRICES = "export const prices: number[] = [];";
const NAMES = "export const prices: string[] = [];";
const TYPED_PRICES = "export declare const prices: number[];";
const sorting = (module) => `import { prices } from "${module}"; export const sorted = prices.sort();`;
const ON_5 = { "node_modules/typescript/package.json": { name: "typescript", version: "5.4.5" } };
const OLD = { module: "commonjs", moduleResolution: "node" };
const FOUND = ["a.ts:1 require-comparable-elements"];

/** In each, the sort in `a.ts` is reported only if the project is read as version 6 reads it. */
const PROJECTS = {
  baseUrl: {
    "tsconfig.json": withOptions({ baseUrl: "src" }),
    "src/shop/prices.ts": PRICES,
    "a.ts": sorting("shop/prices"),
  },
  "paths below baseUrl": {
    "tsconfig.json": withOptions({ baseUrl: "src", paths: { "@/*": ["shop/*"] } }),
    "src/shop/prices.ts": PRICES,
    "shop/prices.ts": NAMES,
    "a.ts": sorting("@/prices"),
  },
  "baseUrl beside paths that do not match": {
    "tsconfig.json": withOptions({ baseUrl: "src", paths: { "@/*": ["absent/*"] } }),
    "src/shop/prices.ts": PRICES,
    "a.ts": sorting("shop/prices"),
  },
  "paths in a config that is extended": {
    "base/paths.json": withOptions({ paths: { "@/*": ["./shop/*"] } }),
    "tsconfig.json": { extends: "./base/paths.json" },
    "base/shop/prices.ts": PRICES,
    "a.ts": sorting("@/prices"),
  },
  "node10, which ignores exports": {
    "tsconfig.json": withOptions(OLD),
    "node_modules/shop/package.json": { name: "shop", exports: { ".": "./index.js" } },
    "node_modules/shop/inner.d.ts": TYPED_PRICES,
    "a.ts": sorting("shop/inner"),
  },
  "classic resolution": {
    "tsconfig.json": withOptions({ module: "amd", moduleResolution: "classic", outFile: "out.js" }),
    "prices.ts": PRICES,
    "a.ts": sorting("prices"),
  },
  "the target ES5": {
    "tsconfig.json": { compilerOptions: { target: "es5", downlevelIteration: true } },
    "a.ts": SORT,
  },
  "the defaults of TypeScript 5": {
    ...ON_5,
    "tsconfig.json": TSCONFIG,
    "node_modules/@types/sizes/index.d.ts": "declare const sizes: number[];",
    "a.ts": "export const sorted = sizes.sort();",
  },
  "a referenced project with a baseUrl, which is not built": {
    "tsconfig.json": withOptions({}, { include: ["a.ts"], references: [{ path: "model" }] }),
    "model/tsconfig.json": withOptions({
      composite: true,
      noEmit: false,
      baseUrl: "src",
      rootDir: "src",
      outDir: "dist",
    }),
    "model/src/index.ts": 'export { prices } from "prices";',
    "model/src/prices.ts": PRICES,
    "a.ts": sorting("./model/src"),
  },
  "a project on 5 with references, in which an error names a module": {
    ...ON_5,
    "tsconfig.json": withOptions({}, { include: ["a.ts"], references: [{ path: "model" }] }),
    "model/tsconfig.json": withOptions({ composite: true, noEmit: false }),
    "model/index.ts": PRICES,
    "a.ts": `import * as model from "./model"; const take = (size: number) => model.prices; export const sorted = take(model).sort();`,
  },
  "a package that replaces a part of the standard library": {
    ...ON_5,
    "tsconfig.json": withOptions({ lib: ["es2022", "dom"] }),
    "node_modules/@typescript/lib-dom/index.d.ts": "declare const sizes: number[];",
    "a.ts": "export const sorted = sizes.sort();",
  },
  "a package that is not built": {
    "tsconfig.json": withOptions({}, { include: ["a.ts"] }),
    "model/package.json": { name: "model", types: "dist/index.d.ts" },
    "model/tsconfig.json": withOptions({ baseUrl: "src" }),
    "model/src/index.ts": 'export { prices } from "prices";',
    "model/src/prices.ts": PRICES,
    "a.ts": sorting("./model"),
  },
};

async function outcomeOn(project, version) {
  const { stdout, stderr } = await project.run("check", "a.ts", "--json", "--compiler", version);
  return { ...JSON.parse(stdout), notes: stderr.split("\n").filter((line) => line.includes("is used")) };
}

test.for(Object.keys(PROJECTS))("TypeScript 7 reads a project as 6 does: %s", async (name) => {
  const project = projectOf(PROJECTS[name]);
  const native = await outcomeOn(project, "7");
  expect(native).toMatchObject({ findings: [{ file: "a.ts", line: 1 }], notes: [] });
  expect(native).toEqual(await outcomeOn(project, "6"));
});

test.for([
  ["components", { "tsconfig.json": TSCONFIG, "a.ts": SORT, "List.vue": "<template><p /></template>" }],
  [
    "esModuleInterop",
    {
      ...ON_5,
      "tsconfig.json": withOptions(OLD),
      "node_modules/shop/index.d.ts":
        "declare function prices(): number[]; declare namespace prices {} export = prices;",
      "a.ts": 'import * as prices from "shop"; export const sorted = prices().sort();',
    },
  ],
] as const)(
  "a project that 7 cannot serve is left to 6, which is said only if 7 was asked for: %s",
  async ([cause, files]) => {
    const { run, reports } = projectOf(files);
    expect(await reports("--compiler", "7")).toEqual(FOUND);
    expect((await run("check", "--compiler", "7")).stderr).toMatch(
      new RegExp(`is used for tsconfig.json in place of 7, since .*${cause}`),
    );
    expect(await run("check")).toMatchObject({ code: 1, stderr: "" });
  },
);

const WITH_JAVASCRIPT = withOptions({ allowJs: true });

test.for([
  [
    "a function that assigns to this",
    "function Cart() { this.ids = [1]; } export const prices = new Cart().ids;",
  ],
  [
    "a prototype",
    "function Cart() {} Cart.prototype.ids = function () { return [1]; }; export const prices = new Cart().ids();",
  ],
  ["a value as a type", "const id = Number();\n/** @type {Array<id>} */\nexport const prices = [];"],
  ["a Closure type", "/** @type {function(): number[]} */ const all = eval; export const prices = all();"],
  ["both kinds of export", "module.exports = function () {}; module.exports.prices = [1];"],
])("by default, JavaScript is judged as on 6: %s", async ([, text]) => {
  const { reports } = projectOf({
    "tsconfig.json": WITH_JAVASCRIPT,
    "shop.js": text,
    "a.ts": sorting("./shop.js"),
  });
  expect(await reports()).toEqual(FOUND);
});

test("the default is 7, also beside JavaScript that both read alike", async () => {
  const { within, write } = projectOf({
    "tsconfig.json": WITH_JAVASCRIPT,
    "a.ts": SORT,
    "sum.js": "/** @param {Array<number>} all */ export function count(all) { return all.length; }",
    "shop.config.js": '/** @type {import("./a").Config} */ module.exports = { isOpen: true };',
  });
  const { run } = within(".", { DEBUG: "container-types" });
  expect((await run("check")).stderr).not.toContain("in place of 7");
  write({ "cart.js": "function Cart() { this.ids = []; }" });
  expect((await run("check")).stderr).toContain("in place of 7, since it may infer less in cart.js");
});

test("without the package for its platform, the command runs on 6", async () => {
  const { within, at, write } = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": SORT });
  write({
    "platform.cjs":
      'Object.defineProperty(process, "arch", { value: process.arch === "arm64" ? "x64" : "arm64" });',
  });
  const { run } = within(".", {
    NODE_OPTIONS: `--require ${JSON.stringify(fs.realpathSync(at("platform.cjs")))}`,
  });
  expect(await run("check")).toMatchObject({ code: 1, stderr: "" });
  expect(await run("check", "--compiler", "7")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/optional dependency @typescript\/typescript-.* is not installed/),
  });
});
