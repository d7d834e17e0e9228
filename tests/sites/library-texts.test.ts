import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { oldNamesSpelledIn, renamesIn } from "../../src/compiler/names/aliases.js";
import { LIBRARIES } from "../support/folders.js";

const PACKAGES =
  "@types/node @types/lodash-es es-toolkit fastify mnemonist next/dist/server piscina socket.io";

test("the text of a library's declarations shows every name that they give another", () => {
  const files = PACKAGES.split(" ")
    .map((name) => path.join(LIBRARIES, "node_modules", name))
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => path.join(folder, name)),
    )
    .filter((name) => /\.d\.m?ts$/.test(name))
    .map((name) => ts.createSourceFile(name, fs.readFileSync(name, "utf8"), ts.ScriptTarget.Latest, true));
  const renamed = files.flatMap((file) => {
    const spelled = oldNamesSpelledIn(file);
    return [...renamesIn(file).keys()].map((name) => ({
      name,
      file: file.fileName,
      isSpelled: spelled.has(name),
    }));
  });
  expect(renamed.length).toBeGreaterThan(1000);
  expect(renamed.filter(({ isSpelled }) => !isSpelled)).toEqual([]);
});
