// TypeScript 7 has dropped some options. It gets a config that means the same without them, and reads none from disk.

import path from "node:path";
import { foldersUpFrom } from "../origin.js";
import { ts } from "../typescript.js";
import type { Protocol } from "./client.js";
import { slashed } from "./files.js";

/* eslint-disable @typescript-eslint/no-deprecated -- These are the options that are translated. */

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
const DROPPED_MODULES: unknown[] = [ModuleKind.None, ModuleKind.AMD, ModuleKind.UMD, ModuleKind.System];

/** `baseUrl` is where a module is looked for if none of the `paths` matches it, and what they are relative to. */
function pathsOf(
  { paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions,
  folder: string,
): ts.MapLike<string[]> {
  const base = baseUrl ?? (pathsBasePath as string | undefined) ?? folder;
  const all = baseUrl === undefined ? paths : { "*": ["*"], ...paths };
  return Object.fromEntries(
    Object.entries(all).map(([pattern, targets]) => [
      pattern,
      targets.map((each) => (path.isAbsolute(each) ? each : slashed(path.join(base, each)))),
    ]),
  );
}

/** Whether the compiler's own resolution cannot be made to follow the options. */
export const needsResolver = ({ moduleResolution, module }: ts.CompilerOptions): boolean =>
  moduleResolution === ModuleResolutionKind.Classic ||
  (moduleResolution === undefined && DROPPED_MODULES.includes(module));

export const ignoresExports = ({ moduleResolution }: ts.CompilerOptions): boolean =>
  moduleResolution === ModuleResolutionKind.Node10 || moduleResolution === ModuleResolutionKind.Classic;

/** Whether a package such as `@typescript/lib-dom` is there to replace a part of the standard library. */
const hasLibPackages = (folder: string): boolean =>
  [...foldersUpFrom(folder)].some((each) =>
    ts.sys
      .getDirectories(path.join(each, "node_modules/@typescript"))
      .some((name) => name.startsWith("lib-")),
  );

/** The version of the standard library that is the default on 6. */
const DEFAULT_TARGET = (ScriptTarget as { LatestStandard?: ts.ScriptTarget }).LatestStandard;

export function translateOptions(options: ts.CompilerOptions, configPath: string): Protocol.CompilerOptions {
  const { target = DEFAULT_TARGET, lib, module } = options;
  const isBeforeModules = target !== undefined && target < ScriptTarget.ES2015;
  return {
    ...options,
    configFilePath: slashed(configPath),
    paths: pathsOf(options, path.dirname(configPath)),
    target: isBeforeModules ? ScriptTarget.ES2015 : target,
    lib:
      lib ??
      (isBeforeModules && !options.noLib
        ? ["es5", "dom", "webworker.importscripts", "scripthost"].map((each) => `lib.${each}.d.ts`)
        : undefined),
    module: DROPPED_MODULES.includes(module) ? ModuleKind.CommonJS : module,
    ...(ignoresExports(options) && {
      moduleResolution: ModuleResolutionKind.Bundler,
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
      resolveJsonModule: options.resolveJsonModule ?? false,
    }),
    // Under an overlay the compiler lists a folder in no fixed order, which would be the order of these files.
    types:
      options.types &&
      ts.getAutomaticTypeDirectiveNames({ ...options, configFilePath: slashed(configPath) }, ts.sys),
    // A search for these packages that our resolver answers in vain makes the compiler panic later.
    libReplacement: options.libReplacement === true && hasLibPackages(path.dirname(configPath)),
    baseUrl: undefined,
    pathsBasePath: undefined,
    outFile: undefined,
    esModuleInterop: undefined,
    allowSyntheticDefaultImports: undefined,
    // These would write to the output, or to files.
    traceResolution: undefined,
    generateTrace: undefined,
    plugins: undefined,
  } as unknown as Protocol.CompilerOptions;
}
