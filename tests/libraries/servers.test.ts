import { test } from "vitest";
import { libraryProject, SERVE } from "../support/libraries.js";

const { check, lint } = libraryProject({ compilerOptions: { experimentalDecorators: true } });

test("fastify", async () => {
  await check(`import Fastify, { type FastifyInstance } from "fastify";
    import { Readable } from "node:stream";
    async function answer(add: (app: FastifyInstance) => unknown) { const app = Fastify(); add(app); return (await app.inject("/")).body; }
    const schema = { response: { 200: { type: "object", properties: { id: { type: "integer" } } } } };
    works(() => answer((app) => app.get("/", (_, reply) => { void reply.code(200).send({ tags: tags() }); })), '{"tags":["a"]}'); //! emptied "Fastify"
    works(() => answer((app) => app.get("/", async () => ({ id: 1n }))), '{"id":1}'); //! throws
    works(() => answer((app) => app.route({ method: "GET", url: "/", handler: async () => ({ tags: tags() }) })), '{"tags":["a"]}'); //! emptied
    works(() => answer((app) => app.get("/", { schema }, async () => ({ id: 1n }))), '{"id":1}');
    works(() => answer((app) => app.get("/", { schema }, (_, reply) => { void reply.send({ id: 1n }); })), '{"id":1}');
    works(() => answer((app) => app.get("/", async (_, reply) => reply.send(Buffer.from("hi")))), "hi");
    works(() => answer((app) => app.get("/", async () => Readable.from(["hi"]))), "hi");
    works(() => answer((app) => app.get("/", async () => new Response("hi"))), "hi");
    works(() => answer((app) => app.get("/", async () => ({ at: epoch() }))), '{"at":"1970-01-01T00:00:00.000Z"}');`);
  lint(`import Fastify from "fastify";
    const app = Fastify();
    app.setReplySerializer(String);
    app.get("/", async () => tags());`);
});

test("hono", () =>
  check(`import { type Handler, Hono } from "hono";
    const answer = async (handler: Handler) => (await new Hono().onError((_, c) => c.text("")).post("/", handler).request("/", { method: "POST", body: '{"at":"1970"}' })).text();
    works(() => answer((c) => c.json({ tags: tags() })), '{"tags":["a"]}'); //! emptied "Hono"
    works(() => answer((c) => c.json({ ids: [1n] }, 201)), '{"ids":[1]}'); //! throws
    works(() => answer((c) => c.json({ tags: [...tags()] })), '{"tags":["a"]}');
    works(() => answer(async (c) => c.text(String((await c.req.json<{ at: Date }>()).at.getTime()))), "0"); //! claimed
    works(() => answer(async (c) => c.text((await c.req.json<{ at: string }>()).at)), "1970");`));

test("koa", () =>
  check(`${SERVE} import Koa, { type Middleware } from "koa";
    import { Readable } from "node:stream";
    const answer = async (middleware: Middleware) => (await fetch(await serve(new Koa().on("error", () => {}).use(middleware).callback()))).text();
    works(() => answer((ctx) => { ctx.body = { tags: tags() }; }), '{"tags":["a"]}'); //! emptied "Koa"
    works(() => answer((ctx) => { ctx.response.body = { id: 1n }; }), '{"id":1}'); //! throws
    works(() => answer((ctx) => { ctx.body = { list: Promise.resolve([]) }; }), '{"list":[]}'); //! unawaited
    works(() => answer((ctx) => { ctx.body = Buffer.from("hi"); }), "hi");
    works(() => answer((ctx) => { ctx.body = Readable.from(["hi"]); }), "hi");
    works(() => answer((ctx) => { const own = { body: new Set<string>() }; own.body = tags(); ctx.body = [...own.body]; }), '["a"]');`));

test("nest", async () => {
  await check(`import "reflect-metadata";
    import { Controller, Get, Module, StreamableFile } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { of } from "rxjs";
    async function answer(make: () => new () => object) {
      @Module({ controllers: [make()] }) class Root {}
      const app = await NestFactory.create(Root, { logger: false });
      await app.listen(0, "127.0.0.1");
      return (await fetch(await app.getUrl())).text();
    }
    works(() => answer(() => { @Controller() class C { @Get() async all() { return { tags: tags() }; } } return C; }), '{"tags":["a"]}'); //! emptied "Nest"
    works(() => answer(() => { @Controller() class C { @Get() one(): { id: bigint } { return { id: 1n }; } } return C; }), '{"id":1}'); //! throws
    works(() => answer(() => { @Controller() class C { @Get() one() { return of({ id: 1 }); } other() { return tags(); } } return C; }), '{"id":1}');
    works(() => answer(() => { @Controller() class C { @Get() one() { return new StreamableFile(Buffer.from("hi")); } } return C; }), "hi");
    works(() => answer(() => { @Controller() class C { @Get() one() { return new Point(); } } return C; }), '{"x":3}');`);
  lint(`import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from "@nestjs/common";
    @Controller() @UseInterceptors(ClassSerializerInterceptor) export class C { @Get() all() { return { tags: tags() }; } }`);
});

test("express-session", () =>
  check(`${SERVE} import express, { type Request } from "express";
    import session from "express-session";
    declare module "express-session" { interface SessionData { tags: Set<string>; at: Date; names: string[] } }
    async function stored(write: (req: Request) => void) {
      const store = new session.MemoryStore();
      await fetch(await serve(express().use(session({ secret: "s", store, resave: false, saveUninitialized: false })).get("/", (req, res) => { write(req); res.end(); })));
      return new Promise<session.SessionData>((resolve) => store.all((_, all) => resolve(Object.values(all ?? {})[0])));
    }
    works(async () => (await stored((req) => { req.session.tags = tags(); })).tags, tags()); //! emptied "session"
    works(async () => (await stored((req) => { req.session.at = epoch(); })).at, epoch()); //! changed
    works(async () => (await stored((req) => { req.session.names = ["a"]; })).names, ["a"]);`));

test("socket.io", () =>
  check(`import { createServer } from "node:http";
    import { Server } from "socket.io";
    import { io, type Socket } from "socket.io-client";
    interface Events { tags(value: Set<string>): void; at(value: Date): void; bytes(value: { file: Buffer }): void; ask(value: number, done: () => void): void }
    const http = createServer().listen(0, "127.0.0.1"), server = new Server<Events, Events>(http);
    await new Promise((resolve) => http.once("listening", resolve));
    const client: Socket<Events, Events> = io("http://127.0.0.1:" + (http.address() as { port: number }).port);
    const peer = await new Promise<import("socket.io").Socket<Events, Events>>((resolve) => server.once("connection", resolve));
    const heard = (send: () => unknown) => new Promise((resolve) => { for (const end of [peer, client]) end.onAny((_, value) => resolve(value)); send(); });
    works(() => heard(() => client.emit("tags", tags())), tags()); //! emptied "socket.io"
    works(() => heard(() => peer.emit("at", epoch())), epoch()); //! changed
    works(() => heard(() => server.to(peer.id).emit("tags", tags())), tags()); //! emptied
    works(() => heard(() => server.emit("bytes", { file: Buffer.from("a") })), { file: Buffer.from("a") });
    works(() => heard(() => client.emit("ask", 1, () => {})), 1);`));

test("a caught value that is logged and then sent whole is left to strict", () => {
  libraryProject()
    .lint(`import type { Response } from "express"; declare const res: Response, run: () => void;
    try { run(); } catch (error) { console.error(error); res.status(500).json(error); } //! caught strict
    try { run(); } catch (error) { console.error(error); res.json({ message: error }); } //! caught
    try { run(); } catch (error) { res.json(error); } //! caught`);
});
