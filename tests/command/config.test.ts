import fs from "node:fs";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { ANY_MAP, eslintConfig, NO_ANY, projectOf, SORT, TSCONFIG } from "../support/command.js";

const project = (files) => projectOf({ "tsconfig.json": TSCONFIG, ...files });
const DEFINED = `...plugin.define(${JSON.stringify(NO_ANY)})`;
const [SORTED, UNTYPED] = ["require-comparable-elements", "policy/no-any"];

test("an ESLint config that only mentions the plugin is not its config", async () => {
  const { reports } = project({
    "a.ts": SORT,
    "eslint.config.mjs": "// container-types\nexport default [{ ignores: ['a.ts'] }];",
  });
  expect(await reports()).toEqual([`a.ts:1 ${SORTED}`]);
});

test.for(["mjs", "ts"])("an eslint.config.%s that re-exports a shared config is used", async (extension) => {
  const { reports } = project({
    "src/a.ts": ANY_MAP,
    [`shared.${extension}`]: eslintConfig("plugin.configs.standalone", DEFINED),
    [`eslint.config.${extension}`]: `console.log("a notice"); export { default } from "./shared.${extension}";`,
  });
  expect(await reports("src")).toEqual([`src/a.ts:1 ${UNTYPED}`]);
});

test("an ESLint config that does not load is named, and the default runs", async () => {
  const { run } = project({ "a.ts": SORT, "eslint.config.mjs": 'export { default } from "shared-config";' });
  const { code, stdout } = await run("check");
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/eslint.config.mjs cannot be loaded.*shared-config/),
  ]);
});

test("an ESLint config that names the plugin and does not load ends the run", async () => {
  const { run } = project({ "a.ts": "", "eslint.config.mjs": eslintConfig("absent") });
  expect(await run("check")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("eslint.config.mjs cannot be loaded"),
  });
});

test("each package has its own config, unless the root ignores its folder", async () => {
  const { reports, within } = projectOf({
    "container-types.config.json": { ignores: ["ignored"] },
    ...Object.fromEntries(
      ["own", "eslint", "plain", "ignored"].flatMap((name) => [
        [`${name}/tsconfig.json`, TSCONFIG],
        [`${name}/src/a.ts`, `${ANY_MAP}\n${SORT}`],
      ]),
    ),
    "own/container-types.config.json": { ...NO_ANY, preset: false, files: ["src"] },
    "eslint/eslint.config.mjs": eslintConfig("plugin.configs.standalone", DEFINED),
    "plain/eslint.config.mjs": "export default [];",
    "ignored/container-types.config.json": NO_ANY,
  });
  expect(await reports()).toEqual([
    `eslint/src/a.ts:1 ${UNTYPED}`,
    `eslint/src/a.ts:2 ${SORTED}`,
    `own/src/a.ts:1 ${UNTYPED}`,
    `plain/src/a.ts:2 ${SORTED}`,
  ]);
  expect(await within("ignored").reports()).toContain(`src/a.ts:1 ${UNTYPED}`);
});

const FOLDERS = {
  files: ["src", "./lib/", "apps/*/src", "flat/*"],
  ignores: ["src/old", "!src/old/kept", "src/next.js"],
};
const COVERED = ["apps/web/src/deep/a.ts", "flat/a.ts", "lib/a.ts", "src/deep/a.ts", "src/old/kept/a.ts"];
const LEFT_OUT = ["apps/web/a.ts", "flat/deep/a.ts", "src/old/a.ts", "src/next.js/a.ts"];

test("a folder in `files` or `ignores` means its files", async () => {
  const files = Object.fromEntries([...COVERED, ...LEFT_OUT].map((name) => [name, SORT]));
  const { reports } = project({ ...files, "container-types.config.json": FOLDERS });
  expect(await reports()).toEqual(COVERED.map((name) => `${name}:1 ${SORTED}`));
});

test("a folder means its files under ESLint too", async () => {
  const eslint = new ESLint({
    overrideConfigFile: true,
    overrideConfig: [{ files: ["**/*.ts"] }, ...plugin.define(FOLDERS)],
  });
  for (const name of [...COVERED, ...LEFT_OUT]) {
    const { rules = {} } = await eslint.calculateConfigForFile(name);
    expect(`container-types/${SORTED}` in rules, name).toBe(COVERED.includes(name));
  }
});

test("a JSON config may have a byte-order mark, comments and trailing commas", async () => {
  const text = `\uFEFF{\n// agreed\n"$schema": "x", "policies": ${JSON.stringify(NO_ANY.policies)},\n}`;
  expect(await project({ "a.ts": ANY_MAP, "container-types.config.json": text }).reports()).toEqual([
    `a.ts:1 ${UNTYPED}`,
  ]);
});

test("a TypeScript config imports another, and writes no file", async () => {
  const { reports, folder } = project({
    "a.ts": ANY_MAP,
    "policies.ts": `export const config: object = ${JSON.stringify(NO_ANY)};`,
    "container-types.config.ts": 'import { config } from "./policies.js"; export default config;',
  });
  const changedAt = () => [folder, `${folder}/node_modules`].map((each) => fs.statSync(each).mtimeMs);
  const before = changedAt();
  expect(await reports()).toEqual([`a.ts:1 ${UNTYPED}`]);
  expect(changedAt()).toEqual(before);
});

test("a near miss of the config's name is named, and a source file of that name is not", async () => {
  const misses = [
    ".container-typesrc",
    "container-type.config.js",
    "container-types.config.yaml",
    "container-types.json",
  ];
  const { json } = project({
    ...Object.fromEntries(misses.map((name) => [name, "{}"])),
    "container-types.ts": "export {};",
    "container-types-baseline.json": { version: 1, entries: [] },
  });
  expect((await json("check")).notJudged.flatMap(({ items }) => items)).toEqual(misses);
});

test.for([
  ['{\n"preset": strict }', "cannot be loaded: line 2"],
  [{ polices: {} }, 'Did you mean "policies"?'],
  [{ rules: { "valid-comparator": ["error", { requireZero: "yes" }] } }, "takes true or false"],
  [{ policies: { maps: { contaner: "Map" } } }, 'policy "maps": "contaner"'],
  [{ policies: { maps: { container: "Map", parameter: "X", deny: "any" } } }, 'policy "maps": "parameter"'],
])("an error names the config that it is about: %j", async ([config, cause]) => {
  const { code, stderr } = await project({
    "app/a.ts": ANY_MAP,
    "app/container-types.config.json": config,
  }).run("check");
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^container-types: app\/container-types.config.json[: ].*\n$/),
  ]);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain("settings[");
});

test("a package's ESLint config with no policy gives way to the root's own config", async () => {
  const { within } = project({
    "container-types.config.json": NO_ANY,
    "app/a.ts": ANY_MAP,
    "app/eslint.config.mjs": eslintConfig("plugin.configs.standalone"),
  });
  expect(await within("app").reports()).toEqual([`a.ts:1 ${UNTYPED}`]);
});

test("the root's policies are named where a package's ESLint config lacks them", async () => {
  const { gaps } = project({
    "container-types.config.json": { policies: { dates: { container: "Set", deny: "Date" } } },
    "app/a.ts": "",
    "app/eslint.config.mjs": eslintConfig("plugin.configs.standalone", DEFINED),
  });
  expect(await gaps()).toEqual({ "unused-config": ["container-types.config.json"] });
});

test("ignoring some files of a folder does not hide its config", async () => {
  const { reports } = project({
    "container-types.config.json": { ignores: ["**/*.json"] },
    "app/container-types.config.json": NO_ANY,
    "app/a.ts": ANY_MAP,
  });
  expect(await reports()).toEqual([`app/a.ts:1 ${UNTYPED}`]);
});

test("a config with `ignores` also holds outside its folder", async () => {
  const { within } = project({
    "app/own.json": [{ ignores: ["dist"] }, { files: [], preset: "strict" }, { preset: "recommended" }],
    "lib/a.ts": SORT,
  });
  expect(await within("app").reports("../lib", "--config", "own.json")).toEqual([`../lib/a.ts:1 ${SORTED}`]);
});

test("another tool's config cannot end the run", async () => {
  const { run } = project({ "a.ts": SORT, "template/eslint.config.mjs": "process.exit(0);" });
  expect(await run("check")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("calls `process.exit`"),
  });
});
