// One measurement, in a process of its own: node measure.js SUBJECT SCENARIO [EDITED_FILE LINTED_FILE]
import fs from "node:fs";
import path from "node:path";
import { subjectNamed } from "../corpus/subjects.js";
import { linterFor } from "../corpus/workspace.js";
import { SCENARIOS } from "./scenarios.js";

const EDITS = 15;
const [subject, scenario, edited, linted] = process.argv.slice(2);
const { folder, sources, configs } = subjectNamed(subject);

function timesOf(results) {
  const times = { files: results.length, parse: 0, rules: 0, ours: 0 };
  for (const { parse, rules = {} } of results.flatMap(({ stats }) => stats.times.passes)) {
    times.parse += parse.total;
    for (const [name, { total }] of Object.entries(rules)) {
      times.rules += total;
      if (name.startsWith("container-types/")) times.ours += total;
    }
  }
  return times;
}

/** As in an editor: each keystroke is linted in its own file, and then another open file is linted again. */
async function relint(eslint) {
  const lint = (name, more = "") => {
    const filePath = path.join(folder, name);
    return eslint.lintText(fs.readFileSync(filePath, "utf8") + more, { filePath });
  };
  await lint(edited);
  await lint(linted);
  const [own, other] = [[], []];
  for (let edit = 0; edit < EDITS; edit++) {
    own.push(...(await lint(edited, `\nexport const edit${edit} = ${edit};`)));
    other.push(...(await lint(linted)));
  }
  return { ...timesOf(other), edited: timesOf(own) };
}

const eslint = linterFor(folder, [...configs, ...(await SCENARIOS[scenario]())], { stats: true });
const times = edited ? await relint(eslint) : timesOf(await eslint.lintFiles(sources));
console.log(
  JSON.stringify({
    ...times,
    wall: performance.now(),
    cpu: process.cpuUsage().user,
    memory: process.resourceUsage().maxRSS,
  }),
);
