import { Call } from "../compiler/call.js";
import { isFromPlatform } from "../compiler/origin.js";
import { declarationsOf } from "../compiler/symbols.js";
import {
  annotationOf,
  definitionOf,
  mentions,
  typeParameterNamesOf,
  typeParametersOf,
} from "../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  lastNameOf,
  methodCallOn,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { boundNames, functionReturning, isFunctionLiteral } from "../compiler/syntax/functions.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { type Binding, bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { isAnyOrUnknown, isUnresolved, typeArgumentsOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { isVariable, localVariableOf } from "../flow/definitions.js";
import { isCallback } from "../flow/frames.js";
import type { Graph } from "../flow/graph.js";
import { usesOf, type Value } from "../flow/query.js";
import { isValue } from "../flow/questions/values.js";

export interface Untyped {
  node: ts.NewExpression;
  type: ts.Type;
  /** What the first of the type arguments that fell back became. */
  fallback: ts.Type;
}

/** `new Array(n).fill(0).map((_, i) => i)` only counts to `n`: no element is ever seen. */
function hidesElements(value: ts.Expression): boolean {
  const method = methodCallOn(value);
  if (!method) return lastNameOf(accessOn(value) ?? value) === "length";
  if (method.method === "fill") return hidesElements(method.call);
  const [callback] = method.call.arguments;
  if (!callback || !isFunctionLiteral(callback) || !/^(map|forEach|flatMap)$/.test(method.method))
    return /^(join|keys)$/.test(method.method);
  const [element] = callback.parameters;
  return (
    !element || boundNames(element.name).every(({ parent }) => referencesTo(parent as Binding).length === 0)
  );
}

function mayBeGeneric(declaration: ts.Declaration): boolean {
  return typeParameterNamesOf(declaration).length > 0 || !ts.isFunctionLike(definitionOf(declaration));
}

function isArgumentGoverned(
  graph: Graph,
  node: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): boolean {
  const { checker } = graph;
  // Resolving a method is expensive, and of the common ones only these take their type from an argument.
  const method = asMethodCall(node);
  const isOtherMethod =
    method &&
    !/^(reduce|reduceRight|from|fill|map)$/.test(method.method) &&
    !(ts.isIdentifier(method.receiver) && !bindingOf(method.receiver));
  if (node.typeArguments !== undefined || isOtherMethod) return true;
  if (isTypedByUses(graph, node) || !declarationsOf(checker, node.expression).some(mayBeGeneric)) return true;
  const call = new Call(checker, node, []);
  const { overload } = call;
  if (!overload) return true;
  const inferred = [
    ...typeParameterNamesOf(overload),
    ...(ts.isConstructorDeclaration(overload) ? typeParameterNamesOf(overload.parent) : []),
  ];
  const feeds = inferred.filter((name) =>
    call.parametersUsing(name).some((each) => call.argumentsFor(each)?.includes(argument)),
  );
  // The argument decides the type parameter, which matters only if the result has it and nothing governs that.
  const showsInResult = !overload.type || mentions(overload.type, feeds);
  return feeds.length === 0 || !showsInResult;
}

/** Whether a use gives a value a declared type, or can read nothing from it; `undefined` if it only hands the value on. */
function isTypedAt(graph: Graph, { node }: Value): boolean | undefined {
  const { parent } = node;
  if (ts.isParameter(node)) return annotationOf(node) !== undefined || isCallback(node.parent);
  if (isVariable(node)) return annotationOf(node) !== undefined;
  if (!isValue(node)) {
    const target = localVariableOf(node);
    return (
      !target ||
      !(ts.isVariableDeclaration(target) || ts.isPropertyDeclaration(target)) ||
      (annotationOf(target) ?? target.initializer) !== undefined
    );
  }
  if (
    ts.isSatisfiesExpression(parent) ||
    (ts.isAssertionExpression(parent) && !ts.isConstTypeReference(parent.type))
  )
    return true;
  if (ts.isSpreadElement(parent)) return hidesElements(parent.parent) || isTypedByUses(graph, parent.parent);
  if (accessOn(node)) return hidesElements(node);
  const [fn, call] = [functionReturning(node), callTaking(node)];
  if (fn) return annotationOf(fn) !== undefined || (isFunctionLiteral(fn) && isTypedByUses(graph, fn));
  return call
    ? isArgumentGoverned(graph, call, wrapped(node))
    : ts.isForOfStatement(parent) || ts.isJsxExpression(parent) || undefined;
}

/** Whether a declared type takes the value over, or nothing can read from it. */
function isTypedByUses(graph: Graph, expression: ts.Expression): boolean {
  const stopsAt = (value: Value): boolean => isTypedAt(graph, value) !== undefined;
  return !usesOf(graph, expression, [], { changes: false, stopsAt }).find(
    (end) => end.isStopped && !isTypedAt(graph, end),
  );
}

/** `new Set(values)` got its `any` from `values`, which is no fallback. */
function hadNothingToGoBy(call: Call, index: number, names: readonly string[]): boolean {
  const own = call.overload ? typeParameterNamesOf(call.overload) : [];
  const given = call
    .parametersUsing(own[index] ?? names[index] ?? "")
    .map((parameter) => call.argumentsFor(parameter));
  return given.every((each) => each?.every(isNullishLiteral));
}

export function untypedAt(graph: Graph, node: ts.NewExpression): Untyped[] {
  const { checker } = graph;
  const declarations = node.typeArguments ? [] : declarationsOf(checker, node.expression);
  const names = declarations.map(typeParameterNamesOf).find((each) => each.length > 0);
  // The standard containers infer from whatever they are given, but for an array's length.
  const isGiven = node.arguments?.some((each) => !isNullishLiteral(each));
  const infers = isGiven && lastNameOf(node.expression) !== "Array" && declarations.some(isFromPlatform);
  if (!names || infers || isTypedByUses(graph, node)) return [];
  const type = checker.getTypeAtLocation(node);
  const call = new Call(checker, node, []);
  const fallback = typeArgumentsOf(checker, type).find(
    (argument, index) =>
      isAnyOrUnknown(argument) && !isUnresolved(checker, argument) && hadNothingToGoBy(call, index, names),
  );
  // A class that defaults one of several parameters to `any` means it as an extra, not as its elements.
  const isExtra =
    !declarations.some(isFromPlatform) &&
    typeArgumentsOf(checker, type).some((each) => !isAnyOrUnknown(each)) &&
    declarations.flatMap((each) => typeParametersOf(each)).every((each) => each.default);
  // A parameter that no member shows, as the `Body` of `NextResponse`, is only a label.
  const showsIt = (declaration: ts.Declaration): boolean =>
    (ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration)) &&
    [
      ...declaration.members.filter(
        ({ name }) => !name || !ts.isComputedPropertyName(name) || name.getText().includes("Symbol."),
      ),
      ...(declaration.heritageClauses ?? []),
    ].some((each) => mentions(each, names));
  const isLabel = declarations.some(ts.isClassLike) && !declarations.some(showsIt);
  return fallback && !isExtra && !isLabel ? [{ node, type, fallback }] : [];
}
