import { expect, test } from "vitest";
import { eslintConfig, projectOf, TSCONFIG } from "../support/command.js";

const TRACED = {
  "tsconfig.json": TSCONFIG,
  "src/make.ts": `export function makeOrder() {
    const tags = new Set(["a"]);
    return { tags };
  }`,
  "src/save.ts": `import { makeOrder } from "./make.js";
    const order = makeOrder();
    export const text = JSON.stringify(order);`,
};
const STEPS = ["src/make.ts:2", "src/make.ts:2", "src/make.ts:3", "src/save.ts:2", "src/save.ts:3"];

test("--json has the trace, from where the value is made to where it goes wrong", async () => {
  const [{ trace, message, reasons }] = (await projectOf(TRACED).json("check")).findings;
  expect(trace.map(({ file, line }) => `${file}:${line}`)).toEqual(STEPS);
  expect(message).toContain("It comes from src/make.ts:2.");
  expect(reasons).toEqual([]);
});

test("SARIF has the trace as a code flow", async () => {
  const { stdout } = await projectOf(TRACED).run("check", "--format", "sarif");
  const [{ locations }] = JSON.parse(stdout).runs[0].results[0].codeFlows[0].threadFlows;
  expect(
    locations.map(
      ({ location: { physicalLocation: at } }) => `${at.artifactLocation.uri}:${at.region.startLine}`,
    ),
  ).toEqual(STEPS.map((step) => expect.stringContaining(step)));
});

test("explain prints the three answers, and the trace with its lines", async () => {
  const { stdout } = await projectOf(TRACED).run("explain", "src/save.ts:3");
  expect(stdout).toMatch(/The source is shown: .*\n.*The path is shown: .*\n.*The harm is shown: /);
  expect(stdout).toMatch(/1\. src\/make.ts:2:18 +It is made here\.\n +2 \| const tags = new Set\(\["a"\]\);/);
});

const SHARED = {
  "tsconfig.json": TSCONFIG,
  "src/a.ts": `interface Order { tags: Set<string> }
    declare const order: Order, both: { order: Order; id: bigint }, rows: number[], byId: Map<string, number>;
    declare class Box<T> { value: T }
    const broken = (a: number, b: number) => (a > b ? 1 : 0), fresh = () => [1];
    JSON.stringify(order);
    JSON.stringify([order]);
    [1].sort(broken);
    [2].sort(broken);
    rows.sort();
    rows.toSorted();
    Object.keys(byId);
    Object.values(byId);
    new Set<number[]>().has(fresh());
    new Set<number[]>().has(fresh());
    export const first = new Map();
    export const second = new Map();
    new Box<Date>();
    new Box<Date>();
    JSON.stringify(both);`,
};
const CONFIG = { preset: "strict", policies: { boxes: { container: "Box", deny: "Date" } } };

const acceptingLinesIn = (stdout) =>
  [...stdout.matchAll(/add to the config: (.*)/g)].map(([, line]) => JSON.parse(`{${line}}`));

test("every rule groups its findings by cause, and the lines that it prints accept just those", async () => {
  const { run, write, json } = projectOf({ ...SHARED, "container-types.config.json": CONFIG });
  const lines = acceptingLinesIn((await run("check")).stdout);
  expect(lines.flatMap(({ accept }) => Object.keys(accept))).toEqual([
    "json-stringify: Order.tags in a.ts",
    "array-sort: broken in a.ts",
    "array-sort: rows in a.ts",
    "no-misused-container: byId in a.ts",
    "no-identity-lookup: fresh in a.ts",
    "no-untyped-container: Map",
    "boxes: Date",
  ]);
  write({ "container-types.config.json": [CONFIG, ...lines] });
  // An accepted member hides no other at the same place.
  expect((await json("check")).findings).toMatchObject([{ line: 19, messageId: "throws" }]);
  expect((await run("explain", "src/a.ts:5")).stdout).toContain(
    'The config accepts its cause, "json-stringify: Order.tags in a.ts"',
  );
});

test("under an ESLint config, the line is one of its settings", async () => {
  const { run, write, reports } = projectOf({
    ...TRACED,
    "eslint.config.mjs": eslintConfig("plugin.configs.standalone"),
  });
  const [line] = acceptingLinesIn((await run("explain", "src/save.ts:3")).stdout);
  write({ "eslint.config.mjs": eslintConfig("plugin.configs.standalone", JSON.stringify(line)) });
  expect(await reports()).toEqual([]);
});

test("a mistake in accept names the key", async () => {
  const { run } = projectOf({ ...TRACED, "container-types.config.json": { accept: ["json"] } });
  expect(await run("check")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"accept" must be an object keyed by cause'),
  });
});
