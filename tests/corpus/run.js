// Lints real code. Fails on a crash, and on any change to the reports in labels.json and verdicts.json.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { LIBRARIES, ROOT, writeFiles } from "../support/folders.js";
import path from "node:path";
import { promisify } from "node:util";
import { addApplication, APPLICATIONS } from "./applications.js";
import { FAULTS } from "./faults.js";
import { prepareApplication } from "./prepare.js";
import { PACKAGES, prepareCorpus, recordedReports } from "./workspace.js";

process.env.CONTAINER_TYPES_ERRORS = "throw";

const WORKERS = Number(process.env.WORKERS ?? 2);

const LEAST_FOUND = 0.97;

/** Runs one check on each. A rule that throws ends its process, and so this one. */
async function onEach(check, names = Object.keys(PACKAGES)) {
  const waiting = [...names];
  const results = {};
  const work = async () => {
    for (let name = waiting.shift(); name; name = waiting.shift()) {
      const args = ["--max-old-space-size=12000", path.join(import.meta.dirname, "check.js"), name, check];
      results[name] = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
    }
  };
  await Promise.all(Array.from({ length: WORKERS }, work));
  return names.map((name) => ({ name, ...results[name] }));
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const sumOf = (results, key) => results.reduce((sum, each) => sum + each[key], 0);

async function compareReports(names, recorded) {
  /** @type {Map<string, { preset: string, message: string }>} */
  const found = new Map();
  for (const { name, ...byPreset } of await onEach("reports", names)) {
    for (const preset of ["strict", "recommended"]) {
      for (const { id, message } of byPreset[preset]) found.set(`${name} ${id}`, { preset, message });
    }
  }
  for (const [id, { preset, message }] of found) {
    if (recorded[id]?.[0] !== preset) fail(`New under ${preset}: ${id}\n  ${message}`);
  }
  for (const id of Object.keys(recorded))
    if (names.includes(id.split(" ")[0]) && !found.has(id)) fail(`Gone: ${id}`);
  return [...found].map(([id, { preset }]) => [preset, recorded[id]?.[1] ?? "unlabelled"]);
}

/** Prints how many reports have each label, and returns that. */
function tally(title, reports) {
  const counts = {};
  for (const [, label] of reports) counts[label] = (counts[label] ?? 0) + 1;
  console.log(`${title}: ${reports.length} reports, ${JSON.stringify(counts)}`);
  return counts;
}

async function checkApplications(names = Object.keys(APPLICATIONS)) {
  for (const name of names) prepareApplication(name);
  const found = await compareReports(names, recordedReports("labels.json"));
  if (tally("applications", found).false) fail("A report is false.");
}

async function checkPackages() {
  const found = await compareReports(Object.keys(PACKAGES), recordedReports());
  for (const preset of ["recommended", "strict"])
    tally(
      preset,
      found.filter(([from]) => from === preset),
    );
}

/** `check` has to give what the ESLint rules are recorded to give, in components too. */
async function checkCommand(
  names = process.env.ON?.split(",") ?? Object.keys({ ...PACKAGES, ...APPLICATIONS }),
) {
  for (const name of names) if (name in APPLICATIONS) prepareApplication(name);
  const recorded = Object.entries({ ...recordedReports(), ...recordedReports("labels.json") }).flatMap(
    ([id, [preset]]) => (preset === "recommended" && names.includes(id.split(" ")[0]) ? id : []),
  );
  const results = await onEach("command", names);
  const found = results.flatMap(({ name, ids }) => ids.map((id) => `${name} ${id}`));
  for (const { name, problems } of results) for (const each of problems) console.log(`${name}: ${each}`);
  for (const id of found) if (!recorded.includes(id)) fail(`Only from check: ${id}`);
  const leftOut = results.flatMap(({ name, inNoProject }) => inNoProject.map((file) => `${name} ${file}:`));
  for (const id of recorded)
    if (!found.includes(id) && !leftOut.some((each) => id.startsWith(each))) fail(`Only from ESLint: ${id}`);
  console.log(`command: ${found.length} reports`);
}

async function checkSuggestions() {
  const results = await onEach("suggestions");
  const keys = ["reports", "fixes", "suggested", "tried", "anys", "anysWithEdit", "cleared"];
  const [reports, fixes, suggested, tried, anys, anysWithEdit, cleared] = keys.map((key) =>
    sumOf(results, key),
  );
  console.log(
    `suggestions: ${reports} reports, ${fixes} with a fix, ${suggested} with a suggestion, ${tried} compiled`,
  );
  console.log(`of the ${anys} at a written any, ${anysWithEdit} have an edit, and \`fix\` clears ${cleared}`);
  if (tried === 0 || anys === 0 || anysWithEdit < anys) fail("Edits are missing.");
  for (const place of results.flatMap(({ withoutEdit }) => withoutEdit)) fail(`Has no edit: ${place}`);
  if (cleared < anys / 2) fail("`fix` clears too few.");
  for (const { name, broken } of results)
    for (const each of broken) fail(`Adds a compile error: ${name} ${each}`);
}

/** Runs the libraries' tests against the latest version of each package. */
function checkLatest() {
  const home = path.join(ROOT, ".tmp-latest");
  for (const part of [".", "current"]) {
    const manifest = JSON.parse(fs.readFileSync(path.join(LIBRARIES, part, "package.json"), "utf8"));
    const packages = Object.entries({ ...manifest.dependencies, ...manifest.devDependencies }).map(
      ([name, range]) => (range.startsWith("npm:") ? `${name}@${range}` : `${name}@latest`),
    );
    writeFiles(path.join(home, part), { "package.json": { private: true, type: "module" } });
    execFileSync(
      "npm",
      ["install", "--ignore-scripts", "--legacy-peer-deps", "--omit=optional", ...packages],
      { cwd: path.join(home, part), stdio: "inherit" },
    );
    fs.copyFileSync(
      path.join(home, part, "package-lock.json"),
      path.join(home, part, "node_modules/.installed-lock"),
    );
  }
  const { status } = spawnSync("npx", ["vitest", "run", "--project", "slow", "tests/libraries"], {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, LIBRARIES: home },
  });
  fs.rmSync(home, { recursive: true });
  if (status !== 0) fail("A library's latest version differs from the one that was tried.");
}

async function checkPlanted() {
  let [allPlanted, allMissed] = [0, 0];
  for (const fault of Object.keys(FAULTS).filter((each) => each.includes(process.env.FAULT ?? ""))) {
    const results = await onEach(fault);
    const planted = sumOf(results, "planted");
    const missed = results.flatMap(({ name, missed }) => missed.map((place) => `  missed ${name} ${place}`));
    console.log([`${fault}: found ${planted - missed.length} of ${planted}`, ...missed].join("\n"));
    allPlanted += planted;
    allMissed += missed.length;
  }
  if (allPlanted - allMissed < LEAST_FOUND * allPlanted) fail("Too few of the planted faults are found.");
}

async function checkDamaged() {
  const linted = sumOf(await onEach("damage"), "linted");
  console.log(`damage: no crash in ${linted} files`);
}

const PARTS = {
  applications: checkApplications,
  packages: checkPackages,
  planted: checkPlanted,
  command: checkCommand,
  suggestions: checkSuggestions,
  damage: checkDamaged,
};

prepareCorpus();
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
  await (
    PARTS[part] ??
    (part === "latest"
      ? checkLatest
      : () => checkApplications(part.includes("@") ? [addApplication(part)] : part.split(",")))
  )();
