import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, test } from "vitest";
import { BACKENDS, install } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";

const MODULES = path.join(BACKENDS, "node_modules");
const newProject = (files = {}) =>
  libraryProject({ home: BACKENDS, files, compilerOptions: { module: "preserve" } });

beforeAll(() => {
  install(BACKENDS);
});

describe("TypeORM", () => {
  const members = (options = "") => `import { DataSource, EntitySchema, Equal } from "typeorm";
    interface Member { id: number; badge: string; club?: { id: number } }
    const id = { type: Number, primary: true };
    const Members = new EntitySchema<Member>({ name: "member", columns: { id, badge: { type: String } }, relations: { club: { type: "many-to-one", target: "club" } } });
    const source = await new DataSource({ type: "sqljs", synchronize: true, entities: [Members, new EntitySchema({ name: "club", columns: { id } })], ${options} }).initialize();
    const members = source.getRepository(Members);
    await members.save({ id: 1, badge: "a" });
    const visit = JSON.parse("{}") as { badge?: string; id?: number };
    const { badge } = visit;
    const throws = (act: () => Promise<unknown>) => act().then(() => false, () => true);`;
  let older: ReturnType<typeof newProject>;

  beforeAll(() => {
    older = newProject();
    fs.cpSync(path.join(MODULES, "typeorm-0"), path.join(older.project.folder, "node_modules/typeorm"), {
      recursive: true,
      filter: (file) => !/\.map$|[\\/]typeorm-0[\\/]browser$/.test(file),
    });
  });

  test("0.3 reads some row where no condition is left", () =>
    older.check(`${members()}
      works(() => members.findOne({ where: { badge: visit.badge } }), null); //! unfiltered "\`visit.badge\` can be \`undefined\`, which TypeORM drops from the filter. No condition is left then"
      works(() => members.findOneBy({ badge }), null); //! unfiltered
      works(() => source.manager.findOneBy(Members, { badge: undefined }), null); //! unfiltered "This value is"
      works(() => members.existsBy({ badge }), false); //! unfiltered
      works(() => members.exists({ where: [{ badge }, { id: visit.id }] }), false); //! unfiltered "The other conditions"
      works(() => members.findOneBy({ club: { id: visit.id } }), null); //! unfiltered
      works(() => throws(() => members.findOneOrFail({ where: { badge } })), true); //! unfiltered
      works(() => members.findOneBy({ id: 2, badge }), null);
      works(() => members.findOneBy([{ id: 2 }, { badge }]), null);
      works(() => members.findOneBy({ badge: Equal(badge as string) }), null);
      works(async () => (await members.findBy({ badge })).length, 1);
      works(async () => (await members.delete({ badge })).affected, 0);
      works(async () => (await members.update({ badge }, { badge: "b" })).affected, 0);`));

  test("0.3 throws with its guard on", () =>
    older.check(`${members(`invalidWhereValuesBehavior: { undefined: "throw" }`)}
      works(() => throws(() => members.findOneBy({ badge })), true);`));

  test("0.3 has no guard in the option for null", () =>
    older.check(`${members(`invalidWhereValuesBehavior: { null: "throw" }`)}
      works(() => members.findOneBy({ badge }), null); //! unfiltered`));

  test("1 throws by default", () =>
    newProject().check(`${members()}
      works(() => throws(() => members.findOneBy({ badge })), true);`));

  test("1 reads some row with its guard off", () =>
    newProject().check(`${members(`invalidWhereValuesBehavior: { undefined: "ignore" }`)}
      works(() => members.findOneBy({ badge }), null); //! unfiltered`));
});

describe("Prisma", () => {
  /** A project with a client that Prisma has generated, which needs none of the engines that it would download. */
  function generated(features = "") {
    const made = newProject({
      "schema.prisma": `generator client {\nprovider = "prisma-client-js"\noutput = "client"\n${features}\n}
        datasource db {\nprovider = "sqlite"\n}
        model Member {\nid Int @id\nbadge String\nclubId Int\nclub Club @relation(fields: [clubId], references: [id])\n}
        model Club {\nid Int @id\nmembers Member[]\n}`,
    });
    execFileSync(process.execPath, [path.join(MODULES, "prisma/build/index.js"), "generate"], {
      cwd: made.project.folder,
      env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
    });
    return made;
  }

  /** Its driver runs each statement on the same two rows, and then takes the changes back. */
  const CLIENT = `import { createRequire } from "node:module"; import { PrismaClient } from "./client/index.js";
    const db = new (await createRequire(import.meta.url)("sql.js")()).Database();
    db.run("create table Club (id); create table Member (id, badge, clubId); insert into Club values (1); insert into Member values (1, 'a', 1)");
    const run = ({ sql, args }: any) => { db.run("begin"); const [rows] = db.exec(sql, args.map((each: any) => /^\\d+$/.test(each) ? Number(each) : each)); const count = db.getRowsModified(); db.run("rollback"); return { rows, count }; };
    const done = async () => {};
    const driver: any = { provider: "sqlite", adapterName: "sql.js", options: { usePhantomQuery: true }, commit: done, rollback: done, dispose: done,
      connect: async () => driver, startTransaction: async () => driver, executeRaw: async (query: any) => run(query).count,
      async queryRaw(query: any) { const { columns = [], values = [] } = run(query).rows ?? {}; return { columnNames: columns, columnTypes: columns.map((name: string) => name === "badge" ? 7 : 0), rows: values }; } };
    const prisma = new PrismaClient({ adapter: driver });
    const visit = JSON.parse("{}") as { badge?: string; id?: number; ids?: number[] };
    const { badge } = visit;
    const throws = (act: () => Promise<unknown>) => act().then(() => false, () => true);`;

  test("reads, updates and deletes any row where no condition is left", () =>
    generated().check(`${CLIENT}
      works(() => prisma.member.findFirst({ where: { badge } }), null); //! unfiltered "which Prisma drops"
      works(() => prisma.member.deleteMany({ where: { badge } }), { count: 0 }); //! unfiltered
      works(() => prisma.member.updateMany({ where: { id: { in: visit.ids } }, data: { badge: "b" } }), { count: 0 }); //! unfiltered
      works(() => prisma.member.deleteMany({ where: { AND: [{ badge: { equals: badge } }] } }), { count: 0 }); //! unfiltered
      works(() => prisma.member.deleteMany({ where: { NOT: { badge } } }), { count: 0 }); //! unfiltered
      works(() => prisma.member.findFirst({ where: { club: { id: visit.id } } }), null); //! unfiltered
      works(() => prisma.club.findFirst({ where: { members: { some: { badge } } } }), null); //! unfiltered
      works(() => prisma.$extends({}).member.deleteMany({ where: { badge } }), { count: 0 }); //! unfiltered
      works(() => prisma.$transaction((tx) => tx.member.deleteMany({ where: { badge } })), { count: 0 }); //! unfiltered
      works(() => prisma.member.findFirst({ where: { OR: [{ badge }, { id: visit.id }] } }), null);
      works(() => prisma.club.findFirst({ where: { members: { none: { badge } } } }), null);
      works(() => prisma.member.deleteMany({ where: { id: 2, badge } }), { count: 0 });
      works(() => throws(() => prisma.member.findUnique({ where: { id: visit.id } })), true);
      works(() => prisma.member.findMany({ where: { badge } }), [{ id: 1, badge: "a", clubId: 1 }]);
      works(() => ({ deleteMany: (_: { where: object }) => 0 }).deleteMany({ where: { badge } }), 0);`));

  test("throws with strictUndefinedChecks", () =>
    generated(`previewFeatures = ["strictUndefinedChecks"]`).check(`${CLIENT}
      works(() => throws(() => prisma.member.deleteMany({ where: { badge } })), true);`));
});

describe("MongoDB", () => {
  /** `sent` gives the filter as the driver encodes it for a server. */
  const members = (
    options,
  ) => `import { BSON, type Collection, MongoClient } from "mongodb"; import mongoose from "mongoose";
    interface Member { id: number; badge: string; club: { id?: number } }
    const client = new MongoClient("mongodb://unused", { ${options} });
    const members = client.db().collection<Member>("members");
    const encoded = (filter: object) => BSON.deserialize(BSON.serialize(filter, members.bsonOptions));
    const Members = mongoose.model("Member", new mongoose.Schema<Member>({ badge: String, id: Number }), "members", { connection: mongoose.createConnection() });
    const sent = (query: { cast(): object }) => encoded(query.cast());
    const { badge, id } = JSON.parse("{}") as Partial<Member>;`;
  const { check } = newProject();

  test("sends null by default", () =>
    check(`${members("")}
      works(() => sent(Members.deleteMany({ badge })), { badge: null });
      export const remove = () => members.deleteMany({ badge });`));

  test("drops the condition with ignoreUndefined", () =>
    check(`${members("ignoreUndefined: true")}
      works(() => sent(Members.deleteMany({ badge })), { badge: null }); //! unfiltered "which MongoDB drops"
      works(() => sent(Members.findOne({ badge })), { badge: null }); //! unfiltered
      works(() => sent(Members.findOne({ badge, id: 1 })), { id: 1 });
      export const remove = () => members.deleteMany({ badge }); //! unfiltered
      export const read = (given: Collection<Member>) => given.findOne({ badge }); //! unfiltered
      export const exact = () => members.findOne({ club: { id } });`));

  test("an option of one call is for that call", () =>
    newProject().lint(`import type { Collection } from "mongodb";
      export const clear = (members: Collection<{ badge: string }>, badge?: string) => [
        members.deleteMany({ badge }, { ignoreUndefined: true }), //! unfiltered
        members.deleteMany({ badge }),
      ];`));
});

describe("MikroORM", () => {
  /** Its driver gives back the filter that it gets. */
  const members = (
    options,
  ) => `import { Connection, DatabaseDriver, EntitySchema, MikroORM, Platform } from "@mikro-orm/core";
    class Echo extends (DatabaseDriver as any) {
      platform = new (class extends Platform {})();
      connection = new (Connection as any)(this.config);
      nativeDelete = async (_: string, where: object) => ({ affectedRows: where });
    }
    const Members = new EntitySchema<{ id: number; badge: string }>({ name: "Member", properties: { id: { type: "number", primary: true }, badge: { type: "string" } } });
    const em = MikroORM.initSync({ driver: Echo as never, clientUrl: "echo://unused/members", entities: [Members], ${options} }).em.fork();
    const { badge } = JSON.parse("{}") as { badge?: string };`;
  const { check } = newProject();

  test("asks for null by default", () =>
    check(`${members("")}
      works(() => em.nativeDelete(Members, { badge }), { badge: null });`));

  test("drops the condition with ignoreUndefinedInQuery", () =>
    check(`${members("ignoreUndefinedInQuery: true")}
      works(() => em.nativeDelete(Members, { badge }), { badge: null }); //! unfiltered "which MikroORM drops"
      works(() => em.getRepository(Members).nativeDelete({ badge }), { badge: null }); //! unfiltered
      works(() => em.nativeDelete(Members, { badge, id: 1 }), { id: 1 });`));
});

describe("loggers", () => {
  /** `says` tells whether the error's message is in what a call logs. */
  const LINES = `import { Writable } from "node:stream";
    let lines = "";
    const stream = new Writable({ write(line, _, done) { lines += String(line); done(); } });
    const says = async (act: () => unknown) => { lines = ""; act(); await new Promise(setImmediate); return lines.includes("cracked"); };
    const crack = () => new Error("cracked");
    const error = crack();
    class Told extends Error { toJSON() { return this.message; } }
    const told = new Told("cracked");`;
  const pino = (options = "") =>
    `${LINES} import pino from "pino"; const log = pino({ ${options} }, stream);`;
  const winston = (options = "") => `${LINES} import winston, { format } from "winston";
    const log = winston.createLogger({ transports: new winston.transports.Stream({ stream }), ${options} });`;
  const { check } = newProject();

  test("pino takes an error only by itself or as err", () =>
    check(`${pino()}
      works(() => says(() => log.error({ kiln: 1, error }, "stopped")), true); //! errorEmptied "which pino writes without its message" => err: error
      works(() => says(() => log.warn({ cause: crack() })), true); //! errorEmptied => err: crack()
      works(() => says(() => log.info({ job: { err: error } })), true); //! errorEmptied => none
      works(() => says(() => log.error({ errors: [error] })), true); //! errorEmptied => none
      works(() => says(() => log.child({ error }).info("stopped")), true); //! errorEmptied
      works(() => says(() => { try { throw crack(); } catch (e) { log.error({ e }); } }), true); //! caught => err: e
      works(() => says(() => { try { throw crack(); } catch (err) { log.error({ err }); } }), true);
      works(() => says(() => log.error({ err: error }, "stopped")), true);
      works(() => says(() => log.error(error, "stopped")), true);
      works(() => says(() => log.error({ error }, error.message)), true);
      works(() => says(() => log.error({ error, err: error })), true);
      works(() => says(() => log.error({ error: error.message })), true);
      works(() => says(() => log.error({ told })), true);`));

  test("pino's serializer is for its own key", () =>
    check(`${pino("serializers: { error: pino.stdSerializers.err }")}
      works(() => says(() => log.error({ error })), true);
      works(() => says(() => log.error({ cause: error })), true); //! errorEmptied`));

  test("pino's errorKey", () =>
    check(`${pino(`errorKey: "error"`)}
      works(() => says(() => log.error({ error })), true);`));

  test("pino's formatter may write any error", () =>
    check(`${pino("formatters: { log: (entry) => ({ text: Object.values(entry).join() }) }")}
      works(() => says(() => log.error({ error })), true);`));

  test.each([
    "",
    "format: format.combine(format.timestamp(), format.errors({ stack: true }), format.json())",
    "format: format.simple()",
    "format: format.printf(({ message, ...rest }) => `${message} ${JSON.stringify(rest)}`)",
  ])("winston loses an error in the metadata with { %s }", (options) =>
    check(`${winston(options)}
      works(() => says(() => log.error("stopped", { kiln: 1, error })), true); //! errorEmptied "which winston writes without its message" => none
      works(() => says(() => log.log({ level: "error", message: "stopped", err: error })), true); //! errorEmptied
      works(() => says(() => log.child({ error }).info("stopped")), true); //! errorEmptied
      works(() => says(() => { try { throw crack(); } catch (e) { log.warn("stopped", { e }); } }), true); //! caught
      works(() => says(() => log.error("stopped", crack())), true);
      works(() => says(() => log.error(\`stopped: \${error.message}\`, { error })), true);
      works(() => says(() => log.error("stopped", { told })), true);`),
  );

  test("winston inspects what a placeholder takes", () =>
    check(`${winston("format: format.combine(format.splat(), format.json())")}
      works(() => says(() => log.error("stopped: %o", { error })), true);`));

  test.each([
    "format: format.prettyPrint()",
    "format: format.combine(format((entry) => ({ ...entry, error: String(entry.error) }))(), format.json())",
    "format: format.json({ replacer: (_, value) => (value instanceof Error ? value.stack : value) })",
    "format: format.printf((entry) => `${entry.message} ${entry.error}`)",
  ])("winston writes an error in the metadata with { %s }", (options) =>
    check(`${winston(options)}
      works(() => says(() => log.error("stopped", { error })), true);`),
  );
});
