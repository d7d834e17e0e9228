import { describe, expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const settings = {
  policies: {
    keys: { container: { from: "lib", name: "Map" }, parameter: "K", allow: ["string", "number"] },
    jobs: { container: "Schlange", plain: "json" },
  },
};
const strictRules = ["no-untyped-container", "no-unsafe-widening"];

const EVERY_RULE = `/** @constraint T alow string */ //! unknownKey => T allow string
declare class Schlange<T> { größe: T }
const 𝒳 = "😀", zahlen = [2, 10], orte = [{ "straße": "ß" }];
export const nachLänge = [𝒳, zahlen.sort(/* 😀 */)]; //! numbersAsText => (a, b) => a - b
zahlen.sort((ä, ö) => { //! neverNegative => return ä < ö ? -1 : ä > ö ? 1 : 0;
  // größer?
  return ä > ö ? 1 : 0;
});
JSON.stringify({ "名前": new Set([𝒳]) }); //! emptied "名前" => [...new Set([𝒳])]
orte.includes({ "straße": 𝒳 }); //! freshKey => item.straße === 𝒳
export type Index = Map<string | /* é */ symbol, 1>; //! notAllowed => Map<string /* é */, 1>
export type Post = Schlange<{ "läuft": () => void; id: 1 }>; //! dropped => , "läuft">`;

describe.each([
  ["as it is", (code) => code],
  ["a byte-order mark", (code) => `\uFEFF${code}`],
  ["CRLF", (code) => code.replaceAll("\n", "\r\n")],
  ["tabs", (code) => code.replace(/^ */gm, "\t")],
])("%s", (_, save) => {
  test.each(["case.ts", "süß 😀/a view.tsx", "case.mts", "case.cts"])("in %s", (name) => {
    expectMarks(createProject({ files: { "case.ts": "", [name]: "" } }), save(EVERY_RULE), {
      name,
      settings,
    });
  });
});

test("a declaration file", () => {
  expectMarks(
    createProject({ files: { "api.d.ts": "" } }),
    `export declare const index: Map<Date, string>; //! notAllowed
    /** @constraint U plain json */ //! unknownParameter
    export declare function send<T>(value: T): void;`,
    { name: "api.d.ts", settings },
  );
});

test("JavaScript under checkJs gets its reports, and no type syntax", () => {
  const project = createProject({ files: { "script.js": "" } });
  const code = `/** @type {(number | undefined)[]} */
    const gaps = [];
    /** @template T @param {T} value */
    const save = (value) => JSON.stringify(value);
    [2, 10].sort(); //! numbersAsText => (a, b) => a - b
    gaps.sort(); //! numbersAsText => none
    save(new Set([1])); //! emptied => [...new Set([1])]
    new Map([[new Date(), 1]]); //! notAllowed => none
    /** @type {Map<string, number>} */
    const typed = new Map();`;
  expectMarks(project, code, { name: "script.js", settings });
  expectMarks(project, "const seen = new Array(2); //! untyped strict => none\nseen.push(1);", {
    name: "script.js",
    strictRules,
  });
});

test("with strictNullChecks off", () => {
  expectMarks(
    createProject({ compilerOptions: { strict: false } }),
    `declare const rows: { rank?: number; seen?: Set<string> }[];
    rows.sort((a, b) => a.rank - b.rank);
    rows.map((row) => row.rank).sort(); //! numbersAsText => (a, b) => a - b
    JSON.stringify(rows); //! emptied "rows[].seen"
    JSON.stringify({ missing: undefined, none: null, empty: [] });
    [].sort();
    new Map<string | null, 1>();`,
    { settings },
  );
});

test("with no DOM library and no Node types", () => {
  expectMarks(
    createProject({ compilerOptions: { lib: ["ES2020"], target: "ES2020", types: [] } }),
    `declare function structuredClone<T>(value: T): T;
    interface Headers { accept: string }
    declare const headers: Headers, bytes: Uint8Array[];
    structuredClone(() => 1);
    JSON.stringify(headers);
    JSON.stringify(new Map([["a", 1]])); //! emptied => Object.fromEntries
    const copy: Date = JSON.parse(JSON.stringify(new Date())); //! changed => none
    bytes.sort(); //! bytesAsText => none`,
  );
});

test("an edit keeps the line ends of its file", () => {
  const code = "[1].sort((a, b) => {\r\n  if (a > b) return 1; // after\r\n  return 0;\r\n});\r\n";
  const [{ suggestions }] = createProject().lint(code).reports;
  expect(suggestions[0].fix.text).toContain("// after\r\n");
});
