import type { Checker, Program } from "./typescript.js";

export interface Project {
  program: Program;
  checker: Checker;
}
