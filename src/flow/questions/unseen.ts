// Where a value comes from code that cannot be seen, or goes there.

import { isFromPlatform, isProjectFile } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { callTaking } from "../../compiler/syntax/expressions.js";
import { calleeOf, type Invocation, receiverOf } from "../../compiler/syntax/invocations.js";
import { isShapeless } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf, nodesAt } from "../call-models.js";
import { calleesOf } from "../calls.js";
import type { Graph } from "../graph.js";
import { isWhole, typesOfPlace } from "../paths.js";
import { type End, type Flow, originsOf, stepsTo, type Value } from "../query.js";
import { isValue } from "./values.js";

/** Whether a call is of a function that a package or the platform declares. */
export const isOfLibrary = (checker: Checker, call: Invocation): boolean =>
  declarationsOf(checker, calleeOf(call)).some((each) => !isProjectFile(each.getSourceFile()));

/** A method that only shares its name with a standard one, as a repository's `find` does, is unseen too. */
function callsUnseenMethod(graph: Graph, { node, frame }: Value): boolean {
  if (!ts.isCallExpression(node) || !receiverOf(node)) return false;
  const isStandard = declarationsOf(graph.checker, calleeOf(node)).some(isFromPlatform);
  const model = modelOf(graph, node);
  return (
    (!model || (model.isImitated === true && !isStandard)) &&
    calleesOf(graph, node, frame).frames.length === 0
  );
}

/** Whether an origin is the whole result of a method that has no body in the project and no model. */
export function isResultOfUnseenMethod(graph: Graph, origin: Value): boolean {
  return isWhole(origin.path) && callsUnseenMethod(graph, origin);
}

/** Whether every caller that can be seen gets a value from a library's method, as from `repository.findOne(…)`. */
export function isLoadedByLibrary(graph: Graph, node: ts.Node): boolean {
  const isLoaded = (origin: Value): boolean =>
    callsUnseenMethod(graph, origin) && isOfLibrary(graph.checker, origin.node as ts.CallExpression);
  const origins = originsOf(graph, node, [], { callers: true, changes: false, stopsAt: isLoaded });
  return (
    origins.endsOnlyAt((origin) => origin.isStopped || ts.isParameter(origin.node)) &&
    origins.find(({ isStopped }) => isStopped) !== undefined
  );
}

/** Whether a value goes where the graph loses it. A hook such as `useState` keeps one only to give it back at the same call. */
export function goesOutOfSight(graph: Graph, uses: Flow): boolean {
  const isGivenBack = ({ node }: Value): boolean => {
    const call = ts.isExpression(node) ? callTaking(node) : undefined;
    return (call ? (modelOf(graph, call)?.flows ?? []) : []).some(
      ({ from, to }) => to.of === "return" && call && nodesAt(call, from).some((each) => each === node),
    );
  };
  return uses.find((end) => end.escapes && !isGivenBack(end)) !== undefined;
}

/** Whether only a cast, a type argument or an annotation on an `any` says what an origin is, as in `result.json<Row>()`. */
export function isClaimed(checker: Checker, origin: End): boolean {
  const { node, escapes } = origin;
  const isCast = (step: Value): boolean =>
    ts.isAssertionExpression(step.node) && !ts.isConstTypeReference(step.node.type);
  const isGivenType = (step: Value): boolean =>
    ts.isCallExpression(step.node) && step.node.typeArguments !== undefined;
  return (
    escapes &&
    (stepsTo(origin).some((step) => isCast(step) || isGivenType(step)) ||
      (isValue(node) && typesOfPlace(checker, origin).some((type) => isShapeless(checker, type))))
  );
}
