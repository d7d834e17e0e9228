import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "secret.ts": "interface Secret { id: 1 } export declare function secret(): Secret;",
    "plain.js": "",
  },
});
const check = (code, name?) => {
  expectMarks(project, code, { name, strictRules: ["no-untyped-container"] });
};

test("type arguments that fell back, and those that the writes imply", () => {
  check(`import { secret } from "./secret.js";
    interface User { name: string }
    declare const user: User, known: Map<number, User> | undefined;
    class Stack<T> { private all: T[] = []; put(item: T) { this.all.push(item); } }
    declare function ref<T>(value: T): { current: T };
    function counts(words: string[]) {
      const seen = new Map(); //! untyped strict "Map<any, any>" => new Map<string, number>()
      for (const word of words) seen.set(word, (seen.get(word) ?? 0) + 1);
      return seen.size;
    }
    class Registry {
      private users = new Set(); //! untyped strict => new Set<User | string>()
      add() { this.users.add(user).add("guest"); }
    }
    const meta = new WeakMap(); //! untyped strict => new WeakMap<WeakKey, { at: Date; }>()
    meta.set(user, { at: new Date() });
    const zeros = new Array(3).fill(0); //! untyped strict => new Array<number>(3)
    const either = known ?? new Map(); //! untyped strict => new Map<number, User>()
    const stack = new Stack(); //! untyped strict => new Stack<boolean>()
    stack.put(true);
    const made = () => new Set(); //! untyped strict => none
    const held = ref(new Map()); //! untyped strict => none
    const folded = [1].reduce((all, n) => all.set(n, n), new Map()); //! untyped strict
    const unnameable = new Set(); //! untyped strict => none
    unnameable.add(secret());
    const wrong: number[] = new Array(3).fill("0"); //! untyped strict => none
    const unchecked = new Map(); //! untyped strict => none
    unchecked.set("a", user);
    unchecked.get("a").name;
    const misused = new Map(); //! untyped strict => none
    misused.set("a", 1);
    misused.has(1);`);
});

test("a declared type governs, or there was something to infer from", () => {
  check(`declare const loose: any;
    declare function take(map: Map<string, 1>): void;
    const a: Map<string, 1> = new Map();
    const b = new Set<unknown>();
    const c = new Set(loose), d = new Set([1]), e = new Map() as Map<1, 1>, f = new Date();
    const g: { all: Set<1>[] } = { all: [new Set()] };
    const h: Map<number, number> = [1].reduce((all, n) => all.set(n, n), new Map());
    class I { map: Map<1, 1> = new Map(); reset(next: Set<1> = new Set()) { this.map = new Map(); } }
    function j(): Set<1> { return loose ? new Set() : new Set(); }
    let k: Set<1> | undefined;
    k ??= new Set();
    take(new Map());
    const l = new Array(3).fill(0).map((_, index) => index), m = new Array(3).join("-"), n = [...new Array(3).keys()];
    await new Promise((resolve) => setTimeout(resolve));`);
});

test("JavaScript gets no type syntax", () => {
  check(
    `const seen = new Set(); //! untyped strict => none
    seen.add(1);
    /** @type {Set<number>} */
    const typed = new Set();`,
    "plain.js",
  );
});

test("a field that takes its type from the constructor", () => {
  check(`class Cache {
      loose;
      typed: Map<string, 1>;
      constructor() {
        this.loose = new Map(); //! untyped strict
        this.typed = new Map();
      }
    }`);
});
