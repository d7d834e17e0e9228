import fs from "node:fs";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { foldersUpFrom } from "../../compiler/origin.js";
import { ts } from "../../compiler/typescript.js";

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

/**
 * typescript-eslint's parser, except that a file which no `tsconfig.json` includes gets a program of its own
 * rather than a parsing error. A project with no set-up at all is what `standalone` is for.
 */
export const standaloneParser = {
  meta: parser.meta,
  parseForESLint(code: string, options: parser.ParserOptions = {}): ReturnType<typeof parser.parseForESLint> {
    try {
      return parser.parseForESLint(code, options);
    } catch (error) {
      const isStray =
        error instanceof Error && error.message.includes("was not found by the project service");
      if (!isStray || options.filePath === undefined) throw error;
      // JavaScript that no project includes, such as a config file, is parsed without types, and so left alone.
      if (/\.[cm]?jsx?$/.test(options.filePath))
        return parser.parseForESLint(code, { ...options, projectService: false });
      return parser.parseForESLint(code, {
        ...options,
        projectService: false,
        programs: [programFor(path.resolve(options.filePath), code)],
      });
    }
  },
};
