import { words } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { callTaking, lastNameOf } from "../../compiler/syntax/expressions.js";
import { calledNameOf, type Invocation, receiverOf } from "../../compiler/syntax/invocations.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import type { Graph } from "../graph.js";
import { usesOf, type Value } from "../query.js";
import { isLabelOf } from "./assertions.js";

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

/** Whether a call makes text only for a person to read: it goes nowhere but to a log or into the message of an error. */
export function isLogText(graph: Graph, call: ts.Node): boolean {
  const isLogged = ({ node }: Value): boolean => {
    const taker = ts.isExpression(node) ? callTaking(node) : undefined;
    return taker !== undefined && (isLabelOf(graph, taker, node) || mayBeLogging(graph, taker));
  };
  return (
    ts.isCallExpression(call) &&
    (mayBeLogging(graph, call) ||
      usesOf(graph, call, [], { text: true, callers: true, stopsAt: isLogged }).endsOnlyAt(
        ({ isStopped }) => isStopped,
      ))
  );
}
