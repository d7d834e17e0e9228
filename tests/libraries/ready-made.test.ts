import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { READY_MADE } from "../../src/catalog/ready-made/index.js";
import { LIBRARIES, ROOT } from "../support/folders.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  parent: path.join(LIBRARIES, ".tmp"),
  compilerOptions: { experimentalDecorators: true },
});
const lint = (name, code, settings: unknown = true) =>
  expectMarks(project, code, { settings: { policies: { [name]: settings } } });

const USER = "declare const user: { id: string; password: string };";

test("the manual has the name and the sentence of each", () => {
  const rows = fs
    .readFileSync(path.join(ROOT, "docs/ready-made.md"), "utf8")
    .matchAll(/^\| `(.*?)` +\| (.*?) +\|$/gm);
  expect([...rows].map(([, name, covers]) => [name, covers])).toEqual(
    READY_MADE.map(({ name, covers }) => [name, covers]),
  );
});

test("they are off by default", () => {
  const code = `${USER} console.log(user); export const all = new Map<object, any>(), jobs = [Promise.resolve()];`;
  expect(project.lint(code).reports).toEqual([]);
});

test("`no-any` reports a written `any`, and writes `unknown`", () => {
  lint(
    "no-any",
    `const cache = new Map<string, any>(); //! denied => Map<string, unknown>
    type Rows = any[]; //! denied => unknown[]
    type Bag = Record<string, any>; //! denied
    type Seen = ReadonlySet<any>; //! denied
    const owners = new WeakMap<any, string>(); //! denied
    const inferred = new Map(); declare function show(value: any): void;
    type IsList<T> = T extends any[] ? 1 : 0;`,
  );
});

test("`primitive-keys` reports keys and members that are objects", () => {
  lint(
    "primitive-keys",
    `new Map<{ x: number }, string>(); //! denied "compared by identity"
    new Set([new Date()]); //! denied
    declare const pairs: ReadonlyMap<[number, number], string>; //! denied
    enum Kind { A } new Map<Kind | (string & { id: 1 }), object>(); new Map(); new WeakMap<object, string>();`,
  );
});

test("`no-stored-promises` leaves a function's own array alone", () => {
  lint(
    "no-stored-promises",
    `new Map<string, Promise<number>>(); //! denied
    new Set<PromiseLike<void>>(); //! denied
    const jobs: Promise<void>[] = []; //! denied
    class Loader { pending: Record<string, Promise<void>> = {}; } //! denied
    async function all(ids: string[]) { const each = ids.map(async (id) => id); return Promise.all(each); }`,
  );
});

test("`readonly-exports` is about the exported variables themselves", () => {
  lint(
    "readonly-exports",
    `export const ROLES = ["admin"]; //! forbidden
    export const sizes: string[] = []; //! forbidden => readonly string[]
    export const cache = new Map<string, number>(); //! forbidden
    const listed = new Set([1]); export { listed }; //! forbidden
    export const fixed = ["a"] as const, view: ReadonlyMap<string, number[]> = new Map(), frozen = Object.freeze([1]);
    const own = [1]; export const sum = (all: number[]) => all.concat(own);
    export interface Order { lines: string[] } export const order: Order = { lines: [] };`,
  );
});

test.each([
  "password",
  "PASSWORD",
  "passwordHash",
  "hashed_password",
  "clientSecret",
  "api_key",
  "API_KEY",
  "x-api-key",
  "accessToken",
  "token",
  "privateKey",
  "authorization",
])("`no-secrets` knows %s", (name) => {
  lint(
    "no-secrets",
    `declare const row: { "${name}": string };\nconsole.log(row); //! unwantedMember "${name}"`,
  );
});

test("`no-secrets` leaves namesakes and masks alone", () => {
  lint(
    "no-secrets",
    `${USER} enum Field { Password = "password" } const MASK = "[redacted]";
    declare const row: { commitHash: string; tokenCount: number; maxTokens: number; nextPageToken: string; publicKey: string;
      hasPassword: boolean; passwordChangedAt: string; token: { kind: number }; secretary: string; key: string };
    console.log(row, row.commitHash, Field.Password, new URL("https://example.com"), process.env.NEXT_PUBLIC_API_KEY);
    console.log({ ...user, password: MASK }, { id: user.id, password: "hidden" }, { password: Boolean(user.password) });
    const copy: Partial<typeof user> = { ...user }; delete copy.password;
    const masked = { ...user }; masked.password = "hidden";
    class Vault { #password = ""; id = 1; }
    console.log(copy, masked, new Vault());
    declare function Column(options: { select: boolean }): PropertyDecorator;
    class Row { @Column({ select: false }) password?: string } declare const loaded: Row;
    console.log(loaded);
    console.log(loaded.password); //! tracedMember
    const fixed = { password: "hunter2" };
    console.log(fixed); //! unwantedMember
    console.log({ ...user, password: MASK, apiKey: String(row.key) }); //! unwantedMember "apiKey"`,
  );
});

test("`no-secrets` holds for the console and for pino, in each form of call", () => {
  lint(
    "no-secrets",
    `import { pino } from "pino"; import Fastify from "fastify"; ${USER}
    console.error("key", process.env.STRIPE_SECRET_KEY); //! tracedMember
    const { warn } = console;
    warn(user); //! unwantedMember
    void Promise.resolve(user).then(console.log); //! unwantedMember
    const logger = pino(), child = logger.child({ id: user.id });
    logger.info({ user }, "signed in"); //! unwantedMember "pino does not allow the member \`password\`, at \`user.password\`"
    child.warn("bad %s", user.password); //! tracedMember
    logger.child({ user }); //! unwantedMember
    Fastify().get("/", (request) => { request.log.info(request.headers.authorization); }); //! tracedMember
    const say = (text: string) => { child.info(text); };
    say(\`as \${user.password}\`); //! tracedMember
    logger.info({ id: user.id }, "signed in");`,
  );
});

test("`no-secrets` holds for the responses of the servers", () => {
  lint(
    "no-secrets",
    `import express from "express"; import Fastify from "fastify"; import { Hono } from "hono"; import Koa from "koa";
    import { Controller, Get, Logger } from "@nestjs/common"; ${USER}
    express().get("/", (_, response) => { response.status(200).json({ user }); }); //! unwantedMember
    express().get("/", (_, response) => { response.send(\`Yours is \${user.password}\`); }); //! tracedMember
    Fastify().get("/", async () => user); //! unwantedMember
    Fastify().get("/", (_, reply) => { reply.send({ hash: user.password }); }); //! tracedMember
    new Hono().get("/", (context) => context.json(user)); //! unwantedMember
    new Koa().use((context) => { context.body = user; }); //! unwantedMember
    Response.json(user); //! unwantedMember
    new Response(JSON.stringify(user)); //! tracedMember
    new Logger().log(user.password); //! tracedMember
    @Controller() class Users {
      @Get() one(): { id: string } { return user; } //! unwantedMember
      @Get() safe() { return { id: user.id }; }
    }`,
  );
});

test("a team adds names and containers to `no-secrets`", () => {
  lint(
    "no-secrets",
    `${USER} declare const card: { pin: number }; declare class Audit { write<T>(what: string, detail: T): void }
    console.log(card.pin); //! tracedMember
    console.log(user); //! unwantedMember
    new Audit().write(user.password, 1); //! tracedMember
    new Audit().write("", card); //! unwantedMember "Ask first."`,
    { also: { lacks: "pin", container: "Audit.write" }, message: "Ask first." },
  );
});

test("a team's own policy of the same name replaces one", () => {
  lint(
    "no-any",
    `type Rows = any[];
    new Map(); //! denied`,
    { container: "Map", deny: "any" },
  );
});
