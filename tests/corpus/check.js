// One check of one package or application, in a process of its own: node check.js NAME reports|command|damage|suggestions|FAULT
import fs from "node:fs";
import path from "node:path";
import plugin from "eslint-plugin-container-types";
import ts from "typescript";
import { damage } from "../support/damage.js";
import { FAULTS, plantAll } from "./faults.js";
import { checkSuggestions } from "./suggestions.js";
import { subjectNamed } from "./subjects.js";
import { folderOf, layOut, linterFor, PACKAGES, recordedReports, runCommand } from "./workspace.js";

const [name, check] = process.argv.slice(2);
const { recommended, strict } = plugin.configs;

const POLICIES = {
  "map-keys": { container: { from: "lib", name: "Map" }, parameter: "K", allow: ["primitive"] },
  subjects: { container: "Subject", plain: "clone" },
  promises: { container: { from: "lib", name: "Promise" }, readonly: true, has: "id" },
  sets: { container: { from: "lib", name: "Set" }, comparable: true, iteration: "predictable" },
};

async function lint(folder, configs, files = ["src"]) {
  const results = await linterFor(folder, configs).lintFiles(files);
  return results.flatMap(({ filePath, messages }) => messages.map((message) => ({ ...message, filePath })));
}

const placeIn = (folder, file, ...numbers) =>
  [path.relative(folder, file).replaceAll(path.sep, "/"), ...numbers].join(":");

function copyOfPackage() {
  const folder = `${folderOf(name)}-copy`;
  layOut(name, folder);
  const config = ts.readConfigFile(path.join(folder, "tsconfig.json"), (file) =>
    ts.sys.readFile(file),
  ).config;
  return { folder, ...ts.parseJsonConfigFileContent(config, ts.sys, folder) };
}

async function reports() {
  const { folder, sources, configs } = subjectNamed(name);
  const describe = ({ filePath, line, column, ruleId, messageId, message }) => {
    if (!ruleId) throw new Error(`${filePath}: ${message}`);
    return { id: `${placeIn(folder, filePath, line, column)} ${ruleId.split("/")[1]} ${messageId}`, message };
  };
  // Only a component can be left out so, since its parser is not that of `standalone`.
  const isInProject = ({ message }) => !message.includes("was not found by the project service");
  const lintWith = async (preset) =>
    (await lint(folder, [...configs, preset], sources)).filter(isInProject).map(describe);
  return { recommended: await lintWith(recommended), strict: name in PACKAGES ? await lintWith(strict) : [] };
}

function reportsOfCommand() {
  const { folder, sources, ignores, components } = subjectNamed(name);
  const { findings, problems, inNoProject, stderr } = runCommand(
    folder,
    { files: [`**/*.{ts,tsx${components ? `,${components}` : ""}}`], ignores },
    "check",
    ...sources,
    "--compiler",
    process.env.COMPILER ?? "7",
  );
  return {
    inNoProject,
    problems: [...problems, ...stderr.split("\n").filter((line) => line.includes("is used"))],
    ids: findings.map(
      ({ file, line, column, rule, messageId }) =>
        `${file}:${line}:${column} ${rule.split("/")[1]} ${messageId}`,
    ),
  };
}

function isReportedAnyway(place) {
  return Object.entries(recordedReports()).some(
    ([id, [preset]]) => preset === "recommended" && id.startsWith(`${name} ${place}:`),
  );
}

async function planted({ plant, rule }) {
  const { folder, fileNames, options } = copyOfPackage();
  const { texts, sites: all } = plantAll(ts.createProgram(fileNames, options), plant);
  // A report that stands there anyway would prove nothing.
  const sites = all.filter(({ file, from }) => !isReportedAnyway(placeIn(folder, file, from)));
  for (const [file, text] of texts) fs.writeFileSync(file, text);
  const messages =
    sites.length > 0
      ? await lint(
          folder,
          [recommended],
          sites.map(({ file }) => file),
        )
      : [];
  const isFound = ({ file, from, to }) =>
    messages.some(
      ({ filePath, line, ruleId }) =>
        filePath === path.resolve(file) && from <= line && line <= to && ruleId?.endsWith(rule),
    );
  return {
    planted: sites.length,
    missed: sites.filter((site) => !isFound(site)).map(({ file, from }) => placeIn(folder, file, from)),
  };
}

async function damaged() {
  const { folder, fileNames } = copyOfPackage();
  const seed = Number(process.env.SEED ?? 1) * 10_000;
  for (const [index, file] of fileNames.entries()) {
    fs.writeFileSync(file, damage(file, fs.readFileSync(file, "utf8"), seed + index, 12));
  }
  const messages = await lint(folder, [strict, { settings: { "container-types": { policies: POLICIES } } }]);
  // typescript-eslint refuses some of what TypeScript parses.
  return { linted: fileNames.length - messages.filter(({ fatal }) => fatal).length };
}

const run =
  {
    reports,
    damage: damaged,
    command: reportsOfCommand,
    suggestions: () => checkSuggestions(copyOfPackage()),
  }[check] ?? (() => planted(FAULTS[check]));
try {
  console.log(JSON.stringify(await run()));
} catch (error) {
  // ESLint hangs the whole syntax tree on the error.
  console.error(error.stack);
  process.exitCode = 1;
}
