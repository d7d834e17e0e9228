import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { valueOutlineOf } from "../../src/syntax/value-outline.js";
import { MAX_NAMES, usesOfName } from "../../src/syntax/value-uses.js";

const ODD = `import main, { default as other, a as $b } from "./some-file.js";
import index from ".";
import old = require("legacy");
export { default as again, größe as size } from "../lib/x.y.mjs";
const made = require("./maker");
class Child extends Parent {
  #hidden = helper;
  constructor(make: typeof Parent) {
    log();
    super();
    this.#hidden();
  }
}
namespace Outer.Inner { export const deep = table["a+b"]; export default function () {} }
switch (tag\`\`) { case 1: table["a+b"](); default: { for (;;) label: $b(größe(), <View />); } }
export default function named() { const { 0: first, key: renamed } = table; return { first }; }
`;

const SOURCE = path.join(import.meta.dirname, "../../src");
const sources = ["sites/names.ts", "traits/deep-walk.ts", "policy/schema.ts"].map((name) => [
  name,
  fs.readFileSync(path.join(SOURCE, name), "utf8"),
]);

test.each([["odd.tsx", ODD], ...sources])(
  "a search of the text finds what a whole pass does in %s",
  (name, text) => {
    const parse = () => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
    const places = (nodes: readonly ts.Node[] = []) => nodes.map(({ pos, end }) => [pos, end]);
    const whole = valueOutlineOf(parse());
    const names = [...new Set([...whole.invocations.keys(), ...whole.renames.keys()])];
    expect(names.length).toBeGreaterThan(10);
    // A file that has been searched for too many names is read whole.
    const worn = parse();
    for (let count = 0; count < MAX_NAMES; count++) usesOfName(worn, `absent${count}`);
    for (const each of names) {
      for (const { invocations, renames } of [usesOfName(parse(), each), usesOfName(worn, each)]) {
        expect(places(invocations), each).toEqual(places(whole.invocations.get(each)));
        expect(places(renames), each).toEqual(places(whole.renames.get(each)));
      }
    }
  },
);
