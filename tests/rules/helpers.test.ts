import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("a helper that takes options", () =>
  lint(`const S = () => ({ ids: new Set([1]) });
    function h1({ body = {} }: { body?: object }) { return JSON.stringify(body); }
    h1({ body: S() }); //! emptied
    function h2(o: { req: { body: unknown } }) { const { req: { body } } = o; return JSON.stringify(body); }
    h2({ req: { body: S() } }); //! emptied
    interface Opts { url: string; json?: unknown }
    async function h3(url: string, { json, ...rest }: Opts) { return fetch(url, { ...rest, body: json === undefined ? undefined : JSON.stringify(json) }); }
    void h3("a", { url: "a", json: S() }); //! emptied
    const opts = { url: "a", json: S() };
    void h3("a", opts); //! emptied
    function h4<T>(o: { body: T }) { return JSON.stringify(o.body); }
    h4({ body: S() }); //! emptied
    class Client { private async request(method: string, path: string, o: { body?: unknown } = {}) { return fetch(path, { method, body: o.body ? JSON.stringify(o.body) : undefined }); }
      post(path: string, body?: unknown) { return this.request("POST", path, { body }); }
      put<T>(path: string, body: T) { return this.request("PUT", path, { body }); } }
    void new Client().post("a", S()); //! emptied
    void new Client().put("a", S()); //! emptied
    function api(path: string, init: Omit<RequestInit, "body"> & { body?: unknown }) { const { body, ...rest } = init; return fetch(path, { ...rest, body: body instanceof FormData ? body : JSON.stringify(body) }); }
    void api("a", { body: S() }); //! emptied
    void api("a", { body: new FormData() });
    function api12({ url, ...rest }: { url: string; [k: string]: unknown }) { return url + JSON.stringify(rest); }
    api12({ url: "a", ids: new Set([1]) }); //! emptied`));

test("a helper that lets some bodies through", () =>
  lint(`const S = () => ({ ids: new Set([1]) });
    function h5(body: unknown) { if (body instanceof Blob || body instanceof FormData || typeof body === "string") return body; return JSON.stringify(body); }
    h5(S()); //! emptied
    h5(new FormData());
    h5(new Blob([]));
    const isForm = (b: unknown): b is FormData => b instanceof FormData;
    function h6(body: unknown) { return isForm(body) ? body : JSON.stringify(body); }
    h6(S()); //! emptied
    h6(new FormData());
    function h7(body?: unknown) { return body && JSON.stringify(body); }
    h7(S()); //! emptied
    function h15(body: unknown) { switch (typeof body) { case "string": return body; default: return JSON.stringify(body); } }
    h15(S()); //! emptied
    function h16(body: unknown) { const payload = typeof body === "object" ? JSON.stringify(body) : String(body); return payload; }
    h16(S()); //! emptied
    function h17(body: unknown) { if (ArrayBuffer.isView(body) || Buffer.isBuffer(body)) return body; return JSON.stringify(body); }
    h17(S()); //! emptied
    h17(new Uint8Array(1));
    function api2(path: string, body: unknown) { const isForm = body instanceof FormData; return fetch(path, { body: isForm ? body : JSON.stringify(body) }); }
    void api2("a", S()); //! emptied
    void api2("a", new FormData());
    function api3(body: unknown) { if (body == null) return undefined; if (typeof body !== "object") return String(body); return JSON.stringify(body); }
    api3(S()); //! emptied
    function api4(body: unknown) { if (body instanceof Set) body = [...body]; return JSON.stringify(body); }
    api4(new Set([1]));
    function api5(body: unknown) { return JSON.stringify(body instanceof Map ? Object.fromEntries(body) : body); }
    api5(new Map());
    api5(new Set([1])); //! emptied
    function api6(body: FormData | Record<string, unknown>) { return body instanceof FormData ? body : JSON.stringify(body); }
    api6(S()); //! emptied
    function api7(body: string | object) { return typeof body === "string" ? body : JSON.stringify(body); }
    api7(S()); //! emptied
    function api8<T>(body: T) { return typeof body === "string" ? body : JSON.stringify(body); }
    api8(S()); //! emptied`));

test("a helper that spreads its parameter, or compares two texts", () =>
  lint(`const S = () => ({ ids: new Set([1]) });
    function h8(body: Record<string, unknown>) { return JSON.stringify({ v: 1, ...body }); }
    h8(S()); //! emptied
    function h9<T extends object>(body: T) { return JSON.stringify({ ...body, at: 1 }); }
    h9(S()); //! emptied
    function h10(...args: unknown[]) { return JSON.stringify(args); }
    h10(1, S()); //! emptied
    function h11(...args: unknown[]) { return JSON.stringify([...args]); }
    h11(1, S()); //! emptied
    const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
    same(S(), 1); //! emptied
    function differs<T>(a: T, b: T) { const x = JSON.stringify(a); const y = JSON.stringify(b); return x !== y; }
    differs(S(), S()); //! emptied
    function h18(body: object) { return JSON.stringify(Object.assign({}, body, { v: 1 })); }
    h18(S()); //! emptied`));

test("a helper that is typed by an alias, or is a member", () =>
  lint(`const S = () => ({ ids: new Set([1]) });
    interface Saver { (v: unknown): string }
    const h12: Saver = (v) => JSON.stringify(v);
    h12(S()); //! emptied
    type Gen = <T>(v: T) => string;
    const h13: Gen = (v) => JSON.stringify(v);
    h13(S()); //! emptied
    const h14 = ((v) => JSON.stringify(v)) satisfies Saver as Saver;
    h14(S()); //! emptied
    const api = { post(u: string, b: unknown) { return JSON.stringify(b); } };
    api.post("a", S()); //! emptied
    class C { post = (b: unknown) => JSON.stringify(b); static put(b: object) { return JSON.stringify({ b }); } }
    new C().post(S()); //! emptied
    C.put(S()); //! emptied`));

test("a helper that reads the keys of a collection", () =>
  lint(`function keysOf<T extends object>(o: T): (keyof T)[] { return Object.keys(o) as (keyof T)[]; }
    const entriesOf = Object.entries as <T extends object>(o: T) => [keyof T, T[keyof T]][];
    const typedKeys: <T extends object>(o: T) => (keyof T)[] = Object.keys as never;
    const isEmpty = (o: object) => Object.keys(o).length === 0;
    const outer = (o: object) => keysOf(o);
    export function m(map: Map<string, number>, set: ReadonlySet<string>, key: string, ids: Map<number, string>, id: number) {
      keysOf(map); //! keys
      entriesOf(map); //! entries
      typedKeys(set); //! keys
      isEmpty(map); //! keys
      outer(map); //! keys
      if (key in map) return; //! keyTest
      if (!(key in set)) return; //! keyTest
      if (id in ids) return; //! keyTest
      if (\`a:\${key}\` in map) return; //! keyTest
      if ("size" in map) return;
    }`));

test("a value behind a record", () =>
  lint(`export function r1() { const b: Record<string, unknown> = {}; b.ids = new Set([1]); return JSON.stringify(b); } //! emptied
    export function r2() { const b: unknown = { m: new Map() }; return JSON.stringify(b); } //! emptied
    export function r3() { const b: object = { n: 1n }; return Response.json(b); } //! throws
    export function r4() { const b: unknown[] = []; b.push(new Set([1])); return JSON.stringify(b); } //! emptied
    function build(): Record<string, unknown> { return { ids: new Set([1]) }; }
    export const r6 = () => JSON.stringify(build()); //! emptied
    export function r7() { const b: Record<string, unknown> = { ids: new Set([1]) }; b.ids = [1]; return JSON.stringify(b); }`));

test("a factory that makes a new object on every branch", () =>
  lint(`function mk(n: number) { switch (n) { case 0: return { x: 0 }; default: return { x: n }; } }
    async function mkA(n: number) { if (n) return { x: n }; else return { x: 0 }; }
    function mkB(n: number) { return { key: { x: n }, other: 1 }; }
    function mkT(n: number) { try { return { x: n }; } catch { return { x: 0 }; } }
    function mkP(n: number): [{ x: number }, number] { return [{ x: n }, 1]; }
    export async function fr(seen: Set<{ x: number }>, o: { x: number }) {
      seen.has(mk(1)); //! freshKey
      seen.has(await mkA(1)); //! freshKey
      const { key } = mkB(1);
      seen.has(key); //! freshKey
      const v = await mkA(2);
      if (v === o) return; //! fresh
      seen.has(mkT(1)); //! freshKey
      const [k2] = mkP(1);
      seen.has(k2); //! freshKey
      const { key: k3 } = await Promise.resolve(mkB(1));
      seen.has(k3); //! freshKey
    }
    const point = (x: number) => (x > 0 ? { x } : { x: 0 });
    const cached = new Map<number, { x: number }>();
    const interned = (x: number) => { if (!cached.has(x)) cached.set(x, { x }); return cached.get(x)!; };
    const ORIGIN = { x: 0 };
    const sometimes = (x: number) => { if (x) return { x }; else return ORIGIN; };
    function thrower(x: number) { if (x > 0) return { x }; throw new Error(""); }
    async function pair(x: number) { const p = { x }; return { p }; }
    export async function fa(all: { x: number }[]) {
      all.includes(point(1)); //! freshKey
      all.includes(interned(1)); all.includes(sometimes(1));
      all.indexOf(thrower(1)); //! freshKey
      const { p } = await pair(1);
      all.includes(p); //! freshKey
      const { x: _x, ...rest } = { x: 1, y: { x: 2 } };
      const [one, two] = await Promise.all([pair(1), pair(2)]);
      return one === two || rest; //! fresh
    }`));

test("a shared filler that a helper or a method changes", () =>
  lint(`class Cell { n = 0; bump() { this.n++; } read() { return this.n; } twice() { this.bump(); } }
    export function fi() { const cs = new Array<Cell>(3).fill(new Cell()); cs[0].bump(); } //! sharedFill
    export function fi2() { const cs = new Array<Cell>(3).fill(new Cell()); cs.forEach((c) => c.twice()); } //! sharedFill
    export function fi3() { const cs = new Array<Cell>(3).fill(new Cell()); return cs[0].read(); }
    export function fi4(xs: number[]) { return xs.reduce((acc, x) => { acc[x % 2].n += x; return acc; }, Array(2).fill({ n: 0 })); } //! sharedFill
    function addTo(g: number[][], x: number) { g[0].push(x); return g; }
    export function fi5(xs: number[]) { return xs.reduce(addTo, new Array<number[]>(2).fill([])); } //! sharedFill
    export function fi6() { const g = new Array<number[]>(2).fill([]); addTo(g, 1); } //! sharedFill`));

test("a second fault behind one that was converted", () =>
  lint(`interface O { a?: RegExp; b?: RegExp; c: Set<string> }
    export const w1 = (o: O) => JSON.stringify({ ...o, a: o.a?.source, c: [...o.c] }); //! emptied "b"
    export const w2 = (o: { x: { id: bigint | string }; y: { id: bigint | string } }) => { o.x.id = String(o.x.id); return JSON.stringify(o); }; //! throws "y.id"
    type Id = { id: bigint | string };
    export const w3 = (o: { x: Id; y: Id }) => { o.x.id = String(o.x.id); return JSON.stringify(o); }; //! throws "y.id"`));

test("a collection that a test has taken aside does not reach the helper behind it", () =>
  lint(`type Sort = ReadonlyMap<string, number> | { readonly [key: string]: number };
    const isMap = (sort: Sort): sort is ReadonlyMap<string, number> => sort instanceof Map;
    const listed = (sort: object) => Object.entries(sort);
    const format = (sort: Sort) => (isMap(sort) ? [...sort] : listed(sort));
    const careless = (sort: object) => listed(sort);
    export const a = (sort: Sort) => format(sort);
    export const b = (sort: ReadonlyMap<string, number>) => careless(sort); //! entries`));
