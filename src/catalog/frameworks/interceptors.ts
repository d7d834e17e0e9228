import { descend } from "../../budget.js";
import { firstDefined, memoize, remember } from "../../collections.js";
import { callsNamed } from "../../compiler/names/calls.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { decoratorsAround, nameOf } from "../../compiler/syntax/declarations.js";
import { keyOf, propertyIn } from "../../compiler/syntax/expressions.js";
import {
  functionReturning,
  type FunctionWithBody,
  hasBody,
  parametersOf,
} from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  invocationAround,
  isInvocation,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { nodesOfKind } from "../../compiler/syntax/outline.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../../flow/call-models.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { stackOf } from "../../flow/frames.js";
import { type Graph, type Place, placeOf } from "../../flow/graph.js";
import { memberOf } from "../../flow/paths.js";
import { type End, usesOf, type Value } from "../../flow/query.js";
import { isCallTo, isNamed, type Packages } from "../../flow/questions/packages.js";
import { changeAt, onlyOriginOf } from "../../flow/questions/values.js";

/** Whether the stream that a call gives becomes a function's result, with its values and their bodies as they are. */
function isReturnedAsItIs(graph: Graph, fn: FunctionWithBody, { node: call, frame }: Place): boolean {
  const uses = usesOf(graph, call, [], {
    frame,
    parts: true,
    stopsAt: ({ within }) => (memberOf(within) ?? "body") !== "body",
  });
  const isResult = ({ node }: Value): boolean => functionReturning(node) === fn;
  // An operator that does not pass its input on, as `map` does not, gives other values.
  const isReplaced = ({ node, path }: Value): boolean =>
    path[0]?.kind === "parameter" &&
    isInvocation(node) &&
    !modelOf(graph, node)?.flows?.some(({ from, to }) => from.of === "input" && to.of === "output");
  return (
    uses.ends.some(isResult) &&
    uses.ends.every((end) => !end.escapes || isResult(end)) &&
    !uses.values.some((value) => isReplaced(value) || changeAt(graph, value))
  );
}

/** Whether an interceptor is seen to hand on what `next` gives, as one that only adds a header does. */
function leavesBodyAlone(graph: Graph, fn: FunctionWithBody): boolean {
  const next = parametersOf(fn)[1];
  const callOf = ({ node }: Value): Invocation | undefined => {
    const call = invocationAround(node);
    return call && (calleeOf(call) === node || receiverOf(call) === node) ? call : undefined;
  };
  const setsBody = (node: ts.Node): boolean => ts.isObjectLiteralElement(node) && nameOf(node) === "body";
  const isPlainUse = (end: End): boolean => {
    const call = callOf(end);
    const functions = [fn, ...stackOf(end.frame).map((each) => each.fn)];
    return (
      call !== undefined &&
      isReturnedAsItIs(graph, fn, placeOf(call, [], end.frame)) &&
      !functions.some((each) => hasDescendant(each, setsBody))
    );
  };
  return (
    next !== undefined &&
    usesOf(graph, next, [], { stopsAt: (value) => callOf(value) !== undefined }).ends.every(isPlainUse)
  );
}

function isHarmless(graph: Graph, expression: ts.Expression): boolean {
  const { checker } = graph;
  const value = onlyOriginOf(graph, ts.isSpreadElement(expression) ? expression.expression : expression);
  if (ts.isArrayLiteralExpression(value))
    return descend(() => value.elements.every((each) => isHarmless(graph, each)));
  const definition = declarationsOf(checker, ts.isNewExpression(value) ? value.expression : value).find(
    ts.isClassLike,
  );
  const method = definition?.members.find((each) => nameOf(each) === "intercept");
  const fn = method ?? onlyFunctionOf(graph, value);
  return fn !== undefined && hasBody(fn) && leavesBodyAlone(graph, fn);
}

const registered = memoize<Graph, Map<string, boolean>>(() => new Map());

/** Whether an interceptor that may change a body is registered by a name: in a call, by a decorator here, or as `provide: NAME`. */
export function mayBeIntercepted(graph: Graph, name: string, at: ts.Node, packages: Packages): boolean {
  const { program, checker } = graph;
  const registersOne = (call: Invocation): boolean =>
    isCallTo(checker, call, [name], packages) && !argumentsOf(call).every((each) => isHarmless(graph, each));
  const providesOne = ({ name: key, initializer, parent }: ts.PropertyAssignment): boolean => {
    const provided = firstDefined(["useClass", "useExisting", "useValue"], (each) =>
      propertyIn(parent, each),
    );
    return (
      keyOf(key) === "provide" &&
      isNamed(checker, initializer, [name], packages) &&
      !(provided && ts.isExpression(provided) && isHarmless(graph, provided))
    );
  };
  const isEverywhere = (): boolean =>
    callsNamed(program, name).some((call) => !ts.isDecorator(call.parent) && registersOne(call)) ||
    projectFilesWith(program, name).some((file) =>
      nodesOfKind(file, ts.SyntaxKind.PropertyAssignment).some(providesOne),
    );
  return (
    remember(registered(graph), [name, ...(packages ?? [])].join(), isEverywhere) ||
    decoratorsAround(at).some(registersOne)
  );
}
