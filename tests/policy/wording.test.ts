import { describe, expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const PRELUDE =
  `class Box<T> { value?: T } class UserEntity { id = 1 } class Entity2 { id = 1 } class Stamp extends Date {}
  type Id = string & { brand: "id" }; type Point = { x: number }; interface Spot { x: number } enum Side { Buy }`.replaceAll(
    "\n",
    "",
  );
const project = createProject({
  files: {
    "shop.ts":
      "export class Crate<T> { value?: T } export function send(message: unknown) {} export function ping() {}",
  },
});
const check = (policy, code) => {
  expectMarks(project, code, { settings: { policies: { own: policy } } });
};

test.each([
  ["string | number", ["string", "1", "Id"], ["Date", "boolean"]],
  ["Date, any", ["Date", "Stamp", "any", "Readonly<Date>"], ["unknown", "string"]],
  ["Date[]", ["Date[]", "Array<Stamp>", "readonly Date[]"], ["Date", "string[]"]],
  ["readonly string[]", ["readonly string[]", "ReadonlyArray<Id>"], ["string[]", "readonly number[]"]],
  ["[number, number]", ["[number, number]", "[x: 1, y: 2]"], ["[number]", "number[]", "[number, string]"]],
  [
    "Map<string, any>",
    ["Map<string, any>", "ReadonlyMap<Id, any>"],
    ["Map<string, Date>", "Map<number, any>"],
  ],
  ["Promise<Promise<*>>", ["Promise<Promise<Date>>"], ["Promise<Date>"]],
  ["*Entity", ["UserEntity"], ["Entity2", "Point"]],
  ["'buy' | 'sell'", ['"buy"', '"buy" | "sell"'], ['"hold"', "string"]],
  ["object", ["Date", "Point", "() => void", "string[]"], ["string", "null", "Id", "unknown"]],
  ["void", ["void"], ["null", "number"]],
  ["never", ["never"], ["string"]],
  ["Function", ["() => void", "Function", "typeof Date"], ["Date"]],
  ["literal", ['"a"', "1", "`id-${string}`", "Side"], ["string", "number"]],
  ["branded", ["Id"], ["string", '"a"']],
  ["Point", ["Point", "Readonly<Point>"], ["Spot"]],
])("the pattern %s", (pattern, matching, others) => {
  const lines = (marked, mark, unmarked) =>
    [
      PRELUDE,
      ...marked.map((type) => `{ let a: Box<${type}>; } //! ${mark}`),
      ...unmarked.map((type) => `{ let a: Box<${type}>; }`),
    ].join("\n");
  check({ container: "Box", deny: pattern }, lines(matching, "denied", others));
  check({ container: "Box", allow: pattern }, lines(others, "notAllowed", matching));
});

test.each(["Bus.put", "Bus#put", "Bus.prototype.put", "Bus.put()", "*us.put", "Bus<T>.put"])(
  "the container %s",
  (container) => {
    check(
      { container, deny: "Date" },
      `class Bus { put(event: unknown) {} get(key: unknown) {} }
    new Bus().put(new Date()); //! denied "Bus.put"
    new Bus().put(1); new Bus().get(new Date());`,
    );
  },
);

test("a member of a namespace, a static, a wildcard and a function without type parameters", () => {
  check(
    { container: ["Log.write", "Pool.of", "*Repository", "send"], deny: "Date" },
    `import { send } from "./shop.js";
    namespace Log { export function write<T>(value: T) {} }
    class Pool { static of<T>(value: T) {} } class UserRepository<T> { row?: T } class Repository2<T> { row?: T }
    Log.write(new Date()); //! denied
    Pool.of(new Date()); //! denied
    new UserRepository<Date>(); //! denied
    send(new Date()); //! denied
    new Repository2<Date>(); send(1);`,
  );
});

test("deep follows members and arguments, and gives the path", () => {
  const code = `${PRELUDE} interface Order { lines: { extra: Map<string, any> }[]; next?: Order }
    let a: Box<Order>; //! denied "lines[].extra"
    let b: Box<{ at: Date; response: Response }>;`;
  check({ container: "Box", deny: "any", deep: true }, code);
  check({ container: "Box", deny: "any" }, code.replace(/\/\/! .*/, ""));
});

test("forbid needs no container", () => {
  check(
    { forbid: "Map<*, any>" },
    `declare const loose: any;
    let written: Map<string, any>; //! forbidden
    const made = new Map([["a", loose]]); //! forbidden
    made.get("a"); new Map<any, string>();`,
  );
});

test("two policies that fail one type give one report, with both reasons", () => {
  const policies = {
    one: { container: "Box", deny: "Date", message: "Ask billing." },
    two: { container: "Box", allow: "string", message: "Ask search." },
  };
  expectMarks(project, `${PRELUDE}\nlet a: Box<Date>; //! denied "Ask billing. Ask search."`, {
    settings: { policies },
  });
});

describe("what cannot be meant is named", () => {
  test.each([
    [{ deny: "Map<string" }, /"deny".*does not parse/],
    [{ deny: "date" }, /"deny".*Did you mean "Date"/],
    [{ deny: "strng" }, /Did you mean "string"/],
    [{ allow: "String" }, /"allow".*Did you mean "string"/],
    [{ deny: "Set<string, number>" }, /more type arguments/],
    [{ deny: "typeof Date" }, /Name it with a type alias/],
    [{ container: "weakmap", deny: "any" }, /"container".*Did you mean "WeakMap"/],
    [{ container: "Crate<Date[]>", deny: "any" }, /use "forbid"/],
    [{ container: "Crate.valeu", deny: "any" }, /Did you mean "value"/],
    [{ container: "ping", deny: "any" }, /no parameter to constrain/],
    [{ disallow: "Date" }, /Did you mean "deny"/],
    [{ deep: true, plain: "json" }, /"deep" does nothing/],
    [{ forbid: "Map<*, any>" }, /takes no "container"/],
    [{}, /has no constraint/],
    [{ deny: Array(400).fill("string").join(" | ") }, /longer than 2,000 characters/],
    [{ deny: `${"Set<".repeat(33)}1${">".repeat(33)}` }, /more than 32 levels/],
    [{ deny: `string${"[]".repeat(40)}` }, /more than 32 levels/],
  ])("%j", (fields, cause) => {
    const lint = () =>
      project.lint("export {};", { settings: { policies: { own: { container: "Crate", ...fields } } } });
    expect(lint).toThrow(cause);
    expect(lint).toThrow('policy "own"');
  });

  test("but not what another package may have", () => {
    check(
      { container: ["Absent", "Crate"], deny: ["Missing", "Date"] },
      'import { Crate } from "./shop.js"; new Crate<Date>(); //! denied',
    );
  });

  test("nor a namesake that has nothing to constrain", () => {
    check({ container: "Session", deny: "Date" }, "export interface Session { id: string }");
  });

  test("a policy among a rule's options", () => {
    for (const options of [{ container: "Box", deny: "Date" }, { policies: {} }, [{ container: "Box" }]])
      expect(() =>
        project.lint("", { rules: { "container-types/allowed-types": ["error", options] } }),
      ).toThrow("Policies go in the config's settings");
  });
});

test("tags, as people type them", () => {
  expectMarks(
    project,
    `/** Holds one thing. @constraint T deny Date */ class A<T> { value?: T }
    /** @constraint K deny Date @constraint V deny RegExp */ class B<K, V> { value?: [K, V] }
    /** @constraint\u00a0T\u00a0deny\u00a0{@link Date} – Use a number. */ class C<T> { value?: T }
    /** @constraint T allow "a" | "b", Map<string, *> */ class D<T> { value?: T }
    class E { /** @constraint deny Date */ set value(given: unknown) {} }
    new A<Date>(); //! denied
    new B<string, RegExp>(); //! denied
    new C<Date>(); //! denied "Use a number."
    new D<"c">(); //! notAllowed
    new D<"a" | Map<string, Date>>();
    new E().value = new Date(); //! denied
    /** @constraints T deny Date */ class F<T> { value?: T } //! misspeltTag => @constraint T
    /** @Constraint T deny Date */ class G<T> { value?: T } //! misspeltTag => @constraint T
    /* @constraint T deny Date */ class H<T> { value?: T } //! notDocComment => /** @constraint
    /** @constraint T disallow Date */ class I<T> { value?: T } //! unknownKey => T deny Date
    /** @constraint T allow String */ class J<T> { value?: T } //! wrapper => allow string
    /** @constraint T deny Map<string */ class K<T> { value?: T } //! brokenPattern`,
  );
});

test("a team's own profile", () => {
  const plain = { base: "json-like", admits: "Date", rejects: { dropped: "undefined" }, otherwise: "throws" };
  expectMarks(
    project,
    `declare function store<T>(value: T): void;
    store({ at: new Date() });
    store({ tags: new Set([1]) }); //! throws`,
    { settings: { policies: { store: { container: "store", plain, receiver: "typed" } } } },
  );
});

test("a team's own parser, with a condition", () =>
  expectMarks(
    project,
    `declare const load: <T>(url: string, options?: { revive?: boolean }) => T;
    load<{ at: Date }>("/").at.getTime(); //! claimed
    load<{ at: Date }>("/", { revive: true }).at.getTime();`,
    { settings: { policies: { load: { container: "load", parsed: true, unless: { option: "revive" } } } } },
  ));

test("a team's own lookup by identity", () => {
  const group = { container: "group", parameter: "key()", identity: true, label: "Grouping" };
  expectMarks(
    project,
    `declare const group: (key: () => unknown) => void;
    group(() => [1, 2]); //! freshKeys "Grouping"
    group(() => 1);`,
    { settings: { policies: { group } } },
  );
});
