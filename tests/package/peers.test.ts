import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT, writeFiles } from "../support/folders.js";
import {
  eslint,
  FAULTY,
  pack,
  pinned,
  projectWith,
  RECOMMENDED_REPORTS,
  run,
  STANDALONE,
  STRICT_REPORTS,
  typedConfig,
} from "./user.js";

const { tarball } = await pack();
const TYPED = { ...FAULTY, "eslint.config.js": typedConfig({ projectService: true }) };

test("on the oldest peers", async () => {
  const folder = await projectWith(
    [tarball, "eslint@9.22.0", "typescript@5.8.2", "typescript-eslint@8.74.0"],
    TYPED,
  );
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
  writeFiles(folder, { "eslint.config.js": STANDALONE });
  expect(await eslint(folder)).toEqual(RECOMMENDED_REPORTS);
});

test("beside TypeScript 7", async () => {
  const compilers = [
    "typescript@npm:@typescript/typescript6@6.0.2",
    "@typescript/native@npm:typescript@7.1.2",
  ];
  const folder = await projectWith(
    [tarball, ...pinned("eslint"), "typescript-eslint@8.76.0", ...compilers],
    TYPED,
  );
  expect(await run(folder, "npx", "tsc", "--version")).toContain("Version 7.");
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
  writeFiles(folder, {
    "eslint.config.js": typedConfig({ projectService: { EXPERIMENTAL_backend: "tsgo" } }),
  });
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
});

test("a parser on another version of TypeScript gives the same reports", async () => {
  const folder = await projectWith(
    [tarball, ...pinned("eslint", "typescript-eslint"), "typescript@5.8.2"],
    TYPED,
  );
  fs.cpSync(
    path.join(ROOT, "node_modules/typescript"),
    path.join(folder, "node_modules/eslint-plugin-container-types/node_modules/typescript"),
    { recursive: true },
  );
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
  writeFiles(folder, {
    "eslint.config.js": `import "typescript-eslint"; ${STANDALONE}`,
    "stray.ts": "export const sizes = [2, 10].sort();",
  });
  expect(await eslint(folder)).toEqual([...RECOMMENDED_REPORTS, "stray.ts:1 require-comparable-elements"]);
});
