import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { check, lint } = libraryProject({ files: { "echo.mjs": "export default (task) => task;" } });

test("zustand", () =>
  check(`import { createJSONStorage, persist, type PersistStorage } from "zustand/middleware";
    import { createStore } from "zustand/vanilla";
    const texts = new Map<string, string>();
    const memory = () => ({ getItem: (key: string) => texts.get(key) ?? null, setItem: (key: string, text: string) => void texts.set(key, text), removeItem() {} });
    const reloaded = <S,>(make: () => { getState(): S; setState(state: {}): void }) => { texts.clear(); make().setState({}); return make().getState(); };
    interface Tagged { count: number; tags: Set<string> }
    const tagged = (): Tagged => ({ count: 0, tags: tags() });
    const kept: PersistStorage<Tagged> = { getItem: () => null, setItem() {}, removeItem() {} };
    const name = "store";
    works(() => reloaded(() => createStore(persist(tagged, { name, storage: createJSONStorage(memory) }))).tags, tags()); //! emptied "\`tags\`"
    works(() => reloaded(() => createStore<{ at: Date }>()(persist(() => ({ at: epoch() }), { name, storage: createJSONStorage(memory) }))).at, epoch()); //! changed
    works(() => reloaded(() => createStore(persist(() => ({ actions: { one: () => 1 } }), { name, storage: createJSONStorage(memory) }))).actions.one(), 1); //! dropped
    works(() => reloaded(() => createStore(persist(() => ({ one: () => 1 }), { name, storage: createJSONStorage(memory) }))).one(), 1);
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory), partialize: ({ count }) => ({ count }) }))).tags, tags());
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory), partialize: ({ tags }) => ({ tags }) }))).tags, tags()); //! emptied
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory, { replacer: (_, value) => value instanceof Set ? [...value] : value, reviver: (key, value) => key === "tags" ? new Set(value as string[]) : value }) }))).tags, tags());
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory), merge: (_, current) => current }))).tags, tags());
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory), merge: (stored, current) => ({ ...current, count: (stored as Tagged).count }) }))).tags, tags());
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: kept }))).tags, tags());
    works(() => reloaded(() => createStore<Tagged>()(persist(tagged, { name, storage: createJSONStorage(memory), merge: (stored, current) => ({ ...current, ...(stored as Tagged) }) }))).tags, tags()); //! emptied
    works(() => reloaded(() => createStore<{ at: Date }>()(persist(() => ({ at: epoch() }), { name, storage: createJSONStorage(memory), onRehydrateStorage: () => (state) => { if (state) state.at = new Date(state.at); } }))).at, epoch());
    works(() => reloaded(() => createStore<Tagged>()(tagged)).tags, tags());`));

test("comlink", () =>
  check(`import * as Comlink from "comlink";
    const api = {
      call: (listener: () => number) => listener(),
      nested: (options: { listener: () => number }) => options.listener(),
      measure: (point: Point) => point.length(),
      size: (index: Map<string, Date>) => index.size,
      attach: (port: MessagePort) => port.close(),
      counter: () => ({ next: () => 1 }),
      proxied: () => Comlink.proxy(new Point()),
      origin: new Point(),
      opened: epoch(),
    };
    const channel = new MessageChannel(), spare = new MessageChannel().port1;
    Comlink.expose(api, channel.port1);
    const remote = Comlink.wrap<typeof api>(channel.port2);
    works(() => remote.call(() => 1), 1); //! throws "Comlink"
    works(() => remote.call(Comlink.proxy(() => 1)), 1);
    works(() => remote.nested({ listener: Comlink.proxy(() => 1) }), 1); //! throws "listener"
    works(() => remote.measure(new Point()), 3); //! classLost
    works(() => remote.size(new Map([["a", epoch()]])), 1);
    works(() => remote.attach(spare), undefined); //! untransferred
    works(() => remote.attach(Comlink.transfer(spare, [spare])), undefined);
    works(async () => (await remote.counter()).next(), 1); //! throws
    works(async () => (await remote.proxied()).length(), 3);
    works(async () => (await remote.origin).length(), 3); //! classLost
    works(async () => await remote.opened, epoch());`));

test("comlink's transfer handlers take their type over", () => {
  lint(`import * as Comlink from "comlink";
    Comlink.transferHandlers.set("point", { canHandle: (value): value is Point => value instanceof Point, serialize: () => [0, []], deserialize: () => new Point() });
    declare const remote: Comlink.Remote<{ send(value: Point | 1): void; run(task: () => void): void }>;
    remote.send(new Point());
    remote.run(() => {}); //! throws`);
});

test("piscina", async () => {
  await check(`import { move, Piscina } from "piscina";
    import { MessageChannel, type MessagePort } from "node:worker_threads";
    const filename = new URL("echo.mjs", import.meta.url).href;
    const pool = new Piscina({ filename, maxThreads: 1 }), points = new Piscina<Point>({ filename, maxThreads: 1 });
    const { port1 } = new MessageChannel();
    works(async () => (await pool.run({ done: () => 1 })).done(), 1); //! throws "Piscina"
    works(() => pool.run({ tags: tags(), at: epoch() }, { signal: new AbortController().signal }), { tags: tags(), at: epoch() });
    works(async () => (await points.run(new Point())).length(), 3); //! classLost
    works(() => pool.run({ port: port1 }).then(Boolean), true); //! untransferred
    works(async () => (await pool.run(move(new Uint8Array(2)) as unknown)).length, 2);
    works(() => new Piscina({ filename, maxThreads: 1, workerData: { log() {} } }).run(1), 1); //! throws`);
  lint(`import { Piscina } from "piscina";
    import type { MessagePort } from "node:worker_threads";
    declare const port: MessagePort, pool: Piscina<{ port: MessagePort }, number>, makers: Piscina<number, { make(): void }>;
    pool.run({ port }, { transferList: [port] });
    makers.run(1); //! throws`);
});

test("idb", () =>
  check(`import "fake-indexeddb/auto";
    import { type DBSchema, openDB } from "idb";
    interface Schema extends DBSchema {
      plain: { key: number; value: { at: Date; tags: Set<string> } };
      points: { key: number; value: Point };
      tasks: { key: number; value: { run?: () => void } };
    }
    const db = await openDB<Schema>("db", 1, { upgrade(db) { for (const name of ["plain", "points", "tasks"] as const) db.createObjectStore(name); } });
    works(async () => { await db.put("plain", { at: epoch(), tags: tags() }, 1); return db.get("plain", 1); }, { at: epoch(), tags: tags() });
    works(async () => { await db.put("points", new Point(), 1); return (await db.get("points", 1))?.length(); }, 3); //! classLost
    works(() => db.add("tasks", { run() {} }, 1), 1); //! throws "IndexedDB"
    works(() => db.add("tasks", {}, 2), 2);
    works(() => db.transaction("tasks", "readwrite").store.put({ run() {} }, 3), 3); //! throws
    works(async () => (await db.transaction("tasks", "readwrite").store.openCursor())?.update({ run() {} }), 2); //! throws`));

test("bullmq", async () => {
  lint(`import { FlowProducer, type Job, Queue, Worker } from "bullmq";
    declare const loose: Queue, typed: Queue<{ at: Date }>, ofJobs: Queue<Job<{ tags: Set<string> }>>, job: Job, flows: FlowProducer;
    loose.add("a", { tags: tags() }); //! emptied "BullMQ" => [...tags()]
    loose.add("a", { at: epoch(), id: 1 }, { repeat: undefined, delay: 1 } as {});
    typed.add("a", { at: epoch() }); //! changed "a string"
    ofJobs.add("a", { tags: tags() }); //! emptied
    loose.add("a", { done() {} }); //! dropped strict
    loose.addBulk([{ name: "a", data: { id: 1 } }, { name: "b", data: { id: 1n } }]); //! throws
    loose.upsertJobScheduler("a", { every: 1 }, { data: { tags: tags() } }); //! emptied
    job.updateData({ tags: tags() }); //! emptied
    job.updateProgress({ seen: tags() }); //! emptied
    flows.add({ name: "a", queueName: "q", children: [{ name: "b", queueName: "q", data: tags() }] }); //! emptied
    new Worker<{ at: Date }>("q", async () => {}, { connection: {} }); //! changed
    new Worker("q", async () => tags(), { connection: {} }); //! emptied
    new Worker("q", async (each: Job<{ id: number }>) => { void each; }, { connection: {} });`);
  // A queue needs Redis, but how a job is encoded does not.
  await check(`import { Job, type Queue } from "bullmq";
    const host = { keys: {}, toKey: String, opts: {}, qualifiedName: "q", name: "q" } as never;
    const queue = { add: (name: string, data: unknown) => JSON.parse(new Job(host, name, data).asJSON().data) } as Queue<{ value: Date | Set<string> | number[] }>;
    works(() => queue.add("a", { value: tags() }), { value: tags() }); //! emptied
    works(() => queue.add("a", { value: epoch() }), { value: epoch() }); //! changed
    works(() => queue.add("a", { value: [1] }), { value: [1] });`);
});

test("express", async () => {
  await check(`import express, { type RequestHandler, type Response } from "express";
    import type { AddressInfo } from "node:net";
    async function answer(handler: RequestHandler) {
      const server = express().get("/", handler).set("env", "test").listen(0, "127.0.0.1");
      await new Promise((resolve) => server.once("listening", resolve));
      return (await fetch("http://127.0.0.1:" + (server.address() as AddressInfo).port)).text();
    }
    works(() => answer((_, res) => { res.json({ tags: tags() }); }), '{"tags":["a"]}'); //! emptied "Express"
    works(() => answer((_, res) => { res.status(200).send({ id: 1n }); }), '{"id":1}'); //! throws
    works(() => answer((_, res) => { res.jsonp(new Error("no")); }), '{"message":"no"}'); //! errorEmptied
    works(() => answer((_, res) => { res.json(Promise.resolve(1)); }), "1"); //! unawaited
    works(() => answer((_, res: Response<{ tags: string[] }>) => { res.json({ tags: [...tags()] }); }), '{"tags":["a"]}');
    works(() => answer((_, res) => { res.json(epoch()); }), '"1970-01-01T00:00:00.000Z"');
    works(() => answer((_, res) => { res.send(Buffer.from("hi")); }), "hi");
    works(() => answer((_, res) => { res.send(new Uint8Array([104])); }), "h");
    works(() => answer((_, res) => { res.send(new Uint8Array([104]).buffer); }), "h"); //! emptied
    works(() => answer((_, res) => { res.send(new DataView(new Uint8Array([104]).buffer)); }), "h"); //! dropped
`);
  lint(`import express from "express";
    express().set("json replacer", () => 1).get("/", (_, res) => { res.json(tags()); });`);
});

test("chrome", () => {
  const compilerOptions = { types: ["chrome"] };
  const code = `chrome.runtime.sendMessage({ tags: tags() }); //! emptied "Chrome messaging"
    chrome.runtime.sendMessage("extension", { tags: tags() }); //! emptied
    chrome.runtime.sendMessage({ at: epoch() }, () => {});
    chrome.tabs.sendMessage(1, { id: 1n }); //! throws
    chrome.runtime.connect().postMessage(new Map()); //! emptied
    chrome.runtime.onMessage.addListener((_message, _sender, reply) => { reply({ tags: tags() }); }); //! emptied`;
  libraryProject({ compilerOptions }).lint(
    `${code}
    chrome.storage.local.set({ at: epoch() }); //! emptied
    chrome.scripting.executeScript({ target: { tabId: 1 }, func: (at: Date) => at.getTime(), args: [epoch()] }); //! emptied
    chrome.storage.local.set({ tags: tags() }); //! emptied "Chrome storage"
    chrome.storage.sync.set({ count: 1 }, () => {});
    chrome.scripting.executeScript({ target: { tabId: 1 }, func: (all: Set<string>) => all.size, args: [tags()] }); //! emptied
    chrome.scripting.executeScript({ target: { tabId: 1 }, func: (count: number) => count, args: [1] });`,
  );
  const files = { "manifest.json": { message_serialization: "structured_clone" } };
  libraryProject({ compilerOptions, files }).lint(
    `${code.replace(/ \/\/! .*/g, "")}
    chrome.runtime.sendMessage({ done() {} }); //! throws`,
  );
});

test("next", async () => {
  libraryProject({ compilerOptions: { module: "preserve" } }).lint(
    `import type { GetServerSideProps, GetStaticProps } from "next";
    export const getServerSideProps: GetServerSideProps<{ at: Date }> = async () => ({ props: { at: epoch() } }); //! notPlain "Next.js"
    export const plain: GetStaticProps<{ id: number; note?: string; none: null }> = () => ({ props: { id: 1, none: null } });
    export async function getStaticProps() {
      if (Math.random() > 0.5) return { notFound: true };
      if (Math.random() > 0.5) return { props: Promise.resolve({ id: 1 }), revalidate: undefined };
      return { props: { note: [""].at(0) } }; //! notPlain "undefined"
    }`,
  );
  for (const [props, mark] of [
    ["context.params!.id", ""],
    ["context.params?.id", ""],
    ["context.query.id", "//! notPlain"],
  ])
    libraryProject({ compilerOptions: { module: "preserve" } })
      .lint(`import type { GetServerSidePropsContext } from "next";
    export function getServerSideProps(context: GetServerSidePropsContext) { return { props: { id: ${props} } }; } ${mark}`);
  // The server calls this check on what a loader returns.
  await check(`import type { GetStaticPropsResult } from "next/types.js";
    import check from "next/dist/lib/is-serializable-props.js";
    const accepted = (result: any) => check.isSerializableProps("/", "getStaticProps", result.props);
    works(() => accepted({ props: { at: epoch() } } satisfies GetStaticPropsResult<{ at: Date }>), true); //! notPlain
    works(() => accepted({ props: { note: undefined } } satisfies GetStaticPropsResult<{ note: undefined }>), true); //! notPlain
    works(() => accepted({ props: { ids: [1] } } satisfies GetStaticPropsResult<{ ids: number[] }>), true);`);
});
