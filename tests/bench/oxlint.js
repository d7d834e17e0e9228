import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { timed } from "./processes.js";
import { RIVALS } from "./scenarios.js";

const RULES = ["require-array-sort-compare", "no-misused-spread", "no-unsafe-argument"];

/** The same tsconfig, without the options that TypeScript 7 refuses. */
function translated(file) {
  const { config } = ts.readConfigFile(file, (name) => ts.sys.readFile(name));
  const { baseUrl, ...options } = config.compilerOptions ?? {};
  if (baseUrl !== undefined)
    options.paths = Object.fromEntries(
      Object.entries({ "*": ["*"], ...options.paths }).map(([pattern, targets]) => [
        pattern,
        targets.map((each) => `./${path.posix.join(baseUrl, each)}`),
      ]),
    );
  if (/^node(10)?$/i.test(options.moduleResolution)) options.moduleResolution = "bundler";
  if (/^es5$/i.test(options.target)) options.target = "es2015";
  for (const name of ["downlevelIteration", "esModuleInterop", "allowSyntheticDefaultImports"])
    Reflect.deleteProperty(options, name);
  return JSON.stringify({ ...config, compilerOptions: options });
}

/** Runs `oxlint --type-aware` with three rules. Its tsconfigs are translated for as long as that takes. */
export async function timeOxlint(folder, sources) {
  const files = globSync("**/tsconfig*.json", {
    cwd: folder,
    ignore: ["**/node_modules/**"],
    absolute: true,
  });
  const originals = files.map((file) => [file, fs.readFileSync(file)]);
  const config = path.join(folder, "three.oxlint.json");
  const rules = Object.fromEntries(RULES.map((rule) => [`typescript/${rule}`, "warn"]));
  try {
    fs.writeFileSync(config, JSON.stringify({ categories: { correctness: "off" }, rules }));
    for (const file of files) fs.writeFileSync(file, translated(file));
    const oxlint = fs.realpathSync(path.join(RIVALS, "node_modules/oxlint/bin/oxlint"));
    const run = await timed(folder, [
      oxlint,
      "--type-aware",
      "--disable-nested-config",
      "--config",
      config,
      ...sources,
    ]);
    if ((run.stdout + run.stderr).includes("tsconfig-error")) throw new Error(run.stdout + run.stderr);
    return run;
  } finally {
    fs.rmSync(config);
    for (const [file, text] of originals) fs.writeFileSync(file, text);
  }
}
