import { nameOf } from "../compiler/syntax/declarations.js";
import { propertyIn } from "../compiler/syntax/expressions.js";
import { ts } from "../compiler/typescript.js";
import { valueOf } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { memberOf } from "../flow/paths.js";
import type { FailedSite } from "../policy/model.js";
import { code } from "../wording.js";
import { insertAt, replace, type Suggestion } from "./edits.js";

/** Moves an error to the key that a logger looks for it under. */
export function useErrorKey(_: Context, { site, faults }: FailedSite): Suggestion<"useKey">[] {
  const { policy, inherited } = site.use.requirement;
  const [key, literal, [{ path }, other]] = [policy.settings.errorKey, valueOf(site), faults];
  if (key === undefined || inherited || other || path.length !== 1) return [];
  if (!literal || !ts.isObjectLiteralExpression(literal) || propertyIn(literal, key)) return [];
  const member = literal.properties.find((each) => nameOf(each) === memberOf(path));
  if (!member?.name || literal.properties.some(ts.isSpreadAssignment)) return [];
  const edit = ts.isShorthandPropertyAssignment(member)
    ? insertAt(member.getStart(), `${key}: `)
    : replace(member.name, key);
  return [{ messageId: "useKey", data: { key: code(key) }, edits: [edit] }];
}
