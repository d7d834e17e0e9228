import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { hasTree } from "../../src/compiler/typescript.js";
import { makeFolder, ROOT, SCRATCH } from "../support/folders.js";
import { nativeProgram } from "../support/native.js";

const SAMPLES = {
  "syntax.ts": `\uFEFF// é😀 한
import type Default, { type A as B } from "./other" with { type: "json" };
import fs = require("fs");
export type { B }; export * as all from "./other"; export = 1;
declare global { interface Window extends a.b.C<string>, D {} }
declare module "name" {} namespace a.b.c {} module global {}
abstract class K<const in out T = string> extends L<T> implements a.M<T> {
  #p?: 1; __q!: 2; static { } @decorate() accessor r = "\\u00e9\\ud800한"; m?(): void; get g() { return this.#p; }
  constructor(private readonly x?: number, ...rest) { super(); new.target; import.meta; }
}
const [, second, , ...others] = [1n, 0x10, 1_000, /a/g, , \`a\${1}b\${2}c\`, tag\`x\`,], { a: { b = 1 }, ...c } = { a, b: 1, [c]: 2 };
type T = keyof readonly [a?: 1, ...b: unique symbol[]] | typeof import("x") | { -readonly [K in T as \`a\${K}\`]+?: infer U };
label: for await (using x of y) { a?.b!?.[0]?.(-x, +x, ~x, !x, ++x, --x, x++, x--, <T>x satisfies T); continue label; }
switch (a) { case 1: default: } try {} catch {} finally {} enum E { A = 1 } function* f(this: T): asserts this is T { yield* 1; }
`,
  "markup.tsx": `export const a = <><a.b c="d" e:f {...g}> text {h} </a.b>\n  <i<T> /></>;`,
  "typed.js": `/** @typedef {{ a: Map<string, number> }} Shape */
/**
 * @typedef {Object} Options
 * @property {string} a See {@linkcode K}, {@link f the function} and {@link https://example.com}.
 * @property {number} [b]
 */
/** @import { A } from "./other" */
/** @template T @param {Set<T>} set @param {number} [count] @returns {T[]} */
export function f(set, count) { return /** @type {T[]} */ ([...set]); }
/** @type {(a: number) => void} */
function whole(a) {}
export default { /** @type {Handler} */ method(a) {}, /** @type {Handler} */ arrow: (a) => /** @type {1} */ (a) };
/** @implements {Shape} */
export class K { /** @private @type {string} */ a = ""; }
/** @satisfies {Shape} */
const b = { /** @type {1} */ a: 1 };
/** @type {string} */
module.exports.c = "";
`,
};

const DETAILS = [
  "text",
  "escapedText",
  "operator",
  "token",
  "keywordToken",
  "isTypeOnly",
  "isTypeOf",
  "isExportEquals",
];
const { BlockScoped, OptionalChain, Namespace, NestedNamespace, GlobalAugmentation, JavaScriptFile } =
  ts.NodeFlags;
const FLAGS = BlockScoped | OptionalChain | Namespace | NestedNamespace | GlobalAugmentation | JavaScriptFile;

/** A line for each node, with the name that its parent has it under. */
function linesOf(file: ts.SourceFile) {
  const lines: string[] = [];
  const visit = (node, parent?) => {
    const names = Object.keys(parent ?? {}).filter(
      (key) => parent[key] === node || parent[key]?.includes?.(node) === true,
    );
    const name = names.filter(
      (each) => !/^(typeName|left|right|attributes|assertClause|externalModuleIndicator|imports)$/.test(each),
    );
    const details = node === file ? [] : DETAILS.map((key) => node[key] || undefined);
    lines.push(
      JSON.stringify([
        name,
        ts.SyntaxKind[node.kind],
        node.pos,
        node.getStart(),
        node.end,
        node.flags & FLAGS,
        node.parent === parent,
        details,
      ]),
    );
    ts.forEachChild(node, (child) => visit(child, node));
  };
  visit(file);
  return lines;
}

const parsedOn6 = ({ fileName }) =>
  ts.createSourceFile(fileName, ts.sys.readFile(fileName)!, ts.ScriptTarget.Latest, true);

const folder = makeFolder(SCRATCH, {
  ...SAMPLES,
  "tsconfig.json": { compilerOptions: { allowJs: true, jsx: "preserve", lib: ["es2023"], types: [] } },
  "real.ts": fs.readFileSync(path.join(ROOT, "src/compiler/native/decode.ts"), "utf8"),
});

test.for([...Object.keys(SAMPLES), "real.ts"])("the tree of %s is the one that version 6 parses", (name) => {
  const file = nativeProgram(folder).getSourceFile(path.join(folder, name))!;
  expect(linesOf(file)).toEqual(linesOf(parsedOn6(file)));
  expect(file.text).toBe(parsedOn6(file).text);
});

test("a declaration tells its file without the tree, and is that tree's node once it is fetched", () => {
  const symbol = nativeProgram(folder)
    .getTypeChecker()
    .resolveName("WeakRef", undefined, ts.SymbolFlags.Type, false);
  const declaration = symbol!.getDeclarations()!.find(ts.isInterfaceDeclaration)!;
  const file = declaration.getSourceFile();
  expect([path.basename(file.fileName), hasTree(file)]).toEqual(["lib.es2021.weakref.d.ts", false]);
  expect(declaration.name.text).toBe("WeakRef");
  expect(file.statements.includes(declaration)).toBe(true);
});
