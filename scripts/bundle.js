// Runs after `tsc`, and rewrites two files of `dist/`. The plugin itself stays as it is.
import fs from "node:fs";
import path from "node:path";
import { build } from "rolldown";

const ROOT = path.join(import.meta.dirname, "..");
const at = (file) => path.join(ROOT, file);

/** Small packages that every run loads. The others are large, or load files of their own. */
const INLINED = [
  "@eslint/config-array",
  "@eslint/plugin-kit",
  "fastest-levenshtein",
  "minimatch",
  "tinyglobby",
  "valibot",
];

const { dependencies, peerDependencies } = JSON.parse(fs.readFileSync(at("package.json"), "utf8"));
const external = Object.keys({ ...dependencies, ...peerDependencies })
  .filter((name) => !INLINED.includes(name))
  .map((name) => new RegExp(`^${name}($|/)`));

/** Gives the folders of the packages whose code it took in. */
async function bundle(input, file) {
  const { output } = await build({
    input: at(input),
    platform: "node",
    external,
    output: { file: at(file), format: "esm", codeSplitting: false, keepNames: true, comments: false },
  });
  return output[0].moduleIds.flatMap(
    (id) => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? [],
  );
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const texts = fs
    .readdirSync(folder)
    .filter((each) => /^(licen[cs]e|notice)/i.test(each))
    .map((each) => fs.readFileSync(path.join(folder, each), "utf8").trim());
  if (texts.length === 0) throw new Error(`${name} has no licence file to keep.`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

const packages = [
  ...(await bundle("src/compiler/native/client.ts", "dist/src/compiler/native/client.js")),
  ...(await bundle("dist/bin.js", "dist/bin.js")),
];
const notices = [...new Set(packages)].sort().map(noticeOf);
fs.writeFileSync(
  at("dist/THIRD-PARTY-NOTICES.txt"),
  ["bin.js and src/compiler/native/client.js have code of these packages in them.", ...notices].join(
    `\n\n${"-".repeat(80)}\n\n`,
  ) + "\n",
);
