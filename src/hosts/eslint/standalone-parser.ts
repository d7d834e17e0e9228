import fs from "node:fs";
import path from "node:path";
import type * as Parser from "@typescript-eslint/parser";
import { escape } from "minimatch";
import { groupBy, once } from "../../collections.js";
import { foldersUpFrom } from "../../compiler/origin.js";
import { requireOnOwnCompiler } from "../../compiler/resolution.js";
import { ts } from "../../compiler/typescript.js";
import { configsAmong, projectsFrom, visibleFilesBelow } from "../projects.js";
import { isListed, ownProgramFor } from "../own-programs.js";

const DEFAULT_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.Preserve,
  allowImportingTsExtensions: true,
  noEmit: true,
};

/** Parsed files by name, reused for as long as their text stays the same. */
const sourceFiles = new Map<string, ts.SourceFile>();

/** Only `standalone` needs the parser, which takes a while to load. */
const loadParser = once(() => requireOnOwnCompiler("@typescript-eslint/parser") as typeof Parser);

const SCRIPT = /\.([cm]?js|jsx)$/;

/** Globs for the JavaScript files that no project includes. */
const strayScripts = once((): string[] => {
  const cwd = process.cwd();
  const files = visibleFilesBelow(cwd);
  const included = new Set(
    projectsFrom(configsAmong(files, [cwd])).flatMap(({ fileNames }) =>
      fileNames.filter((each) => SCRIPT.test(each)),
    ),
  );
  const globOf = (name: string): string => escape(path.relative(cwd, name).replaceAll(path.sep, "/"));
  return [
    ...groupBy(
      files.filter((each) => SCRIPT.test(each)),
      (each) => path.dirname(each),
    ),
  ].flatMap(([folder, scripts]) =>
    scripts.some((each) => included.has(each))
      ? scripts.filter((each) => !included.has(each)).map(globOf)
      : path.posix.join(globOf(folder), "*.{js,jsx,mjs,cjs}"),
  );
});

/** A later config may put typescript-eslint's own parser in the place of ours, and that one has to be told of each stray file. */
export const standaloneParserOptions = {
  get projectService(): Parser.ParserOptions["projectService"] {
    return {
      allowDefaultProject: strayScripts(),
      maximumDefaultProjectFileMatchCount_THIS_WILL_SLOW_DOWN_LINTING: Number.MAX_SAFE_INTEGER,
    };
  },
};

function programFor(filePath: string, code: string): ts.Program {
  const hasNodeTypes = foldersUpFrom(path.dirname(filePath)).some((folder) =>
    fs.existsSync(path.join(folder, "node_modules/@types/node")),
  );
  const options = { ...DEFAULT_OPTIONS, types: hasNodeTypes ? ["node"] : [] };
  const host = ts.createCompilerHost(options, true);
  host.getCurrentDirectory = () => path.dirname(filePath);
  host.getSourceFile = (name, version) => {
    const text = path.resolve(name) === filePath ? code : host.readFile(name);
    if (text === undefined) return undefined;
    const known = sourceFiles.get(name);
    const file = known?.text === text ? known : ts.createSourceFile(name, text, version, true);
    sourceFiles.set(name, file);
    return file;
  };
  return ts.createProgram([filePath], options, host);
}

function parseStray(
  code: string,
  filePath: string,
  options: Parser.ParserOptions,
): ReturnType<typeof Parser.parseForESLint> {
  // JavaScript that no project includes, such as a config file, is parsed without types, and so left alone.
  // The project service also misses what a referenced project only imports, which is most of an Angular application.
  const programs = SCRIPT.test(filePath)
    ? undefined
    : [ownProgramFor(filePath, code)?.program.whole ?? programFor(filePath, code)];
  return loadParser().parseForESLint(code, { ...options, projectService: false, programs });
}

/** In an editor and under `--fix`, the project service loads every project anew for each stray file. So only the first is put to it. */
let hasMetStray = false;

/**
 * typescript-eslint's parser, except that a file which no `tsconfig.json` includes gets a program of its own
 * rather than a parsing error. A project with no set-up at all is what `standalone` is for.
 */
export const standaloneParser = {
  get meta() {
    return loadParser().meta;
  },
  parseForESLint(code: string, given: Parser.ParserOptions = {}): ReturnType<typeof Parser.parseForESLint> {
    const parser = loadParser();
    const isPreset =
      typeof given.projectService === "object" && given.projectService.allowDefaultProject === strayScripts();
    const options = isPreset ? { ...given, projectService: true } : given;
    const file = options.filePath && path.resolve(options.filePath);
    if (file && options.projectService === true && hasMetStray && !SCRIPT.test(file) && !isListed(file))
      return parseStray(code, file, options);
    try {
      return parser.parseForESLint(code, options);
    } catch (error) {
      const isStray =
        error instanceof Error && error.message.includes("was not found by the project service");
      if (!isStray || !file) throw error;
      hasMetStray = true;
      return parseStray(code, file, options);
    }
  },
};
