import { expect, test } from "vitest";

import { libraryProject } from "../support/libraries.js";

const files = Object.fromEntries(
  Array.from({ length: 300 }, (_, index) => [`other${String(index)}.ts`, "export {};"]),
);
const strictRules = [
  "require-plain-data",
  "require-comparable-elements",
  "no-misused-container",
  "no-identity-lookup",
];
const { lint, project } = libraryProject({ files: { ...files, "case.test.ts": "" }, strictRules });
const ORDERS = `
  interface Order { tags: Set<string>; owner: { id: number } } declare const order: Order, orders: Order[], sizes: number[];
  declare function pick<T, R>(from: T, get: (from: T) => R): R;
`;

test("a fault is found however the value got its type", () => {
  lint(`${ORDERS}
    JSON.stringify({ order }); //! emptied
    orders.map((each) => JSON.stringify(each)); //! emptied
    sizes.map((size) => size * 2).sort(); //! numbersAsText
    Object.keys(order.tags); //! keys
    const byId = new Map<string, Set<number>>(); Object.keys(byId.get("b")!); //! keys
    class Vault { put(value: unknown) { return JSON.stringify(value); } }
    class Service { constructor(private readonly backend: Vault) {} run() { this.backend.put(order); } } //! emptied
    const { stringify } = JSON; stringify(order); //! emptied
    JSON.stringify(pick(order, (each) => each.tags)); //! emptied`);
});

test("a value is followed through promises, lists and records", () => {
  lint(`${ORDERS} declare const ids: string[], byId: Record<string, Order>;
    declare function load(id: string): Promise<Order>; declare function find(id: string): Order;
    const [loaded, count] = await Promise.all([load("a"), Promise.resolve(1)]);
    JSON.stringify({ loaded }); //! emptied
    JSON.stringify({ count });
    JSON.stringify(await Promise.all(ids.map(load))); //! emptied
    JSON.stringify(ids.map(load)); //! unawaited
    JSON.stringify(ids.map(async (id) => id)); //! unawaited
    JSON.stringify(ids.map(find)); //! emptied
    void load("a").then((each) => JSON.stringify(each)); //! emptied
    JSON.stringify(orders.find((each) => each.owner.id === 1)); //! emptied
    const [first] = orders; JSON.stringify(first); //! emptied
    const picked = []; for (const each of orders) picked.push(each); JSON.stringify(picked); //! emptied
    for (const [id, each] of Object.entries(byId)) JSON.stringify([id, each]); //! emptied
    Object.entries(byId).map(([, each]) => JSON.stringify(each)); //! emptied
    Object.values(byId).map((each) => JSON.stringify(each)); //! emptied
    JSON.stringify(orders.reduce((all, each) => all.add(each.owner.id), new Set<number>())); //! emptied
    JSON.stringify([...order.tags, ...Array.from(order.tags)]);`);
});

test("a value is followed through copies, wrappers and a test of its class", () => {
  lint(`import { useMemo, useState } from "react"; ${ORDERS}
    const { owner, ...rest } = order; JSON.stringify(rest); //! emptied
    const { tags: _, ...plain } = order; JSON.stringify(plain);
    JSON.stringify(Object.assign({}, order)); //! emptied
    const memo = useMemo(() => ({ order }), []); JSON.stringify({ memo }); //! emptied
    const [seen] = useState(() => new Set(sizes)); Object.keys(seen); //! keys
    const [counts] = useState(new Map<Date, number>()); counts.get(new Date()); //! freshKey
    try { owner.id++; } catch (caught) { if (caught instanceof Error) JSON.stringify({ caught }); } //! errorEmptied`);
});

test("a function that is passed to a list, a promise or an emitter is a site", () => {
  lint(`${ORDERS} const encode = <T,>(value: T) => JSON.stringify(value);
    orders.map(encode); //! emptied
    void Promise.resolve(order).then(encode); //! emptied
    encode.call(undefined, order); //! emptied`);
});

test("a class is passed over if a package's toJSON writes it, and otherwise is not", () => {
  lint(`import { Decimal } from "decimal.js";
    class Money extends Decimal { tags = new Set<string>(); } JSON.stringify(new Money(1));
    class Base { toJSON(): { tags: Set<string> } { return { tags: tags() }; } } class Derived extends Base {} JSON.stringify(new Derived()); //! emptied`);
});

test("a fault that depends on the receiver, on a cast or on its place in a literal is seen", () => {
  lint(`${ORDERS}
    structuredClone({ at: new Point() }).at.length(); //! classLost
    new URLSearchParams(order.owner as any);
    new URLSearchParams({ owner: { id: 1 } } as any); //! stringified
    const price = { net: new Point(), gross: new Point() }; price.net < price.gross; //! unordered
    const names = ["a"]; "b" in names; //! elementTest
    const rows = new Array<number[]>(2).fill([]); rows[0].push(1); //! sharedFill`);
});

test("keys are read through helpers, chains and lists of keys", () => {
  lint(`import _ from "lodash"; import { MinPriorityQueue } from "@datastructures-js/priority-queue"; ${ORDERS}
    const latest = () => orders.filter(Boolean);
    _.sortBy(latest(), "owner"); //! unordered
    _.orderBy(orders, ["owner"], ["asc"]); //! unordered
    _.chain(orders).sortBy((each) => each.owner); //! unordered
    _.sortBy(orders, (each) => each.owner.id);
    _.uniqBy(orders, (each) => [each.owner.id]); //! freshKeys
    new MinPriorityQueue<Order>(undefined, orders); //! unordered`);
});

test("a library's method is found at the end of a chain on a declared receiver", () => {
  lint(`import type { Server } from "socket.io"; ${ORDERS}
    class Gateway { declare hub: Server; tell() { this.hub.to("room").emit("order", order); } } //! emptied`);
});

test("neither a variable's name nor narrowing changes a verdict", () => {
  lint(`import type { FC } from "react"; ${ORDERS}
    declare function isOrder(value: unknown): value is Order;
    export const a = (left: Point, x: Point) => left < x; //! unordered
    export const b = (one: Point | number, other: Point) => one instanceof Point && one < other; //! unordered
    export const c = (d: string[] | Set<string>) => Array.isArray(d) && "bob" in d; //! elementTest
    export const e = (value: { id: number }) => (isOrder(value) ? JSON.stringify(value) : ""); //! emptied
    export const f = <V extends [number, number]>(version: V, least: [number, number]) => version > least; //! arraysAsText
    export const View: FC<{ item: Order }> = ({ item }) => JSON.stringify(item); //! emptied
    export async function g(given: Response) {
      const answer = pick(given, (each) => each);
      return ((await answer.json()) as { due: Date }).due.getTime(); //! claimed
    }`);
});

test("the number of members changes no verdict", () => {
  const members = Array.from({ length: 70 }, (_, index) => `m${String(index)}: string;`).join(" ");
  lint(`declare const shallow: { ${members} id: bigint }, deep: { ${members} inner: { id: bigint } };
    JSON.stringify(shallow); //! throws
    JSON.stringify(deep); //! throws`);
});

test("the name `expect` alone leaves a finding to strict, and removes none", () =>
  lint(
    `declare function expect(value: unknown): { toThrow(): void; toBe(value: unknown): void };
    declare const list: number[];
    expect(() => JSON.stringify({ n: 1n })).toThrow(); //! throws strict
    expect(list.slice() === list).toBe(false); //! fresh strict`,
    { name: "case.test.ts" },
  ));

test("a test is trusted to know its data, unless every value has the fault", () => {
  lint(
    `${ORDERS} declare const result: { ok: true } | { ok: false; error: Error };
    JSON.stringify(order); //! emptied
    JSON.stringify(result); //! errorEmptied strict
    declare const basket: { order: Order }; JSON.stringify(basket); //! emptied
    declare function expect<T>(value: T): void; expect(structuredClone(new Point())); //! classLost strict
    const ids = orders.map((each) => pick(each, ({ owner }) => owner.id)).sort(); //! numbersAsText strict`,
    { name: "case.test.ts" },
  );
});

test("a value that a function wraps again and again is followed only so far", () => {
  const { reports } =
    project.lint(`function grow(): any { return [1].map(() => (Math.random() > 0.5 ? grow() : new Array(2).fill({}))); }
    JSON.stringify(1n); Object.keys(new Map()); const rows = new Array<number[]>(2).fill([]); rows[0].push(1);`);
  expect(reports.map(({ messageId }) => messageId)).toEqual(["throws", "keys", "sharedFill"]);
});
