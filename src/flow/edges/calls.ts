// From arguments to parameters, and from results to calls.

import { memoize, toList } from "../../collections.js";
import { isFromPlatform } from "../../compiler/origin.js";
import { AWAITED, ELEMENT, type Path, property } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { hasModifier, holderOf } from "../../compiler/syntax/declarations.js";
import {
  alwaysReturnsValue,
  enclosingFunction,
  functionReturning,
  type FunctionWithBody,
  hasBody,
  isAsync,
  parametersOf,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  invocationAround,
  isInvocation,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { walk } from "../../compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { calleesOf, callsLeaving, framesAmong, functionsAt, modelOf } from "../calls.js";
import { classOfThis, isField, memberIn } from "../definitions.js";
import { frameFor, isCallback } from "../frames.js";
import {
  type CallFrame,
  type Edge,
  edge,
  type EdgeKind,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
  type Reach,
} from "../graph.js";
import { withBases } from "../inheritance.js";
import { isWhole, memberOf } from "../paths.js";
import { usesOf } from "../query.js";
import { placeOfArgument } from "../writes.js";
import { instancesOf, isPublic } from "./members.js";
import { edgesOfModel, parameterAt } from "./modelled-calls.js";

/** The nodes in a function that are its own: each `this`, `arguments` and `yield`. */
const keywordsIn = memoize((fn: FunctionWithBody) => {
  const found = { receivers: [] as ts.Node[], yields: [] as ts.YieldExpression[], readsArguments: false };
  if (ts.isArrowFunction(fn)) return found;
  walk(fn.body, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) found.receivers.push(node);
    else if (ts.isYieldExpression(node)) found.yields.push(node);
    else found.readsArguments ||= ts.isIdentifier(node) && node.text === "arguments";
    return ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node));
  });
  return found;
});

/** Only its own class writes to a private field, and only its constructor to a read-only one. The field's edges tell all. */
function isOwnField(checker: Checker, receiver: ts.Node, path: Path): boolean {
  const [owner, name] = [classOfThis(receiver), memberOf(path)];
  const field =
    owner && name !== undefined ? memberIn(withBases(checker, owner), name).find(isField) : undefined;
  return (
    field !== undefined &&
    (!isPublic(field) || (path.length === 1 && hasModifier(field, ts.ModifierFlags.Readonly)))
  );
}

/** The elements of an array that is the first spread argument fill the parameters from `start` on, each its own. */
function spreadEdges(checker: Checker, frame: CallFrame, list: ts.Node, start: number): Edge[] | undefined {
  if (!checker.isArrayLikeType(checker.getTypeAtLocation(list))) return undefined;
  return parametersOf(frame.fn).flatMap((parameter, index) => {
    const offset = index - start;
    const between = (from: Path, to: Path, isCopy?: true): Edge =>
      edge(placeOf(list, from, frame.outer), placeOf(parameter, to, frame), { kind: "call", isCopy });
    if (!parameter.dotDotDotToken) return offset < 0 ? [] : between([property(String(offset))], []);
    return offset === 0 ? between([], [], true) : between([{ kind: "element", from: offset }], [ELEMENT]);
  });
}

/** The arguments of a call, after those that `bind` has given. */
const argumentsIn = ({ call, bound }: Frame): readonly ts.Expression[] =>
  bound ? [...bound.call.arguments.slice(1), ...argumentsOf(call)] : argumentsOf(call);

/** Whether a call may leave a parameter to its default. What a model gives a callback may be anything. */
function mayOmit(graph: Graph, frame: CallFrame, parameter: ts.ParameterDeclaration): boolean {
  const { checker } = graph;
  const given = argumentsIn(frame);
  const argument = given[parametersOf(frame.fn).indexOf(parameter)];
  return (
    !argument ||
    given.some(ts.isSpreadElement) ||
    modelOf(graph, frame.call)?.flows !== undefined ||
    constituentsOf(checker, checker.getTypeAtLocation(argument)).some(
      (type) => primitiveOf(type) === "undefined",
    )
  );
}

/** A default gets to its parameter in the calls that omit the argument. One that holds nothing is not worth a search for those. */
function defaultEdges(graph: Graph, parameter: ts.ParameterDeclaration, frame: Frame | undefined): Edge[] {
  const { initializer, parent: fn } = parameter;
  if (!initializer || !hasBody(fn)) return [];
  const always = [edge(initializer, parameter)];
  const entered = frameFor(fn, frame);
  if (entered) return mayOmit(graph, entered, parameter) ? always : [];
  if (isSimpleLiteral(initializer) || isEmptyLiteral(initializer)) return always;
  const { frames, isOpen } = callsLeaving(graph, fn, frame, { callers: true });
  return isOpen || frames.some((each) => mayOmit(graph, each, parameter)) ? always : [];
}

const isEmptyLiteral = (node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node)
    ? node.properties.length === 0
    : ts.isArrayLiteralExpression(node) && node.elements.length === 0;

function argumentEdges({ checker }: Graph, frame: CallFrame): Edge[] {
  const { call, fn, outer, bound } = frame;
  const [given, parameters, kind] = [argumentsIn(frame), parametersOf(fn), "call" as const];
  const firstSpread = given.findIndex(ts.isSpreadElement);
  const passed = given.flatMap((argument, index) => {
    const from = {
      ...placeOfArgument(argument),
      frame: argument.parent === bound?.call ? bound.outer : outer,
    };
    const byPosition = index === firstSpread ? spreadEdges(checker, frame, from.node, index) : undefined;
    const targets =
      firstSpread >= 0 && index >= firstSpread
        ? parameters.map((_, at) =>
            at >= firstSpread || parameters[at]?.dotDotDotToken ? parameterAt(fn, at, ELEMENT) : undefined,
          )
        : [parameterAt(fn, index, property(String(index - parameters.length + 1)))];
    const edges = byPosition ?? targets.flatMap((to) => (to ? edge(from, { ...to, frame }, { kind }) : []));
    return keywordsIn(fn).readsArguments ? [...edges, edge(from, OUTSIDE, { kind })] : edges;
  });
  const receiver = ts.isCallExpression(call) ? receiverOf(call) : undefined;
  const receivers = keywordsIn(fn).receivers.map((node) =>
    edge(receiver && placeOf(receiver, [], outer), placeOf(node, [], frame), {
      kind,
      drops: (path) => isOwnField(checker, node, path),
    }),
  );
  return [...passed, ...receivers];
}

function resultEdges(frame: CallFrame): Edge[] {
  const { call, fn, outer } = frame;
  const kind = "return";
  const path = isAsync(fn) ? [AWAITED] : [];
  if (fn.asteriskToken)
    return keywordsIn(fn).yields.flatMap(({ expression, asteriskToken }) =>
      expression
        ? edge(placeOf(expression, asteriskToken ? [ELEMENT] : [], frame), placeOf(call, [ELEMENT], outer), {
            kind,
          })
        : [],
    );
  // What a component returns goes to its framework.
  if (ts.isJsxOpeningLikeElement(call)) return returnedBy(fn).map((node) => edge(node, OUTSIDE, { kind }));
  return [
    ...returnedBy(fn).map((node) => edge(placeOf(node, path, frame), placeOf(call, path, outer), { kind })),
    ...(alwaysReturnsValue(fn) || ts.isNewExpression(call)
      ? []
      : [edge(OUTSIDE, placeOf(call, path), { kind, drops: (rest) => !isWhole(rest) })]),
  ];
}

/** What a function that cannot be seen is given, and what it gives. A method of the platform does not keep its receiver. */
function unseenEdges({ checker }: Graph, call: Invocation): Edge[] {
  const isOfPlatform = (): boolean => declarationsOf(checker, calleeOf(call)).some(isFromPlatform);
  return [
    ...argumentsOf(call).map((argument) => edge(placeOfArgument(argument), OUTSIDE, { kind: "call" })),
    ...toList(receiverOf(call)).map((receiver) =>
      edge(receiver, OUTSIDE, { kind: "call", drops: (path) => isWhole(path) && isOfPlatform() }),
    ),
    ...(ts.isNewExpression(call) ? [] : [edge(OUTSIDE, call, { kind: "return" })]),
  ];
}

/** `bind` gives the function that it is called on, and keeps its other arguments for the calls of that. */
function edgesOfBind(graph: Graph, call: Invocation, { node, frame }: Place, reach: Reach): Edge[] {
  const receiver = receiverOf(call);
  if (!receiver || node === call || node === receiver) return [edge(receiver, call)];
  const { functions, isOpen } = functionsAt(graph, placeOf(receiver, [], frame), reach);
  const uses = usesOf(graph, call, [], { frame, callers: true });
  const edges = functions
    .flatMap(({ fn, closure, bound }) => (bound ? [] : framesAmong(graph, uses, { fn, closure })))
    .filter((each) => !modelOf(graph, each.call)?.flows)
    .flatMap((each) => argumentEdges(graph, each));
  const isAllSeen = !isOpen && !uses.escapes && edges.some(({ from }) => from?.node === node);
  return isAllSeen ? edges : [...edges, edge(node, OUTSIDE, { kind: "call" })];
}

/** The edges of a call, for a query that stands outside the callee. */
function edgesOfCall(graph: Graph, call: Invocation, place: Place, end: "from" | "to", reach: Reach): Edge[] {
  if (modelOf(graph, call)?.combines === "bind") return edgesOfBind(graph, call, place, reach);
  if (modelOf(graph, call)?.flows) return edgesOfModel(graph, call, place, end, reach);
  const { frames, isOpen } = calleesOf(graph, call, place.frame, reach);
  const seen = frames.flatMap((frame) => (end === "from" ? argumentEdges(graph, frame) : resultEdges(frame)));
  return isOpen ? [...seen, ...unseenEdges(graph, call)] : seen;
}

/** The same, for a query that stands inside a function: at a parameter, or at a result. */
function edgesOfFunction(
  graph: Graph,
  fn: FunctionWithBody,
  place: Place,
  end: "from" | "to",
  reach: Reach,
): Edge[] {
  const { node } = place;
  const { frames, isOpen } = callsLeaving(graph, fn, place.frame, reach);
  const seen = frames.flatMap((frame) => {
    if (modelOf(graph, frame.call)?.flows) return edgesOfModel(graph, frame.call, place, end, reach, frame);
    return end === "to" ? argumentEdges(graph, frame) : resultEdges(frame);
  });
  const isModelled = frames.some(({ call }) => modelOf(graph, call)?.flows);
  const exit = (kind: Edge["kind"]): Edge =>
    end === "to" ? edge(OUTSIDE, node, { kind }) : edge(node, OUTSIDE, { kind });
  // A model need not mention each parameter of a callback.
  if (isOpen || (end === "to" && isModelled && !seen.some(({ to }) => to?.node === node)))
    return [...seen, exit(end === "to" ? "call" : "return")];
  return frameFor(fn, place.frame) || isCallback(fn) || !isShared(fn) ? seen : [...seen, exit("export")];
}

/** Whether code outside the project may call a function. */
function isShared(fn: FunctionWithBody): boolean {
  const holder = holderOf(fn);
  return (
    holder !== undefined &&
    (ts.isClassElement(holder)
      ? isPublic(holder) && (!ts.isClassLike(holder.parent) || instancesOf(holder.parent).isOpen)
      : ts.isExportAssignment(holder) || hasModifier(holder, ts.ModifierFlags.Export))
  );
}

/** The call of a `pipe` that has this call as one of its operators. */
function pipeEdges(graph: Graph, place: Place, reach: Reach): Edge[] {
  const pipe =
    place.path[0]?.kind === "parameter" || place.path[0]?.kind === "result"
      ? invocationAround(place.node)
      : undefined;
  return pipe && modelOf(graph, pipe)?.combines === "pipe"
    ? edgesOfModel(graph, pipe, place, "to", reach)
    : [];
}

export const CALLS: EdgeKind = {
  into(graph, place, reach) {
    const { node, frame } = place;
    if (isInvocation(node))
      return [...edgesOfCall(graph, node, place, "to", reach), ...pipeEdges(graph, place, reach)];
    if (node.kind === ts.SyntaxKind.SuperKeyword) return [edge(OUTSIDE, node)];
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      const method = ts.findAncestor(node, (each) => hasBody(each) && !ts.isArrowFunction(each));
      const entered = method && frameFor(method, frame);
      return entered
        ? argumentEdges(graph, entered)
        : [edge(OUTSIDE, node, { kind: "call", drops: (path) => isOwnField(graph.checker, node, path) })];
    }
    if (!ts.isParameter(node) || !hasBody(node.parent)) return [];
    return [...edgesOfFunction(graph, node.parent, place, "to", reach), ...defaultEdges(graph, node, frame)];
  },

  outOf(graph, place, reach) {
    const { node, path } = place;
    const { parent } = node;
    if (ts.isParameter(parent) && parent.initializer === node)
      return defaultEdges(graph, parent, place.frame);
    const fn = ts.isYieldExpression(parent) ? enclosingFunction(parent) : functionReturning(node);
    if (fn) return ts.isAccessor(fn) ? [] : edgesOfFunction(graph, fn, place, "from", reach);
    const call = path[0]?.kind === "parameter" && ts.isCallExpression(node) ? node : invocationAround(node);
    return call && calleeOf(call) !== node ? edgesOfCall(graph, call, place, "from", reach) : [];
  },
};
