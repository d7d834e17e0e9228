import { isJavaScript } from "../../compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  isBinary,
  isRelational,
  operatorOf,
  uncast,
  unwrap,
} from "../../compiler/syntax/expressions.js";
import { type FunctionWithBody, parametersOf } from "../../compiler/syntax/functions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { bindingOf, isWritten } from "../../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { isAnyOrUnknown } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { type End, originsOf, type Value } from "../../flow/query.js";

/** One side of a `<`, `>`, `<=`, `>=` or `-` inside a comparator. */
export interface Operand {
  /** Whether the operator is `<` or its like, rather than `-`. */
  isRelation: boolean;
  isUniform: boolean;
  operation: ts.BinaryExpression;
  type: ts.Type;
  /** Whether it is one of the comparator's own parameters. */
  isElement: boolean;
}

/**
 * Whether a read such as `row[column]` or `read(row)` gives the same constituent of its union for every row,
 * because what is read is chosen once for the whole sort.
 */
export function isChosenOnce(graph: Graph, operand: ts.Expression): boolean {
  const stopsAt = ({ node, path }: Value): boolean =>
    ts.isCallExpression(node) ||
    path[0]?.kind === "entry" ||
    (isWritten(node) && !isAccess(node)) ||
    ts.isParameter(node);
  const isChosen = ({ node, path, isStopped }: End): boolean =>
    isStopped && (!ts.isParameter(node) || path[0]?.kind === "entry");
  return originsOf(graph, operand, [], { changes: false, text: true, stopsAt }).find(isChosen) !== undefined;
}

/** A cast to `any` or `unknown` only silences the compiler, as does one by way of them. Any other is believed. */
export function typeBehindCasts(
  checker: Checker,
  operand: ts.Expression,
): { type: ts.Type; isClaimed: boolean } {
  let believed = operand;
  let isClaimed = false;
  let isAssertedPresent = false;
  for (
    let at = operand;
    ts.isParenthesizedExpression(at) || ts.isNonNullExpression(at) || ts.isAssertionExpression(at);
    at = at.expression
  ) {
    isAssertedPresent ||= ts.isNonNullExpression(at);
    if (!ts.isAssertionExpression(at)) continue;
    if (isAnyOrUnknown(checker.getTypeFromTypeNode(at.type))) believed = at.expression;
    else isClaimed ||= believed === operand;
  }
  const type = checker.getTypeAtLocation(believed);
  return {
    type: isAssertedPresent ? checker.getNonNullableType(type) : type,
    isClaimed: isClaimed && believed !== operand,
  };
}

/** Whether the compiler is kept from checking an operation, by a cast, by a comment, or by the kind of file. */
export function escapesCompiler(operation: ts.BinaryExpression): boolean {
  const file = operation.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(operation.getStart());
  // What a cast argument hides does not reach the operation.
  const isInArgument = (cast: ts.Node): boolean =>
    ts.findAncestor(cast, (each) =>
      each === operation ? "quit" : callTaking(each as ts.Expression) !== undefined,
    ) !== undefined;
  const lineAbove = file.text.slice(file.getLineStarts()[Math.max(line - 1, 0)], operation.getStart());
  return (
    isJavaScript(operation) ||
    descendants(operation, ts.isAssertionExpression).some((cast) => !isInArgument(cast)) ||
    /@ts-(ignore|expect-error)/.test(lineAbove)
  );
}

export function comparisonsIn(fn: FunctionWithBody): ts.BinaryExpression[] {
  return descendants(fn.body, ts.isBinaryExpression).filter(
    (operation) =>
      (isRelational(operation) || operatorOf(operation) === "-") &&
      ts.findAncestor(operation, ts.isFunctionLike) === fn &&
      ![operation.left, operation.right].some(isSimpleLiteral),
  );
}

/** The compiler itself rejects a subtraction of what is no number, unless it is kept from it. */
export function comparisonsToJudge(fn: FunctionWithBody): ts.BinaryExpression[] {
  const isLoose = (operand: ts.Expression): boolean => {
    const binding = bindingOf(unwrap(operand));
    return (
      binding !== undefined && ts.isParameter(binding) && binding.type?.kind === ts.SyntaxKind.AnyKeyword
    );
  };
  return comparisonsIn(fn).filter((operation) => {
    const operands = [operation.left, operation.right];
    if (escapesCompiler(operation) || operands.some(isLoose)) return true;
    return isRelational(operation);
  });
}

export function operandsIn(
  graph: Graph,
  fn: FunctionWithBody,
  operations = comparisonsToJudge(fn),
): Operand[] {
  const { checker } = graph;
  const parameters: readonly ts.Node[] = parametersOf(fn);
  const checksTypes = hasDescendant(
    fn.body,
    (node) => ts.isTypeOfExpression(node) || isBinary(node, "instanceof"),
  );
  return operations.flatMap((operation) =>
    [operation.left, operation.right].map((operand): Operand => {
      const { type, isClaimed } = typeBehindCasts(checker, operand);
      const binding = bindingOf(uncast(operand));
      const isElement = binding !== undefined && parameters.includes(binding);
      return {
        operation,
        // `sort` moves `undefined` to the end by itself.
        type: isElement ? checker.getNonNullableType(type) : type,
        isElement,
        isRelation: isRelational(operation),
        isUniform: type.isUnion() && (isClaimed || checksTypes || isChosenOnce(graph, operand)),
      };
    }),
  );
}
