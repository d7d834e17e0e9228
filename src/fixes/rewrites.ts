import { isStandardLibrary } from "../compiler/origin.js";
import { declarationsOf } from "../compiler/symbols.js";
import { isJavaScript, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { keyOf } from "../compiler/syntax/expressions.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import type { Edit } from "./edits.js";
import { declaredConstraintOf } from "./written-types.js";

// Suggestions that change a written type at each of its offending places, in this file.

interface Rewrite {
  /** The edits for one type, apart from those for its parts; nothing if it is not one that can be rewritten. */
  type(node: ts.TypeNode): Edit[] | undefined;
  member?(member: ts.TypeElement): Edit[];
  /** Whether a type needs no edit. */
  passes(type: ts.Type): boolean;
}

function partsOfType(node: ts.TypeNode): readonly ts.TypeNode[] | undefined {
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types;
  if (ts.isTupleTypeNode(node)) return node.elements;
  if (ts.isArrayTypeNode(node)) return [node.elementType];
  const isWrapper =
    ts.isParenthesizedTypeNode(node) ||
    ts.isTypeOperatorNode(node) ||
    ts.isNamedTupleMember(node) ||
    ts.isRestTypeNode(node) ||
    ts.isOptionalTypeNode(node);
  if (isWrapper) return [node.type];
  return /^((Readonly)?(Array|Map|Set)|Record|Readonly|Promise)$/.test(standardNameOf(node) ?? "")
    ? (node as ts.TypeReferenceNode).typeArguments
    : undefined;
}

export function standardNameOf(node: ts.TypeNode): string | undefined {
  return ts.isTypeReferenceNode(node) ? keyOf(node.typeName) : undefined;
}

function rewritten(checker: Checker, root: ts.TypeNode, rewrite: Rewrite): Edit[] | undefined {
  const edits: Edit[] = [];
  const seen = new Set<ts.Node>();

  const visitMembers = (members: readonly ts.TypeElement[]): boolean =>
    members.every((member) => {
      const { type } = member as Partial<ts.PropertySignature>;
      if (ts.isMethodSignature(member)) return rewrite.member !== undefined;
      edits.push(...(rewrite.member?.(member) ?? []));
      return !type || visit(type);
    });
  const visit = (node: ts.TypeNode): boolean => {
    if (seen.has(node) || rewrite.passes(checker.getTypeFromTypeNode(node))) return true;
    seen.add(node);
    const [declaration, ...others] = ts.isTypeReferenceNode(node)
      ? declarationsOf(checker, node.typeName)
      : [];
    if (declaration && !isStandardLibrary(declaration.getSourceFile())) {
      if (
        others.length > 0 ||
        declaration.getSourceFile() !== root.getSourceFile() ||
        typeParameterNamesOf(declaration).length > 0 ||
        seen.has(declaration)
      )
        return seen.has(declaration);
      seen.add(declaration);
      if (ts.isInterfaceDeclaration(declaration))
        return !declaration.heritageClauses && visitMembers(declaration.members);
      return ts.isTypeAliasDeclaration(declaration) && visit(declaration.type);
    }
    if (ts.isTypeLiteralNode(node)) return visitMembers(node.members);
    const [own, parts] = [rewrite.type(node), partsOfType(node)];
    edits.push(...(own ?? []));
    return (own ?? parts) !== undefined && (parts ?? []).every(visit);
  };
  return visit(root) && edits.length > 0 ? edits : undefined;
}

export function rewriteOf(
  context: Context,
  { site }: FailedSite,
  rewrite: Omit<Rewrite, "passes">,
): Edit[] | undefined {
  const { checker } = context;
  const { written, constraint, isPack } = site;
  if (
    !written ||
    isPack ||
    isJavaScript(written) ||
    checker.getTypeFromTypeNode(written) !== site.type ||
    !isAnyOrUnknown(declaredConstraintOf(checker, site))
  )
    return undefined;
  const passes = (type: ts.Type): boolean =>
    constraint.judge(context, checker.getNonNullableType(type)).faults.length === 0;
  return rewritten(checker, written, { ...rewrite, passes });
}
