import { reachable } from "../budget.js";
import { type Path } from "../compiler/paths.js";
import { annotationOf } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  dottedNameOf,
  outermostCastOf,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { type Binding, bindingOf, isConstant, referencesTo } from "../compiler/syntax/scopes.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { guardsOf } from "./guards.js";
import { treatmentBefore } from "./inspection.js";
import { visitParts } from "./origins.js";

function isCaught(binding: Binding): boolean {
  const taker =
    isFunctionLiteral(binding.parent) && binding.parent.parameters[0] === binding
      ? callTaking(binding.parent)
      : undefined;
  const method = taker && asMethodCall(taker);
  return (
    ts.isCatchClause(binding.parent) ||
    (method !== undefined &&
      method.call.arguments[method.method === "catch" ? 0 : method.method === "then" ? 1 : -1] ===
        binding.parent)
  );
}

/** In `next ? next(error) : send(error)`, the second way is there only in case the first is not. */
function isFallback(value: ts.Expression, binding: Binding): boolean {
  const takers = referencesTo(binding).flatMap(
    (each) => dottedNameOf(callTaking(each)?.expression ?? each) ?? [],
  );
  return guardsOf(value).some(({ test, holds }) => !holds && takers.includes(dottedNameOf(test) ?? ""));
}

/** A variable, and the constants that only give it another name. */
function aliasesOf(binding: Binding): Binding[] {
  const next = (each: Binding): Binding[] =>
    referencesTo(each).flatMap(({ parent }) => (isConstant(parent) && !annotationOf(parent) ? parent : []));
  return [...reachable([binding], next)];
}

/** The places in a value that hold what was caught, with no test of what that is. */
export function caughtPartsOf(checker: Checker, value: ts.Expression): Path[] {
  const found: Path[] = [];
  const isInHandler = ts.findAncestor(
    value,
    (each) => ts.isCatchClause(each) || (isFunctionLiteral(each) && each.parameters.some(isCaught)),
  );
  if (isInHandler)
    visitParts(checker, value, ({ node, path, within, replaced, frame }) => {
      const binding = bindingOf(node);
      if (!binding || !isCaught(binding)) return !frame;
      const aliases = aliasesOf(binding);
      // Code that reads a member other than `message` knows more of what is thrown, and code that reads `message` has it already.
      const isLookedInto = aliases
        .flatMap(referencesTo)
        .map(outermostCastOf)
        .some(
          (each) =>
            accessOn(each) ?? (ts.isVariableDeclaration(each.parent) && !aliases.includes(each.parent)),
        );
      if (
        path.length === 0 &&
        !replaced &&
        !isLookedInto &&
        !isFallback(value, binding) &&
        isAnyOrUnknown(checker.getTypeAtLocation(node)) &&
        treatmentBefore(value, aliases) !== "inspected"
      )
        found.push(within);
      return false;
    });
  return found;
}
