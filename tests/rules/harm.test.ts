import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { lint } = libraryProject({
  files: { "order.test.ts": "", "lookup.test.ts": "" },
  strictRules: ["require-plain-data", "require-comparable-elements", "no-identity-lookup"],
});

test("numbers that happen to sort rightly as text are reported too", () =>
  lint(`export const steps = [1, 0.1, 0.05].sort(); //! numbersAsText`));

test("numbers that are made into dates are timestamps", () =>
  lint(`declare const views: { at: number }[];
    export const last = new Date(views.map((view) => view.at).sort().reverse()[0] * 1000); //! numbersAsText strict
    export const first = new Date(views.map((view) => view.at).sort()[0], 0, 1); //! numbersAsText`));

test("a test's sort is reported if an element is picked by its place", () =>
  lint(
    `declare const rows: { x: number }[], expect: (value: unknown) => { toEqual(other: unknown): void };
    const xs = () => rows.map((row) => row.x);
    expect(xs().sort()).toEqual([1, 2]); //! numbersAsText strict
    expect(xs().sort().includes(1)).toEqual(true); //! numbersAsText strict
    const sorted = [...rows].sort(); //! objectsAsText
    expect(sorted[0].x).toEqual(1);
    const [least] = xs().sort(); //! numbersAsText
    const own = xs();
    own.sort(); //! numbersAsText
    expect(own.at(-1)).toEqual(2); expect(least).toEqual(1);`,
    { name: "order.test.ts" },
  ));

test("a lookup that a test asserts on may be meant to find nothing", () =>
  lint(
    `declare const seen: Set<object>, expect: (value: unknown) => { toBe(other: unknown): void };
    expect(seen.has({})).toBe(false); //! freshKey strict
    if (seen.has({})) expect(1).toBe(1); //! freshKey`,
    { name: "lookup.test.ts" },
  ));

test("a caught value keeps its text if all that the project throws there does", () =>
  lint(`class Refusal extends Error { override message: string; constructor(message: string) { super(); this.message = message; } }
    const refuse = (ok: boolean) => { if (!ok) throw new Refusal("no"); };
    const complain = (ok: boolean) => { if (!ok) throw "no"; };
    const fail = (ok: boolean) => { if (!ok) throw new Error("no"); };
    const wrap = (ok: boolean) => { try { fail(ok); } catch { throw { reason: "no" }; } };
    const pass = (ok: boolean) => { try { fail(ok); } catch (error) { complain(ok); throw error; } };
    const later = () => new Promise((_, reject) => setTimeout(() => reject(new Refusal("no"))));
    export function own(ok: boolean) { try { refuse(ok); complain(ok); } catch (error) { return JSON.stringify(error); } } //! caught strict
    export function wrapped(ok: boolean) { try { wrap(ok); } catch (error) { return JSON.stringify({ error }); } } //! caught strict
    export const rejected = () => later().catch((error) => JSON.stringify(error)); //! caught strict
    export function mixed(ok: boolean) { try { refuse(ok); fail(ok); } catch (error) { return JSON.stringify(error); } } //! caught
    export function passed(ok: boolean) { try { pass(ok); } catch (error) { return JSON.stringify(error); } } //! caught
    export function unseen(text: string) { try { JSON.parse(text); } catch (error) { return JSON.stringify(error); } } //! caught`));

test("a log of a whole object may leave out a collection inside it", () =>
  lint(`declare const job: { id: string; seen: Set<string>; result: Promise<string> }, step: { id: string; seen: Set<string> };
    const describe = (it: typeof step) => JSON.stringify(it); //! emptied strict
    console.log(describe(step));
    console.log(JSON.stringify(step)); //! emptied strict
    console.log(JSON.stringify({ steps: [step] })); //! emptied strict
    console.log(JSON.stringify({ seen: step.seen })); //! emptied
    console.log(JSON.stringify(step.seen)); //! emptied
    console.log(JSON.stringify({ result: job.result })); //! unawaited
    export const stored = JSON.stringify(step); //! emptied`));

test("a test may change a value's form by a round trip on purpose", () =>
  lint(
    `declare const revive: (raw: unknown) => void;
    const raw = JSON.parse(JSON.stringify(Buffer.from([1]))); //! changed strict
    revive(raw);
    revive(JSON.parse(JSON.stringify(new Set([1])))); //! emptied`,
    { name: "order.test.ts" },
  ));

test("a toJSON that the project gives a built-in class keeps its contents", () =>
  lint(`Object.defineProperty(Error.prototype, "toJSON", { value() { return { message: this.message, of: Set.prototype }; } });
    (Map.prototype as any).toJSON = function () { return [...this]; };
    class Refusal extends Error {}
    export const texts = [JSON.stringify(new TypeError()), JSON.stringify(new Refusal()), JSON.stringify(new Map([[1, 2]]))];
    export function caught(run: () => void) { try { run(); } catch (error) { return JSON.stringify(error); } }
    export const other = JSON.stringify(new Set([1])); //! emptied`));

test("a walk through a tree of parsed JSON finds nothing but JSON", () =>
  lint(`interface Folder { folders: Folder[]; files: { body: File | null }[] }
    function filesIn(root: Folder) {
      const files: Folder["files"] = [];
      const visit = (folders: Folder[]) => { for (const each of folders) { files.push(...each.files); visit(each.folders); } };
      visit(root.folders);
      return files;
    }
    export const again = (text: string) => JSON.stringify(filesIn(JSON.parse(text)));
    export const given = (root: Folder) => JSON.stringify(filesIn(root)); //! emptied`));

test("what a toJSON may have written is there once it is parsed", () =>
  lint(`export const nameIn = (text: string) => (JSON.parse(text) as PerformanceEntry).name.trim(); //! claimed strict
    export const copyOf = (text: string) => (JSON.parse(text) as PerformanceEntry).toJSON(); //! claimed`));

test("a method of a list is no use of an element that is stored by index", () =>
  lint(`export function count(text: string, at: number) {
      const days: Date[] = [];
      days[at] = (JSON.parse(text) as { day: Date }).day; //! claimed strict
      return days.filter(() => true).length + days.length;
    }`));

test("a value that an overload types as a string is no new object", () =>
  lint(`function read(): string;
    function read(raw: true): Uint8Array;
    function read(): string | Uint8Array { return new Uint8Array(1); }
    export const isSame = (text: string) => read() === text;
    export const isSameRaw = (bytes: Uint8Array) => read(true) === bytes; //! fresh`));

test("a log loses nothing of an error that is thrown on", () =>
  lint(`declare const run: () => void, keep: (text: string) => void;
    export function same() { try { run(); } catch (error) { console.error(JSON.stringify({ error })); throw error; } } //! caught strict
    export function cause() { try { run(); } catch (error) { console.error(JSON.stringify({ error })); throw new Error("no", { cause: error }); } } //! caught strict
    export function other() { try { run(); } catch (error) { console.error(JSON.stringify({ error })); throw new Error("no"); } } //! caught
    export function stored() { try { run(); } catch (error) { keep(JSON.stringify({ error })); throw error; } } //! caught`));

test("two parsed dates compare rightly, and a parsed one and a real one do not", () =>
  lint(`declare const text: string;
    const isLater = (a: Date, b: Date) => a > b;
    export function both() {
      const task = JSON.parse(text) as { start: Date; end: Date }; //! claimed strict
      return isLater(task.end, task.start);
    }
    export function mixed() {
      const loan = JSON.parse(text) as { due: Date }; //! claimed
      return loan.due > new Date();
    }`));

test("a function that is in sight trips only if its body does", () =>
  lint(`declare const text: string;
    const toDate = (value: Date) => (value instanceof Date ? value : new Date(0));
    const yearOf = (value: Date) => value.getFullYear();
    export function tested() {
      const row = JSON.parse(text) as { at: Date }; //! claimed strict
      return toDate(row.at).getTime();
    }
    export function blind() {
      const row = JSON.parse(text) as { at: Date }; //! claimed "\`getFullYear\`"
      return yearOf(row.at);
    }`));
