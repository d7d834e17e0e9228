import type { FindingDescriptor } from "../../rules/rule.js";
import { memoize } from "../collections.js";
import { isGenerated, isOfScript } from "../compiler/mapping.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, isBinary, nameNodeOf, outermostCastOf } from "../compiler/syntax/expressions.js";
import { invocationsOf } from "../compiler/syntax/invocations.js";
import { placeOf } from "../compiler/syntax/moved.js";
import { normalizedTextOf } from "../compiler/syntax/print.js";
import { contains } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { hashOf } from "../hash.js";

const MAX_CODE = 120;

const textOf = memoize(normalizedTextOf);

/** `new Map<string, any>` or `<List>`: what is called, without its arguments. */
function calleeTextOf(node: ts.Node): string | undefined {
  if (ts.isJsxOpeningLikeElement(node)) return `<${textOf(node.tagName)}>`;
  if (!ts.isCallOrNewExpression(node)) return undefined;
  const typeArguments = node.typeArguments ? `<${node.typeArguments.map(textOf).join(", ")}>` : "";
  return (ts.isNewExpression(node) ? "new " : "") + textOf(node.expression) + typeArguments;
}

/** What a node is a part of: `ids.sort()` for `sort`, `log(user)` for `user`, `Map<string, any>` for `any`. */
function subjectAround(node: ts.Node): ts.Node {
  let part = placeOf(node);
  while (ts.isTypeNode(part) && ts.isTypeNode(part.parent)) part = placeOf(part.parent);
  if (!ts.isSourceFile(part) && isAccess(part.parent) && nameNodeOf(part.parent) === part) part = part.parent;
  if (!ts.isExpression(part) || ts.isTypeNode(part)) return part;
  const { parent } = outermostCastOf(part);
  return ts.isCallOrNewExpression(parent) || isBinary(parent, "=", "in") ? parent : part;
}

/** Two arguments of one call can have the same fault. */
function positionIn(subject: ts.Node, node: ts.Node): string {
  const index =
    (ts.isCallOrNewExpression(subject) ? subject.arguments?.findIndex((each) => contains(each, node)) : 0) ??
    0;
  return index > 0 ? ` argument ${String(index + 1)}` : "";
}

/** The code that a finding is about, in a form that no formatter changes. If it is long, a hash stands for its end. */
export function subjectCodeOf({ node, range, failed }: FindingDescriptor<string>): string {
  const isInComment = range !== undefined && !ts.isSourceFile(node) ? range.end <= node.getStart() : range;
  const subject = subjectAround(node);
  const use = failed?.site.use.node;
  const isTypeArgument = ts.isTypeNode(subject) && ts.isCallOrNewExpression(subject.parent);
  const taker = use && !contains(subject, use) ? calleeTextOf(use) : undefined;
  const text =
    range && isInComment
      ? node
          .getSourceFile()
          .text.slice(range.start, range.end)
          .replace(/\s*\n\s*\*?\s*|\s+/g, " ")
      : isTypeArgument
        ? (calleeTextOf(subject.parent) ?? "")
        : (taker === undefined ? "" : `${taker} … `) + textOf(subject) + positionIn(subject, node);
  return text.length > MAX_CODE ? `${text.slice(0, MAX_CODE - 10)}… ${hashOf(text)}` : text;
}

/** The code of Svelte's `$:` and `$derived(…)` is moved into a function that is made up, and that is called in its place. */
function placeOfWrappedCode(node: ts.Node): ts.Node | undefined {
  const name = ts.isFunctionDeclaration(node) ? node.name : undefined;
  // What svelte-eslint-parser makes up has no mapping, and is known by its prefix.
  const isMadeUp =
    name &&
    (isGenerated(name) || (name.text.startsWith("$_") && name.getSourceFile().fileName.endsWith(".svelte")));
  if (!isMadeUp) return undefined;
  return invocationsOf(node.getSourceFile(), name.text).find((each) => each.end <= node.pos) ?? node.parent;
}

/** `Cart.total`, for code in the method `total` of the class `Cart`. What a tool wraps around a component's code does not count. */
export function declarationNamesAround(node: ts.Node): string {
  const names: string[] = [];
  for (let at = node; !ts.isSourceFile(at);) {
    const moved = placeOfWrappedCode(at);
    // The tag on a variable is a comment of its statement.
    const declaration = at === node && ts.isVariableStatement(at) ? at.declarationList.declarations[0] : at;
    const name =
      declaration && !moved && !ts.isExpression(at) && !ts.isTypeNode(at) ? nameOf(declaration) : undefined;
    if (name !== undefined && isOfScript((declaration as ts.NamedDeclaration).name ?? at))
      names.unshift(name);
    at = moved ?? placeOf(at).parent;
  }
  return names.join(".");
}
