import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { check, lint } = libraryProject();

test("keyv", () =>
  check(`import { Keyv } from "keyv";
    import v8 from "node:v8";
    const back = async (store: Keyv, write: Promise<unknown>) => { await write; return store.get("k"); };
    const dates = new Keyv<{ at: Date }>(), loose = new Keyv();
    const own = new Keyv({ serialize: (data) => v8.serialize(data).toString("hex"), deserialize: (text) => v8.deserialize(Buffer.from(text, "hex")) });
    works(() => back(dates, dates.set("k", { at: epoch() })), { at: epoch() }); //! changed "Keyv"
    works(() => back(loose, loose.set("k", tags())), tags()); //! emptied
    works(() => back(loose, loose.setMany([{ key: "k", value: 1n }])), 1n); //! throws
    works(() => back(loose, loose.set("k", { file: Buffer.from("a") })), { file: Buffer.from("a") });
    works(() => back(own, own.set("k", tags())), tags());`));

test("cache-manager", () =>
  check(`import { type Cache, createCache } from "cache-manager"; import { Keyv } from "keyv";
    const bare = createCache(), stored = createCache({ stores: [new Keyv()] });
    const back = async (cache: Cache, key: string, write: Promise<unknown>) => { await write; return cache.get(key); };
    works(() => back(bare, "a", bare.set("a", tags())), tags());
    works(() => back(stored, "a", stored.set("a", tags())), tags()); //! emptied
    works(() => back(stored, "b", stored.wrap("b", async () => ({ at: epoch() }))), { at: epoch() }); //! changed
    works(() => back(stored, "c", stored.set("c", [1])), [1]);`));

test("TanStack Query", async () => {
  await check(`import { QueryClient } from "@tanstack/query-core";
    const client = new QueryClient(), hashed = new QueryClient({ defaultOptions: { queries: { queryKeyHashFn: String } } });
    client.setQueryData(["a", {}], "another key's");
    works(() => client.getQueryData(["a", tags()]), undefined); //! emptied "query key"
    works(() => client.fetchQuery({ queryKey: ["b", { id: 1n }], queryFn: () => 1 }), 1); //! throws
    works(() => client.fetchQuery({ queryKey: ["c", epoch(), undefined], queryFn: tags }), tags());
    works(() => hashed.fetchQuery({ queryKey: ["d", 1n], queryFn: () => 1 }), 1);`);
  lint(`import { queryOptions, useQuery } from "@tanstack/react-query";
    useQuery({ queryKey: ["a", tags()], queryFn: () => 1 }); //! emptied
    queryOptions({ queryKey: ["a", { by: new Map<string, 1>() }], queryFn: () => 1 }); //! emptied
    useQuery({ queryKey: ["a", [...tags()]], queryFn: tags });`);
});

test("VS Code's Memento", () => {
  lint(`import type { ExtensionContext } from "vscode";
    declare const context: ExtensionContext;
    context.globalState.update("k", { tags: tags() }); //! emptied "Memento"
    context.workspaceState.get<{ at: Date }>("k")?.at.getTime(); //! claimed
    context.workspaceState.update("k", undefined);
    context.workspaceState.get<string[]>("k", []).length;`);
});

// A batch checks and encodes a write without sending it.
test("Firestore's server SDK", async () => {
  const code = (options) => `import { FieldValue, Firestore, Timestamp } from "@google-cloud/firestore";
    const db = new Firestore({ projectId: "test", ${options} }), doc = db.doc("a/b");`;
  await check(`${code("")}
    works(() => !db.batch().set(doc, { tags: tags() }), false); //! throws "Firestore"
    works(() => !db.batch().update(doc, { inner: { by: new Map([["a", 1]]) } }), false); //! throws
    works(() => !db.batch().create(doc, { point: new Point() }), false); //! throws
    works(() => !db.batch().set(doc, { note: undefined }), false); //! throws
    works(() => !db.batch().set(doc, { at: epoch(), id: 1n, bytes: Buffer.from("a"), then: Timestamp.now(), now: FieldValue.serverTimestamp(), doc }), false);
    const points = doc.withConverter<Point>({ toFirestore: ({ x }: Point) => ({ x }), fromFirestore: () => new Point() });
    works(() => !db.batch().set(points, new Point()), false);`);
  await check(`${code("ignoreUndefinedProperties: true")}
    works(() => !db.batch().set(doc, { note: undefined }), false);`);
  lint(`${code("")}
    doc.set({ tags: tags() }); //! throws
    db.collection("a").add({ tags: tags() }); //! throws`);
});

test("Firestore's web SDK", async () => {
  const prelude = `import { initializeApp } from "@firebase/app";
    import { addDoc, Bytes, collection, doc, getFirestore, serverTimestamp, setDoc, writeBatch } from "@firebase/firestore";
    const db = getFirestore(initializeApp({ projectId: "test" })), at = doc(db, "a/b");`;
  await check(`${prelude}
    works(() => !writeBatch(db).set(at, { tags: tags() }), false); //! throws
    works(() => !writeBatch(db).set(at, { id: 1n }), false); //! throws
    works(() => !writeBatch(db).set(at, { bytes: new Uint8Array(1) }), false); //! throws
    works(() => !writeBatch(db).set(at, { at: epoch(), now: serverTimestamp(), bytes: Bytes.fromBase64String(""), to: at }), false);`);
  lint(`${prelude}
    setDoc(at, { point: new Point() }); //! throws
    addDoc(collection(db, "a"), { note: undefined }); //! throws`);
});

test("DynamoDB", async () => {
  await check(`import { marshall } from "@aws-sdk/util-dynamodb";
    works(() => !marshall({ at: epoch() }), false); //! throws "marshall"
    works(() => !marshall({ point: new Point() }), false); //! throws
    works(() => !marshall({ list: [undefined] }), false); //! throws
    works(() => !marshall({ tags: tags(), by: new Map([["a", 1n]]), bytes: Buffer.from("a") }), false);
    class Bare { x = 3 }
    works(() => marshall({ point: new Bare() }, { convertClassInstanceToMap: true }), { point: { M: { x: { N: "3" } } } });
    works(() => Object.keys(marshall({ at: epoch() }, { convertClassInstanceToMap: true }).at?.M ?? {}).length > 0, true); //! emptied
    works(() => !marshall({ list: [undefined] }, { removeUndefinedValues: true }), false);`);
  lint(`import { type DynamoDBDocument, PutCommand, UpdateCommand } from "@aws-sdk/lib-dynamodb";
    declare const client: DynamoDBDocument;
    new PutCommand({ TableName: "t", Item: { at: epoch() } }); //! throws
    new UpdateCommand({ TableName: "t", Key: {}, ExpressionAttributeValues: { ":at": epoch() } }); //! throws
    client.put({ TableName: "t", Item: { point: new Point() } }); //! throws
    new PutCommand({ TableName: "t", Item: { tags: tags(), note: undefined } });`);
});

// Neither client connects: each only encodes its command.
test("hashes in ioredis and node-redis", async () => {
  await check(`import { Command, type Redis } from "ioredis";
    const redis = { hset: (...args: never[]) => new Command("hset", args).args.slice(1) } as unknown as Redis;
    works(() => redis.hset("k", { owner: { id: 1 } }), ["owner", '{"id":1}']); //! stringified "[object Object]"
    works(() => redis.hset("k", { tags: tags() }), ["tags", "a"]); //! stringified
    works(() => redis.hset("k", { id: 1, name: "a" }), ["id", "1", "name", "a"]);
    works(() => redis.hset("k", new Map([["id", 1]])), ["id", "1"]);`);
  await check(`import type { RedisClientType } from "@redis/client";
    import hashSet from "@redis/client/dist/lib/commands/HSET.js";
    import { BasicCommandParser } from "@redis/client/dist/lib/client/parser.js";
    import encoder from "@redis/client/dist/lib/RESP/encoder.js";
    const encode = (...args: [string, never]) => { const parser = new BasicCommandParser(); hashSet.default.parseCommand(parser, ...args); return encoder.default(parser.redisArgs).length > 0; };
    const client = { hSet: encode } as unknown as RedisClientType;
    works(() => client.hSet("k", { at: epoch() } as any), true); //! throws "node-redis"
    works(() => client.hSet("k", { done: true } as unknown as Record<string, string>), true); //! throws
    works(() => client.hSet("k", { id: 1, name: "a", bytes: Buffer.from("a") }), true);`);
});
