import plugin from "eslint-plugin-container-types";
import ts from "typescript";
import path from "node:path";
import { linterFor, runCommand } from "./workspace.js";

/** Each suggestion costs a compilation, so only so many of a package's are tried, evenly spread. */
const SAMPLE = Number(process.env.SAMPLE ?? 30);

const fromLib = (name) => ({ from: "lib", name });
const policies = {
  maps: { container: fromLib("Map"), deny: "any", replaceWith: "unknown" },
  sets: { container: fromLib("Set"), deny: "number", replaceWith: "string" },
  promises: { container: fromLib("Promise"), deny: "any" },
  tables: { container: fromLib("Record"), parameter: "T", deny: "any" },
  frozen: { container: fromLib("WeakMap"), parameter: "V", readonly: true },
};

/** Counts a project's compile errors with some files replaced. Only what an edit affects is checked again. */
function compilerFor(fileNames, options) {
  const host = ts.createIncrementalCompilerHost(options);
  const read = host.getSourceFile.bind(host);
  /** @type {Map<string, ts.SourceFile | undefined>} */
  const parsed = new Map();
  let builder;
  return (texts) => {
    host.getSourceFile = (name, version) => {
      const text = texts?.get(name);
      if (text !== undefined)
        return Object.assign(ts.createSourceFile(name, text, version), { version: text });
      if (!parsed.has(name)) parsed.set(name, read(name, version));
      return parsed.get(name);
    };
    builder = ts.createSemanticDiagnosticsBuilderProgram(fileNames, options, host, builder);
    return builder.getSyntacticDiagnostics().length + builder.getSemanticDiagnostics().length;
  };
}

export async function checkSuggestions({ folder, fileNames, options }) {
  const configs = [plugin.configs.recommended, { settings: { "container-types": { policies } } }];
  const results = await linterFor(folder, configs).lintFiles(["src"]);
  const fixed = await linterFor(folder, configs, { fix: true }).lintFiles(["src"]);
  const reports = results.flatMap(({ filePath, source, messages }) =>
    messages.map((each) => ({ ...each, filePath, source })),
  );
  const errorsWith = compilerFor(fileNames, options);
  const before = errorsWith();
  const outputs = new Map(
    fixed.filter(({ output }) => output).map(({ filePath, output }) => [filePath, output]),
  );
  const broken = errorsWith(outputs) > before ? ["--fix"] : [];
  const suggestions = reports.flatMap((report) =>
    (report.suggestions ?? [])
      .filter(({ desc }) => !desc.includes("may need changes"))
      .map(({ fix }) => ({ ...report, fix })),
  );
  const tried = suggestions.filter((_, index) => index % Math.ceil(suggestions.length / SAMPLE) === 0);
  for (const { filePath, line, source, fix } of tried) {
    const text = source.slice(0, fix.range[0]) + fix.text + source.slice(fix.range[1]);
    if (errorsWith(new Map([[filePath, text]])) > before) broken.push(`${filePath}:${line}`);
  }
  const atWrittenAny = reports.filter(
    ({ source, line, column, endColumn }) =>
      source.split("\n")[line - 1].slice(column - 1, endColumn - 1) === "any",
  );
  const { fixed: cleared } = runCommand(folder, { policies }, "fix");
  if (compilerFor(fileNames, options)() > before) broken.push("fix");
  const isCleared = ({ filePath, line, column }) =>
    cleared.some(
      (each) => path.join(folder, each.file) === filePath && each.line === line && each.column === column,
    );
  return {
    reports: reports.length,
    anys: atWrittenAny.length,
    cleared: atWrittenAny.filter(isCleared).length,
    anysWithEdit: atWrittenAny.filter(({ fix, suggestions }) => fix ?? suggestions?.length).length,
    fixes: reports.filter(({ fix }) => fix).length,
    suggested: reports.filter(({ suggestions }) => suggestions?.length).length,
    tried: tried.length,
    broken,
  };
}
