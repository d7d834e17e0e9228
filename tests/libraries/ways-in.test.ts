import { test } from "vitest";
import { MORE } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";

const { check, lint } = libraryProject({
  home: MORE,
  compilerOptions: { module: "preserve" },
  strictRules: null,
});

test("each way to an Immer draft", () =>
  check(`import { createDraft, immerable, produce } from "immer"; import { createStore } from "zustand/vanilla"; import { immer } from "zustand/middleware/immer";
    import { useImmer, useImmerReducer } from "use-immer";
    interface State { tags: Set<string>; count: number }
    const state = (): State => ({ tags: tags(), count: 0 });
    class Prices { bySku = new Map([["a", 1]]); }
    class Drafted { [immerable] = true; bySku = new Map([["a", 1]]); }
    works(() => produce((draft: State) => { draft.tags.clear(); })(state()).count, 0); //! throws
    works(() => produce<State>((draft) => { draft.tags.clear(); })(state()).count, 0); //! throws
    works(() => produce((draft: State, other: State) => { draft.count = other.tags.size; })(state(), state()).count, 1);
    works(() => createDraft(state()).tags.size, 1); //! throws
    works(() => createDraft(state()).count, 0);
    works(() => createStore<State & { clear(): void }>()(immer((set) => ({ ...state(), clear() { set((draft) => { draft.tags.clear(); }); } }))).getState().clear(), undefined); //! throws
    works(() => produce({ prices: new Prices(), n: 0 }, (draft) => { draft.n = draft.prices.bySku.size; }).n, 1);
    works(() => produce({ prices: new Drafted(), n: 0 }, (draft) => { draft.n = draft.prices.bySku.size; }).n, 1); //! throws
    works(() => produce(state(), (draft) => { draft.tags = new Set(); draft.tags.add("b"); }).tags.size, 1);
    works(() => produce(state(), (draft) => { if (draft.count) draft.tags = new Set(); draft.tags.add("b"); }).count, 0); //! throws
    export function useTags() {
      const [, update] = useImmer(state()); //! throws
      update((draft) => { draft.tags.clear(); });
      const [, count] = useImmer(state());
      count((draft) => { draft.count++; });
      useImmerReducer((draft: State, tag: string) => { draft.tags.add(tag); }, state()); //! throws
    }`));

test("what Vue does not proxy", () =>
  check(`import { readonly, ref } from "vue";
    class Counter { #count = 1; read() { return this.#count; } }
    class Player extends EventTarget { #volume = 1; counter = new Counter(); read() { return this.#volume; } }
    class Bound { #count = 1; read = () => this.#count; twice() { return this.read() * 2; } }
    works(() => ref(new Player()).value.read(), 1);
    works(() => ref(new Player()).value.counter.read(), 1);
    works(() => ref(new Bound()).value.twice(), 2);
    works(() => readonly(new Counter()).read(), 1); //! proxied`));

test("Dexie's changes", () =>
  lint(`import { add, type Table } from "dexie";
    declare const table: Table<{ id: number; n: number; link?: URL }, number>, link: URL;
    table.upsert(1, { link }); //! uncloneable
    table.where("id").above(1).modify({ link }); //! uncloneable
    table.bulkUpdate([{ key: 1, changes: { link } }]); //! uncloneable
    table.toCollection().modify({ n: add(1) });
    table.toCollection().modify((row) => { row.n++; });`));

test("Pinia's list of options", () =>
  lint(`import { defineStore } from "pinia"; import "pinia-plugin-persistedstate";
    defineStore("a", { state: () => ({ tags: tags(), n: 1 }), persist: [{ pick: ["n"] }, { pick: ["tags"] }] }); //! emptied
    defineStore("b", { state: () => ({ tags: tags(), n: 1 }), persist: [{ pick: ["n"] }, { omit: ["tags"] }] });`));

test("what Pinia's merge does not keep", () =>
  lint(`import { defineStore } from "pinia"; import "pinia-plugin-persistedstate";
    defineStore("c", { state: () => ({ points: [new Point()] }), persist: true }); //! classLost
    defineStore("d", { state: () => ({ point: null as Point | null }), persist: true }); //! classLost`));

test("the keys of Vue Query's hooks", () =>
  lint(`import { useQuery } from "@tanstack/vue-query"; import { computed, ref } from "vue";
    useQuery({ queryKey: ["a", () => 1, { id: () => 1 }, ref(1), computed(() => 1)] });
    useQuery({ queryKey: ["a", () => tags()] }); //! emptied
    useQuery({ queryKey: ["a", computed(tags)] }); //! emptied
    useQuery(() => ({ queryKey: ["a", tags()] })); //! emptied`));

test("DynamoDB's sets", () =>
  lint(`import { marshall } from "@aws-sdk/util-dynamodb";
    enum Size { Small }
    export const fine = <T,>(item: { a: Set<Size>; b: ReadonlySet<"x" | "y">; c: Set<Buffer>; d: Set<unknown>; e: Set<T> }) => marshall(item);
    export const flags = (item: { seen: Set<boolean> }) => marshall(item); //! throws`));

test("Fastify sends a view as bytes, and a bare buffer as JSON", () =>
  check(`import Fastify from "fastify";
    const bytes = new Uint8Array([77]);
    works(async () => (await Fastify().get("/", () => bytes).inject("/")).body, "M");
    works(async () => (await Fastify().get("/", () => bytes.buffer).inject("/")).body, "M"); //! emptied`));

test("the current majors of pg-boss and Electron", () =>
  lint(`import type { PgBoss } from "pg-boss"; import type { IpcMain, IpcRenderer, WebContents } from "electron";
    declare const boss: PgBoss, main: IpcMain, renderer: IpcRenderer, contents: WebContents;
    boss.send("a", { tags: tags() }); //! emptied
    boss.upsert("a", { tags: tags() }); //! emptied
    boss.flow([{ ref: "a", name: "a", data: { id: 1n } }]); //! throws
    boss.work<{ due: Date }>("a", async ([job]) => job.data.due.getTime()); //! claimed
    (await boss.getJobById<{ at: Date }>("a", "b"))?.data.at.getTime(); //! claimed
    for (const job of await boss.fetch<{ since: Date }>("a")) job.data.since.getTime(); //! claimed
    for (const job of await boss.fetch<{ since: string }>("a", { includeMetadata: true })) job.createdOn.getTime();
    renderer.invoke("a", { run() {} }); //! throws
    contents.sendToFrame(1, "a", () => 1); //! throws
    main.handle("a", () => Symbol()); //! throws
    main.on("a", (event) => { event.returnValue = { run() {} }; }); //! throws
    renderer.send("a", tags(), epoch());`));

test("the keys of an LRU cache", () =>
  check(`import { LRUCache } from "lru-cache"; import QuickLRU from "quick-lru";
    const key = { id: 1 }, cache = new LRUCache<object, number>({ max: 9 }).set(key, 1), quick = new QuickLRU<object, number>({ maxSize: 9 });
    quick.set(key, 1);
    works(() => cache.get({ id: 1 }), 1); //! freshKeys
    works(() => cache.has({ ...key }), true); //! freshKeys
    works(() => cache.get(key), 1);
    works(() => quick.get({ id: 1 }), 1); //! freshKeys
    works(() => quick.peek({ id: 1 }), 1); //! freshKeys
    works(() => quick.get(key), 1);`));

test("Ramda's and Remeda's sorts", () =>
  check(`import * as R from "ramda"; import { firstBy, pipe, sort, sortBy, uniqueBy } from "remeda";
    interface Draft { id: number; savedAt?: string }
    const drafts: Draft[] = [{ id: 1, savedAt: "2020-01-01" }, { id: 2 }], ids = (list: Draft[]) => list.map(({ id }) => id);
    works(() => ids(R.sortWith([R.descend((draft: Draft) => draft.savedAt ?? Infinity)], drafts)), [2, 1]); //! mixed
    works(() => ids(R.sortBy((draft) => draft.savedAt ?? 0, drafts)), [2, 1]); //! mixed
    works(() => ids(R.sortBy((draft) => draft.savedAt ?? "", drafts)), [2, 1]);
    works(() => R.sort((a, b) => (a > b ? 1 : 0), [2, 1]), [1, 2]); //! neverNegative
    works(() => R.sortWith<number>([(a, b) => (a % 2) - (b % 2), (a, b) => (a > b ? 1 : 0)], [3, 1]), [1, 3]); //! neverNegative
    works(() => R.sort(R.ascend((n: number) => n), [2, 1]), [1, 2]);
    works(() => ids(sortBy(drafts, [(draft) => draft.savedAt ?? Infinity, "desc"])), [2, 1]); //! mixed
    works(() => pipe(drafts, sortBy((draft) => draft.savedAt ?? 0), ids), [2, 1]); //! mixed
    works(() => firstBy(drafts, (draft) => draft.savedAt ?? 0)?.id, 2); //! mixed
    works(() => ids(sortBy(drafts, [(draft) => draft.id, "desc"])), [2, 1]);
    works(() => sort([2, 1], (a, b) => (a > b ? 1 : 0)), [1, 2]); //! neverNegative
    works(() => uniqueBy([1, 1], (n) => [n]), [1]); //! freshKeys`));

test("the type that is claimed for a file or a token", () =>
  check(`import fs, { outputJSONSync, readJsonSync } from "fs-extra/esm"; import { decodeJwt, jwtVerify } from "jose"; import jwt from "jsonwebtoken"; import { parse } from "yaml";
    const file = import.meta.dirname + "/loan.json", token = jwt.sign({ due: epoch() }, "secret");
    outputJSONSync(file, { due: epoch() });
    works(() => (readJsonSync(file) as { due: Date }).due.getTime(), 0); //! claimed
    works(async () => { const loan: { due: Date } = await fs.readJson(file); return loan.due.getTime(); }, 0); //! claimed
    works(() => (readJsonSync(file, { reviver: (key, value) => (key ? new Date(value) : value) }) as { due: Date }).due.getTime(), 0);
    works(() => outputJSONSync(file, { id: 1n }), undefined); //! throws
    works(() => outputJSONSync(file, { id: 1n }, { replacer: (key, value) => (key ? String(value) : value) }), undefined);
    works(() => (parse("due: 1970-01-01") as { due: Date }).due.getTime(), 0); //! claimed
    works(() => (parse("due: 1970-01-01", { version: "1.1" }) as { due: Date }).due.getTime(), 0);
    works(() => (jwt.verify(token, "secret") as { due: Date }).due.getTime(), 0); //! claimed
    works(() => (jwt.verify(token, "secret") as { due: string }).due.length, 24);
    works(() => decodeJwt<{ due: Date }>(token).due.getTime(), 0); //! claimed
    works(async () => (await jwtVerify<{ due: Date }>(token, Buffer.from("secret"))).payload.due.getTime(), 0); //! claimed
    works(() => typeof jwt.sign(new Point(), "secret"), "string"); //! throws
    works(() => typeof jwt.sign({ ...new Point() }, "secret"), "string");`));

test("Prisma's JSON fields and Supabase's rows", () =>
  lint(`import type { InputJsonValue, JsonValue } from "@prisma/client/runtime/library"; import type { PostgrestClient } from "@supabase/postgrest-js";
    declare function create(input: { data: { meta?: InputJsonValue; name?: string } }): Promise<{ meta: JsonValue; other: object }>;
    declare const client: PostgrestClient;
    create({ data: { meta: { tags: tags() } as unknown as InputJsonValue } }); //! emptied
    create({ data: { meta: { tags: tags() } as any } }); //! emptied
    create({ data: { meta: { at: epoch(), point: new Point() } as any, name: tags() as any } });
    const row = await create({ data: {} });
    (row.meta as unknown as { due: Date }).due.getTime(); //! claimed
    (row.other as { at: Date }).at.getTime();
    client.rpc("tag", { tags: tags() }); //! emptied
    (await client.from("loans").select().overrideTypes<{ since: Date }[], { merge: false }>()).data?.[0].since.getTime(); //! claimed
    (await client.from("loans").select().single<{ until: Date }>()).data?.until.getTime(); //! claimed`));

test("the hooks that keep a value in the browser's storage", () =>
  lint(`import { useLocalStorage, useReadLocalStorage, useSessionStorage } from "usehooks-ts"; import * as vueUse from "@vueuse/core";
    import { atomWithStorage, createJSONStorage } from "jotai/utils";
    declare const write: (value: unknown) => string, read: (text: string) => never, own: { getItem(): Set<string>; setItem(): void; removeItem(): void };
    useLocalStorage("a", tags()); //! emptied
    useSessionStorage<{ at: Date } | null>("a", null); //! changed
    useLocalStorage("a", tags, { serializer: JSON.stringify }); //! emptied
    useLocalStorage("a", tags(), { deserializer: read }); //! emptied
    useLocalStorage("a", tags(), { serializer: write, deserializer: read });
    useLocalStorage("a", epoch(), { deserializer: read });
    useLocalStorage<string | undefined>("a", undefined);
    useLocalStorage("a", () => [1]);
    useReadLocalStorage<{ due: Date }>("a")?.due.getTime(); //! claimed
    vueUse.useLocalStorage("a", tags());
    vueUse.useLocalStorage("a", () => epoch());
    vueUse.useLocalStorage("a", new Map<string, Date>()); //! changed
    vueUse.useStorage<{ id: number } | null>("a", null); //! stringified "[object Object]"
    vueUse.useStorage<{ id: number } | null>("a", null, undefined, { serializer: vueUse.StorageSerializers.object });
    vueUse.useStorage<string | null>("a", null);
    vueUse.useStorage("a", null);
    atomWithStorage("a", tags()); //! emptied
    atomWithStorage("a", tags(), undefined, { getOnInit: true }); //! emptied
    atomWithStorage("a", tags(), own);
    atomWithStorage("a", tags(), createJSONStorage(() => sessionStorage, { replacer: (_, value) => value, reviver: (_, value) => value }));`));
