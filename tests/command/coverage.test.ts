import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ANY_MAP, eslintConfig, NO_ANY, projectOf, SORT, TSCONFIG } from "../support/command.js";

const project = (files) =>
  projectOf({ "tsconfig.json": { ...TSCONFIG, include: ["src"] }, "src/a.ts": "", ...files });

test("a run that judged everything has no gap", async () => {
  const { run } = project({ "container-types.config.ts": "export default {};", "postcss.config.js": "" });
  expect(await run("check", "--require-coverage")).toEqual({
    code: 0,
    stdout: "Checked 1 file: 0 errors, 0 warnings.\n",
    stderr: "",
  });
});

const CHAIN = Array.from({ length: 300 }, (_, index) => `interface L${index} { next: L${index + 1} }`).join(
  " ",
);
const ALIASES = Array.from({ length: 6000 }, (_, index) => `const v${index} = { next: v${index + 1} };`).join(
  "\n",
);

const GAPS = [
  [
    "untyped-import",
    { "src/a.ts": 'import "./style.css"; export const load = () => import("absent");' },
    "absent",
  ],
  [
    "untyped-import",
    { "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, types: ["absent"] } } },
    "absent",
  ],
  ["no-project", { "scripts/stray.ts": SORT }, "scripts/stray.ts"],
  ["no-project", { "src/old.js": SORT }, "src/old.js"],
  [
    "no-rule",
    {
      "src/b.ts": "",
      "eslint.config.mjs": eslintConfig('{ ...plugin.configs.standalone, files: ["**/a.ts", "*.mjs"] }'),
    },
    "src/b.ts",
  ],
  ["empty-pattern", { "container-types.config.json": { files: ["src", "lbi/**"] } }, "lbi/**"],
  [
    "limit",
    {
      "src/a.ts": `${CHAIN} interface L300 { tags: Set<1> }\nexport const text = (first: L0) => JSON.stringify(first);`,
    },
    "src/a.ts:2",
  ],
  ["compiler", { "src/a.ts": `export const text = () => JSON.stringify(v0);\n${ALIASES}` }, "src/a.ts:1"],
];

test.for(GAPS)(
  "a gap is named, and fails only under --require-coverage: %s (%#)",
  async ([cause, files, item]) => {
    const { run } = project(files);
    // Only the older compiler overflows its stack.
    const check = ["check", ...(cause === "compiler" ? ["--compiler", "6"] : [])];
    const { code, stdout } = await run(...check, "--require-coverage", "--json");
    expect([code, JSON.parse(stdout).notJudged]).toMatchObject([2, [{ cause, items: [item] }]]);
    expect(await run(...check)).toMatchObject({ code: 0, stdout: expect.stringContaining(item) });
  },
);

test.for(["check -f github", "check -f sarif", "fix", "doctor", "explain src/a.ts:1", "infer Map"])(
  "every command and format names a gap: %j",
  async (args) => {
    const { stdout } = await project({ "src/a.ts": 'export { ids } from "not-installed";' }).run(
      ...args.split(" "),
    );
    expect(stdout).toContain("what comes from not-installed was not judged");
  },
);

test("with no rule on for any file, it cannot answer", async () => {
  const { run } = project({ "container-types.config.json": { preset: false } });
  expect(await run("check")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no rule is on for them: src/a.ts"),
  });
});

test("each path that leads to no judged file is named", async () => {
  const { gaps } = project({
    "src/old.js": "",
    "src/made.ts": "",
    "container-types.config.json": { ignores: ["**/made.ts"] },
  });
  expect(await gaps("src/a.ts", "src/old.js", "src/made.ts", "none/**/*.ts")).toEqual({
    "no-project": ["src/old.js"],
    "ignored-path": ["src/made.ts"],
    "empty-path": ["none/**/*.ts"],
  });
});

test("a path may be a glob of folders, or a folder that looks like a glob", async () => {
  const { reports } = project({ "src/[id]/a.ts": SORT, "src/i/a.ts": SORT });
  expect(await reports("src/[id]")).toEqual(["src/[id]/a.ts:1 require-comparable-elements"]);
  expect(await reports("s*/i")).toEqual(["src/i/a.ts:1 require-comparable-elements"]);
});

test("a build's output is not missed", async () => {
  const { gaps, folder } = project({
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, outDir: "out" }, include: ["src"] },
    "out/a.js": "",
    "src/a.js": "",
    "coverage/report.js": "",
    ".gitignore": "coverage",
  });
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  expect(await gaps()).toEqual({});
});

test("doctor fails under --require-coverage if a policy has no site", async () => {
  const { run, write } = project({ "container-types.config.json": NO_ANY });
  expect([(await run("doctor")).code, (await run("doctor", "--require-coverage")).code]).toEqual([0, 1]);
  write({ "src/a.ts": ANY_MAP });
  expect((await run("doctor", "--require-coverage")).code).toBe(0);
});

test("a long run with no terminal prints a line for each project", async () => {
  const many = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`src/file${index}.ts`, ""]));
  const { stderr } = await project({ ...many, "lib/tsconfig.json": TSCONFIG, "lib/a.ts": "" }).run("check");
  expect(stderr).toBe("Checking lib/tsconfig.json\nChecking tsconfig.json\n");
});

test("every way to ask for types that are not there is named", async () => {
  const { gaps } = project({
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, allowJs: true }, include: ["src"] },
    "container-types.config.json": { ignores: ["src/made"] },
    "src/a.ts": `/// <reference types="by-types" />\n/// <reference path="./by-path.d.ts" />
      export type Row = import("by-type").Row; export type { Made } from "./made/used";`,
    "src/b.js": 'const rows = require("by-require");',
    "src/made/used.ts": 'export type { Made } from "behind";',
    "src/made/unused.ts": 'export type { Made } from "unused";',
  });
  expect((await gaps())["untyped-import"].sort()).toEqual([
    "./by-path.d.ts",
    "behind",
    "by-require",
    "by-type",
    "by-types",
  ]);
});

test("parentheses in a glob are part of a folder's name", async () => {
  const { json } = project({
    "src/(shop)/a.ts": SORT,
    "container-types.config.json": { files: ["src/(shop)"] },
  });
  expect(await json("check", "src/(shop)/**/*.ts")).toMatchObject({ files: 1, notJudged: [] });
});

test("TypeScript that Git tracks in a hidden folder is named", async () => {
  const { gaps, folder } = project({ "src/.server/db.ts": SORT, ".next/made.ts": SORT });
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  execFileSync("git", ["add", "src"], { cwd: folder });
  expect(await gaps()).toEqual({ "no-project": ["src/.server/db.ts"] });
});

test("a file that a tsconfig lists and that does not exist is named, and is no failure", async () => {
  const { run } = project({ "tsconfig.json": { ...TSCONFIG, files: ["src/a.ts", "env.d.ts"] } });
  expect(await run("check")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("do not exist: env.d.ts"),
  });
});

test("a run that can check nothing still prints its format", async () => {
  const { code, stdout } = await project({ "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" } }).run(
    "check",
    "-f",
    "sarif",
  );
  expect([code, JSON.parse(stdout).runs[0].invocations]).toMatchObject([
    2,
    [{ executionSuccessful: false, toolExecutionNotifications: [{ level: "error" }] }],
  ]);
});
