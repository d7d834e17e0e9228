import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("a member is gone only if every way to the site replaces it", () =>
  lint(`type Row = { id: bigint | string };
    export function branches(row: Row, c: boolean) { if (c) row.id = "a"; else row.id = "b"; return JSON.stringify(row); }
    export function oneBranch(row: Row, c: boolean) { if (c) row.id = "a"; return JSON.stringify(row); } //! throws
    export function exits(row: Row, c: boolean) { if (c) row.id = "a"; else return ""; return JSON.stringify(row); }
    export function cases(row: Row, n: number) { switch (n) { case 0: row.id = "a"; break; default: row.id = "b"; } return JSON.stringify(row); }
    export function noDefault(row: Row, n: number) { switch (n) { case 0: row.id = "a"; } return JSON.stringify(row); } //! throws
    export function loop(row: Row, n: number) { while (n--) row.id = "a"; return JSON.stringify(row); } //! throws
    export function once(row: Row, n: number) { do row.id = "a"; while (n--); return JSON.stringify(row); }
    export function caught(row: Row, id: () => string) { try { row.id = id(); } catch { id(); } return JSON.stringify(row); } //! throws
    export function cleaned(row: Row, id: () => string) { try { row.id = id(); } finally { id(); } return JSON.stringify(row); }
    export function later(row: Row) { row.id = "a"; return () => JSON.stringify(row); }`));

test("an assignment in a loop reaches the next round, and one that is assigned over reaches nothing", () =>
  lint(`export function next(all: string[]) { let last: unknown = 0; for (const _ of all) { JSON.stringify(last); last = new Set(); } } //! emptied
    export function over() { let last: unknown = new Set(); last = []; return JSON.stringify(last); }`));

test("a hoisted variable hides the module's", () =>
  lint(`const key = { x: 1 };
    export const first = key.x;
    export function isSeen(seen: Set<object>, point: object) { { var key = point; } return seen.has(key); }`));

test("a helper is found behind a factory, a tuple, a field and an interface with one implementation", () =>
  lint(`declare const tags: Set<string>;
    const saverFor = (name: string) => (value: unknown) => name + JSON.stringify(value);
    const saveDraft = saverFor("draft");
    saveDraft(tags); //! emptied
    function useSaver() { const write = (value: unknown) => JSON.stringify(value); return [0, write] as const; }
    const [, store] = useSaver();
    store(tags); //! emptied
    class Outbox { private items: unknown[] = []; add(value: unknown) { this.items.push(value); } flush() { return JSON.stringify(this.items); } }
    new Outbox().add(tags); //! emptied
    interface Shelf { save(value: unknown): string }
    export class TextShelf implements Shelf { save(value: unknown) { return JSON.stringify(value); } }
    export const shelve = (shelf: Shelf) => shelf.save(tags); //! emptied
    abstract class Drawer { abstract put(value: unknown): unknown }
    export class TextDrawer extends Drawer { put(value: unknown) { return JSON.stringify(value); } }
    export class LiveDrawer extends Drawer { put(value: unknown) { return value; } }
    export const stow = (drawer: Drawer) => drawer.put(tags);`));

test("two calls of one function do not mix their values", () =>
  lint(`const apply = (value: unknown, fn: (value: unknown) => unknown) => fn(value);
    JSON.stringify(apply(new Set(), (value) => value)); //! emptied
    JSON.stringify(apply([1], (value) => value));
    class Box { constructor(private held: unknown) {} get() { return this.held; } }
    JSON.stringify(new Box(new Set()).get()); //! emptied
    JSON.stringify(new Box([1]).get());`));

test("an argument of the constructor decides a method's branch", () =>
  lint(`class Client { constructor(private raw: boolean) {} body(value: unknown) { return this.raw ? value : JSON.stringify(value); } }
    new Client(true).body(new Set());
    new Client(false).body(new Set()); //! emptied`));

test("a new key is found through a helper that only looks it up", () =>
  lint(`interface Point { x: number }
    declare const points: Point[];
    const has = (point: Point) => points.includes(point);
    const add = (point: Point) => { if (!points.includes(point)) points.push(point); };
    has({ x: 1 }); //! freshKey
    add({ x: 1 });`));

const NAMED = (check, revive, log, any) => `type Loose = any; interface Loan { due: Date }
  declare function ${check}(value: unknown): void; declare function ${revive}(value: unknown): void; declare function ${log}(text: string): void;
  function keep(value: unknown) { ${check}(value); return JSON.stringify(value); }
  keep(new Set()); //! emptied
  export function due(text: string) { const loan = JSON.parse(text) as Loan; ${revive}(loan); return loan.due.getTime(); } //! claimed
  export function send(user: { roles?: Set<string> }) { ${log}(JSON.stringify(user)); } //! emptied
  function load(text: string): ${any} { return JSON.parse(text); }
  export function loaded(text: string) { const loan: Loan = load(text); return loan.due.getTime(); } //! claimed`;

test.each([
  ["count", "track", "signIn", "any"],
  ["checkSize", "fromCache", "logIn", "Loose"],
  ["isReady", "hydrate", "debugMode", "Awaited<Loose>"],
])("names and aliases decide nothing: %s, %s, %s, %s", (...names) => {
  lint(NAMED(...names));
});

test("a model says that a function validates, revives or logs", () => {
  const models = {
    check: { container: "count", effect: "validates" },
    revive: { container: "track", effect: "revives" },
    log: { container: "signIn", effect: "logs" },
  };
  const { reports } = project.lint(NAMED("count", "track", "signIn", "any"), { settings: { models } });
  expect(reports.map(({ line }) => line)).toEqual([8]);
});

test("a model's flows lead both ways", () =>
  lint(
    `declare const cell: { keep<T>(value: T): { kept: T }; hide(value: unknown): { kept: unknown } };
    JSON.stringify(cell.hide(new Set()).kept); //! emptied
    export const due = (text: string) => cell.keep(JSON.parse(text) as { due: Date }).kept.due.getTime(); //! claimed "getTime"`,
    { models: { cell: { container: "cell", member: ["keep", "hide"], flows: "0 > return.kept" } } },
  ));

test("a mistaken flow is refused with its key", () => {
  const settings = { models: { first: { container: "first", flows: "0 -> result" } } };
  expect(() => project.lint("", { settings })).toThrow('model "first": "flows" must be a flow');
});

test("what a library's `get` or `find` gives is none of the members of its object", () => {
  const library = createProject({
    files: {
      "node_modules/settings/package.json": { name: "settings", type: "module" },
      "node_modules/settings/index.d.ts":
        "export const settings: { get(key: string): any; find(key: string): any; cache: Map<string, string> };",
    },
  });
  expectMarks(
    library,
    `import { settings } from "settings";
    export const save = (key: string) => JSON.stringify([settings.get(key), settings.find(key)]);`,
  );
});

test("a field is followed into a subclass in another file, and not from one subclass into another", () => {
  const classes = createProject({
    files: {
      "base.ts": `export abstract class Base { protected data: unknown = new Set(); protected extra?: unknown; }
        export class Other extends Base { fill() { this.extra = new Map(); } }`,
    },
  });
  expectMarks(
    classes,
    `import { Base } from "./base.js";
    export class Kept extends Base { save() { return JSON.stringify(this.data); } } //! emptied
    export class Replaced extends Base { constructor() { super(); this.data = []; } save() { return JSON.stringify(this.data); } }
    export class Sibling extends Base { save() { return JSON.stringify(this.extra); } }`,
  );
});

test("a write under a test for a missing member replaces only a missing one", () =>
  lint(`export function filled(row: { tags?: Set<string> | string[] }) { if (!row.tags) row.tags = []; return JSON.stringify(row); } //! emptied
    export function converted(row: { tags?: Set<string> | string[] }) { if (row.tags) row.tags = [...row.tags]; return JSON.stringify(row); }`));

test("arithmetic on a bigint is seen behind `unknown`", () =>
  lint(`export function double(n: bigint) { const row: Record<string, unknown> = { n: n * 2n }; return JSON.stringify(row); } //! throws
    export function half(n: number) { const row: Record<string, unknown> = { n: n / 2 }; return JSON.stringify(row); }`));

test("a helper of the module is found where it is called under the name of a parameter", () =>
  lint(`function save(value: unknown) { return JSON.stringify(value); }
    export function run(tags: Set<string>) { for (const write of [save]) write(tags); } //! emptied`));

test("a function that works on a new object may drop it from a cache", () =>
  lint(`type Shape = { x: number };
    const cache = new WeakMap<Shape, number>();
    function move(shape: Shape) { shape.x++; cache.delete(shape); }
    function forget(shape: Shape) { cache.delete(shape); }
    export function make() { const shape = { x: 1 }; move(shape); return shape.x; }
    forget({ x: 1 }); //! freshKey`));

test("an assertion is told by its symbol or its model, and not by the name of a project's function", () =>
  lint(
    `import { throws as fails } from "node:assert";
    function expect(run: () => unknown) { run(); return { toThrow() {} }; }
    function check(run: () => unknown) { run(); return { toThrow() {} }; }
    fails(() => JSON.stringify(1n));
    check(() => JSON.stringify(2n)).toThrow();
    expect(() => JSON.stringify(3n)).toThrow(); //! throws`,
    { models: { check: { container: "check", effect: "asserts" } } },
  ));

test("a function of the standard library is found under the name that it is handed on by", () =>
  lint(`export function run(tags: Set<string>) { for (const write of [JSON.stringify]) write(tags); } //! emptied
    export const copy = (run: () => void, clone = structuredClone) => clone({ run }); //! throws`));

test("a member whose key is a symbol is no part of the data", () =>
  lint(`const key = Symbol();
    const marked: Record<symbol, unknown> = { [key]: new Set(["a"]) };
    const later: Record<symbol, unknown> = {};
    later[key] = new Set(["a"]);
    JSON.stringify([marked, later] as unknown);
    JSON.stringify(marked[key]); //! emptied`));

test("what a counted loop does to each element is done to all", () =>
  lint(`declare function load(): { files: { size: bigint }[] };
    export function all() {
      const folder = load();
      for (let i = 0; i !== folder.files.length; ++i) (folder.files[i].size as unknown) = Number(folder.files[i].size);
      return JSON.stringify(folder);
    }
    export function some() {
      const folder = load();
      for (let i = 0; i < 2; i++) (folder.files[i].size as unknown) = Number(folder.files[i].size);
      return JSON.stringify(folder); //! throws
    }`));

test("the search ends where objects are stored by each other's setters", () =>
  lint(`class Item {
      #next: Item = this;
      data: unknown;
      get next() { return this.#next; }
      set next(item: Item) { this.#next = item; }
    }
    const first = new Item(), second = new Item();
    first.next = second;
    first.next.next = first;
    second.next.next.next = first.next;
    JSON.stringify(first.next.data);
    JSON.stringify(new Set([first.next])); //! emptied`));
