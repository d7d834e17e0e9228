import { rootOf } from "../compiler/syntax/expressions.js";
import { bindingOf } from "../compiler/syntax/scopes.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { optionalityOfMember } from "../constraints/verdicts/optionality.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import type { Place } from "../flow/graph.js";
import type { Value } from "../flow/query.js";
import { originsLack, type Search } from "../flow/questions/contents.js";
import { isDeletedSomewhere, membersAlong } from "../flow/questions/deletions.js";
import type { Site } from "../policy/model.js";

/** The value is any of a table's, as in `send<K>(key: K, value: Messages[K])`, and each call picks one. */
function isPickedByKey({ node }: Place): boolean {
  const root = rootOf(ts.isSpreadElement(node) ? node.expression : (node as ts.Expression));
  const written = ts.findAncestor(bindingOf(root), ts.isParameter)?.type;
  const picks = (each: ts.Node): boolean =>
    ts.isIndexedAccessTypeNode(each) &&
    !ts.isLiteralTypeNode(each.indexType) &&
    each.indexType.kind !== ts.SyntaxKind.NumberKeyword;
  return written !== undefined && hasDescendant(written, picks);
}

/** It is copied out of an optional member of a library's type, as in `{ body: init.body }` or `<div {...props}>`. */
function isFromLibraryOption({ checker, graph }: Context, value: Place, search: Search): boolean {
  const isClean = ({ node, path }: Value): boolean =>
    membersAlong(checker, checker.getTypeAtLocation(node), path).some(
      (member) => optionalityOfMember(member) === "library",
    );
  return originsLack(graph, value, { ...search, isClean });
}

/** Whether a fault lies behind an optional member that the project deletes. */
export function mayBeDeleted(context: Context, { type }: Site, { path, optionality }: Fault): boolean {
  return (
    optionality !== undefined &&
    membersAlong(context.checker, type, path).some((member) => isDeletedSomewhere(context, member))
  );
}

/** Whether the code speaks against an optional part being there, though it does not rule that out. */
export function isUnlikely(context: Context, value: Place, search: Search): boolean {
  return (
    isPickedByKey(value) ||
    isFromLibraryOption(context, value, search) ||
    originsLack(context.graph, value, { ...search, callers: true })
  );
}
