import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { attempt } from "../../src/compiler/attempt.js";
import { Compiler } from "../../src/projects/compiler.js";
import { readProjectConfig } from "../../src/projects/tsconfig.js";
import { TSCONFIG } from "../support/command.js";
import { makeFolder, ROOT, SCRATCH, writeFiles } from "../support/folders.js";

function opened(code) {
  const folder = makeFolder(SCRATCH, { "tsconfig.json": TSCONFIG, "a.ts": code });
  const compiler = new Compiler(folder, "7");
  onTestFinished(() => compiler.close());
  const open = () => {
    const program = compiler.loaderFor(readProjectConfig(path.join(folder, "tsconfig.json")))();
    const file = program.getSourceFile(path.join(folder, "a.ts"))!;
    return {
      file,
      checker: program.getTypeChecker(),
      value: (file.statements[0] as ts.ExpressionStatement).expression,
    };
  };
  return { folder, compiler, open, ...open() };
}

test("a member that the adapter lacks is not taken for an unknown, even if the error is caught", () => {
  const { compiler, checker, value } = opened("[1];");
  const ask = () => checker.getTypeAtLocation(value).getApparentProperties().length;
  expect(() => attempt(value, ask, () => 0)).toThrow("lacks NativeType.getApparentProperties");
  expect(() => compiler.close()).toThrow("lacks NativeType.getApparentProperties");
});

test("a question that the compiler fails at is not taken for an unknown", () => {
  const { compiler, checker, value } = opened("1;");
  const ask = () => checker.getTypeArguments(checker.getTypeAtLocation(value) as ts.TypeReference);
  expect(() => attempt(value, ask, () => [])).toThrow("TypeScript 7 failed at getTypeArguments");
  expect(() => compiler.close()).toThrow("--compiler 6");
});

test("an inferred type argument is known, though no parameter or result shows it", () => {
  const { checker, value } = opened(
    "send({ at: new Date() }); declare function send<T>(value: Partial<T>): void;",
  );
  const types = checker.getTypeArgumentsForResolvedSignature(
    checker.getResolvedSignature(value as ts.CallExpression)!,
  );
  expect(types?.map((each) => checker.typeToString(each))).toEqual(["{ at: Date; }"]);
});

test("a project that is loaded again is read from the disk again", () => {
  const { folder, open } = opened("[1];");
  writeFiles(folder, { "a.ts": "['a'];" });
  const { checker, value } = open();
  expect(checker.typeToString(checker.getTypeAtLocation(value))).toBe("string[]");
});

test("the compiler that is shipped for each platform is the one that the client was built for", () => {
  const read = (file) => JSON.parse(fs.readFileSync(path.join(ROOT, file), "utf8"));
  const client = read("node_modules/@typescript/native/package.json");
  expect(read("package.json").optionalDependencies).toEqual(client.optionalDependencies);
});
