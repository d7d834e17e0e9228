// Which parameters a value may come from, told without the checker. The whole program is asked these.

import { createRecursion, reachable } from "../../budget.js";
import { distinct, memoize, toList } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import { indexOfCalls } from "../../compiler/names/calls.js";
import type { Finder } from "../../compiler/names/finder.js";
import type { Candidate, NameIndex } from "../../compiler/names/name-index.js";
import { type Name, namesOf } from "../../compiler/names/names.js";
import { annotationOf, holderOf } from "../../compiler/syntax/declarations.js";
import { isAccess, wrapped } from "../../compiler/syntax/expressions.js";
import { enclosingFunction, hasBody, parametersOf } from "../../compiler/syntax/functions.js";
import { argumentsOf, isInvocation } from "../../compiler/syntax/invocations.js";
import { sourceOfVariable } from "../../compiler/syntax/scopes.js";
import { walk } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { consult, defineSearch, unrecorded } from "../../consulted.js";
import { calleesOf } from "../calls.js";
import { containerOf } from "../control-flow.js";
import {
  classOfThis,
  definitionsOf,
  isField,
  localVariableOf,
  membersNamedBy,
  membersOf,
  referencesOf,
  type Variable,
} from "../definitions.js";
import { isCallback } from "../frames.js";
import type { Graph } from "../graph.js";
import { originsOf, type Value } from "../query.js";

const PRIMITIVES = new Set([
  ts.SyntaxKind.StringKeyword,
  ts.SyntaxKind.NumberKeyword,
  ts.SyntaxKind.BooleanKeyword,
]);

/** The parameters of all the functions that a node stands in. */
export function parametersAround(node: ts.Node): ts.ParameterDeclaration[] {
  return toList(enclosingFunction(node)).flatMap((fn) => [...fn.parameters, ...parametersAround(fn)]);
}

/** A pattern may read any field of `this`. A class in a function may also get a member from another, and so any parameter around it. */
function variablesBehindThis(node: ts.Node): readonly Variable[] {
  const owner = classOfThis(node);
  if (!owner) return [];
  const fields = ts.isVariableDeclaration(node.parent)
    ? [...membersOf(owner).values()].flat().filter(isField)
    : [];
  return [...fields, ...parametersAround(owner)];
}

const readingGetter = createRecursion();

/** The local variables and the fields that some code names, also through a getter of its class, or a method that is like one. */
const variablesIn = memoize((code: ts.Node): Variable[] => {
  const found = new Set<Variable>();
  walk(code, (node) => {
    const isMemberName = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    const variable = isMemberName ? undefined : localVariableOf(node);
    if (
      variable &&
      !ts.isSourceFile(containerOf(variable)) &&
      !PRIMITIVES.has(annotationOf(variable)?.kind ?? ts.SyntaxKind.Unknown)
    )
      found.add(variable);
    for (const getter of membersNamedBy(node).filter((each) => hasBody(each) && each.parameters.length === 0))
      for (const each of readingGetter(getter, [], () => variablesIn(getter))) found.add(each);
    for (const each of variablesBehindThis(node)) found.add(each);
    return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
  });
  return [...found];
});

/** The code that gives a variable its value: its declaration, its loop, the call that takes its callback, and its assignments. */
const codeDefining = memoize((variable: Variable): ts.Node[] => {
  const root = ts.isBindingElement(variable) ? ts.walkUpBindingElementsAndPatterns(variable) : variable;
  const declared = ts.isParameter(root)
    ? toList(isCallback(root.parent) ? wrapped(root.parent as ts.Expression).parent : undefined)
    : toList(ts.isVariableDeclaration(root) ? sourceOfVariable(root) : root);
  return [
    ...declared,
    ...toList(ts.isBindingElement(variable) || ts.isParameter(variable) ? variable.initializer : undefined),
    ...definitionsOf(variable).flatMap(({ node, at }) => (node === variable ? [] : at)),
  ];
});

/** Parentheses may come first, as in `(groups[key] ??= []).push(row)`. */
function startsWith(code: ts.Node, node: ts.Node): boolean {
  const { parent } = node;
  return (
    node === code ||
    ((parent.pos === node.pos || ts.isParenthesizedExpression(parent)) && startsWith(code, parent))
  );
}

/** The statements that start with a variable or hand it to a function, and so may write into it. */
const codeChanging = memoize((variable: Variable): ts.Node[] =>
  referencesOf(variable).flatMap((reference) => {
    const statement = ts.findAncestor(
      reference,
      (each) => !ts.isExpression(each.parent) || hasBody(each.parent),
    );
    return statement &&
      (ts.isExpressionStatement(statement.parent) || hasBody(statement.parent)) &&
      (startsWith(statement, reference) || reference.parent === statement)
      ? statement
      : [];
  }),
);

const sourcesOf = memoize((variable: Variable): Variable[] =>
  distinct([...codeDefining(variable), ...codeChanging(variable)].flatMap(variablesIn)),
);

function parametersAmong(variables: Iterable<Variable>): ts.ParameterDeclaration[] {
  return distinct(
    [...variables].flatMap((variable) => {
      const root = ts.isBindingElement(variable) ? ts.walkUpBindingElementsAndPatterns(variable) : variable;
      return ts.isParameter(root) && !isCallback(root.parent) ? root : [];
    }),
  );
}

const parametersOfVariable = memoize((variable: Variable) =>
  parametersAmong(reachable([variable], sourcesOf)),
);

/**
 * A filter: the parameters, other than primitives, that some code names, or that the code of the variables it names does.
 * What is written into the variable `unchanged` is left out.
 */
export function parametersMentionedBy(code: ts.Node, unchanged?: Variable): ts.ParameterDeclaration[] {
  if (!unchanged) return distinct(variablesIn(code).flatMap(parametersOfVariable));
  const next = (variable: Variable): Variable[] =>
    variable === unchanged ? codeDefining(variable).flatMap(variablesIn) : sourcesOf(variable);
  return parametersAmong(reachable(variablesIn(code), next));
}

/** A filter: whether a parameter may be written into a variable that some code depends on. */
export function mayBeFilledByParameter(code: ts.Node): boolean {
  const variables = reachable(variablesIn(code), (variable) => codeDefining(variable).flatMap(variablesIn));
  return [...variables].some((variable) =>
    codeChanging(variable).some((each) => variablesIn(each).some((other) => other !== variable)),
  );
}

/** The parameters that an expression is, by way of variables and fields alone. */
export function parametersBehind(graph: Graph, expression: ts.Node): ts.ParameterDeclaration[] {
  const needsChecker = ({ node }: Value): boolean =>
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    isInvocation(node) ||
    (ts.isVariableDeclaration(node) && !node.initializer) ||
    ((ts.isIdentifier(node) || isAccess(node)) && !localVariableOf(node));
  const { ends } = originsOf(graph, expression, [], {
    changes: false,
    stopsAt: (value) => value.path.length > 0 || needsChecker(value),
  });
  return ends.flatMap(({ node, path }) =>
    ts.isParameter(node) && path.length === 0 && !node.dotDotDotToken ? node : [],
  );
}

/** An index of the calls that fill some parameters, also through functions that hand theirs on, as `parametersIn` tells. */
export function indexOfCallers(
  graph: Graph,
  first: readonly ts.ParameterDeclaration[],
  parametersIn: (argument: ts.Node) => readonly ts.ParameterDeclaration[],
  otherNames: readonly Name[] = [],
): NameIndex<Finder, unknown> {
  const index = indexOfCalls(graph.program, otherNames);
  const parameters = new Set(first);
  for (const parameter of parameters) {
    const { parent: fn } = parameter;
    const handedOnAt = (call: ts.Node): ts.ParameterDeclaration[] =>
      attemptEach(
        toList(isInvocation(call) ? argumentsOf(call)[parametersOf(fn).indexOf(parameter)] : undefined),
        parametersIn,
      ).filter((each) => !parameters.has(each));
    const names = toList(holderOf(fn)).flatMap((each) => namesOf(each));
    const calls = index.add(
      names.map((name) => [name, parameter]),
      (_, node) => handedOnAt(node).length > 0,
    );
    const isOwn = ({ node }: Candidate): boolean =>
      isInvocation(node) && calleesOf(graph, node).frames.some((frame) => frame.fn === fn);
    for (const each of attemptEach(calls, (call) => (isOwn(call) ? handedOnAt(call.node) : [])))
      parameters.add(each);
  }
  return index;
}

/** Gives the candidates that such an index has in a file. They are all that the file's findings depend on, whatever went into the index. */
export function indexedCalls(
  id: string,
  indexOf: (graph: Graph) => NameIndex<Finder, unknown>,
): (graph: Graph, file: ts.SourceFile) => ts.Node[] {
  const nodesIn = (graph: Graph, file: ts.SourceFile | undefined): ts.Node[] =>
    unrecorded(() => (file ? indexOf(graph).candidatesIn(file) : [])).map(({ node }) => node);
  const search = defineSearch(id, {
    answer: ({ graph }: { graph: Graph }, fileName) =>
      nodesIn(graph, graph.program.getSourceFile(fileName)).map(({ pos, end }) => [pos, end]),
  });
  return (graph, file) => {
    consult(search, file.fileName, [file]);
    return nodesIn(graph, file);
  };
}
