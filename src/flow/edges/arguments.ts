// The edges into one call of a function, and out of it.

import { memoize } from "../../collections.js";
import { AWAITED, ELEMENT, type Path, property } from "../../compiler/paths.js";
import { hasModifier } from "../../compiler/syntax/declarations.js";
import {
  alwaysReturnsValue,
  type FunctionWithBody,
  isAsync,
  parametersOf,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import { argumentsOf, receiverOf } from "../../compiler/syntax/invocations.js";
import { walk } from "../../compiler/syntax/walk.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { classOfThis, isField, memberIn } from "../definitions.js";
import {
  type CallFrame,
  edge,
  type Edge,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
} from "../graph.js";
import { withBases } from "../inheritance.js";
import { isWhole, memberOf } from "../paths.js";
import { placeOfArgument } from "../writes.js";
import { isPublic } from "./members.js";
import { parameterAt } from "./modelled-calls.js";

/** The nodes in a function that are its own: each `this`, `arguments` and `yield`. */
export const keywordsIn = memoize((fn: FunctionWithBody) => {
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
export function isOwnField(checker: Checker, receiver: ts.Node, path: Path): boolean {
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
export const argumentsIn = ({ call, bound }: Frame): readonly ts.Expression[] =>
  bound ? [...bound.call.arguments.slice(1), ...argumentsOf(call)] : argumentsOf(call);

/** What `this` is in a call. A function that a model runs has the one that `call` or `apply` is given, if any. */
function thisIn(graph: Graph, { call, outer, bound }: Frame): Place | undefined {
  if (bound) return bound.call.arguments[0] && placeOf(bound.call.arguments[0], [], bound.outer);
  const flows = modelOf(graph, call)?.flows;
  const runsReceiver = flows?.some(({ from }) => from.of === "this" && from.callback);
  const node = runsReceiver ? argumentsOf(call)[0] : flows ? undefined : receiverOf(call);
  return node && ts.isCallExpression(call) ? placeOf(node, [], outer) : undefined;
}

export function argumentEdges(graph: Graph, frame: CallFrame): Edge[] {
  const { checker } = graph;
  const { fn, outer, bound } = frame;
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
  const receivers = keywordsIn(fn).receivers.map((node) =>
    edge(thisIn(graph, frame), placeOf(node, [], frame), {
      kind,
      drops: (path) => isOwnField(checker, node, path),
    }),
  );
  return [...passed, ...receivers];
}

export function resultEdges(frame: CallFrame): Edge[] {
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
