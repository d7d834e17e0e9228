import type ts from "typescript";

export interface Project {
  program: ts.Program;
  checker: ts.TypeChecker;
}
