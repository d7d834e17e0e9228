import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { createEngine } from "../../src/engine/engine.js";
import { explainLine, sentencesOf } from "../../src/engine/explanation.js";
import { CONDITIONS } from "../../src/engine/grading/conditions/index.js";
import { rulesOfPreset } from "../../src/engine/presets.js";
import { resolveSettings } from "../../src/engine/resolved-settings.js";
import { makeFolder, ROOT, SCRATCH } from "../support/folders.js";

const fileOf = ({ name, reason }) => `${name}${reason === "in-test" ? ".test" : ""}.ts`;
const folder = makeFolder(SCRATCH, {
  ...Object.fromEntries(CONDITIONS.map((each) => [fileOf(each), `export {}; ${each.example}`])),
  "node_modules/kit/index.d.ts": "export declare class HttpError extends Error {}",
});
const program = ts.createProgram(
  CONDITIONS.map((each) => path.join(folder, fileOf(each))),
  {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
    types: [],
    module: ts.ModuleKind.Preserve,
  },
);
const engine = createEngine(program, resolveSettings({}, [folder]), folder);

test.each(CONDITIONS)("the example of $name meets it, and explain says so", (condition) => {
  const file = program.getSourceFile(path.join(folder, fileOf(condition)));
  const sites = explainLine(engine, file, condition.example.split("\n").length, rulesOfPreset("recommended"));
  expect(sites.flatMap(sentencesOf).join("\n")).toContain(
    `${condition.text} (condition \`${condition.name}\`)`,
  );
  expect(engine.checkFile(file)).toEqual([]);
  expect(engine.checkFile(file, rulesOfPreset("strict"))).toHaveLength(condition.reason ? 1 : 0);
});

test("the docs list every condition", () => {
  const page = fs.readFileSync(path.join(ROOT, "docs/presets.md"), "utf8");
  const listed = [...page.slice(page.indexOf("## Conditions")).matchAll(/^\| `([\w-]+)` /gm)].map(
    ([, name]) => name,
  );
  expect(listed).toEqual(CONDITIONS.map(({ name }) => name));
});
