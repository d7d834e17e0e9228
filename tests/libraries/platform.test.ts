import { describe, test } from "vitest";
import { libraryProject } from "../support/libraries.js";
import { applyEdit, editsOf } from "../support/project.js";
import { DECLARED } from "../support/run.js";

const { project, check, lint } = libraryProject({
  files: { "view.tsx": "" },
  compilerOptions: { module: "preserve", jsx: "react-jsx", lib: ["ESNext", "DOM", "DOM.Iterable"] },
  strictRules: ["require-plain-data", "no-misused-container", "no-identity-lookup"],
});

describe("process.env", () => {
  const STORED = `import { env } from "node:process";
    const { zone } = JSON.parse("{}") as { zone?: string };
    const stored = (act: () => unknown) => { delete process.env.ZONE; act(); return process.env.ZONE; };`;

  test("stores undefined as text", () =>
    check(`${STORED}
      works(() => stored(() => { process.env.ZONE = undefined; }), undefined); //! stringified "the text \`"undefined"\`" => delete process.env.ZONE;
      works(() => stored(() => { process.env["ZONE"] = zone; }), undefined); //! stringified "\`zone\` can be" => if (zone === undefined) delete process.env["ZONE"]; else
      works(() => stored(() => { const before = process.env.ZONE; process.env.ZONE = "a"; process.env.ZONE = before; }), undefined); //! stringified
      works(() => stored(() => { process.env.ZONE ??= zone; }), undefined); //! stringified => none
      works(() => stored(() => { env.ZONE = zone?.trim(); }), undefined); //! stringified => none
      works(() => stored(() => { const { env: own } = process; own.ZONE = zone; }), undefined); //! stringified
      works(() => stored(() => Object.assign(process.env, { ZONE: zone })), undefined); //! stringified
      works(() => stored(() => { if (zone) process.env.ZONE = zone; }), undefined);
      works(() => stored(() => { process.env.ZONE = zone ?? ""; }), "");
      works(() => stored(() => Object.assign(process.env, { ...process.env }, {} as { ZONE?: string })), undefined);
      works(() => { const copy: NodeJS.ProcessEnv = { ...process.env }; copy.ZONE = zone; return copy.ZONE; }, undefined);`));

  test("a file that replaces it with a copy has an ordinary object", () =>
    lint(`const saved = process.env;
      process.env = { ...saved };
      process.env.ZONE = undefined;`));

  test("the suggestion deletes the variable, also in a branch", () => {
    const code = `${STORED}
      works(() => stored(() => { if (env.PATH) process.env.ZONE = zone; else process.env.ZONE = "b"; }), undefined);`;
    const [report] = project.lint(DECLARED + code).reports;
    return check(applyEdit(DECLARED + code, editsOf(report)[0]).slice(DECLARED.length));
  });

  test("the entries of a record, and those of a saved environment", () =>
    lint(`export function apply(overrides: Record<string, string | undefined>) {
        for (const [name, value] of Object.entries(overrides)) process.env[name] = value; //! stringified
        for (const name of Object.keys(overrides)) process.env[name] = overrides[name]; //! stringified
      }
      export function restore(saved: NodeJS.ProcessEnv, names: string[]) {
        for (const [name, value] of Object.entries(saved)) process.env[name] = value; //! stringified strict
        for (const name in saved) process.env[name] = saved[name]; //! stringified strict
        for (const name of names) process.env[name] = saved[name]; //! stringified
      }`));

  test("what only noUncheckedIndexedAccess makes optional", () =>
    libraryProject({ compilerOptions: { noUncheckedIndexedAccess: true } }).lint(
      `export function apply(zones: string[], rows: { zone: string }[], table: Record<string, string>) {
        process.env.ZONE = zones[0]; //! stringified strict
        process.env.ZONE = rows[0]?.zone; //! stringified strict
        for (const name of Object.keys(table)) process.env[name] = table[name]; //! stringified strict
      }`,
    ));

  test("a parameter that every call gives", () =>
    lint(`const choose = (zone?: string) => { process.env.ZONE = zone; }; //! stringified strict
      choose("a");`));
});

describe("a React element in a structured clone", () => {
  test("throws", () =>
    check(`import { createElement, type ReactNode } from "react";
      interface Step { hint?: ReactNode }
      const rich: Step[] = [{ hint: createElement("em") }], bare: Step[] = [{ hint: "soak" }];
      works(() => structuredClone(createElement("em")).type, "em"); //! throws
      works(() => structuredClone(rich).length, 1); //! throws
      works(() => structuredClone({ type: "em", props: {}, key: null }).type, "em");`));

  test("is found where JSX makes it", () =>
    lint(
      `import type { ReactElement, ReactNode } from "react";
      interface Step { title: string; hint?: ReactNode; steps?: Step[] }
      const steps = (): Step[] => [{ title: "a", hint: <em>b</em> }];
      const nested = (): Step[] => [{ title: "a", steps: [{ title: "b", hint: <>c</> }] }];
      structuredClone(steps()); //! throws
      structuredClone(nested()); //! throws
      structuredClone({ icon: <br /> }); //! throws
      history.pushState({ icon: <br /> }, ""); //! throws
      export const copy = (tab: { icon: ReactElement }) => structuredClone(tab); //! throws
      export const mayHold = (step: { hint: ReactNode }) => structuredClone(step); //! throws strict
      structuredClone(steps().map(({ title }) => ({ title })));`,
      { name: "view.tsx" },
    ));
});

describe("a listener that is removed", () => {
  const COUNTER = `import { EventEmitter } from "node:events"; import mitt from "mitt"; import { Emitter } from "@socket.io/component-emitter";
    let calls = 0;
    const count = () => { calls++; };
    const counter = () => () => { calls++; };
    const heard = (act: () => unknown) => { calls = 0; act(); return calls; };
    const tick = new Event("tick");`;

  test("by a new function stays", () =>
    check(`${COUNTER}
      works(() => heard(() => { const clock = new EventTarget(); clock.addEventListener("tick", count.bind(null)); clock.removeEventListener("tick", count.bind(null)); clock.dispatchEvent(tick); }), 0); //! freshListener "\`removeEventListener\` finds a listener by identity"
      works(() => heard(() => new EventEmitter().on("tick", () => count()).off("tick", () => count()).emit("tick")), 0); //! freshListener
      works(() => heard(() => new EventEmitter().on("tick", counter()).removeListener("tick", counter()).emit("tick")), 0); //! freshListener
      works(() => heard(() => { const other = () => count(); process.on("message", count).off("message", other).emit("message", 1, undefined); process.off("message", count); }), 0); //! freshListener
      works(() => heard(() => { const bus = mitt(); bus.on("tick", () => count()); bus.off("tick", () => count()); bus.emit("tick"); }), 0); //! freshListener
      works(() => heard(() => new Emitter<any, any>().on("tick", () => count()).off("tick", () => count()).emit("tick")), 0); //! freshListener`));

  test("by a new wrapper stays", () =>
    check(`${COUNTER} import _ from "lodash"; import { throttle } from "es-toolkit";
      works(() => heard(() => new EventEmitter().on("tick", _.once(count)).off("tick", _.once(count)).emit("tick")), 0); //! freshListener
      works(() => heard(() => new EventEmitter().on("tick", _.throttle(count)).off("tick", _.throttle(count)).emit("tick")), 0); //! freshListener
      works(() => heard(() => new EventEmitter().on("tick", throttle(count, 9)).off("tick", throttle(count, 9)).emit("tick")), 0); //! freshListener
      works(() => heard(() => { const kept = _.throttle(count); new EventEmitter().on("tick", kept).off("tick", kept).emit("tick"); }), 0);`));

  test("by the function that was added goes", () =>
    check(`${COUNTER}
      works(() => heard(() => new EventEmitter().on("tick", count).off("tick", count).emit("tick")), 0);
      works(() => heard(() => { const own = counter(); new EventEmitter().on("tick", own).off("tick", own).emit("tick"); }), 0);
      works(() => heard(() => { const bus = new EventEmitter(); bus.on("tick", function once() { count(); bus.off("tick", once); }); bus.emit("tick"); bus.emit("tick"); }), 1);
      works(() => heard(() => { const bus = new EventEmitter(); const once = () => { count(); bus.off("tick", once); }; bus.on("tick", once); bus.emit("tick"); bus.emit("tick"); }), 1);
      works(() => heard(() => { const clock = new EventTarget(); clock.addEventListener("tick", count); clock.removeEventListener("tick", count, { capture: false }); clock.dispatchEvent(tick); }), 0);`));

  test("from the DOM's targets, and from subclasses", () =>
    lint(`import { EventEmitter } from "node:events";
      declare function onCleanup(act: () => void): void;
      window.removeEventListener("resize", () => {}); //! freshListener
      removeEventListener("resize", function () {}); //! freshListener
      document.querySelector("a")?.removeEventListener("click", () => {}); //! freshListener
      matchMedia("print").removeListener(() => {}); //! freshListener
      export class Clock extends EventEmitter {
        private readonly kept = this.tick.bind(this);
        tick() {}
        start() { this.on("tick", this.kept); }
        stop() { this.off("tick", this.kept); this.off("tick", this.tick); }
        halt() { this.off("tick", this.tick.bind(this)); } //! freshListener
      }
      export function watch() { const move = () => {}; onCleanup(() => removeEventListener("resize", move)); addEventListener("resize", move); }
      export function drag() { function end() { removeEventListener("mouseup", end); } addEventListener("mouseup", end); }
      export function reset() { const move = () => {}; removeEventListener("resize", move); addEventListener("resize", move); } //! freshListener
      ({ off(done: () => void) { done(); } }).off(() => {});`));
});

describe("a spread of what may be Headers", () => {
  test("loses the headers that unseen code gives", () =>
    check(`const echo = (async (_, init) => new Headers(init?.headers).get("a")) as (...given: Parameters<typeof fetch>) => Promise<any>;
      const client = Reflect.get({ use: (send: typeof fetch) => send("/", { headers: new Headers({ a: "1" }) }) }, "use") as (send: typeof fetch) => unknown;
      works(() => client((url, init) => echo(url, { headers: { ...init?.headers } })), "1"); //! spread => ...Object.fromEntries(new Headers(init?.headers))
      works(() => client((url, init) => echo(url, { headers: { ...(init?.headers as Record<string, string>) } })), "1"); //! spread => Object.fromEntries(new Headers(init?.headers))
      works(() => client((url, init) => echo(url, { headers: new Headers(init?.headers) })), "1");`));

  test("in a function that is handed out", () =>
    lint(`export function signed(send: typeof fetch): typeof fetch {
        return (url, init) => send(url, { headers: { ...init?.headers } }); //! spread
      }
      globalThis.fetch = (url, init?: RequestInit) => fetch(url, { headers: { ...(init?.headers ?? {}) } }); //! spread
      const both = (url: RequestInfo | URL, init?: RequestInit) => fetch(url, { headers: { ...init?.headers } }); //! spread
      declare function connect(options: { fetch: typeof fetch }): void;
      both("/", { headers: { a: "1" } }); connect({ fetch: both });
      export const cast = (init: RequestInit) => ({ ...(init.headers as Record<string, string>) }); //! spread
      export const told = ({ headers }: RequestInit) => (headers instanceof Headers ? {} : { ...(headers as Record<string, string>) });`));

  test("behind a cast, where every call is seen", () =>
    lint(`const send = (init: RequestInit) => ({ ...(init.headers as Record<string, string>) }); //! spread strict
      send({ headers: { a: "1" } });
      const resend = (init: RequestInit) => ({ ...(init.headers as Record<string, string>) }); //! spread
      resend({ headers: new Headers() });
      export const own = (tags: Set<string> | { a: string }) => ({ ...(tags as { a: string }) });`));
});
