import fc from "fast-check";
import { expect, test } from "vitest";
import { FILES_PER_SEARCH } from "../../src/sites/helpers/index.js";
import { NO_ANY, projectOf, SORT, TSCONFIG } from "../support/command.js";
import { latestIn, watching } from "../support/watching.js";

const EMPTY = "export {};";

/** For each way, a file, and a text for another file that changes its findings, although it does not import that one. */
const WAYS = {
  caller: [
    "export const rows = () => new Array<number[]>(3).fill([]);",
    'import { rows } from "../caller"; rows()[0]?.push(1);',
  ],
  name: [
    "export const write = (codec: { pack: typeof JSON.stringify }) => codec.pack(new Set([1]));",
    "export const codec = { pack: JSON.stringify };",
  ],
  subclass: [
    "export class Page { load(): unknown { return new Set([1]); } send() { return JSON.stringify(this.load()); } }",
    'import { Page } from "../subclass"; export class Plain extends Page { override load() { return [1]; } } new Plain();',
  ],
  implementation: [
    "export interface Source { read(): unknown } export const dump = (source: Source) => JSON.stringify(source.read());",
    'import type { Source } from "../implementation"; export class Ids implements Source { read() { return new Set([1]); } }',
  ],
  deletion: [
    "export class Wallet { cache?: Map<string, number> } export const save = (wallet: Wallet) => JSON.stringify(wallet);",
    'import type { Wallet } from "../deletion"; export function strip(wallet: Wallet) { delete wallet.cache; }',
  ],
  toJSON: [
    "export interface Row { id: bigint } export const big = (row: Row) => JSON.stringify(row);",
    "(BigInt.prototype as any).toJSON = () => ''; export {};",
  ],
  tag: [
    "export interface Box<T> { value: T } export declare const box: Box<Date>;",
    'import "../tag"; declare module "../tag" {\n/** @constraint T deny Date */\ninterface Box<T> {} }',
  ],
  global: ["export const sorted = sizes.sort();", "declare global { const sizes: number[]; } export {};"],
  script: ["export const sorted = widths.sort();", "declare const widths: number[];"],
};

/** After these, all files are checked. */
const GLOBAL = ["tag", "global", "script"];

const FILES = {
  "tsconfig.json": TSCONFIG,
  ...Object.fromEntries(
    Object.entries(WAYS).flatMap(([way, [text]]) => [
      [`${way}.ts`, text],
      [`users/${way}.ts`, EMPTY],
    ]),
  ),
  // These get their answers from what was found out for the files before them.
  "more/deletion.ts":
    'import type { Wallet } from "../deletion"; export const log = (it: Wallet) => JSON.stringify(it);',
  "more/toJSON.ts":
    'import type { Row } from "../toJSON"; export const log = (row: Row) => JSON.stringify({ row });',
};

const inJson = ({ stdout }) => JSON.parse(stdout);
const findingsIn = ({ findings }, name) => findings.filter(({ file }) => file === name);

/** Runs `check --cache`, and gives its result and how many files it has checked anew. */
async function cached(project, ...flags) {
  const debugged = project.within(".", { DEBUG: "container-types" });
  const output = await debugged.run("check", "--cache", "--json", ...flags);
  const counts = [...output.stderr.matchAll(/(\d+) checked, \d+ kept/g)].map(([, count]) => Number(count));
  return { result: inJson(output), count: counts.reduce((sum, each) => sum + each, 0) };
}

test("after random edits to files that nothing imports, the cached, watched and plain results are equal", async () => {
  const [project, ways] = [projectOf(FILES), Object.keys(WAYS)];
  const until = watching(project);
  const { result: first, count: all } = await cached(project);
  let before = first;
  const [edits] = fc.sample(fc.shuffledSubarray([...ways, ...ways], { minLength: ways.length * 2 }), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: 1,
  });
  for (const way of edits) {
    const name = `users/${way}.ts`;
    project.write({ [name]: project.read(name) === EMPTY ? WAYS[way][1] : EMPTY });
    const [plain, { result, count }] = await Promise.all([project.json("check"), cached(project)]);
    expect(findingsIn(plain, `${way}.ts`), way).not.toEqual(findingsIn(before, `${way}.ts`));
    expect(result, way).toEqual(plain);
    expect(count === all, way).toBe(GLOBAL.includes(way));
    await until((output) => expect(latestIn(output), way).toEqual(plain));
    before = plain;
  }
});

/** Makes each edit in turn, holds the cached result to the plain one, and gives how many files were checked. */
async function countsAfter(project, edits, ...flags) {
  const counts = [];
  await cached(project, ...flags);
  for (const edit of edits) {
    project.write(edit);
    const [plain, { result, count }] = await Promise.all([
      project.json("check", ...flags),
      cached(project, ...flags),
    ]);
    expect(result).toEqual(plain);
    counts.push(count);
  }
  return counts;
}

test("an edit has its own file checked, with its importers and the files that have found it", async () => {
  const project = projectOf({
    ...FILES,
    "container-types.config.json": NO_ANY,
    "ids.ts": "export const ids = [1];",
    "users/implementation.ts": `import { ids } from "../ids"; ${WAYS.implementation[1].replace("new Set([1])", "ids")}`,
  });
  const edits = [{ "users/caller.ts": SORT }, { "ids.ts": "export const ids = new Set([1]);" }];
  expect(await countsAfter(project, edits)).toEqual([1, 3]);
  expect(await project.reports("--cache")).toContain("implementation.ts:1 require-plain-data");
});

const SINK = "export interface Sink { archive(value: unknown): void }";
const diskThat = (body) =>
  `import type { Sink } from "./sink"; export class Disk implements Sink { archive(value: unknown) { ${body}; } }`;

/** With these, a project is large enough for the helpers of a few files to be found on demand. */
const OTHERS = Object.fromEntries(
  Array.from({ length: 8 * FILES_PER_SEARCH }, (_, at) => [`others/${at}.ts`, EMPTY]),
);

test("a helper that an edit makes, changes or removes is seen by files that do not import it", async () => {
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    ...OTHERS,
    "sink.ts": SINK,
    "disk.ts": diskThat("void value"),
    "forward.ts":
      'import type { Sink } from "./sink"; export const forward = (sink: Sink, it: unknown) => sink.archive(it);',
    "use.ts": 'import { forward } from "./forward"; export const use = () => forward(null!, new Set([1]));',
  });
  const all = Object.keys(OTHERS).length + 4;
  const after = async (body) => [
    ...(await countsAfter(project, [{ "disk.ts": diskThat(body) }])),
    await project.reports("--cache"),
  ];
  const reported = ["use.ts:1 require-plain-data"];
  expect(await after("JSON.stringify(value)")).toEqual([all, reported]);
  expect(await after("JSON.stringify({ value })")).toEqual([3, reported]);
  expect(await after("JSON.stringify(typeof value)")).toEqual([3, []]);
  expect(await after("structuredClone(value); JSON.stringify([value])")).toEqual([all, reported]);
});

test("a file that was checked on demand sees its call get an only implementation", async () => {
  const memory = `import type { Sink } from "./sink"; export class Memory implements Sink { archive() {} }`;
  const use =
    'import type { Sink } from "./sink"; export const use = (sink: Sink) => sink.archive(new Set([1]));';
  const files = {
    "sink.ts": SINK,
    "disk.ts": diskThat("JSON.stringify(value)"),
    "memory.ts": memory,
    "use.ts": use,
  };
  const project = projectOf({ "tsconfig.json": TSCONFIG, ...OTHERS, ...files });
  expect(await countsAfter(project, [{ "use.ts": `${use}\n` }, { "memory.ts": EMPTY }])).toEqual([1, 2]);
  expect(await project.reports("--cache")).toEqual(["use.ts:1 require-plain-data"]);
});

test("a new name for a helper is seen by a file that calls it so", async () => {
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    ...OTHERS,
    "save.ts":
      "export function save(it: unknown) { JSON.stringify(it); } export interface Tools { persist: typeof save }",
    "use.ts":
      'import type { Tools } from "./save"; export const use = (tools: Tools) => tools.persist(new Set([1]));',
    "main.ts": 'import "./save";',
  });
  await countsAfter(project, [
    { "main.ts": 'import { save } from "./save"; export const tools = { persist: save };' },
  ]);
  expect(await project.reports("--cache")).toEqual(["use.ts:1 require-plain-data"]);
});

test("a new helper that only its own file can call has no other file checked", async () => {
  const project = projectOf({ "tsconfig.json": TSCONFIG, ...OTHERS, "a.ts": EMPTY });
  const edit = "const save = (it: unknown) => JSON.stringify(it); export const saved = save(new Set([1]));";
  expect(await countsAfter(project, [{ "a.ts": edit }])).toEqual([1]);
  expect(await project.reports("--cache")).toEqual(["a.ts:1 require-plain-data"]);
});

const idsOf = (type) => `export declare const ids: ${type}[];`;

test.for([
  ["an import type", { "a.ts": 'declare const list: typeof import("./ids").ids; list.sort(); export {};' }],
  ["a dynamic import", { "a.ts": "(await import(`./ids`)).ids.sort(); export {};" }],
  ["a require", { "a.cjs": 'require("./ids").ids.sort();' }],
  [
    "a comment",
    { "a.js": '/** @param {typeof import("./ids").ids} list */ export const f = (list) => list.sort();' },
  ],
  [
    "a global",
    {
      "a.ts": "list.sort(); export {};",
      "b.ts": 'import { ids } from "./ids"; declare global { const list: typeof ids; }',
    },
  ],
  [
    "an ambient module",
    {
      "a.ts": 'import { ids } from "lists"; ids.sort();',
      "lists.d.ts": 'declare module "lists" { export { ids } from "#own"; }',
    },
  ],
  [
    "a library",
    {
      "a.ts": 'import { ids } from "lists"; ids.sort();',
      "node_modules/lists/index.d.ts": 'export { ids } from "#own";',
    },
  ],
] as const)("an edit to a type is seen through %s", async ([, files]) => {
  const compilerOptions = { ...TSCONFIG.compilerOptions, allowJs: true, paths: { "#own": ["./ids.ts"] } };
  const project = projectOf({ "tsconfig.json": { compilerOptions }, "ids.ts": idsOf("string"), ...files });
  const [count] = await countsAfter(project, [{ "ids.ts": idsOf("number") }], "--compiler", "7");
  expect([count > 1, await project.reports("--cache", "--compiler", "7")]).toEqual([
    true,
    [expect.stringMatching(/^a\./)],
  ]);
});

test("workers check only what an edit can affect", async () => {
  const project = projectOf(
    Object.fromEntries(
      ["a", "b"].flatMap((name) => [
        [`${name}/tsconfig.json`, TSCONFIG],
        [`${name}/kept.ts`, SORT],
        [`${name}/edited.ts`, EMPTY],
      ]),
    ),
  );
  const edit = { "a/edited.ts": SORT, "b/edited.ts": SORT };
  expect(await countsAfter(project, [edit], "--concurrency", "2")).toEqual([2]);
});

test("a watch keeps the results of other files after edits to two, in a project that loads all its type packages", async () => {
  const packages = [..."abcdefghijkl"].map((name) => [`node_modules/@types/${name}/index.d.ts`, EMPTY]);
  const project = projectOf({
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, types: ["*"] } },
    ...Object.fromEntries(packages),
    "a.ts": EMPTY,
    "b.ts": EMPTY,
    "c.ts": SORT,
  });
  const until = watching({ folder: project.folder, env: { DEBUG: "container-types" } });
  for (const [count, edit] of [{}, { "a.ts": SORT }, { "b.ts": SORT }].entries()) {
    project.write(edit);
    await until((output) => expect(latestIn(output)?.findings).toHaveLength(count + 1));
  }
  await until((output) => expect(output.match(/\d+ checked/g).at(-1)).toBe("1 checked"));
});

test("where a limit is reached, all files are checked", async () => {
  const nested = Array.from({ length: 300 }, (_, at) => `interface T${at} { next: T${at + 1} }`).join("\n");
  const deep = `${nested} interface T300 { ids: Set<1> } export const save = (it: T0) => JSON.stringify(it);`;
  const project = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": SORT, "b.ts": EMPTY, "c.ts": EMPTY });
  expect(await countsAfter(project, [{ "b.ts": deep }, { "c.ts": SORT }])).toEqual([1 + 3, 3]);
});
