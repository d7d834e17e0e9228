import { property } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { isJavaScript } from "../compiler/syntax/declarations.js";
import { callTaking } from "../compiler/syntax/expressions.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { isAnyOrUnknown, isGeneric } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { PlainData } from "../constraints/plain/index.js";
import { judgePlain } from "../constraints/plain/judge.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { dependentsOf } from "./dependents.js";
import { type Suggestion, wrap } from "./edits.js";
import { isStandardTypeAt } from "./type-names.js";
import { declaredConstraintOf } from "./written-types.js";

/** Each member is judged anew, because a recursive one leads back to what is omitted. */
export function omitOffenders(
  context: Context,
  { site, faults }: FailedSite<PlainData>,
): Suggestion<"omit">[] {
  const { checker } = context;
  const { written, type, constraint } = site;
  if (!written || isJavaScript(written) || site.isPack || checker.getTypeFromTypeNode(written) !== type)
    return [];
  const isRecord =
    !(type.flags & ts.TypeFlags.Union) &&
    !isGeneric(type) &&
    !familyOf(checker, type) &&
    checker.getIndexInfosOfType(type).length === 0;
  const hasOmit = isStandardTypeAt(checker, "Omit", written);
  if (!isRecord || !hasOmit || type.getProperty("toJSON") || faults.some(({ path }) => path.length === 0))
    return [];
  const members = type.getProperties();
  const isAtFault = (member: ts.Symbol): boolean =>
    faults.some(({ path: [step] }) => step?.kind === "property" && step.name === member.getName()) ||
    judgePlain(context, checker.getNonNullableType(checker.getTypeOfSymbol(member)), {
      ...constraint.boundary,
      within: [property(member.getName())],
    }).faults.some(({ reasons }) => !reasons);
  const omitted = members.filter(isAtFault);
  // `Omit` leaves a value as it is, so it would only hide the fault of one that has the member.
  const hasOmitted = (node: ts.Node): boolean =>
    ts.isExpression(node) &&
    !ts.isPartOfTypeNode(node) &&
    callTaking(node) !== undefined &&
    mayHave(checker.getTypeAtLocation(node));
  const mayHave = (given: ts.Type): boolean =>
    isAnyOrUnknown(given) || omitted.some((member) => given.getProperty(member.getName()));
  const isPassed =
    dependentsOf(context, written)?.statements.some((each) => hasDescendant(each, hasOmitted)) ?? true;
  const baseConstraint = declaredConstraintOf(checker, site);
  const breaksConstraint =
    !isAnyOrUnknown(baseConstraint) &&
    (baseConstraint.isUnion() || omitted.some((member) => baseConstraint.getProperty(member.getName())));
  if (omitted.length === 0 || omitted.length === members.length || isPassed || breaksConstraint) return [];
  const isNumeric = (member: ts.Symbol): boolean =>
    member.getDeclarations()?.some((each) => ts.isNumericLiteral(ts.getNameOfDeclaration(each) ?? each)) ??
    false;
  const keys = omitted.map((member) =>
    isNumeric(member) ? member.getName() : JSON.stringify(member.getName()),
  );
  return [
    {
      messageId: "omit",
      data: { members: listOf(omitted.map((member) => code(member.getName()))) },
      edits: wrap(written, "Omit<", `, ${keys.join(" | ")}>`),
    },
  ];
}
