import { toList } from "../collections.js";
import { isProjectFile } from "../compiler/origin.js";
import { AWAITED, pathText } from "../compiler/paths.js";
import { declarationsOf, resolveFunction } from "../compiler/symbols.js";
import { isCallOf } from "../compiler/syntax/expressions.js";
import { returnedBy } from "../compiler/syntax/functions.js";
import { calledNameOf, calleeOf } from "../compiler/syntax/invocations.js";
import { bindingOf } from "../compiler/syntax/scopes.js";
import { awaited, isAnyOrUnknown, isGeneric } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { changesOf } from "../flow/changes.js";
import { comesOnlyFrom } from "../flow/origins.js";
import type { Value } from "../flow/value.js";

/** `response.json()`, `JSON.parse(text)`, or the `data` of a library's response. */
function isParsedBody(checker: Checker, { node, path: steps }: Value): boolean {
  if (!ts.isCallExpression(node)) return false;
  if (isCallOf(node, "JSON.parse")) return node.arguments.length === 1;
  const declarations = declarationsOf(checker, calleeOf(node));
  const isOfLibrary =
    declarations.length > 0 && !declarations.some((each) => isProjectFile(each.getSourceFile()));
  return isOfLibrary && (calledNameOf(node) === "json" || pathText(steps) === "data");
}

/** Whether a function leaves the type of its result to its user, and gives what it has parsed as it is. */
export function handsOnParsedBody(checker: Checker, callback: ts.Expression): boolean {
  const named = ts.isExpressionWithTypeArguments(callback) ? callback.expression : callback;
  const fn = resolveFunction(checker, named);
  const result = fn && checker.getSignatureFromDeclaration(fn)?.getReturnType();
  const settled = result && awaited(checker, result);
  if (!fn || !settled || !(isAnyOrUnknown(settled) || isGeneric(settled))) return false;
  const found = { isChanged: false };
  const isUnchangedBody = (value: Value): boolean => {
    found.isChanged ||= toList(bindingOf(value.node)).some((each) => changesOf(checker, each).length > 0);
    return isParsedBody(checker, value);
  };
  const results = returnedBy(fn);
  return (
    results.length > 0 &&
    results.every((node) => comesOnlyFrom(checker, { node, path: [AWAITED] }, isUnchangedBody)) &&
    !found.isChanged
  );
}
