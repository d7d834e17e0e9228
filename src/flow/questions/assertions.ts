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
import { modelOf } from "../calls.js";
import type { Graph } from "../graph.js";

/** Whether a call starts an assertion: its model says so, or it is the `expect` or `assert` of a test runner that has none. */
function isAssertion(graph: Graph, call: ts.Node | undefined): call is ts.CallExpression {
  if (!call || !ts.isCallExpression(call)) return false;
  const root = rootOf(call.expression);
  const isSupplied = (declaration: ts.Declaration): boolean =>
    declaration.getSourceFile().isDeclarationFile || hasModifier(declaration, ts.ModifierFlags.Ambient);
  return (
    modelOf(graph, call)?.effect === "asserts" ||
    (["expect", "assert"].includes(lastNameOf(root) ?? "") &&
      declarationsOf(graph.checker, root).every(isSupplied))
  );
}

/** Whether a value is the message that an assertion fails with. */
export function isLabelOf(graph: Graph, call: ts.CallExpression | ts.NewExpression, value: ts.Node): boolean {
  const name = calledNameOf(call) ?? "";
  const takesOneValue = ["expect", "assert", "ok"].includes(name) && call.arguments?.[1] === value;
  return (takesOneValue || ["unreachable", "fail"].includes(name)) && isAssertion(graph, call);
}

/** A test that hands a copy straight to an assertion is about what became of it. */
export function isAssertedCopy(graph: Graph, call: ts.Node): boolean {
  const copy = isCallOf(call, "structuredClone") ? call : parseAround(call);
  return copy !== undefined && isInTest(call) && isAssertion(graph, callTaking(copy));
}

/** Whether a test says that a call throws, as in `expect(() => save(1n)).toThrow()`. */
export function isExpectedToThrow(graph: Graph, call: ts.Node): boolean {
  const fn = ts.findAncestor(call, isFunctionLiteral);
  const assertion = fn && callTaking(fn);
  if (!isAssertion(graph, assertion)) return false;
  const matcher = accessOn(assertion);
  if (matcher) return lastNameOf(matcher)?.startsWith("toThrow") === true;
  return (symbolOf(graph.checker, calleeOf(assertion))?.getName() ?? calledNameOf(assertion)) === "throws";
}

/** Whether a node stands in a statement such as `expect(…)` or `assert.equal(…)`. */
export function isAsserted(graph: Graph, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    hasDescendant(statement, (each) => each.getStart() === statement.getStart() && isAssertion(graph, each))
  );
}
