import { isAccess, isBinary } from "../compiler/syntax/expressions.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { ts } from "../compiler/typescript.js";
import { valueOf } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { isUndefined } from "../flow/questions/missing.js";
import type { FailedSite } from "../policy/model.js";
import { insertAt, replace, type Suggestion } from "./edits.js";
import { canRepeat } from "./side-effects.js";

/** For an assignment that would store the text "undefined". */
export function deleteInstead(
  { graph }: Context,
  { site, faults }: FailedSite,
): Suggestion<"deleteInstead">[] {
  const [{ type, messageId }] = faults;
  const value = messageId === "stringified" && isUndefined(type) ? valueOf(site) : undefined;
  const assignment = value?.parent;
  if (!value || !assignment || !isBinary(assignment, "=") || !isAccess(assignment.left)) return [];
  const { left, parent: statement } = assignment;
  if (!ts.isExpressionStatement(statement)) return [];
  const deletion = `delete ${left.getText()}`;
  if (isNullishLiteral(value))
    return [{ messageId: "deleteInstead", edits: [replace(assignment, deletion)] }];
  if (!canRepeat(graph, value) || !(ts.isIdentifier(value) || isAccess(value))) return [];
  const test = `if (${value.getText()} === undefined) ${deletion}; else `;
  // As the branch of an `if`, the new `else` would be hard to tell from the outer one.
  const edits = ts.isIfStatement(statement.parent)
    ? [insertAt(statement.getStart(), `{ ${test}`), insertAt(statement.end, " }")]
    : [insertAt(statement.getStart(), test)];
  return [{ messageId: "deleteInstead", edits }];
}
