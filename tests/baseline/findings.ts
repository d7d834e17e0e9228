import path from "node:path";
import ts from "typescript";
import { createEngine } from "../../src/engine/engine.js";
import { rulesOfPreset } from "../../src/engine/presets.js";
import { resolveSettings } from "../../src/engine/resolved-settings.js";
import { parseBaseline, printBaseline } from "../../src/hosts/baseline/file.js";
import { Baseline, isAccepted, noteOfNewFaults } from "../../src/hosts/baseline/match.js";
import { makeFolder, SCRATCH, writeFiles } from "../support/folders.js";

const OPTIONS = {
  strict: true,
  lib: ["lib.es2023.d.ts"],
  types: [],
  jsx: ts.JsxEmit.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
};
const host = ts.createCompilerHost(OPTIONS);
const libraries = new Map<string, ts.SourceFile | undefined>();

/** Checks files in a folder of their own, with the baseline going through its stored form. */
export function baselineProject(policies = {}) {
  const folder = makeFolder(SCRATCH);
  const settings = resolveSettings({ policies }, [folder]);
  const findingsIn = (files) => {
    writeFiles(folder, files);
    const names = Object.keys(files).map((name) => path.join(folder, name));
    const program = ts.createProgram(names, OPTIONS, {
      ...host,
      getSourceFile(name, version) {
        if (!name.includes("node_modules")) return host.getSourceFile(name, version);
        if (!libraries.has(name)) libraries.set(name, host.getSourceFile(name, version));
        return libraries.get(name);
      },
    });
    const engine = createEngine(program, settings);
    return names
      .flatMap((name) => engine.checkFile(program.getSourceFile(name)!, rulesOfPreset("strict")))
      .sort((a, b) => a.location.start - b.location.start);
  };
  const file = path.join(folder, "baseline.json");
  return {
    folder,
    findingsIn,
    /** Accepts the findings of some files, and gives what is then reported for other files. */
    accept(files) {
      const findings = findingsIn(files);
      const stored = printBaseline(findings.flatMap((each) => new Baseline(file, []).entriesFor(each)));
      const baseline = new Baseline(file, parseBaseline("baseline.json", stored));
      const reportsIn = (later) => {
        const found = findingsIn(later);
        const match = baseline.match(found);
        return found
          .filter((each) => !isAccepted(match, each))
          .map(
            (each) =>
              `${path.basename(each.location.file)} ${each.fingerprints.code}${noteOfNewFaults(match, each)}`,
          );
      };
      return { findings, entries: baseline.entries, reportsIn };
    },
  };
}
