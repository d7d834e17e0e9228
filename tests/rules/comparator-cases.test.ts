import { expect, test } from "vitest";
import { applyEdit, createProject, editsOf } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";
import { evaluate } from "../support/sample.js";

const project = createProject();

/** `isOrder` tries the laws of an order on every three of some rows, for every direction and column. */
const PRELUDE = `interface Row { n: number; name: string; rank?: number; level?: 1 | 2; tag: string | null }
  type View = { direction: number; isAscending: boolean; isDescending: boolean; column: "n" | "name"; way: "up" | "down" };
  const rows: Row[] = [undefined, 0, 1, 2].flatMap((rank) => ["a", "b", "c"].map((name, n) => ({ n, name, rank, level: rank === 1 || rank === 2 ? rank : undefined, tag: rank === undefined ? null : "x".repeat(rank) })));
  const views = [true, false].flatMap((isAscending) => (["n", "name"] as const).map((column): View => ({ direction: isAscending ? 1 : -1, isAscending, isDescending: !isAscending, column, way: isAscending ? "up" : "down" })));
  const isOrder = (sort: (list: Row[], view: View) => unknown) => views.every((view) => {
    let compare = (a: Row, b: Row) => 0;
    sort({ sort: (given: typeof compare) => (compare = given) } as unknown as Row[], view);
    return rows.every((a) => rows.every((b) => Math.sign(compare(a, b)) + Math.sign(compare(b, a)) === 0 && rows.every((c) => !(compare(a, b) < 0 && compare(b, c) < 0 && compare(c, a) < 0))));
  });
  const byName = (a: Row, b: Row) => a.name.localeCompare(b.name), EQUAL = 0, LESS = -1;`;

const trial = (body: string): string =>
  `isOrder((list, { direction, isAscending, isDescending, column, way }) => list.sort((a, b) => ${body}))`;

const check = (cases: (readonly [body: string, mark?: string])[]) =>
  expectMarksAndRun(
    project,
    [
      PRELUDE,
      ...cases.map(([body, mark]) => `works(() => ${trial(body)}, true);${mark ? ` //! ${mark}` : ""}`),
    ].join("\n"),
  );

const ranked = (key: string, first: string, second: string, last: string): string =>
  `{ if (${first}) return -1; if (${second}) return 1; if (a.${key} != null && b.${key} != null) return ${last}; return byName(a, b); }`;

const REPAIRED = [
  [
    "direction * (a.n > b.n ? 1 : 0)",
    'neverNegative "when `direction` is positive. For two elements that differ in `n`"',
  ],
  ["(a.n > b.n ? direction : 0)", "neverNegative => a.n < b.n ? -direction : 0"],
  ["{ const order = a.n > b.n ? 1 : 0; return isAscending ? order : -order; }", "neverNegative"],
  [
    '{ switch (column) { case "n": return a.n > b.n ? 1 : 0; case "name": return byName(a, b); } }',
    'neverNegative "`column` is `"n"`"',
  ],
  [
    '{ let r = 0; switch (column) { case "n": r = a.n < b.n ? -1 : 0; break; default: r = byName(a, b); } return way === "up" ? r : -r; }',
    "neverPositive",
  ],
  [
    ranked("rank", "a.rank && b.rank === undefined", "a.rank === undefined && b.rank", "a.rank - b.rank"),
    'falsyCycle "whose `rank` is `0` can come before" => a.rank !== undefined && b.rank === undefined',
  ],
  [
    ranked("tag", "a.tag && b.tag === null", "a.tag === null && b.tag", "a.tag.localeCompare(b.tag)"),
    "falsyCycle => a.tag != null",
  ],
] as const;

test("a flaw behind a direction, a switch or a truthiness test is reported, and breaks a law", () =>
  check([
    ...REPAIRED,
    [
      ranked(
        "rank",
        "a.rank && b.rank === undefined",
        "a.rank === undefined && b.rank",
        "(a.rank ?? 0) - (b.rank ?? 0)",
      ),
      "falsyCycle",
    ],
    ["{ switch (true) { case a.n > b.n: return 1; default: return 0; } }", "neverNegative"],
    ['(column === "n" ? a.n + b.n : byName(a, b))', "notAntisymmetric"],
    [
      "(a.rank !== undefined && b.rank !== undefined ? a.rank - b.rank : byName(a, b))",
      'cycle "is missing" => none',
    ],
    ["(a.n && b.n ? a.n - b.n : (a.rank ?? 0) - (b.rank ?? 0))", "falsyCycle => none"],
  ]));

test.each(REPAIRED)("the suggestion makes an order of %s", (body) => {
  const code = `${PRELUDE}\nconst act = () => ${trial(body)};`;
  const [edit] = project.lint(code).reports.flatMap(editsOf);
  expect(evaluate("act()", applyEdit(code, edit))).toBe(true);
});

test("their right twins are left alone, and keep the laws", () =>
  check([
    ["direction * (a.n - b.n)"],
    ["(a.n > b.n ? direction : a.n < b.n ? -direction : 0)"],
    ["(a.n > b.n ? 1 : a.n < b.n ? LESS : EQUAL)"],
    ["(a.n < b.n ? (isAscending ? -1 : 1) : a.n > b.n ? (isDescending ? -1 : 1) : 0)"],
    ['(a.n < b.n ? (way === "up" ? -1 : 1) : a.n > b.n ? (way === "down" ? -1 : 1) : 0)'],
    ['{ switch (column) { case "n": return (a.n - b.n) * direction; default: return 0; } }'],
    ["{ switch (true) { case a.n > b.n: return 1; case a.n < b.n: return -1; } return 0; }"],
    ["{ switch (Math.sign(a.n - b.n)) { case 1: return 1; case -1: return -1; default: return 0; } }"],
    [
      ranked(
        "level",
        "a.level && b.level === undefined",
        "a.level === undefined && b.level",
        "a.level - b.level",
      ),
    ],
    [
      "{ if (a.rank && b.rank) return a.rank - b.rank; if (a.rank) return -1; if (b.rank) return 1; return byName(a, b); }",
    ],
    ["(a.rank || 9) - (b.rank || 9) || byName(a, b)"],
  ]));
