// The helpers here are found on demand in the vitest project `quick`, and all at once in `all-helpers`.
import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "load.ts": `const attempt = <T>(make: () => T) => make();
      let last: any;
      export const refresh = (text: string) => { last = JSON.parse(text); };
      export const spread = (text: string) => ({ theme: "dark", ...JSON.parse(text) });
      export const merged = (text: string) => Object.assign({}, JSON.parse(text));
      export const attempted = (text: string) => attempt(() => JSON.parse(text));
      export const kept = () => last;`,
    "logs.ts": `export declare function emit(value: unknown): void;
      class Line { constructor(private value: unknown) {} show() { emit(this.value); } }
      export const lineOf = (text: string) => new Line(text);`,
    "mail.ts": `export function send(value: unknown) { return value; }
      export const senders = [send];
      export function notify(value: unknown) { send(value); }
      export interface Tools { go: typeof notify }`,
    "packet.ts": `export interface Packet<T> { value: T }
      declare global { type GlobalPacket<T> = Packet<T>; }`,
    "node_modules/wire/package.json": { name: "wire", types: "index.d.ts" },
    "node_modules/wire/index.d.ts": "export type Frame<T> = { packet: GlobalPacket<T> };",
  },
});
const under = (policy) => ({ settings: { policies: { team: policy } } });

test("a parsed result is followed through copies, callbacks and variables of another file", () => {
  expectMarks(
    project,
    `import { attempted, kept, merged, spread } from "./load.js";
    interface Loan { due: Date }
    (spread("") as Loan).due.getTime(); //! claimed
    (merged("") as Loan).due.getTime(); //! claimed
    (attempted("") as Loan).due.getTime(); //! claimed
    (kept() as Loan).due.getTime(); //! claimed`,
  );
});

test("a traced member is followed into a field that another method reads", () => {
  expectMarks(
    project,
    `import { lineOf } from "./logs.js";
    declare const user: { password: string };
    lineOf(user.password); //! tracedMember`,
    under({ container: "emit", lacks: "password", traced: true }),
  );
});

test("a helper is followed where only a type tells that a member holds it", () => {
  expectMarks(
    project,
    `import type { Tools } from "./mail.js";
    declare const tools: Tools;
    tools.go(new Date()); //! denied`,
    under({ container: "send", deny: "Date" }),
  );
});

test("a library's type passes on what a global type of the project inherits", () => {
  expectMarks(
    project,
    `import type { Frame } from "wire";
    export type Dated = Frame<Date>; //! denied`,
    under({ container: "Packet", deny: "Date" }),
  );
});
