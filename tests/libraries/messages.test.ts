import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { check, lint } = libraryProject();

test("electron", () => {
  lint(`import { type BrowserWindow, contextBridge, ipcMain, ipcRenderer } from "electron";
    declare const window: BrowserWindow, file: File;
    ipcRenderer.send("a", 1, { done() {} }); //! throws "IPC"
    ipcRenderer.invoke("a", file); //! throws
    ipcRenderer.invoke("a", { at: epoch(), tags: tags(), id: 1n });
    window.webContents.send("a", Promise.resolve()); //! throws
    ipcMain.handle("a", async () => ({ close() {} })); //! throws
    ipcMain.handle("b", async () => ({ at: epoch() }));
    ipcMain.on("a", (event) => { event.reply("b", Symbol()); }); //! throws
    contextBridge.exposeInMainWorld("api", { point: new Point() }); //! classLost "contextBridge"
    contextBridge.exposeInMainWorld("api", { load: () => ipcRenderer.invoke("a"), ready: Promise.resolve(1) });`);
});

test("Temporal", async () => {
  // The stand-in for a client passes the arguments through Temporal's own converter.
  await check(`import type { WorkflowClient } from "@temporalio/client";
    import { defaultPayloadConverter as converter } from "@temporalio/common";
    const client = { execute: (_: unknown, { args }: { args: unknown[] }) => converter.fromPayload(converter.toPayload(args[0])) } as unknown as WorkflowClient;
    const ids = { taskQueue: "q", workflowId: "w" };
    works(() => client.execute(async (at: Date) => at, { ...ids, args: [epoch()] }), epoch()); //! changed "Temporal"
    works(() => client.execute("flow", { ...ids, args: [{ tags: tags() }] }), { tags: tags() }); //! emptied
    works(() => client.execute("flow", { ...ids, args: [new Uint8Array(1)] }), new Uint8Array(1));
    works(() => client.execute("flow", { ...ids, args: [{ id: 1 }] }), { id: 1 });`);
  lint(`import type { WorkflowHandle } from "@temporalio/client";
    import { executeChild, proxyActivities } from "@temporalio/workflow";
    declare const handle: WorkflowHandle;
    handle.signal("s", tags()); //! emptied
    executeChild("flow", { args: [1n] }); //! throws
    proxyActivities<{ load(id: number): Promise<Date> }>({}); //! changed
    proxyActivities<{ load(id: number): Promise<void> }>({});`);
});

test("Inngest", async () => {
  await check(`import { Inngest } from "inngest";
    let sent: unknown;
    const record = async (_: unknown, init?: RequestInit) => { sent = JSON.parse(init?.body as string)[0].data; return Response.json({ ids: [], status: 200 }); };
    const inngest = new Inngest({ id: "test", eventKey: "test", baseUrl: "http://127.0.0.1", isDev: false, fetch: record });
    works(() => inngest.send({ name: "a", data: { tags: tags() } }).then(() => sent), { tags: ["a"] }); //! emptied "Inngest"
    works(() => inngest.send([{ name: "a", data: { by: new Map([["a", 1]]) } }]).then(() => sent), { by: { a: 1 } }); //! emptied
    works(() => inngest.send({ name: "a", data: { id: 1 } }).then(() => sent), { id: 1 });`);
  lint(`import { Inngest } from "inngest";
    new Inngest({ id: "test" }).createFunction({ id: "f" }, { event: "a" }, async ({ step }) => {
      await step.run("a", async () => ({ tags: tags() })); //! emptied
      await step.run("b", () => ({ at: epoch() }));
      await step.sendEvent("c", { name: "a", data: { id: 1n } }); //! throws
    });`);
});

test("pg-boss", () => {
  lint(`import type PgBoss from "pg-boss";
    declare const boss: PgBoss;
    boss.send("q", { tags: tags() }); //! emptied "pg-boss"
    boss.send({ name: "q", data: { id: 1n } }); //! throws
    boss.insert([{ name: "q", data: { tags: tags() } }]); //! emptied
    boss.send("q", { at: epoch() }, { startAfter: epoch() });
    boss.work<{ at: Date }>("q", async (jobs) => jobs.map((job) => job.data.at.getTime())); //! claimed
    boss.work<{ at: string }>("q", async (jobs) => jobs.length);`);
});

test("Node's own encoders", () =>
  check(`import v8 from "node:v8";
    const failure = new AggregateError([1], "all");
    works(() => structuredClone(failure).errors, [1]); //! fieldsLost
    works(() => v8.serialize({ file: new Blob([]) }).length > 0, true); //! throws
    works(() => v8.serialize({ shared: new SharedArrayBuffer(1) }).length > 0, true); //! throws
    works(() => v8.serialize({ bytes: Buffer.from("a"), tags: tags() }).length > 0, true);
    works(() => JSON.stringify(new BigInt64Array(1)), '{"0":0}'); //! throws`));

test("a project that gives BigInt a toJSON", () =>
  check(`declare global { interface BigInt { toJSON(): string } }
    BigInt.prototype.toJSON = function () { return this.toString(); };
    works(() => JSON.stringify({ id: 1n }), '{"id":"1"}');
    works(() => JSON.stringify({ tags: tags() }), '{"tags":["a"]}'); //! emptied`));

test("Redux Toolkit's built slices", () => {
  lint(`import { buildCreateSlice } from "@reduxjs/toolkit";
    const createSlice = buildCreateSlice();
    createSlice({ name: "a", initialState: { tags: tags() }, reducers: {} }); //! notPlain`);
});

test("a store of Redux Toolkit without the default middleware", () => {
  lint(`import { configureStore, createSlice, Tuple } from "@reduxjs/toolkit";
    const slice = createSlice({ name: "a", initialState: { tags: tags() }, reducers: {} });
    configureStore({ reducer: { a: slice.reducer }, middleware: () => new Tuple() });`);
});

test("Comlink's proxy in an earlier statement", () => {
  lint(`import { proxy, type Remote } from "comlink";
    declare const remote: Remote<{ run(done: () => void): void }>;
    const marked = () => {}, bare = () => {};
    proxy(marked);
    remote.run(marked);
    remote.run(bare); //! throws`);
});
