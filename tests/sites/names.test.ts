import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { FEW_CALLS } from "../../src/sites/helpers/discovery.js";
import { MAX_WORDS } from "../../src/compiler/names/spelling.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const lines = (length, line) => Array.from({ length }, (_, n) => line(n)).join("\n");

const FILES = {
  "odd.ts": `export function $save<T>(value: T) { return JSON.stringify(value); }
    export function größe<T>(value: T) { return $save(value); }
    export const table = { "a+b"<T>(value: T) { return $save(value); } };`,
  "folder/index.ts": "export default function <T>(value: T) { return JSON.stringify(value); }",
  "folder/near.ts": 'import write from "."; export const near = <T>(value: T) => write(value);',
  "box.ts": `/** @constraint T allow string */
    export class Box<T> { constructor(readonly value: T) {} }
    export type Crate<T> = Box<T>;`,
  "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
  "node_modules/kit/index.d.ts": 'export { serialize as pack } from "node:v8";',
};

const CASES = `import { $save, größe, table } from "./odd.js";
  import { near } from "./folder/near.js";
  import type { Crate } from "./box.js";
  import { pack } from "kit";
  declare const map: Map<string, 1>;
  $save(map); //! emptied
  größe(map); //! emptied
  table["a+b"](map); //! emptied
  near(map); //! emptied
  pack(() => 1); //! throws
  let crate: Crate<number>; //! notAllowed
  const loaded = await import("./odd.js");
  loaded.$save(map); //! emptied
  JSON
    // apart
    .stringify(map); //! emptied`;

const manyHelpers = lines(MAX_WORDS + 1, (n) => `export function h${n}<T>(v: T) { JSON.stringify(v); }`);
const manyTypes = lines(
  MAX_WORDS + 1,
  (n) => `/** @constraint T allow string */\nexport type T${n}<T> = T[];`,
);
const manyRenames = lines(20, (n) => `export const r${n + 1} = ${n === 0 ? "structuredClone" : `r${n}`};`);

test.each([
  ["few names", ""],
  ["more names than one search takes", `${manyHelpers}\n${manyTypes}`],
  ["a long chain of renames", manyRenames],
])("helpers and containers are found in a project with %s", (_, filler) => {
  const project = createProject({
    files: { ...FILES, "filler.ts": filler },
    compilerOptions: { module: "preserve" },
  });
  expectMarks(project, CASES);
});

test("a factory is found in a file that names its container nowhere else", () => {
  const policies = { keys: { container: { from: "lib", name: "Map" }, parameter: "K", allow: ["string"] } };
  for (const filler of ["", manyTypes]) {
    const project = createProject({ files: { "filler.ts": filler } });
    expectMarks(project, "Map.groupBy([1], (each) => each); //! notAllowed", { settings: { policies } });
  }
});

test.each([1, FEW_CALLS + 1])("a helper that is called %i times passes on only what it inherits", (calls) => {
  const project = createProject({
    files: {
      "helpers.ts": `export function keeps<T>(v: T) { return JSON.stringify(v); }
        export function converts<T>(v: T) { return JSON.stringify(v, () => 1); }
        export const viaKeeps = <T>(v: T) => keeps(v), viaConverts = <T>(v: T) => converts(v);
        ${lines(calls - 1, () => "keeps(1); converts(1);")}`,
    },
  });
  expectMarks(
    project,
    `import { viaConverts, viaKeeps } from "./helpers.js";
    viaKeeps(1n); //! throws
    viaConverts(1n);`,
  );
});

test("a file that had no sites is heard once an edit elsewhere gives it one", () => {
  const project = createProject({ files: { "lib.ts": "" } });
  const reportsAfter = (body) => {
    project.lint(`export function send<T>(value: T) { ${body} }`, { name: "lib.ts" });
    return project.lint('import { send } from "./lib.js"; send(1n);').reports.length;
  };
  expect(["", "JSON.stringify(value);", ""].map(reportsAfter)).toEqual([0, 1, 0]);
});

test("one parsed file can be linted under one config after another", () => {
  const { folder } = createProject();
  const linter = new Linter({ cwd: folder });
  const configWith = (policies): Linter.Config[] => [
    plugin.configs.recommended,
    {
      files: ["*.ts"],
      languageOptions: { parser, parserOptions: { projectService: true, tsconfigRootDir: folder } },
      settings: { "container-types": { policies } },
    },
  ];
  const file = path.join(folder, "case.ts");
  expect(linter.verify("JSON.stringify(1n);", configWith({}), file)).toHaveLength(1);
  expect(linter.verify(linter.getSourceCode(), configWith({ "json-stringify": false }), file)).toEqual([]);
});
