// Prints the tables of docs/performance.md. RUNS sets how many runs each median is taken over.
import { execFileSync } from "node:child_process";
import os from "node:os";
import path from "node:path";
import { prepareApplication } from "../corpus/prepare.js";
import { prepareCorpus } from "../corpus/workspace.js";
import { install, ROOT } from "../support/folders.js";
import { commandsOn } from "./commands.js";
import { checkBesideFramework, WITH_COMPONENTS } from "./components.js";
import { generateProject, sharedVariable } from "./generate.js";
import { timeReruns } from "./reruns.js";
import { RIVALS, SCENARIOS } from "./scenarios.js";

const RUNS = Number(process.env.RUNS ?? 3);
const PACKAGES = ["rxjs", "zod", "effect"];
const SMALL_APPLICATIONS = ["chartdb", "jellify", "umami", "workout-cool", "zeppelin"];
const [BASELINE] = Object.keys(SCENARIOS);
const BESIDE = "recommended-type-checked";

function measure(...args) {
  const script = path.join(import.meta.dirname, "measure.js");
  return JSON.parse(
    execFileSync(process.execPath, ["--max-old-space-size=8000", script, ...args], { encoding: "utf8" }),
  );
}

const repeat = (run) => Array.from({ length: RUNS }, run);
const chosen = (names) => process.env.ON?.split(",") ?? names;
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const percent = (ratios) => `${(median(ratios) * 100).toFixed(1)}%`;
const factor = (ratios) => median(ratios).toFixed(2);

/** Runs some commands one after the other, in each round. */
async function inRounds(commands) {
  const rounds = repeat(() => ({}));
  for (const round of rounds) for (const [key, run] of Object.entries(commands)) round[key] = await run();
  return rounds;
}

function printTable(head, rows) {
  const lines = [head, head.map(() => "---"), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function benchPackages(names = PACKAGES) {
  const scenarios = Object.keys(SCENARIOS).filter((each) => !/type-checked|Box/.test(each));
  // A round runs every scenario once, so a ratio compares runs that met the same machine.
  const roundOn = (name) =>
    Object.fromEntries(scenarios.map((scenario) => [scenario, measure(name, scenario)]));
  const rounds = names.map((name) => repeat(() => roundOn(name)));
  const row = (label, format, ratio) => [label, ...rounds.map((each) => format(each.map(ratio)))];
  const compared = scenarios.slice(1);
  const table = (title, format, ratio) =>
    printTable(
      [title, ...names],
      compared.map((scenario) => row(scenario, format, (round) => ratio(round[scenario], round[BASELINE]))),
    );
  table("Rule time over parse time", percent, ({ rules, parse }) => rules / parse);
  table("Wall time over the empty rule's", factor, (run, baseline) => run.wall / baseline.wall);
  table("Peak memory over the empty rule's", factor, (run, baseline) => run.memory / baseline.memory);
}

function benchRecommended(names) {
  const rowOf = (name) => {
    if (!PACKAGES.includes(name)) prepareApplication(name);
    const rounds = repeat(() => [BESIDE, "type-checked alone"].map((scenario) => measure(name, scenario)));
    return [
      name,
      rounds[0][0].files,
      percent(rounds.map(([run, without]) => run.cpu / without.cpu - 1)),
      percent(rounds.map(([{ ours, rules, parse }]) => ours / (parse + rules - ours))),
      factor(rounds.map(([run, without]) => run.memory / without.memory)),
    ];
  };
  printTable(
    ["Project", "Files", "Added CPU time", "Its rule time over all else", "Peak memory"],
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

async function benchScaling() {
  const growth = (small, large) => {
    const folders = [generateProject(...small), generateProject(...large)];
    return factor(repeat(() => measure(folders[1], "strict").rules / measure(folders[0], "strict").rules));
  };
  const [small, large] = [300, 3000].map((files) => commandsOn(generateProject(files, 2)).check);
  const rounds = await inRounds({ small, large });
  printTable(
    ["Ten times the", "Time grows by"],
    [
      [
        "files, for all of `check` on 7: 300 to 3,000",
        factor(rounds.map((each) => each.large.time / each.small.time)),
      ],
      ["files: 100 to 1,000", growth([100, 2], [1000, 2])],
      ["sites in one file: 1,600 to 16,000", growth([1, 200], [1, 2000])],
      ["uses of one variable: 600 to 6,000", growth([1, 200, sharedVariable], [1, 2000, sharedVariable])],
    ],
  );
}

function benchPolicies() {
  const folder = generateProject(100, 2);
  printTable(
    ["On one container", "Rule time grows by"],
    [
      [
        "1 policy to 200",
        factor(
          repeat(
            () => measure(folder, "200 policies on Box").rules / measure(folder, "1 policy on Box").rules,
          ),
        ),
      ],
    ],
  );
}

async function benchCheck(names = chosen(SMALL_APPLICATIONS)) {
  const rows = [];
  for (const name of names) {
    prepareApplication(name);
    const rounds = await timeReruns(name, RUNS);
    const ratio = (a, b) => factor(rounds.map((round) => round[a].time / round[b].time));
    rows.push([
      name,
      rounds[0].files,
      `${(median(rounds.map(({ cold }) => cold.time)) / 1000).toFixed(1)} s`,
      ratio("cold", "oxlint"),
      `${Math.round(median(rounds.map(({ cold }) => cold.memory)) / 1024)} MB`,
      ...["alone", "unchanged", "edited", "watched"].map((each) => ratio(each, "cold")),
    ]);
    console.error(rows.at(-1).join(", "));
  }
  printTable(
    [
      "Application",
      "Files",
      "Cold",
      "Over oxlint",
      "Peak memory",
      "One file",
      "`--cache`, no change",
      "`--cache`, an edit",
      "`--watch`, an edit",
    ],
    rows,
  );
}

async function benchCommands(names = chosen(SMALL_APPLICATIONS.slice(0, 3))) {
  const rounds = [];
  for (const name of names) {
    prepareApplication(name);
    rounds.push(await inRounds(commandsOn(name)));
  }
  const ratio = (label, a, b, key = "time") => [
    label,
    ...rounds.map((each) => factor(each.map((round) => round[a][key] / round[b][key]))),
  ];
  printTable(
    ["", ...names],
    [
      ratio("`check` over `eslint`: time", "check", "eslint"),
      ratio("`check` over `eslint`: peak memory", "check", "eslint", "memory"),
      ratio("`check` on 6 over `check` on 7", "on6", "check"),
      ratio("`check` with `no-secrets` over `check`", "secrets", "check"),
      ratio("`doctor` over `eslint`, with twenty policies", "doctor", "policies"),
    ],
  );
}

function benchComponents(names = chosen(Object.keys(WITH_COMPONENTS))) {
  const rounds = names.map((name) => {
    prepareApplication(name);
    return repeat(() => ({
      ...checkBesideFramework(name),
      off: measure(name, "one empty rule"),
      on: measure(name, "recommended"),
    }));
  });
  const row = (label, format, value) => [label, ...rounds.map((each) => format(each.map(value)))];
  const seconds = (values) => `${(median(values) / 1e6).toFixed(0)} s`;
  printTable(
    ["", ...names],
    [
      row("`check`: CPU time", seconds, ({ check }) => check.cpu),
      row(
        "`check` over the framework's own: CPU time",
        factor,
        (each) => each.check.cpu / each.framework.cpu,
      ),
      row(
        "`check` over the framework's own: wall time",
        factor,
        (each) => each.check.wall / each.framework.wall,
      ),
      row("ESLint with the rules off: CPU time", seconds, ({ off }) => off.cpu),
      row("The rules add: CPU time", percent, ({ on, off }) => on.cpu / off.cpu - 1),
      row("The rules add: wall time", percent, ({ on, off }) => on.wall / off.wall - 1),
    ],
  );
}

function benchPlayground() {
  const site = path.join(ROOT, "docs/site");
  execFileSync("npm", ["ci"], { cwd: site, stdio: "ignore" });
  execFileSync("npm", ["run", "--silent", "bench"], { cwd: site, stdio: "inherit" });
}

const PARTS = {
  check: benchCheck,
  applications: () => benchRecommended(chosen(SMALL_APPLICATIONS)),
  commands: benchCommands,
  components: benchComponents,
  policies: benchPolicies,
  packages: benchPackages,
  editor: benchEditor,
  scaling: benchScaling,
  playground: benchPlayground,
};
const runPart = (part) =>
  (PARTS[part] ?? (() => (PACKAGES.includes(part) ? benchPackages : benchRecommended)([part])))();

const parts = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (parts.some((part) => ["packages", "editor", ...PACKAGES].includes(part))) prepareCorpus();
install(RIVALS, []);
console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}, median of ${RUNS}`,
);
for (const part of parts) await runPart(part);
