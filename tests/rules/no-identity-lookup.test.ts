import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const check = (code) => {
  const prelude = `interface Point { x: number; y?: number }
    declare const set: Set<object>, map: ReadonlyMap<object, 1>, weak: WeakMap<object, 1>, points: Point[], x: number;\n`;
  expectMarks(project, prelude + code, { strictRules: ["no-identity-lookup"] });
};

test("a fresh key is never found", () => {
  check(`class Id { constructor(readonly n: number) {} static of(n: number) { return new Id(n); } }
    const at = (n: number) => ({ x: n });
    function build(n: number) { const made = [n]; made.push(1); return made; }
    declare const pairs: [number, string][], handler: () => void;
    set.has({ x }); //! freshKey "\`has\` compares objects by identity" => none
    map.get([1] as const); //! freshKey
    weak.delete(new Date()); //! freshKey
    set.delete(() => {}); //! freshKey
    set.delete(handler.bind(null)); //! freshKey
    set.has(at(1)); //! freshKey
    set.has(build(1)); //! freshKey
    set.has(Id.of(1)); //! freshKey
    set.has(Buffer.from("a")); //! freshKey
    set.has(points.slice()); //! freshKey
    points.includes({ x, /* up */ y: -1 }); //! freshKey => points.some((item) => item.x === x && item.y === -1
    points.indexOf({ x: 1 }); //! freshKey => points.findIndex((item) => item.x === 1)
    points.lastIndexOf({ x: 1 }); //! freshKey => findLastIndex
    pairs.includes([1, "a"]); //! freshKey => item[0] === 1 && item[1] === "a"
    points.includes({ x: Math.random() }); //! freshKey => none
    for (const point of points) {
      const key = [point.x];
      if (!set.has(key)) set.add(key); //! freshKey
    }`);
});

test("however the lookup is written and the key is made", () => {
  check(`const makers = { point: () => ({ x }) };
    set["has"]({ x }); //! freshKey
    set?.has?.({ x }); //! freshKey
    set.
      has({ x }); //! freshKey
    set.has("a,b".split(",")); //! freshKey
    function frozen() { const key = Object.freeze({ x }); return set.has(key); } //! freshKey
    function copied() { const key = points.slice(); return set.has(key); } //! freshKey
    function listed() { const key = Array.from(points); return set.has(key); } //! freshKey
    function made() { const key = makers.point(); return set.has(key); } //! freshKey`);
});

test("a key that may have been stored is left alone", () => {
  check(`class Interned { static all = new Map<number, Interned>(); static of(n: number) { return Interned.all.get(n) ?? new Interned(); } }
    class Registered { constructor() { set.add(this); } }
    class Joiner { join() { set.add(this); } }
    class ByValue extends Set<Point> { override has(point: Point) { return true; } }
    const ORIGIN = { x: 0 };
    const origin = () => ORIGIN;
    export const SHARED = {};
    set.has(Interned.of(1)); set.has(new Registered()); set.has(origin()); set.has(SHARED); new ByValue().has({ x });
    "text".includes(String({})); new URLSearchParams().has([1].join());
    function stored() { const key = {}; set.add(key); return set.has(key); }
    function listed() { const key = {}; const all = [key]; return all.includes(key); }
    function joined() { const key = new Joiner(); key.join(); return set.has(key); }
    function looped() { const key = {}; for (const _ of points) { if (set.has(key)) break; set.add(key); } }
    function deferred() { const listener = () => {}; const off = () => set.delete(listener); set.add(listener); return off; }
    function hoisted() { const key = {}; keep(); return set.has(key); function keep() { set.add(key); } }
    function returned() { const key = {}; setTimeout(() => set.has(key)); return key; }
    function itself() { const listener = () => { set.delete(listener); }; set.add(listener); }`);
});

test("de-duplicating fresh objects removes nothing", () => {
  check(`const toPoint = (n: number) => ({ x: n });
    [...new Set(points.map((point) => ({ x: point.x })))]; //! vainDeduplication
    Array.from(new Set([1].map(toPoint))); //! vainDeduplication
    new Set(Array.from([1], (n) => [n])).size; //! vainDeduplication
    function viaConstants() {
      const days = [1].map((n) => new Date(n));
      const unique = new Set(days); //! vainDeduplication
      return [unique.size, ...unique.values()];
    }
    function kept() { const live = new Set([1].map(toPoint)); for (const each of live) live.delete(each); return live.size; }
    [...new Set(points)]; [...new Set(points.map((point) => point))]; [...new Set(points.map((point) => point.x))];`);
});

test("under strict, a key that stands for a value", () => {
  check(`class Money { equals(other: Money) { return true; } }
    declare function a<T>(): T;
    a<Set<Date>>().has(a<Date>()); //! valueLikeKey strict "Date"
    a<Map<Uint8Array, 1>>().get(a<Buffer>()); //! valueLikeKey strict
    a<[1, 2][]>().includes(a<[1, 2]>()); //! valueLikeKey strict
    a<Money[]>().indexOf(a<Money>()); //! valueLikeKey strict
    const open = new Set<Money>();
    const hold = (sum: Money) => { open.add(sum); return () => open.delete(sum); };
    const release = (sum: Money) => open.delete(sum); //! valueLikeKey strict
    set.has(a<Date>()); points.includes(a<Point>()); a<WeakSet<Buffer>>().has(a<Buffer>());`);
});

test("a copy is fresh, and what the collection was just made of is not", () => {
  check(`set.has(structuredClone(points[0])); //! freshKey
    set.has(Object.freeze({ x })); //! freshKey
    set.has(Object.assign({}, points[0])); //! freshKey
    set.has(Object.assign(points[0], { x }));
    [1].includes(structuredClone(x));
    function among() { const point = { x }; return [point, ...points].includes(point); }
    function added() { const point = { x }; return set.add(point).has(point); }`);
});

test("what a closure keeps from an earlier call is not fresh", () => {
  check(`function once<Value>(compute: () => Value) {
      let known: { value: Value } | undefined;
      return () => (known ??= { value: compute() }).value;
    }
    const origin = once(() => ({ x }));
    set.has(origin());`);
});
