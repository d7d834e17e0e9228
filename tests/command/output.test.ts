import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "vitest";
import { ANY_MAP, BIN, NO_ANY, projectOf, runNode, SORT, TSCONFIG } from "../support/command.js";

const PACKAGE = { "packages/a/tsconfig.json": TSCONFIG, "packages/a/a.ts": SORT };

test("github and SARIF count paths from the repository's root", async () => {
  const { run } = projectOf({ ...PACKAGE, ".git/HEAD": "" }).within("packages/a");
  expect((await run("check", "--format", "github")).stdout).toContain("file=packages/a/a.ts,");
  expect((await run("check", "--format", "sarif")).stdout).toContain('"uri": "packages/a/a.ts"');
});

test("without Git, paths count from GITHUB_WORKSPACE", async () => {
  const { within, folder } = projectOf(PACKAGE);
  const { stdout } = await within("packages/a", { GITHUB_WORKSPACE: folder }).run(
    "check",
    "--format",
    "github",
  );
  expect(stdout).toContain("file=packages/a/a.ts,");
});

test("SARIF describes each rule, and a policy by its own message", async () => {
  const { run } = projectOf({
    "tsconfig.json": TSCONFIG,
    "a.ts": `${SORT}\n${ANY_MAP}`,
    "container-types.config.json": {
      policies: { "no-any": { ...NO_ANY.policies["no-any"], message: "Caches are typed." } },
    },
  });
  const [{ tool, results }] = JSON.parse((await run("check", "--format", "sarif")).stdout).runs;
  expect(tool.driver.rules).toMatchObject([
    {
      fullDescription: { text: expect.stringMatching(/order.*\.$/) },
      help: { text: expect.stringContaining("require-comparable-elements.md") },
    },
    {
      shortDescription: { text: "Caches are typed." },
      fullDescription: { text: "Caches are typed." },
      help: { text: expect.stringContaining("Caches") },
    },
  ]);
  expect(new Set(results.flatMap(({ partialFingerprints }) => Object.values(partialFingerprints))).size).toBe(
    2,
  );
});

test.for(["check", "check --json", "check -f github", "check -f sarif", "fix", "doctor", "infer Map"])(
  "control characters in a name are escaped: %j",
  async (args) => {
    const name = "a\u001b[31m\u009b\n\u202e";
    const { run } = projectOf({
      "tsconfig.json": TSCONFIG,
      "container-types.config.json": NO_ANY,
      [`${name}.ts`]: ANY_MAP,
    });
    const { stdout, stderr } = await run(...args.split(" "));
    expect(stdout).toMatch(/31m(\\u009b|%C2%9B)/);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e|\n\\u202e/u);
  },
);

const WARNINGS = {
  "tsconfig.json": TSCONFIG,
  "a.ts": SORT,
  "container-types.config.json": { rules: { "require-comparable-elements": "warn" } },
};

test("a closed pipe ends it quietly", async () => {
  const child = spawn(process.execPath, [BIN, "check"], { cwd: projectOf(WARNINGS).folder });
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([code, stderr]).toEqual([0, []]);
});

test.runIf(fs.existsSync("/dev/full"))("a full disk is named", async () => {
  const stdio = ["ignore", fs.openSync("/dev/full", "w"), "pipe"];
  const { code, stderr } = await runNode([BIN, "check"], { cwd: projectOf(WARNINGS).folder, stdio });
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^container-types: The output cannot be written: .*\n$/),
  ]);
});
