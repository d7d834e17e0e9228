import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT, writeFiles } from "../support/folders.js";
import { command, folderWith, SVELTE, VUE } from "./project.js";

const json = async (folder, ...args) => JSON.parse((await command(folder, ...args, "--json")).stdout);
const placesIn = ({ findings }) => findings.map(({ file, line }) => `${path.basename(file)}:${line}`);
const read = (folder, name) => fs.readFileSync(path.join(folder, name), "utf8");

const SORT = "[2, 10].sort()";
const NO_ANY = {
  "container-types.config.json": { policies: { "no-any": { container: "Map", deny: "any" } } },
};

test("a component that does not parse is named with its line, and the others are checked", async () => {
  const folder = folderWith(
    { ...VUE["vue-tsc 3"], ...SVELTE.svelte2tsx },
    {
      "src/Script.vue": `<template />\n<script setup lang="ts">\nfunction open() {\n</script>`,
      "src/Open.vue": `\n<template>\n<script setup>${SORT}</script>`,
      "src/Coffee.vue": `<script lang="coffee">a = -> 1</script>`,
      "src/Block.svelte": "<p />\n{#if true}",
      "src/Matter.astro": "---\nconst a = 1;",
      "src/Markup.svelte": `<script>${SORT}</script>{1 +}`,
      "src/Markup.vue": `<script setup>${SORT}</script><template>{{ ( }}</template>`,
      "src/Pug.vue": `<template lang="pug">p {{ a }}</template>`,
      "src/main.ts": `import Open from "./Open.vue"; export default [Open, ${SORT}];`,
    },
  );
  const { code, stdout, stderr } = await command(folder, "check");
  expect(code).toBe(2);
  for (const problem of [
    "Script.vue:4: '}' expected.",
    "Open.vue:2: `<template>` has no end tag.",
    'Coffee.vue:1: A script in "coffee" cannot be read.',
    "Block.svelte:2: `{#if}` is not closed.",
    "Matter.astro:1: The front matter has no closing `---`.",
    "In src/Markup.svelte, only the scripts were checked, since `svelte2tsx` failed",
    "In src/Markup.vue, only the scripts were checked, since `vue-tsc` failed",
    `In src/Pug.vue, only the scripts were checked, since \`vue-tsc\` failed: It has no plugin for a template in "pug".`,
    "Checked 4 files: 3 errors",
  ])
    expect(stdout + stderr).toContain(problem);
});

test("disable comments count in scripts and in markup", async () => {
  const folder = folderWith(
    { ...VUE["vue-tsc 3"], ...SVELTE.svelte2tsx },
    {
      "src/A.vue": `<template>
        <!-- eslint-disable-next-line container-types/require-comparable-elements -->
        <p>{{ ${SORT} }}</p>
        <p>{{ ${SORT} }}</p>
        <p>{{ ${SORT} /* eslint-disable-line */ }}</p>
        <!-- eslint-disable -->
        <p>{{ ${SORT} }}</p>
        </template>
        <script setup lang="ts">
        ${SORT};
        ${SORT}; // eslint-disable-line
        "// eslint-disable-line", ${SORT};
        </script>`,
      "src/B.svelte": `<!-- eslint-disable -->
        <p>{${SORT}}</p>
        <script lang="ts">
        ${SORT};
        // eslint-disable-next-line
        ${SORT};
        </script>
        <p>{${SORT}}</p> <!-- eslint-disable-line -->
        <p>{${SORT}}</p>`,
      "src/C.astro": `---\n${SORT}; // eslint-disable-line\n${SORT};\n---`,
    },
  );
  expect(placesIn(await json(folder, "check")).sort()).toEqual(
    ["A.vue:4", "A.vue:10", "A.vue:12", "B.svelte:4", "B.svelte:9", "C.astro:3"].sort(),
  );
});

test("the baseline holds when lines move, and when the project gets the tool for templates", async () => {
  const files = {
    "src/A.vue": `<script setup lang="ts" generic="T">const order = () => ${SORT};</script><template>{{ order() }}</template>`,
    "src/B.svelte": `<script lang="ts">$: best = ${SORT};</script>{best}`,
  };
  const before = folderWith({ ...VUE["no tool"], ...SVELTE["no tool"] }, files);
  expect((await command(before, "check")).stdout).toMatch(/Install `vue-tsc`[^]*2 errors/);
  await command(before, "check", "--update-baseline");
  const after = folderWith(
    { ...VUE["vue-tsc 2"], ...SVELTE.svelte2tsx },
    {
      "src/A.vue": `<!-- Moved -->\n\n${files["src/A.vue"]}`,
      "src/B.svelte": `${files["src/B.svelte"]}\n{${SORT}}`,
      "container-types-baseline.json": read(before, "container-types-baseline.json"),
    },
  );
  expect(placesIn(await json(after, "check"))).toEqual(["B.svelte:2"]);
});

test.each(["no tool", "vue-tsc 3"])(
  "with %s, fix edits a component, and breaks no template",
  async (tool) => {
    const component = (free) =>
      [
        "\uFEFF<template><p>é {{ shown.get('a').name }} {{ rows().at(0)?.byId.get('a').name }}</p></template>",
        `<script setup lang="ts">`,
        `import { rows } from "./rows";`,
        "const shown = new Map<string, any>();",
        `const free = new Map<string, ${free}>();`,
        "</script>",
      ].join("\r\n");
    const rows = "export declare function rows(): { byId: Map<string, any> }[];";
    const folder = folderWith(VUE[tool], { ...NO_ANY, "src/A.vue": component("any"), "src/rows.ts": rows });
    const { left } = await json(folder, "fix");
    expect([read(folder, "src/A.vue"), read(folder, "src/rows.ts")]).toEqual([component("unknown"), rows]);
    expect(left).toHaveLength(2);
  },
);

test("explain, infer and doctor see a component's own code, at its own lines", async () => {
  const folder = folderWith(VUE["vue-tsc 2"], {
    "container-types.config.json": {
      policies: { keys: { container: "Map", parameter: "K", allow: "string" } },
    },
    "src/A.vue": `<template>\n<p>{{ JSON.stringify(days) }}</p>\n</template>
      <script setup lang="ts">
      const days = new Map<Date, number>();
      </script>`,
  });
  const [template, script, inferred, doctor] = await Promise.all([
    command(folder, "explain", "src/A.vue:2"),
    command(folder, "explain", "src/A.vue:5"),
    command(folder, "infer", "Map", "--json"),
    command(folder, "doctor"),
  ]);
  expect(template.stdout).toMatch(/Reported by .*: `days` is a `Map<Date, number>`/);
  expect(script.stdout).toMatch(/Policy "keys".*[^]*Verdict: fails/i);
  expect(JSON.parse(inferred.stdout).slots[0].types).toEqual([
    { pattern: "Date", count: 1, at: "src/A.vue:5" },
  ]);
  expect(doctor.stdout).toMatch(/\b1 site\b/);
});

test("an ESLint config for TypeScript holds for components, unless it leaves them out", async () => {
  const script = `<script setup lang="ts">${SORT}</script>`;
  const folder = folderWith(VUE["no tool"], {
    "src/A.vue": script,
    "src/Excepted.vue": script,
    "src/Ignored.vue": script,
    "eslint.config.mjs": `import plugin from "eslint-plugin-container-types";
      export default [
        { ignores: ["**/Ignored.vue"] },
        { ...plugin.configs.recommended, files: ["**/*.ts"], ignores: ["**/Excepted.vue"] },
      ];`,
  });
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/eslint-plugin-container-types"), "junction");
  expect(placesIn(await json(folder, "check"))).toEqual(["A.vue:1"]);
});

test("a project with components is left to TypeScript 6", async () => {
  const folder = folderWith(VUE["no tool"], { "src/A.vue": `<script setup lang="ts">${SORT}</script>` });
  const expectSix = async () => {
    const { stdout, stderr } = await command(folder, "check", "--compiler", "7");
    expect(stdout + stderr).toContain("since it cannot read components");
    expect(stdout).toContain("src/A.vue:1:");
  };
  await expectSix();
  writeFiles(folder, { "tsconfig.json": { files: ["main.ts"] }, "main.ts": `import "./src/A.vue";` });
  await expectSix();
});

test("a tool that cannot be loaded costs only the templates", async () => {
  const folder = folderWith(VUE["no tool"], {
    "node_modules/@vue/language-core/package.json": {},
    "src/A.vue": `<script setup lang="ts">${SORT}</script><template><p /></template>`,
  });
  const { code, stdout, stderr } = await command(folder, "check");
  expect([code, stdout + stderr]).toEqual([
    1,
    expect.stringContaining("since `vue-tsc` failed: Cannot find module"),
  ]);
});

test("fix leaves an edit after which a template does not parse", async () => {
  const withTemplate = (template) =>
    `<script setup>const rows = [{ n: 2 }, { n: 1 }], tags = new Set(["a"]);</script><template>${template}</template>`;
  const folder = folderWith(VUE["vue-tsc 3"], {
    "src/Unquoted.vue": withTemplate("<p :data-rows=rows.toSorted() />"),
    "src/Shorthand.vue": withTemplate(`<p :title="JSON.stringify({ tags })" />`),
  });
  const refused = { detail: expect.stringContaining("The markup no longer parses") };
  expect(await json(folder, "fix", "--suggestions")).toMatchObject({
    changedFiles: [],
    left: [refused, refused],
  });
});

test("the baseline keeps the entries of a template while the tool fails on it", async () => {
  const folder = folderWith(SVELTE.svelte2tsx, { "src/A.svelte": `<p>{${SORT}}</p>` });
  await command(folder, "check", "--update-baseline");
  writeFiles(folder, { "src/A.svelte": `<p>{${SORT}}</p>{1 +}` });
  await command(folder, "check", "--prune-baseline");
  expect(JSON.parse(read(folder, "container-types-baseline.json")).entries).toHaveLength(1);
});
