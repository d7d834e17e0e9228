import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { renamesIn } from "../../src/compiler/names/aliases.js";
import { namesGivenBy, namesSpelledIn } from "../../src/compiler/names/names.js";
import { LIBRARIES } from "../support/folders.js";

const PACKAGES =
  "@types/node @types/lodash-es es-toolkit fastify mnemonist next/dist/server piscina socket.io";

const SAMPLE = `import a, { default as b, type C as D } from "./first.js"; import type E = require("second");
export import f = a.g; export { b as h, E as default }; export { default as i } from "third";
declare const j: typeof a.k, l: Map<string, () => void>, m: typeof b
declare class N<T extends { a: () => void; }, U = T extends 1 ? 2 : 3>
  extends D<T> {}
declare module "fourth" { export default abstract class extends a.O {} }
declare module "fifth" { export default function p(): void; export = a.q; }`;

test("the text of a library's declarations shows every new name that their tree does", () => {
  const files = PACKAGES.split(" ")
    .map((name) => path.join(LIBRARIES, "node_modules", name))
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => path.join(folder, name)),
    )
    .filter((name) => /\.d\.m?ts$/.test(name))
    .map((name) => ts.createSourceFile(name, fs.readFileSync(name, "utf8"), ts.ScriptTarget.Latest, true));
  files.push(ts.createSourceFile("/node_modules/sample/index.d.ts", SAMPLE, ts.ScriptTarget.Latest, true));
  const renamed = files.flatMap((file) =>
    [...renamesIn(file).keys()].flatMap((text) =>
      (["function", "member", "type"] as const).flatMap((role) => {
        const spelled = new Set(
          namesSpelledIn(file, { text, role }).map((each) => `${each.role} ${each.text}`),
        );
        // An import's name is followed within its file.
        const givenTo = (old) =>
          (renamesIn(file).get(old.text) ?? [])
            .flatMap((renaming) => namesGivenBy(renaming, old))
            .flatMap((each) => (each.file && !old.file ? givenTo(each) : each));
        return givenTo({ text, role })
          .filter((each) => !each.file)
          .map((each) => `${each.role} ${each.text}`)
          .map((name) => ({
            old: `${role} ${text}`,
            name,
            file: file.fileName,
            isSpelled: spelled.has(name),
          }));
      }),
    ),
  );
  expect(renamed.length).toBeGreaterThan(1000);
  expect(renamed.filter(({ isSpelled }) => !isSpelled)).toEqual([]);
});
