import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makeFolder, ROOT, writeFiles } from "../support/folders.js";
import { attempt, FAULTY, HOME, RECOMMENDED_REPORTS, STRICT_REPORTS, TSCONFIG } from "./user.js";

const projectOf = (files) => {
  const folder = makeFolder(HOME, {
    "package.json": { type: "module" },
    "tsconfig.json": TSCONFIG,
    ...files,
  });
  const run = (...args) => attempt(folder, process.execPath, path.join(ROOT, "dist/bin.js"), ...args);
  const json = async (...args) => JSON.parse((await run(...args, "--json")).stdout);
  return {
    folder,
    run,
    json,
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    write: (more) => writeFiles(folder, more),
    reports: async (...args) =>
      (await json("check", ...args)).findings.map(
        ({ file, line, rule }) => `${file}:${line} ${rule.replace("container-types/", "")}`,
      ),
  };
};
const SORT = "export const sorted = [2, 10].sort();";
const NO_ANY = {
  "container-types.config.json": { policies: { "no-any": { container: "Map", deny: "any" } } },
};

test("with no config it runs recommended", async () => {
  expect(await projectOf(FAULTY).reports()).toEqual(RECOMMENDED_REPORTS);
});

test("it reads a config in any of its forms", async () => {
  const { reports, write, run, folder } = projectOf(FAULTY);
  write({
    "container-types.config.ts": `const preset: string = "strict"; export default [{ preset }, { ignores: ["src/store.ts"] }];`,
  });
  expect(await reports()).toEqual(STRICT_REPORTS);
  expect(fs.readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  write({ "other.json": { preset: false, rules: { "valid-comparator": "warn" } } });
  const { code, stdout } = await run("check", "--config", "other.json");
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/warning.*\n.*\n +4 \| +export const ranked.*\n +\| +\^+\n[^]*0 errors, 1 warning/),
  ]);
});

test("it follows references and workspaces, and reports each file once", async () => {
  const composite = {
    ...TSCONFIG,
    compilerOptions: { ...TSCONFIG.compilerOptions, composite: true, noEmit: false, outDir: "out" },
  };
  const { reports, run } = projectOf({
    "tsconfig.json": { files: [], references: [{ path: "core" }, { path: "tsconfig.app.json" }] },
    "tsconfig.app.json": { ...TSCONFIG, references: [{ path: "core" }] },
    "core/tsconfig.json": composite,
    "core/src/a.ts": `${SORT} export const tags = new Set([1]);`,
    "src/b.ts": `import { tags } from "../core/src/a.js"; import { x } from "absent"; JSON.stringify([tags, x]);`,
    "scripts/jsconfig.json": {},
    "scripts/c.js": SORT,
  });
  expect(await reports()).toEqual([
    "core/src/a.ts:1 require-comparable-elements",
    "scripts/c.js:1 require-comparable-elements",
    "src/b.ts:1 require-plain-data",
  ]);
  expect(await reports("src")).toEqual(["src/b.ts:1 require-plain-data"]);
  expect((await run("check")).stdout).toMatch(/1 import did not resolve.* absent /);
});

test("it honours ESLint's comments", async () => {
  const { reports } = projectOf({
    "src/a.ts": `[2].sort(); // eslint-disable-line container-types/require-comparable-elements -- why
      // eslint-disable-next-line
      [3].sort();
      [4].sort(); // eslint-disable-line no-console
      /* eslint-disable container-types/require-comparable-elements */ [5].sort();
      /* eslint-enable */ [6].sort();
      "// eslint-disable-line"; [7].sort();`.replaceAll("]", ", 10]"),
  });
  expect((await reports()).map((each) => each.split(/[: ]/)[1])).toEqual(["4", "6", "7"]);
});

test("users' text stays text in every format, also in an item that groups findings", async () => {
  const { run } = projectOf({
    "src/a,b.ts": `interface Post { "50%{0}\\n": Set<1> }
      declare const a: Post, b: Post[];
      JSON.stringify(a); /* \u001b[31m */
      JSON.stringify(b);`,
  });
  const { stdout } = await run("check");
  expect(stdout).toMatch(/at src\/a,b.ts:1:18. It also reaches 1 other place:\n +src\/a,b.ts:4:22/);
  expect(stdout).not.toContain("\u001b");
  expect((await run("check", "--format", "github")).stdout).toMatch(
    /^::error file=src\/a%2Cb.ts,line=3,col=22,.*::.*50%25/,
  );
  const [{ results, tool }] = JSON.parse((await run("check", "--format", "sarif")).stdout).runs;
  expect(results[0]).toMatchObject({
    ruleId: tool.driver.rules[0].id,
    level: "error",
    message: { text: expect.stringContaining("{{0}}") },
  });
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("src/a%2Cb.ts");
});

test("the baseline survives moved lines, and hides no other fault", async () => {
  const old = "export const cache = new Map<string, any>();";
  const { run, reports, write, read } = projectOf({ ...NO_ANY, "src/a.ts": `${old}\n${SORT}` });
  expect((await run("check", "--update-baseline")).code).toBe(0);
  expect(JSON.parse(read("container-types-baseline.json"))).toMatchObject({
    version: 2,
    entries: [{ in: "sorted" }, { rule: "policy/no-any", in: "cache" }],
  });
  write({ "src/a.ts": `\n\n${SORT}\n${old}` });
  expect((await run("check")).code).toBe(0);
  write({ "src/a.ts": `${SORT}\n${old.replace("cache", "other")}` });
  expect(await reports()).toEqual(["src/a.ts:2 policy/no-any"]);
  expect((await run("check")).stdout).toContain("1 entry of the baseline is no longer needed");
});

test.for([
  [{}, "No file was checked"],
  [{ "tsconfig.json": '{ "extends": "./absent.json" }', "src/a.ts": "" }, "tsconfig.json: Cannot read file"],
  [{ "src/a.ts": "", "src/b.ts": "const = ;" }, "src/b.ts:1: "],
  [
    { "src/a.ts": "", "container-types-baseline.json": '{ "version": 1, "entries": [{}] }' },
    "baseline.json is damaged",
  ],
  [{ "src/a.ts": "", "container-types.config.json": { polices: {} } }, 'Did you mean "policies"?'],
  [
    { "src/a.ts": "", "container-types.config.json": { rules: { "valid-comparater": "off" } } },
    'Did you mean "valid-comparator"?',
  ],
])("it never passes in silence: %j", async ([files, cause]) => {
  const { code, stderr } = await projectOf(files).run("check");
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test("fix takes the edits that compile in every file, and keeps a file's form", async () => {
  const before = [
    "\uFEFFexport const free = new Map<string, any>();",
    "export const used = new Map<string, any>();",
    "export const shared = new Map<string, any>();",
    "used.get('a').id;",
    SORT,
  ].join("\r\n");
  const { run, read, json } = projectOf({
    ...NO_ANY,
    "src/a.ts": before,
    "other/tsconfig.json": TSCONFIG,
    "other/src/b.ts": `import { shared } from "../../src/a.js"; shared.get("a").id; export const old: number = "";`,
  });
  expect((await run("fix", "--dry-run")).stdout).toContain(
    "+\uFEFFexport const free = new Map<string, unknown>();",
  );
  expect(read("src/a.ts")).toBe(before);
  const { left } = await json("fix");
  expect(read("src/a.ts")).toBe(before.replace("any", "unknown"));
  expect(
    left.map(({ line, why, detail }) => [line, detail?.split(":")[0] ?? why]).sort((a, b) => a[0] - b[0]),
  ).toEqual([
    [2, "src/a.ts"],
    [3, "other/src/b.ts"],
    [5, "there are several suggestions to choose from"],
  ]);
});

test("fix changes behaviour only with --suggestions", async () => {
  const { run, read } = projectOf({ "src/a.ts": "export const text = JSON.stringify(new Set([1]));" });
  expect((await run("fix")).code).toBe(1);
  expect((await run("fix", "--suggestions")).code).toBe(0);
  expect(read("src/a.ts")).toBe("export const text = JSON.stringify([...new Set([1])]);");
});

test("doctor shows what a policy does not see", async () => {
  const { run } = projectOf({
    "container-types.config.json": {
      policies: {
        leaks: { container: "reply", deny: ["{ secret: string }", "Date"] },
        jsom: false,
        empty: { container: "reply", deny: [], replaceWith: "Map<" },
      },
    },
    "src/a.ts": `export declare function reply(body: unknown): void;
      reply({ id: 1, secret: "" });
      reply(JSON.parse(""));
      reply(new Date());`,
    "src/b.ts": "const = ;",
  });
  const { code, stdout } = await run("doctor");
  expect(code).toBe(1);
  for (const part of [
    "judges `body`",
    "1 held, as at src/a.ts:2",
    "1 failed, as at src/a.ts:4",
    "1 passed only as `any`, as at src/a.ts:3",
    'use "lacks"',
    "no policy has that name",
    '"deny" is empty',
    '"replaceWith" is never applied',
    "Not read: src/b.ts:1",
  ])
    expect(stdout).toContain(part);
});

test("`check` and `fix` run in a project that is on TypeScript 7", async () => {
  const { folder, reports, run, write, read } = projectOf({
    ...FAULTY,
    "src/any.ts": "export const free = new Map<1, any>(), used = new Map<1, any>(); used.get(1).id;",
  });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(
    fs.realpathSync(path.join(ROOT, "node_modules/@typescript/native")),
    path.join(folder, "node_modules/typescript"),
    "junction",
  );
  expect(await reports()).toEqual(RECOMMENDED_REPORTS);
  write(NO_ANY);
  expect((await run("fix", "src/any.ts")).stderr).toBe("");
  expect(read("src/any.ts")).toContain("free = new Map<1, unknown>(), used = new Map<1, any>()");
});

test("infer lists the payloads of a method", async () => {
  const { json } = projectOf({
    "src/a.ts": `declare class Emitter<Events = {}> { emit(name: string, ...args: any[]): void } new Emitter().emit("a", new Date());`,
  });
  expect((await json("infer", "Emitter.emit")).slots).toContainEqual({
    slot: "args",
    types: [expect.objectContaining({ pattern: "Date" })],
  });
});
