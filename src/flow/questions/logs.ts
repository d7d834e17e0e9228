import { words } from "../../collections.js";
import { isInTest } from "../../compiler/origin.js";
import { familyOf } from "../../compiler/platform.js";
import {
  callTaking,
  isCallOf,
  lastNameOf,
  methodCallOn,
  parseAround,
  rootOf,
} from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { calledNameOf, type Invocation, receiverOf } from "../../compiler/syntax/invocations.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../calls.js";
import type { Graph } from "../graph.js";
import { usesOf, type Value } from "../query.js";

/** Whether a call writes its arguments for a person to read: its model says so, or it makes an error. */
export function isLogging(graph: Graph, call: Invocation): boolean {
  const { checker } = graph;
  return ts.isNewExpression(call)
    ? familyOf(checker, checker.getTypeAtLocation(call)) === "error"
    : modelOf(graph, call)?.effect === "logs";
}

const LEVELS = words("log trace debug verbose info warn error fatal");

/** The same, or else it is written as `logger.info(…)` or `log(…)` is. A name may leave a finding to `strict`, and do no more. */
export function mayBeLogging(graph: Graph, call: Invocation): boolean {
  const [name = "", receiver] = [calledNameOf(call), receiverOf(call)];
  const owner = receiver && lastNameOf(receiver)?.toLowerCase();
  return (
    (LEVELS.has(name) && (!receiver || owner === "log" || owner?.endsWith("logger") === true)) ||
    isLogging(graph, call)
  );
}

/** Whether a value is the message that an assertion fails with. */
function isLabelOf(call: ts.CallExpression | ts.NewExpression, value: ts.Node): boolean {
  return (
    isCallOf(call, "expect.unreachable", "expect.fail", "assert.fail") ||
    (isCallOf(call, "expect", "assert", "assert.ok") && call.arguments[1] === value)
  );
}

/** Whether a call makes text only for a person to read: it goes nowhere but to a log or into the message of an error. */
export function isLogText(graph: Graph, call: ts.Node): boolean {
  const isLogged = ({ node }: Value): boolean => {
    const taker = ts.isExpression(node) ? callTaking(node) : undefined;
    return taker !== undefined && (isLabelOf(taker, node) || mayBeLogging(graph, taker));
  };
  return (
    ts.isCallExpression(call) &&
    (mayBeLogging(graph, call) ||
      usesOf(graph, call, [], { text: true, stopsAt: isLogged }).endsOnlyAt(({ isStopped }) => isStopped))
  );
}

/** A test that hands a copy straight to an assertion is about what became of it. */
export function isAssertedCopy(call: ts.Node): boolean {
  const copy = isCallOf(call, "structuredClone") ? call : parseAround(call);
  return copy !== undefined && isInTest(call) && isCallOf(callTaking(copy), "expect");
}

/** Whether a test says that a call throws, as in `expect(() => save(1n)).toThrow()`. */
export function isExpectedToThrow(call: ts.Node): boolean {
  const fn = ts.findAncestor(call, isFunctionLiteral);
  const assertion = fn && callTaking(fn);
  return (
    isCallOf(assertion, "assert.throws") ||
    (isCallOf(assertion, "expect") && methodCallOn(assertion)?.method.startsWith("toThrow") === true)
  );
}

/** Whether a node stands in a statement such as `expect(…)` or `assert.equal(…)`. */
export function isAsserted(node: ts.Node): boolean {
  const isAssertion = (each: ts.Node): boolean =>
    ts.isCallExpression(each) && ["expect", "assert"].includes(lastNameOf(rootOf(each.expression)) ?? "");
  const statement = ts.findAncestor(node, ts.isStatement);
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    hasDescendant(statement, (each) => each.getStart() === statement.getStart() && isAssertion(each))
  );
}
