import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";

const project = createProject({ compilerOptions: { experimentalDecorators: true } });
const lint = (code) => expectMarks(project, code);

test("where a value comes from can refute its type", () =>
  lint(`interface Shelf { name: string; books?: Set<string> }
    declare const stored: Shelf, text: string;
    const bare: Shelf = { name: "a" };
    const make = (full: boolean): Shelf => (full ? { name: "b" } : bare);
    JSON.stringify(bare);
    JSON.stringify(make(true));
    JSON.stringify(JSON.parse(text) as Shelf);
    JSON.stringify(Object.assign({}, stored, { books: ["a"] }));
    JSON.stringify({ ...stored, ...(stored.books && { books: [...stored.books] }) });
    JSON.stringify(stored); //! emptied
    const given: HeadersInit = { accept: "*/*" };
    export const merged = { ...given };
    export const open = (headers: HeadersInit) => ({ ...headers }); //! spread`));

test("a guard can refute it", () =>
  lint(`declare const rows: { due?: number }[], either: Map<string, 1> | Record<string, 1>, big: { n?: bigint };
    rows.filter((row) => row.due !== undefined).sort((a, b) => (a.due === undefined || b.due === undefined ? 0 : a.due - b.due));
    rows.sort((a, b) => (a.due === undefined || b.due === undefined ? 0 : a.due - b.due)); //! missingTies
    export const names = either instanceof Map ? [...either.keys()] : Object.keys(either);
    export function show() { try { return JSON.stringify(big); } catch { return "?"; } }
    function write(value: unknown, raw: boolean) { return raw ? String(value) : JSON.stringify(value); }
    write(new Set([1]), true);
    write(new Set([1]), false); //! emptied`));

test("where it goes can refute it", () =>
  lint(`const rows = new Array<number[]>(2).fill([]).map((row) => [...row]);
    rows[0].push(1);
    const shared = new Array<number[]>(2).fill([]); //! sharedFill
    shared[0].push(1);`));

test("a decorated property with no initialiser may be an accessor", () =>
  lint(`declare const Relation: () => PropertyDecorator;
    class Lazy { @Relation() owner!: Promise<string> }
    class Eager { owner = Promise.resolve("") }
    declare const lazy: Lazy, eager: Eager;
    JSON.stringify(lazy);
    JSON.stringify(eager); //! unawaited`));

test("a value is seen behind an unknown part, but not behind a cast or a choice of results", () =>
  lint(`const extra: Record<string, unknown> = { seen: new Set([1]) };
    JSON.stringify(extra); //! emptied
    function revive(kind: string): any { if (kind === "pattern") return /a/; return kind; }
    JSON.stringify(revive("text"));
    async function load(): Promise<any> { let reply = await fetch(""); reply = await reply.json(); return reply; }
    JSON.stringify(await load());
    const body: unknown = await (await fetch("")).json();
    JSON.stringify({ body });`));

test("a use elsewhere of a library's type may be of the library's own value", () => {
  const files = {
    "node_modules/orm/package.json": { name: "orm", types: "index.d.ts" },
    "node_modules/orm/index.d.ts": "export interface Row { at: Date } export declare function find(): Row;",
  };
  const code = (
    row,
  ) => `import { find, type Row } from "orm"; interface Own { at: Date } declare const own: Own, keep: (row: unknown) => void;
    find().at.getTime(); own.at.getTime();
    keep(JSON.parse("") as ${row});`;
  const withOrm = createProject({ files });
  expectMarks(withOrm, code("Row"));
  expectMarks(withOrm, `${code("Own")} //! claimed`);
});

test("a module's constant is not new just because a local one holds it", () =>
  lint(`const DARK = { back: 0 }, LIGHT = { back: 1 };
    export function apply(options: { theme: object }, isDark: boolean) {
      const theme = isDark ? DARK : LIGHT;
      if (options.theme === theme) return;
      options.theme = theme;
    }`));

test("bytes, caught values and one-sided comparators misbehave as reported", () =>
  expectMarksAndRun(
    project,
    `const names = (list: { name: string }[]) => list.map(({ name }) => name).join("");
    const rows = () => [{ name: "b" }, { name: "top" }, { name: "a" }];
    const bytes = Buffer.from("a");
    works(() => bytes === Buffer.from("a"), true); //! fresh
    works(() => JSON.parse(JSON.stringify({ raw: new Uint8Array([1]) })).raw.length, 1); //! changed
    works(() => { try { throw new Error("lost"); } catch (error) { return JSON.stringify({ error }).includes("lost"); } }, true); //! caught
    works(() => names(rows().sort((a, b) => (a.name === "top" ? -1 : a.name.localeCompare(b.name)))), "topab"); //! oneSided
    works(() => names(rows().sort((a, b) => Number(b.name === "top") - Number(a.name === "top") || a.name.localeCompare(b.name))), "topab");`,
  ));

test("a helper's test of an error counts for what was caught, and so does a better way to hand it on", () =>
  lint(`const textOf = (error: unknown) => { if (error instanceof Error) return error.message; return JSON.stringify(error); };
    const blindly = (error: unknown) => (typeof error === "string" ? error : JSON.stringify(error));
    export function run(next?: (error: unknown) => string) {
      try { return run(); } catch (error) { return textOf(error); }
    }
    try { run(); } catch (error) { blindly(error); } //! caught
    export function handle(next?: (error: unknown) => string) {
      try { return run(); } catch (error) { return next ? next(error) : JSON.stringify(error); }
    }`));

test("timestamps and years sort rightly as text", () =>
  lint(`declare const days: Date[];
    const timeOf = (day: Date) => day.getTime();
    [...days.map((day) => timeOf(day)), Date.now()].sort(); //! numbersAsText strict
    [...new Set(days.map((day) => day.getFullYear()))].sort(); //! numbersAsText strict
    days.map((day) => day.getDate()).sort(); //! numbersAsText`));

test("a key that is looked up is missing only for the compiler", () =>
  lint(`declare const sizes: Map<string, { size: number }>, ids: string[];
    ids.sort((a, b) => { const x = sizes.get(a), y = sizes.get(b); return x && y ? x.size - y.size : 0; }); //! missingTies strict`));

test("what only a library's union admits is reported if a caller may give it", () =>
  lint(`const plain = (init: RequestInit) => ({ ...init.headers }); //! spread strict
    plain({ method: "GET" }); export const forward = (init: RequestInit) => plain(init);
    function given(init: RequestInit) { return { ...init.headers }; } //! spread
    given({ headers: new Headers() });
    export class Client { config: RequestInit = {}; send() { return { ...this.config.headers }; } } //! spread strict`));

test("an optional member is left to strict if no call gives it", () =>
  lint(`interface Button { text: string; onClick?: () => void }
    interface Messages { dialog: Button; title: string }
    function show(buttons: Button[]) { structuredClone(buttons); } //! throws strict
    const ask = (button: Button) => show([button, { text: "No" }]);
    ask({ text: "Yes" });
    function offer(button: Button) { structuredClone(button); } //! throws
    function relay(button: Button) { offer(button); }
    offer({ text: "No" }); relay({ text: "Yes", onClick() {} });
    export function unused(button: Button) { structuredClone(button); } //! throws
    export const sender = <Key extends keyof Messages>(_: Key) => (message: Messages[Key]) => structuredClone(message); //! throws strict`));

test("a fallback behind a try counts", () =>
  lint(`function copy(value: any) { try { return structuredClone(value); } catch { /* The other way follows. */ } return { ...value }; }
    copy({ run() {} });`));

test("a test of an `any` counts", () =>
  lint(`export function encode(data: any) {
    if (typeof data === "string") data = new Blob([data]);
    return data instanceof Blob ? data.size : JSON.stringify(data);
    }
    export function blindly(data: any) { if (typeof data === "string") data = new Blob([data]); return JSON.stringify(data); } //! emptied`));

test("a key of `any` is not shown to be a symbol", () =>
  lint(`declare const table: any, binding: { key: keyof typeof table }, written: { key: string | number | symbol };
    structuredClone(binding); //! throws strict
    structuredClone(written); //! throws`));

test("a class that the project revives is used as an instance elsewhere", () =>
  lint(`declare const text: string;
    class Contact { constructor(_data?: unknown) {} get label() { return ""; } }
    class Order { get total() { return 0; } }
    export const contacts: Contact[] = JSON.parse(text); //! claimed strict
    export const orders: Order[] = JSON.parse(text); //! claimed
    export const show = (stored: Contact, order: Order) => [new Contact(stored).label, order.total];`));

test("an optional member that the project deletes is left to strict", () =>
  lint(`class Wallet { cache?: Map<string, number>; strip() { delete this.cache; } }
    interface Index { byName?: Map<string, number> }
    declare const wallet: Wallet, index: Index;
    JSON.stringify(wallet); //! emptied strict
    JSON.stringify(index); //! emptied`));

test("an optional member that is copied from a library's is left to strict", () =>
  lint(`interface Index { byName?: Map<string, number> }
    export const send = (init: RequestInit) => JSON.stringify({ signal: init.signal }); //! emptied strict
    export const sendOwn = (own: Index) => JSON.stringify({ byName: own.byName }); //! emptied`));

test("a use of a sibling class's member proves nothing", () =>
  lint(`class Entity { updatedAt = new Date(); }
    class Role extends Entity { code = ""; }
    class Job extends Entity { queue = ""; }
    declare const text: string, job: Job;
    job.updatedAt.getTime();
    export const roles: Role[] = JSON.parse(text); //! claimed strict
    export const jobs: Job[] = JSON.parse(text); //! claimed`));

test("a helper that may pick a member proves nothing", () =>
  lint(`const joined = <T,>(list: T[], key?: keyof T) => list.map((each) => (key ? each[key] : each)).sort().join();
    joined([{ id: "a" }], "id");`));
