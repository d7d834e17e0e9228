import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("`lacks` finds a member behind a record, and through helpers", () =>
  lint(
    `interface Key { label: string; secret: string }
    declare function note(text: string, ...details: unknown[]): void;
    declare function shallow(x: unknown): void;
    declare class Logger { info(m: string, meta?: object): void; private raw(x: unknown): void; warn: (m: string, meta?: any) => void }
    declare const key: Key, log: Logger, part: Partial<Key>;
    class User { constructor(public name: string, private pinHash: string) {} }
    class Safe { #secret = ""; get label() { return this.#secret; } secret2() {} }
    class Getter { get secret() { return ""; } }
    note("a", part); //! unwantedMember
    note("a", new User("", "")); //! unwantedMember "pinHash"
    note("a", new Safe());
    note("a", new Map([["a", key]])); //! unwantedMember
    note("a", new Set([key])); //! unwantedMember
    note("a", Promise.resolve(key)); //! unwantedMember
    note("a", { a: { b: { c: [{ ...key }] } } }); //! unwantedMember "a.b.c[]"
    note("a", key as Readonly<Key>); //! unwantedMember
    note("a", key as Key | null); //! unwantedMember
    note("a", Object.assign({}, key, { x: 1 })); //! unwantedMember
    note("a", { passwordResetToken: "" }); //! unwantedMember "password*"
    note("a", ...[key]); //! unwantedMember
    note("a", { secret: undefined }); note("a", {} as { secret?: never }); note("a", {} as { secret?: undefined });
    note("a", {} as Record<"secret", string>); //! unwantedMember
    note("a", {} as Record<string, Key>); //! unwantedMember
    note("a", {} as Record<string, string>);
    const hidden: Record<string, unknown> = { secret: "s" };
    note("a", hidden); //! unwantedMember
    const hidden2: Record<string, unknown> = { key };
    note("a", hidden2); //! unwantedMember
    const narrowed: { label: string } = key;
    note("a", narrowed.label);
    shallow({ key });
    shallow(key); //! unwantedMember
    log.info("a", key); //! unwantedMember
    log.warn("a", { key }); //! unwantedMember
    function audit(what: string, data: unknown) { note(what, { data }); }
    audit("a", key); //! unwantedMember
    function audit2<T>(data: T) { log.info("x", { ...data, at: 1 }); }
    audit2(key); //! unwantedMember
    function audit3<T extends { secret: string }>(data: T) { const { secret, ...rest } = data; note(secret.length + "", rest); }
    audit3(key);
    interface Tree { kids: Tree[]; k?: Key }
    /** @constraint data lacks secret, *Token */
    declare function tagged(data: unknown): void;
    tagged({ apiToken: "" }); //! unwantedMember
    tagged({ a: { apiToken: "" } });
    /**
     * @constraint T lacks secret
     * @constraint T deep
     */
    declare class Chan<T> {}
    new Chan<{ k: Key }>(); //! unwantedMember
    class Err extends Error { secret = ""; }
    note("a", new Err()); //! unwantedMember
    note("a", () => key);
    export { Getter };`,
    {
      policies: {
        logs: { container: ["note", "Logger.*"], lacks: ["secret", "*Hash", "password*"], deep: true },
        top: { container: "shallow", lacks: "secret" },
      },
    },
  ));

test("a whole spread carries a denial", () =>
  lint(
    `interface Account { id: number; nick: string; pinHash: string }
    class UserEntity { id = 1; x = "" }
    declare function respond<T>(data: T): void;
    declare function ent(data: unknown): void;
    declare const account: Account, accounts: Account[], maybe: Account | undefined, u: UserEntity;
    const copy = { ...account };
    respond(copy); //! denied "Account"
    respond({ a: { ...account } }); //! denied "Account"
    respond(accounts.map((a) => ({ ...a, on: true }))); //! denied "Account"
    respond({ ...maybe }); //! denied "Account"
    respond([{ ...account }]); //! denied "Account"
    respond(Object.assign({}, account)); //! denied "Account"
    const { pinHash, ...rest } = account;
    respond(rest);
    respond({ ...rest, pinHash: pinHash.length });
    const { ...all } = account;
    const decorate = (a: Account) => ({ ...a, on: true });
    respond(decorate(account)); //! denied "Account"
    async function load() { return { ...account, on: true }; }
    export const f = async () => respond(await load()); //! denied "Account"
    respond({ ...account, pinHash: undefined });
    ent({ ...u }); //! denied "*Entity"
    function reply(x: unknown) { respond(x); }
    reply({ ...account }); //! denied "Account"
    respond({ ...(account as Pick<Account, "id">) });`,
    {
      policies: {
        dto: { container: "respond", deny: "Account", deep: true },
        e: { container: "ent", deny: ["*Entity", "Date"] },
      },
    },
  ));

test("what a module exports", () =>
  lint(
    `export function a(): string[] { const x: string[] = []; return x; } //! forbidden
    export function b(xs: readonly string[]) { return xs.length; }
    export function c(xs: string[]) { return xs.length; } //! forbidden
    export const d = () => [1, 2]; //! forbidden
    export interface I { xs: number[] } //! forbidden
    export type T = Array<string>; //! forbidden
    export const m = new Map<string, number>(); //! forbidden
    export const rm: ReadonlyMap<string, number> = new Map<string, number>();
    export const s = new Set([1]); //! forbidden
    export const fz = Object.freeze([1, 2]);
    export const o = { xs: [1] }; //! forbidden
    export const oc = { xs: [1] } as const;
    const later = [1]; //! forbidden
    export { later };
    export class K { private p: number[] = []; #q: number[] = []; n() { const z: number[] = []; return z.length + this.p.length + this.#q.length; } }
    export class L { xs: number[] = []; } //! forbidden
    export class M { xs = [1]; } //! forbidden
    export class N { all() { return [1]; } } //! forbidden
    export default [1, 2]; //! forbidden
    export const ro: Readonly<number[]> = [];
    export const sat = [1] satisfies readonly number[]; //! forbidden
    export const sat2 = [1] as const satisfies readonly number[];
    export const cast = [1] as readonly number[];
    export function rest(...xs: readonly number[]) { return xs.length; }
    namespace Inner { export const z: number[] = []; }
    export const count = Inner.z.length;`,
    { policies: { frozen: { forbid: ["Array<*>", "Map<*,*>", "Set<*>"], only: ["exported", "mutable"] } } },
  ));

test("a function is known by its type", () =>
  lint(
    `declare function emit(name: string, payload: unknown): void;
    interface Deps { tell: typeof emit }
    export function a(deps: Deps) { deps.tell("a", new Date()); } //! denied
    export function b({ tell }: Deps) { tell("a", new Date()); } //! denied
    export function b2({ tell: say }: Deps) { say("a", new Date()); } //! denied
    class C { get out() { return emit; } constructor(private e: typeof emit) {} go() { this.e("a", new Date()); } } //! denied
    new C(emit).out("a", new Date()); //! denied
    const useEmit = () => emit;
    const viaHook = useEmit();
    viaHook("a", new Date()); //! denied
    useEmit()("a", new Date()); //! denied
    const table = { x: emit };
    table["x"]("a", new Date()); //! denied
    const list = [emit];
    list[0]("a", new Date()); //! denied
    export function c(f?: typeof emit) { f?.("a", new Date()); } //! denied
    declare class Bus { put(v: unknown): void }
    export function d(put: Bus["put"]) { put(new Date()); } //! denied
    export function d2(send: Bus["put"]) { send(new Date()); } //! denied
    export function e(bus: Pick<Bus, "put">) { bus.put(new Date()); } //! denied
    type Sender = (payload: unknown) => void;
    export function f(go: Sender) { go(new Date()); } //! denied
    /** @constraint payload deny Date */
    type Tagged = (payload: unknown) => void;
    export function g(go: Tagged, o: { run: Tagged }) { go(new Date()); //! denied
      o.run(new Date()); } //! denied
    interface Sig {
      /** @constraint payload deny Date */
      (payload: unknown): void }
    declare function useSig(): [number, Sig];
    const [, push] = useSig();
    push(new Date()); //! denied
    useSig()[1](new Date()); //! denied
    declare const getSig: () => Sig;
    getSig()(new Date()); //! denied
    export function h(all: Sig[]) { all.forEach((each) => each(new Date())); } //! denied
    const typed: Sig = (payload) => void payload;
    const cast = ((payload: unknown) => void payload) as Sig;
    typed(new Date()); //! denied
    cast(new Date()); //! denied`,
    {
      policies: {
        e: { container: "emit", parameter: 1, deny: "Date" },
        m: { container: "Bus.put", deny: "Date" },
        s: { container: "Sender", parameter: "payload", deny: "Date" },
      },
    },
  ));

test("a policy on a generic method judges its arguments", () =>
  lint(
    `import { EventEmitter } from "node:events";
    export class NoteStore {
      #q(): any { return 1; }
      protected p(): any { return 1; }
      private r = (): any => 1;
      private static s(): any { return 1; }
      all(): number { return this.#q() + this.p() + this.r() + NoteStore.s() as number; }
      raw(): any { return JSON.parse(""); } //! denied
    }
    declare class Queue<T = unknown> { add(name: string, data: T, opts?: { at?: Date }): void }
    declare const q: Queue;
    q.add("a", { at: new Date() }); //! denied
    new EventEmitter().emit("a", { s: new Set() }); //! emptied`,
    {
      policies: {
        st: { container: "*Store", member: "*", parameter: "return", deny: "any" },
        q: { container: "Queue.add", deny: "Date", deep: true },
        em: {
          container: { from: "package", package: "node", name: "EventEmitter" },
          member: "emit",
          plain: "json",
        },
      },
    },
  ));

test("a type argument is reported at the argument that is just that", () =>
  lint(
    `interface Reply<T> { send(body: T): void }
    declare function respond<T>(reply: Reply<T>, data: T): void;
    declare const reply: Reply<{ secret: string }>;
    respond(
      reply,
      { secret: "" }, //! unwantedMember
    );`,
    { policies: { own: { container: "respond", lacks: "secret" } } },
  ));
