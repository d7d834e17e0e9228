import { isDeepStrictEqual } from "node:util";
import type { Linter } from "eslint";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { batchesOf, evaluate } from "../support/sample.js";

const CLASSES = `class Bare { constructor(public text: string) {} }
  class Shape { constructor(public text: string) {} area() { return 1; } }
  class Bound { constructor(public text: string) {} click = () => 1; }
  class Hidden { #text: string; constructor(text: string) { this.#text = text; } read() { return this.#text; } }
  class Told { #text: string; constructor(text: string) { this.#text = text; } toJSON() { return this.#text; } }
  class Failure extends Error { status = 500; }`.replaceAll("\n", "");

/** Each value holds the word MARK wherever it has content that a reader of its JSON would miss. */
const SAFE = { number: "1", string: '"MARK"', boolean: "true", null: "null", '"a" | "b"': '"a"' };
const RISKY = {
  undefined: "undefined",
  bigint: "1n",
  symbol: "Symbol()",
  "(() => void)": "() => {}",
  Date: "new Date(0)",
  RegExp: "/MARK/",
  "WeakMap<object, string>": 'new WeakMap([[{}, "MARK"]])',
  "Promise<string>": 'Promise.resolve("MARK")',
  Error: 'new Error("MARK")',
  URL: 'new URL("about:MARK")',
  URLSearchParams: 'new URLSearchParams("MARK=1")',
  Headers: 'new Headers({ a: "MARK" })',
  Uint8Array: "new Uint8Array([1])",
  Buffer: "Buffer.from([1])",
  ArrayBuffer: 'new TextEncoder().encode("MARK").buffer',
  "Generator<string>": '(function* () { yield "MARK"; })()',
  ...Object.fromEntries(
    ["Bare", "Shape", "Bound", "Hidden", "Told", "Failure"].map((name) => [name, `new ${name}("MARK")`]),
  ),
};

const leaf = (table) => fc.constantFrom(...Object.entries(table).map(([type, value]) => ({ type, value })));
const { typed } = fc.letrec<{ typed: { type: string; value: unknown } }>((tie) => {
  const shape = (build) => ({
    weight: 1,
    arbitrary: fc.tuple(tie("typed"), tie("typed")).map(([a, b]) => {
      const [type, value] = build(a, b);
      return { type, value };
    }),
  });
  return {
    typed: fc.oneof(
      { maxDepth: 4, depthSize: "max" },
      {
        weight: 9,
        arbitrary: fc.oneof({ weight: 2, arbitrary: leaf(SAFE) }, { weight: 1, arbitrary: leaf(RISKY) }),
      },
      shape((a) => [`(${a.type})[]`, `[${a.value}]`]),
      shape((a, b) => [`readonly [${a.type}, ${b.type}]`, `[${a.value}, ${b.value}]`]),
      shape((a, b) => [`{ a: ${a.type}; b?: ${b.type} }`, `{ a: ${a.value}, b: ${b.value} }`]),
      shape((a, b) => [`({ a: ${a.type} } | { b: ${b.type} })[]`, `[{ a: ${a.value} }, { b: ${b.value} }]`]),
      shape((a, b) => [`{ a: ${a.type} } & Partial<{ b: ${b.type} }>`, `{ a: ${a.value}, b: ${b.value} }`]),
      shape((a) => [`Record<string, ${a.type}>`, `{ key: ${a.value} }`]),
      shape((a) => [`Map<string, ${a.type}>`, `new Map<string, ${a.type}>([["MARK", ${a.value}]])`]),
      shape((a) => [`Set<["MARK", ${a.type}]>`, `new Set<["MARK", ${a.type}]>([["MARK", ${a.value}]])`]),
    ),
  };
});

/** A property that is `undefined` reads the same when it is missing. `plain` says which instances count as literals. */
function normalised(value, plain) {
  if (Array.isArray(value)) return value.map((each) => normalised(each, plain));
  if (value instanceof Map) return new Map(normalised([...value], plain));
  if (value instanceof Set) return { set: normalised([...value], plain) };
  if (!plain.includes(value?.constructor?.name)) return value;
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(normalised(entries, plain));
}

const comesBack =
  (copy, ...plain) =>
  (value) =>
    isDeepStrictEqual(normalised(copy(value), plain), normalised(value, plain));
const marksIn = (text) => text.replace(/Set<\["MARK"|\(\["MARK"/g, "").split("MARK").length - 1;

/** For each way of using a value, whether it went well at run time. */
const USES = {
  asJson: comesBack((value) => JSON.parse(JSON.stringify(value)), "Object"),
  asClone: comesBack(structuredClone, "Object"),
  structuredClone: comesBack(structuredClone, "Object", "Bare"),
  // Bytes keep their values, but as an object with a key for each index.
  "JSON.stringify": (value, text) =>
    value === undefined ||
    (marksIn(JSON.stringify(value)) === marksIn(text) && !JSON.stringify(value).includes('{"0":1}')),
};

function goesWell(use, value, text) {
  try {
    return USES[use](value, text);
  } catch {
    return false;
  }
}

const POSSIBLE_FAULTS: Linter.RulesRecord = {
  "container-types/require-plain-data": ["error", { possibleFaults: true }],
};

test("a verdict agrees with what the runtime does to a value of the type", () => {
  const project = createProject();
  const settings = {
    policies: {
      json: { container: "asJson", plain: "json" },
      clone: { container: "asClone", plain: "clone" },
    },
  };
  const prelude = `${CLASSES} declare function asJson<T>(value: T): void; declare function asClone<T>(value: T): void;`;
  const outcomes = batchesOf(typed, 500).flatMap((batch) => {
    const lines = batch.flatMap(({ type, value }, index) => [
      `const sample${index}: ${String(type)} = ${String(value)};`,
      ...Object.keys(USES).map((use) => `{ const use = (value: ${type}) => ${use}(value); }`),
    ]);
    const code = [prelude, ...lines].join("\n");
    const { reports, errors } = project.lint(code, { settings });
    expect(errors).toEqual([]);
    // Optional bytes arrive in another form, which `recommended` cannot show to do harm.
    const ofBytes = project
      .lint(code, { settings, compile: false, rules: POSSIBLE_FAULTS })
      .reports.filter(
        ({ messageId, message }) => messageId === "changed" && /can be a `Uint8Array/.test(message),
      );
    const reported = new Set([...reports, ...ofBytes].map(({ line }) => line - 2));
    const values = evaluate(`[${batch.map(({ value }) => value).join()}]`, CLASSES);
    return batch.flatMap(({ type, value }, index) =>
      Object.keys(USES).map((use, offset) => ({
        use,
        type,
        isReported: reported.has(index * 5 + offset + 1),
        wentWell: goesWell(use, values[index], value),
      })),
    );
  });
  expect(outcomes.filter(({ isReported, wentWell }) => isReported === wentWell).slice(0, 10)).toEqual([]);
  const share = outcomes.filter(({ isReported }) => isReported).length / outcomes.length;
  expect(share).toBeGreaterThan(0.25);
  expect(share).toBeLessThan(0.75);
});
