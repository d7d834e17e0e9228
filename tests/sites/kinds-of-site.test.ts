import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "box.ts": `export default class Box<T = Date> { constructor(readonly value?: T) {} static of<U>(value: U): Box<U> { return new Box(value); } }
      export function wrap<T>(value: T): T { return value; }`,
    "index.ts":
      'export { default as Crate, wrap as enclose } from "./box.js"; export * as all from "./box.js";',
    "other.ts": "export class Box<T> { value?: T }",
    "view.tsx": "",
    "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
    "node_modules/kit/index.d.ts": "declare class Bag<T> { value: T } export { Bag as Sack };",
    "node_modules/@types/scoped__old/package.json": { types: "index.d.ts" },
    "node_modules/@types/scoped__old/index.d.ts": "export class Bag<T> { value: T }",
  },
});
const check = (policy, code, name?) => {
  expectMarks(project, code, { name, settings: { policies: { rule: { allow: ["string"], ...policy } } } });
};

test("every kind of site, under every name", () => {
  check(
    { container: { from: "file", name: ["Box", "wrap"], path: "box.ts" } },
    `import Carton, { wrap } from "./box.js";
    import { Crate, enclose, all } from "./index.js";
    import * as other from "./other.js";
    new Carton("fine");
    new Carton(1); //! notAllowed
    new Crate<number>(); //! notAllowed
    new all.default(1); //! notAllowed
    new Carton(); //! notAllowed "Date"
    Carton.of(1); //! notAllowed "of -> Box"
    enclose(1); //! notAllowed
    all.wrap(1); //! notAllowed
    let defaulted: Carton; //! notAllowed "Date"
    let imported: import("./box.js").default<number>; //! notAllowed
    let queried: typeof wrap<number>; //! notAllowed
    const pinned = Carton<number>; //! notAllowed
    new pinned(1);
    const Alias = Carton;
    new Alias(1); //! notAllowed
    class FromAlias extends Alias<number> {} //! notAllowed
    const { wrap: renamed } = all;
    renamed(1); //! notAllowed
    const build = (Made: typeof Carton) => new Made(1); //! notAllowed
    interface Derived extends Carton<number> {} //! notAllowed
    class Fixed extends Carton<number> { constructor() { super(1); } } //! notAllowed
    new Fixed();
    class Open<A, B> extends Carton<B> { a?: A }
    class Deeper<C> extends Open<Date, C> {}
    new Deeper<string>();
    new Deeper<number>(); //! notAllowed "Deeper -> Open -> Box"
    new other.Box<number>();`,
  );
});

test("packages are matched by declaration, also through @types", () => {
  const code = (first, second) => `import { Sack } from "kit";
    import { Bag } from "@scoped/old";
    let a: Sack<number>; ${first}
    let b: Bag<number>; ${second}`;
  check({ container: { from: "package", package: "kit", name: "Bag" } }, code("//! notAllowed", ""));
  check({ container: { from: "package", package: "@scoped/old", name: "Bag" } }, code("", "//! notAllowed"));
  check({ container: { from: "file", name: "Bag" } }, code("", ""));
});

test("the standard library's containers", () => {
  check(
    { container: { from: "lib", name: "Map" }, parameter: "K" },
    `const declared: Map<string, Date> = new Map();
    class Holder { index: Map<string, 1>; constructor() { this.index = new Map(); } }
    const bare = new Map(); //! notAllowed "any"
    const inferred = new Map([[1, "a"]]); //! notAllowed "number"
    const grouped = Map.groupBy(["a"], (word) => word.length); //! notAllowed "number"
    const Table = Map;
    new Table<number, 1>(); //! notAllowed
    declare const known: Map<Date, 1>; //! notAllowed
    function copy<K, V>(map: Map<K, V>): Map<K, V> { return new Map(map); }
    copy(known);
    function index<K>(keys: K[]) { return new Map(keys.map((key) => [key, 1])); }
    index([1]); //! notAllowed "index -> Map"
    namespace Own { export class Map<K> { key?: K } new Map<Date>(); }`,
  );
  check(
    { container: { from: "lib", name: "Array" }, allow: undefined, deny: ["Promise"] },
    `declare const pending: Promise<1>;
    let a: Promise<1>[]; //! denied
    const b = [1, pending]; //! denied
    const c: Promise<1>[] = [pending]; //! denied
    const d = Promise.all([pending, pending]);
    const [e] = [pending] as const;`,
  );
});

test("members: inherited, overridden, static and of a literal", () => {
  check(
    { container: "Log", member: "write" },
    `class Base { write<T>(value: T) {} }
    class Log extends Base { note<T>(value: T) {} }
    class Loud extends Log { override write<T>(value: T) {} }
    declare const maybe: Log | undefined;
    new Base().write(1);
    new Log().note(1);
    new Log().write(1); //! notAllowed "Log.write"
    new Loud().write(1); //! notAllowed
    maybe?.["write"](1); //! notAllowed`,
  );
  check(
    { container: "api", member: "send", parameter: ["body", "options.tags[]"] },
    `const api = { send(body: unknown, options?: { tags: unknown[] }) {} };
    api.send("a", { tags: ["b"] });
    api.send(1); //! notAllowed
    api.send("a", { tags: ["b", 2] }); //! notAllowed`,
  );
});

test("tagged templates and JSX", () => {
  check(
    { container: ["sql", "List", "Table"] },
    `declare global { namespace JSX { interface Element {} interface ElementAttributesProperty { props: {} } } }
    declare function sql<Values extends unknown[]>(text: TemplateStringsArray, ...values: Values): void;
    declare function List<T>(props: { title: string; items: T[] }): JSX.Element;
    declare class Table<T> { constructor(props: { rows: T[] }); props: { rows: T[] } }
    sql\`\${"a"}\`;
    sql\`\${"a"} \${new Date()}\`; //! notAllowed "Date"
    <List title="a" items={["b"]} />;
    <List<number> title="a" items={[]} />; //! notAllowed
    <List
      title="a"
      items={[1]} //! notAllowed
    ></List>;
    <Table rows={[1]} />; //! notAllowed`,
    "view.tsx",
  );
});

test("of several arguments, the one that brought the type in is reported", () => {
  check(
    { container: "pair", allow: undefined, deny: ["null"] },
    `declare function pair<T>(first: T, second: T): void;
    pair(
      "a",
      null, //! denied
    );`,
  );
});

test("a container that is declared inside a function", () => {
  expectMarks(
    createProject(),
    `function local() {
      interface Slot<T> { value: T }
      let slot: Slot<Date>; //! denied
    }`,
    { settings: { policies: { slots: { container: "Slot", deny: "Date" } } } },
  );
});
