// Lints real packages. Fails on a crash, and on any change to the reports in verdicts.json.
import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { FAULTS } from "./faults.js";
import { PACKAGES, prepareCorpus, recordedReports } from "./workspace.js";

const WORKERS = 2;
const LEAST_SHARE = 0.95;

/** Runs one check on every package. A rule that throws ends its process, and so this one. */
async function onEach(check) {
  const waiting = Object.keys(PACKAGES);
  const results = {};
  const work = async () => {
    for (let name = waiting.shift(); name; name = waiting.shift()) {
      const args = [path.join(import.meta.dirname, "check.js"), name, check];
      results[name] = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
    }
  };
  await Promise.all(Array.from({ length: WORKERS }, work));
  return Object.keys(PACKAGES).map((name) => ({ name, ...results[name] }));
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

async function checkReports() {
  const recorded = recordedReports();
  /** @type {Map<string, { preset: string, message: string }>} */
  const found = new Map();
  for (const { name, ...byPreset } of await onEach("reports")) {
    for (const preset of ["strict", "recommended"]) {
      for (const { id, message } of byPreset[preset]) found.set(`${name} ${id}`, { preset, message });
    }
  }
  for (const [id, { preset, message }] of found) {
    if (recorded[id]?.[0] !== preset) fail(`New under ${preset}: ${id}\n  ${message}`);
  }
  for (const id of Object.keys(recorded)) if (!found.has(id)) fail(`Gone: ${id}`);
  for (const preset of ["recommended", "strict"]) {
    const verdicts = Object.values(recorded).flatMap(([from, verdict]) => (from === preset ? verdict : []));
    const [faults, alarms] = ["fault", "false alarm"].map(
      (kind) => verdicts.filter((each) => each === kind).length,
    );
    console.log(
      `${preset}: ${verdicts.length} reports, ${faults} faults that the types admit, ${alarms} false alarms`,
    );
    if (preset === "recommended" && faults < LEAST_SHARE * verdicts.length)
      fail("Too few of them are faults.");
  }
}

async function checkPlanted() {
  for (const fault of Object.keys(FAULTS)) {
    const results = await onEach(fault);
    const planted = results.reduce((sum, each) => sum + each.planted, 0);
    const missed = results.flatMap(({ name, missed }) => missed.map((place) => `  missed ${name} ${place}`));
    console.log([`${fault}: found ${planted - missed.length} of ${planted}`, ...missed].join("\n"));
  }
}

async function checkDamaged() {
  const linted = (await onEach("damage")).reduce((sum, each) => sum + each.linted, 0);
  console.log(`damage: no crash in ${linted} files`);
}

const PARTS = { reports: checkReports, planted: checkPlanted, damage: checkDamaged };

prepareCorpus();
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
