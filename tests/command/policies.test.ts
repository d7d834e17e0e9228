import path from "node:path";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { ANY_MAP, eslintConfig, NO_ANY, projectOf, runNode, TSCONFIG } from "../support/command.js";
import { ROOT } from "../support/folders.js";

const CONFIG = "container-types.config.json";
const DOCS = "https://example.com/maps";
const MAPS = { container: "Map", deny: "any", files: ["api"], ignores: ["**/*.old.ts"], docs: DOCS };
const FILES = {
  "tsconfig.json": TSCONFIG,
  "api/a.ts": ANY_MAP,
  "api/b.old.ts": ANY_MAP,
  "web/a.ts": ANY_MAP,
};

test("a policy holds in its own files, and SARIF links to its page", async () => {
  const project = projectOf({ ...FILES, [CONFIG]: { policies: { maps: MAPS } } });
  expect(await project.reports("--cache")).toEqual(["api/a.ts:1 policy/maps"]);
  expect((await project.run("check", "--format", "sarif")).stdout).toContain(`"helpUri": "${DOCS}"`);
  project.write({ [CONFIG]: { policies: { "no-any": { files: ["**/a.ts", "!api"] } } } });
  expect(await project.reports("--cache")).toEqual(["web/a.ts:1 policy/no-any"]);
});

test("under ESLint's settings the globs start at the config, and the report names the page", async () => {
  const settings = JSON.stringify({ settings: { "container-types": { policies: { maps: MAPS } } } });
  const project = projectOf({
    ...FILES,
    "eslint.config.mjs": eslintConfig("plugin.configs.standalone", settings),
  });
  const eslint = path.join(ROOT, "node_modules/eslint/bin/eslint.js");
  const { stdout } = await runNode([eslint, "--format", "json", ".", "../web"], { cwd: project.at("api") });
  const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ message }) => [filePath, message]),
  );
  expect(reports).toEqual([[project.at("api/a.ts"), expect.stringContaining(`See ${DOCS}`)]]);
});

test("`define` links a policy's rule to its page, and makes a ready-made one a rule", () => {
  const [, { rules }] = plugin.define([
    { preset: false },
    { policies: { linked: MAPS, "no-secrets": true } },
  ]);
  expect(plugin.rules["policy/linked"].meta?.docs?.url).toBe(DOCS);
  expect(rules).toEqual({
    "container-types/policy/linked": "error",
    "container-types/policy/no-secrets": "error",
  });
});

test("a severity switches a ready-made policy on, but not in place of a team's own or a `false`", async () => {
  const warn = { policies: { "no-any": { severity: "warn" } } };
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    ...Object.fromEntries(
      ["on", "own", "off"].map((each) => [`${each}/a.ts`, `${ANY_MAP}\nexport type Rows = any[];`]),
    ),
    [CONFIG]: [{ files: ["own"], ...NO_ANY }, { files: ["off"], policies: { "no-any": false } }, warn],
  });
  expect(await project.reports()).toEqual(
    ["on/a.ts:1", "on/a.ts:2", "own/a.ts:1"].map((at) => `${at} policy/no-any`),
  );
});

const LOGS = `export declare class Box<T> { value: T } declare function log(value: unknown): void;
  export const show = (user: { passwordHash: string }) => log(user);`;

test("`doctor` marks a blind policy, and fails for one only if coverage is required", async () => {
  const policies = {
    boxes: { container: "Box", deny: "Date" },
    logs: { container: "log", lacks: "pasword*" },
    some: { container: "log", lacks: ["/hash/i", "ssn"] },
  };
  const project = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": LOGS, [CONFIG]: { policies } });
  const { code, stdout } = await project.run("doctor");
  expect(code).toBe(0);
  expect(stdout).not.toContain("✓");
  expect(stdout).toContain(
    '"lacks" names `pasword*`, which nothing in the project has. Did you mean `passwordHash`?',
  );
  const required = await project.json("doctor", "--require-coverage");
  expect(required.policies.map(({ findings }) => findings.length)).toEqual([1, 1, 0]);
});

test("an optional policy may match nothing", async () => {
  const policies = {
    absent: { container: "Subject", deny: "any", optional: true },
    unused: { container: "Box", lacks: "ssn", optional: true },
    elsewhere: { container: "log", deny: "Date", files: "server", optional: true },
  };
  const project = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": LOGS, [CONFIG]: { policies } });
  expect((await project.run("doctor", "--require-coverage")).code).toBe(0);
});

test("`doctor` says what one config replaces in another's policy", async () => {
  const later = { policies: { "no-any": { container: "Set" } } };
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    "a.ts": "export const all = new Set([1]);",
    [CONFIG]: [NO_ANY, later],
  });
  expect((await project.json("doctor")).policies[0].notes).toEqual([
    "It replaces the built-in policy of this name.",
    `A later config replaces the "container" of an earlier one's policy of this name, and keeps its "deny".`,
  ]);
});

test("`doctor` names the types of a tag that the published declarations lack", async () => {
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    "money.ts": "export class Money { cents = 0; }",
    "shown.ts": "export class Shown { id = 0; }",
    "index.ts": `import type { Money } from "./money"; import type { Shown } from "./shown"; export * from "./shown";
      class Hidden { id = 0; } class Kept { id = 0; } export const kept: Kept = new Kept();
      /** @constraint T allow Money, Hidden, Kept, Shown, Date */
      export class Box<T> { value?: T }`,
  });
  const [{ notes }] = (await project.json("doctor")).policies;
  expect(notes.map((note) => /`(\w+)`/.exec(note)?.[1])).toEqual(["Money", "Hidden"]);
});

test("a fixture with disable comments fails once its policy sees nothing", async () => {
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    "fixture.ts": `// eslint-disable-next-line container-types/policy/no-any\n${ANY_MAP}`,
    [CONFIG]: NO_ANY,
  });
  expect(await project.reports("--report-unused-disable-directives")).toEqual([]);
  project.write({ [CONFIG]: { policies: { "no-any": { container: "Set", deny: "any" } } } });
  expect(await project.reports("--report-unused-disable-directives")).toEqual([
    "fixture.ts:1 unused-directive",
  ]);
});
