import { describe, expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { applyEdit, createProject, editsOf } from "../support/project.js";

const project = createProject({
  files: { "time.ts": "export type Instant = string;", "other.ts": "export type Other = number;" },
});

describe("in code without semicolons", () => {
  const edited = (body) => {
    const code = `declare const o: { roles?: string[] }, m: Map<string, 1>, days: unknown[], c: boolean, g: any\nexport function f() {\n${body}\n}`;
    const result = applyEdit(code, editsOf(project.lint(code).reports[0])[0]);
    expect(project.lint(result)).toEqual({ reports: [], errors: [] });
    return result;
  };

  test.for([
    [`"admin" in (o.roles ?? []) && g()`, `;(o.roles ?? []).includes("admin")`],
    [`Object.keys(c ? m : m).length && g()`, `;(c ? m : m).size`],
    [`Object.keys((m)).length && g()`, `;(m).size`],
    [`Object.keys(m).forEach(g)`, `;[...m.keys()].forEach`],
    [`days[0] as Date === new Date(0) && g()`, `;(days[0] as Date).getTime()`],
  ])("the edit of %s does not continue the line before", ([statement, expected]) => {
    for (const before of ["const h = g", "if (c) g", "const h = function () {}", "g // why"])
      expect(edited(`${before}\n${statement}`)).toContain(`\n${expected}`);
  });

  test.for(["", "g();", "if (c) {}", "if (c)"])("no semicolon is added after %j", (before) => {
    expect(edited(`${before}\nObject.keys(c ? m : m).length && g()`)).toContain("\n(c ? m : m).size");
  });

  test("a comment does not come between return and its value", () => {
    expect(edited("return Object.keys( // all\nm).length")).toContain("return ( // all\nm.size)");
  });
});

describe("an operand with side effects", () => {
  const editsFor = (statement) => {
    const { reports, errors } = project.lint(`
      declare const key: () => string, list: () => string[], names: string[], next: () => number;
      declare const rank: (row: Row) => number, label: (row: Row) => string, due: (row: Row) => number | undefined;
      declare const source: { get post(): { tags: Set<number> }; get tags(): Set<number> | undefined; get id(): number };
      declare const post: { tags: Set<number> }, rows: Row[], user: { role: string };
      interface Row { id: number }
      let count = 0;
      const counted = (row: Row) => row.id + count++, idOf = (row: Row) => row.id;
      const makeRow = () => { const row: number[] = []; row.push(0); return row; };
      class Cell { n = 0; constructor() { this.n = 1; } }
      class Counted { n = count++; }
      ${statement}`);
    expect([reports.length, errors]).toEqual([1, []]);
    return editsOf(reports[0]).map(({ text }) => text);
  };
  const filled = (filler) => `const grid = new Array(2).fill(${filler}); grid[0].n = 1;`;

  test.for([
    "key() in list();",
    "user.role in list();",
    "JSON.stringify(source.post);",
    "JSON.stringify({ tags: source.tags });",
    "rows.includes({ id: source.id });",
    filled("{ n: count++ }"),
    filled("{ n: next() }"),
    filled("{ name: names.pop() }"),
    filled("new Counted()"),
    "rows.sort((row) => counted(row));",
    "rows.sort((a, b) => (label(a) > label(b) ? 1 : 0));",
  ])("is not repeated or moved in %s", (statement) => {
    expect(editsFor(statement)).toEqual([]);
  });

  test.for([
    [`"admin" in list();`, `list().includes("admin")`],
    ["key() in names;", "names.includes(key())"],
    ["user.role.trim() in Object.keys(user);", "includes(user.role.trim())"],
    ["JSON.stringify(post);", "[...post.tags]"],
    [filled("makeRow()"), "=> makeRow()"],
    [filled("new Cell()"), "=> new Cell()"],
    [filled("{ n: Math.max(count, 1) }"), "=> ({ n: Math.max(count, 1) })"],
    ["rows.sort((a, b) => (idOf(a) > idOf(b) ? 1 : 0));", "idOf(a) < idOf(b) ? -1"],
    ["rows.sort((a, b) => (rank(a) > rank(b) ? 1 : 0));", "rank(a) - rank(b)"],
    ["rows.sort((a, b) => (rank(a) < rank(b) ? 1 : 0));", "-(rank(a) - rank(b))"],
  ])("is absent from %s, or still runs once", ([statement, expected]) => {
    expect(editsFor(statement)[0]).toContain(expected);
  });
});

describe("a name in replaceWith", () => {
  const editsFor = (replaceWith, code) => {
    const settings = { policies: { own: { container: "Set", deny: "Date", replaceWith } } };
    const { reports, errors } = project.lint(code, { settings });
    expect([reports.length, errors]).toEqual([1, []]);
    return editsOf(reports[0]).filter(({ text }) => text.includes(replaceWith));
  };

  test.for([
    ["Instant", "function f<Instant>() { let a: Set<Date>; }"],
    ["Instant", "function f() { type Instant = number; let a: Set<Date>; }"],
    ["Instant", "type Instant = number; let a: Set<Date>;"],
    ["Instant[]", 'import type { Other as Instant } from "./other.js"; let a: Set<Date>;'],
    [
      "Instant",
      'import type { Instant } from "./time.js"; namespace N { class Instant {} let a: Set<Date>; }',
    ],
    ["URL", "class URL {} let a: Set<Date>;"],
  ])("%s is not written where it is shadowed: %s", ([replaceWith, code]) => {
    expect(editsFor(replaceWith, code)).toEqual([]);
  });

  test.for([
    ["Instant", 'import type { Instant } from "./time.js"; function f() { let a: Set<Date>; }'],
    ["Stamp", "type Stamp = number; let a: Set<Date>;"],
    ["URL", "let a: Set<Date>;"],
  ])("%s is written where it means that type: %s", ([replaceWith, code]) => {
    expect(editsFor(replaceWith, code)[0].text).toBe(replaceWith);
  });
});

test("an argument of a helper is converted only to what its parameter takes", () => {
  expectMarks(
    project,
    `declare const problem: Error, tags: Set<string>;
    const show = (thing: object) => JSON.stringify(thing);
    const showBound = <T extends object>(thing: T): string => JSON.stringify(thing);
    const showAny = (thing: unknown) => JSON.stringify(thing);
    const showPart = (event: { detail: object }) => JSON.stringify(event.detail);
    show(problem); //! errorEmptied => none
    showBound(problem); //! errorEmptied => none
    showPart({ detail: problem }); //! errorEmptied => none
    showAny(problem); //! errorEmptied => problem.message
    show({ problem }); //! errorEmptied => problem: problem.message
    show(tags); //! emptied => [...tags]`,
  );
});
