import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "vitest";
import { makeFolder, ROOT, SCRATCH } from "../support/folders.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();

test("tags on every kind of declaration, with every key", () => {
  expectMarks(
    project,
    `/** @constraint K, V allow string,
     *    number - Keys go into
     *    a URL.
     * @constraint V deny number
     */
    interface Dict<K, V> { key: K; value: V }
    /** @constraint T extends Error */
    type Failed<T> = { error: T };
    /** @constraint T has id */
    const track = <T>(value: T) => value;
    /**
     * @constraint T readonly
     * @constraint T message Keys must not change - ever.
     */
    declare function intern<T>(value: T): void;
    /**
     * @constraint P unique
     * @constraint P nonEmpty
     */
    class OneOf<P extends unknown[]> { all?: P }
    /**
     * @constraint T deny String
     * @constraint T replaceWith string
     */
    class List<T> {
      /** @constraint seed plain pod */
      constructor(seed?: unknown) {}
      /** @constraint T plain json */
      save() {}
      /** @constraint from iteration sorted */
      merge(from: Iterable<T>) {}
      /** @constraint value allow string */
      declare note: (value: unknown) => void;
    }
    /** @constraint T allow string */
    function parse<T>(text: string, into: T): void;
    function parse<T>(bytes: Uint8Array, into: T): void;
    function parse(source: unknown, into: unknown) {}
    /**
     * @constraint data plain clone
     * @constraint data receiver untyped
     * @constraint data transfer move
     */
    declare function post(data: unknown, move?: Transferable[]): void;
    interface Emit { /** @constraint T allow string */ <T>(event: T): void }
    declare const emit: Emit, port: MessagePort;
    /** @trait comparable */
    class Version { text = "" }
    type A = Dict<Date, string>; //! notAllowed "Its \`@constraint\` tag allows \`string\` and \`number\`. Keys go into a URL."
    type B = Dict<number, number>; //! denied
    type C = Failed<string>; //! notDerived
    track({}); //! missingMember
    intern([1]); //! mutable "Keys must not change - ever."
    type D = OneOf<[1, 1]>; //! duplicate
    type E = OneOf<[]>; //! empty
    type F = List<String>; //! denied => List<string>
    new List<1>(new Date()); //! notPlain
    new List<bigint>().save(); //! throws
    new List<1>().merge([1]); //! position
    new List<1>().note(1); //! notAllowed
    parse("", 1); //! notAllowed
    parse(new Uint8Array(), 1);
    post({ port }, [port]);
    post({ port }); //! untransferred
    emit(1); //! notAllowed
    [new Version()].sort((a, b) => (a < b ? -1 : 1));`,
  );
});

test("tags and settings on one slot both apply", () => {
  expectMarks(
    project,
    `/** @constraint T allow string, number */
    declare class Box<T> { value: T }
    type A = Box<string>;
    type B = Box<number>; //! denied
    type C = Box<Date>; //! notAllowed`,
    { settings: { policies: { box: { container: "Box", deny: ["number"] } } } },
  );
});

test("a package that tsc compiled publishes its constraints, and a malformed one is ignored", () => {
  const library = makeFolder(SCRATCH, {
    "package.json": {
      name: "wire",
      version: "1.0.0",
      type: "module",
      types: "dist/index.d.ts",
      files: ["dist"],
    },
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        declaration: true,
        module: "nodenext",
        outDir: "dist",
        rootDir: "src",
        types: [],
      },
    },
    "src/id.ts": "/** @trait plain */\nexport class Id { show() { return ''; } }",
    "src/index.ts": `export * from "./id.js";
      /** @constraint T allow string, Id */
      export class Frame<T> { constructor(readonly value: T) {} }
      export const frame = <T>(value: T) => new Frame(value);
      /** @constraint body plain json - It travels as JSON. */
      export const publish = (body: unknown) => body;
      /**
       * @constraint
       * @constraint U allow string
       * @constraint T alow string
       * @constraint T allow Strnig
       * @constraint T plain
       * @trait iteration
       */
      export class Broken<T> { value?: T }`,
  });
  execFileSync(process.execPath, [path.join(ROOT, "node_modules/typescript/bin/tsc")], { cwd: library });
  const user = createProject();
  execFileSync("npm", ["install", "--install-links", "--no-package-lock", library], { cwd: user.folder });
  expectMarks(
    user,
    `import { Broken, Frame, frame, Id, publish } from "wire";
    new Frame(new Id());
    new Frame(1); //! notAllowed
    frame(1); //! notAllowed "frame -> Frame"
    publish({ id: new Id() });
    publish({ at: new Date() }); //! changed "It travels as JSON."
    new Broken<Date>();`,
  );
});
