import { expect, test } from "vitest";
import { createProject } from "../support/project.js";

const project = createProject();
const VALUES = `declare const map: Map<object, number>, list: object[], names: string[], sets: Set<number>[];
  declare const a: { id: number }, b: { id: number }, set: Set<number>;`;

// A rule passes over a file without its signs only once the program is analysed, and so on the second lint.
test.each([
  ...["has", "get", "delete"].map((method) => ["no-identity-lookup", `map.${method}({});`]),
  ...["includes", "indexOf", "lastIndexOf"].map((method) => ["no-identity-lookup", `list.${method}({});`]),
  ...["==", "!=", "===", "!=="].map((operator) => ["no-identity-lookup", `set ${operator} new Set([1]);`]),
  ["no-identity-lookup", "new Set(names.map((name) => ({ name }))).size;"],
  ...["keys", "values", "entries"].map((method) => ["no-misused-container", `Object.${method}(map);`]),
  ["no-misused-container", "Object.assign({}, map);"],
  ["no-misused-container", "({ ...map });"],
  ["no-misused-container", "for (const key in map) key;"],
  ["no-misused-container", '"red" in names;'],
  ["no-misused-container", "sets.fill(set); sets[0].add(1);"],
  ...["<", ">", "<=", ">="].map((operator) => ["require-comparable-elements", `a ${operator} b;`]),
])("%s reports a file that has nothing else: %s", (rule, line) => {
  const rulesHeard = () => project.lint(`${VALUES} ${line}`).reports.map(({ ruleId }) => ruleId);
  expect([rulesHeard(), rulesHeard()]).toEqual([[`container-types/${rule}`], [`container-types/${rule}`]]);
});
