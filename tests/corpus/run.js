// Lints real code. Fails on a crash, and on any change to the reports in labels.json and verdicts.json.
import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { APPLICATIONS, prepareApplication } from "./applications.js";
import { FAULTS } from "./faults.js";
import { PACKAGES, prepareCorpus, recordedReports } from "./workspace.js";

const WORKERS = 2;
const LEAST_BUGS = 0.9;
const LEAST_FOUND = 0.97;

/** Runs one check on each. A rule that throws ends its process, and so this one. */
async function onEach(check, names = Object.keys(PACKAGES)) {
  const waiting = [...names];
  const results = {};
  const work = async () => {
    for (let name = waiting.shift(); name; name = waiting.shift()) {
      const args = ["--max-old-space-size=8000", path.join(import.meta.dirname, "check.js"), name, check];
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
  for (const id of Object.keys(recorded)) if (!found.has(id)) fail(`Gone: ${id}`);
}

/** Prints how many reports have each label, and returns that. */
function tally(title, reports) {
  const counts = {};
  for (const [, label] of reports) counts[label] = (counts[label] ?? 0) + 1;
  console.log(`${title}: ${reports.length} reports, ${JSON.stringify(counts)}`);
  return counts;
}

async function checkApplications() {
  const recorded = recordedReports("labels.json");
  for (const name of Object.keys(APPLICATIONS)) prepareApplication(name);
  await compareReports(Object.keys(APPLICATIONS), recorded);
  const [tuned, heldOut] = [undefined, true].map((kind) =>
    Object.entries(recorded).flatMap(([id, entry]) =>
      APPLICATIONS[id.split(" ")[0]].heldOut === kind ? [entry] : [],
    ),
  );
  const counts = tally("tuned applications", tuned);
  tally("held-out applications", heldOut);
  if (counts.false || counts.bug < LEAST_BUGS * tuned.length)
    fail("Too few of the tuned ones' reports are bugs.");
}

async function checkPackages() {
  const recorded = recordedReports();
  await compareReports(Object.keys(PACKAGES), recorded);
  for (const preset of ["recommended", "strict"])
    tally(
      preset,
      Object.values(recorded).filter(([from]) => from === preset),
    );
}

async function checkMends() {
  const results = await onEach("mends");
  const keys = ["reports", "fixes", "suggested", "tried", "anys", "mendedAnys"];
  const [reports, fixes, suggested, tried, anys, mendedAnys] = keys.map((key) => sumOf(results, key));
  console.log(
    `mends: ${reports} reports, ${fixes} with a fix, ${suggested} with a suggestion, ${tried} suggestions compiled`,
  );
  console.log(`of the ${anys} at a written any, ${mendedAnys} have a mend`);
  for (const { name, broken } of results)
    for (const each of broken) fail(`Adds a compile error: ${name} ${each}`);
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
  mends: checkMends,
  damage: checkDamaged,
};

prepareCorpus();
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
