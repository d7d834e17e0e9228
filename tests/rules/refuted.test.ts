import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("a literal or a function's results behind a wider type", () =>
  lint(`export function a1(token: string) {
      const headers: HeadersInit = { accept: "a" };
      return { ...headers, token };
    }
    export function a2(token?: string) {
      let headers: HeadersInit = {};
      if (token) headers = { authorization: token };
      return Object.entries(headers);
    }
    const auth = (t?: string): HeadersInit => (t ? { authorization: t } : {});
    export const a3 = () => ({ ...auth("x"), a: "b" });
    async function auth2(): Promise<HeadersInit> { return { a: "b" }; }
    export const a4 = async () => ({ ...(await auth2()), c: "d" });
    class Api { private base(): HeadersInit { return { a: "b" }; } go() { return { ...this.base(), c: "d" }; } }
    class Api2 { private readonly headers: HeadersInit = { a: "b" }; go() { return { ...this.headers, c: "d" }; } }
    function real(): HeadersInit { return new Headers(); }
    export const a5 = () => ({ ...real(), c: "d" }); //! spread
    function mixed(x: boolean): HeadersInit { if (x) return { a: "b" }; return new Headers(); }
    export const a6 = () => ({ ...mixed(true), c: "d" }); //! spread
    interface Cfg { name: string; filter?: RegExp }
    const mk = (): Cfg => ({ name: "a" });
    export const b1 = () => JSON.stringify(mk());
    export const b2 = () => { const c: Cfg = { name: "x" }; return JSON.stringify(c); };
    export const b3 = () => { const c: Cfg = { name: "x" }; c.filter = /a/; return JSON.stringify(c); }; //! emptied
    type Val = string | Set<string>;
    function pick(n: number): Val { switch (n) { case 1: return "a"; default: return "b"; } }
    export const b4 = () => JSON.stringify({ v: pick(1) });`));

test("a member that is converted first", () =>
  lint(`interface Row { id: bigint; name: string }
    export function c1(row: Row) { const copy: Record<string, unknown> = { ...row }; copy.id = String(row.id); return JSON.stringify(copy); }
    export function c2(row: Row) { return JSON.stringify(Object.assign({ ...row }, { id: row.id.toString() })); }
    export function c3(row: { id?: bigint }) { return JSON.stringify({ ...row, ...(row.id ? { id: String(row.id) } : {}) }); }
    export function c4(row: { id?: bigint }) { return JSON.stringify({ ...row, ...(row.id != null && { id: \`\${row.id}\` }) }); }
    export function c5(rows: { id: bigint | string }[]) { for (const r of rows) r.id = String(r.id); return JSON.stringify(rows); }
    export function c6(rows: { id: bigint | string }[]) { rows.forEach((r) => { r.id = String(r.id); }); return JSON.stringify(rows); }
    export function c7(row: { id: bigint | string }) { if (typeof row.id === "bigint") row.id = String(row.id); return JSON.stringify(row); }
    export function c8(row: { id: bigint | string }, f: boolean) { if (f) row.id = String(row.id); return JSON.stringify(row); } //! throws
    export function c9(row: { id: bigint | string; n: bigint }) { row.id = String(row.id); return JSON.stringify(row); } //! throws "row.n"
    export function c10(row: { name: string; tags?: Set<string> }) { delete row.tags; return JSON.stringify(row); }
    export function c11(row: { id: bigint | string }) { Object.assign(row, { id: String(row.id) }); return JSON.stringify(row); }
    export function c12(row: { a: { id: bigint | string } }) { row.a.id = String(row.a.id); return JSON.stringify(row); }
    export function c13(row: { id: bigint | string }) { const text = JSON.stringify(row); row.id = String(row.id); return text; } //! throws
    export function c14(row: { id?: bigint }, f: boolean) { return JSON.stringify({ ...row, ...(f && { id: String(row.id) }) }); } //! throws`));

test("a Map that is filled with brackets", () =>
  lint(`export function e1(rows: { d: string }[]) { const m: any = new Map(); for (const r of rows) m[r.d] = 1; return Object.keys(m); }
    export function e2(rows: { d: string }[]) { const m = new Map<string, number>(); rows.forEach((r) => { (m as any)[r.d] = 1; }); return Object.entries(m); }
    export function e3(rows: { d: string }[]) { const m = new Map<string, number>(); rows.forEach((r) => { (m as any)[r.d] = 1; }); return JSON.stringify(m); }
    export function e4(rows: { d: string }[]) { const m = new Map<string, number>(); rows.forEach((r) => { (m as any)[r.d] = 1; }); for (const k in m) console.log(k); return { ...m }; }`));

test("a test of what was parsed", () =>
  lint(`type Loan = { due: Date };
    export function g1(text: string) { const loan: Loan = JSON.parse(text); if (loan.due instanceof Date) return loan.due.getTime(); return 0; }
    export function g2(text: string) { const loan: Loan = JSON.parse(text); const due = typeof loan.due === "string" ? new Date(loan.due) : loan.due; return due.getTime(); }
    export function g3(text: string) { const loan: Loan = JSON.parse(text); if (!(loan.due instanceof Date)) return 0; return loan.due.getTime(); }
    export function g4(text: string) { const { due } = JSON.parse(text) as Loan; return due instanceof Date && due.getTime() > 0; }
    export function g5(text: string) { const loan: Loan = JSON.parse(text); return new Date(loan.due).getTime(); }
    export function g6(text: string) { const loan: Loan = JSON.parse(text); loan.due = new Date(loan.due); return loan.due.getTime(); }`));

test("a filter before the sort", () =>
  lint(`interface R { size?: number; name: string }
    export const f1 = (rows: R[]) => rows.filter((r) => r.size !== undefined).sort((a, b) => a.size! - b.size!);
    export const f2 = (rows: R[]) => rows.filter((r) => r.size).sort((a, b) => (!a.size || !b.size ? 0 : a.size - b.size));
    export const f3 = (rows: R[]) => { const sized = rows.filter(({ size }) => size != null); return sized.toSorted((a, b) => { if (a.size == null || b.size == null) return 0; return a.size - b.size; }); };
    export const f4 = (rows: R[]) => rows.filter((r) => r.name).sort((a, b) => (!a.size || !b.size ? 0 : a.size - b.size)); //! missingTies
    const hasSize = (r: R) => r.size !== undefined;
    export const f5 = (rows: R[]) => [...rows.filter(hasSize)].sort((a, b) => (a.size === undefined || b.size === undefined ? 0 : a.size - b.size));
    export const f6 = (xs: (string | null)[]) => xs.filter(Boolean).sort((a, b) => (a! < b! ? -1 : a! > b! ? 1 : 0));`));

test("a test for two nulls", () =>
  lint(`export const n1 = (rows: { due?: Date }[]) => rows.sort((a, b) => { if (a.due === b.due) return 0; if (!a.due) return 1; if (!b.due) return -1; return +a.due - +b.due; });
    export const n2 = (rows: { due: Date | null }[]) => rows.sort((a, b) => a.due === b.due ? 0 : a.due === null ? 1 : b.due === null ? -1 : a.due.valueOf() - b.due.valueOf());
    export const n3 = (rows: { due: Date; n: number }[]) => rows.sort((a, b) => { if (a.due === b.due) return a.n - b.n; return a.due < b.due ? -1 : 1; }); //! identityTie`));

test("a catch with a fallback", () =>
  lint(`export function h1(v: { id: bigint }) { try { return JSON.stringify(v); } catch { return String(v); } }
    export function h2(v: { f: () => void }) { try { return structuredClone(v); } catch { return { ...v }; } }
    export function h3(v: { id: bigint }) { try { return JSON.stringify(v); } catch (e) { throw new Error("x", { cause: e }); } } //! throws
    export function h4(v: { s: Set<string> }) { try { return JSON.stringify(v); } catch { return String(v); } } //! emptied
    export function h5(v: { f?: () => void }) { try { return structuredClone(v); } catch { return JSON.parse(JSON.stringify(v)) as unknown; } }
    export function h6(v: { id: bigint }) { try { return JSON.stringify(v); } catch { return "[unserialisable]"; } }
    const S = () => ({ ids: new Set([1]) });
    function api9(data: any) { try { localStorage.setItem("a", JSON.stringify(data)); } catch (e) { console.error(e); } }
    api9(S()); //! emptied
    function api10(data: unknown) { try { return JSON.stringify(data); } catch { return String(data); } }
    api10({ n: 1n });
    api10(S()); //! emptied
    function api11(data: unknown) { try { return JSON.stringify(data); } catch { return "?"; } }
    api11({ n: 1n });`));

test("a helper whose argument picks a way round JSON", () =>
  lint(`function send(body: unknown, raw = false) { return raw ? (body as string) : JSON.stringify(body); }
    send(new Set([1]), true);
    send(new Set([1])); //! emptied
    send(new Set([1]), false); //! emptied
    function req(o: { body: unknown; kind: "json" | "form" }) { if (o.kind === "form") return o.body; return JSON.stringify(o.body); }
    req({ body: new FormData(), kind: "form" });
    req({ body: new FormData(), kind: "json" }); //! emptied
    function req2(body: unknown, kind: "json" | "form") { switch (kind) { case "form": return body; case "json": return JSON.stringify(body); } }
    req2(new FormData(), "form");
    req2(new FormData(), "json"); //! emptied
    function keep<T>(value: T, write: (v: T) => string = JSON.stringify) { return write(value); }
    keep(new Set([1]), (s) => [...s].join());
    function keep2<T>(value: T, o: { serialize?: (v: T) => string } = {}) { return o.serialize?.(value) ?? JSON.stringify(value); }
    keep2(new Set([1]), { serialize: (s) => [...s].join() });
    keep2(new Set([1])); //! emptied
    function keep3<T>(value: T, { serialize }: { serialize?: (v: T) => string } = {}) { let text: string; if (serialize) text = serialize(value); else text = JSON.stringify(value); return text; }
    keep3(new Set([1]), { serialize: (s) => [...s].join() });
    keep3(new Set([1])); //! emptied
    function keep4<T>(value: T, write?: (v: T) => string) { return (write ?? JSON.stringify)(value); }
    keep4(new Set([1]), (s) => [...s].join());
    function req3(body: unknown, multipart?: boolean) { let payload = body; if (!multipart) payload = JSON.stringify(body); return payload; }
    req3(new FormData(), true);
    req3(new FormData()); //! emptied`));

test("a filler that is copied", () =>
  lint(`export const a1 = () => { const g = Array(3).fill([0]).map((r) => r.slice()); g[0][0] = 1; return g; };
    export const a2 = () => { const g = new Array<number[]>(3).fill([0]).map((r) => Array.from(r)); g[0].push(1); return g; };
    export const a3 = () => { const g = new Array<{ n: number }>(3).fill({ n: 0 }).map((r) => structuredClone(r)); g[0].n = 1; return g; };
    export const a4 = () => { const g = new Array<number[]>(3).fill([]).map(() => [] as number[]); g[0].push(1); return g; };
    export const a5 = () => { const base = new Array<number[]>(3).fill([0]); const g = base.map((r) => [...r]); g[0].push(1); return g; };
    export const a6 = () => { const g = Array.from(new Array<number[]>(3).fill([0]), (r) => [...r]); g[0].push(1); return g; };
    export const a7 = () => { const g = new Array<number[]>(3).fill([0]).map((r) => r); g[0].push(1); return g; }; //! sharedFill
    export const a8 = () => { const g = new Array<{ n: number }>(3).fill({ n: 0 }).map((r) => Object.assign({}, r)); g[0].n = 1; return g; };`));

test("a clone that gets its class back", () =>
  lint(`class P { x = 1; len() { return this.x; } clone(): P { return Object.setPrototypeOf(structuredClone(this), P.prototype); } }
    export const b1 = (p: P): P => Object.assign(new P(), structuredClone(p));
    export const b2 = (p: P): P => { const c = structuredClone(p); Object.setPrototypeOf(c, P.prototype); return c; };
    export const b3 = (p: P): P => Object.assign(Object.create(Object.getPrototypeOf(p)), JSON.parse(JSON.stringify(p)));
    export const b4 = (p: P): P => { const c = structuredClone(p); Reflect.setPrototypeOf(c, P.prototype); return c; };
    export const b5 = (p: P) => structuredClone(p).len(); //! classLost
    export const b6 = (p: P): P => { const data = JSON.parse(JSON.stringify(p)); return Object.assign(new P(), data); };`));

test("a round trip that is made for what `toJSON` gives", () =>
  lint(`class Money { constructor(private cents: bigint) {} toJSON() { return { amount: String(this.cents) }; } add() { return this; } }
    export const c1 = (m: Money) => JSON.parse(JSON.stringify(m)).amount;
    export const c2 = (m: Money) => { const { amount } = JSON.parse(JSON.stringify(m)); return amount; };
    export const c3 = (m: Money) => JSON.parse(JSON.stringify(m)) as { amount: string };
    export const c4 = (s: PushSubscription): PushSubscriptionJSON => JSON.parse(JSON.stringify(s));
    export const c5 = (m: Money): Money => JSON.parse(JSON.stringify(m)); //! changed`));

test("parsed members that a later spread replaces", () =>
  lint(`type Loan = { due: Date };
    const defaults = { since: new Date(), tags: new Set<string>() };
    export function s1(t: string): typeof defaults { return { ...defaults, ...JSON.parse(t) }; } //! claimed
    export const s1u = () => s1("").since.getTime();
    export function s2(t: string) { const s: Loan = Object.assign({}, { due: new Date() }, JSON.parse(t)); return s.due.getTime(); } //! claimed
    export function s3(t: string, d: Loan) { const s = { ...d, ...(JSON.parse(t) as Partial<Loan>) }; return s.due.getTime(); } //! claimed
    export function s4(t: string, d: Loan) { const saved = JSON.parse(t); const s: Loan = { ...d, ...saved }; return s.due.getTime(); } //! claimed
    export function s5(t: string, d: Loan) { const saved = JSON.parse(t); const s: Loan = { ...d, ...saved, due: new Date(saved.due) }; return s.due.getTime(); }
    export function s6(t: string, d: Loan) { const s: Loan = { ...JSON.parse(t), ...d }; return s.due.getTime(); }`));

test("a test that says that a call throws", () =>
  lint(`import assert from "node:assert";
    import { assert as check, expect } from "vitest";
    expect.soft(() => JSON.stringify({ n: 1n })).toThrow();
    check.throws(() => JSON.stringify({ n: 1n }));
    expect(() => JSON.stringify({ n: 1n })).toThrow();
    assert.throws(() => JSON.stringify({ n: 1n }));
    expect(() => JSON.stringify({ n: 1n })).not.toThrow(); //! throws
    expect(() => JSON.stringify({ ids: new Set() })).toThrow(); //! emptied`));

test("a variable that is assigned anew after a test of its type", () =>
  lint(`export function a(tags: Set<string>) { let data: unknown = tags; if (data instanceof Set) data = [...data]; return JSON.stringify(data); }
    export function b(id: bigint) { let data: unknown = id; if (data === null) data = 0; else if (typeof data === "bigint") { data = String(data); } return JSON.stringify({ data }); }
    export function c(tags: Set<string>) { let data: unknown = tags; if (data instanceof Map) data = [...data]; return JSON.stringify(data); } //! emptied
    export function d(tags: Set<string>, flat: boolean) { let data: unknown = tags; if (flat && data instanceof Set) data = [...data]; return JSON.stringify(data); } //! emptied
    export function e(tags: Set<string>) { let data: unknown = 1; if (data instanceof Set) data = [...data]; data = tags; return JSON.stringify(data); } //! emptied
    export function f(tags: Set<string>) { let data: unknown = tags; if (data instanceof Set) data = new Set([1]); return JSON.stringify(data); } //! emptied`));

test("a member that replaces one of a spread `this`", () =>
  lint(`class Session { roles = new Set<string>(); toJSON() { return { ...this, roles: [...this.roles] }; } }
    class Cart { items = new Set<string>(); size = 0; toJSON() { return { ...this, size: 1 }; } }
    JSON.stringify(new Session());
    JSON.stringify(new Cart()); //! emptied`));

test("a subclass with a `toJSON`, behind the type of its base", () =>
  lint(`class ApiError extends Error { toJSON() { return { message: this.message }; } }
    const own: Error = new ApiError(), plain: Error = new TypeError();
    JSON.stringify({ own });
    JSON.stringify({ plain }); //! errorEmptied`));

test("code that goes through an object key by key may change any member", () =>
  lint(`interface Row { id: bigint; name: string }
    export function a(row: Row) {
      const copy: Record<string, unknown> = { ...row };
      for (const [key, value] of Object.entries(copy)) if (typeof value === "bigint") copy[key] = value.toString();
      return JSON.stringify(copy); //! throws strict
    }
    function mend(row: any) { for (const key in row) if (typeof row[key] === "bigint") row[key] = row[key].toString(); }
    export function b(row: Row) { mend(row); return JSON.stringify(row); } //! throws strict
    export function c(row: Row, keys: (keyof Row)[]) { const copy: Partial<Row> = { ...row }; keys.forEach((key) => delete copy[key]); return JSON.stringify(copy); } //! throws strict
    export const d = (row: Row) => JSON.stringify(Object.fromEntries(Object.entries(row).filter(([key]) => key !== "id"))); //! throws strict
    export function e(row: Row) { const copy: Record<string, unknown> = { ...row }; const text = JSON.stringify(copy); for (const key in copy) delete copy[key]; return text; } //! throws
    export function f(names: string[]) { const all: Record<string, Set<string>> = {}; for (const name of names) all[name] = new Set(); return JSON.stringify(all); } //! emptied`));

test("the result of `fill` has lost just the elements that are filled", () =>
  lint(`declare const ids: Set<number>;
    export function a() { const all: unknown[] = [ids]; return JSON.stringify(all.fill(0)[0]); }
    export function b() { const all: unknown[] = [ids]; return JSON.stringify(all.fill(0)); }
    export function c() { const all: unknown[] = [ids]; return JSON.stringify(all.fill(0, 1)[0]); } //! emptied`));

test("a static field is replaced by the static blocks before a read, and not by what an instance runs", () =>
  lint(`declare const ids: Set<number>, flag: boolean;
    class A { static kept: unknown = ids; static { A.kept = 0; } static save() { return JSON.stringify(A.kept); } }
    class B { static kept: unknown = ids; static first = B.kept; static { B.kept = 0; } }
    JSON.stringify(B.first); //! emptied
    class C { static kept: unknown = ids; static { if (flag) C.kept = 0; } }
    JSON.stringify(C.kept); //! emptied
    class D { static kept: unknown = ids; own = (D.kept = 0); constructor() { D.kept = 0; } }
    JSON.stringify(D.kept); //! emptied`));

test("a variable's type may be for another of its assignments", () =>
  lint(`export function a(stored: any, isFile: boolean) {
      let body: string | FormData = "";
      if (isFile) return (body = new FormData());
      body = stored;
      return JSON.stringify(body); //! emptied strict
    }
    export function b(stored: any, isFile: boolean) {
      let body: string | FormData = "";
      if (isFile) body = new FormData(); else body = stored;
      return JSON.stringify(body); //! emptied
    }
    export function c(stored: any) { let body: string | FormData; body = stored; return JSON.stringify(body); } //! emptied`));

test("parsed JSON that is only typed as a map has properties", () =>
  lint(`export function a(text: string) {
      let claims = new Map<string, string>();
      if (text) claims = JSON.parse(text) as Map<string, string>;
      return { ...claims };
    }
    export function b(text: string) {
      let claims = new Map<string, string>();
      if (text) claims = JSON.parse(text) as Map<string, string>; else claims.set("a", "b");
      return { ...claims }; //! spread
    }`));

test("a method that is called on a real instance says nothing of parsed data", () =>
  lint(`declare function keep(value: unknown): void;
    class Book { title = ""; slug() { return this.title; } }
    export const made = () => [new Book().slug(), Book.prototype.slug];
    keep(JSON.parse("") as Book); //! claimed strict
    class Shelf { name = ""; slug() { return this.name; } }
    export const given = (shelf: Shelf) => shelf.slug();
    keep(JSON.parse("") as Shelf); //! claimed
    declare const Entity: (target: unknown, context?: unknown) => void;
    @Entity class Loan { id = 0; slug() { return String(this.id); } }
    export const loaded = (loan: Loan) => loan.slug();
    keep(JSON.parse("") as Loan); //! claimed strict
    (JSON.parse("") as Loan).slug(); //! claimed
    @Entity class Visit { at!: Date }
    @Entity class Reader { visits!: Visit[] }
    export const timeOf = (visit: Visit) => visit.at.getTime();
    keep(JSON.parse("") as Reader); //! claimed strict
    keep(JSON.parse("") as { all: Visit[] }); //! claimed`));

test("a class that is made again from its data may be a default export", () =>
  lint(`declare function keep(value: unknown): void;
    export default class Book { title = ""; constructor(data: object) { Object.assign(this, data); } slug() { return this.title; } }
    export const revive = (stored: any) => new Book(stored), given = (book: Book) => book.slug();
    keep(JSON.parse("") as Book); //! claimed strict`));

test("a list of functions may change what goes through it", () =>
  lint(`type Step = (value: unknown) => unknown;
    declare const steps: Step[], plugins: { run: Step }[], ids: Set<number>;
    export function a() { let value: unknown = ids; for (const step of steps) value = step(value); return JSON.stringify(value); } //! emptied strict
    export function b() { let value: unknown = { ids }; plugins.forEach((plugin) => { value = plugin.run(value); }); return JSON.stringify(value); } //! emptied strict
    JSON.stringify(steps.reduce<unknown>((value, step) => step(value), ids)); //! emptied strict
    const send = (body: unknown) => JSON.stringify(steps.reduce((value, step) => step(value), body));
    send(ids); //! emptied strict
    export function c(all: ((value: any) => any)[]) { const loan: { due: Date } = all.reduce((value, step) => step(value), JSON.parse("")); return loan.due.getTime(); }
    export function d() { let value: unknown = ids; const text = JSON.stringify(value); for (const step of steps) value = step(value); return text; } //! emptied
    export function e() { let row = { ids }; for (const step of [(each: typeof row) => ({ ...each })]) row = step(row); return JSON.stringify(row); } //! emptied`));

test("a function that stores under a key passes a check on only to the calls with the key that is read", () =>
  lint(`declare const ids: Set<number>, name: string;
    export function a() {
      const all = new Map<string, unknown>();
      function put(key: string, value: unknown) { all.set(key, value); }
      put("other", ids);
      put("first", ids); //! emptied
      put("second", ids); //! emptied
      put(name, ids); //! emptied
      return JSON.stringify([all.get("first"), all.get("second")]);
    }
    export function b() {
      const all: Record<string, unknown> = {};
      const put = (key: string, value: unknown) => { all[key] = value; };
      const take = (key: string) => all[key];
      put("other", ids);
      put("first", ids); //! emptied
      return JSON.stringify(take("first"));
    }`));

test("a project's class with the name of a binary body is claimed like any other", () =>
  lint(`export class Document { slug() { return ""; } }
    (JSON.parse("") as Document).slug(); //! claimed`));
