import type { ts } from "../typescript.js";

/** What the parser found wrong with a file that is in no program yet. */
export function parseErrorsIn(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}
