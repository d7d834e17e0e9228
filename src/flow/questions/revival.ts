import { typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import { callTaking, isCallOf } from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { argumentsOf, type Invocation, isInvocation } from "../../compiler/syntax/invocations.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { calleesOf } from "../calls.js";
import type { Frame, Graph } from "../graph.js";
import type { Flow } from "../query.js";
import { isLogging } from "./logs.js";
import { isLooseType } from "./parameters.js";
import { skipsTransforms } from "./transforms.js";
import { onlyOriginOf } from "./values.js";

/** `Object.assign(new Loan(), data)` gives data a class. */
function isMergedIntoInstance(graph: Graph, call: Invocation, node: ts.Node): boolean {
  const [target] = modelOf(graph, call)?.combines === "merge" ? argumentsOf(call) : [];
  const made = target && target !== node ? onlyOriginOf(graph, target) : undefined;
  return made !== undefined && (ts.isNewExpression(made) || isCallOf(made, "Object.create"));
}

/** A function that walks any value, which the graph follows only so far, and makes instances on its way. */
function isReviver(graph: Graph, { fn }: Frame): boolean {
  const { checker } = graph;
  const isLoose =
    typeParameterNamesOf(fn).length > 0 ||
    (hasBody(fn) && fn.parameters.some((each) => isLooseType(checker, checker.getTypeAtLocation(each))));
  const revives = (node: ts.Node): boolean =>
    isInvocation(node) &&
    (ts.isNewExpression(node)
      ? !isLogging(graph, node) && argumentsOf(node).length > 0
      : modelOf(graph, node)?.effect === "revives");
  return isLoose && hasDescendant(fn, revives);
}

/** Whether a value that lost its class or its form is handed to what may give that back. */
export function mayBeRevivedIn(graph: Graph, { values }: Flow): boolean {
  return values.some((value) => {
    const { node, path, frame } = value;
    if (skipsTransforms(graph, value)) return true;
    const call = ts.isExpression(node) ? callTaking(node) : undefined;
    if (!call || isLogging(graph, call)) return false;
    if (modelOf(graph, call)?.effect === "revives" || isMergedIntoInstance(graph, call, node)) return true;
    const { frames, isOpen } = calleesOf(graph, call, frame, { callers: true });
    const constructs = ts.isNewExpression(call) && (path.length === 0 || (isOpen && !modelOf(graph, call)));
    return constructs || frames.some((each) => isReviver(graph, each));
  });
}
