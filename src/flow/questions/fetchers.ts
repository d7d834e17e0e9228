import { isProjectFile } from "../../compiler/origin.js";
import { AWAITED, pathText } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { isCallOf } from "../../compiler/syntax/expressions.js";
import { returnedBy } from "../../compiler/syntax/functions.js";
import { calledNameOf, calleeOf } from "../../compiler/syntax/invocations.js";
import { awaited, isAnyOrUnknown, isGeneric } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../calls.js";
import { isVariable } from "../definitions.js";
import type { Graph } from "../graph.js";
import { originsOf, type Value } from "../query.js";
import { changesOf } from "../summaries.js";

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
export function handsOnParsedBody(graph: Graph, callback: ts.Expression): boolean {
  const { checker } = graph;
  const named = ts.isExpressionWithTypeArguments(callback) ? callback.expression : callback;
  const fn = onlyFunctionOf(graph, named);
  const result = fn && checker.getSignatureFromDeclaration(fn)?.getReturnType();
  const settled = result && awaited(checker, result);
  if (!fn || !settled || !(isAnyOrUnknown(settled) || isGeneric(settled))) return false;
  const isChanged = ({ node }: Value): boolean => isVariable(node) && changesOf(graph, node).length > 0;
  const stopsAt = (value: Value): boolean => isChanged(value) || isParsedBody(checker, value);
  const results = returnedBy(fn);
  return (
    results.length > 0 &&
    results.every((node) =>
      originsOf(graph, node, [AWAITED], { stopsAt }).endsOnlyAt((end) => isParsedBody(checker, end)),
    )
  );
}
