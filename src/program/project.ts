import type { ts } from "../compiler.js";

export interface Project {
  program: ts.Program;
  checker: ts.TypeChecker;
}
