import { ts } from "../compiler.js";
import { declaredFunctionOf, declaredTypesOf } from "../program/declared.js";
import { ELEMENT, property, type Step } from "../program/paths.js";
import { annotationOf, nameOf } from "../syntax/declarations.js";
import {
  alternativesOf,
  asMethodCall,
  dottedNameOf,
  isBinary,
  isCallOf,
  methodCallOn,
  partsOf,
  unwrap,
  wrapped,
} from "../syntax/expressions.js";
import { enclosingFunction, functionReturning, isAsync, returnedBy } from "../syntax/functions.js";
import { KEEPS_ELEMENTS } from "../syntax/list-methods.js";
import { isEmptyArray } from "../syntax/literals.js";
import { type Binding, bindingOf, constantNamedBy, referencesTo } from "../syntax/scopes.js";
import { heldBy } from "../syntax/wrappers.js";

const MAX_DEPTH = 8;
const MAX_LEAVES = 400;
const GATHERS = /^(structuredClone|Promise\.all|Array\.from|Object\.(values|freeze|fromEntries))$/;

function resultsOf(checker: ts.TypeChecker, callee: ts.Expression): readonly ts.Expression[] | undefined {
  const fn = declaredFunctionOf(checker, callee);
  return fn && !annotationOf(fn) && !fn.asteriskToken ? returnedBy(fn) : undefined;
}

/** What is taken out of an expression, if it does not go into a value as it is. `outcomes` are those of `Promise.all`. */
type Taken = "outcome" | "outcomes" | "elements" | undefined;

const isMapping = (node: ts.Expression): boolean => /^(map|flatMap)$/.test(asMethodCall(node)?.method ?? "");

/** The expressions whose types make up that of a call. */
function partsOfCall(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  taken: Taken,
): readonly ts.Expression[] | undefined {
  const [first, seed] = call.arguments;
  const method = asMethodCall(call);
  const name = dottedNameOf(call.expression) ?? "";
  if (GATHERS.test(name))
    return call.arguments.length === 1 && (taken === "outcome" || !name.startsWith("Promise"))
      ? call.arguments
      : undefined;
  if (name === "Object.assign") return call.arguments;
  if (method?.method === "reduce" && seed && !call.typeArguments) return [seed];
  if (method && (KEEPS_ELEMENTS.test(method.method) || method.method === "flat")) return [method.receiver];
  const results = resultsOf(checker, first && isMapping(call) ? first : call.expression);
  const fn = results?.[0] && enclosingFunction(results[0]);
  return fn && isAsync(fn) && takenFromPartsOf(call, taken) !== "outcome" ? undefined : results;
}

export interface Leaf {
  node: ts.Expression;
  /** The last step to it, if it lies inside the value. */
  step: Step | undefined;
  /** Whether it is a literal whose parts are leaves too. */
  isOpened: boolean;
  taken: Taken;
}

function stepTo(part: ts.Node): Step | undefined {
  const { parent } = part;
  if (ts.isArrayLiteralExpression(parent)) return ts.isSpreadElement(part) ? undefined : ELEMENT;
  return ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
    ? property(nameOf(parent) ?? "")
    : undefined;
}

/** The `whole` of `const { id, ...rest } = whole`. */
function restTakenFrom(node: ts.Expression): ts.Expression | undefined {
  const rest = bindingOf(node);
  return rest && ts.isBindingElement(rest) && rest.dotDotDotToken
    ? rest.parent.parent.initializer
    : undefined;
}

/** What gives `const list = []` its type. */
function pushedInto(list: Binding): ts.Expression[] {
  return referencesTo(list).flatMap((reference) => {
    const { method, call } = methodCallOn(reference) ?? {};
    return method === "push" && call ? [...call.arguments] : [];
  });
}

function partsBehind(
  checker: ts.TypeChecker,
  node: ts.Expression,
  taken: Taken,
): readonly ts.Expression[] | undefined {
  if (isBinary(node, "&&")) return [node.right];
  if (ts.isCallExpression(node)) return partsOfCall(checker, node, taken);
  if (ts.isAwaitExpression(node)) return declaredTypesOf(checker, node) ? undefined : [node.expression];
  const whole = restTakenFrom(node) ?? heldBy(node);
  if (whole && !declaredTypesOf(checker, node)) return [whole];
  const constant = constantNamedBy(node);
  if (!constant || annotationOf(constant)) return undefined;
  return isEmptyArray(constant.initializer) ? pushedInto(constant) : [constant.initializer];
}

function takenFromPartsOf(node: ts.Expression, taken: Taken): Taken {
  if (ts.isAwaitExpression(node)) return "outcome";
  if (isCallOf(node, "Promise.all")) return "outcomes";
  if (ts.isSpreadElement(node)) return taken === "outcome" ? "outcomes" : "elements";
  if (isCallOf(node, "Array.from", "Object.fromEntries")) return "elements";
  if (ts.isObjectLiteralExpression(node)) return undefined;
  if (!ts.isArrayLiteralExpression(node) && !isMapping(node)) return taken;
  return taken === "outcomes" ? "outcome" : undefined;
}

/**
 * The expressions that a value is put together from, through literals, constants and the functions whose result is
 * not annotated. Reading their declarations is far cheaper than inferring the whole.
 */
export function leavesOfValue(checker: ts.TypeChecker, value: ts.Expression): Leaf[] {
  const leaves: Leaf[] = [];
  const seen = new Set<ts.Node>();
  const visit = (expression: ts.Expression, depth: number, taken: Taken, step: Step | undefined): void => {
    const node = unwrap(expression);
    if (seen.has(node)) return;
    seen.add(node);
    const isLiteral =
      ts.isArrayLiteralExpression(node) ||
      (ts.isObjectLiteralExpression(node) && partsOf(node).length === node.properties.length);
    const isWrittenOut = isLiteral || ts.isSpreadElement(node) || alternativesOf(node).length > 0;
    let parts: readonly ts.Expression[] | undefined;
    if (seen.size > MAX_LEAVES) parts = undefined;
    else if (isWrittenOut) parts = partsOf(node);
    else if (depth < MAX_DEPTH) parts = partsBehind(checker, node, taken);
    if (!parts || (isLiteral && step)) leaves.push({ node, step, isOpened: parts !== undefined, taken });
    for (const part of parts ?? [])
      visit(part, isWrittenOut ? depth : depth + 1, takenFromPartsOf(node, taken), stepTo(part) ?? step);
  };
  // A boundary that takes a function's result waits for it.
  visit(value, 0, functionReturning(wrapped(value)) ? "outcome" : undefined, undefined);
  return leaves;
}
