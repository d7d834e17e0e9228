import type { Path } from "../../compiler/paths.js";
import { accessOn, callTaking, dottedNameOf } from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { invocationAround } from "../../compiler/syntax/invocations.js";
import { type Binding, isBinding, referencesTo } from "../../compiler/syntax/scopes.js";
import { isAnyOrUnknown } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { functionsEntered } from "../frames.js";
import type { Graph } from "../graph.js";
import { guardsOf } from "../guards.js";
import { originsOf, usesOf, type Value } from "../query.js";
import { checksBefore } from "./inspection.js";
import { codeCaughtBy } from "./thrown.js";
import { variablesOnWay } from "./values.js";

const isCaught = (binding: Binding): boolean => codeCaughtBy(binding) !== undefined;

/** In `next ? next(error) : send(error)`, the second way is there only in case the first is not. */
function isFallback(value: ts.Expression, binding: Binding): boolean {
  const takers = referencesTo(binding).flatMap(
    (each) => dottedNameOf(callTaking(each)?.expression ?? each) ?? [],
  );
  return guardsOf(value).some(({ test, holds }) => !holds && takers.includes(dottedNameOf(test) ?? ""));
}

/** Code that reads a member other than `message` knows more of what is thrown, and code that reads `message` has it already. */
function isLookedInto(graph: Graph, caught: Binding): boolean {
  const stopsAt = ({ node }: Value): boolean => invocationAround(node) !== undefined;
  return usesOf(graph, caught, [], { parts: true, changes: false, stopsAt }).values.some(
    ({ node, path, within, isCopy }) =>
      within.length > 0 ||
      (path.length === 0 && !isCopy && ts.isExpression(node) && accessOn(node) !== undefined),
  );
}

/** The places in a value that hold what was caught, with no test of what that is. */
export function caughtPartsOf(graph: Graph, value: ts.Expression): Path[] {
  const isInHandler = ts.findAncestor(
    value,
    (each) => ts.isCatchClause(each) || (isFunctionLiteral(each) && each.parameters.some(isCaught)),
  );
  const stopsAt = (part: Value): boolean =>
    (isBinding(part.node) && isCaught(part.node)) || functionsEntered(part).length > 0;
  const origins = isInHandler ? originsOf(graph, value, [], { parts: true, stopsAt }).ends : [];
  return origins.flatMap((origin) => {
    const { node, path, isCopy, step, within } = origin;
    const isBlind =
      isBinding(node) &&
      isCaught(node) &&
      step &&
      path.length === 0 &&
      !isCopy &&
      !isLookedInto(graph, node) &&
      !isFallback(value, node) &&
      isAnyOrUnknown(graph.checker.getTypeAtLocation(step.previous.node)) &&
      checksBefore(graph, value, variablesOnWay(origin)) !== "inspected";
    return isBlind ? [within] : [];
  });
}
