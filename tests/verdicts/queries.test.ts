import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { modelsWith } from "../../src/catalog/models/index.js";
import { property } from "../../src/compiler/paths.js";
import { descendants } from "../../src/compiler/syntax/walk.js";
import { createGraph } from "../../src/flow/index.js";
import { originsOf, stepsTo, usesOf } from "../../src/flow/query.js";
import { makeFolder, SCRATCH } from "../support/folders.js";

const CODE = `export declare function send(value: unknown): void;
  export function run(user: { name: string; secret: string }) {
    const tags = new Set(["a"]);
    const wrap = (body: unknown) => ({ body });
    JSON.stringify(wrap(tags));
    const text = \`key: \${[user.secret].join()}\`;
    send("> " + text);
    send(text.length);
  }`;

const name = path.join(makeFolder(SCRATCH, { "case.ts": CODE }), "case.ts");
const program = ts.createProgram([name], { strict: true, lib: ["lib.es2023.d.ts"], types: [] });
const graph = createGraph({ program, checker: program.getTypeChecker() }, modelsWith());
const expressions = program
  .getSourceFiles()
  .filter((file) => !file.isDeclarationFile)
  .flatMap((file) => descendants(file, ts.isExpression));
const at = (text): ts.Node => expressions.filter((each) => each.getText() === text)[0];
const textsOf = (values) => values.map(({ node }) => node.getText());

test("an origin comes with the steps that lead to it", () => {
  const { ends, escapes } = originsOf(graph, at("wrap(tags)"), [property("body")]);
  expect(ends.map((end) => textsOf(stepsTo(end)))).toEqual([
    [
      "wrap(tags)",
      "({ body })",
      "{ body }",
      "body",
      "body: unknown",
      "tags",
      'tags = new Set(["a"])',
      'new Set(["a"])',
    ],
  ]);
  expect(escapes).toBe(false);
});

test("a use is reached by the same steps the other way", () => {
  const [origin] = originsOf(graph, at("wrap(tags)"), [property("body")]).ends;
  const [use] = usesOf(graph, origin.node).ends;
  expect(textsOf(stepsTo(use))).toEqual(textsOf(stepsTo(origin)).reverse());
  expect(use.path).toEqual([property("body")]);
});

test("text is followed only on request, and then escapes into an unseen function", () => {
  expect(usesOf(graph, at("user.secret")).escapes).toBe(false);
  const escaping = usesOf(graph, at("user.secret"), [], { text: true }).ends.filter(({ escapes }) => escapes);
  expect(escaping.map(({ node, isText }) => [node.getText(), isText])).toEqual([['"> " + text', true]]);
});

test("text leads back to the read that it is made from, and a length does not", () => {
  const readsSecret = (text) =>
    originsOf(graph, at(text), [], { text: true, parts: true }).values.some(
      ({ node }) => node === at("user.secret"),
    );
  expect(['"> " + text', "text.length"].map(readsSecret)).toEqual([true, false]);
});
