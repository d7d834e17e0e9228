import { distinct } from "../collections.js";
import { declarationsOf } from "../compiler/symbols.js";
import { isJavaScript, typeParametersOf } from "../compiler/syntax/declarations.js";
import { containerNodeOf, type Instantiation } from "../compiler/syntax/instantiations.js";
import { calleeOf, isInvocation } from "../compiler/syntax/invocations.js";
import { contains, descendants } from "../compiler/syntax/walk.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { replace, type Suggestion } from "./edits.js";

/** What takes the place of an `any`: `unknown`, unless that is not allowed there. */
function safeTypeFor(checker: Checker, node: ts.TypeNode): string {
  const { parent } = node;
  const name = isInvocation(parent) ? calleeOf(parent) : containerNodeOf(parent as Instantiation);
  const declaration = name && declarationsOf(checker, name).find((each) => typeParametersOf(each).length > 0);
  const parameter =
    declaration &&
    typeParametersOf(declaration)[(parent as ts.TypeReferenceNode).typeArguments?.indexOf(node) ?? -1];
  const constraint = parameter?.constraint?.getText() ?? "";
  if (constraint === "keyof any") return "PropertyKey";
  if (/^(object|string|number|WeakKey|PropertyKey)$/.test(constraint)) return constraint;
  const isList =
    ts.isRestTypeNode(parent) ||
    (ts.isParameter(parent) && parent.dotDotDotToken !== undefined) ||
    /^(readonly )?(any|unknown)\[\]$/.test(constraint);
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
      : rejectsAny && messageId !== "notAllowed" && /\bany\b/.test(checker.typeToString(type)),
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
