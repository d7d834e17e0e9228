import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { partialFingerprintsOf } from "../../src/hosts/baseline/sarif.js";
import { baselineProject } from "./findings.js";

const SORT = "export const sorted = (ids: number[]) => ids.sort();";
const LOGS = { logs: { container: "log", lacks: "*Hash" } };
const logged = (members) => ({
  "a.ts": `declare function log(value: unknown): void; export const note = (account: { ${members} }) => log(account);`,
});

test("an entry names the declarations, the code and the fault, in words that users have stored", () => {
  const { entries } = baselineProject({
    ...LOGS,
    any: { container: "Map", deny: "any", only: "written" },
  }).accept({
    ...logged("passwordHash: string; totpHash: string"),
    "b.ts": `export class Cart {
      cache = new Map<string, any>([['a', 1]]);
      /** @constraint T alow string */
      total<T>(rows: { n: number; tags: Set<T> }[]) {
        rows.sort(row => row.n,);
        rows.map((row) => { return row.n; }).sort();
        return JSON.stringify({ 'rows': rows });
      }
    }`,
  });
  expect(entries.map((entry) => [entry.rule, entry.in, entry.code, entry.fault].join(" | ")))
    .toMatchInlineSnapshot(`
    [
      "policy/logs | note | log(account) | unwantedMember passwordHash",
      "policy/logs | note | log(account) | unwantedMember totpHash",
      "policy/any | Cart.cache | new Map<string, any> | denied any",
      "policy/array-sort | Cart.total | rows.map((row)=>{…}).sort() | numbersAsText number",
      "policy/array-sort | Cart.total | rows.sort((row)=>row.n) | keyFunction",
      "policy/json-stringify | Cart.total | JSON.stringify({rows:rows}) | emptied Set rows[].tags",
      "valid-constraint | Cart.total | alow | unknownKey",
    ]
  `);
});

test("a report says which fault is new, where the others are accepted", () => {
  const { reportsIn } = baselineProject(LOGS).accept(logged("passwordHash: string"));
  expect(reportsIn(logged("passwordHash: string; totpHash: string"))).toEqual([
    "a.ts log(account) The baseline accepts other faults here, but not `totpHash`.",
  ]);
});

test("a finding stays accepted while its faults are fixed one by one, and while harmless members come", () => {
  const { reportsIn } = baselineProject(LOGS).accept(logged("passwordHash: string; totpHash: string"));
  expect(reportsIn(logged("id: number; totpHash: string"))).toEqual([]);
});

test("a second policy that fails at an accepted site is reported", () => {
  const project = baselineProject({
    a: { container: "put", deny: "Date" },
    b: { container: "put", allow: "string" },
  });
  const [finding] = project.findingsIn({
    "a.ts": "declare function put(value: unknown): void; put(new Date());",
  });
  expect(finding.fingerprints.faults.map(({ id }) => id)).toEqual(["denied Date", "policy b"]);
});

function afterRenaming(before, after) {
  const project = baselineProject();
  const filesOf = (names) => Object.fromEntries(names.map((name) => [name, SORT]));
  const { reportsIn } = project.accept(filesOf(before));
  for (const name of before) fs.rmSync(path.join(project.folder, name));
  return reportsIn(filesOf(after)).map((each) => each.split(" ")[0]);
}

test.for([
  ["a renamed file keeps its entries", ["a.ts"], ["lib/b.ts"], []],
  ["equal files that move together keep theirs", ["x/a.ts", "x/b.ts"], ["y/a.ts", "y/b.ts"], []],
  ["a copy gets none", ["a.ts"], ["a.ts", "b.ts"], ["b.ts"]],
  [
    "of two files that could be the renamed one, neither gets them",
    ["a.ts"],
    ["b.ts", "c.ts"],
    ["b.ts", "c.ts"],
  ],
])("%s", ([, before, after, reported]) => {
  expect(afterRenaming(before, after)).toEqual(reported);
});

test("SARIF's fingerprints survive formatting and renaming, and tell equal findings apart", () => {
  const { findingsIn } = baselineProject();
  const before = partialFingerprintsOf(findingsIn({ "a.ts": "[2,10].sort(); [2,10].sort(); [3,10].sort()" }));
  expect(
    partialFingerprintsOf(findingsIn({ "b.ts": "\n[2, 10].sort();\n[2, 10].sort();\n[3, 10].sort();" })),
  ).toEqual(before);
  expect(new Set(before.flatMap(Object.values)).size).toBe(3);
});
