import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { applyEdit, createProject, editsOf } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";
import { evaluate } from "../support/sample.js";

const project = createProject({ compilerOptions: { noImplicitAny: false } });
const options = { strictRules: ["no-misused-container"] };
const PRELUDE = `enum Roast { Light, Dark } enum Tone { Warm = "warm" } enum Mixed { One = 1, Two = "two" }
  class Registry extends Map<string, number> { label = "" }
  const map = new Map([["a", 1]]), set = new Set(["a"]), registry = new Registry([["a", 1]]), key: string = "a";
  const drop = (list: number[], value: number) => { list.splice(list.indexOf(value), 1); };`;

/** An expression, what it was meant to give, and its report. */
const CASES = [
  ["map[0]", 1, "bracketRead => Array.from(map.values())[0]"],
  ["map[key]", 1, "bracketRead => map.get(key)"],
  ['set["a"]', true, 'bracketRead => set.has("a")'],
  ["set[0]", "a", "bracketRead"],
  ["registry[0]", 1, "bracketRead"],
  ["map.keys()[0]", "a", "bracketRead => Array.from(map.keys())[0]"],
  ['new URLSearchParams("q=1")["q"]', "1", "bracketRead"],
  ["{ const m = new Map<string, number>(); m[key] = 1; return m.size; }", 1, "bracketWrite => m.set(key, 1)"],
  ["map.keys.length", 1, "methodLength => map.size"],
  ["[1].entries.length", 1, "methodLength => [1].length"],
  ["Object.values(Roast).map((value) => ({ value }))", [{ value: 0 }, { value: 1 }], "reverseMapping"],
  ["Object.keys(Roast).length", 2, 'reverseMapping "its numbers as well as its names"'],
  ["Object.keys(Mixed).join()", "One,Two", "reverseMapping"],
  ["Object.entries(Roast).map(([name]) => name)", ["Light", "Dark"], "reverseMapping"],
  [
    "{ const all = [...Object.keys(Roast)]; let n = 0; for (const _ of all) n++; return n; }",
    2,
    "reverseMapping",
  ],
  [
    "{ const l = [1, 1]; for (const n of l) if (n < 2) l.splice(l.indexOf(n), 1); return l; }",
    [],
    "skipsElement",
  ],
  ["{ const l = [1, 1]; l.forEach((n) => drop(l, n)); return l; }", [], "skipsElement => l.slice().forEach"],
  [
    "{ const l = [1, 1]; for (let i = 0; i < l.length; i++) if (l[i] === 1) l.splice(i, 1); return l; }",
    [],
    "skipsElement => l.splice(i--, 1)",
  ],
  [
    "{ const m = new Map<unknown, string[]>([[key, []]]), notes = m.get(key); m.delete(notes); return m.size; }",
    0,
    "valueAsKey => m.delete(key)",
  ],
] as const;

test("each wrong read is reported, and misbehaves", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    ${CASES.map(([body, meant, mark]) => `works(() => ${body}, ${JSON.stringify(meant)}); //! ${mark}`).join("\n")}`,
  ));

test.each(CASES)("the suggestion for %s gives what was meant", (body, meant) => {
  const code = `${PRELUDE}\nconst act = () => ${body};`;
  const [edit] = project.lint(code).reports.flatMap(editsOf);
  expect(evaluate("act()", applyEdit(code, edit))).toEqual(meant);
});

test("brackets that work are left alone", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    works(() => [map["size"], typeof map[Symbol.iterator], registry["label"]], [1, "function", ""]);
    works(() => { const m = new Map<string, number>(); m[key] = 1; return m[key]; }, 1);
    works(() => { const m = new Map<string, number>(), read = (all: typeof m) => all[key]; m[key] = 1; return read(m); }, 1);
    works(() => { const m: Map<string, number> = JSON.parse('{"a":1}'); return m[key]; }, 1);
    works(() => ((all: Set<string> | string[]) => all[0])(["a"]), "a");
    works(() => ({ keys: [1] }).keys.length, 1);`,
  ));

test("a map in data that cannot be seen may be a plain object", () => {
  expectMarks(
    project,
    `interface Reply { counts: Map<string, number> }
    export const a = (reply: Reply) => reply.counts["a"]; //! bracketRead strict
    export const b = ({ counts }: Reply) => counts["a"]; //! bracketRead strict
    export const c = (counts: Map<string, number>) => counts["a"]; //! bracketRead
    export const d = (reply: Response) => reply.headers["etag"]; //! bracketRead => reply.headers.get("etag")`,
    options,
  );
});

test("under noImplicitAny, brackets are reported behind a cast", () => {
  expectMarks(
    createProject(),
    `declare const map: Map<string, number>;
    (map as any)[0]; //! bracketRead => none
    (map as any)["_internal"];`,
  );
});

test("an enum that is filtered, searched or made of strings is left alone", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE} const isName = (each: unknown) => typeof each === "string";
    works(() => Object.values(Tone).map((each) => each), ["warm"]);
    works(() => Object.values(Roast).filter(isName).map((each) => each), ["Light", "Dark"]);
    works(() => Object.keys(Roast).length / 2, 2);
    works(() => { const all = Object.values(Roast); return all.slice(all.length / 2).join(); }, "0,1");
    works(() => Object.values(Roast).includes(1), true);
    works(() => Object.keys(Roast).find((name) => Roast[name] === 1), "Dark");
    works(() => Object.keys(Roast).map(Number).filter((each) => each >= 0), [0, 1]);
    works(() => Object.values(Roast).flatMap((each) => (isName(each) ? [] : [each])), [0, 1]);
    works(() => Object.entries(Roast).flatMap(([, n]) => (typeof n === "number" ? [n] : [])), [0, 1]);
    works(() => { let n = 0; for (const name in Roast) { const value = Roast[name]; if (typeof value === "number") n++; } return n; }, 2);
    works(() => { let n = 0; for (const name in Roast) n += name.length; return n; }, 9); //! reverseMapping => none`,
  ));

test("an enum's list that goes out of sight is only possibly wrong", () => {
  expectMarks(
    project,
    `enum Roast { Light } declare enum Ambient { A = 1 } declare function register(all: unknown[]): void;
    register(Object.values(Roast)); //! reverseMapping strict
    Object.keys(Ambient).join(); //! reverseMapping strict`,
    options,
  );
});

test("a loop is reported exactly if a removal makes it skip", () =>
  expectMarksAndRun(
    project,
    `class Queue { items = [1, 1]; drop(n: number) { const at = this.items.findIndex((each) => each === n); this.items.splice(at, 1); }
      clear() { for (const n of this.items) this.drop(n); } //! skipsElement
      move(other: Queue) { for (const n of this.items) other.drop(n); }
      reset() { const old = this.items; this.items = [1, 1]; for (const n of old) this.drop(n); } }
    const after = (act: (l: number[]) => unknown, l = [1, 1, 2]) => { act(l); return l; };
    works(() => after((l) => l.forEach((n, i) => { if (n < 2) l.splice(i, 1); })), [2]); //! skipsElement => none
    works(() => after((l) => l.forEach((n, i, all) => n < 2 && all.splice(i, 1))), [2]); //! skipsElement
    works(() => after((l) => { const same = l; for (const [i, n] of l.entries()) if (n < 2) same.splice(i, 1); }), [2]); //! skipsElement
    works(() => after((l) => { for (const _ of l) l.shift(); }), []); //! skipsElement
    works(() => after((l) => { for (const n of [...l]) if (n < 2) l.splice(l.indexOf(n), 1); }), [2]);
    works(() => after((l) => { for (let i = l.length - 1; i >= 0; i--) if (l[i] < 2) l.splice(i, 1); }), [2]);
    works(() => after((l) => { for (let i = 0; i < l.length; i++) if (l[i] < 2) { l.splice(i, 1); i--; } }), [2]);
    works(() => after((l) => { for (const _ of "ab") for (const [i, n] of l.entries()) if (n < 2) { l.splice(i, 1); break; } }), [2]);
    works(() => after((l) => { for (let i = 0; i < l.length; i++) if (l[i] < 2) return l.splice(i, 1); }), [1, 2]);
    works(() => after((l) => l.forEach((n, i) => l.splice(i, 1, n + 1))), [2, 2, 3]);
    works(() => after((l) => l.forEach((n, i) => { if (l[i + 1] === n) l.splice(i + 1, 1); })), [1, 2]);
    works(() => after((l) => l.forEach((n, i) => { const copy = [...l]; copy.splice(i, 1); })), [1, 1, 2]);
    works(async () => { const l = [1, 1]; await Promise.all(l.map(async (n) => { await 0; l.splice(l.indexOf(n), 1); })); return l; }, []);`,
  ));

test("a loop that only removes the element with an id is left to strict", () => {
  expectMarks(
    project,
    `declare const rows: { id: string; show(): void }[], id: string;
    rows.forEach((row, i) => { if (row.id === id) rows.splice(i, 1); }); //! skipsElement strict
    rows.forEach((row, i) => { if (row.id === id) rows.splice(i, 1); else row.show(); }); //! skipsElement`,
    options,
  );
});

test("a map's value is reported as its key only if it cannot be one", () => {
  expectMarks(
    project,
    `interface Item { id: string }
    declare const parents: Map<Item, Item>, owners: Map<object, Item>, other: Map<object, Item>, loose: Map<any, any>, item: Item;
    parents.get(parents.get(item)!);
    loose.has(loose.get(item));
    other.has(owners.get(item)!);
    owners.forEach((each) => owners.delete(each)); //! valueAsKey
    owners.forEach((_, each) => owners.delete(each));
    for (const each of owners.values()) owners.has(each); //! valueAsKey
    for (const [, each] of owners) owners.delete(each); //! valueAsKey
    const twins = new Map<object, Item>(); twins.set(item, item);
    twins.has(twins.get(item)!);`,
  );
});

test("a loop that a flag ends after the removal skips nothing", () =>
  expectMarks(
    project,
    `export function take(list: number[], visit: (n: number) => void) {
      let found: number | undefined;
      for (let i = 0; i < list.length; i++) {
        if (list[i] > 1) { found = list.splice(i, 1)[0]; } else visit(list[i]);
        if (found) break;
      }
      let done = false;
      for (let i = 0; i < list.length && !done; i++) if (list[i] > 2) { list.splice(i, 1); done = true; }
      let count = 0;
      for (let i = 0; i < list.length; i++) if (list[i] > 3) { list.splice(i, 1); count++; } //! skipsElement
      return count;
    }`,
    options,
  ));

test("to ask whether an enum's keys are empty is not to count them", () =>
  expectMarks(
    project,
    `enum Roast { Light, Dark }
    export const isEmpty = Object.keys(Roast).length === 0;
    export const isPair = Object.keys(Roast).length === 2; //! reverseMapping`,
    options,
  ));

test("a loop that swaps two elements by removing and inserting one skips nothing", () =>
  expectMarks(
    project,
    `export function swap(list: number[]) {
      for (let i = 0; i < list.length - 1; i++)
        if (list[i] > list[i + 1]) { const [first] = list.splice(i, 1); list.splice(i + 1, 0, first); }
    }`,
    options,
  ));

test("a loop that moves an element to the front in one statement skips nothing", () =>
  expectMarks(
    project,
    `export function hoist(list: number[]) {
      let next = 0;
      for (const [i, each] of list.entries()) if (each < 0) list.splice(next++, 0, list.splice(i, 1)[0]);
    }`,
    options,
  ));

test("the type of a parameter that a decorator supplies is only a claim", () =>
  expectMarks(
    createProject({ compilerOptions: { noImplicitAny: false, experimentalDecorators: true } }),
    `declare const Req: () => ParameterDecorator;
    export class Hooks {
      decorated(@Req() request: Request) { return request.headers["signature"]; } //! bracketRead strict
      plain(request: Request) { return request.headers["signature"]; } //! bracketRead
    }
    declare const Injectable: () => ClassDecorator;
    @Injectable() export class Strategy {
      validate(request: Request) { return request.headers["zone"]; } //! bracketRead strict
      count(sizes: Map<string, number>) { return sizes["a"]; } //! bracketRead
      run() { return this.count(new Map()); }
    }`,
    options,
  ));

test("a type argument only claims that a value is a collection", () =>
  expectMarks(
    createProject({ compilerOptions: { noImplicitAny: false } }),
    `declare const context: { getRequest<T = any>(): T; current(): Request };
    const claimed = context.getRequest<Request>(), declared = context.current();
    export const a = claimed.headers["zone"]; //! bracketRead strict
    export const b = declared.headers["zone"]; //! bracketRead`,
    options,
  ));

test("a copy that replaces the list after the loop is not the list that the loop walks", () =>
  expectMarks(
    project,
    `export class Recent {
      private names: string[] = [];
      trim() {
        const copy = this.names.slice();
        this.names.forEach((name) => { if (name.length > 2) copy.splice(copy.indexOf(name), 1); });
        this.names = copy;
      }
      shorten() {
        const same = this.names;
        this.names.forEach((name) => { if (name.length > 2) same.splice(same.indexOf(name), 1); }); //! skipsElement
      }
    }`,
    options,
  ));
