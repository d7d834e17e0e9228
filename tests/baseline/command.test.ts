import fs from "node:fs";
import { expect, test } from "vitest";
import { projectOf, TSCONFIG } from "../support/command.js";

const BASELINE = "container-types-baseline.json";
const SORT = "export const sorted = (ids: number[]) => ids.sort();";

function baselineProject(files) {
  const project = projectOf({ "tsconfig.json": TSCONFIG, ...files });
  return {
    ...project,
    filesIn: (name = BASELINE) => JSON.parse(project.read(name)).entries.map(({ file }) => file),
  };
}

test("pruning drops what is fixed, follows a renamed file, and accepts nothing new", async () => {
  const { run, write, at, filesIn } = baselineProject({
    "a.ts": SORT,
    "b.ts": SORT,
    "old.ts": "[2, 10].sort();",
  });
  await run("check", "--update-baseline");
  write({ "b.ts": "export {};", "c.ts": SORT });
  fs.renameSync(at("old.ts"), at("new.ts"));
  expect(await run("check", "--prune-baseline")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^c.ts:1[^]*Removed 1 entry from container-types-baseline.json/),
  });
  expect(filesIn()).toEqual(["a.ts", "new.ts"]);
});

test("--no-baseline reports everything, and does not read the file", async () => {
  const { run } = baselineProject({ "a.ts": SORT, [BASELINE]: "damaged" });
  expect((await run("check", "--no-baseline")).code).toBe(1);
  expect(await run("check", "--no-baseline", "--update-baseline")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("cannot be used together"),
  });
});

test("an update of some paths or rules keeps the other entries", async () => {
  const { run, filesIn } = baselineProject({
    "a/a.ts": SORT,
    "b/b.ts": SORT,
    "c.ts": "JSON.stringify(new Set([1]));",
  });
  await run("check", "--update-baseline", "a");
  await run("check", "--update-baseline", "--rule", "require-plain-data");
  expect(filesIn()).toEqual(["a/a.ts", "c.ts"]);
});

test("updates that run at once merge", async () => {
  const { run, filesIn, at } = baselineProject({ "a/a.ts": SORT, "b/b.ts": SORT });
  const codes = await Promise.all(
    ["a", "b"].map(async (each) => (await run("check", "--update-baseline", each)).code),
  );
  expect([codes, filesIn(), fs.existsSync(at(`${BASELINE}.lock`))]).toEqual([
    [0, 0],
    ["a/a.ts", "b/b.ts"],
    false,
  ]);
});

test.for([
  ["no config", {}],
  ["its own config", { "container-types.config.json": {} }],
  ["a named file", { "container-types.config.json": { baseline: "ci/accepted.json" } }],
  ["a package's own config", { "src/container-types.config.json": {} }],
  [
    "ESLint's config",
    {
      "eslint.config.mjs":
        'import plugin from "eslint-plugin-container-types"; export default [plugin.configs.standalone];',
    },
  ],
] as const)("the baseline is found from a subfolder under %s", async ([, files]) => {
  const { run, runIn } = baselineProject({ "src/a.ts": SORT, ...files });
  await run("check", "--update-baseline");
  expect(await runIn("src", "check")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("1 in the baseline"),
  });
});
