import { once } from "../../collections.js";
import { ELEMENT, type Path, property } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { initializerOf } from "../../compiler/symbols.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { isBinary, uncast } from "../../compiler/syntax/expressions.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { edge, type Edge, type EdgeKind, type Graph, type Place, placeOf } from "../graph.js";
import { readsMember } from "../guards.js";
import { isBehindSymbol, stepOfName } from "../keys.js";
import { ENTRY, KEY, memberOf, pathAfter } from "../paths.js";
import { lengthsOf } from "./indexed-flows.js";
import { bySyntax } from "./syntax.js";

/** The edges that put the elements of an iterable somewhere, or the `part` of each. Those of a map are pairs. */
export function iterate(checker: Checker, iterable: ts.Node, to: Place, part: Path = []): Edge[] {
  const isMap =
    !ts.isArrayLiteralExpression(iterable) &&
    familyOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(iterable))) === "map";
  if (!isMap) return [edge(placeOf(iterable, [ELEMENT, ...part]), to)];
  return [KEY, ENTRY].flatMap((step, index) => {
    const half = property(String(index));
    if (part.length === 0) return edge(placeOf(iterable, [step]), { ...to, path: [...to.path, half] });
    const rest = pathAfter(part, [half]);
    return rest ? edge(placeOf(iterable, [step, ...rest]), to) : [];
  });
}

/** What a member of a literal, or an argument of `Object.assign`, copies its members from. */
function sourceOf(member: ts.Node): ts.Expression | undefined {
  if (ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member)) return member.expression;
  return ts.isExpression(member) ? member : undefined;
}

const typesOf = (checker: Checker, node: ts.Node): readonly ts.Type[] =>
  constituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(node)));

function mayHave(checker: Checker, source: ts.Expression, name: string): boolean {
  return typesOf(checker, source).some(
    (type) =>
      isShapeless(checker, type) ||
      (!primitiveOf(type) && (type.getProperty(name) ?? type.getStringIndexType())),
  );
}

/** `...(row.size && { size: String(row.size) })` counts too, since it replaces `size` whenever there is one. */
function alwaysSets(checker: Checker, member: ts.Node, name: string): boolean {
  const source = sourceOf(member);
  if (!source) return nameOf(member) === name && !ts.isSetAccessor(member);
  const properties = typesOf(checker, source).map((type) => type.getProperty(name));
  const choice = uncast(source);
  const test = isBinary(choice, "&&")
    ? choice.left
    : ts.isConditionalExpression(choice)
      ? choice.condition
      : undefined;
  return (
    properties.some(Boolean) &&
    (properties.every((each) => each && !isOptional(each)) || (test !== undefined && readsMember(test, name)))
  );
}

/** Whether a later member of a literal, or a later argument of `Object.assign`, replaces a part of this one. */
export function isReplaced(
  checker: Checker,
  members: readonly ts.Node[],
  member: ts.Node,
  path: Path,
): boolean {
  const name = memberOf(path);
  return (
    name !== undefined && members.some((each) => each.pos > member.pos && alwaysSets(checker, each, name))
  );
}

/** The edge by which one of several members or arguments copies an object into a new one. */
export function copyEdge(checker: Checker, members: readonly ts.Node[], member: ts.Node, to: ts.Node): Edge {
  const source = sourceOf(member);
  const drops = (path: Path): boolean => {
    const name = memberOf(path);
    return (
      isReplaced(checker, members, member, path) ||
      (name !== undefined && source !== undefined && !mayHave(checker, source, name))
    );
  };
  return edge(source, to, { isCopy: true, drops });
}

function valueOf(member: ts.Node): ts.Node | undefined {
  if (!ts.isJsxAttribute(member)) return ts.isMethodDeclaration(member) ? member : initializerOf(member);
  const { initializer } = member;
  return initializer && ts.isJsxExpression(initializer) ? initializer.expression : (initializer ?? member);
}

function edgesOfObject(graph: Graph, literal: ts.ObjectLiteralExpression | ts.JsxAttributes): Edge[] {
  const { checker } = graph;
  const members: readonly ts.Node[] = literal.properties;
  return members.flatMap((member) => {
    if (sourceOf(member)) return copyEdge(checker, members, member, literal);
    const [value, path] = [valueOf(member), [stepOfName(graph, (member as ts.NamedDeclaration).name)]];
    return value
      ? edge(value, placeOf(literal, path), { drops: once(() => isReplaced(checker, members, member, path)) })
      : [];
  });
}

/** Beside a spread, an element has an index that is known as far as the lengths before it are. */
function edgesOfArray(checker: Checker, literal: ts.ArrayLiteralExpression): Edge[] {
  if (!literal.elements.some(ts.isSpreadElement))
    return literal.elements.map((each, index) => edge(each, placeOf(literal, [property(String(index))])));
  let [from, isKnown] = [0, true];
  const anyFromHere = (): Place => placeOf(literal, [{ kind: "element", from }]);
  const next = (): Place =>
    placeOf(literal, [{ kind: "element", to: isKnown ? from : undefined, from: from++ }]);
  return literal.elements.flatMap((element) => {
    if (!ts.isSpreadElement(element)) return edge(element, next());
    const list = element.expression;
    const [length, other] = (isKnown && !ts.isArrayLiteralExpression(list) && lengthsOf(checker, list)) || [];
    isKnown = length !== undefined && other === undefined;
    return isKnown
      ? Array.from({ length: length ?? 0 }, (_, index) =>
          edge(placeOf(list, [property(String(index))]), next()),
        )
      : iterate(checker, list, anyFromHere());
  });
}

const WRITTEN = bySyntax((node, graph) => {
  if (ts.isArrayLiteralExpression(node)) return isWritten(node) ? [] : edgesOfArray(graph.checker, node);
  return ts.isJsxAttributes(node) || (ts.isObjectLiteralExpression(node) && !isWritten(node))
    ? edgesOfObject(graph, node)
    : [];
});

/** Object and array literals, and the attributes of a JSX element. */
export const LITERALS: EdgeKind = {
  ...WRITTEN,
  into(graph, place, reach) {
    const edges = WRITTEN.into(graph, place, reach);
    return ts.isObjectLiteralExpression(place.node)
      ? edges.filter(({ to }) => !to || !isBehindSymbol(to.path, place.path))
      : edges;
  },
};
