import path from "node:path";
import { NO_INPUTS, textOf } from "../compiler/programs.js";
import { ts } from "../compiler/typescript.js";
import { readDirectoryWithComponents } from "./components/frameworks.js";
import { applyOwnDefaults } from "./defaults.js";
import { installedVersionOf } from "./packages.js";
import { type Remedy, remedyForConfig } from "./remedies.js";

/** A tsconfig or jsconfig, read whole. */
export interface ProjectConfig {
  path: string;
  fileNames: readonly string[];
  references: readonly string[];
  /** Why it cannot be used. */
  problem?: { message: string; remedy?: Remedy };
  parsed?: ts.ParsedCommandLine;
  /** Whether no file describes it. */
  isInferred?: boolean;
  /** Whether the repository's packages are read from their source even if they are built. */
  prefersSources?: boolean;
}

/** "Cannot read file '{0}'" and "File '{0}' not found". */
const MISSING_FILE = [5083, 6053];

function problemOf(error: ts.Diagnostic, folder: string): ProjectConfig["problem"] {
  const message = textOf(error);
  const wanted = MISSING_FILE.includes(error.code) ? /'(.*)'/.exec(message)?.[1] : undefined;
  return { message, remedy: wanted === undefined ? undefined : remedyForConfig(wanted, folder) };
}

export function readProjectConfig(configPath: string): ProjectConfig {
  const folder = path.dirname(configPath);
  const errors: ts.Diagnostic[] = [];
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...ts.sys,
    readDirectory: readDirectoryWithComponents,
    onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
  });
  if (parsed) applyOwnDefaults(parsed.options, folder);
  const error = [...errors, ...(parsed ? ts.getConfigFileParsingDiagnostics(parsed) : [])].find(
    ({ code }) => !NO_INPUTS.includes(code),
  );
  return {
    path: configPath,
    fileNames: parsed?.fileNames.map((name) => path.resolve(name)) ?? [],
    references:
      parsed?.projectReferences?.map((each) => path.resolve(ts.resolveProjectReferencePath(each))) ?? [],
    problem: error && problemOf(error, folder),
    parsed,
  };
}

/** For files that no tsconfig has, as an editor makes one. */
export function inferredProject(folder: string, fileNames: readonly string[]): ProjectConfig {
  const options: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.Preserve,
    allowImportingTsExtensions: true,
    noEmit: true,
    types: installedVersionOf("@types/node", folder) === undefined ? [] : ["node"],
  };
  return {
    path: path.join(folder, "tsconfig.inferred.json"),
    fileNames,
    references: [],
    isInferred: true,
    parsed: { options, fileNames: [...fileNames], errors: [] },
  };
}
