import { toList } from "../collections.js";
import { readonlyTwinOf } from "../compiler/containers.js";
import { hasModifier } from "../compiler/syntax/declarations.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { type Edit, insertAt, type Suggestion, wrap } from "./edits.js";
import { rewriteOf, standardNameOf } from "./rewrites.js";
import { isStandardTypeAt } from "./type-names.js";

function readonlyEdits(checker: Checker, node: ts.TypeNode): Edit[] | undefined {
  const name = standardNameOf(node);
  const twin = name === "Record" ? "Readonly" : readonlyTwinOf(name);
  if (twin !== undefined && !isStandardTypeAt(checker, twin, node)) return undefined;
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

export function readonlySuggestions(context: Context, failed: FailedSite): Suggestion<"addReadonly">[] {
  const edits = rewriteOf(context, failed, {
    type: (node) => readonlyEdits(context.checker, node),
    member: (member) =>
      hasModifier(member, ts.ModifierFlags.Readonly) ||
      (ts.isFunctionLike(member) && !ts.isIndexSignatureDeclaration(member))
        ? []
        : [insertAt(member.getStart(), "readonly ")],
  });
  return edits ? [{ messageId: "addReadonly", edits }] : [];
}

/** For a policy that forbids only the mutable one of two twins. */
export function readonlyTwinSuggestions(
  { checker }: Context,
  { site }: FailedSite,
): Suggestion<"addReadonly">[] {
  const isMeant = toList(site.use.requirement.policy.settings.only).includes("mutable");
  const edits = isMeant && site.written ? readonlyEdits(checker, site.written) : undefined;
  return edits?.length ? [{ messageId: "addReadonly", edits }] : [];
}
