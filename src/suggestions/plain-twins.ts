import type { Finding } from "../analysis/findings.js";
import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import { TypeList } from "../constraints/list.js";
import { Parsed } from "../constraints/parsed.js";
import { PlainData } from "../constraints/plain/index.js";
import { familyOf } from "../program/platform.js";
import { membersOf, primitiveOf } from "../program/types.js";
import type { Context } from "../verdicts/verdict.js";
import { code, listOf } from "../wording.js";
import { isCountedOn } from "./dependents.js";
import { type Edit, replace, replaceRange, replaceTypes, type Suggestion } from "./edits.js";
import { rewriteOf, standardNameOf } from "./rewrites.js";

/** `Set<T>` becomes `T[]`, `Map<string, V>` becomes `Record<string, V>`, and `Date` becomes `string`. */
export function plainTwins(context: Context, finding: Finding): Suggestion<"plainTwin">[] {
  const { checker } = context;
  const { constraint } = finding.site;
  const isList = constraint instanceof TypeList;
  if (!(
    constraint instanceof PlainData ||
    constraint instanceof Parsed ||
    (isList && !constraint.patterns.allow)
  ))
    return [];
  const twins: string[] = [];
  const twinOf = (node: ts.TypeNode): Edit[] | undefined => {
    const name = standardNameOf(node)?.replace(/^Readonly(?=.)/, "") ?? node.getText();
    const [first, second] = ts.isTypeReferenceNode(node) ? (node.typeArguments ?? []) : [];
    const hasTextKeys =
      first &&
      membersOf(checker, checker.getTypeFromTypeNode(first)).every((key) =>
        /^(string|number)$/.test(primitiveOf(key) ?? ""),
      );
    if (
      /^(Date|URL|bigint)$/.test(name) &&
      constraint.judge(context, checker.getStringType()).faults.length === 0
    ) {
      twins.push(`${code("string")} for ${code(name)}`);
      return replaceTypes([node], ["string"]);
    }
    if (isList || !first || !(name === "Set" || (name === "Map" && second && hasTextKeys))) return undefined;
    twins.push(`${name === "Set" ? "an array" : "a `Record`"} for the ${code(name)}`);
    if (name === "Map") return [replace((node as ts.TypeReferenceNode).typeName, "Record")];
    const [open, close] =
      /^[\w.]+(<.*>)?$/s.test(first.getText()) &&
      !ts.isIntersectionTypeNode(first) &&
      !ts.isUnionTypeNode(first)
        ? ["", "[]"]
        : ["(", ")[]"];
    return [
      replaceRange(node, node.getStart(), first.getStart(), open),
      replaceRange(node, first.end, node.end, close),
    ];
  };
  // Under a list, an outer type that fails may be denied itself, which no change inside it would mend.
  const isMendable =
    !isList || finding.faults.every(({ type }) => /^(Date|URL|bigint)$/.test(checker.typeToString(type)));
  const edits = isMendable
    ? rewriteOf(context, finding, {
        type: twinOf,
        isFree: (node) => !isCountedOn(context, node, [checker.getTypeAtLocation(node)]),
      })
    : undefined;
  return edits && finding.faults.every(({ type }) => familyOf(checker, type) !== "promise")
    ? [{ messageId: "plainTwin", data: { types: listOf(distinct(twins)) }, edits }]
    : [];
}
