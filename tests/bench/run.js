// Prints the tables of docs/performance.md. RUNS sets how many runs each median is taken over.
import { execFileSync } from "node:child_process";
import os from "node:os";
import path from "node:path";
import { prepareApplication } from "../corpus/applications.js";
import { prepareCorpus } from "../corpus/workspace.js";
import { install, ROOT } from "../support/folders.js";
import { generateProject } from "./generate.js";
import { RIVALS, SCENARIOS } from "./scenarios.js";

const RUNS = Number(process.env.RUNS ?? 3);
const PACKAGES = ["rxjs", "zod", "effect"];
const APPLICATIONS = ["excalidraw", "outline"];
const [BASELINE] = Object.keys(SCENARIOS);
const BESIDE = "recommended-type-checked";

function measure(...args) {
  const script = path.join(import.meta.dirname, "measure.js");
  return JSON.parse(
    execFileSync(process.execPath, ["--max-old-space-size=8000", script, ...args], { encoding: "utf8" }),
  );
}

const repeat = (run) => Array.from({ length: RUNS }, run);
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const percent = (ratios) => `${(median(ratios) * 100).toFixed(1)}%`;
const factor = (ratios) => median(ratios).toFixed(2);

function printTable(head, rows) {
  const lines = [head, head.map(() => "---"), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function benchPackages(names = PACKAGES) {
  // A round runs every scenario once, so a ratio compares runs that met the same machine.
  const roundOn = (name) =>
    Object.fromEntries(Object.keys(SCENARIOS).map((scenario) => [scenario, measure(name, scenario)]));
  const rounds = names.map((name) => repeat(() => roundOn(name)));
  const row = (label, format, ratio) => [label, ...rounds.map((each) => format(each.map(ratio)))];
  const compared = Object.keys(SCENARIOS).filter((scenario) => scenario !== BASELINE && scenario !== BESIDE);
  const table = (title, format, ratio) =>
    printTable(
      [title, ...names],
      compared.map((scenario) => row(scenario, format, (round) => ratio(round[scenario], round[BASELINE]))),
    );
  table("Rule time over parse time", percent, ({ rules, parse }) => rules / parse);
  table("Wall time over the empty rule's", factor, (run, baseline) => run.wall / baseline.wall);
  table("Peak memory over the empty rule's", factor, (run, baseline) => run.memory / baseline.memory);
  printTable(
    [`Beside ${BESIDE}`, ...names],
    [row("Share of all rule time", percent, ({ [BESIDE]: { ours, rules } }) => ours / rules)],
  );
}

function benchRecommended(names) {
  const rowOf = (name) => {
    if (!PACKAGES.includes(name)) prepareApplication(name);
    const rounds = repeat(() => [measure(name, "recommended"), measure(name, BASELINE)]);
    return [
      name,
      rounds[0][0].files,
      percent(rounds.map(([{ rules, parse }]) => rules / parse)),
      factor(rounds.map(([run, baseline]) => run.memory / baseline.memory)),
    ];
  };
  printTable(
    ["Under recommended", "Files", "Rule time over parse time", "Peak memory over the empty rule's"],
    names.map(rowOf),
  );
}

function benchEditor() {
  const runs = repeat(() =>
    measure("effect", "recommended", "src/internal/logger.ts", "src/internal/groupBy.ts"),
  );
  const row = (label, times) => [
    label,
    percent(times.map(({ rules, parse }) => rules / parse)),
    `${median(times.map(({ rules, files }) => rules / files)).toFixed(1)} ms`,
  ];
  printTable(
    ["After an edit in effect", "Rule time over parse time", "Rule time"],
    [
      row("Another file, of 530 lines", runs),
      row(
        "The edited file",
        runs.map(({ edited }) => edited),
      ),
    ],
  );
}

function benchScaling() {
  const growth = (small, large) => {
    const folders = [generateProject(...small), generateProject(...large)];
    return factor(repeat(() => measure(folders[1], "strict").rules / measure(folders[0], "strict").rules));
  };
  printTable(
    ["Ten times the", "Rule time grows by"],
    [
      ["files: 100 to 1,000", growth([100, 2], [1000, 2])],
      ["sites in one file: 1,600 to 16,000", growth([1, 200], [1, 2000])],
    ],
  );
}

function benchPlayground() {
  const site = path.join(ROOT, "docs/site");
  execFileSync("npm", ["ci"], { cwd: site, stdio: "ignore" });
  execFileSync("npm", ["run", "--silent", "bench"], { cwd: site, stdio: "inherit" });
}

const PARTS = {
  applications: () => benchRecommended(APPLICATIONS),
  libraries: () => benchRecommended(PACKAGES),
  packages: benchPackages,
  editor: benchEditor,
  scaling: benchScaling,
  playground: benchPlayground,
};
const runPart = (part) =>
  (PARTS[part] ?? (() => (PACKAGES.includes(part) ? benchPackages : benchRecommended)([part])))();

prepareCorpus();
install(RIVALS);
console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}, median of ${RUNS}`,
);
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) runPart(part);
