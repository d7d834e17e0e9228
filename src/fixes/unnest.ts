import { ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code } from "../wording.js";
import { replaceRange, type Suggestion } from "./edits.js";
import { offendingNodes } from "./written-types.js";

const genericNameOf = (node: ts.Node): string | undefined =>
  ts.isTypeReferenceNode(node)
    ? node.typeName.getText()
    : ts.isNewExpression(node)
      ? node.expression.getText()
      : undefined;

/** `Promise<Promise<T>>` becomes `Promise<T>`. */
export function unnestings(context: Context, failed: FailedSite): Suggestion<"unnest">[] {
  const { checker } = context;
  const [outer, ...others] = failed.faults[0].path.length === 0 ? offendingNodes(checker, failed) : [];
  const [inner] =
    outer && others.length === 0 && ts.isTypeReferenceNode(outer) && outer.typeArguments?.length === 1
      ? outer.typeArguments
      : [];
  if (!outer || !inner || ![inner, outer.parent].some((each) => genericNameOf(each) === genericNameOf(outer)))
    return [];
  const type = checker.getTypeFromTypeNode(inner);
  if (failed.site.constraint.judge(context, type).faults.length > 0) return [];
  const edits = [
    replaceRange(outer, outer.getStart(), inner.getStart(), ""),
    replaceRange(outer, inner.end, outer.end, ""),
  ];
  return [{ messageId: "unnest", data: { type: code(inner.getText()) }, edits }];
}
