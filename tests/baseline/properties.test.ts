import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { baselineProject } from "./findings.js";

const project = baselineProject({
  logs: { container: ["log", "logAll"], lacks: "*Hash", deep: true },
  keys: { container: "keyOf", readonly: true },
  named: { container: "show", has: ["id", "name", "title"] },
  levels: { container: "level", allow: "'low'" },
  "no-any": { container: "Map", deny: "any", only: "written" },
});

const HEAD = `declare function log(value: unknown, note?: string): void
declare function logAll(first: unknown, second: unknown): void
declare function keyOf(value: unknown): void
declare function show(value: unknown): void
declare function level(value: unknown): void
declare const ids: number[], prices: number[], rows: { n: number, m: number }[], stock: Map<string, 1> | undefined
declare const View: (props: { title: string, children?: unknown }) => null
interface User { passwordHash: string }
interface Line { tags: Set<string> }`;

const many = (count) => Array.from({ length: count }, (_, index) => `s${index}: Set<1>`).join(", ");

/** The parameters and body of a function with one finding, and what to replace in it for a new fault at the same site. */
const SITES = [
  ["() { ids.sort() }", "ids", "prices"],
  ["() { (ids.length > 0xA ? ids : [ .50, 1E3, ]).sort() }", "? ids", "? prices"],
  ["() { ((ids)).filter(id => id % 2 + 1 * 3 > 0 && id < 9 || !id).toSorted() }", "(ids)", "(prices)"],
  ["() { rows.sort(r => r.n) }", "r.n", "r.m"],
  ["() { rows.sort(function (a, b) { return a.n > b.n ? 1 : 0 }) }", "a.n > b.n ? 1 : 0", "a.n + b.n"],
  ["() { rows.includes({ 'n': 1, m: -2, }) }", "rows", "rows.slice()"],
  [
    "() { JSON.stringify({ 'tags': new Set, 'a-b': `x${ 1 }`, c: 'it\\'s \"so\"', d: /a/mg.source }) }",
    "c:",
    "more: new Set, c:",
  ],
  [
    "() { JSON.stringify({ tags: new Set<| 'a' | 'b'>(), view: String(<View title='a'>some   text {1} more</View>) }) }",
    "view:",
    "big: 1n, view:",
  ],
  ["() { Object.keys((stock ?? new Map<string, 1>)) }", "keys", "values"],
  ["() { const cache = new Map<{ a: 1, 'b'?: (2 | 3)[], c(): void }, any>(/* none */) }", "cache", "other"],
  ["(order: { a: Set<1> }) { JSON.stringify(order) }", "a: Set<1>", "a: Set<1>, b: Set<1>"],
  ["(order: { a: Line }) { JSON.stringify(order) }", "a: Line", "a: Line, b: Line"],
  [`(order: { ${many(70)} }) { JSON.stringify(order) }`, " })", ", last: Set<1> })"],
  ["(account: { pinHash: string }) { log(account, 'seen') }", "string }", "string, totpHash: string }"],
  ["(post: { author: User }) { log(post) }", "author: User", "author: User, reviewer: User"],
  ["(a: User, b: Line) { logAll(a, b) }", "a: User, b: Line", "a: Line, b: User"],
  ["() { keyOf({ x: 1 }) }", "x: 1", "x: 1, y: 2"],
  ["(key: { x: number }) { keyOf(key) }", "x: number", "x: number, y: number"],
  ["(key: { x: number }) { keyOf(key) }", "x: number", "x: number, readonly ys: number[]"],
  ["(item: { name: 1, title: 1 }) { show(item) }", ", title: 1", ""],
  ["(value: 'low' | 'mid') { level(value) }", "'mid'", "'mid' | 'high'"],
  ["(value: { a: 1 }) { level(value) }", "{ a: 1 }", "{ a: 1 } | { b: 1 }"],
  ["() { ids.sort() }", "ids.sort()", "ids.sort(); ids.sort()"],
];

const functions = SITES.map(([site], index) => `export function f${index}${site}`);
const { findings, reportsIn } = project.accept({ "a.tsx": [HEAD, ...functions].join("\n") });

const styles = fc.record({
  printWidth: fc.constantFrom(20, 80, 200),
  semi: fc.boolean(),
  singleQuote: fc.boolean(),
  jsxSingleQuote: fc.boolean(),
  bracketSpacing: fc.boolean(),
  useTabs: fc.boolean(),
  trailingComma: fc.constantFrom("all" as const, "none" as const),
  arrowParens: fc.constantFrom("always" as const, "avoid" as const),
  quoteProps: fc.constantFrom("as-needed" as const, "consistent" as const, "preserve" as const),
  endOfLine: fc.constantFrom("lf" as const, "crlf" as const),
});
const orders = fc.shuffledSubarray([...functions.keys()], { minLength: functions.length });
const rewritten = async (parts, order, style) => ({
  "a.tsx": await format([...order.map((index) => parts[index]), HEAD].join("\n// moved\n"), {
    parser: "typescript",
    ...style,
  }),
});

test("each site has one finding", () => {
  expect(findings.map(({ fingerprints }) => fingerprints.in.split(".")[0])).toEqual(
    functions.map((_, index) => `f${index}`),
  );
});

test("formatting and moving code bring back no accepted finding", async () => {
  await fc.assert(
    fc.asyncProperty(styles, orders, async (style, order) => {
      expect(reportsIn(await rewritten(functions, order, style))).toEqual([]);
    }),
    { seed: 37, numRuns: 15 },
  );
});

test.for(SITES.map(([site, from, to], index) => ({ site: site.slice(0, 60), from, to, index })))(
  "a new fault in $site is reported: $to",
  async ({ from, to, index }) => {
    const parts = functions.with(index, functions[index].replace(from, to));
    await fc.assert(
      fc.asyncProperty(styles, orders, async (style, order) => {
        expect(reportsIn(await rewritten(parts, order, style))).toHaveLength(1);
      }),
      { seed: index, numRuns: 1 },
    );
  },
);
