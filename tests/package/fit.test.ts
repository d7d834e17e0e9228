import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeFiles } from "../support/folders.js";
import {
  command,
  eslint,
  FAULTY,
  pack,
  pinned,
  projectWith,
  RECOMMENDED_REPORTS,
  run,
  STRICT_REPORTS,
  TSCONFIG,
  typedConfig,
} from "./user.js";

const { tarball } = await pack();
const installed = await projectWith([
  tarball,
  ...pinned("eslint", "typescript", "typescript-eslint", "jiti", "@types/node"),
  ...pinned("vue", "vue-eslint-parser", "svelte", "svelte-eslint-parser"),
]);

const project = (files) => makeFolder(installed, { "package.json": { type: "module" }, ...files });

const BESIDE = `defineConfig({
  files: ["src/**/*.ts"],
  plugins: { "container-types": containerTypes },
  extends: [tseslint.configs.recommendedTypeChecked, PRESET],
  languageOptions: { parserOptions: { projectService: true } },
})`;
const IMPORTS = `import { defineConfig } from "eslint/config";
  import containerTypes from "eslint-plugin-container-types";
  import tseslint from "typescript-eslint";`;
const REQUIRES = IMPORTS.replace(/import (.*) from (".*")/g, "const $1 = require($2)");

test.each([
  ["eslint.config.js", `${IMPORTS} export default`, "containerTypes.configs.recommended"],
  ["eslint.config.js", `${IMPORTS} export default`, '"container-types/recommended"'],
  ["eslint.config.cjs", `${REQUIRES} module.exports =`, "containerTypes.configs.recommended"],
  ["eslint.config.cjs", `${REQUIRES} module.exports =`, '"container-types/recommended"'],
])("beside typescript-eslint's presets, from %s (%#)", async (name, head, preset) => {
  const folder = project({ ...FAULTY, [name]: `${head} ${BESIDE.replace("PRESET", preset)};` });
  expect(await eslint(folder)).toEqual(RECOMMENDED_REPORTS);
});

test("from a TypeScript config, which type-checks, as do its settings", async () => {
  const folder = project({
    ...FAULTY,
    "eslint.config.ts": `${IMPORTS}
      import type { Settings } from "eslint-plugin-container-types";
      const settings: Settings = { policies: { "array-sort": false, jobs: { container: "Queue", plain: "json" } } };
      // @ts-expect-error
      export const misspelt: Settings = { policies: { jobs: { container: "Queue", plain: "jsno" } } };
      export default defineConfig(
        { ignores: ["*.ts"] },
        ${BESIDE.replace("PRESET", "containerTypes.configs.recommended")},
        { plugins: { "container-types": containerTypes }, settings: { "container-types": settings } },
      );`,
    "tsconfig.config.json": {
      compilerOptions: { ...TSCONFIG.compilerOptions, types: ["node"] },
      files: ["eslint.config.ts"],
    },
  });
  await run(folder, "npx", "tsc", "--project", "tsconfig.config.json");
  expect(await eslint(folder)).toEqual(RECOMMENDED_REPORTS.filter((report) => !/compara/.test(report)));
});

test.each([{ projectService: true }, { project: true }])("with %o", async (parserOptions) => {
  expect(await eslint(project({ ...FAULTY, "eslint.config.js": typedConfig(parserOptions) }))).toEqual(
    STRICT_REPORTS,
  );
});

test.each([
  ["vue", '<template><p>{{ sizes }}</p></template>\n<script setup lang="ts">'],
  ["svelte", '<p>{sizes}</p>\n<script lang="ts">'],
])("in a %s component, with the fix in its place", async (kind, head) => {
  const component = (comparator) => `${head}
    import { save } from "./store.js";
    const sizes = [2, 10].sort(${comparator});
    save({ tags: new Set(sizes) });
    </script>`;
  const parserOptions = { projectService: true, extraFileExtensions: [`.${kind}`] };
  const more = `{
    files: ["**/*.${kind}"],
    languageOptions: { parser: await import("${kind}-eslint-parser"), parserOptions: { parser: tseslint.parser, ...${JSON.stringify(parserOptions)} } },
    rules: { "container-types/require-comparable-elements": ["error", { fix: true }] },
  }`;
  const name = `src/Sizes.${kind}`;
  const folder = project({
    "tsconfig.json": { ...TSCONFIG, include: ["src", `src/*.${kind}`] },
    "src/store.ts": FAULTY["src/store.ts"],
    [name]: component(""),
    "eslint.config.js": typedConfig(parserOptions, more),
  });
  expect(await eslint(folder)).toEqual([
    `${name}:4 require-comparable-elements`,
    `${name}:5 require-plain-data`,
  ]);
  await eslint(folder, "--fix");
  expect(fs.readFileSync(path.join(folder, name), "utf8")).toBe(component("(a, b) => a - b"));
});

test("--concurrency gives the reports of a serial run", async () => {
  const copies = Array.from({ length: 30 }, (_, n) => [`src/copy${n}.ts`, FAULTY["src/faults.ts"]]);
  const folder = project({
    ...FAULTY,
    ...Object.fromEntries(copies),
    "eslint.config.js": typedConfig({ projectService: true }),
  });
  const serial = await eslint(folder);
  expect(serial).toHaveLength(31 * STRICT_REPORTS.length);
  expect(await eslint(folder, "--concurrency", "3")).toEqual(serial);
});

test("bulk suppressions let the old faults pass, and not a new one", async () => {
  const folder = project({ ...FAULTY, "eslint.config.js": typedConfig({ projectService: true }) });
  await eslint(folder, "--suppress-all");
  writeFiles(folder, { "src/new.ts": "export const sizes = [2, 10].sort();" });
  expect(await eslint(folder)).toEqual(["src/new.ts:1 require-comparable-elements"]);
});

test("ESLint leaves out what the command's baseline accepts in a Svelte component, whose parser moves code", async () => {
  const parserOptions = { projectService: true, extraFileExtensions: [".svelte"] };
  const folder = project({
    "tsconfig.json": { ...TSCONFIG, include: ["src", "src/*.svelte"] },
    "src/index.ts": "export {};",
    "src/Runes.svelte": `<script lang="ts">let ids = $state([2, 10]); const sorted = $derived(ids.sort());</script>`,
    "src/Legacy.svelte": `<script lang="ts">export let ids: number[]; $: sorted = ids.sort();</script>`,
    "eslint.config.js": typedConfig(
      parserOptions,
      `{
        files: ["**/*.svelte"],
        languageOptions: { parser: await import("svelte-eslint-parser"), parserOptions: { parser: tseslint.parser, ...${JSON.stringify(parserOptions)} } },
        settings: { "container-types": { baseline: "accepted.json" } },
      }`,
    ),
  });
  expect((await command(folder, "check", "--update-baseline")).stdout).toContain(
    "Recorded 2 findings in accepted.json",
  );
  expect(await eslint(folder)).toEqual([]);
});
