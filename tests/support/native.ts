import path from "node:path";
import parser from "@typescript-eslint/parser";
import type ts from "typescript";
import type { ProgramLoader } from "../../src/compiler/programs.js";
import { Compiler } from "../../src/projects/compiler.js";
import { readProjectConfig } from "../../src/projects/tsconfig.js";

const compiler = new Compiler(process.cwd(), "7");
let open: { folder: string; load: ProgramLoader } | undefined;

/** A folder's program on TypeScript 7, as the command loads it. It serves until another folder's is loaded. */
export function nativeProgram(folder, overlay = new Map<string, string>()) {
  if (open?.folder !== folder)
    open = { folder, load: compiler.loaderFor(readProjectConfig(path.join(folder, "tsconfig.json"))) };
  const notes = [...compiler.notes];
  compiler.notes.clear();
  if (notes.length > 0) throw new Error(notes.join(" "));
  return open!.load(overlay);
}

/** A parser that gives the rules the command's own adapter. */
export const nativeParser = (folder) => ({
  reload() {
    open = undefined;
  },
  parseForESLint(code, options) {
    const program = nativeProgram(folder, new Map([[options.filePath, code]])).whole;
    const file = program.getSourceFile(options.filePath)!;
    Object.assign(file, { parseDiagnostics: program.getSyntacticDiagnostics(file) });
    return parser.parseForESLint(code, {
      ...options,
      projectService: false,
      programs: [program as ts.Program],
    });
  },
});
