import path from "node:path";
import type * as Parser from "@typescript-eslint/parser";
import { escape } from "minimatch";
import { groupBy, once } from "../../collections.js";
import { requireOnOwnCompiler } from "../../compiler/resolution.js";
import { ts } from "../../compiler/typescript.js";
import { hasOtherDefaults } from "../../projects/defaults.js";
import { configsAmong, JAVASCRIPT_FILE, projectsFrom, visibleFilesBelow } from "../../projects/find.js";
import {
  hasBrokenConfig,
  inferredProgramFor,
  isListed,
  ownProgramFor,
} from "../../projects/open-programs.js";

type Parsed = ReturnType<typeof Parser.parseForESLint>;

/** Only `standalone` needs the parser, which takes a while to load. */
const loadParser = once(() => requireOnOwnCompiler("@typescript-eslint/parser") as typeof Parser);

/** It is not if the config has loaded it first, on the project's own TypeScript. */
const isParserOnOwnCompiler = once((): boolean => {
  const { ast, services } = loadParser().parseForESLint("");
  const kind: number = services.esTreeNodeToTSNodeMap.get(ast).kind;
  return kind === ts.SyntaxKind.SourceFile.valueOf();
});

/** Globs for the JavaScript files that no project includes. */
const strayScripts = once((): string[] => {
  const cwd = process.cwd();
  const files = visibleFilesBelow(cwd);
  const included = new Set(
    projectsFrom(configsAmong(files, [cwd])).flatMap(({ fileNames }) =>
      fileNames.filter((each) => JAVASCRIPT_FILE.test(each)),
    ),
  );
  const globOf = (name: string): string => escape(path.relative(cwd, name).replaceAll(path.sep, "/"));
  return [
    ...groupBy(
      files.filter((each) => JAVASCRIPT_FILE.test(each)),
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

/** Parses without the project service, which also misses what a referenced project only imports: most of an Angular application. */
function parseInOwnProgram(code: string, filePath: string, options: Parser.ParserOptions): Parsed {
  const parse = (programs?: ts.Program[]): Parsed =>
    loadParser().parseForESLint(code, { ...options, projectService: false, programs });
  // JavaScript that no project includes, such as a config file, is parsed without types, and so left alone.
  if (JAVASCRIPT_FILE.test(filePath) && !isListed(filePath)) return parse();
  if (!isParserOnOwnCompiler()) {
    const parsed = parse();
    return { ...parsed, services: Object.assign(parsed.services, { needsOwnProgram: true }) };
  }
  const own = ownProgramFor(filePath, code) ?? inferredProgramFor(filePath, code);
  // Binding the files gives their nodes parents.
  own?.program.getTypeChecker();
  return parse(own && [own.program.whole as ts.Program]);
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
  parseForESLint(code: string, given: Parser.ParserOptions = {}): Parsed {
    const parser = loadParser();
    const isPreset =
      typeof given.projectService === "object" && given.projectService.allowDefaultProject === strayScripts();
    const options = isPreset ? { ...given, projectService: true } : given;
    const file = options.filePath && path.resolve(options.filePath);
    if (file && options.projectService === true) {
      const isStray = hasMetStray && !JAVASCRIPT_FILE.test(file) && !isListed(file);
      // The project service would read a tsconfig with the defaults of our compiler, and not of the project's.
      // In an editor it puts up with a broken one, where an error of ours would stop every rule of every plugin.
      if (isStray || (hasOtherDefaults(path.dirname(file)) && !hasBrokenConfig(file)))
        return parseInOwnProgram(code, file, options);
    }
    try {
      return parser.parseForESLint(code, options);
    } catch (error) {
      const isStray =
        error instanceof Error && error.message.includes("was not found by the project service");
      if (!isStray || !file) throw error;
      hasMetStray = true;
      return parseInOwnProgram(code, file, options);
    }
  },
};
