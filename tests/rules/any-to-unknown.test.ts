import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject, editsOf } from "../support/project.js";

const containers = ["Map", "Array", "Promise", "Record"].map((name) => ({ from: "lib", name }));
const options = { settings: { policies: { own: { container: [...containers, "Box"], deny: "any" } } } };

const SHARED = `export class Box<T> { constructor(public value?: T) {} put = (_value: T) => {}; }
interface Order { id: number } declare const order: Order, text: string, anything: any;
declare function take(value: unknown): void; declare function count(value: number): void;
declare function same<T extends { id: number }>(value: T): T;`;

/** A type, a value that may be given for it, and how an element is read from an `it`. */
const TYPES = [
  ["Map<string, any>", "new Map([['a', 1]])", "it.get('a')"],
  ["any[]", "[order]", "it[0]"],
  ["Record<string, any>", "{ a: 1 }", "it.a"],
  ["Readonly<Record<string, any>>", "order", "it.a"],
  ["{ [key: string]: any }", "order", "it[text]"],
  ["Promise<any>", "Promise.resolve(1)", "(await it)"],
  ["Box<any>", "new Box(1)", "it.value"],
  ["Box<any>", "new Box<number>(1)", "it.value"],
];

/** The ways in which an `it` comes to have that type. */
const HOLDERS = [
  (type, value, use) => `const it: ${type} = ${value}; ${use};`,
  (type, value, use) => `async function run(it: ${type}) { ${use}; } await run(${value});`,
  (type, value, use) => `function make(): ${type} { return ${value}; } const it = make(); ${use};`,
  (type, value, use) => `const it = ${value} as ${type}; ${use};`,
];

/** What may be done with an element, `$`. */
const BEARING = [
  "take($)",
  "const kept = $; take(kept)",
  "if ($ === 1) take(`${$}`)",
  "count($ as number)",
  "take({ a: [$] })",
];
const BREAKING = [
  "$.id",
  "count($)",
  "same($)",
  "take($ + 1)",
  "const kept = $ ?? 1; count(kept)",
  "const { id } = $",
  "let late; late = $; count(late)",
  "const list = []; list.push($); count(list[0])",
  "const get = async () => $; count(await get())",
  "const held = { a: $ }; count(held.a)",
  "const flag: boolean = text !== '' && $",
  "for (const each of $) take(each)",
  "const own = $ satisfies number",
];

test("unknown is suggested for every written any, and --fix writes it only where that compiles", () => {
  const cases = TYPES.flatMap(([type, value, read]) =>
    HOLDERS.flatMap((hold) =>
      [...BEARING, ...BREAKING].map(
        (use) => `void (async () => { ${hold(type, value, use.replaceAll(/\$(?!\{)/g, read))} });`,
      ),
    ),
  );
  const code = `${[...cases, "const only = new Map<string, any>(); only.set(text, 1);"].join("\n")}\n${SHARED}`;
  const project = createProject();
  const { reports, errors } = project.lint(code, options);
  expect(errors).toEqual([]);
  const lines = new Set(reports.filter((report) => editsOf(report).length > 0).map(({ line }) => line));
  expect(cases.filter((_, index) => !lines.has(index + 1))).toEqual([]);

  const replacing = {
    settings: { policies: { own: { ...options.settings.policies.own, replaceWith: "unknown" } } },
  };
  const fixed = project.fix(code, replacing);
  expect(fixed).toContain("const only = new Map<string, unknown>()");
  expect(project.lint(fixed, options).errors.map(({ line }) => fixed.split("\n")[line - 1])).toEqual([]);
});

test("a container that fell back to any is given the arguments that its uses imply, if they are allowed", () => {
  expectMarks(
    createProject(),
    `const sizes = new Map(); sizes.set("a", 1); //! denied => new Map<string, number>()
    const dates = new Map(); dates.set("a", new Date()); //! denied => none`,
    { settings: { policies: { own: { container: containers[0], deny: ["any", "Date"] } } } },
  );
});
