import plugin from "eslint-plugin-container-types";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/folders.js";
import { linterFor, runCommand } from "./workspace.js";

/** Suggestions that overlap cost a compilation each, so only so many of a package's are tried, evenly spread. */
const SAMPLE = Number(process.env.SAMPLE ?? 30);

const fromLib = (name) => ({ from: "lib", name });
const policies = {
  maps: { container: fromLib("Map"), deny: "any", replaceWith: "unknown" },
  sets: { container: fromLib("Set"), deny: "number", replaceWith: "string" },
  promises: { container: fromLib("Promise"), deny: "any" },
  tables: { container: fromLib("Record"), parameter: "T", deny: "any" },
  frozen: { container: fromLib("WeakMap"), parameter: "V", readonly: true },
};

const TSC = path.join(ROOT, "node_modules/@typescript/native/bin/tsc");

/** The file and the code of each compile error, once for each time that it occurs. TypeScript 7 takes a tenth of the time for that. */
function errorsIn(folder) {
  // After an error of syntax or in the options, the compiler would not look at types at all.
  const canary = path.join(folder, "src/canary.ts");
  fs.writeFileSync(canary, `export const canary: number = "";`);
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { stdout } = spawnSync(process.execPath, [TSC, "--pretty", "false"], options);
  fs.rmSync(canary);
  const errors = [...stdout.matchAll(/^(\S.*?)\(\d+,\d+\): error (TS\d+)/gm)].map(
    ([, file, code]) => `${file} ${code}`,
  );
  return { errors, hasCheckedTypes: errors.includes("src/canary.ts TS2322") };
}

/** Gives a test of whether the files, as they are then, have a compile error that they lack now. */
function createErrorTest(folder) {
  const before = errorsIn(folder);
  if (!before.hasCheckedTypes)
    throw new Error(`The types in ${folder} were not checked: ${before.errors.join(", ")}`);
  const countOf = ({ errors }, error) => errors.filter((each) => each === error).length;
  return () => {
    const after = errorsIn(folder);
    return (
      !after.hasCheckedTypes || after.errors.some((each) => countOf(after, each) > countOf(before, each))
    );
  };
}

/** Puts edits into as few groups as have no two that touch. */
function inGroups(edits) {
  const touch = (a, b) =>
    a.filePath === b.filePath && a.fix.range[0] <= b.fix.range[1] && b.fix.range[0] <= a.fix.range[1];
  const groups = [];
  for (const edit of edits) {
    const group = groups.find((each) => !each.some((other) => touch(edit, other)));
    if (group) group.push(edit);
    else groups.push([edit]);
  }
  return groups;
}

function withEdits(edits, work) {
  const before = new Map(edits.map(({ filePath }) => [filePath, fs.readFileSync(filePath)]));
  /** @type {Map<string, string>} */
  const texts = new Map();
  for (const { filePath, source, fix } of edits.toSorted((a, b) => b.fix.range[0] - a.fix.range[0])) {
    const text = texts.get(filePath) ?? source;
    texts.set(filePath, text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]));
  }
  for (const [file, text] of texts) fs.writeFileSync(file, text);
  const result = work();
  for (const [file, content] of before) fs.writeFileSync(file, content);
  return result;
}

/** The edits of a group that add a compile error on their own. The group is halved for as long as it adds one. */
function breakingAmong(edits, addsError) {
  if (edits.length === 0 || !withEdits(edits, addsError)) return [];
  if (edits.length === 1) return edits;
  const half = edits.length >> 1;
  return [edits.slice(0, half), edits.slice(half)].flatMap((each) => breakingAmong(each, addsError));
}

export async function checkSuggestions({ folder }) {
  const configs = [plugin.configs.recommended, { settings: { "container-types": { policies } } }];
  const results = await linterFor(folder, configs).lintFiles(["src"]);
  const reports = results.flatMap(({ filePath, source, messages }) =>
    messages.map((each) => ({ ...each, filePath, source })),
  );
  const addsError = createErrorTest(folder);
  const fixes = reports.filter(({ fix }) => fix);
  const suggestions = reports.flatMap((report) =>
    (report.suggestions ?? [])
      .filter(({ desc }) => !desc.includes("may need changes"))
      .map(({ fix }) => ({ ...report, fix })),
  );
  const tried = suggestions.filter((_, index) => index % Math.ceil(suggestions.length / SAMPLE) === 0);
  const broken = [
    // `--fix` applies its edits together, so they have to compile together too.
    ...(inGroups(fixes).some((group) => withEdits(group, addsError)) ? ["--fix"] : []),
    ...inGroups(tried)
      .flatMap((group) => breakingAmong(group, addsError))
      .map(({ filePath, line }) => `${filePath}:${line}`),
  ];
  const atWrittenAny = reports.filter(
    ({ source, line, column, endColumn }) =>
      source.split("\n")[line - 1].slice(column - 1, endColumn - 1) === "any",
  );
  // Otherwise all the packages are one repository, and `fix` loads each of them.
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  const { fixed: cleared } = runCommand(folder, { policies }, "fix");
  if (addsError()) broken.push("fix");
  const isCleared = ({ filePath, line, column }) =>
    cleared.some(
      (each) => path.join(folder, each.file) === filePath && each.line === line && each.column === column,
    );
  return {
    reports: reports.length,
    anys: atWrittenAny.length,
    cleared: atWrittenAny.filter(isCleared).length,
    anysWithEdit: atWrittenAny.filter(({ fix, suggestions }) => fix ?? suggestions?.length).length,
    withoutEdit: atWrittenAny
      .filter(({ fix, suggestions }) => !fix && !suggestions?.length)
      .map(({ filePath, line }) => `${filePath}:${line}`),
    fixes: fixes.length,
    suggested: reports.filter(({ suggestions }) => suggestions?.length).length,
    tried: tried.length,
    broken,
  };
}
