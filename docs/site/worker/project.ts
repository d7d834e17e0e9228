import { createSystem, createVirtualTypeScriptEnvironment } from "@typescript/vfs";
import ts from "typescript";

declare const STANDARD_LIBRARY: Record<string, string>;

export const FILE = "/playground.ts";
/** The plugin knows the standard library by where it lies. */
const LIBRARY = "/node_modules/typescript/lib/";

const files = new Map(Object.entries(STANDARD_LIBRARY).map(([name, text]) => [LIBRARY + name, text]));
const roots = [...files.keys(), FILE];
const environment = createVirtualTypeScriptEnvironment(createSystem(files.set(FILE, " ")), roots, ts, {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: undefined,
  noLib: true,
  types: [],
});

/** The program of the one file, which reuses all that an edit leaves alone. */
export function programFor(code: string): ts.Program {
  if (environment.getSourceFile(FILE)?.text !== code) environment.updateFile(FILE, code);
  const program = environment.languageService.getProgram();
  if (!program) throw new Error("TypeScript made no program of this code.");
  return program;
}
