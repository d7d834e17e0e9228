// Each version numbers its kinds and flags in its own way, so they are matched by name.

import { remember } from "../../collections.js";
import { ts } from "../typescript.js";
import * as native from "./client.js";

function pairsOf(from: object, to: object): [number, number][] {
  return Object.entries(from).flatMap(([name, value]: [string, unknown]) => {
    const other = (to as Record<string, unknown>)[name];
    return typeof value === "number" && typeof other === "number" ? [[value, other] as [number, number]] : [];
  });
}

function flagTranslator(from: object, to: object): (flags: number) => number {
  const bits = pairsOf(from, to).filter(([flag]) => (flag & (flag - 1)) === 0);
  const known = new Map<number, number>();
  return (flags) =>
    known.get(flags) ??
    remember(known, flags, () => bits.reduce((all, [bit, other]) => (flags & bit ? all | other : all), 0));
}

export const fromNative = {
  elementFlags: flagTranslator(native.ElementFlags, ts.ElementFlags),
  // On 7 this flag shares its bit with `OptionalChain`.
  nodeFlags: flagTranslator({ ...native.NodeFlags, NestedNamespace: undefined }, ts.NodeFlags),
  objectFlags: flagTranslator(native.ObjectFlags, ts.ObjectFlags),
  symbolFlags: flagTranslator(native.SymbolFlags, ts.SymbolFlags),
  typeFlags: flagTranslator(native.TypeFlags, ts.TypeFlags),
};

export const toNative = {
  symbolFlags: flagTranslator(ts.SymbolFlags, native.SymbolFlags),
  typeFormatFlags: flagTranslator(ts.TypeFormatFlags, native.TypeFormatFlags),
};

const RENAMED_KINDS = {
  EndOfFile: ts.SyntaxKind.EndOfFileToken,
  JSDocUnknownTag: ts.SyntaxKind.JSDocTag,
  JSImportDeclaration: ts.SyntaxKind.ImportDeclaration,
  JSTypeAliasDeclaration: ts.SyntaxKind.TypeAliasDeclaration,
};

/** By the kind on 7. A marker such as `LastKeyword` is no kind of its own. */
export const KINDS: (ts.SyntaxKind | undefined)[] = [];
for (const [kind, own] of pairsOf(
  Object.fromEntries(Object.entries(native.SyntaxKind).filter(([name]) => !/^(First|Last)[A-Z]/.test(name))),
  { ...ts.SyntaxKind, ...RENAMED_KINDS },
))
  KINDS[kind] = own;
