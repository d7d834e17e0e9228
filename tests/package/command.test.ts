import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeFiles } from "../support/folders.js";
import { attempt, command, eslint, HOME, pack, pinned, projectWith, STANDALONE, TSCONFIG } from "./user.js";

const { tarball } = await pack();
const CODE = `export class Box<T> { constructor(public value: T) {} }
  export class Money { cents = 0 } class literal { a = 1 } class Bus { put(event: unknown) {} }
  enum Side { Buy } declare const id: string & { brand: 1 }, name: string | null, loose: any;
  new Box(new Date());
  new Box(name); new Box("a"); new Box(new literal()); new Box(Side.Buy); new Box(id); new Box(loose);
  new Box({ 'a"b': [1n] }); new Box(() => 1); new Box(new Map<string, Money[]>()); new Bus().put(1);
  export function wrap<U extends { id: string }>(value: U) { return new Box(value); }
  export function local() { class T { t = 1 } class strng { s = 1 } return [new Box(new T()), new Box(new strng()), wrap({ id: "", n: 1 })]; }
  JSON.stringify({ inner: loose });
  JSON.stringify(new Set()); // eslint-disable-line container-types/require-plain-data
  [1].sort((a, b) => a - b);
  JSON.stringify({ run() {} });
  export const dated: Box<Date> =
    new Box<Date>(loose);
  type Endless<T> = { next: Endless<T[]>; other: Endless<[T]> }; declare const endless: Endless<string>; new Bus().put(endless);`;
const folder = await projectWith([tarball, ...pinned("eslint", "typescript")], {
  "tsconfig.json": TSCONFIG,
  "src/a.ts": CODE,
});

function configure(policies, ...more) {
  const blocks = [{ settings: { "container-types": { policies } } }, ...more].map((each) =>
    JSON.stringify(each),
  );
  writeFiles(folder, { "eslint.config.js": STANDALONE.replace("];", `, ${blocks.join()}];`) });
}
const BOXES = { boxes: { container: "Box<T>", deny: "Date" } };

test("doctor counts the sites of a policy that works", async () => {
  configure(BOXES);
  const { code, stdout } = await command(folder, "doctor");
  expect(stdout).toMatch(
    /✓ "boxes": \d+ sites, 2 failing\n +matches `Box` \(src\/a.ts:1\)\n[^]*Built-in policies: .*\nNo findings/,
  );
  expect(code).toBe(0);
});

test("doctor names each way in which a policy is void", async () => {
  configure(
    {
      container: { container: "Buss.put", allow: "string" },
      pattern: { container: "Box", deny: "Monye" },
      mistake: { container: "Box", deny: "date" },
      bare: { container: "Money", deny: "Date" },
      off: { container: "Box", comparable: true },
    },
    { rules: { "container-types/require-comparable-elements": "off" } },
    { files: ["scr/**"], settings: { "container-types": { policies: { astray: BOXES.boxes } } } },
  );
  const { code, stdout } = await command(folder, "doctor", "--json");
  expect(
    Object.fromEntries(JSON.parse(stdout).policies.map(({ name, findings }) => [name, findings.join()])),
  ).toEqual({
    container: expect.stringContaining("did you mean Bus?"),
    pattern: expect.stringContaining("did you mean Money?"),
    mistake: expect.stringContaining('Did you mean "Date"?'),
    bare: expect.stringContaining("no parameter to constrain"),
    off: expect.stringContaining("require-comparable-elements, which reports it, is off"),
    astray: expect.stringContaining("no file"),
  });
  expect(code).toBe(1);
});

test.each([
  [
    4,
    1,
    /Policy "boxes" puts `deny` on `Box`.\n +`T` is `Date`.\n +Verdict: fails.*\n +The source is shown.*\n +The harm is shown.*\nReported by container-types\/allowed-types/,
  ],
  [7, 0, /Verdict: unknown: it depends on `U`/],
  [9, 0, /Verdict: unknown: `inner` is `any`/],
  [10, 0, /A comment suppresses/],
  [11, 0, /"array-sort".*\n +Verdict: holds/],
  [2, 0, /No policy applies/],
  [12, 0, /Verdict: fails.*dropped-function.*only with `droppedFunctions`/],
  [14, 0, /Verdict: fails.*Its report stands on line 13/],
])("explain, on line %i", async (line, exitCode, says) => {
  configure(BOXES);
  const { code, stdout } = await command(folder, "explain", `src/a.ts:${line}`);
  expect(stdout).toMatch(says);
  expect(code).toBe(exitCode);
});

test("explain names a bulk suppression", async () => {
  configure(BOXES);
  writeFiles(folder, {
    "eslint-suppressions.json": { "src/a.ts": { "container-types/allowed-types": { count: 2 } } },
  });
  const { code, stdout } = await command(folder, "explain", "src/a.ts:4");
  fs.rmSync(path.join(folder, "eslint-suppressions.json"));
  expect(stdout).toContain("A bulk suppression suppresses container-types/allowed-types");
  expect(code).toBe(0);
});

test("a limit that cuts a policy short shows in explain and doctor", async () => {
  configure({ events: { container: "Bus.put", plain: "json" } });
  expect((await command(folder, "explain", "src/a.ts:15")).stdout).toContain("unknown: a limit was reached");
  expect((await command(folder, "doctor")).stdout).toContain("It is cut short at src/a.ts:15");
});

test("what infer prints can be pasted, admits what is there, and nothing else", async () => {
  configure({});
  const { slots, settings } = JSON.parse((await command(folder, "infer", "Box", "--json")).stdout);
  expect(slots[0].types).toContainEqual({ pattern: "string", count: 2, at: "src/a.ts:5" });
  const { stdout } = await command(folder, "infer", "Box");
  expect(JSON.parse(stdout.slice(stdout.indexOf("\n{")))).toEqual(settings);
  configure(settings["container-types"].policies);
  writeFiles(folder, { "src/b.ts": 'import { Box } from "./a.js"; new Box(1n);' });
  expect(await eslint(folder)).toEqual(["src/b.ts:1 allowed-types"]);
});

test("infer lists the payloads of a generic method", async () => {
  configure({});
  writeFiles(folder, {
    "src/b.ts": `declare class Bus<T> { emit<K>(name: K, ...args: K extends keyof T ? never : any[]): void }
      new Bus().emit("a", new Date());`,
  });
  const { slots } = JSON.parse((await command(folder, "infer", "Bus.emit", "--json")).stdout);
  expect(slots).toContainEqual({ slot: "args", types: [{ pattern: "Date", count: 1, at: "src/b.ts:2" }] });
});

test("what it cannot answer gets one line, and exit 2", async () => {
  const expectRefusal = ({ code, stdout, stderr }, says) => {
    expect({ code, stdout, lines: stderr.trimEnd().split("\n") }).toEqual({
      code: 2,
      stdout: "",
      lines: [expect.stringContaining(says)],
    });
  };
  configure({});
  expectRefusal(await command(folder, "doctr"), 'Did you mean "doctor"?');
  expectRefusal(await command(folder, "doctor", "--jsno"), "--jsno");
  expectRefusal(await command(folder, "doctor", "lib"), '"lib" does not exist');
  expectRefusal(await command(folder, "explain", "src/none.ts:1"), "not a file that exists");
  expectRefusal(await command(folder, "explain", "src/a.ts:99"), "has no line 99");
  expectRefusal(await command(folder, "infer"), "Name a container");
  configure({ own: { contaner: "Box" } });
  expectRefusal(await command(folder, "doctor"), 'Did you mean "container"?');
  writeFiles(folder, {
    "eslint.config.js": STANDALONE.replace("standalone", 'recommended, { ignores: ["src"] }'),
  });
  expectRefusal(await command(folder, "doctor"), "No file was checked");
  expectRefusal(
    await attempt(makeFolder(HOME), path.join(folder, "node_modules/.bin/container-types"), "doctor"),
    "No tsconfig.json",
  );
});

test("--help lists the commands", async () => {
  const { code, stdout } = await command(folder, "--help");
  expect(stdout).toMatch(/doctor[^]*explain[^]*infer[^]*--json/);
  expect(code).toBe(0);
});
