import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const check = (code, settings?, where = project) => {
  expectMarks(where, `declare function a<T>(): T;\n${code}`, {
    settings,
    strictRules: ["require-plain-data"],
  });
};

test("what JSON throws on or empties", () => {
  check(`declare const order: { lines: { tags: Set<string> }[]; deep: { er: { index?: Map<string, 1> } } };
    class Hidden { #secret = 1; get secret() { return this.#secret; } }
    class Failure extends Error { code = 1 }
    JSON.stringify(order); //! emptied "\`order.lines[].tags\` is a \`Set<string>\`, which \`JSON.stringify\` writes as \`{}\`. 1 more member is at fault."
    JSON.stringify(a<Record<string, [1, bigint]>>()); //! throws "\`value[*][1]\`"
    JSON.stringify(a<{ "odd\\nkey\`": RegExp }>()); //! emptied "\`\` ["odd\\nkey\`"] \`\`"
    JSON.stringify(a<{ a: 1 } & { b: ReadonlyMap<1, 1> }>()); //! emptied
    JSON.stringify(a<Partial<Readonly<{ a: Readonly<Set<1>> }>>>()); //! emptied
    JSON.stringify(a<Failure>()); //! errorEmptied
    JSON.stringify(a<NodeJS.ErrnoException>()); //! errorEmptied
    JSON.stringify(a<[Headers]>()); //! emptied
    JSON.stringify(a<[FormData]>()); //! emptied
    JSON.stringify(a<[HTMLElement]>()); //! emptied
    JSON.stringify(a<[Generator<1>]>()); //! emptied
    JSON.stringify(a<[Hidden]>()); //! emptied
    JSON.stringify(a<{ toJSON(): { id: bigint } }>()); //! throws "id"
    JSON.stringify(() => 1); //! dropped
    Response.json({ ids: a<Set<1>>() }); //! emptied "Response.json"
    process.send?.({ id: 1n }); //! throws
    JSON.stringify({ run() {} }); //! dropped strict
    JSON.stringify([Symbol()]); //! nulled strict`);
});

test("what JSON takes well enough", () => {
  check(`class Point { x = 0; length() { return 0; } }
    class Told extends Error { override message = "" }
    interface Made extends Error { issues: string[] }
    declare const Made: new () => Made;
    declare const brand: unique symbol;
    declare const state: { name: string; tags: Set<string> };
    declare const replacer: ((key: string, value: unknown) => unknown) | undefined;
    JSON.stringify(a<[Date, URL, Buffer, Temporal.Instant, Point, Told, Made, RegExpMatchArray, undefined]>());
    JSON.stringify(a<Uint8Array>()); //! changed
    JSON.stringify(a<[any, unknown, object, {}, Object, never, Iterable<1>, Storage, DOMRect, { [brand]: () => void }]>());
    JSON.stringify(a<Map<1, 1> & { toJSON(): string }>());
    JSON.stringify(state, replacer);
    JSON.stringify(state, ["name"]);
    JSON.stringify(state, Object.keys(state));
    JSON.stringify(a<Error>(), ["message"]);
    JSON.stringify(state as any);
    JSON.stringify(state, ["tags"]); //! emptied
    JSON.stringify(state, undefined, 2); //! emptied
    const { stringify } = JSON;
    stringify(state); //! emptied
    function listed<T extends { tags: Set<string> }>(value: T) { return JSON.stringify({ ...value, tags: [...value.tags] }); }
    listed(state);`);
});

test("a JSON round trip keeps less than its type promises", () => {
  check(`interface Loan { ends: Date }
    class Point { x = 0; length() { return 0; } }
    declare const loan: Loan;
    const typed: Loan = JSON.parse(JSON.stringify(/* all */ loan)); //! changed "a string" => structuredClone( /* all */loan)
    const cast = JSON.parse(JSON.stringify(loan)) as Loan; //! changed
    const untyped = JSON.parse(JSON.stringify(loan)); //! changed
    const point: Point = JSON.parse(JSON.stringify(new Point())); //! classLost => none
    const wire: { ends: string } = JSON.parse(JSON.stringify(loan));
    const ends = JSON.parse(JSON.stringify(loan)).ends; //! changed
    const other = JSON.parse(JSON.stringify({ loan, note: "" })).note;
    const opaque: unknown = JSON.parse(JSON.stringify(loan));
    const revived: Loan = JSON.parse(JSON.stringify(loan), (key, value) => value);
    const props = () => ({ props: { loan: JSON.parse(JSON.stringify(loan)) } });
    const copy = <T>(value: T): T => JSON.parse(JSON.stringify(value));
    const flatten = <T>(value: T): unknown => JSON.parse(JSON.stringify(value));
    copy(loan); //! changed "copy -> JSON.stringify"
    flatten(loan);`);
});

test("what a structured clone throws on or strips", () => {
  check(`class Point { x = 0 }
    class Shape { area() { return 0; } }
    class Button { onClick = () => {} }
    class Failure extends Error { code = 1 }
    declare const port: MessagePort;
    structuredClone(a<[Date, RegExp, Map<Point, Set<bigint>>, TypeError, Blob, File, ArrayBuffer, DataView, Uint8Array, DOMPoint, ImageData, CryptoKey, DOMException]>());
    structuredClone(a<Map<string, () => void>>()); //! throws "()[*]\`"
    structuredClone(a<Set<symbol>>()); //! throws
    structuredClone(a<[Promise<1>]>()); //! throws
    structuredClone(a<[WeakMap<object, 1>]>()); //! throws
    structuredClone(a<Button>()); //! throws "onClick"
    structuredClone(a<URL>()); //! uncloneable
    structuredClone(a<Temporal.PlainDate>()); //! uncloneable
    structuredClone(a<Intl.Collator>()); //! uncloneable
    structuredClone(a<Readonly<Shape>>()); //! classLost
    structuredClone(a<string | Shape>()); //! classLost
    structuredClone(a<Failure>()); //! fieldsLost "bare \`Error\`"
    structuredClone(a<Buffer>()); //! changed "Uint8Array"
    port.postMessage(a<Point>());
    port.postMessage(a<Shape>()); //! classLost strict
    port.postMessage(a<Failure>()); //! fieldsLost strict`);
});

test("every boundary of the platform", () => {
  check(`import v8 from "node:v8";
    import { fork } from "node:child_process";
    import * as threads from "node:worker_threads";
    const bad = { run() {} };
    postMessage(bad); //! throws
    window.postMessage(bad, "*"); //! throws
    a<Worker>().postMessage(bad); //! throws
    a<ServiceWorker>().postMessage(bad); //! throws
    new BroadcastChannel("a").postMessage(bad); //! throws
    threads.parentPort?.postMessage(bad); //! throws
    a<threads.Worker>().postMessage(bad); //! throws
    new threads.Worker("a", { workerData: bad }); //! throws
    new threads.Worker("a", a<{ workerData: typeof bad }>()); //! throws
    new threads.Worker("a", { stdout: true, env: process.env });
    history.pushState(bad, ""); //! throws
    history.replaceState(bad, "", new URL("https://example.com")); //! throws
    a<IDBObjectStore>().put(bad); //! throws
    a<IDBObjectStore>().add(bad); //! throws
    a<IDBCursorWithValue>().update(bad); //! throws
    v8.serialize(bad); //! throws
    v8.serialize(a<Buffer>());
    self.structuredClone(bad); //! throws
    fork("a").send({ ids: new Set([1]) }); //! emptied
    const cloning = fork("a", { serialization: "advanced" });
    cloning.send({ ids: new Set([1]) });
    cloning.send(bad); //! throws
    new Set<typeof bad>().add(bad);
    a<{ postMessage(value: unknown): void }>().postMessage(bad);`);
});

test("a transfer list excuses what it lists", () => {
  check(`import { Worker, type MessagePort as NodePort } from "node:worker_threads";
    declare const port: MessagePort, first: MessagePort, second: MessagePort, bytes: ArrayBuffer, list: Transferable[];
    declare const message: { reply: MessagePort }, node: NodePort;
    port.postMessage({ first }, [first]);
    port.postMessage({ first }, { transfer: [first] });
    port.postMessage({ first }, list);
    port.postMessage(message, [message.reply]);
    window.postMessage(first, "*", [first]);
    structuredClone(first, { transfer: [first] });
    new Worker("a", { workerData: { node }, transferList: [node] });
    port.postMessage({ first }); //! untransferred
    window.postMessage({ first }, "*"); //! untransferred
    port.postMessage({ first, bytes }, [bytes]); //! untransferred
    port.postMessage({ first, second }, [first]); //! untransferred "second"
    port.postMessage({ first, run() {} }, [first]); //! throws`);
});

test("Node's own web objects, with no DOM library", () => {
  check(
    `import { parentPort } from "node:worker_threads";
    JSON.stringify(a<Headers>()); //! emptied
    Response.json(a<[Map<1, 1>]>()); //! emptied
    structuredClone(a<[URL]>()); //! uncloneable
    parentPort?.postMessage(a<[AbortSignal]>()); //! uncloneable
    structuredClone(a<[Blob, Date]>());
    JSON.stringify(a<URL>());`,
    undefined,
    createProject({ compilerOptions: { lib: ["ES2023"] } }),
  );
});

test("a worker's scope", () => {
  check(
    `a<DedicatedWorkerGlobalScope>().postMessage(() => {}); //! throws
    a<Client>().postMessage(() => {}); //! throws
    postMessage(() => {}); //! throws`,
    undefined,
    createProject({ compilerOptions: { lib: ["ES2023", "WebWorker"], types: [] } }),
  );
});

test("an expression that is at hand is offered its conversion", () => {
  check(`declare const tags: Set<string>, id: bigint | undefined, error: Error, load: () => Promise<number>;
    JSON.stringify(tags); //! emptied => JSON.stringify([...tags])
    JSON.stringify({ tags, id }); //! emptied => { tags: [...tags], id: id?.toString() }
    JSON.stringify([new Map<string, 1>()]); //! emptied => [Object.fromEntries(new Map<string, 1>())]
    JSON.stringify(new Map<Date, 1>()); //! emptied => [...new Map<Date, 1>()]
    JSON.stringify({ sum: 1n + /* one */ 1n }); //! throws => (1n + /* one */ 1n).toString()
    JSON.stringify({ error }); //! errorEmptied => error: error.message
    JSON.stringify(a<Headers>()); //! emptied => Object.fromEntries(
    async () => JSON.stringify({ n: load() }); //! unawaited => n: await load()
    () => JSON.stringify({ n: load() }); //! unawaited => none
    JSON.stringify(new Set([1n])); //! emptied => none
    JSON.stringify({ tags, other: a<{ more: Set<1> }>() }); //! emptied => none
    postMessage({ link: new URL("https://example.com") }); //! uncloneable => .toString() }
    const copy: { link: URL } = structuredClone({ link: a<URL>() }); //! uncloneable => none`);
});

test("a policy of one's own is exact", () => {
  const policies = Object.fromEntries(
    ["pod", "json", "clone"].map((plain) => [plain, { container: `As${plain}`, plain }]),
  );
  check(
    `declare class Aspod<T> { value: T } declare class Asjson<T> { value: T } declare class Asclone<T> { value: T }
    class Point { x = 0 }
    class Money { format() { return ""; } }
    class Euro extends Money {}
    interface Tree { label?: string; children: Tree[]; onPick(): void; size: number }
    interface Handle { id: number }
    type Fine = Aspod<{ [key: string]: readonly [bigint, null, undefined, Euro] }> | Asjson<{ a?: 1; b: Euro[] }>;
    type A = Aspod<{ lines: { onShip?: () => void }[]; id: 1 }>; //! notPlain "lines[].onShip" => id: 1 }, "lines">
    type B = Aspod<Tree>; //! notPlain => Omit<Tree, "children" | "onPick">
    type C = Aspod<Point>; //! notPlain "an instance of a class" => none
    type D = Aspod<symbol>; //! notPlain
    type E = Aspod<[Handle]>; //! stated
    type F = Asjson<Point>; //! classLost
    type G = Asjson<(1 | undefined)[]>; //! nulled
    type H = Asjson<{ run(): void }>; //! dropped "policy "json""
    type I = Asjson<URL>; //! changed
    type J = Asclone<Point>; //! classLost
    const k: Aspod<{ a: 1; at: Date }> = { value: { a: 1, at: new Date() } }; //! notPlain`,
    { policies, types: { money: { type: "Money", plain: true }, handle: { type: "Handle", plain: false } } },
  );
});

test("a built-in policy can be switched off", () => {
  check(
    `JSON.stringify(1n);
    structuredClone(() => {}); //! throws`,
    { policies: { "json-stringify": false, "structured-clone": true } },
  );
});

test("platform objects that have enumerable keys of their own", () => {
  check(`JSON.stringify([location, localStorage, document.body.dataset]);
    JSON.stringify(history); //! emptied`);
});

test("a call inside another hides no fault of the same type beside it", () => {
  check(`JSON.stringify({ //! emptied
      tags: a<Set<string>>(),
      text: JSON.stringify(a<Set<string>>()), //! emptied
    });`);
});
