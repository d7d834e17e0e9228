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
    console.log("got " + JSON.stringify(maybe)); //! emptied strict
    console.log("got " + JSON.stringify(surely)); //! emptied`);
});

test("a team's own policy stays exact", () => {
  lint(
    `declare function store<T>(value: T): void; declare const init: Pick<RequestInit, "signal">;
    store(init); //! emptied`,
    { settings: { policies: { own: { container: "store", plain: "json" } } } },
  );
});

test("a certain fault leads the message, and a path has a root", () => {
  lint(`declare const state: { id?: bigint; deep: { byId: Map<string, 1> } }, ids: bigint[];
    JSON.stringify(state); //! emptied "\`state.deep.byId\` is a"
    JSON.stringify(ids); //! throws "\`ids[]\` is a"`);
});
