// TypeScript 6 changed the defaults of several options. A project keeps those of the version that it is compiled with.

/* eslint-disable @typescript-eslint/no-deprecated -- These are the options that older projects use. */
import { ts } from "../compiler/typescript.js";
import { dependencyOn, installedVersionOf } from "./packages.js";

/** Whether a folder is compiled with a version before 6, and this compiler is none, or the reverse. */
export function hasOtherDefaults(folder: string): boolean {
  const version = installedVersionOf("typescript", folder) ?? dependencyOn("typescript", folder)?.range;
  const major = /^[~^=]?(\d+)/.exec(version ?? "")?.[1];
  return major !== undefined && Number(major) < 6 !== isOwnCompilerOld();
}

const isOwnCompilerOld = (): boolean => parseInt(ts.version, 10) < 6;

const isNodeModule = (module: ts.ModuleKind | undefined): boolean =>
  module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;

/**
 * Two defaults are not taken over, since they could only hide types: the target ES5, which knows no `Map`, and the
 * resolution `classic`, which finds no package.
 */
function defaultsBefore6({
  target,
  module,
  moduleResolution,
  esModuleInterop,
}: ts.CompilerOptions): ts.CompilerOptions {
  const isModern = isNodeModule(module) || module === ts.ModuleKind.Preserve;
  const hasInterop = esModuleInterop ?? isModern;
  const hasModules = target !== undefined && target >= ts.ScriptTarget.ES2015;
  const isBundled = moduleResolution === ts.ModuleResolutionKind.Bundler;
  return {
    strict: false,
    types: ["*"],
    libReplacement: true,
    noUncheckedSideEffectImports: false,
    esModuleInterop: hasInterop,
    allowSyntheticDefaultImports: hasInterop || isBundled || module === ts.ModuleKind.System,
    module: hasModules || isBundled ? ts.ModuleKind.ES2015 : ts.ModuleKind.CommonJS,
    ...(!isModern && { moduleResolution: ts.ModuleResolutionKind.Node10 }),
  };
}

function defaultsSince6({ module }: ts.CompilerOptions): ts.CompilerOptions {
  return {
    strict: true,
    types: [],
    esModuleInterop: true,
    target: ts.ScriptTarget.ES2024,
    module: ts.ModuleKind.ES2022,
    ...(!isNodeModule(module) && { moduleResolution: ts.ModuleResolutionKind.Bundler }),
  };
}

/** Writes out what a project's own compiler would assume, where this one would assume something else. */
export function applyOwnDefaults(options: ts.CompilerOptions, folder: string): void {
  if (!hasOtherDefaults(folder)) return;
  const defaults = isOwnCompilerOld() ? defaultsSince6(options) : defaultsBefore6(options);
  for (const [name, value] of Object.entries(defaults)) options[name] ??= value;
  if (isOwnCompilerOld() && options.types?.includes("*")) delete options.types;
}

/** With the defaults written out that this compiler would assume and TypeScript 7 would not. */
export function withDefaults(options: ts.CompilerOptions): ts.CompilerOptions {
  const stated = Object.entries(options).filter(([, value]) => value !== undefined);
  return isOwnCompilerOld()
    ? {
        target: ts.ScriptTarget.ES2015,
        ...defaultsBefore6(options),
        ...(Object.fromEntries(stated) as ts.CompilerOptions),
      }
    : options;
}
