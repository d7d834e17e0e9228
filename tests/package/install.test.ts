import { expect, test } from "vitest";
import { ROOT, writeFiles } from "../support/folders.js";
import {
  attempt,
  eslint,
  FAULTY,
  pack,
  pinned,
  projectWith,
  RECOMMENDED_REPORTS,
  run,
  STANDALONE,
} from "./user.js";

const { tarball, files } = await pack();
const EMPTY = { "eslint.config.js": STANDALONE, "index.ts": "export const sizes = [2, 10].sort();" };

test("the package holds only what users need", () => {
  const isNeeded = (file) =>
    /^(dist\/(index|bin|rules\/.*|src\/.*)\.(js|d\.ts)|dist\/THIRD-PARTY-NOTICES\.txt|docs\/(rules\/)?[\w-]+\.md|docs\/images\/\w+\.png|(README|CHANGELOG)\.md|LICENSE|(package|settings\.schema)\.json)$/.test(
      file,
    );
  expect(files.filter((file) => !isNeeded(file))).toEqual([]);
  expect(files).toEqual(
    expect.arrayContaining([
      "dist/index.js",
      "dist/index.d.ts",
      "dist/THIRD-PARTY-NOTICES.txt",
      "docs/rules/allowed-types.md",
    ]),
  );
});

test("publint and are-the-types-wrong pass", async () => {
  expect(await run(ROOT, "npx", "publint", "--strict", tarball)).toContain("All good");
  // Every Node that the package supports can `require()` an ES module, which attw does not count on.
  expect(await run(ROOT, "npx", "attw", tarball, "--ignore-rules", "cjs-resolves-to-esm")).toContain(
    "No problems found",
  );
});

test("from the tarball, into an empty project and then one with a tsconfig.json", async () => {
  const folder = await projectWith([...pinned("eslint"), tarball], EMPTY);
  expect(await eslint(folder)).toEqual(["index.ts:1 require-comparable-elements"]);

  writeFiles(folder, FAULTY);
  expect(await eslint(folder)).toEqual(["index.ts:1 require-comparable-elements", ...RECOMMENDED_REPORTS]);

  const { compilerOptions, include } = FAULTY["tsconfig.json"];
  writeFiles(folder, {
    "tsconfig.json": { compilerOptions: { ...compilerOptions, allowJs: true }, include },
    "src/plain.js": "export const sizes = [2, 10].sort();",
  });
  expect(await eslint(folder)).toContain("src/plain.js:1 require-comparable-elements");

  const settings = { "container-types": { policies: { jobs: { container: "Queue", plane: "json" } } } };
  writeFiles(folder, { "eslint.config.js": STANDALONE.replace("];", `, ${JSON.stringify({ settings })}];`) });
  const { stderr } = await attempt(folder, "npx", "eslint", ".");
  expect(stderr).toContain('policy "jobs": "plane" is not a known key. Did you mean "plain"?');
  expect(stderr).not.toMatch(/^\s+at /m);
});
