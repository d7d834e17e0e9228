import { expect, test } from "vitest";
import { createProject } from "../support/project.js";

// Every kind of site under every constraint. A hole shows as a cell that is not "✓".

const PRELUDE = `class Base { id = 1 } class Derived extends Base {} class Other { name = "" }
  declare function a<T>(): T;`.replaceAll("\n", "");

/** For each constraint, a type that fails it and one that holds. */
const CONSTRAINTS = {
  allow: [{ allow: "string" }, "Date", "string"],
  deny: [{ deny: "Date" }, "Date", "string"],
  deep: [{ deny: "Date", deep: true }, "{ at: Date }", "{ at: string }"],
  extends: [{ extends: "Base" }, "Other", "Derived"],
  has: [{ has: "id" }, "Other", "Base"],
  readonly: [{ readonly: true }, "string[]", "readonly string[]"],
  unique: [{ unique: true }, "[string, string]", "[string, number]"],
  nonEmpty: [{ nonEmpty: true }, "never", "string"],
  plain: [{ plain: "json" }, "Set<string>", "string[]"],
  comparable: [{ comparable: true }, "Other", "number"],
  iteration: [{ iteration: "sorted" }, "Set<string>", "Sorted"],
  identity: [{ identity: "primitive" }, "{ id: number }", "string"],
};

const BOX = { container: "Box" };
const PUT = { container: "put" };
const DECLARED = `class Box<T> { constructor(public value: T) {} }
  declare function put<T>(value: T): void; declare function boxed<U>(value: U): Box<U>;
  class Slot { value: unknown } interface Source { read(): unknown } declare function parse(): any;
  declare function View(props: { value: unknown }): any; function relay<U>(value: U) { put(value); }
  type Boxes<U> = { [K in keyof U]: Box<U[K]> }; type Boxed<U> = [U] extends [unknown] ? Box<U> : never;
  /** @trait iteration sorted */ interface Sorted extends Iterable<string> {}`.replaceAll("\n", "");

/** For each kind of site, what the policy is about, and code that fills its slot with the type `$`. */
const SITES: Record<string, [target: object, code: string, declared?: string]> = {
  call: [PUT, "put(a<$>());"],
  "written argument": [PUT, "put<$>(a());"],
  construction: [BOX, "new Box(a<$>());"],
  annotation: [BOX, "let box: Box<$>;"],
  heritage: [BOX, "class Own extends Box<$> {}"],
  "mapped alias": [BOX, "let boxes: Boxes<{ one: $ }>;"],
  "conditional alias": [BOX, "let box: Boxed<$>;"],
  factory: [BOX, "boxed(a<$>());"],
  "async function": [{ container: "Promise" }, "async function make() { return a<$>(); }"],
  "read-only twin": [{ container: "Map", parameter: "V" }, "let map: ReadonlyMap<string, $>;"],
  "index signature": [{ container: "Record", parameter: "T" }, "let table: { [key: string]: $ };"],
  helper: [PUT, "relay(a<$>());"],
  "passed function": [PUT, "a<($)[]>().forEach(put);"],
  then: [PUT, "a<Promise<$>>().then(put);"],
  "call method": [PUT, "put.call(undefined, a<$>());"],
  "apply method": [PUT, "put.apply(undefined, [a<$>()]);"],
  "bind method": [PUT, "put.bind(undefined, a<$>());"],
  assignment: [{ container: "Slot.value" }, "new Slot().value = a<$>();"],
  "keyed assignment": [
    { container: "Table", member: "[key]" },
    "a<Table>()[a<string>()] = a<$>();",
    "interface Table { [key: string]: unknown }",
  ],
  initialiser: [{ container: "Slot.value" }, "const slot: Slot = { value: a<$>() };"],
  result: [
    { container: "Source.read", parameter: "return" },
    "class Own implements Source { read() { return a<$>(); } }",
  ],
  "JSX attribute": [{ container: "View", parameter: "props.value" }, "<View value={a<$>()} />;"],
};

const project = createProject({ files: { "view.tsx": "" } });

test.each(Object.entries(SITES))("%s", (_, [target, code, declared = ""]) => {
  const cells = Object.entries(CONSTRAINTS).map(([name, [constraint, failing, holding]]) => {
    const lines = [
      PRELUDE + DECLARED + declared,
      ...[failing, holding].map((type) => `{ ${code.replace("$", type)} }`),
    ];
    const { reports, errors } = project.lint(lines.join("\n"), {
      name: "view.tsx",
      settings: { policies: { own: { ...target, ...constraint } } },
    });
    const outcome = [
      ...errors.map(({ message }) => message),
      ...reports.map(({ line }) => `line ${line}`),
    ].join();
    return [name, outcome === "line 2" ? "✓" : outcome];
  });
  expect(Object.fromEntries(cells)).toEqual(
    Object.fromEntries(Object.keys(CONSTRAINTS).map((name) => [name, "✓"])),
  );
});
