import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("written-out pairs are sorted by their first element", () =>
  lint(`interface F { name: string; n: number; pinned: boolean; kind: "dir" | "file"; group?: string }
    export const p1 = () => [[10, "a"], [9, "b"]].sort(); //! arraysAsText
    export const p2 = (m: Map<number, string>) => [...m].sort(); //! arraysAsText
    export const p3 = (xs: F[]) => xs.map((x) => [x.n, x.name]).sort(); //! arraysAsText
    export const p4 = (m: Record<string, number>) => Object.entries(m).sort();
    export const p5 = () => [["b", 1], ["a", 2]].sort();`));

test("fresh bytes equal nothing", () =>
  lint(`import { createHash, randomBytes } from "node:crypto";
    export const y1 = (b: Buffer) => b === Buffer.from("a"); //! fresh
    export const y2 = (b: Uint8Array) => b !== new TextEncoder().encode("a"); //! fresh
    export const y3 = (b: Buffer) => b != createHash("md5").digest(); //! fresh
    export const y4 = (b: Buffer, c: Buffer) => b === c.subarray(0, 4); //! fresh
    export const y5 = (b: Uint8Array, c: Uint8Array) => b.slice(0, 4) == c; //! fresh
    export const y6 = (b: Buffer) => { const r = randomBytes(4); return r === b; }; //! fresh
    export const y7 = async (b: ArrayBuffer) => (await crypto.subtle.digest("SHA-1", b)) === b; //! fresh
    export const y8 = (b: Uint8Array) => b == new Uint8Array([1]); //! fresh
    export const y9 = (b: Buffer) => (b as any) == "abc";`));

test("`in` with an enum's member or a generic element", () =>
  lint(`enum Role { Admin = "admin", User = "user" } enum N { A, B, C }
    export const i1 = (r: Role) => r in [Role.Admin]; //! elementTest
    export const i2 = (rs: Role[]) => Role.Admin in rs; //! elementTest
    export const i3 = (rs: N[]) => N.B in rs; //! elementTest
    export const i4 = <T extends string>(x: T, xs: readonly T[]) => x in xs; //! elementTest
    export const i5 = <T extends PropertyKey>(x: T, xs: T[]) => x in xs; //! elementTest
    export const i6 = (r: Role) => r in Object.values(Role); //! elementTest
    export const i7 = (r: string) => r in Role;
    export const i8 = (i: number, xs: number[]) => i in xs;
    export const i9 = <T extends PropertyKey>(x: T, xs: Set<T>) => x in xs; //! keyTest`));

test("what is caught, in JSON", () =>
  lint(`declare function work(): Promise<void>;
    export async function c1() { try { await work(); } catch (e) { return Response.json({ error: e }, { status: 500 }); } } //! caught
    export async function c2() { try { await work(); } catch (e: any) { console.error(\`x \${JSON.stringify(e, null, 2)}\`); } } //! caught
    export async function c3() { try { await work(); } catch (e) { return JSON.stringify(e, Object.getOwnPropertyNames(e)); } }
    export async function c4() { try { await work(); } catch (e) { const err = e; return JSON.stringify({ err }); } } //! caught
    export async function c5() { try { await work(); } catch (e) { if (e instanceof Error) return e.message; return JSON.stringify(e); } }
    const dump = (x: unknown) => JSON.stringify(x);
    export async function c6() { try { await work(); } catch (e) { return dump(e); } } //! caught
    export const c7 = () => work().then(undefined, (e) => JSON.stringify(e)); //! caught
    export async function c8() { try { await work(); } catch (e) { return JSON.stringify(e as Error); } } //! errorEmptied`));

test("typed arrays in JSON", () =>
  lint(`export const t1 = (f: Float32Array) => JSON.stringify({ f }); //! changed
    export const t2 = (f: Buffer) => JSON.stringify({ f });
    export const t3 = (f: Uint8Array) => JSON.stringify(Array.from(f));`));
