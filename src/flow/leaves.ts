import { ts } from "../compiler.js";
import { declaredFunctionOf, declaredTypesOf } from "../program/declared.js";
import { ELEMENT, property, type Step } from "../program/paths.js";
import { annotationOf, nameOf } from "../syntax/declarations.js";
import {
  alternativesOf,
  asMethodCall,
  dottedNameOf,
  isBinary,
  partsOf,
  unwrap,
} from "../syntax/expressions.js";
import { enclosingFunction, isAsync, returnedBy } from "../syntax/functions.js";
import { KEEPS_ELEMENTS } from "../syntax/list-methods.js";
import { constantNamedBy } from "../syntax/scopes.js";

const MAX_DEPTH = 8;
const MAX_LEAVES = 400;
const GATHERS = /^(Promise\.all|Array\.from|Object\.(values|freeze|fromEntries))$/;

function resultsOf(checker: ts.TypeChecker, callee: ts.Expression): readonly ts.Expression[] | undefined {
  const fn = declaredFunctionOf(checker, callee);
  return fn && !annotationOf(fn) && !fn.asteriskToken ? returnedBy(fn) : undefined;
}

/** The expressions whose types make up that of a call, and whether it is a promise of them. */
function partsOfCall(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  isAwaited: boolean,
): readonly ts.Expression[] | undefined {
  const [first] = call.arguments;
  const method = asMethodCall(call);
  const name = dottedNameOf(call.expression) ?? "";
  if (GATHERS.test(name))
    return call.arguments.length === 1 && isAwaited === name.startsWith("Promise")
      ? call.arguments
      : undefined;
  if (method && (KEEPS_ELEMENTS.test(method.method) || method.method === "flat")) return [method.receiver];
  const results = resultsOf(
    checker,
    first && method && /^(map|flatMap)$/.test(method.method) ? first : call.expression,
  );
  const fn = results?.[0] && enclosingFunction(results[0]);
  return fn && isAsync(fn) && !isAwaited ? undefined : results;
}

export interface Leaf {
  node: ts.Expression;
  /** The last step to it, if it lies inside the value. */
  step: Step | undefined;
  /** Whether it is a literal whose parts are leaves too. */
  isOpened: boolean;
}

function stepTo(part: ts.Node): Step | undefined {
  const { parent } = part;
  if (ts.isArrayLiteralExpression(parent)) return ts.isSpreadElement(part) ? undefined : ELEMENT;
  return ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
    ? property(nameOf(parent) ?? "")
    : undefined;
}

/**
 * The expressions that a value is put together from, through literals, constants and the functions whose result is
 * not annotated. Reading their declarations is far cheaper than inferring the whole.
 */
export function leavesOfValue(checker: ts.TypeChecker, value: ts.Expression): Leaf[] {
  const leaves: Leaf[] = [];
  const seen = new Set<ts.Node>();
  const visit = (
    expression: ts.Expression,
    depth: number,
    isAwaited: boolean,
    step: Step | undefined,
  ): void => {
    const node = unwrap(expression);
    if (seen.has(node)) return;
    seen.add(node);
    const constant = constantNamedBy(node);
    const isLiteral =
      ts.isArrayLiteralExpression(node) ||
      (ts.isObjectLiteralExpression(node) && partsOf(node).length === node.properties.length);
    let parts: readonly ts.Expression[] | undefined;
    if (depth > MAX_DEPTH || seen.size > MAX_LEAVES) parts = undefined;
    else if (isLiteral || ts.isSpreadElement(node) || alternativesOf(node).length > 0) parts = partsOf(node);
    else if (isBinary(node, "&&")) parts = [node.right];
    else if (constant && !annotationOf(constant) && !isEmptyArray(constant.initializer))
      parts = [constant.initializer];
    else if (ts.isCallExpression(node)) parts = partsOfCall(checker, node, isAwaited);
    else if (ts.isAwaitExpression(node) && !declaredTypesOf(checker, node)) parts = [node.expression];
    const isPacked = isLiteral && step !== undefined;
    if (!parts || isPacked) leaves.push({ node, step, isOpened: parts !== undefined });
    // What a promise is made of is awaited with it.
    for (const part of parts ?? [])
      visit(
        part,
        depth + 1,
        ts.isAwaitExpression(node) || (isAwaited && !ts.isObjectLiteralExpression(node)),
        stepTo(part) ?? step,
      );
  };
  visit(value, 0, false, undefined);
  return leaves;
}

/** It takes its type from what is put in later. */
function isEmptyArray(node: ts.Node): boolean {
  return ts.isArrayLiteralExpression(node) && node.elements.length === 0;
}
