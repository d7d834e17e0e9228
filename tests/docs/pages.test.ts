import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { ESLint } from "eslint";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { CATALOG } from "../../src/catalog/index.js";
import { POLICY_FIELDS } from "../../src/policy/schema.js";
import { LIBRARIES, makeFolder, ROOT, SCRATCH } from "../support/folders.js";
import { createProject } from "../support/project.js";
import { BLOCKS, EXAMPLES, fileNameOf, PAGES } from "./examples.js";

const project = createProject({ parent: path.join(LIBRARIES, ".tmp") });
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

test.each(EXAMPLES)("the example in $title", ({ code, settings }) => {
  const marks = code.split("\n").flatMap((text, line) => {
    const [, strict, says] = /^\s*\/\/ ✗ (\(strict\) )?(.*)/.exec(text) ?? [];
    return says ? { strict, report: { line, message: expect.stringContaining(says) } } : [];
  });
  for (const preset of ["recommended", "strict"] as const) {
    const { reports, errors } = project.lint(code, { preset, settings });
    expect(errors).toEqual([]);
    expect(reports.map(({ line, message }) => ({ line, message }))).toEqual(
      marks.filter(({ strict }) => preset === "strict" || !strict).map(({ report }) => report),
    );
  }
});

const CONFIGS = BLOCKS.filter(({ code }) => code.includes("export default") && !fileNameOf(code));

test.each(CONFIGS.filter(({ code }) => !code.includes("import ")))(
  "the command's config in $title",
  ({ code }) => {
    const config = vm.runInThisContext(`(() => { ${code.replace("export default", "return")} })()`);
    for (const { settings } of plugin.define(config))
      expect(project.lint("", { settings: settings?.["container-types"] }).errors).toEqual([]);
  },
);

test.each(CONFIGS.filter(({ code }) => code.includes("import ")))(
  "the config in $title",
  async ({ code }) => {
    const eslint = new ESLint({ cwd: makeFolder(SCRATCH, { "eslint.config.mjs": code }) });
    const { rules } = await eslint.calculateConfigForFile(code.includes(".vue") ? "App.vue" : "sizes.ts");
    expect(rules).toHaveProperty(["container-types/require-plain-data"]);
  },
);

test.each(PAGES.filter(({ name }) => name.startsWith("docs/rules/")))(
  "$name opens with what the rule does, why, and a wrong and a right example",
  ({ text }) => {
    const [, ...sections] = text.split(/^## /m);
    expect(sections.slice(0, 3).map((each) => each.split("\n")[0])).toEqual([
      "What it does",
      "Why is this bad?",
      "Example",
    ]);
    expect(sections[2]).toMatch(/^Wrong:$.*✗.*^Right:$[^✗]*```ts[^✗]*$(?!.)/ms);
  },
);

test("each field of a policy is shown with a value", () => {
  const manual = textOf("docs/policies.md") + textOf("docs/boundaries.md");
  const fields = Object.keys(POLICY_FIELDS).filter((field) => field !== "hints");
  expect(fields.filter((field) => !new RegExp(`\\b${field}: `).test(manual))).toEqual([]);
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorsIn = (page) =>
    (textOf(page).match(/^#+ .*/gm) ?? []).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .trim()
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap(({ name, text }) =>
    [
      ...text
        .replace(/^```.*?^```$/gms, "")
        .matchAll(/(?:\]\(|^\[.*\]: )(?!https:)([\w./-]*)(?:#([\w-]+))?/gm),
    ].flatMap(([link, file, anchor]) => {
      const page = file ? path.posix.join(path.posix.dirname(name), file) : name;
      const isSound = fs.existsSync(path.join(ROOT, page)) && (!anchor || anchorsIn(page).includes(anchor));
      return isSound ? [] : `${name}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

/** How `tests/libraries` tries each package. */
const TRIED = {
  run: `@datastructures-js/heap @datastructures-js/priority-queue @nestjs/core @reduxjs/toolkit @tanstack/query-core axios bson cache-manager comlink
    d3-array dataloader dayjs decimal.js es-toolkit express express-session fastify got heap-js hono idb immutable js-sdsl keyv koa ky lodash luxon
    mnemonist moment ofetch piscina rxjs socket.io sorted-btree tinyqueue zustand @js-joda/core immer mobx remeda vue pinia playwright-core puppeteer-core
    @supabase/postgrest-js @tanstack/vue-query @vueuse/core cacheable fs-extra jose jotai js-yaml jsonwebtoken lru-cache qs quick-lru ramda yaml
    @prisma/client pino typeorm winston`,
  encoder: `@aws-sdk/util-dynamodb @firebase/firestore @google-cloud/firestore @redis/client @temporalio/client bullmq inngest ioredis next
    react-server-dom-webpack @mikro-orm/core mongoose`,
  read: "@angular/common @aws-sdk/lib-dynamodb @tanstack/react-query @temporalio/workflow @types/chrome @types/vscode electron pg-boss bull dexie swr @sveltejs/kit svelte nuxt @react-navigation/core @keyv/redis use-immer usehooks-ts",
};

test("the tables of built-in policies are generated from the catalog", async () => {
  const table = (title, entries) =>
    [
      `## ${title}\n`,
      "| Policy | What it checks |",
      "| - | - |",
      ...entries.map(({ name, covers }) => `| \`${name}\` | ${covers} |`),
    ].join("\n");
  const libraries = CATALOG.filter(({ packages }) => packages);
  const isAboutData = ({ policies }) =>
    policies.some(({ plain, parsed, filter }) => plain ?? parsed ?? filter);
  const tables = [
    table(
      "The platform",
      CATALOG.filter(({ packages }) => !packages),
    ),
    table(
      "Libraries that order or compare",
      libraries.filter((entry) => !isAboutData(entry)),
    ),
    table("Libraries that serialise", libraries.filter(isAboutData)),
  ];
  const filepath = path.join(ROOT, "docs/libraries.md");
  const fixtures = ["", "current/", "more/", "backends/"].map(
    (each) => JSON.parse(textOf(`tests/fixtures/libraries/${each}package.json`)).dependencies,
  );
  const versionsOf = (name) =>
    [
      ...new Set<string>(
        fixtures.flatMap((each) =>
          [(each[`${name}-4`] ?? each[`${name}-0`])?.replace(/.*@/, "") ?? [], each[name] ?? []].flat(),
        ),
      ),
    ].join(" and ") || undefined;
  const versions = Object.entries(TRIED).map(
    ([how, names]) =>
      `| ${how} | ${names
        .split(/\s+/)
        .map((name) => `${name} ${versionsOf(name)}`)
        .join(", ")} |`,
  );
  expect(versions.join()).not.toContain("undefined");
  const page = textOf("docs/libraries.md")
    .replace(
      /(?<=begin generated tables -->).*(?=<!-- end generated tables)/s,
      () => `\n\n${tables.join("\n\n")}\n\n`,
    )
    .replace(
      /(?<=begin generated versions -->).*(?=<!-- end)/s,
      () => `\n\n${["| Test | Packages and versions |", "| - | - |", ...versions].join("\n")}\n\n`,
    );
  await expect(await format(page, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  );
});
