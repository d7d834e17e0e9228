import { expect, test } from "vitest";
import { ANY_MAP, eslintConfig, NO_ANY, projectOf, SORT, TSCONFIG } from "../support/command.js";

const CODE = [SORT, ANY_MAP, "export const loose = new Set();"].join("\n");
const project = (files) => projectOf({ "tsconfig.json": TSCONFIG, "a.ts": CODE, ...files });
const [SORTED, POLICY, LOOSE] = [
  "a.ts:1 require-comparable-elements",
  "a.ts:2 policy/no-any",
  "a.ts:3 no-untyped-container",
];

test.for([
  ["none", {}],
  ["its own", { "container-types.config.json": [{ preset: "strict" }, { ignores: ["b.ts"] }] }],
  ["ESLint's", { "eslint.config.mjs": eslintConfig("plugin.configs.standalone", "plugin.configs.strict") }],
])("--preset overrides the config: %s", async ([, files]) => {
  const { reports } = project(files);
  expect(await reports("--preset", "strict")).toEqual([SORTED, LOOSE]);
  expect(await reports("--preset", "recommended")).toEqual([SORTED]);
});

test("--rule runs just the rules that it names, also one that is off", async () => {
  const { reports } = project({ "container-types.config.json": NO_ANY });
  expect(await reports("--rule", "policy/no-any", "--rule", "container-types/no-untyped-container")).toEqual([
    POLICY,
    LOOSE,
  ]);
});

test("--rule takes a policy of ESLint's settings, and a built-in one", async () => {
  const settings = JSON.stringify({ settings: { "container-types": NO_ANY } });
  const { reports } = project({ "eslint.config.mjs": eslintConfig("plugin.configs.standalone", settings) });
  expect(await reports("--rule", "policy/no-any", "--rule", "policy/array-sort")).toEqual([
    "a.ts:1 policy/array-sort",
    POLICY,
  ]);
});

test("--max-warnings fails on more warnings than it allows", async () => {
  const { run } = project({
    "container-types.config.json": { rules: { "require-comparable-elements": "warn" } },
  });
  const codeWith = async (count) => (await run("check", "--max-warnings", count)).code;
  expect([await codeWith("0"), await codeWith("1"), await codeWith("-1")]).toEqual([1, 0, 0]);
});

test.for([
  [["--presets", "strict"], "Did you mean --preset?"],
  [["--report-unused"], "Did you mean --report-unused-disable-directives?"],
  [["--fix"], "Did you mean the command `fix`?"],
  [["--preset", "strct"], 'Did you mean "strict"?'],
  [["--rule", "valid-comparater"], 'Did you mean "valid-comparator"?'],
  [["--rule", "policy/no-ani"], 'Did you mean "policy/no-any"?'],
  [["--max-warnings", "few"], "must be a whole number"],
  [["--dry-run"], "check has no option --dry-run"],
])("a mistaken flag gets one line: %j", async ([args, cause]) => {
  const { code, stderr } = await project({ "container-types.config.json": NO_ANY }).run("check", ...args);
  expect([code, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
});

test("an ESLint config that makes unused comments errors works as the flag does", async () => {
  const { reports } = project({
    "a.ts": "export {}; // eslint-disable-line container-types/valid-comparator",
    "eslint.config.mjs": eslintConfig(
      "plugin.configs.standalone",
      '{ linterOptions: { reportUnusedDisableDirectives: "error" } }',
    ),
  });
  expect(await reports()).toEqual(["a.ts:1 unused-directive"]);
});
