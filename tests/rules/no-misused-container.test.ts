import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { applyEdit, createProject, editsOf } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";
import { evaluate } from "../support/sample.js";

const project = createProject({ files: { "view.tsx": "" } });
const PRELUDE = `const map = new Map([["a", 1]]), set = new Set(["a"]), list = ["a"], init: { headers?: HeadersInit } = { headers: new Headers({ a: "1" }) };`;

/** An expression, what it was meant to give, and its report. */
const CASES = [
  ["Object.keys(map)", ["a"], "keys => [...map.keys()]"],
  ["Object.keys(set).length", 1, "keys => set.size"],
  ["Object.values(set)", ["a"], "values"],
  ["Object.entries(map)", [["a", 1]], "entries"],
  ["Object.assign({}, map)", { a: 1 }, "assignFrom => Object.fromEntries(map)"],
  ["({ ...map })", { a: 1 }, "spread => Object.fromEntries(map)"],
  ['({ ...new URLSearchParams("a=1") })', { a: "1" }, "spread"],
  [
    "{ const seen: unknown[] = []; for (const key in set) seen.push(key); return seen; }",
    ["a"],
    "forIn => of set",
  ],
  ['"a" in list', true, 'elementTest => list.includes("a")'],
  [
    "{ const grid: number[][] = Array(2).fill([]); grid[0].push(1); return grid; }",
    [[1], []],
    "sharedFill => Array.from",
  ],
] as const;

test("each misuse is reported, and misbehaves", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    ${CASES.map(([body, meant, mark]) => `works(() => ${body}, ${JSON.stringify(meant)}); //! ${mark}`).join("\n")}
    works(() => ({ ...init.headers }), { a: "1" }); //! spread "can be"
    works(() => { const made = new Map(); Object.assign(made, { a: 1 }); return made.size; }, 1); //! assignTo
    works(() => Object.keys(list), ["0"]);
    works(() => [0 in list, "length" in list], [true, true]);
    works(() => ({ ...(init.headers instanceof Headers ? {} : init.headers) }), {});
    works(() => Array(2).fill([]).map(() => [1]), [[1], [1]]);
    works(() => { const rows: number[][] = Array(2).fill([]); rows[0] = [1]; return rows; }, [[1], []]);`,
  ));

test.each(CASES)("the suggestion for %s gives what was meant", (body, meant) => {
  const code = `${PRELUDE}\nconst act = () => ${body};`;
  const [edit] = project.lint(code).reports.flatMap(editsOf);
  expect(evaluate("act()", applyEdit(code, edit))).toEqual(meant);
});

const lintView = (code) =>
  expectMarks(project, `${PRELUDE} ${code}`, { name: "view.tsx", strictRules: ["no-misused-container"] });

test("a Map is spread in JSX", () =>
  lintView(`declare function View(props: {}): any;
    <View {...map} />; //! spread`));

test("a subclass with members of its own has keys", () =>
  lintView(`class Tally extends Map<string, number> { total = 0 }
    Object.keys(new Tally());`));

test("a union that is narrowed to a record has keys", () =>
  lintView(
    `export const sizeOf = (all: Readonly<Map<string, 1>> | Record<string, 1>) => (all instanceof Map ? all.size : Object.keys(all).length);`,
  ));

test("a filler that is not written through is left to strict", () =>
  lintView(`export const rows = Array(2).fill({ id: 0 }); //! sharedFiller strict
    export const zeros = Array(2).fill(0), frozen = Array(2).fill(Object.freeze({}));`));
