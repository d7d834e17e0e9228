// From an export to the object of its module, as in `const { save } = await import("./store.js")`.

import { AWAITED, type Path } from "../../compiler/paths.js";
import { dealias, symbolOf } from "../../compiler/symbols.js";
import { ts } from "../../compiler/typescript.js";
import { definitionsOf, isVariable, localVariableOf } from "../definitions.js";
import { edge, type Edge, type EdgeKind, type Graph, placeOf } from "../graph.js";
import { memberOf, pathAfter } from "../paths.js";
import { changesOf } from "../summaries.js";

export const isImportCall = (node: ts.Node): node is ts.ImportCall =>
  ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;

/** No order can be told between this read and a write, so only an export that keeps its first value is followed. */
function edgesOfExport(
  graph: Graph,
  module: ts.Symbol | undefined,
  node: ts.Node,
  start: Path,
  [step, ...rest]: Path,
): Edge[] {
  const { checker } = graph;
  if (!module || !(module.flags & ts.SymbolFlags.ValueModule) || step?.kind !== "property") return [];
  const exported = dealias(checker, checker.tryGetMemberInModuleExports(step.name, module));
  const variable = exported?.getDeclarations()?.find(isVariable);
  if (!variable) return edgesOfExport(graph, exported, node, [...start, step], rest);
  const isFixed =
    !variable.getSourceFile().isDeclarationFile &&
    definitionsOf(variable).length === 1 &&
    (rest.length === 0 || changesOf(graph, variable).length === 0);
  return isFixed ? [edge(variable, placeOf(node, [...start, step]))] : [];
}

/** Forwards, an export goes out of sight. */
export const MODULES: EdgeKind = {
  into(graph, { node, path }) {
    const { checker } = graph;
    if (memberOf(path) === undefined) return [];
    const members = pathAfter(path, [AWAITED]) ?? path;
    const specifier = isImportCall(node) ? node.arguments[0] : undefined;
    if (specifier)
      return edgesOfExport(graph, checker.getSymbolAtLocation(specifier), node, [AWAITED], members);
    return ts.isIdentifier(node) && !localVariableOf(node)
      ? edgesOfExport(graph, symbolOf(checker, node), node, [], members)
      : [];
  },

  outOf: () => [],
};
