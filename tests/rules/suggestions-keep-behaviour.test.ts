import { expect, test } from "vitest";
import { applyEdit, createProject, editsOf } from "../support/project.js";
import { toJavaScript } from "../support/run.js";
import { runInThisContext } from "node:vm";

const project = createProject();

/** A function with one finding; inputs on which it works and has to go on working; and one on which it fails, with the right result. */
const CASES: Record<string, [string, unknown[], [unknown, unknown]]> = {
  revival: [
    `(text: string) => { const loan = JSON.parse(text) as { due: Date };\n if (!loan) return 0; return loan.due ? loan.due.getTime() : 0; }`,
    ["null", "{}", '{"due":null}', '{"due":""}'],
    ['{"due":5}', 5],
  ],
  "revival in a list": [
    `(text: string) => { const all = JSON.parse(text) as { rows: { due: Date }[] };\n return all?.rows?.[0]?.due.getTime() ?? 0; }`,
    ["null", "{}", '{"rows":[]}', '{"rows":[null]}'],
    ['{"rows":[{"due":5}]}', 5],
  ],
  "a set that may be missing": [
    `(tags?: Set<string>) => JSON.stringify({ tags })`,
    [undefined],
    [new Set(["a"]), '{"tags":["a"]}'],
  ],
  "a member of a variable": [
    `(post: { id: number; tags?: Set<string> }) => JSON.stringify(post)`,
    [{ id: 1 }],
    [{ id: 1, tags: new Set(["a"]) }, '{"id":1,"tags":["a"]}'],
  ],
  "a date in a list": [
    `(days: Date[]) => days.includes(new Date(0))`,
    [[], [new Date(1)]],
    [[new Date(0)], true],
  ],
  "nulls among numbers": [
    `(scores: (number | null)[]) => [...scores].sort()`,
    [[], [null, 1], [null, null]],
    [
      [10, null, 9],
      [9, 10, null],
    ],
  ],
  "an absolute difference": [
    `(sizes: number[]) => [...sizes].sort((a, b) => Math.abs(a - b))`,
    [[], [1, 2]],
    [
      [2, 1],
      [1, 2],
    ],
  ],
  "one element twice": [
    `(rows: { n: number }[]) => [...rows].sort((a, b) => a.n - a.n)`,
    [[{ n: 1 }]],
    [
      [{ n: 2 }, { n: 1 }],
      [{ n: 1 }, { n: 2 }],
    ],
  ],
  "spread headers": [
    `(init: RequestInit) => ({ ...init.headers })`,
    [{}, { headers: { a: "1" } }],
    [{ headers: new Headers({ a: "1" }) }, { a: "1" }],
  ],
  "a shared row": [
    `(size: number) => { const grid = Array(2).fill(Array(1).fill(0)); if (size) grid[0][0] = size; return grid; }`,
    [0],
    [1, [[1], [0]]],
  ],
};

const functionOf = (code) => runInThisContext(toJavaScript(code).replace("export const run =", ""));

test.for(Object.entries(CASES))("%s", ([, [source, working, [failing, right]]]) => {
  const code = `export const run = ${source};`;
  const { reports, errors } = project.lint(code);
  expect([reports.length, errors]).toEqual([1, []]);
  const edited = applyEdit(code, editsOf(reports[0])[0]);
  expect(project.lint(edited)).toEqual({ reports: [], errors: [] });
  const [before, after] = [code, edited].map(functionOf);
  for (const input of working) expect(after(input)).toEqual(before(input));
  expect(after(failing)).toEqual(right);
});

test.for([
  `(view: { at?: { x: number } }, cells: { x: number }[]) => view.at && cells.includes({ x: view.at.x })`,
  `(stock: Map<"s" | "l", 1>, size: string) => Object.keys(stock).includes(size)`,
  `(tags: Set<string>) => JSON.stringify({ tags } satisfies { tags: Set<string> })`,
  `(state: { at: Date; extra: unknown }): { at: Date } => JSON.parse(JSON.stringify(state))`,
])("no edit is offered where it would break %s", (source) => {
  const { reports } = project.lint(`export const run = ${source};`);
  expect(reports.map(editsOf)).toEqual([[]]);
});
