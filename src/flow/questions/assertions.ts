// What a test says of a value.

import { isInTest } from "../../compiler/origin.js";
import { declarationsOf, symbolOf } from "../../compiler/symbols.js";
import { hasModifier } from "../../compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  lastNameOf,
  parseAround,
  rootOf,
} from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { calledNameOf, calleeOf } from "../../compiler/syntax/invocations.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import type { Graph } from "../graph.js";

type Test = (graph: Graph, call: ts.Node | undefined) => call is ts.CallExpression;

/** Whether a call starts an assertion, as its model says. */
function isAssertion(graph: Graph, call: ts.Node | undefined): call is ts.CallExpression {
  return call !== undefined && ts.isCallExpression(call) && modelOf(graph, call)?.effect === "asserts";
}

/** The same, or else it is an `expect` or an `assert` that cannot be seen. A name may leave a finding to `strict`, and do no more. */
export function mayBeAssertion(graph: Graph, call: ts.Node | undefined): call is ts.CallExpression {
  const root = call && ts.isCallExpression(call) ? rootOf(call.expression) : undefined;
  const isSupplied = (declaration: ts.Declaration): boolean =>
    declaration.getSourceFile().isDeclarationFile || hasModifier(declaration, ts.ModifierFlags.Ambient);
  return (
    root !== undefined &&
    (isAssertion(graph, call) ||
      (["expect", "assert"].includes(lastNameOf(root) ?? "") &&
        declarationsOf(graph.checker, root).every(isSupplied)))
  );
}

/** Whether a value is the message that an assertion fails with. */
export function isLabelOf(graph: Graph, call: ts.CallExpression | ts.NewExpression, value: ts.Node): boolean {
  const name = calledNameOf(call) ?? "";
  const takesOneValue = ["expect", "assert", "ok"].includes(name) && call.arguments?.[1] === value;
  return (takesOneValue || ["unreachable", "fail"].includes(name)) && mayBeAssertion(graph, call);
}

/** A test that hands a copy straight to an assertion is about what became of it. */
export function isAssertedCopy(graph: Graph, call: ts.Node): boolean {
  const copy = isCallOf(call, "structuredClone") ? call : parseAround(call);
  return copy !== undefined && isInTest(call) && mayBeAssertion(graph, callTaking(copy));
}

/** Whether a test says that a call throws, as in `expect(() => save(1n)).toThrow()`. */
export function isExpectedToThrow(graph: Graph, call: ts.Node, asserts: Test = isAssertion): boolean {
  const fn = ts.findAncestor(call, isFunctionLiteral);
  const assertion = fn && callTaking(fn);
  if (!asserts(graph, assertion)) return false;
  const matcher = accessOn(assertion);
  if (matcher) return lastNameOf(matcher)?.startsWith("toThrow") === true;
  return (symbolOf(graph.checker, calleeOf(assertion))?.getName() ?? calledNameOf(assertion)) === "throws";
}

/** Whether a node stands in a statement such as `expect(…)` or `assert.equal(…)`. */
export function isAsserted(graph: Graph, node: ts.Node, asserts: Test = isAssertion): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    hasDescendant(statement, (each) => each.getStart() === statement.getStart() && asserts(graph, each))
  );
}
