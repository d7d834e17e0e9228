import { expect, test } from "vitest";
import { writeFiles } from "../support/folders.js";
import {
  eslint,
  FAULTY,
  pack,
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
  const compilers = ["typescript@npm:@typescript/typescript6", "@typescript/native@npm:typescript@^7"];
  const folder = await projectWith([tarball, "eslint@10", "typescript-eslint@8.76", ...compilers], TYPED);
  expect(await run(folder, "npx", "tsc", "--version")).toContain("Version 7.");
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
  writeFiles(folder, {
    "eslint.config.js": typedConfig({ projectService: { EXPERIMENTAL_backend: "tsgo" } }),
  });
  expect(await eslint(folder)).toEqual(STRICT_REPORTS);
});
