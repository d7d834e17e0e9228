import { groupBy, memoize, remember } from "../../collections.js";
import { ts } from "../../compiler/typescript.js";
import type { Edge, EdgeKind, Graph, Place } from "../graph.js";

const { SyntaxKind } = ts;

/** Syntax that only joins a value to the syntax around it, as `a: 1` does in an object literal. */
const JOINTS = new Set([
  SyntaxKind.ArrayBindingPattern,
  SyntaxKind.JsxAttribute,
  SyntaxKind.JsxExpression,
  SyntaxKind.JsxSpreadAttribute,
  SyntaxKind.ObjectBindingPattern,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.SpreadAssignment,
  SyntaxKind.SpreadElement,
  SyntaxKind.TemplateSpan,
  SyntaxKind.VariableDeclarationList,
]);

/** The syntax that a node is an operand, a member or a binding of. */
function syntaxAround({ parent }: ts.Node): ts.Node {
  return JOINTS.has(parent.kind) ? syntaxAround(parent) : parent;
}

type Ends = Record<"from" | "to", Map<ts.Node, Edge[]>>;

/** The kind of edge that lies within one piece of syntax. It is stated once, and read in both directions. */
export function bySyntax(edgesOf: (syntax: ts.Node, graph: Graph) => readonly Edge[]): EdgeKind {
  const known = memoize<Graph, Map<ts.Node, Ends | undefined>>(() => new Map());
  const endsIn = (graph: Graph, syntax: ts.Node): Ends | undefined =>
    remember(known(graph), syntax, () => {
      const edges = edgesOf(syntax, graph);
      return edges.length > 0
        ? { from: groupBy(edges, ({ from }) => from?.node), to: groupBy(edges, ({ to }) => to?.node) }
        : undefined;
    });
  const edgesAt =
    (end: keyof Ends) =>
    (graph: Graph, { node }: Place) =>
      [node, syntaxAround(node)].flatMap((syntax) => endsIn(graph, syntax)?.[end].get(node) ?? []);
  return { into: edgesAt("to"), outOf: edgesAt("from") };
}
