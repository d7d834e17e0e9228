import { AWAITED, ELEMENT, property } from "../../compiler/paths.js";
import { initializerOf } from "../../compiler/symbols.js";
import { hasModifier, isDecorated } from "../../compiler/syntax/declarations.js";
import { isBinding, isWritten } from "../../compiler/syntax/scopes.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { type Edge, edge, type Graph, OUTSIDE, placeOf } from "../graph.js";
import { stepOfName } from "../keys.js";
import { memberOf } from "../paths.js";
import { iterate } from "./literals.js";
import { bySyntax } from "./syntax.js";

/** One part of a pattern, in a declaration or on the left of an assignment. */
interface Element {
  target: ts.Node | undefined;
  name: ts.Node | undefined;
  isRest: boolean;
}

function toElement(node: ts.Node): Element {
  if (ts.isBindingElement(node))
    return {
      target: node,
      name: node.propertyName ?? node.name,
      isRest: node.dotDotDotToken !== undefined,
    };
  if (ts.isSpreadAssignment(node) || ts.isSpreadElement(node))
    return { target: node.expression, name: undefined, isRest: true };
  return ts.isObjectLiteralElement(node)
    ? { target: initializerOf(node), name: node.name, isRest: false }
    : { target: node, name: undefined, isRest: false };
}

function destructure(graph: Graph, whole: ts.Node, parts: readonly ts.Node[], isArray: boolean): Edge[] {
  const elements = parts.map(toElement);
  return elements.flatMap(({ target, name, isRest }, index) => {
    if (!target) return [];
    if (!isRest)
      return edge(placeOf(whole, [isArray ? property(String(index)) : stepOfName(graph, name)]), target);
    if (isArray) return edge(placeOf(whole, [{ kind: "element", from: index }]), placeOf(target, [ELEMENT]));
    const takenOut = elements.flatMap((each) =>
      each.isRest ? [] : (memberOf([stepOfName(graph, each.name)]) ?? []),
    );
    return edge(whole, target, {
      isCopy: true,
      drops: (path) => takenOut.some((each) => each === memberOf(path)),
    });
  });
}

function edgesOfLoop(
  checker: Checker,
  { initializer, expression, awaitModifier }: ts.ForOfStatement,
): Edge[] {
  const target = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0] : initializer;
  if (!target) return [];
  return awaitModifier
    ? [edge(placeOf(expression, [ELEMENT, AWAITED]), target)]
    : iterate(checker, expression, placeOf(target));
}

function edgesOfDeclaration(
  graph: Graph,
  node: ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration | ts.PropertyDeclaration,
): Edge[] {
  const { initializer } = node;
  // In TypeScript 7, the hole in `[, b]` is an element with no name.
  const name = node.name as ts.Node | undefined;
  const isPattern = name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name));
  return [
    // Whether a default is used depends on the call.
    ...(initializer && !ts.isParameter(node) && !ts.isBindingElement(node) ? [edge(initializer, node)] : []),
    ...(isPattern ? destructure(graph, node, name.elements, ts.isArrayBindingPattern(name)) : []),
    ...(hasModifier(node, ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract) || isDecorated(node)
      ? [edge(OUTSIDE, node)]
      : []),
  ];
}

/** Initialisers, destructuring and the variables of loops. */
export const BINDINGS = bySyntax((node, graph) => {
  if (isBinding(node) || ts.isPropertyDeclaration(node)) return edgesOfDeclaration(graph, node);
  if (ts.isExportAssignment(node)) return [edge(node.expression, node)];
  if (ts.isForOfStatement(node)) return edgesOfLoop(graph.checker, node);
  if (ts.isArrayLiteralExpression(node) && isWritten(node))
    return destructure(graph, node, node.elements, true);
  return ts.isObjectLiteralExpression(node) && isWritten(node)
    ? destructure(graph, node, node.properties, false)
    : [];
});
