import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { sourceTextOf } from "../../src/compiler/locations.js";
import { mappingOf } from "../../src/compiler/mapping.js";
import { projectFilesOf } from "../../src/compiler/origin.js";
import { createEngine } from "../../src/engine/engine.js";
import { settingsIn } from "../../src/engine/resolved-settings.js";
import { programLoader } from "../../src/projects/load.js";
import { readProjectConfig } from "../../src/projects/tsconfig.js";
import { attempt, HOME } from "../package/user.js";
import { COMPONENT_TOOLS, makeFolder, ROOT } from "../support/folders.js";

/** The packages of a project, each with the one of the fixture that it is. */
export const VUE = {
  "no tool": { vue: "vue" },
  "vue-tsc 1": { vue: "vue", "vue-tsc": "vue-tsc-1" },
  "vue-tsc 2": { vue: "vue", "vue-tsc": "vue-tsc-2" },
  "vue-tsc 3": { vue: "vue", "vue-tsc": "vue-tsc" },
};
export const SVELTE = {
  "no tool": { svelte: "svelte" },
  svelte2tsx: { svelte: "svelte", svelte2tsx: "svelte2tsx" },
};

export const TSCONFIG = {
  compilerOptions: { strict: true, lib: ["es2023"], types: [], module: "preserve", skipLibCheck: true },
  include: ["src"],
};
export const SAVE = { "src/save.ts": "export const save = <T>(value: T) => JSON.stringify(value);" };
export const NO_ANY = { policies: { "no-any": { container: "*<*>", deny: "any" } } };

/** As under pnpm, its packages are links, and what they depend on is not in its `node_modules`. */
export function folderWith(packages: Record<string, string>, files) {
  const folder = makeFolder(HOME, { "tsconfig.json": TSCONFIG, ...files });
  fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  for (const [name, installed] of Object.entries(packages))
    fs.symlinkSync(
      path.join(COMPONENT_TOOLS, "node_modules", installed),
      path.join(folder, "node_modules", name),
      "junction",
    );
  return folder;
}

export const command = (folder, ...args) =>
  attempt(folder, process.execPath, path.join(ROOT, "dist/bin.js"), ...args);

/** `«` and `»` enclose the code of each finding that is expected. It gives the findings, each with its file after its first edit. */
export function expectFindings(packages, marked: Record<string, unknown>, settings = {}) {
  const unmarked = (text) => (typeof text === "string" ? text.replace(/[«»]/g, "") : text);
  const folder = folderWith(
    packages,
    Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, unmarked(text)])),
  );
  const program = programLoader(readProjectConfig(path.join(folder, "tsconfig.json")))();
  const engine = createEngine(program, settingsIn({ "container-types": settings }, [folder]), folder);
  const files = new Map(
    projectFilesOf(program).map((file) => [
      path.relative(folder, file.fileName).replaceAll(path.sep, "/"),
      file,
    ]),
  );
  for (const name of Object.keys(marked).filter((each) => /\.(vue|svelte|astro)$/.test(each)))
    expect([...files.keys()]).toContain(name);
  return [...files].flatMap(([name, file]) => {
    const text = sourceTextOf(file);
    const findings = engine.checkFile(file).sort((a, b) => a.location.start - b.location.start);
    const shown = findings.reduceRight(
      (result, { location: { start, end } }) =>
        `${result.slice(0, start)}«${result.slice(start, end)}»${result.slice(end)}`,
      text,
    );
    expect.soft(shown).toBe(String(marked[name]).replace(/^\uFEFF/, ""));
    expect
      .soft([...program.errorsIn(file, "syntax"), mappingOf(file)?.unreadMarkup?.cause])
      .toEqual([undefined]);
    return findings.map((finding) => {
      const { fix, suggestions } = engine.editsOf(finding);
      const edited = (fix.length > 0 ? fix : suggestions[0]?.edits)
        ?.toSorted((a, b) => b.start - a.start)
        .reduce((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
      return { ...finding, edited };
    });
  });
}
