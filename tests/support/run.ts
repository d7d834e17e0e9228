import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { expect } from "vitest";
import { writeFiles } from "./folders.js";
import { expectMarks } from "./marks.js";

export function toJavaScript(code) {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    experimentalDecorators: true,
  };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

export const DECLARED = "declare function works(act: () => unknown, expected: unknown): void;";
const DEFINED = `
  import { isDeepStrictEqual as isExpected } from "node:util";
  const misbehaving = [];
  async function works(line, act, expected) {
    try { if (!isExpected(await act(), expected)) misbehaving.push(line); } catch { misbehaving.push(line); }
  }`;

const isCase = (line) => /^\s*works\(/.test(line);

/** Runs a file in Node, and gives the lines that start with `works(act, expected)` and throw or give something else. */
export async function misbehavingIn(project, code) {
  const lines = code.split("\n");
  const numbered = lines.map((line, index) =>
    isCase(line) ? line.replace("works(", `await works(${index}, `) : line,
  );
  const script = `${DEFINED}\n${numbered.join("\n")}\nconsole.log(JSON.stringify(misbehaving));process.exit();`;
  writeFiles(project.folder, { "run.mjs": toJavaScript(script) });
  const { stdout } = await promisify(execFile)(process.execPath, [path.join(project.folder, "run.mjs")]);
  return JSON.parse(stdout).map((index) => lines[index]);
}

/** Holds a file to its marks, and then runs it. Of its `works` lines, exactly the marked ones must misbehave. */
export async function expectMarksAndRun(project, code, options = {}) {
  expectMarks(project, DECLARED + code, options);
  const marked = code.split("\n").filter((line) => isCase(line) && line.includes("//! "));
  expect(await misbehavingIn(project, code)).toEqual(marked);
}
