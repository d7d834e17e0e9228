import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { LIBRARIES, makeFolder, ROOT } from "../support/folders.js";
import { attempt } from "../package/user.js";

// Version 1.2.0 wrote the fixture's baseline, with every rule and kind of fault in it. Never write it again.

function copyOfFixture() {
  const folder = makeFolder(path.join(LIBRARIES, ".tmp"));
  fs.cpSync(path.join(ROOT, "tests/fixtures/baseline-v1"), folder, { recursive: true });
  const check = async (...args) =>
    JSON.parse(
      (await attempt(folder, process.execPath, path.join(ROOT, "dist/bin.js"), "check", "--json", ...args))
        .stdout,
    );
  return {
    check,
    stored: () => JSON.parse(fs.readFileSync(path.join(folder, "container-types-baseline.json"), "utf8")),
  };
}

test("a baseline of version 1 covers what it covered", async () => {
  const { findings, baseline } = await copyOfFixture().check();
  expect([findings, baseline]).toEqual([[], { accepted: 105, unneeded: [] }]);
});

test("pruning migrates the entries of the files that it checks, and keeps the others until their turn", async () => {
  const { check, stored } = copyOfFixture();
  const oldFiles = () =>
    new Set(stored().entries.flatMap(({ file, version }) => (version === 1 ? file : [])));
  await check("--prune-baseline", "src/order.ts");
  expect([stored().version, oldFiles().size, oldFiles().has("src/order.ts")]).toEqual([2, 5, false]);
  const { findings, baseline } = await check("--prune-baseline");
  expect([findings, baseline, oldFiles().size]).toEqual([[], { accepted: 105, unneeded: [] }, 0]);
});
