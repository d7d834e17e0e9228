import { distinct, toList } from "../collections.js";
import { declarationsOf } from "../compiler/symbols.js";
import { isJavaScript, typeParametersOf } from "../compiler/syntax/declarations.js";
import { containerNodeOf, type Instantiation } from "../compiler/syntax/instantiations.js";
import { calleeOf, isInvocation } from "../compiler/syntax/invocations.js";
import { contains, descendants } from "../compiler/syntax/walk.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  parameterTypesOf,
  reachableTypes,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { replace, type Suggestion } from "./edits.js";

/** The standard types that a constraint may be, by their constituents. */
const WIDEST = new Map([
  ["object", "object"],
  ["string", "string"],
  ["number", "number"],
  ["object symbol", "WeakKey"],
  ["number string symbol", "PropertyKey"],
]);

const KEYWORDS = [
  [ts.TypeFlags.NonPrimitive, "object"],
  [ts.TypeFlags.String, "string"],
  [ts.TypeFlags.Number, "number"],
  [ts.TypeFlags.ESSymbol, "symbol"],
] as const;

const keywordOf = ({ flags }: ts.Type): string => KEYWORDS.find(([flag]) => flags & flag)?.[1] ?? "other";

/** Whether a type has `any` among its constituents, type arguments, parameters or results. */
function holdsAny(checker: Checker, root: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] => [
    ...(type.isUnionOrIntersection()
      ? type.types
      : (type.aliasTypeArguments ?? typeArgumentsOf(checker, type))),
    ...toList(type.getStringIndexType()),
    ...type.getCallSignatures().flatMap((each) => [...parameterTypesOf(checker, each), each.getReturnType()]),
    ...((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.TypeLiteral
      ? type.getProperties().map((each) => checker.getTypeOfSymbol(each))
      : []),
  ];
  return reachableTypes(checker, root, partsOf).some(({ flags }) => flags & ts.TypeFlags.Any);
}

/** What takes the place of an `any`: `unknown`, unless that is not allowed there. */
function safeTypeFor(checker: Checker, node: ts.TypeNode): string {
  const { parent } = node;
  const generic = isInvocation(parent) ? calleeOf(parent) : containerNodeOf(parent as Instantiation);
  const declaration =
    generic && declarationsOf(checker, generic).find((each) => typeParametersOf(each).length > 0);
  const parameter =
    declaration &&
    typeParametersOf(declaration)[(parent as ts.TypeReferenceNode).typeArguments?.indexOf(node) ?? -1];
  const written = parameter?.constraint;
  const constraint = written && checker.getTypeFromTypeNode(written);
  const isList =
    ts.isRestTypeNode(parent) ||
    (ts.isParameter(parent) && parent.dotDotDotToken !== undefined) ||
    (constraint !== undefined &&
      checker.isArrayType(constraint) &&
      typeArgumentsOf(checker, constraint).every(isAnyOrUnknown));
  const parts = constraint ? constituentsOf(checker, constraint).map(keywordOf).sort().join(" ") : "";
  const name = WIDEST.get(parts);
  if (name !== undefined) return name;
  return isList ? "unknown[]" : "unknown";
}

export function unknownForAny(context: Context, failed: FailedSite): Suggestion<"useUnknown">[] {
  const { checker } = context;
  const { site, faults } = failed;
  const { constraint } = site;
  // A helper may put a written argument deeper, as `Boxed<any>` does into a `Map`.
  const written = site.written ?? (site.node.kind === ts.SyntaxKind.AnyKeyword ? site.node : undefined);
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
      : rejectsAny && messageId !== "notAllowed" && holdsAny(checker, type),
  );
  const isHidden = faults.some(
    ({ member }) =>
      written &&
      member
        ?.getDeclarations()
        ?.some((each) => !contains(written, each) || each.getSourceFile() !== written.getSourceFile()),
  );
  const replacements = anys.map((node) => ({ node, text: safeTypeFor(checker, node) }));
  const types = listOf(distinct(replacements.map(({ text }) => code(text))));
  return anys.length > 0 && isOnlyFault && !isHidden
    ? [
        {
          messageId: "useUnknown",
          data: { type: types },
          edits: replacements.map(({ node, text }) => replace(node, text)),
        },
      ]
    : [];
}
