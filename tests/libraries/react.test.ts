import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { libraryProject } from "../support/libraries.js";
import { toJavaScript } from "../support/run.js";
import { batchesOf } from "../support/sample.js";

const { project, lint } = libraryProject({
  compilerOptions: { module: "preserve", jsx: "react-jsx" },
  strictRules: ["require-plain-data", "allowed-types"],
  files: {
    "card.tsx": `"use client";
      export function Card(props: { value?: unknown; onPick?: () => void; children?: React.ReactNode }) { return <>{props.children}</>; }`,
    "parts.ts": 'export { Card as Tile } from "./card";',
    "plain.tsx": "export function Plain(props: { value?: unknown }) { return null; }",
    "actions.ts": '"use server"; export async function save(value?: unknown) {}',
    "case.tsx": "",
    "view.tsx": "",
    "app/shop/page.tsx": "",
  },
});
const name = "view.tsx";

test("props from a server to a client component", () => {
  lint(
    `import "server-only"; import { Card } from "./card"; import { Tile } from "./parts"; import { Plain } from "./plain"; import { save } from "./actions";
    <Card value={new Point()} />; //! throws "React's server boundary"
    <Tile value={{ rule: /a/ }} />; //! throws
    <Card {...{ value: new Point() }} />; //! throws
    <Card onPick={() => {}} />; //! throws
    <Card onPick={save} value={{ at: epoch(), tags: tags(), id: 1n, later: Promise.resolve(1), icon: <b /> }}><Plain value={new Point()} /></Card>;
    <Card onPick={async () => { "use server"; }} />;
    export const Passes = ({ onPick }: { onPick: () => void }) => <Card onPick={onPick} />;`,
    { name },
  );
});

test("a module is on the server only where that can be seen", () => {
  const element = "<Card value={new Point()} />";
  lint(`import { Card } from "./card"; export const View = () => ${element};`, { name });
  lint(`import { Card } from "./card"; export async function View() { return ${element}; } //! throws`, {
    name,
  });
  lint(
    `import { cookies } from "next/headers"; import { Card } from "./card"; export const View = () => ${element}; //! throws`,
    { name },
  );
  lint(`import { Card } from "../../card"; export default () => ${element}; //! throws`, {
    name: "app/shop/page.tsx",
  });
  const client = project.lint(
    `"use client"; import { Card } from "../../card"; export default () => <Card onPick={() => {}} />;`,
    { name: "app/shop/page.tsx" },
  );
  expect(client).toEqual({ reports: [], errors: [] });
});

test("server functions, caches and responses", () => {
  lint(`import { unstable_cache } from "next/cache"; import { NextResponse } from "next/server"; import type { NextApiResponse } from "next";
    declare const res: NextApiResponse;
    export async function load() { "use server"; return new Point(); } //! throws
    export async function loadPlain() { "use server"; return { at: epoch() }; }
    export async function cached() { "use cache"; return { point: new Point() }; } //! throws "use cache"
    unstable_cache(async () => ({ at: epoch() })); //! changed "unstable_cache"
    unstable_cache(async (wanted: Set<string>) => wanted.size); //! emptied
    unstable_cache(async (since: Date) => since.getTime());
    NextResponse.json({ tags: tags() }); //! emptied
    res.status(200).json({ id: 1n }); //! throws`);
  const { reports } = project.lint(
    `"use client"; import { save } from "./actions"; save({ at: new Date() }); save(/a/);`,
    { name },
  );
  expect(reports.map(({ message }) => message)).toEqual([expect.stringContaining("RegExp")]);
});

test("the callers of a cached function are its receivers", () =>
  lint(`import { unstable_cache } from "next/cache"; import { cache } from "react";
    declare const find: () => Promise<{ seats: number; issued: Date }>, keep: (value: object) => void;
    const counted = unstable_cache(find); //! changed strict
    const load = cache(async () => await counted());
    export async function seats() { return (await load()).seats; }
    const dated = unstable_cache(find); //! changed
    export async function year() { return (await dated()).issued.getFullYear(); }
    const passed = unstable_cache(find); //! changed
    export async function store() { keep(await passed()); }
    export const uncalled = unstable_cache(find); //! changed`));

test("a state's initialiser is not its value", () => {
  lint(`import { useRef, useState } from "react";
    export function useText() { const [state] = useState<object>(() => ({ id: 1 })); return JSON.stringify(useRef(state).current); }
    export function useTags() { const [state] = useState<object>(() => new Set([1])); return JSON.stringify(state); } //! emptied`);
});

test("`readonly` is usable on props", () => {
  lint(
    `import type { FC, ReactNode } from "react";
    export const A: FC<{ readonly children: ReactNode; readonly onPick: () => void; readonly icon?: React.JSX.Element }> = () => null;
    export const B: FC<{ readonly ids: string[] }> = () => null; //! mutable => readonly string[]`,
    {
      settings: {
        policies: { props: { container: { from: "package", package: "react", name: "FC" }, readonly: true } },
      },
    },
  );
});

const CLASSES =
  `class Shape { side = 1; area() { return 1; } } class Bare { side = 1; } class Told { toJSON() { return "told"; } }
  class Bag { *[Symbol.iterator]() { yield 1; } }`.replaceAll("\n", "");
const leaf = fc.constantFrom(
  ...[
    "1",
    '"a"',
    "null",
    "undefined",
    "1n",
    "new Date(0)",
    "new Uint8Array([1])",
    "new ArrayBuffer(1)",
    "true",
    "NaN",
  ],
  ...[
    "/a/",
    "new Shape()",
    "new Bare()",
    "new Told()",
    "new Bag()",
    "new WeakMap<object, 1>()",
    'new URL("about:a")',
  ],
);
const { value } = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    tie("value").map((a) => `[${a}]`),
    fc.tuple(tie("value"), tie("value")).map(([a, b]) => `({ a: ${a}, b: ${b} })`),
    tie("value").map((a) => `new Map([["k", ${a}]])`),
    tie("value").map((a) => `new Set([${a}])`),
    tie("value").map((a) => `Promise.resolve(${a})`),
  ),
}));

/** Sends each value through Flight, and prints whether the same came out. */
const flight = (
  values,
) => `import { PassThrough } from "node:stream"; import { isDeepStrictEqual } from "node:util";
  import server from "react-server-dom-webpack/server.node"; import client from "react-server-dom-webpack/client.node";
  ${CLASSES}
  const all = (list) => Promise.all([...list].map(settled));
  async function settled(value) {
    if (typeof value?.then === "function") return { promised: await settled(await value) };
    if (Array.isArray(value)) return all(value);
    if (value instanceof Map || value instanceof Set) return { [value.constructor.name]: await all(value) };
    return value?.constructor === Object ? Object.fromEntries(await all(Object.entries(value).filter(([, each]) => each !== undefined))) : value;
  }
  async function arrives(value) {
    const stream = server.renderToPipeableStream({ value }, {}, { onError() {} }).pipe(new PassThrough());
    const received = await client.createFromNodeStream(stream, { moduleMap: {}, moduleLoading: null });
    return isDeepStrictEqual(await settled(received), await settled({ value }));
  }
  console.log(JSON.stringify(await Promise.all([${values.join()}].map((each) => arrives(each).catch(() => false)))));`;

test("the profile agrees with React's own serialiser", async () => {
  const outcomes = [] as { text: string; isReported: boolean; arrives: boolean }[];
  for (const values of batchesOf(value, 250)) {
    const lines = values.map((text) => `<Card value={${text}} />;`);
    const { reports, errors } = project.lint(
      [`import "server-only"; import { Card } from "./card"; ${CLASSES}`, ...lines].join("\n"),
      { name },
    );
    expect(errors).toEqual([]);
    project.write({ "flight.mjs": toJavaScript(flight(values)) });
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ["--conditions=react-server", path.join(project.folder, "flight.mjs")],
      { env: { NODE_ENV: "production" } },
    );
    const arrived = JSON.parse(stdout);
    outcomes.push(
      ...values.map((text, index) => ({
        text,
        isReported: reports.some(({ line }) => line === index + 2),
        arrives: arrived[index],
      })),
    );
  }
  expect(outcomes.filter(({ isReported, arrives }) => isReported === arrives).slice(0, 10)).toEqual([]);
  const share = outcomes.filter(({ isReported }) => isReported).length / outcomes.length;
  expect(share).toBeGreaterThan(0.25);
  expect(share).toBeLessThan(0.75);
});
