import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { attempt } from "../package/user.js";
import { projectOf, TSCONFIG } from "../support/command.js";
import { ROOT } from "../support/folders.js";

const NO_ANY = {
  "container-types.config.json": { policies: { "no-any": { container: "Map", deny: "any" } } },
};
const withOptions = (options) => ({ compilerOptions: { ...TSCONFIG.compilerOptions, ...options } });
const SHARED = "export const shared = new Map<string, any>();";
const using = (module) => `import { shared } from "${module}"; export const id = shared.get("a").id;`;

/** The package `a` has one edit that its user `b` cannot take, and one that nobody sees. */
async function fixInPackage(sibling, ...args) {
  const project = projectOf({
    ...NO_ANY,
    "a/package.json": { name: "a", types: "dist/index.d.ts" },
    "a/tsconfig.json": { ...withOptions({ rootDir: "src", outDir: "dist" }), include: ["src"] },
    "a/src/index.ts": SHARED,
    "a/src/own.ts": SHARED,
    "b/tsconfig.json": TSCONFIG,
    "b/index.ts": using("../a/src/index"),
    ...sibling,
  });
  if (!sibling["b/package.json"]) fs.symlinkSync(project.at("a"), project.at("node_modules/a"), "junction");
  const { stdout } = await (args.length > 0
    ? project.run("fix", ...args, "--json")
    : project.runIn("a", "fix", "--json"));
  const { changedFiles, left } = JSON.parse(stdout);
  return {
    changed: changedFiles.map((each) => path.basename(each)),
    why: left.map(({ why, detail }) => `${why}: ${detail}`)[0],
  };
}

test.for([
  ["imports its source", {}],
  ["imports it before it is built", { "b/index.ts": using("a") }],
  [
    "imports what was built",
    { "b/index.ts": using("a"), "a/dist/index.d.ts": "export declare const shared: Map<string, any>;" },
  ],
  ["has noCheck", { "b/tsconfig.json": withOptions({ noCheck: true }) }],
  [
    "has the use in a second tsconfig",
    {
      "b/tsconfig.json": { ...TSCONFIG, files: [] },
      "b/tsconfig.test.json": { ...TSCONFIG, include: ["."] },
    },
  ],
] as const)("run in a package, fix does not break a sibling that %s", async ([, sibling]) => {
  expect(await fixInPackage(sibling)).toEqual({
    changed: ["own.ts"],
    why: expect.stringMatching(/compile error: ..\/b\/index.ts: TS2571/),
  });
});

test("nor does it with --project", async () => {
  expect((await fixInPackage({}, "--project", "a")).changed).toEqual(["own.ts"]);
});

test("the search on TypeScript 7 leaves the same edits as one on the project's own compiler", async () => {
  const lines = Array.from(
    { length: 12 },
    (_, n) => `export const m${n} = new Map<string, any>();${n % 3 === 0 ? ` m${n}.get("a").id;` : ""}`,
  );
  const project = projectOf({ ...NO_ANY, "tsconfig.json": TSCONFIG, "index.ts": lines.join("\n") });
  const fixWith = async (...flags) =>
    JSON.parse((await project.run("fix", "--dry-run", "--json", ...flags)).stdout);
  const usual = await fixWith();
  expect(usual.left.map(({ line }) => line)).toEqual([1, 4, 7, 10]);
  expect(usual).toEqual(await fixWith("--compiler", "6"));
});

test("a project that Git tracks in a hidden folder is not broken either", async () => {
  const { folder, json } = projectOf({
    ...NO_ANY,
    "tsconfig.json": TSCONFIG,
    "index.ts": SHARED,
    ".storybook/tsconfig.json": TSCONFIG,
    ".storybook/preview.ts": using("../index"),
  });
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  execFileSync("git", ["add", ".storybook"], { cwd: folder });
  expect(await json("fix")).toMatchObject({
    changedFiles: [],
    left: [{ detail: expect.stringContaining(".storybook/preview.ts: TS2571") }],
  });
});

test.for([
  ["the files that it imports", {}, ["own.ts"]],
  ["all files, if an import of it may be an alias", { "b/index.ts": using("@/shared") }, []],
] as const)("a project that cannot be read holds back the edits of %s", async ([, sibling, changed]) => {
  expect(await fixInPackage({ "b/tsconfig.json": { extends: "./absent.json" }, ...sibling })).toEqual({
    changed,
    why: expect.stringMatching(/cannot be read: ..\/b\/tsconfig.json: .*absent.json/),
  });
});

test("a sibling that is not installed holds back the edits of the package that it imports", async () => {
  expect(await fixInPackage({ "b/package.json": {}, "b/index.ts": using("a") })).toEqual({
    changed: [],
    why: expect.stringContaining('"a" is not installed'),
  });
});

/** The edit of either file compiles only with that of the other. */
const PAIR = {
  "tsconfig.json": TSCONFIG,
  "container-types.config.json": {
    policies: { own: { container: "Set", deny: "Date", replaceWith: "string" } },
  },
  "a.ts": "export const days = new Set<Date>();",
  "b.ts": 'import { days } from "./a"; export const same: Set<Date> = days;',
};

test("a read-only file is left, and so is the edit that needs it", async () => {
  const { run, read, at } = projectOf(PAIR);
  fs.chmodSync(at("b.ts"), 0o444);
  expect((await run("fix")).stdout).toMatch(/Fixed 0 findings[^]*compile error[^]*read-only/);
  expect([read("a.ts"), read("b.ts")]).toEqual([PAIR["a.ts"], PAIR["b.ts"]]);
});

/** Runs `fix` with some code that runs ahead of its second renaming. */
async function fixInterruptedBy(code) {
  const { folder, at, read } = projectOf({
    ...PAIR,
    "node_modules/hook.mjs": `import fs from "node:fs"; const rename = fs.renameSync; let count = 0;
      fs.renameSync = (...args) => { if (++count === 2) { ${code} } rename(...args); };`,
  });
  const names = fs.readdirSync(folder);
  const hook = pathToFileURL(at("node_modules/hook.mjs")).href;
  const { code: exit, stderr } = await attempt(
    folder,
    process.execPath,
    "--import",
    hook,
    path.join(ROOT, "dist/bin.js"),
    "fix",
  );
  expect(fs.readdirSync(folder)).toEqual(names);
  return { exit, stderr, fixed: ["a.ts", "b.ts"].filter((name) => read(name).includes("Set<string>")) };
}

test("after a write that fails, no file has changed, and it says so", async () => {
  expect(await fixInterruptedBy('throw new Error("ENOSPC: no space left on device, rename");')).toEqual({
    exit: 2,
    stderr: "container-types: b.ts was not written: no space left on device. No file was changed.\n",
    fixed: [],
  });
});

test.skipIf(process.platform === "win32").for(["SIGINT", "SIGHUP"])(
  "%s lets the writing finish",
  async (signal) => {
    expect((await fixInterruptedBy(`process.kill(process.pid, "${signal}");`)).fixed).toEqual([
      "a.ts",
      "b.ts",
    ]);
  },
);
