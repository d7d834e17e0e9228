import { distinct } from "../collections.js";
import { isFromPlatform } from "../compiler/origin.js";
import { familyOf } from "../compiler/platform.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { type Edit, replace, replaceRange, replaceTypes, type Suggestion } from "./edits.js";
import { rewriteOf, standardNameOf } from "./rewrites.js";
import { isStandardTypeAt } from "./type-names.js";

/** Whether a type is one whose plain form is a string. */
function isWrittenAsText(checker: Checker, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return symbol
    ? ["Date", "URL"].includes(symbol.getName()) && symbol.getDeclarations()?.some(isFromPlatform) === true
    : (type.flags & ts.TypeFlags.BigInt) !== 0;
}

/** `Set<T>` becomes `T[]`, `Map<string, V>` becomes `Record<string, V>`, and `Date` becomes `string`. */
export function plainTwins(context: Context, failed: FailedSite): Suggestion<"plainTwin">[] {
  const { checker } = context;
  const { constraint } = failed.site;
  const isList = constraint.matchers !== undefined;
  if (constraint.patterns.allow) return [];
  const twins: string[] = [];
  const twinOf = (node: ts.TypeNode): Edit[] | undefined => {
    const name = standardNameOf(node)?.replace(/^Readonly(?=.)/, "") ?? node.getText();
    const [first, second] = ts.isTypeReferenceNode(node) ? (node.typeArguments ?? []) : [];
    const hasTextKeys =
      first &&
      constituentsOf(checker, checker.getTypeFromTypeNode(first)).every((key) =>
        /^(string|number)$/.test(primitiveOf(key) ?? ""),
      );
    if (
      (node.kind === ts.SyntaxKind.BigIntKeyword || standardNameOf(node) !== undefined) &&
      isWrittenAsText(checker, checker.getTypeFromTypeNode(node)) &&
      constraint.judge(context, checker.getStringType()).faults.length === 0
    ) {
      twins.push(`${code("string")} for ${code(name)}`);
      return replaceTypes([node], ["string"]);
    }
    const isRecord = name === "Map" && second && hasTextKeys && isStandardTypeAt(checker, "Record", node);
    if (isList || !first || !(name === "Set" || isRecord)) return undefined;
    twins.push(`${name === "Set" ? "an array" : "a `Record`"} for the ${code(name)}`);
    if (name === "Map") return [replace((node as ts.TypeReferenceNode).typeName, "Record")];
    const [open, close] = ts.isToken(first) || ts.isTypeReferenceNode(first) ? ["", "[]"] : ["(", ")[]"];
    return [
      replaceRange(node, node.getStart(), first.getStart(), open),
      replaceRange(node, first.end, node.end, close),
    ];
  };
  // Under a list, an outer type that fails may be denied itself, which no change inside it would fix.
  const isFixable = !isList || failed.faults.every(({ type }) => isWrittenAsText(checker, type));
  const edits = isFixable
    ? rewriteOf(context, failed, {
        type: twinOf,
      })
    : undefined;
  return edits && failed.faults.every(({ type }) => familyOf(checker, type) !== "promise")
    ? [{ messageId: "plainTwin", data: { types: listOf(distinct(twins)) }, edits }]
    : [];
}
