import { declarationsOf } from "../../compiler/symbols.js";
import { declaresType, isJavaScript, typeParametersOf } from "../../compiler/syntax/declarations.js";
import { contains, descendants } from "../../compiler/syntax/walk.js";
import { isAnyOrUnknown } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import type { Failure } from "../../policy/model.js";
import { isOnlyUsedFor } from "../dependents.js";
import { replace, type Suggestion } from "../edits.js";
import { declaredConstraintOf } from "../written-types.js";
import { canReplaceAnyWithUnknown } from "./safety.js";

export function unknownForAny(context: Context, failure: Failure): Suggestion<"useUnknown">[] {
  const { checker } = context;
  const { site, faults } = failure;
  const { written, constraint } = site;
  const anys =
    written && !isJavaScript(written)
      ? descendants(written, (node): node is ts.TypeNode => node.kind === ts.SyntaxKind.AnyKeyword)
      : [];
  const rejectsAny = [constraint.patterns.deny, constraint.patterns.forbid]
    .flat()
    .some((pattern) => /\bany\b/.test(pattern?.text ?? ""));
  const isOnlyFault = faults.every(({ type, messageId }) =>
    isAnyOrUnknown(type)
      ? constraint.judge(context, checker.getUnknownType()).faults.length === 0
      : rejectsAny && messageId !== "notAllowed" && /\bany\b/.test(checker.typeToString(type)),
  );
  const isHidden = faults.some(
    ({ member }) =>
      written &&
      member
        ?.getDeclarations()
        ?.some((each) => !contains(written, each) || each.getSourceFile() !== written.getSourceFile()),
  );
  const takesUnknown = (node: ts.TypeNode): boolean => {
    const { parent } = node;
    const declaration = ts.isTypeReferenceNode(parent)
      ? declarationsOf(checker, parent.typeName).find(declaresType)
      : undefined;
    const parameter =
      declaration &&
      typeParametersOf(declaration)[(parent as ts.TypeReferenceNode).typeArguments?.indexOf(node) ?? -1];
    return (
      !parameter?.constraint &&
      !ts.isParameter(parent) &&
      !ts.isRestTypeNode(parent) &&
      !ts.isTypeOperatorNode(parent) &&
      !ts.isIndexedAccessTypeNode(parent)
    );
  };
  const isFree = (node: ts.Node): boolean =>
    isAnyOrUnknown(declaredConstraintOf(checker, site)) &&
    (canReplaceAnyWithUnknown(context, anys) ||
      isOnlyUsedFor(context, node, /^(length|size|has|set|add|push|delete|clear)$/));
  return written && anys.length > 0 && isOnlyFault && !isHidden && anys.every(takesUnknown) && isFree(written)
    ? [{ messageId: "useUnknown", edits: anys.map((node) => replace(node, "unknown")) }]
    : [];
}
