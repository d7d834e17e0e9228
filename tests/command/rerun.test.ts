import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { addTextReadSince, changesTo, noInputs } from "../../src/hosts/cli/check/inputs.js";
import { ANY_MAP, NO_ANY, projectOf, SORT, TSCONFIG } from "../support/command.js";
import { latestIn, watching } from "../support/watching.js";

const CACHE_FOLDER = "node_modules/.cache/container-types";
const cacheOf = ({ at }) => at(`${CACHE_FOLDER}/${fs.readdirSync(at(CACHE_FOLDER))[0]}`);

const withPaths = (more) => ({
  compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@/*": ["./first/*", "./second/*"] }, ...more },
});
const orderWith = (tags) => `export interface Order { tags: ${tags} }`;

/** Each file with the texts that it can have. `null` deletes it. Most of them change a verdict in another file. */
const VERSIONS = {
  "app/second/model.ts": [orderWith("string[]"), orderWith("Set<string>")],
  "app/first/model.ts": [null, orderWith("Map<1, 2>")],
  "app/send.ts": ["JSON.stringify(body)", "body"].map(
    (result) => `export const send = (body: unknown) => ${result};`,
  ),
  "app/patch.ts": [null, "(BigInt.prototype as any).toJSON = () => ''; export {};"],
  "app/tsconfig.json": [withPaths({}), withPaths({ types: ["sizes"] })],
  "node_modules/prices/index.d.ts": [
    null,
    "export const prices: number[];",
    "export const prices: string[];",
  ],
  "lib/a.ts": [ANY_MAP, SORT, `// eslint-disable-next-line\n${SORT}`],
  "policies.mjs": [`export default {};`, `export default ${JSON.stringify(NO_ANY)};`],
};

const FIXED = {
  "container-types.config.mjs": 'export { default } from "./policies.mjs";',
  "lib/tsconfig.json": TSCONFIG,
  "node_modules/.package-lock.json": "{}",
  "node_modules/@types/sizes/index.d.ts": "declare const sizes: number[];",
  "app/api.ts": `import type { Order } from "@/model"; import { prices } from "prices"; import { send } from "./send";
    export const post = (order: Order) => send(order);
    export const all = [prices.sort(), sizes.sort(), JSON.stringify({ id: 1n })];`,
};

test.for([
  ["6", 1],
  ["7", 2],
])(
  "after random edits, the cached, watched and plain results are equal, on TypeScript %s",
  async ([compiler, seed]) => {
    const names = Object.keys(VERSIONS);
    const project = projectOf({
      ...FIXED,
      ...Object.fromEntries(names.flatMap((name) => (VERSIONS[name][0] ? [[name, VERSIONS[name][0]]] : []))),
    });
    if (compiler === "7")
      project.link("node_modules/@typescript/native", fs.realpathSync("node_modules/@typescript/native"));
    const flags = ["--compiler", compiler];
    const until = watching(project, ...flags);
    await project.run("check", "--cache", ...flags);
    const [order] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed, numRuns: 1 });
    const edits = [
      ...order,
      ...fc.sample(fc.constantFrom(...names), { seed, numRuns: Number(process.env.CASES ?? 2) }),
    ];
    const [counts, results] = [new Map<string, number>(), new Set<string>()];
    for (const name of edits) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const text = VERSIONS[name][counts.get(name) % VERSIONS[name].length];
      if (text === null) fs.rmSync(project.at(name));
      else project.write({ [name]: text });
      // An install ends with this.
      if (name.startsWith("node_modules"))
        project.write({ "node_modules/.package-lock.json": { count: counts.get(name) } });
      const [plain, cached] = await Promise.all([
        project.json("check", ...flags),
        project.json("check", "--cache", ...flags),
      ]);
      expect(cached, name).toEqual(plain);
      await until((output) => expect(latestIn(output), name).toEqual(plain));
      results.add(JSON.stringify(plain));
    }
    expect(results.size).toBeGreaterThan(names.length / 2);
  },
);

test("the cache spares a project that has not changed, also if its files were written again", async () => {
  const project = projectOf({
    "a/tsconfig.json": TSCONFIG,
    "a/a.ts": SORT,
    "b/tsconfig.json": TSCONFIG,
    "b/b.ts": "",
  });
  const debugged = project.within(".", { DEBUG: "container-types" });
  project.write({ "container-types.config.json": NO_ANY });
  const loads = async () => (await debugged.run("check", "--cache")).stderr.split('"no-any"').length - 1;
  const [cold] = [await loads(), project.write({ "a/a.ts": SORT })];
  expect(await loads()).toBe(0);
  project.write({ "b/b.ts": SORT });
  expect([await loads(), cold > 0]).toEqual([cold / 2, true]);
});

test.for([
  ["cut short", (text) => text.slice(0, 200)],
  ["changed", (text) => text.replaceAll('"severity":"error"', '"severity":"warning"')],
  ["of another version", (text) => text.replace(/"version":\d+/, '"version":2')],
])("a cache that is %s is rebuilt", async ([, damage]) => {
  const project = projectOf({ "tsconfig.json": TSCONFIG, "a.ts": SORT });
  const first = await project.run("check", "--cache");
  const damaged = damage(fs.readFileSync(cacheOf(project), "utf8"));
  fs.writeFileSync(cacheOf(project), damaged);
  expect(await project.run("check", "--cache")).toEqual(first);
  expect(fs.readFileSync(cacheOf(project), "utf8")).not.toBe(damaged);
});

test("a result for some paths or rules does not stand in for all", async () => {
  const { reports } = projectOf({
    "tsconfig.json": TSCONFIG,
    "a.ts": SORT,
    "b.ts": `${SORT}\n${ANY_MAP}`,
    "container-types.config.json": NO_ANY,
  });
  expect(await reports("--cache", "a.ts")).toHaveLength(1);
  expect(await reports("--cache")).toHaveLength(3);
  expect(await reports("--cache", "--rule", "policy/no-any")).toHaveLength(1);
});

test("a watch outlives a mistake in the config, and sees a file in a new folder", async () => {
  const project = projectOf({
    "tsconfig.json": TSCONFIG,
    "a.ts": "",
    "container-types.config.json": { polices: {} },
  });
  const until = watching(project);
  await until((output) => expect(output).toContain('Did you mean "policies"?'));
  project.write({ "container-types.config.json": NO_ANY });
  await until((output) => expect(latestIn(output)).toMatchObject({ files: 1 }));
  project.write({ "new/deep/b.ts": ANY_MAP });
  await until((output) => expect(latestIn(output).findings).toHaveLength(1));
});

test("a watch moves to TypeScript 6 when an edit needs it, as a plain run does", async () => {
  const project = projectOf({
    "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, allowJs: true } },
    "cart.js": "",
  });
  const until = watching(project);
  await until((output) => expect(latestIn(output)).toMatchObject({ files: 1 }));
  project.write({ "cart.js": "function Cart() { this.ids = [2, 10]; } new Cart().ids.sort();" });
  await until((output) => expect(latestIn(output).findings).toHaveLength(1));
});

test.for([
  ["an installed file that another project has linked to since is known", "node_modules/a/index.d.ts", 0],
  ["a source file that was touched since is not known", "a.ts", 1],
] as const)("of the files that TypeScript 7 has read, %s", ([, name, count]) => {
  const { at } = projectOf({ [name]: "" });
  const [inputs, since] = [noInputs(), Date.now()];
  fs.utimesSync(at(name), 0, 0);
  fs.linkSync(at(name), at("link"));
  addTextReadSince(inputs, at(name), since);
  expect(changesTo(inputs)).toHaveLength(count);
});

const MONOREPO = {
  ...Object.fromEntries(
    ["a", "b", "c"].flatMap((name) => [
      [`${name}/tsconfig.json`, TSCONFIG],
      [`${name}/index.ts`, `export * from "../common"; export * from "absent-${name}"; [2, 10].sort();`],
    ]),
  ),
  "common.ts": SORT,
};

test("workers give the output of one thread", async () => {
  const { run } = projectOf(MONOREPO);
  const serial = await run("check", "--concurrency", "1");
  expect(serial.stdout).toContain("Checked 4 files: 4 errors");
  expect(await run("check", "--concurrency", "2", "--cache")).toEqual(serial);
  expect(await run("check", "--cache")).toEqual(serial);
});

test("a worker's error is the run's", async () => {
  const policies = { maps: { container: "Map", parameter: "X", deny: "any" } };
  const { run } = projectOf({ ...MONOREPO, "b/container-types.config.json": { policies } });
  expect(await run("check", "--concurrency", "2")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^container-types: b\/container-types.config.json: policy "maps".*\n$/),
  });
});

test("a watch sees what a TypeScript config imports, a base tsconfig above it, and a generator's output", async () => {
  const project = projectOf({
    "base.json": TSCONFIG,
    "app/tsconfig.json": { extends: "../base.json" },
    "app/container-types.config.ts": 'export { default } from "./policies.mjs";',
    "app/policies.mjs": "export default {};",
    "app/a.ts": `import { ids } from "../node_modules/.made/ids"; ids.sort(); sizes.sort(); ${ANY_MAP}`,
    "node_modules/.made/ids.d.ts": "export const ids: string[];",
    "node_modules/@types/sizes/index.d.ts": "declare const sizes: number[];",
  });
  const until = watching({ folder: project.at("app") });
  const edits = [
    {},
    { "app/policies.mjs": `export default ${JSON.stringify(NO_ANY)};` },
    { "base.json": { compilerOptions: { ...TSCONFIG.compilerOptions, types: ["sizes"] } } },
    { "node_modules/.made/ids.d.ts": "export const ids: number[];" },
  ];
  for (const [count, files] of edits.entries()) {
    project.write(files);
    await until((output) => expect(latestIn(output)?.findings).toHaveLength(count));
  }
});
