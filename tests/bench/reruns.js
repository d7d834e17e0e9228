import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { subjectNamed } from "../corpus/subjects.js";
import { BIN } from "../support/command.js";
import { timeOxlint } from "./oxlint.js";
import { startNode, timed } from "./processes.js";

const stemOf = (name) => path.basename(name).split(".")[0];

/** Of the checked modules whose name no import ends in, the one of median size. */
function unimportedFileIn(folder, sources, skipped) {
  const options = { cwd: folder, ignore: ["**/node_modules/**", "**/*.d.ts"] };
  const texts = new Map(
    globSync("**/*.{ts,tsx}", options).map((file) => [
      file,
      fs.readFileSync(path.join(folder, file), "utf8"),
    ]),
  );
  const imported = new Set(
    [...texts.values()].flatMap((text) =>
      ts
        .preProcessFile(text)
        .importedFiles.map(({ fileName }) => path.basename(fileName).replace(/\.[jt]sx?$/, "")),
    ),
  );
  const files = globSync(
    sources.map((each) => `${each}/**/*.{ts,tsx}`),
    options,
  )
    .filter(
      (file) => !imported.has(path.parse(file).name) && stemOf(file) !== "index" && !skipped.includes(file),
    )
    .filter((file) => /^import /m.test(texts.get(file)))
    .sort((a, b) => texts.get(a).length - texts.get(b).length || a.localeCompare(b));
  return path.join(folder, files[Math.floor(files.length / 2)]);
}

/** For each of some edits, the time until `--watch` has printed the new state. */
async function timeWatch(folder, args, edit, count) {
  const child = startNode(folder, [...args, "--watch"]);
  child.stdout.resume();
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const nextState = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error("The watch has ended.");
    if (!value.startsWith("Watching")) await nextState();
  };
  try {
    await nextState();
    const times = [];
    while (times.length < count) {
      // As a person would, since the watch first looks over the folders that it has started to watch.
      await setTimeout(2000);
      const start = performance.now();
      edit();
      await nextState();
      times.push(performance.now() - start);
    }
    return times;
  } finally {
    child.kill();
  }
}

/** Rounds of oxlint, and of `check` with no config: cold, from the cache, after an edit to a file that nothing imports, and on that file alone. */
export async function timeReruns(name, count) {
  const { folder, sources } = subjectNamed(name);
  const args = [BIN, "check", "--json", ...sources];
  const check = (...flags) => timed(folder, [...args, ...flags]);
  const { files, inNoProject } = JSON.parse((await check("--cache")).stdout);
  const file = unimportedFileIn(folder, sources, inNoProject);
  const text = fs.readFileSync(file, "utf8");
  const edit = () => fs.writeFileSync(file, `${text}\nexport const editedAt = ${Date.now()};\n`);
  const rounds = [];
  try {
    while (rounds.length < count) {
      edit();
      const edited = await check("--cache");
      const [unchanged, cold] = [await check("--cache"), await check()];
      if (edited.stdout !== cold.stdout || unchanged.stdout !== cold.stdout)
        throw new Error(`The cache gives another result on ${name}.`);
      const alone = await timed(folder, [BIN, "check", "--json", file]);
      rounds.push({ files, edited, unchanged, cold, alone, oxlint: await timeOxlint(folder, sources) });
    }
    const times = await timeWatch(folder, args, edit, count);
    return rounds.map((round, index) => ({ ...round, watched: { time: times[index] } }));
  } finally {
    fs.writeFileSync(file, text);
  }
}
