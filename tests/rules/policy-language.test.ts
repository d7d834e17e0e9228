import path from "node:path";
import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (policy, code) => expectMarks(project, code, { settings: { policies: { team: policy } } });
const refusal = (policy, code) => () => project.lint(code, { settings: { policies: { team: policy } } });

const BOOKS = `declare class Index<K, V> { key?: K; value?: V }
  type BookId = string & { of: "book" }; type ShelfId = string & { of: "shelf" };
  interface Book { id: BookId; title: string; tags: ("new" | "old")[] }`;
const onKey = (allow) => ({ container: "Index", parameter: "K", allow });

test("a pattern takes a member of another type argument", () => {
  lint(
    onKey("V['id']"),
    `${BOOKS}
    new Index<BookId, Book>(); new Index<"a", { id: string }>(); new Index<number, any>();
    new Index<BookId | number, Book | { id: number }>();
    new Index<ShelfId, Book>(); //! notAllowed "allows \`V['id']\`, which is \`BookId\` here"
    type Loose = Index<string, Book>; //! notAllowed
    new Index<string, { name: string }>(); //! notAllowed
    function open<T extends { id: string }>() { return new Index<T["id"], T>(); }`,
  );
});

test("a pattern takes the keys or the elements of one, at any depth", () => {
  const allows = (pattern, good, bad) =>
    lint(onKey(pattern), `${BOOKS}\nnew Index<${good}>();\nnew Index<${bad}>(); //! notAllowed`);
  allows("keyof V", `"id" | "title", Book`, `"author", Book`);
  allows("keyof V", `string, Record<string, 1>`, `symbol, Record<string, 1>`);
  allows("V[number]", `"a", readonly ["a", "b"]`, `"c", readonly ["a", "b"]`);
  allows("V['tags'][number]", `"new", Book`, `string, Book`);
  allows("V[keyof V]", `string, Book`, `number, Book`);
  allows("(keyof V)[]", `"id"[], Book`, `"pages"[], Book`);
  allows("keyof Book", `"id", 1`, `"pages", 1`);
});

test.each([
  ["IdOf<V>", "cannot evaluate"],
  ["NonNullable<V>", "cannot evaluate"],
  ["W['id']", "is no type parameter"],
  ["keyof *", "cannot be evaluated"],
  ["V extends Book ? 1 : 2", "cannot spell"],
])("the pattern %s is refused", (pattern, says) => {
  expect(refusal(onKey(pattern), `${BOOKS} type IdOf<T extends Book> = T["id"];`)).toThrow(says);
});

const PLACED = (marks) => `type Table = Map<string, number>; declare function make(): Table;
  const made = new Map<string, number>(); ${marks.module ?? ""}
  let written: Map<string, number> = new Map(); ${marks.module ?? ""}
  const aliased: Table = make(); ${marks.module ?? ""}
  const returned = make(); ${marks.module ?? ""}
  const nested = { inner: new Map<string, number>() }; ${marks.module ?? ""}
  const frozen: ReadonlyMap<string, number> = new Map(), size = new Map().size;
  class Store {
    rows = new Map<string, number>(); ${marks.field ?? ""}
    later?: Table; ${marks.field ?? ""}
    fill(from: Map<string, number>) { ${marks.parameter ?? ""}
      const local = new Map<string, number>(from);
    }
  }
  const take = (from: Table) => from.size; ${marks.parameter ?? ""}
  const give = (): Map<string, number> => make(); ${marks.result ?? ""}
  async function infer() { return make(); } ${marks.result ?? ""}`;

test.each([["module"], ["field"], ["parameter"], ["module", "field"]])(
  "`only` keeps the place %s",
  (...places) => {
    lint(
      { forbid: "Map<*, *>", only: [...places, "mutable"] },
      PLACED(Object.fromEntries(places.map((each) => [each, "//! forbidden"]))),
    );
  },
);

test("`only` keeps results, written or inferred", () => {
  const mark = "//! forbidden";
  lint(
    { forbid: "Map<*, *>", only: "result" },
    PLACED({ result: mark }).replace("(): Table;", `(): Table; ${mark}`),
  );
});

test("`only` keeps what is inferred or defaulted", () => {
  lint(
    { container: "fetchRow", parameter: "Row", deny: "*", only: "inferred" },
    `declare function fetchRow<Row = any>(sql: string, sample?: Row): Row;
    fetchRow<{ total: number }>(""); fetchRow<any>("");
    fetchRow(""); //! denied
    fetchRow("", { total: 1 }); //! denied`,
  );
});

test("a regular expression stands wherever members are named", () => {
  const code = (mark) => `declare class Bus { sendNow(value: object): void; keep(value: object): void }
    new Bus().sendNow({ API_SECRET: 1 }); //! ${mark}
    new Bus().sendNow({ userId: 1 }); new Bus().keep({ secret: 1 });`;
  lint(
    { container: "Bus", member: "/^(send|put)/", lacks: "/secret|x{2,3}/gi, other" },
    code("unwantedMember"),
  );
  lint({ container: "Bus.sendNow", has: "/Id$/" }, code("missingMember"));
  expect(refusal({ container: "Bus", lacks: "/(/" }, "")).toThrow("is no regular expression");
  expect(refusal({ container: "Bus", lacks: /secret/i }, "")).toThrow('Write "/secret/i"');
});

test("a result is judged by its declared type too, and reported once", () => {
  lint(
    { container: "Shelf", member: "*", parameter: "return", deny: "any" },
    `export class Shelf {
      count(): any { return 1; } //! denied
      async title(): Promise<any> { return "x"; } //! denied
      label = (): any => "x"; //! denied
      parse(): any {
        return JSON.parse(""); //! denied
      }
      size(): number { return 1; }
    }`,
  );
});

test.each([
  "Record<string, string | number>",
  "{ [key: string]: string | number }",
  "Readonly<Record<string, string | number>>",
])("%s admits an object literal", (allow) => {
  lint(
    { container: "track", allow },
    `declare function track(fields: object): void;
      track({ count: 1, kind: "sale" }); track({}); track({} as { note?: string });
      track({ when: new Date() }); //! notAllowed
      track(new Date()); //! notAllowed`,
  );
});

test("a denied name does not match an unrelated type by its shape", () => {
  lint(
    { container: "send", deny: ["Draft", "Bag", "Flavoured"] },
    `type Draft = { id: string }; type Bag = Record<string, unknown>; type Flavoured = string & { flavour?: "a" };
    declare function send(value: unknown): void; declare const draft: Draft, bag: Bag, more: Draft & { at: 1 }, text: Flavoured;
    send({ id: "a", other: 1 }); send({} as { id: string }); send("text");
    send(draft); //! denied
    send(bag); //! denied
    send(more); //! denied
    send(text); //! denied`,
  );
});

test("an argument that is left out fails `has`, unless its default has the member", () => {
  lint(
    { container: ["Lru", "open", "preset"], parameter: "options", has: "max" },
    `interface Options { max?: number; ttl?: number }
    declare class Lru { constructor(options?: Options) }
    declare function open(): void; declare function open(options: Options): void;
    function preset(options = { max: 1 }) {}
    new Lru({ max: 1 }); preset(); new Lru(...([{ max: 1 }] as const));
    new Lru(); //! omitted "\`Lru\` is given no \`options\`, and so no \`max\`"
    open(); //! omitted`,
  );
});

test("a method that is taken from its object is still that method", () => {
  lint(
    { container: "Voice.say", lacks: "pin" },
    `interface Terminal { print(...parts: unknown[]): void }
    declare class Voice { say: Terminal["print"] } declare const voice: Voice, terminal: Terminal;
    const { say, say: speak } = voice, bound = voice.say.bind(voice), kept = voice.say, { print: other } = terminal;
    say({ pin: 1 }); //! unwantedMember
    speak({ pin: 1 }); //! unwantedMember
    bound({ pin: 1 }); //! unwantedMember
    kept({ pin: 1 }); //! unwantedMember
    const use = ({ say: given }: Voice) => given({ pin: 1 }); //! unwantedMember
    other({ pin: 1 });`,
  );
});

test("a mapped type is the `Partial<Record<…>>` that it spells out", () => {
  const code = (mark) => `type Kind = "a" | "b"; declare class Box<T> { value?: T }
    new Box<Partial<Record<Kind, Date>>>(); ${mark}
    new Box<{ [K in Kind]?: Date }>(); ${mark}`;
  lint({ forbid: "Partial<Record<*, *>>" }, code("//! forbidden"));
  lint({ forbid: "Record<*, Date>" }, code("//! forbidden"));
  lint({ container: "Box", deny: "Partial<Record<Kind, Date>>" }, code("//! denied"));
  lint({ container: "Box", allow: "Partial<Record<Kind, Date>>" }, code(""));
  lint({ forbid: "Partial<Record<*, *>>" }, `type Whole = { [K in "a" | "b"]: Date };`);
});

test("a wildcard `forbid` sees the right side of a type alias", () => {
  lint(
    { forbid: "*<any>" },
    `declare class Box<T> { value?: T }
    type Loose = Box<any>; //! forbidden
    type List = any[]; //! forbidden
    type Later = Promise<any>; //! forbidden
    type Wrapped<T> = { value: T };
    type Open = Wrapped<any>; //! forbidden
    type Fine = Box<string>;`,
  );
});

test.each([
  ["fields.*", '"fields[]"'],
  ["fields[*].name", '"fields[].name"'],
  ["fields['name']", '"fields.name"'],
  ["...fields", '"fields"'],
  ["options.dta", '"options.data"'],
])("the slot %s is refused with the right spelling", (parameter, says) => {
  const code = "declare function track(fields: object, options: { data: unknown }): void;";
  expect(refusal({ container: "track", parameter, allow: "primitive" }, code)).toThrow(says);
});

const STORES = `declare class Store<T> { put(value: T): void; note(detail: unknown): void; static of(value: unknown): void }
  class Shared extends Store<unknown> {} class Wider<T> extends Store<T> {} class Deeper extends Shared {}
  class Names extends Map<string, unknown> {}
  new Store().put(new Date()); new Store().note(new Date()); new Map().set("", new Date());`;

test("a policy on a subclass's results holds for a method whose body is in the base", () => {
  lint(
    { container: "Shared", member: "*", parameter: "return", deny: "Date" },
    `class Clock { now() { return new Date(); } } class Shared extends Clock {}
    new Clock().now();
    new Shared().now(); //! denied`,
  );
});

test.each([
  [{ container: "Own.note" }, "class Own extends Shared { run() { super.note(new Date()); } }"],
  [{ container: "Shared.note" }, "new Shared().note(new Date());"],
  [{ container: "Shared.put" }, "new Deeper().put(new Date());"],
  [{ container: "Shared", member: "*" }, "new Shared().put(new Date());"],
  [{ container: "Shared", member: "put", parameter: "value" }, "new Shared().put(new Date());"],
  [{ container: "Shared.of" }, "Shared.of(new Date());"],
  [{ container: "Wider.put" }, "new Wider<unknown>().put(new Date());"],
  [{ container: "Names.set" }, 'new Names().set("", new Date());'],
  [{ container: "Shared.note" }, "class Own extends Shared { run() { this.note(new Date()); } }"],
  [{ container: "Shared.note" }, "const { note } = new Shared(); note(new Date());"],
])("the policy %j on a subclass holds for what it inherits", (policy, line) => {
  lint({ ...policy, deny: "Date" }, `${STORES}\n${line} //! denied`);
});

test("the name `*` of a specifier means the types of its place", () => {
  const withEntities = createProject({ files: { "entity/book.ts": "export class Book { title = '' }" } });
  const entity = { from: "file", name: "*", path: path.join(withEntities.folder, "entity") };
  const lintWith = (policy, code) =>
    expectMarks(
      withEntities,
      `import { Book } from "./entity/book.js"; class Note { text = "" } declare class Box<T> { value?: T }
      ${code}`,
      { settings: { policies: { team: { container: "Box", ...policy } } } },
    );
  lintWith(
    { allow: [entity] },
    `new Box<Book>();
    new Box<Note>(); //! notAllowed "allows \`* from entity\`"
    new Box<string>(); //! notAllowed`,
  );
  lintWith(
    { deny: [entity], deep: true },
    `new Box<{ all: Book[] }>(); //! denied
    new Box<{ all: Note[] }>(); new Box<string>();`,
  );
});
