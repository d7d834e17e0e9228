import type { Finding } from "../../analysis/findings.js";
import { ts } from "../../compiler.js";
import { Forbidden } from "../../constraints/forbid.js";
import { TypeList } from "../../constraints/list.js";
import { declarationsOf } from "../../program/symbols.js";
import { isTop } from "../../program/types.js";
import { declaresType, isJavaScript, typeParametersOf } from "../../syntax/declarations.js";
import { contains, descendants } from "../../syntax/walk.js";
import type { Context } from "../../verdicts/verdict.js";
import { isOnlyUsedFor } from "../dependents.js";
import { replace, type Suggestion } from "../edits.js";
import { declaredBound } from "../written-types.js";
import { bearsUnknown } from "./safety.js";

export function unknownForAny(context: Context, finding: Finding): Suggestion<"useUnknown">[] {
  const { checker } = context;
  const { site, faults } = finding;
  const { written, constraint } = site;
  const anys =
    written && !isJavaScript(written)
      ? descendants(written, (node): node is ts.TypeNode => node.kind === ts.SyntaxKind.AnyKeyword)
      : [];
  const rejectsAny =
    constraint instanceof Forbidden || constraint instanceof TypeList
      ? /\bany\b/.test(
          Object.entries(constraint.patterns)
            .flatMap(([key, patterns]) => (key === "allow" ? [] : patterns.map(({ text }) => text)))
            .join(),
        )
      : false;
  const isOnlyFault = faults.every(({ type, messageId }) =>
    isTop(type)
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
    isTop(declaredBound(checker, site)) &&
    (bearsUnknown(context, anys) ||
      isOnlyUsedFor(context, node, /^(length|size|has|set|add|push|delete|clear)$/));
  return written && anys.length > 0 && isOnlyFault && !isHidden && anys.every(takesUnknown) && isFree(written)
    ? [{ messageId: "useUnknown", edits: anys.map((node) => replace(node, "unknown")) }]
    : [];
}
