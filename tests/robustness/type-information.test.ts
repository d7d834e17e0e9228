import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import plugin from "../../index.js";

const lintUntyped = (name, languageOptions = {}) =>
  new Linter().verify(
    "[2, 10].sort();",
    [plugin.configs.strict, { files: ["**/*.*"], languageOptions }],
    name,
  );

test.each(["a.ts", "a.tsx", "a.mts", "a.cts"])(
  "%s with no type information gets an error that says what to do",
  (name) => {
    expect(() => lintUntyped(name, { parser })).toThrow(
      /needs type information.*standalone.*projectService/s,
    );
    expect(() => lintUntyped(name)).toThrow(/needs type information/);
  },
);

test.each(["eslint.config.js", "a.mjs", "a.vue"])("%s with none is skipped", (name) => {
  expect(lintUntyped(name, { parser })).toEqual([]);
  expect(lintUntyped(name)).toEqual([]);
});
