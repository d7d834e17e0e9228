import { createRequire } from "node:module";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { surroundingsOf } from "../../src/compiler/surroundings.js";
import { LIBRARIES } from "../support/folders.js";
import { folderWith, SVELTE, TSCONFIG, VUE } from "./project.js";

function linterOf(files, framework: "vue" | "svelte" = "vue") {
  const cwd = folderWith({ vue: VUE, svelte: SVELTE }[framework]["no tool"], files);
  const surroundings: object[] = [];
  const watch = ({ sourceCode }) => {
    surroundings.push(surroundingsOf(sourceCode.parserServices.program));
    return {};
  };
  const languageOptions = {
    parser: createRequire(path.join(LIBRARIES, "package.json"))(`${framework}-eslint-parser`),
    parserOptions: {
      parser,
      projectService: true,
      extraFileExtensions: [`.${framework}`],
      tsconfigRootDir: cwd,
    },
  };
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [
      plugin.configs.recommended,
      { plugins: { own: { rules: { watch: { create: watch } } } }, rules: { "own/watch": "error" } },
      { files: [`**/*.{${framework},ts}`], languageOptions },
    ],
  });
  const lint = async (filePath, text = files[filePath]) =>
    (await eslint.lintText(text, { filePath }))[0].messages.map(({ message }) => message);
  return { lint, surroundings };
}

test("a message names the component's own line", async () => {
  const { lint } = linterOf({
    "src/A.vue": `<template>\n<p />\n</template>\n<script lang="ts">export const a = 1;</script>
      <script setup lang="ts">
      const loan: { due: Date } = JSON.parse("{}");
      loan.due.getTime();
      </script>`,
  });
  expect(await lint("src/A.vue")).toEqual([expect.stringContaining("on line 7")]);
});

test("a binding that a Vue template mentions escapes", async () => {
  const script = `<script setup lang="ts">
    const kept = new Set<{ lap: number }>();
    const first = { lap: 1 };
    const isKept = () => kept.has(first);
    </script>`;
  const { lint } = linterOf({ "src/A.vue": script });
  expect(await lint("src/A.vue")).toHaveLength(1);
  expect(await lint("src/A.vue", `${script}<template><a @click="kept.add(first)" /></template>`)).toEqual([]);
});

test("what is known of helpers is kept from one component to the next, but not past an edit to a module", async () => {
  const component = `<script setup lang="ts">import { save } from "./save"; save(new Set([1]));</script>`;
  const { lint, surroundings } = linterOf({
    "src/A.vue": component,
    "src/B.vue": component,
    "src/writer.ts": "export const writer: any = JSON;",
    "src/save.ts": `import { writer } from "./writer"; export const save = writer.stringify;`,
  });
  expect([await lint("src/A.vue"), await lint("src/B.vue")]).toEqual([[], []]);
  expect(surroundings[0]).toBe(surroundings[1]);
  await lint("src/writer.ts", "export const writer = JSON;");
  expect(await lint("src/A.vue")).toEqual([expect.stringContaining("`JSON.stringify` writes as `{}`")]);
});

test.each(["export {};", `import "svelte";`])(
  "a rune is Svelte's, though the parser declares it again, beside `%s`",
  async (main) => {
    const component = `<script lang="ts">
    const seen = $state({ ids: new Set<number>(), fixed: new Set([1]) });
    const see = (id: number) => seen.ids.add(id);
    const list = $state([{ id: 1 }]);
    structuredClone(list);
    structuredClone($state.snapshot(list));
    </script>`;
    const { lint } = linterOf(
      {
        "src/A.svelte": component,
        "src/B.svelte": component,
        "src/main.ts": main,
        "tsconfig.json": {
          ...TSCONFIG,
          compilerOptions: { ...TSCONFIG.compilerOptions, lib: ["es2023", "dom"] },
        },
      },
      "svelte",
    );
    const expected = [expect.stringContaining("`ids`"), expect.stringContaining("reactive proxy")];
    expect([await lint("src/A.svelte"), await lint("src/B.svelte")]).toEqual([expected, expected]);
  },
);
