import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeFiles } from "../support/folders.js";
import {
  bin,
  command,
  eslint,
  FAULTY,
  HOME,
  pack,
  pinned,
  projectWith,
  RECOMMENDED_REPORTS,
  run,
  STANDALONE,
  TSCONFIG,
} from "./user.js";

const { tarball } = await pack();

async function checked(folder, ...args) {
  const { stdout, stderr } = await command(folder, "check", "--json", ...args);
  expect(stderr).toBe("");
  return JSON.parse(stdout).findings.map(
    ({ file, line, rule }) => `${file}:${line} ${rule.replace("container-types/", "")}`,
  );
}

const BOTH = ["typescript@npm:@typescript/typescript6@6.0.2", "@typescript/native@npm:typescript@7.1.2"];

test.for([
  ["npm", ["typescript@7.1.2", ...pinned("eslint")]],
  ["npm", ["typescript@5.8.2", ...pinned("eslint")]],
  ["npm", [...BOTH, ...pinned("eslint")]],
  ["pnpm", ["typescript@7.1.2", ...pinned("eslint")]],
  ["pnpm", ["typescript@5.8.2", ...pinned("eslint")]],
  ["pnpm", pinned("typescript", "eslint")],
  ["pnpm", [...BOTH, ...pinned("eslint")]],
  ["pnpm", []],
])("%s installs it beside %j", async ([manager, packages]) => {
  const folder = makeFolder(HOME, {
    ...FAULTY,
    "package.json": { private: true, type: "module" },
    "eslint.config.js": STANDALONE,
  });
  const add = manager === "npm" ? ["npm", "install", "-D"] : ["npx", "--yes", ...pinned("pnpm"), "add", "-D"];
  if (packages.length > 0) await run(folder, ...add, ...packages);
  await run(folder, ...add, tarball);
  expect(await checked(folder, "--compiler", "7")).toEqual(RECOMMENDED_REPORTS);
  const own = /^typescript@(\d.*)/.exec(packages[0] ?? "")?.[1];
  if (own) expect(await run(folder, "npx", "tsc", "--version")).toContain(`Version ${own}`);
  if (packages.length > 0) expect(await eslint(folder)).toEqual(RECOMMENDED_REPORTS);
});

test("beside Biome, `check` needs no ESLint config, and reads JavaScript through a jsconfig", async () => {
  const folder = await projectWith([tarball, ...pinned("@biomejs/biome")], {
    "jsconfig.json": { include: ["src"] },
    "src/a.js": "export const sorted = [2, 10].sort();\n",
  });
  expect(await bin(folder, "biome", "lint", "src")).toMatchObject({ code: 0 });
  expect(await checked(folder)).toEqual(["src/a.js:1 require-comparable-elements"]);
});

test("standalone stands before or after Next's config", async () => {
  const folder = await projectWith(
    [tarball, "eslint@9.39.1", ...pinned("typescript", "next", "eslint-config-next", "react", "react-dom")],
    {
      "tsconfig.json": TSCONFIG,
      "next.config.mjs": "const config = {};\nexport default config;",
      "tools/build.js": "export const size = 1;",
      "src/app/page.tsx": "export const sorted = [2, 10].sort();",
    },
  );
  for (const order of ["plugin.configs.standalone, ...next", "...next, plugin.configs.standalone"]) {
    writeFiles(folder, {
      "eslint.config.mjs": `import plugin from "eslint-plugin-container-types";
        import vitals from "eslint-config-next/core-web-vitals"; import typed from "eslint-config-next/typescript";
        const next = [...vitals, ...typed], config = [${order}];
        export default config;`,
    });
    expect(await eslint(folder), order).toEqual(["src/app/page.tsx:1 require-comparable-elements"]);
  }
});

const folder = await projectWith(
  [tarball, ...pinned("eslint", "typescript", "typescript-eslint", "oxlint")],
  {
    "tsconfig.json": TSCONFIG,
    "tools/build.mjs": "export const sorted = 1;",
    "src/a.ts": `export const cache = new Map<string, any>();
    export const dates = new Map<string, Date>(); // eslint-disable-line container-types/policy/no-any
    export const sorted = [2, 10].sort();`,
  },
);
const configure = (...configs) =>
  writeFiles(folder, {
    "eslint.config.js": `import plugin from "eslint-plugin-container-types"; import tseslint from "typescript-eslint"; export default [${configs.join()}];`,
  });

test("standalone works before a config that sets the parser", async () => {
  configure(
    "plugin.configs.standalone",
    "tseslint.configs.base",
    `{ linterOptions: { noInlineConfig: true }, ignores: ["**/*.ts"] }`,
  );
  expect((await eslint(folder)).filter((each) => !each.includes("no-any"))).toEqual([
    "src/a.ts:3 require-comparable-elements",
  ]);
});

test("each policy of `define` is a rule of its own", async () => {
  configure(
    "plugin.configs.standalone",
    `...plugin.define({ policies: { "no-any": { container: "Map", deny: "any" } } })`,
    `...plugin.define({ policies: { "no-dates": { container: "Map", deny: "Date", severity: "warn" } } })`,
    `{ linterOptions: { reportUnusedDisableDirectives: "off" } }`,
  );
  const all = [
    "src/a.ts:1 policy/no-any",
    "src/a.ts:2 policy/no-dates",
    "src/a.ts:3 require-comparable-elements",
  ];
  expect(await eslint(folder, "--concurrency", "2")).toEqual(all);
  expect(await eslint(folder, "--quiet")).toEqual([all[0], all[2]]);
  expect(await checked(folder)).toEqual(all);
  expect(await eslint(folder, "--suppress-rule", "container-types/policy/no-any")).toEqual(all.slice(1));
  expect(await checked(folder)).toEqual(all.slice(1));
});

test("oxlint loads it, and applies its suggestions", async () => {
  writeFiles(folder, {
    ".oxlintrc.json": {
      jsPlugins: ["eslint-plugin-container-types"],
      categories: { correctness: "off" },
      settings: { "container-types": { policies: { own: { container: "Map", deny: "any" } } } },
      rules: {
        "container-types/allowed-types": "error",
        "container-types/require-comparable-elements": "error",
      },
    },
  });
  const oxlint = (...args) => bin(folder, "oxlint", "src", ...args);
  const reports = async () =>
    JSON.parse((await oxlint("--format", "json")).stdout)
      .diagnostics.map(({ code, labels, message }) => `${labels[0]?.span.line} ${code ?? message}`)
      .sort();
  expect(await reports()).toEqual([
    "1 container-types(allowed-types)",
    "3 container-types(require-comparable-elements)",
  ]);
  await oxlint("--fix-suggestions");
  expect(await reports()).toEqual([]);
});

test("oxlint leaves out what the baseline accepts", async () => {
  writeFiles(folder, {
    "src/a.ts": "export const old = [2, 10].sort();",
    "container-types.config.json": {},
    ".oxlintrc.json": {
      jsPlugins: ["eslint-plugin-container-types"],
      categories: { correctness: "off" },
      settings: { "container-types": { baseline: "container-types-baseline.json" } },
      rules: { "container-types/require-comparable-elements": "error" },
    },
  });
  await bin(folder, "container-types", "check", "--update-baseline");
  fs.appendFileSync(path.join(folder, "src/a.ts"), "\nexport const added = [2, 10].sort();");
  const { diagnostics } = JSON.parse((await bin(folder, "oxlint", "src", "--format", "json")).stdout);
  expect(diagnostics.map(({ labels }) => labels[0].span.line)).toEqual([2]);
});
