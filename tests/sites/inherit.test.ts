import { expect, test } from "vitest";
import { FEW_CALLS, MAX_SUSPECTED_CALLS, MAX_VERIFIED } from "../../src/sites/helpers/discovery.js";

import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "store.ts": `export function save<T>(value: T) {\n  return JSON.stringify(value);\n}
      export default function <T>(value: T) { return save([value]); }`,
    "facade.ts": `import keep, { save as write } from "./store.js";
      export const remember = <V>(value: V) => write({ value });
      export const api = { put<T>(value: T) { return keep(value); }, write };
      export namespace Deep { export function put(value: unknown) { return write(value); } }`,
  },
});
const check = (code, settings?) => {
  expectMarks(project, `declare const map: Map<string, 1>, port: MessagePort;\n${code}`, { settings });
};

test("through helpers and files, with the chain and the slot at its end", () => {
  check(`import { api, Deep, remember } from "./facade.js";
    import * as facade from "./facade.js";
    remember({ ok: 1 });
    remember(map); //! emptied "It gets there through \`remember -> save -> JSON.stringify\` (store.ts:2)." => remember(Object.fromEntries(map))
    facade.remember<{ id: bigint }>({ id: 1n }); //! throws
    api.put(map); //! emptied
    api.write(map); //! emptied
    Deep.put({ map }); //! emptied`);
});

test("a parameter may arrive wrapped, or be unwrapped on the way", () => {
  check(`function all<T>(items: T[]) { for (const item of items) JSON.stringify(item); }
    function each<T>(items: readonly T[]) { items.forEach((item) => port.postMessage({ item })); }
    function boxed<T>({ value }: { value: T }) { const copy = [value]; return JSON.stringify(copy); }
    function stamped<T extends object>(value: T) { return JSON.stringify({ ...value, at: 1 }); }
    function partly<T>(value: Partial<T>) { return JSON.stringify(value); }
    async function later<T>(load: () => Promise<T>) { return JSON.stringify(await load()); }
    async function settled<T>(value: T) { return JSON.stringify(await value); }
    settled(Promise.resolve({ id: 1 }));
    function field<T extends { id: unknown }>(id: T["id"], whole: T) { return JSON.stringify(id); }
    function list<L extends unknown[]>(items: L) { return items.sort(); }
    function spread<L extends readonly unknown[]>(items: L) { return [...items].sort(); }
    function loose(detail: any, label: object, ...rest: unknown[]) { const entry = { detail }; JSON.stringify([entry, label, rest]); }
    function overloaded(value: string): string;
    function overloaded<T>(thing: T): string;
    function overloaded(value: unknown) { return JSON.stringify(value); }
    function byOperator<T>(items: T[]) { return items.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0)); }
    all([map]); //! emptied
    each([() => 1]); //! throws
    boxed({ value: 1n }); //! throws
    stamped({ map }); //! emptied
    partly<{ id: bigint }>({}); //! throws
    later(async () => map); //! emptied
    field(1, { id: 1, map });
    field(1n, { id: 1n }); //! throws
    list([2, 10]); //! numbersAsText
    list(["b"]);
    spread([new Date()]); //! datesAsText
    loose(map, {}); //! emptied
    loose(1, map); //! emptied
    loose(1, {}, 2, 3n); //! throws
    overloaded(map); //! emptied
    byOperator([{}, { a: 1 }]); //! unordered
    byOperator([2, 1]);`);
});

test("it attaches to the method that needs it, not to the class", () => {
  check(`class Store<T> {
      private items: T[] = [];
      add(item: T) { this.items.push(item); }
      dump() { return JSON.stringify(this.items); }
      flush() { return this.dump(); }
      send = (item: T) => port.postMessage(item);
      static once<U>(item: U) { return JSON.stringify(item); }
    }
    class Maps extends Store<typeof map> {}
    class Eager<T> { constructor(value: T) { structuredClone(value); } }
    function create<T>() { return { write(value: T) { return JSON.stringify(value); }, read: (): T[] => [] }; }
    const store = new Store<typeof map>();
    store.add(map);
    store.dump(); //! emptied "dump -> JSON.stringify"
    store.flush(); //! emptied "flush -> dump -> JSON.stringify"
    new Maps().dump(); //! emptied
    Store.once(1n); //! throws
    const mixed = new Store<string | (() => void)>();
    mixed.send("fine");
    mixed.send(() => {}); //! throws
    new Eager(() => {}); //! throws
    const made = create<bigint>();
    made.read();
    made.write(1n); //! throws`);
});

test("a helper that narrows, converts or reassigns passes nothing on", () => {
  check(`declare function isMap(value: unknown): boolean;
    declare function plain<T>(value: T): T;
    function a<T>(value: T) { return value instanceof Map ? "" : JSON.stringify(value); }
    function b(value: unknown) { if (typeof value === "bigint") return ""; return JSON.stringify(value); }
    function c<T>(value: T) { if (isMap(value)) return ""; return JSON.stringify(value); }
    function d(value: unknown) { value = String(value); return JSON.stringify(value); }
    function e<T>(value: T) { return JSON.stringify(plain(value)); }
    function f<T>(value: T) { return JSON.stringify(value, (key, each) => each); }
    function g<T>(value: T) { try { return JSON.stringify(value); } catch { return String(value); } }
    function h<T>(value: T) { return JSON.stringify(String(value)); }
    function i(value: any) { delete value.id; return JSON.stringify(value); }
    function j<T>(items: T[]) { return items.map((item) => (item instanceof Map ? "" : JSON.stringify(item))); }
    function k<T>(items: T[]) { return items.map(String).sort(); }
    function l<T>(value: T, other: string) { return JSON.stringify(other); }
    a(map); b(1n); c(map); d(map); e(map); f(map); g(1n); h(map); i({ id: 1n }); j([map]); k([2, 1]); l(map, "");
    function guarded<T>(key: unknown, value: T) { if (typeof key !== "string" || value === undefined) return; JSON.stringify(value); }
    guarded("a", map); //! emptied
    function afterwards<T>(value: T) { const text = JSON.stringify(value); return typeof value + text; }
    afterwards(map); //! emptied`);
});

test("a fault that the constraint already shows is reported once, in the helper", () => {
  check(`function write<T extends { ids: Set<1> }>(value: T) { return JSON.stringify(value); } //! emptied
    write({ ids: new Set<1>() });`);
});

test("a comparator that is handed on lifts the need for those who give one", () => {
  check(`function sorted<T>(items: T[], compare?: (a: T, b: T) => number) { return items.toSorted(compare); }
    sorted([2, 1], (a, b) => a - b);
    sorted([2, 1]); //! numbersAsText => sorted([2, 1], (a, b) => a - b)
    sorted([2, 1], (a, b) => (a > b ? 1 : 0)); //! neverNegative`);
});

test("configured constraints travel too, through bodies and return types", () => {
  check(
    `declare class Box<T> { constructor(value: T); value: T; same(): Box<T>; map<U>(to: (value: T) => U): Box<U> }
    declare function boxed<T>(value: T): Promise<Box<T>>;
    function stash<T>(value: T) { new Box(value); }
    function anything(value: unknown) { new Box(value); }
    function smuggle(value: any) { new Box(value); } //! notAllowed "any"
    boxed(1); //! notAllowed "boxed -> Box"
    stash(1); //! notAllowed
    anything(1); //! notAllowed
    anything("a");
    smuggle(1);
    declare const bad: Box<number>; //! notAllowed
    bad.same();
    new Box("a").map((text) => text.length); //! notAllowed`,
    { policies: { box: { container: "Box", allow: ["string"] } } },
  );
});

test("an any in the constraint of a type parameter is left to whoever fills it", () => {
  const settings = {
    policies: { keys: { container: { from: "lib", name: "Map" }, parameter: "K", allow: "string" } },
  };
  expectMarks(
    createProject(),
    `interface Column<Value = any> { value: Value }
    interface Index<Key extends Column> { rows: Map<Key["value"], number> }
    declare function indexBy<Key extends Column>(key: Key): Index<Key>;
    declare const name: Column<string>, day: Column<Date>;
    indexBy(name);
    indexBy(day); //! notAllowed "indexBy -> Index -> Map"`,
    { settings },
  );
});

test("recursion ends, and does not depend on which helper is met first", () => {
  check(`function ping<T>(value: T, n: number): string { return pong([value], n - 1); }
    function pong<T>(value: T, n: number): string { return JSON.stringify(value) + (n > 1 ? ping({ value }, n - 1) : ""); }
    function spin<T>(value: T): string { return spin([value]); }
    ping(map, 1); //! emptied "\`ping -> pong -> JSON.stringify\`"
    pong(map, 1); //! emptied "\`pong -> JSON.stringify\`"
    spin(map);`);
});

test("a chain is followed as far as its limit", () => {
  const helpers = Array.from(
    { length: 40 },
    (_, n) => `function h${n + 1}<T>(v: T) { ${n === 0 ? "JSON.stringify" : `h${n}`}(v); }`,
  );
  check(`${helpers.join("\n")}
    
    h40(map); //! emptied "h33 -> … -> h"`);
});

test("helpers past those that are verified up front are still found", () => {
  const length = MAX_SUSPECTED_CALLS + MAX_VERIFIED + 50;
  const helpers = Array.from({ length }, (_, n) => `function h${n}<T>(v: T) { JSON.stringify(v); }`);
  check(`${helpers.join("\n")}
    function outer<T>(v: T) { h${length - 1}(v); }
    outer(map); //! emptied`);
});

test("a helper may share its name with a method that a policy is about", () => {
  check(`class Log { add(value: unknown) { return JSON.stringify(value); } }
    function note(value: unknown) { new Log().add(value); }
    ${"note(1);".repeat(FEW_CALLS)}
    note(map); //! emptied`);
});

test("no verdict outlives a change to a type, a tag or a helper in another file", () => {
  const editor = createProject({ files: { "lib.ts": "" } });
  const use = 'import { send, type Job } from "./lib.js"; declare const job: Job; send(job);';
  const verdictAfter = (lib) => {
    editor.lint(lib, { name: "lib.ts" });
    return editor.lint(use).reports.map(({ messageId }) => messageId);
  };
  const helper = "export function send<T>(value: T) { JSON.stringify(value); }";
  const inert = "export function send<T>(value: T) {}";
  expect(verdictAfter(`export interface Job { id: number } ${helper}`)).toEqual([]);
  expect(verdictAfter(`export interface Job { id: bigint } ${helper}`)).toEqual(["throws"]);
  expect(verdictAfter(`export interface Job { id: bigint } ${inert}`)).toEqual([]);
  expect(
    verdictAfter(`export interface Job { id: bigint }\n/** @constraint T allow string */ ${inert}`),
  ).toEqual(["notAllowed"]);
  expect(verdictAfter(`/** @trait plain */ export interface Job { id: bigint } ${helper}`)).toEqual([]);
});
