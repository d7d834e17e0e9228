// Where the trees of TypeScript 7 differ from those of 6.

import { ts } from "../typescript.js";
import { childProperties, SyntaxKind as Native } from "./client.js";
import type { Draft } from "./nodes.js";

const { SyntaxKind, NodeFlags } = ts;

const RENAMED: Partial<Record<string, string>> = {
  className: "class",
  defaultType: "default",
  jsdocPropertyTags: "jsDocPropertyTags",
  postfixToken: "questionToken",
};

/** The members that only hold a type from a doc comment. */
const ADDED: Partial<Record<number, readonly string[]>> = {
  [Native.BinaryExpression]: ["modifiers", "type"],
  [Native.ExportAssignment]: ["type"],
  [Native.PropertyAssignment]: ["type"],
  [Native.ShorthandPropertyAssignment]: ["type"],
};

/** By the kind on 7, the names of a node's children in the order that they come in. One with no name is left out. */
export const MEMBERS: (readonly string[] | undefined)[] = [];
for (const [key, names = []] of Object.entries(childProperties))
  MEMBERS[Number(key)] = names.map((name = "") =>
    ADDED[Number(key)]?.includes(name) ? "" : (RENAMED[name] ?? name),
  );

/** `!` after a name is the same member as `?` on 7. */
function tellPostfixesApart(node: Draft): void {
  const token = node.questionToken as Draft | undefined;
  if (token?.kind === SyntaxKind.ExclamationToken)
    Object.assign(node, { questionToken: undefined, exclamationToken: token });
}

/** What an interface extends, or a class implements, is a type on 7 and an expression on 6. */
function toHeritageExpression(node: Draft): void {
  if (node.kind !== SyntaxKind.TypeReference) return;
  Object.assign(node, { kind: SyntaxKind.ExpressionWithTypeArguments, expression: node.typeName });
  for (let name = node.typeName as Draft; name.kind === SyntaxKind.QualifiedName; name = name.left as Draft)
    Object.assign(name, {
      kind: SyntaxKind.PropertyAccessExpression,
      expression: name.left,
      name: name.right,
    });
}

function flagModule(node: Draft, isNamespace: boolean): void {
  const name = node.name as Draft;
  const before = (node as unknown as ts.Node).getSourceFile().text.slice(node.pos, name.pos);
  if (node.parent?.kind === SyntaxKind.ModuleDeclaration) node.flags |= NodeFlags.NestedNamespace;
  if (isNamespace) node.flags |= NodeFlags.Namespace;
  else if (name.kind === SyntaxKind.Identifier && name.text === "global" && !before.endsWith("module"))
    node.flags |= NodeFlags.GlobalAugmentation;
}

type Detail = (node: Draft, bits: number) => void;

const flag =
  (name: string): Detail =>
  (node, bits) =>
    (node[name] = (bits & 1) !== 0);
const oneOf =
  (name: string, ...kinds: ts.SyntaxKind[]): Detail =>
  (node, bits) =>
    (node[name] = kinds[bits & (2 ** Math.ceil(Math.log2(kinds.length)) - 1)]);
const parameterTag: Detail = (node, bits) =>
  Object.assign(node, { isBracketed: (bits & 1) !== 0, isNameFirst: (bits & 2) !== 0 });
const namingTag: Detail = (node) => (node.fullName = node.name);

const { PlusToken, MinusToken, TildeToken, ExclamationToken, PlusPlusToken, MinusMinusToken } = SyntaxKind;

/** By the kind on 7, what a node needs once it has its children. `bits` has its members that are no nodes. */
export const DETAILS: (Detail | undefined)[] = Object.assign([], {
  [Native.ArrayBindingPattern]: (node) => {
    for (const element of node.elements as Draft[])
      if (!element.name) element.kind = SyntaxKind.OmittedExpression;
  },
  [Native.ExportAssignment]: flag("isExportEquals"),
  [Native.ExportDeclaration]: flag("isTypeOnly"),
  [Native.ExportSpecifier]: flag("isTypeOnly"),
  [Native.HeritageClause]: (node, bits) => {
    node.token = bits & 1 ? SyntaxKind.ImplementsKeyword : SyntaxKind.ExtendsKeyword;
    (node.types as Draft[]).forEach(toHeritageExpression);
  },
  [Native.ImportAttributes]: (node, bits) =>
    Object.assign(node, {
      elements: node.attributes,
      token: bits & 2 ? SyntaxKind.AssertKeyword : SyntaxKind.WithKeyword,
    }),
  [Native.ImportClause]: (node, bits) => {
    node.isTypeOnly = (bits & 3) === 1;
    node.phaseModifier = [undefined, SyntaxKind.TypeKeyword, SyntaxKind.DeferKeyword][bits & 3];
  },
  [Native.ImportEqualsDeclaration]: flag("isTypeOnly"),
  [Native.ImportSpecifier]: flag("isTypeOnly"),
  [Native.ImportType]: flag("isTypeOf"),
  [Native.JSDocCallbackTag]: namingTag,
  [Native.JSDocParameterTag]: parameterTag,
  [Native.JSDocPropertyTag]: parameterTag,
  [Native.JSDocTypedefTag]: namingTag,
  [Native.JSDocTypeLiteral]: flag("isArrayType"),
  [Native.JsxText]: flag("containsOnlyTriviaWhiteSpaces"),
  [Native.MetaProperty]: oneOf("keywordToken", SyntaxKind.ImportKeyword, SyntaxKind.NewKeyword),
  [Native.ModuleDeclaration]: (node, bits) => {
    flagModule(node, (bits & 1) !== 0);
  },
  [Native.PostfixUnaryExpression]: oneOf("operator", PlusPlusToken, MinusMinusToken),
  [Native.PrefixUnaryExpression]: oneOf(
    "operator",
    PlusToken,
    MinusToken,
    TildeToken,
    ExclamationToken,
    PlusPlusToken,
    MinusMinusToken,
  ),
  [Native.PropertyDeclaration]: tellPostfixesApart,
  [Native.TypeOperator]: oneOf(
    "operator",
    SyntaxKind.KeyOfKeyword,
    SyntaxKind.ReadonlyKeyword,
    SyntaxKind.UniqueKeyword,
  ),
} satisfies Record<number, Detail>);

/** The `@type` of a whole function comes among its children, though it is none of its members. `next` is the member that is due. */
export function isFullSignature(child: object, next: string | undefined): boolean {
  const node = child as ts.Node;
  return (
    next !== "type" &&
    !Array.isArray(child) &&
    ts.isFunctionLike(node.parent) &&
    ts.isTypeNode(node) &&
    (node.flags & NodeFlags.JSDoc) !== 0
  );
}

/** The lists that version 6 has only if they are written. */
const OPTIONAL_LISTS = ["heritageClauses", "modifiers", "typeArguments", "typeParameters"];

function replaceInParent(node: Draft, replacement?: Draft): void {
  const parent = node.parent as Draft;
  if (replacement) replacement.parent = parent;
  for (const [name, member] of Object.entries(parent))
    if (member === node) parent[name] = replacement;
    else if (Array.isArray(member) && member.includes(node)) {
      member.splice(member.indexOf(node), 1, ...(replacement ? [replacement] : []));
      if (member.length === 0 && OPTIONAL_LISTS.includes(name)) parent[name] = undefined;
    }
}

const keyOf = ({ kind, pos, end }: Draft): string => [kind, pos, end].join();

/**
 * TypeScript 7 copies the types in doc comments into the tree, as if they were written there, and its checker knows only
 * the copies. So they are taken out, and each node in a comment answers to its copy's index.
 */
export function hideReparsed(reparsed: readonly Draft[], nodes: (Draft | undefined)[]): void {
  const copies = new Set(reparsed);
  const isInCopy = ({ parent }: Draft): boolean =>
    parent !== undefined && (copies.has(parent) || isInCopy(parent));
  const isInComment = (node: Draft | undefined): boolean =>
    node !== undefined && (node.kind === SyntaxKind.JSDoc || isInComment(node.parent));
  const roots = reparsed.filter((node) => !isInCopy(node) && !isInComment(node));
  const written = new Map<string, Draft>();
  const copied: Draft[] = [];
  nodes.forEach((node, index) => {
    if (node?.index !== index || !(node.flags & NodeFlags.JSDoc || copies.has(node))) return;
    if (copies.has(node) || isInCopy(node)) copied.push(node);
    else written.set(keyOf(node), node);
  });
  for (const copy of copied) {
    const original = written.get(keyOf(copy));
    if (original) nodes[(original.index = copy.index)] = original;
  }
  for (const node of roots) {
    const parent = node.parent as Draft;
    const isCast = parent.kind === SyntaxKind.AsExpression || parent.kind === SyntaxKind.SatisfiesExpression;
    if (isCast) replaceInParent(parent, parent.expression as Draft);
    else replaceInParent(node);
  }
}
