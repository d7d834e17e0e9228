import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "typed.js": "",
    "node_modules/forms/package.json": { name: "forms", types: "index.d.ts" },
    "node_modules/forms/index.d.ts": `export declare function many<T = any>(item?: T): T[];
      export declare class Ok<T, E> { ok: T } export declare class Err<T, E> { error: E }
      export type Result<T, E> = Ok<T, E> | Err<T, E>;
      export declare function err<T = never, E = unknown>(error: E): Err<T, E>;`,
  },
});
const lint = (policy, code, options = {}) =>
  expectMarks(project, code, { settings: { policies: { team: policy } }, ...options });

const MEMBER = `interface Member { id: number; token: string; card: { pinHash?: string } }
  declare const member: Member; declare function reply(body: unknown): void;`;

test("`lacks` holds however a value is put together", () => {
  const code = `${MEMBER}
    const { id, ...rest } = member, { token, card, ...safe } = member;
    class Session { constructor(public token: string) {} computeHash() { return 1; } }
    class Hasher { computeHash() { return 1; } }
    declare function validate(data: unknown): void;
    const wrap = <T,>(data: T) => { validate(data); reply({ data }); };
    reply(rest); //! unwantedMember "\`token\`"
    reply({} as Partial<Omit<Member, "id">>); //! unwantedMember
    reply(new Session("")); //! unwantedMember
    reply([safe, new Hasher(), { ...safe, token: undefined }]);`;
  lint({ container: "reply", lacks: "token" }, code);
  lint(
    { container: "reply", lacks: ["token", "*Hash"], deep: true },
    `${code}
    reply({ cards: [card] }); //! unwantedMember "\`cards[].pinHash\`. Policy "team" rules out \`*Hash\`"
    wrap(member); //! unwantedMember "wrap -> reply"`,
  );
  expectMarks(
    project,
    `${MEMBER}
    /** @constraint entry lacks token, *Hash
     *  @constraint entry deep */
    declare function log(entry: unknown): void;
    log({ card: member.card }); //! unwantedMember
    log({ id: member.id });`,
  );
});

test("a whole spread carries a denial, and the report names the pattern", () =>
  lint(
    { container: "reply", deny: ["Date", "Member"], deep: true },
    `${MEMBER}
    const copy = { ...member, isNew: true }, { token, ...cut } = member;
    reply(copy); //! denied "denies \`Member\`."
    reply({ list: [member].map((each) => ({ ...each })) }); //! denied
    reply({ ...member, token: undefined });
    reply({ ...cut });`,
  ));

test("a policy on a method judges its arguments, once", () =>
  lint(
    { container: "Out.send", deny: "Date" },
    `declare class Out<Body = any> { send(body: Body, done?: () => void): void }
    declare const loose: Out, dated: Out<Date>;
    loose.send(new Date()); //! denied
    dated.send(new Date()); //! denied
    loose.send(1, () => {});`,
  ));

test("a wildcard member is a public one", () => {
  lint(
    { container: "Store", member: "*", deny: "Date" },
    `class Store { put(value: unknown) { this.keep(new Date()); this.#note(new Date()); }
      private keep(value: unknown) {} #note(value: unknown) {} }
    new Store().put(new Date()); //! denied`,
  );
});

test("a parameter may be given by its position", () => {
  lint(
    { container: "pair", parameter: 1, deny: "Date" },
    `declare function pair(a: unknown, b: unknown): void;
    pair(new Date(), 1);
    pair(1, new Date()); //! denied`,
  );
});

// Without filters, the declarations of libraries are not searched.
test.skipIf(process.env.CONTAINER_TYPES_FILTERS)("`forbid` leaves a dependency's signature alone", () =>
  lint(
    { forbid: "Array<any>" },
    `import { many } from "forms";
    many();
    many<any>(); //! forbidden`,
  ),
);

test("`forbid` is about what the project chose", () => {
  lint(
    { forbid: "Promise<Promise<*>>" },
    `declare const later: () => Promise<number>, run: <T>(act: () => T) => Promise<T>;
    await run(later);
    export async function both() { return later(); }
    export type Twice = Promise<Promise<1>>; //! forbidden`,
  );
  lint(
    { forbid: "*Map<*, any>" },
    `export type Cache = Map<string, any>; //! forbidden
    export type Weak = WeakMap<object, any>; //! forbidden
    export type Safe = Map<string, unknown>;`,
  );
});

test("`only` narrows a policy", () => {
  lint(
    { container: "*<*>", deny: "any", only: "written" },
    `interface Page<Row> { rows: Row[] } declare function same<T>(value: T): T;
    export let page: Page<any>; //! denied => Page<unknown>
    export let table: Record<any, 1>; //! denied => Record<PropertyKey, 1>
    export const made = new Set<any>(); //! denied
    export const inferred = [new Set([JSON.parse("")]), same<any>(1)];`,
  );
  lint(
    { forbid: "Array<*>", only: ["exported", "mutable"] },
    `export const open: string[] = []; //! forbidden => readonly string[]
    export const inferred = { names: "a b".split(" ") }; //! forbidden
    export function list() { const own: number[] = []; return own; } //! forbidden
    const listed = [1]; export { listed }; //! forbidden
    export const closed: Readonly<string[]> = [], fixed = [1] as const, count = [1].length;
    export class Queue { private items: number[] = []; peek(): readonly number[] { const all: number[] = this.items; return all; } }`,
  );
});

test("a function is known by its type", () =>
  lint(
    { container: "emit", deny: "Date" },
    `declare function emit(event: unknown): void;
    const useEmit = () => emit, tell = useEmit();
    class Bus { get post() { return emit; } }
    export function run(deps: { notify: typeof emit }) {
      deps.notify(new Date()); //! denied
      tell(new Date()); //! denied
      new Bus().post(new Date()); //! denied
    }`,
  ));

// typescript-eslint's adapter for TypeScript 7 does not give the types in JSDoc as nodes.
test.skipIf(process.env.BACKEND === "typescript-eslint")("a type that is written in JSDoc is a site", () =>
  lint(
    { container: "Map", deny: "Date" },
    `/** @param {Map<string, Date>} due */ export function count(due) { return due.size; } //! denied
    /** @typedef {Map<string, number>} Counts */`,
    { name: "typed.js" },
  ),
);

test("a policy on a union and on its constituent reports once", () =>
  lint(
    { container: ["Result", "Err"], parameter: "E", deny: "string" },
    `import { err } from "forms";
    err("low"); //! denied`,
  ));

test("a tag that is not read is reported", () =>
  expectMarks(
    project,
    `/** @constraint(T allow string) */ //! brokenPattern
    export class Box<T> { value?: T }
    export /** @constraint T allow string */ class Crate<T> { value?: T } //! misplaced`,
  ));
