// The state that an expression reads or sets, where a model says that a function makes one.

import { firstDefined } from "../../collections.js";
import { type Path, property } from "../../compiler/paths.js";
import { declarationsOf, initializerOf } from "../../compiler/symbols.js";
import { isAccess, lastNameOf, uncast } from "../../compiler/syntax/expressions.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import type { Graph } from "../graph.js";
import { type Endpoint, endpointsOf, type Model } from "../models.js";
import { idOf } from "../paths.js";
import { type End, originsOf, type Value } from "../query.js";

export interface State {
  /** The call that makes it, such as `useState([])`. */
  call: ts.CallExpression;
  model: Model;
}

export function stateMadeBy(graph: Graph, node: ts.Node): State | undefined {
  const model = ts.isCallExpression(node) ? modelOf(graph, node) : undefined;
  return model?.state && ts.isCallExpression(node) ? { call: node, model } : undefined;
}

/** The state that an expression is always the same part of. The field of an object that cannot be followed still has its initialiser. */
function partOfState(graph: Graph, node: ts.Expression): (State & { path: Path }) | undefined {
  const stopsAt = (value: Value): boolean => stateMadeBy(graph, value.node) !== undefined;
  const search = (start: ts.Node, path: Path): End | undefined => {
    const origins = originsOf(graph, start, path, { callers: true, changes: false, stopsAt });
    const counts = (end: End): boolean => end.exit?.kind !== "export";
    const first = origins.find(counts);
    const differs = (end: End): boolean => end.node !== first?.node || idOf(end.path) !== idOf(first.path);
    return first?.isStopped && !origins.find((end) => counts(end) && differs(end)) ? first : undefined;
  };
  const byField = (access: ts.Expression, path: Path): End | undefined => {
    if (!isAccess(access)) return undefined;
    const initializers = declarationsOf(graph.checker, access)
      .filter(ts.isPropertyDeclaration)
      .flatMap((each) => initializerOf(each) ?? []);
    return (
      firstDefined(initializers, (each) => search(each, path)) ??
      (path.length === 0
        ? byField(uncast(access.expression), [property(lastNameOf(access) ?? "")])
        : undefined)
    );
  };
  // The target of an assignment has no origins of its own.
  const isTarget = isAccess(node) && isWritten(node);
  const end =
    (isTarget ? search(node.expression, [property(lastNameOf(node) ?? "")]) : search(node, [])) ??
    byField(uncast(node), []);
  const state = end && stateMadeBy(graph, end.node);
  return state && { ...state, path: end.path };
}

const isAt = (path: Path, place: Endpoint, isCalled: boolean): boolean =>
  place.of === "return" &&
  isCalled === (place.callback !== undefined) &&
  idOf(path) === idOf(place.callback?.at ?? place.path);

/** The state that is set by calling an expression, or by assigning to it. */
export function stateSetBy(graph: Graph, setter: ts.Expression, isCalled: boolean): State | undefined {
  const state = partOfState(graph, setter);
  return state && endpointsOf(state.model.state?.write).some((place) => isAt(state.path, place, isCalled))
    ? state
    : undefined;
}

/** Whether an expression gives the very object that a state holds. */
export function readsState(graph: Graph, node: ts.Expression, { call, model }: State): boolean {
  return endpointsOf(model.state?.read).some((place) => {
    const reader = !place.callback ? node : ts.isCallExpression(node) ? node.expression : undefined;
    const state = reader && partOfState(graph, reader);
    return state?.call === call && isAt(state.path, place, reader !== node);
  });
}
