import { readonlyTwinOf } from "../compiler/containers.js";
import { hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Failure } from "../policy/model.js";
import { dependentsOf, isOnlyUsedFor } from "./dependents.js";
import { type Edit, insertAt, type Suggestion, wrap } from "./edits.js";
import { rewriteOf, standardNameOf } from "./rewrites.js";

const READS = /^(length|size|has|get|includes|indexOf|join|forEach|map|some|every|keys|values|entries)$/;

function readonlyEdits(node: ts.TypeNode): Edit[] | undefined {
  const name = standardNameOf(node);
  if (readonlyTwinOf(name)) return [insertAt(node.getStart(), "Readonly")];
  if (name === "Record")
    return standardNameOf(node.parent as ts.TypeNode) === "Readonly" ? [] : wrap(node, "Readonly<", ">");
  if (
    (!ts.isArrayTypeNode(node) && !ts.isTupleTypeNode(node)) ||
    ts.isTypeOperatorNode(node.parent) ||
    ts.isRestTypeNode(node.parent)
  )
    return undefined;
  return ts.isArrayTypeNode(node.parent)
    ? wrap(node, "(readonly ", ")")
    : [insertAt(node.getStart(), "readonly ")];
}

export function readonlySuggestions(context: Context, failure: Failure): Suggestion<"addReadonly">[] {
  const isNeverWritten = (member: ts.Node): boolean =>
    dependentsOf(context, member)?.uses.every(
      (use) =>
        !isWritten(use.parent) &&
        (nameOf(member) !== undefined || ts.isPartOfTypeNode(use) || nameOf(use.parent) === use.text),
    ) ?? false;
  const edits = rewriteOf(context, failure, {
    type: readonlyEdits,
    member: (member) =>
      hasModifier(member, ts.ModifierFlags.Readonly) ||
      (ts.isFunctionLike(member) && !ts.isIndexSignatureDeclaration(member))
        ? []
        : [insertAt(member.getStart(), "readonly ")],
    isFree: (node) => (ts.isTypeElement(node) ? isNeverWritten(node) : isOnlyUsedFor(context, node, READS)),
  });
  return edits ? [{ messageId: "addReadonly", edits }] : [];
}
