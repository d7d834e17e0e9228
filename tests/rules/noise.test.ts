import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

// What the types admit and a maintainer would not fix.

const { lint } = libraryProject({
  strictRules: ["require-plain-data", "require-comparable-elements", "valid-comparator"],
});

test("what is not true is reported by no preset", () => {
  lint(`type Pair = [number, number] & { brand: "pair" }; declare const pair: Pair;
    structuredClone(pair);
    export const copy = <T extends string | number | object, List extends Point[]>(value: T, list: List) => [JSON.stringify(value), JSON.stringify(list)];
    const limits: { max: number; rule?: RegExp } = { max: 1 };
    JSON.stringify(limits);
    declare const order: { id: number; tags: Set<string> };
    const kept: typeof order = JSON.parse(JSON.stringify(order));
    kept.tags = new Set(order.tags);`);
});

test("what a library left in doubt is for strict", () => {
  lint(`import type { ReactNode } from "react";
    declare const init: RequestInit, item: { label: ReactNode }, rule: { match: string | RegExp };
    JSON.stringify(init); //! emptied strict
    JSON.stringify(item); //! throws strict
    JSON.stringify(rule); //! emptied "\`rule.match\` can be a \`RegExp\`"`);
});

test("text for a log is reported only for a certain fault", () => {
  lint(`declare const maybe: { tags?: Set<string> }, surely: { tags: Set<string> };
    console.log("got " + JSON.stringify(maybe.tags)); //! emptied strict
    console.log("got " + JSON.stringify(surely.tags)); //! emptied`);
});

test("the message of an assertion is text for a log, and what is asserted is not", () => {
  lint(`declare const maybe: { tags?: Set<string> }; declare function expect(value: unknown, message?: string): void;
    expect(maybe, JSON.stringify(maybe)); //! emptied strict
    expect(JSON.stringify(maybe)); //! emptied`);
});

test("an error that has a message of its own is judged by its fields", () => {
  lint(`class Refusal extends Error { override message = "no"; code = 1; }
    class Clash extends Error { override message = "no"; keys = new Set<string>(); }
    JSON.stringify(new Refusal());
    JSON.stringify(new Clash()); //! emptied`);
});

test("a team's own policy stays exact", () => {
  lint(
    `declare function store<T>(value: T): void; declare const init: Pick<RequestInit, "signal">;
    store(init); //! emptied`,
    { settings: { policies: { own: { container: "store", plain: "json" } } } },
  );
});

test("a certain fault leads the message", () =>
  lint(`declare const state: { id?: bigint; deep: { byId: Map<string, 1> } };
    JSON.stringify(state); //! emptied "\`state.deep.byId\` is a"`));

test("a path starts at the name of its value", () =>
  lint(`declare const ids: bigint[];
    JSON.stringify(ids); //! throws "\`ids[]\` is a"`));

test("an open type claims nothing of parsed JSON", () =>
  lint(`declare const text: string;
    export const open = (): Object => JSON.parse(text);`));

test("a Pick of a class claims only data", () =>
  lint(`declare const text: string;
    class Store { get total() { return 1; } name = "" }
    (JSON.parse(text) as Pick<Store, "total">).total.toFixed();`));

test("a reused variable claims nothing of parsed JSON", () =>
  lint(`declare const client: { fetch(): Promise<Response> };
    export async function load() { let reply = await client.fetch(); if (reply.ok) reply = await reply.json(); return reply; }`));

test("a claim of an optional object with methods is left to strict", () =>
  lint(`declare const text: string;
    interface Options { logger?: { log(): void } }
    export const read = (): Options => JSON.parse(text); //! claimed strict
    export const use = (options: Options) => options.logger?.log();`));

test("a member that is deleted before the copy draws nothing", () =>
  lint(`declare const event: { body?: ReadableStream; id: number }, port: MessagePort;
    delete event.body;
    const message = { ...event, sent: true };
    port.postMessage(message);`));

test("an error that is logged for its own members is left to strict", () =>
  lint(`declare const failure: Error & { status: number };
    console.warn(JSON.stringify(failure)); //! errorEmptied strict`));
