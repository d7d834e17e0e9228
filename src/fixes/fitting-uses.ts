// Whether the uses of an `any` would compile with a real type.

import { annotationOf } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  isBinary,
  isEquality,
  isFallback,
  operatorOf,
  otherOperand,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { isConstant, isWritten } from "../compiler/syntax/scopes.js";
import { nonNullishConstituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Graph } from "../flow/graph.js";
import { stepsTo, usesOf, type Value } from "../flow/query.js";

const isBeforeFallback = (node: ts.Node): boolean => isFallback(node.parent) && node.parent.left === node;

const isTest = ({ parent }: ts.Node): boolean =>
  ts.isIfStatement(parent) ||
  operatorOf(parent) === "!" ||
  isEquality(parent) ||
  ts.isConditionalExpression(parent);

/** Whether the code that uses a value of type `any` would still compile if it had these types. */
export function fits(
  graph: Graph,
  start: ts.Node,
  types: readonly ts.Type[],
  mayBeMissing: boolean,
): boolean {
  const { checker } = graph;
  const passesTypeOn = ({ node }: Value): boolean =>
    !ts.isExpression(node) ||
    wrapped(node) !== node ||
    isBeforeFallback(node) ||
    (isConstant(node.parent) && !annotationOf(node.parent));
  const { ends, values } = usesOf(graph, start, [], {
    changes: false,
    stopsAt: (each) => !passesTypeOn(each),
  });
  const tested = values.flatMap(({ node, step }) => (step && isTest(node) ? step.previous.node : []));
  return ends.every((use) => {
    const way = stepsTo(use).map(({ node }) => node);
    const fallbacks = way
      .filter(isBeforeFallback)
      .map(({ parent }) => (parent as ts.BinaryExpression).right)
      .filter((each) => !ts.isArrayLiteralExpression(each) || each.elements.length > 0);
    const isThere = way.some(
      (node) =>
        isBeforeFallback(node) || ts.isNonNullExpression(node) || (isConstant(node) && tested.includes(node)),
    );
    const all = [...types, ...fallbacks.map((each) => checker.getTypeAtLocation(each))];
    return !ts.isExpression(use.node) || compilesWith(checker, use.node, all, mayBeMissing && !isThere);
  });
}

/** The same for one use. */
function compilesWith(
  checker: Checker,
  value: ts.Expression,
  types: readonly ts.Type[],
  isMissing: boolean,
): boolean {
  const { parent } = value;
  const everyIs = (...primitives: string[]): boolean =>
    !isMissing && types.every((type) => primitives.includes(primitiveOf(type) ?? ""));
  const access = accessOn(value);
  if (access)
    return (
      (!isMissing || access.questionDotToken !== undefined) &&
      types.every(
        (type) =>
          ts.isPropertyAccessExpression(access) &&
          checker.getApparentType(type).getProperty(access.name.text),
      )
    );
  if (isEquality(parent)) {
    const other = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(otherOperand(parent, value)));
    return nonNullishConstituentsOf(checker, other).every((constituent) =>
      types.some((type) => checker.isTypeAssignableTo(constituent, type)),
    );
  }
  if (isBinary(parent, "=") && parent.left === value) return true;
  if (isBinary(parent, "+", "+="))
    return everyIs("number")
      ? primitiveOf(checker.getTypeAtLocation(otherOperand(parent, value))) !== "string"
      : everyIs("string") && operatorOf(parent) === "+=";
  if (isWritten(value) || isBinary(parent, "-", "*", "/", "%", "<", ">", "<=", ">="))
    return everyIs("number");
  const expected = checker.getContextualType(value);
  return (
    !expected ||
    [...types, ...(isMissing ? [checker.getUndefinedType()] : [])].every((type) =>
      checker.isTypeAssignableTo(type, expected),
    )
  );
}
