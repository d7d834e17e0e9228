import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { printBaseline } from "../../src/hosts/baseline/file.js";
import { createProject } from "../support/project.js";

const SORT = "export function f(ids: number[]) { ids.sort(); }";
const ENTRY = {
  file: "case.ts",
  rule: "policy/array-sort",
  in: "f",
  code: "ids.sort()",
  fault: "numbersAsText number",
  count: 1,
};

const project = createProject({ files: { "copy.ts": "" } });
const accept = (...entries) => {
  project.write({ "accepted.json": printBaseline(entries) });
};
const lint = (code, settings: object = {}) =>
  project.lint(code, { settings: { baseline: "accepted.json", ...settings }, compile: false }).reports;

test("a rule leaves out what the baseline accepts, and notices when the file changes", () => {
  accept();
  expect(lint(SORT)).toHaveLength(1);
  accept(ENTRY);
  expect(lint(SORT)).toHaveLength(0);
  fs.rmSync(path.join(project.folder, "accepted.json"));
  expect(lint(SORT)).toHaveLength(1);
});

test("it is opt-in", () => {
  project.write({ "container-types-baseline.json": printBaseline([ENTRY]) });
  expect(project.lint(SORT).reports).toHaveLength(1);
});

test("a finding that a comment disables does not use up the entry of an equal one", () => {
  accept(ENTRY);
  const disabled = "ids.sort(); // eslint-disable-line container-types/require-comparable-elements";
  expect(lint(`export function f(ids: number[]) {\n${disabled}\nids.sort();\n}`)).toEqual([]);
});

test("a report says which fault is new", () => {
  accept({ ...ENTRY, rule: "policy/logs", in: "", code: "log(user)", fault: "unwantedMember pinHash" });
  const code =
    "declare function log(value: unknown): void; declare const user: { pinHash: 1; totpHash: 1 }; log(user);";
  const [{ message }] = lint(code, { policies: { logs: { container: "log", lacks: "*Hash" } } });
  expect(message).toMatch(/`pinHash`.* The baseline accepts other faults here, but not `totpHash`.$/);
});

test("a renamed file keeps its entries, unless another file fits them too", () => {
  accept({ ...ENTRY, file: "gone.ts" });
  expect(lint(SORT)).toHaveLength(0);
  project.lint(SORT, { name: "copy.ts" });
  expect(lint(SORT)).toHaveLength(1);
});

test("a damaged baseline is named", () => {
  project.write({ "accepted.json": "<<<<<<< HEAD\n" });
  expect(() => lint(SORT)).toThrow("accepted.json is damaged: it has a merge conflict");
});
