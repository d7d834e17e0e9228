import { describe, test } from "vitest";
import { CURRENT, MORE } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";

const options = { compilerOptions: { module: "preserve", experimentalDecorators: true }, strictRules: null };
const { check, lint } = libraryProject({ ...options, home: MORE });

test("SvelteKit's `transport` counts in the hooks file, and for the classes that it lists", () =>
  libraryProject({
    ...options,
    files: {
      "src/model.ts":
        "export class Money { cents = 0; } export class Euros extends Money {} export class Order { id = 1; }",
      "src/hooks.ts": `import type { Transport } from "@sveltejs/kit"; import { Money } from "./model.js";
        export const transport: Transport = { Money: { encode: (value) => value instanceof Money && [value.cents], decode: () => new Money() } };`,
    },
  })
    .lint(`import { fail, type ServerLoad } from "@sveltejs/kit"; import { Euros, Order } from "./src/model.js";
    export const transport = { target: "pino-pretty" };
    export const listed: ServerLoad = () => ({ prices: [new Euros()] });
    export const unlisted: ServerLoad = () => ({ order: new Order() }); //! throws
    export const refuse = () => fail(400, { order: new Order() }); //! throws`));

test("Nuxt's payload is off for a whole application, and not by one route", () => {
  const config = (body) => `export default defineNuxtConfig({ ${body} });`;
  const { lint } = libraryProject({
    ...options,
    home: CURRENT,
    files: {
      "nuxt.config.js": config(`/* ssr: false */ routeRules: { "/admin": { ssr: false } }`),
      "spa/page.ts": "",
      "spa/nuxt.config.js": config("ssr: false"),
    },
  });
  const code = `import { definePayloadReducer, useAsyncData, useState } from "nuxt/app";
    class Money { cents = 0; }
    definePayloadReducer("Money", (value) => value instanceof Money && value.cents);
    useState("money", () => new Money());
    class Span { days = 0; }
    const isSpan = (value: unknown) => value instanceof Span;
    definePayloadReducer("Span", (value) => isSpan(value) && value.days);
    useState("span", () => new Span());
    useAsyncData("late", async () => new Point(), { server: false });
    useAsyncData("point", async () => new Point()); //! throws
    useState("point", () => new Point()); //! throws`;
  lint(code);
  lint(code.replaceAll(" //! throws", ""), { name: "spa/page.ts" });
});

test("each `createKeyv` is judged by its package", () =>
  check(`import { createCache } from "cache-manager"; import { createKeyv } from "cacheable"; import { createKeyv as overRedis } from "@keyv/redis";
    const memory = createKeyv(), inMemory = () => createKeyv(), cache = createCache({ stores: [inMemory()] });
    works(async () => { await memory.set("a", tags()); return memory.get("a"); }, tags());
    works(async () => { await cache.set("a", tags()); return cache.get("a"); }, tags());
    export const save = () => overRedis().set("a", tags()); //! emptied
    export const saveInBoth = () => createCache({ stores: [createKeyv(), overRedis() as never] }).set("a", tags()); //! emptied`));

test("Keyv's serialiser is its own member, and other than JSON", () =>
  libraryProject(options).check(`import Keyv from "keyv";
    const cookies = { serialize: (text: string) => text }; cookies.serialize("a");
    const options = { serialize: true };
    const plain = new Keyv(), restated = new Keyv({ serialize: JSON.stringify });
    works(async () => { await plain.set("a", tags()); return plain.get("a"); }, tags()); //! emptied
    works(async () => { await restated.set("a", tags()); return restated.get("a"); }, tags()); //! emptied
    export const save = (given: Keyv) => given.set("a", tags()); //! emptied`));

test("only a form's content type takes a body past JSON", () =>
  lint(`import axios from "axios"; import { ofetch } from "ofetch";
    const form = "application/x-www-form-urlencoded", headers: Record<string, string> = {};
    axios.defaults.headers.post["Content-Type"] = "application/json";
    headers["Content-Type"] = form;
    axios.patch("/", { tags: tags() }, { headers: { "Content-Type": "application/merge-patch+json" } }); //! emptied
    axios.post("/", { id: 1n }, { headers: { "content-type": "multipart/form-data; boundary=a" } });
    const forms = axios.create();
    forms.defaults.headers.post["Content-Type"] = form;
    forms.post("/", { id: 1n });
    ofetch("/", { method: "PUT", body: { tags: tags() }, headers: { "Content-Type": "application/ld+json" } }); //! emptied
    ofetch("/", { method: "PUT", body: { id: 1n }, headers: { "Content-Type": form } });`));

test("an option of another library does not count for a client that is handed in", () =>
  lint(`import type { AxiosInstance } from "axios"; import type { FastifyReply } from "fastify"; import type { Socket } from "socket.io";
    void fetch("/", { headers: { "Content-Type": "multipart/form-data" } });
    export const eslint = { parser: "espree" }, serializer = (text: string) => text;
    serializer("a");
    export const post = (client: AxiosInstance) => client.post("/", { tags: tags() }); //! emptied
    export const emit = (socket: Socket) => socket.emit("a", tags()); //! emptied
    export const send = (reply: FastifyReply) => reply.send({ tags: tags() }); //! emptied`));

const PROJECT_WIDE = [
  {
    name: "DynamoDB's options",
    setup: `import { DynamoDBDocumentClient, PutCommand } from "@aws-sdk/lib-dynamodb"; import { marshall } from "@aws-sdk/util-dynamodb";`,
    use: `new PutCommand({ TableName: "a", Item: { list: [undefined] } });`,
    fault: "throws",
    namesakes: `marshall({}, { removeUndefinedValues: true }); const off = false;
      DynamoDBDocumentClient.from(null!, { marshallOptions: { removeUndefinedValues: off } });`,
    real: `const marshallOptions = { removeUndefinedValues: true }, config = { marshallOptions }; DynamoDBDocumentClient.from(null!, config);`,
  },
  {
    name: "Firestore's `ignoreUndefinedProperties`",
    setup: `import type { Firestore } from "@google-cloud/firestore"; declare const db: Firestore;`,
    use: `db.doc("a").set({ a: undefined });`,
    fault: "throws",
    namesakes: `export const flags = { ignoreUndefinedProperties: true };`,
    real: `db.settings({ ignoreUndefinedProperties: true });`,
  },
  {
    name: "Temporal's converter",
    setup: `import { Client } from "@temporalio/client";`,
    use: `new Client().workflow.start("a", { taskQueue: "a", workflowId: "a", args: [tags()] });`,
    fault: "emptied",
    namesakes: `export const paths = { payloadConverterPath: "a" };`,
    real: `new Client({ dataConverter: { payloadConverterPath: "a" } });`,
  },
  {
    name: "TanStack's hash",
    setup: `import { QueryClient, useQuery } from "@tanstack/react-query";`,
    use: `useQuery({ queryKey: [tags()] });`,
    fault: "emptied",
    namesakes: `useQuery({ queryKey: [tags()], queryKeyHashFn: String });`,
    real: `new QueryClient({ defaultOptions: { queries: { queryKeyHashFn: String } } });`,
  },
  {
    name: "the hash of the client that a hook gives",
    setup: `import { QueryClient, useQueryClient } from "@tanstack/react-query";`,
    use: `useQueryClient().getQueryData([tags()]);`,
    fault: "emptied",
    namesakes: `export const options = { queries: { queryKeyHashFn: String } };`,
    real: `new QueryClient().setDefaultOptions({ queries: { queryKeyHashFn: String } });`,
  },
  {
    name: "Pinia's serialiser",
    setup: `import { defineStore } from "pinia"; import { createPersistedState } from "pinia-plugin-persistedstate";
      declare const serializer: { serialize(state: object): string; deserialize(text: string): object };`,
    use: `defineStore("a", { state: () => ({ tags: tags() }), persist: true });`,
    fault: "emptied",
    namesakes: `defineStore("b", { state: () => ({ tags: tags() }), persist: { serializer } });`,
    real: `createPersistedState({ serializer });`,
  },
  {
    name: "Immer's plugin",
    setup: `import { enableMapSet as enable, produce } from "immer";`,
    use: `produce({ tags: tags() }, (draft) => { draft.tags.clear(); });`,
    fault: "throws",
    namesakes: `const features = { enableMapSet() {} }; features.enableMapSet();`,
    real: `enable();`,
  },
  {
    name: "Express's replacer",
    setup: `import express, { type Response } from "express";`,
    use: `export const send = (res: Response) => res.json(tags());`,
    fault: "emptied",
    namesakes: `new Map().set("json replacer", 1);`,
    real: `export const setUp = (app: express.Express) => app.set("json replacer", () => 1);`,
  },
  {
    name: "Nest's serialiser",
    setup: `import { ClassSerializerInterceptor, Controller, Get, type INestApplication, UseInterceptors } from "@nestjs/common";`,
    use: `@Controller() export class Tags { @Get() all() { return { tags: tags() }; } }`,
    fault: "emptied",
    namesakes: `@Controller() @UseInterceptors(ClassSerializerInterceptor) export class Other {}`,
    real: `export const setUp = (app: INestApplication) => app.useGlobalInterceptors(new ClassSerializerInterceptor(null!));`,
  },
];

test.for(PROJECT_WIDE)("$name is told from its namesakes", ({ setup, use, fault, namesakes, real }) => {
  lint(`${setup} ${namesakes}\n${use} //! ${fault}`);
  lint(`${setup} ${real}\n${use}`);
});

describe("an exemption goes by the symbol, and not by its name", () => {
  const { lint } = libraryProject(options);

  test("Piscina's `move`", () =>
    lint(`import { move as hand, type Piscina } from "piscina";
      declare const pool: Piscina, port: MessagePort;
      const move = <T>(value: T) => value;
      pool.run(move(port)); //! untransferred
      pool.run(hand(port as never) as unknown as MessagePort);`));

  test("Vue's `markRaw`", () => {
    const code = (mark) => `import { markRaw as raw, reactive } from "vue";
      const markRaw = <T>(value: T) => value;
      class Counter { #count = 0; read() { return this.#count; } }
      class Panel { counter: Counter = ${mark}(new Counter()); }
      reactive(new Panel());`;
    lint(code("raw"));
    lint(`${code("markRaw")} //! proxied`);
  });

  test("Angular's interceptors", () => {
    const code = (setup) => `import * as angular from "@angular/common/http";
      declare const http: angular.HttpClient, revive: angular.HttpInterceptorFn; ${setup}
      http.get<{ due: Date }>("/").subscribe((loan) => loan.due.getTime());`;
    lint(code(`import { withInterceptors as using } from "@angular/common/http"; using([revive]);`));
    lint(code(`export const provider = { provide: angular.HTTP_INTERCEPTORS, useValue: revive };`));
    lint(
      `${code(`declare function withInterceptors(all: unknown[]): void; withInterceptors([revive]);`)} //! claimed`,
    );
    lint(
      `${code(`const HTTP_INTERCEPTORS = Symbol(); export const provider = { provide: HTTP_INTERCEPTORS, useValue: revive };`)} //! claimed`,
    );
  });

  test("Firestore's `withConverter`", () =>
    lint(`import type { DocumentReference } from "@google-cloud/firestore";
      declare const doc: DocumentReference<Point>, table: { withConverter(): void };
      table.withConverter();
      doc.set(new Point()); //! throws`));
});
