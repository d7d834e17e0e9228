import { expect } from "vitest";
import { DECLARED, misbehavingIn } from "./run.js";

const PRELUDE = `import { inspect } from "node:util";
  class Row { n = 77; read() { return this.n; } }
  class Sealed { #n = 77; read() { return this.#n; } }
  class Button { n = 77; press = () => 77; }
  class Money { #n = 77; toJSON() { return String(this.#n); } }
  const shown = (value: unknown) => (typeof value === "string" ? value : inspect(value, { depth: 9 }));`;

/** One byte of 77 in a list, in base 64 or as a letter. An object with a key for each index does not count. */
const BYTE = String.raw`/\[ ?77 ?\]|- 77|\[0\]=77|TQ==|=M|4d>/`;

/** `probe` tells whether a copy `v` still works as the value did, and `content` whether a text still has what it held. */
const VALUES = [
  { code: "[{ n: 77 }]", probe: "v[0].n === 77" },
  { code: "BigInt(77)", probe: "v === 77n" },
  { code: 'Symbol("77")', probe: 'v.description === "77"' },
  { code: "() => 77", probe: "v() === 77" },
  { code: 'new Date("2077-06-01")', probe: "v.getFullYear() === 2077" },
  { code: "/77/", probe: 'v.test("77")' },
  { code: 'new Map([["a", 77]])', probe: 'v.get("a") === 77' },
  { code: 'new Map([["a", () => 77]])', probe: 'v.get("a")?.() === 77' },
  { code: "new Set([77])", probe: "v.has(77)" },
  { code: "new Set([{ n: 77 }])", probe: "[...v][0].n === 77" },
  { code: 'new Error("77")', probe: 'v.message === "77"' },
  { code: 'new URL("https://example.com/77")', probe: 'v.pathname === "/77"' },
  { code: 'new URLSearchParams("a=77")', probe: 'v.get("a") === "77"' },
  { code: "Promise.resolve(77)", probe: 'typeof v.then === "function"' },
  { code: "new Uint8Array([77])", probe: "v.at(0) === 77", content: BYTE },
  { code: "new Uint8Array([77]).buffer", probe: "v.byteLength === 1", content: BYTE },
  { code: "Buffer.from([77])", probe: "v.readUInt8() === 77", content: BYTE },
  { code: "new Row()", probe: "v.read() === 77" },
  { code: "new Sealed()", probe: "v.read() === 77" },
  { code: "new Button()", probe: "v.press() === 77", content: "/press/" },
  { code: "new Money()", probe: 'v.toJSON() === "77"' },
];

/** For a library that gives back a copy, which has to work as the value did. */
export const copiedBy =
  (copy) =>
  ({ code, probe }) =>
    `{ const { v } = ${copy(`{ v: ${code} }`)}; return ${probe}; }`;

/** For a library that writes a value in a form of its own, in which the content has to be found. */
export const writtenBy =
  (write) =>
  ({ code, content = "/77/" }) =>
    `${content}.test(shown(${write(`{ v: ${code} }`)}))`;

/**
 * Sends each value of the table along some ways into a real library. What `recommended` reports has to misbehave, and what
 * misbehaves has to be reported by `strict`. `except` matches the code of the values that a way cannot be tried with.
 */
export async function expectAgreement(project, setup, ways, { except = /^$/, teardown = "" } = {}) {
  const values = VALUES.filter(({ code }) => !except.test(code));
  const cases = ways.flatMap((way) => values.map((value) => `works(async () => ${way(value)}, true);`));
  const code = [PRELUDE, setup, ...cases, teardown].join("\n");
  const lines = code.split("\n");
  const reportedBy = (preset) => {
    const { reports, errors } = project.lint(DECLARED + code, { preset });
    expect.soft(errors.map(({ line, message }) => `${lines[line - 1]} ${message}`)).toEqual([]);
    return reports
      .filter(({ ruleId }) => ruleId.endsWith("require-plain-data"))
      .map(({ line }) => lines[line - 1]);
  };
  const misbehaving = await misbehavingIn(project, code);
  const [sure, possible] = ["recommended", "strict"].map(reportedBy);
  expect({
    wronglyReported: sure.filter((line) => !misbehaving.includes(line)),
    missed: misbehaving.filter((line) => !possible.includes(line)),
  }).toEqual({ wronglyReported: [], missed: [] });
}
