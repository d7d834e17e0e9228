import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const check = (policy, code) => {
  expectMarks(project, code, { settings: { policies: { rule: policy } } });
};

test("an allow list judges unions and packs member by member", () => {
  check(
    { container: "Row", allow: ["number", "string", "self"] },
    `class Row<Cells extends unknown[]> { cells: Cells; constructor(...cells: Cells) { this.cells = cells; } }
    enum Side { Left }
    declare const id: string & { brand: "id" };
    declare const loose: any;
    declare const mystery: unknown;
    declare const dates: Date[];
    new Row(1, "a", id, Side.Left, \`x\${1}\`, new Row(2, new Row()));
    new Row(1, true); //! notAllowed "\`Row\` does not allow \`boolean\`. Policy "rule" allows \`number\`, \`string\` and \`Row\`."
    new Row(
      1,
      new Date(), //! notAllowed "Date"
      /x/, //! notAllowed "RegExp"
    );
    new Row(1, new Row(2, new Row(null))); //! notAllowed "null"
    new Row(loose); //! notAllowed "any"
    new Row(mystery); //! notAllowed "unknown"
    new Row(...dates); //! notAllowed "Date"
    type Optional = Row<[string, number?, ...string[]]>;
    type Rest = Row<[string, ...Date[]]>; //! notAllowed "Date"
    type Nested = Row<[Row<[Date]>]>; //! notAllowed "Date"
    const once: Row<[Date]> = new Row(new Date()); //! notAllowed
    function make(): Row<[Date]> { //! notAllowed
      return new Row(new Date());
    }`,
  );
});

test("a type parameter is judged by its constraint, where that settles it", () => {
  check(
    { container: "Box", allow: ["string", "Entity"] },
    `declare class Box<T> { value: T }
    class Entity { id = 0 }
    type Open<T> = Box<T>;
    type Text<T extends string> = Box<T>;
    type Some<T extends string | number> = Box<T>;
    type Shaped<T extends { id: number }> = Box<T>;
    type Dated<T extends Date> = Box<T>; //! notAllowed "Date"
    type Counted<T extends number> = Box<T>; //! notAllowed "number"
    type Filled = Some<1>; //! notAllowed "Some -> Box"
    type Wildcard<B extends Box<any>> = B extends Box<infer U> ? U : never;
    declare function isBox(value: unknown): value is Box<unknown>;`,
  );
});

test("kinds, subclasses and allowed generics", () => {
  check(
    {
      container: "Box",
      allow: ["primitive", "Array", "Entity", "Uint8Array", "Record", "Iterable"],
      deny: ["enum", "symbol"],
    },
    `declare class Box<T> { value: T }
    class Entity { id = 0 }
    class User extends Entity {}
    class LookAlike { id = 0 }
    enum Pet { Cat, Dog }
    type Fine = Box<null | bigint | User | User[][] | readonly [1, "a"] | Uint8Array | Record<string, number> | Iterable<string>>;
    type A = Box<LookAlike>; //! notAllowed "LookAlike"
    type B = Box<Date[]>; //! notAllowed "Date"
    type C = Box<Pet>; //! denied "Pet"
    type D = Box<Pet.Cat[]>; //! denied "Pet"
    type E = Box<Record<string, () => void>>; //! notAllowed "() => void"
    type Json = string | Json[];
    type F = Box<Json>;`,
  );
  check(
    { container: "Box", deny: ["function", "class", "any"] },
    `declare class Box<T> { value: T }
    class User {}
    type Fine = Box<{ name: string } | string[] | unknown>;
    type A = Box<() => void>; //! denied
    type B = Box<User>; //! denied
    type C = Box<Date>; //! denied
    type D = Box<any>; //! denied`,
  );
});

test("a name for a union, or for another parameter, is a subset test", () => {
  check(
    { container: "Route", allow: ["Method", "Colour"] },
    `type Method = "GET" | "POST" | Date;
    enum Colour { Red, Green }
    declare class Route<M> { method: M }
    type Fine = Route<"GET" | Date | Colour.Red> | Route<Method> | Route<Colour>;
    type A = Route<"PUT">; //! notAllowed "PUT"
    type B = Route<string>; //! notAllowed "string"
    type C = Route<number>; //! notAllowed "number"`,
  );
  check(
    { container: "pick", parameter: "Some", allow: ["All"] },
    `declare function pick<Some extends unknown[], All extends unknown[]>(all: [...All], ...some: Some): void;
    pick([1, "a"], "b", 2);
    pick([1, "a"], true); //! notAllowed "boolean"
    const generic = <All extends unknown[]>(all: All) => pick<[Date], All>(all, new Date());`,
  );
});

test("extends, has and readonly", () => {
  check(
    { container: "Repo", extends: ["Entity", "Storable"] },
    `class Entity { id = 0 }
    type Storable = { store(): void };
    class Note implements Storable { store() {} }
    class Memo extends Note {}
    interface Draft extends Entity { text: string }
    declare class Repo<T> { rows: T[] }
    type Fine<T extends Entity> = Repo<Entity | Memo | Draft | (Entity & { tag: 1 }) | T>;
    type A = Repo<{ id: number }>; //! notDerived "\`Entity\` or \`Storable\`"
    type B = Repo<Memo | string>; //! notDerived "string" => Repo<Memo>`,
  );
  check(
    { container: "show", has: ["toString", "Symbol.iterator"] },
    `declare function show<T>(value: T): void;
    show("text");
    show([1]);
    show(new Set()); //! missingMember "toString"
    show(new Date()); //! missingMember "Symbol.iterator"
    show(null); //! missingMember`,
  );
  check(
    { container: "Key", readonly: true },
    `declare class Key<T> { value: T }
    interface Tree { readonly children: readonly Tree[]; describe(): string }
    const frozen = { a: [1, { b: 2 }] } as const;
    type Fine = Key<Tree | typeof frozen | Readonly<Record<string, ReadonlySet<number>>> | Readonly<{ n: number }>>;
    type A = Key<{ readonly a: { b: number } }>; //! writable "\`a.b\`"
    type B = Key<ReadonlyMap<string, number[]>>; //! mutable "number[]"
    type C = Key<{ readonly at: Date }>; //! mutable "Date"
    type D = Key<Record<string, number>>; //! mutable
    type E = Key<[number]>; //! mutable`,
  );
});

test("unique and nonEmpty", () => {
  check(
    { container: "OneOf", unique: true, nonEmpty: true },
    `declare class OneOf<T extends unknown[]> { constructor(...values: T); value: T[number] }
    type Fine = OneOf<["a", "b", { a: 1 }, { a: 2 }]>;
    type A = OneOf<[]>; //! empty
    type B = OneOf<never>; //! empty
    type C = OneOf<[string, /* again */ string, 1]>; //! duplicate => OneOf<[string /* again */, 1]>
    type D = OneOf<[{ a: 1 }, { a: 1 }]>; //! duplicate
    type E = OneOf<[first: Date, second: Date]>; //! duplicate => OneOf<[first: Date]>
    new OneOf(1, "a", 2); //! duplicate "number"
    new OneOf(); //! empty`,
  );
});

test("a suggestion drops the member or writes the allowed type", () => {
  check(
    { container: { from: "lib", name: "Set" }, allow: ["string", "number"] },
    `type A = Set<Date | string | /* old */ RegExp>; //! notAllowed => Set<string /* old */>
    type B = Set<| boolean | number>; //! notAllowed => Set<| number>
    type C = Set<String>; //! notAllowed => Set<string>
    type D = Set<Date>; //! notAllowed => none
    const e = new Set<string | Date>([new Date()]); //! notAllowed
    const f = new Set<string | Date>(); //! notAllowed
    f.add(new Date());
    const g = new Set<string | Date>(["a"]); //! notAllowed => new Set<string>(["a"])
    g.add("b");
    const h: Set<string | Date> = new Set(); //! notAllowed => Set<string> =`,
  );
  check(
    { container: "Id", allow: ["string", "number"] },
    `declare class Id<T extends string | object> { value: T }
    type A = Id<Date>; //! notAllowed => Id<string>`,
  );
});

test("replaceWith is applied by --fix, to written types only", () => {
  const settings = {
    policies: { boxes: { container: "Array", deny: ["String"], replaceWith: "string | null" } },
  };
  expect(
    project.fix("type A = Array<String | 1>; type B = String[]; const c = [new String()];", { settings }),
  ).toBe("type A = Array<string | null | 1>; type B = (string | null)[]; const c = [new String()];");
});

test("what an unresolved import brings is unknown", () => {
  const code = `import { value, type Gone } from "./missing.js";
    declare class Box<T> { constructor(value: T); value: T }
    new Box(value); new Box(value.member()); let a: Box<Gone>; let b: Box<Gone[]>; let c: Box<Undeclared>;`;
  const settings = { policies: { rule: { container: "Box", allow: ["string", "Array"] } } };
  expect(project.lint(code, { settings, compile: false }).reports).toEqual([]);
});
