import type ts from "typescript";
import { codeFilesOf } from "./origin.js";

/** `docs/limits.md` states it. */
export const SMALL_PROGRAM = 100;

/** In a small program inference costs little in all, so none is spared. */
export function isSmall(program: ts.Program): boolean {
  return codeFilesOf(program).length <= SMALL_PROGRAM;
}
