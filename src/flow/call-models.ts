// The model that stands for the body of what a call calls.

import { memoize, remember, toList } from "../collections.js";
import { isProjectFile } from "../compiler/origin.js";
import { symbolOf } from "../compiler/symbols.js";
import { definitionOf } from "../compiler/syntax/declarations.js";
import { hasBody } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  type Invocation,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { ts } from "../compiler/typescript.js";
import type { Graph } from "./graph.js";
import type { Endpoint, Model } from "./models.js";

const models = memoize<Graph, Map<ts.Node, Model | undefined>>(() => new Map());

/** The model of what is called. A built-in one gives way to a body. */
export function modelOf(graph: Graph, call: Invocation): Model | undefined {
  return remember(models(graph), call, () => {
    if (!ts.isCallOrNewExpression(call)) return undefined;
    const symbol = symbolOf(graph.checker, calleeOf(call));
    const declarations = symbol?.getDeclarations() ?? [];
    const model =
      symbol && graph.models.mayDescribe(symbol)
        ? graph.models.of(graph.program, declarations, argumentsOf(call).length)
        : undefined;
    if (model)
      return model.isBuiltIn && declarations.some((each) => hasBody(definitionOf(each))) ? undefined : model;
    const isForeign =
      receiverOf(call) !== undefined && !declarations.some((each) => isProjectFile(each.getSourceFile()));
    const imitated = isForeign ? graph.models.imitatedBy(calledNameOf(call) ?? "") : undefined;
    return imitated && imitationOf(imitated);
  });
}

const toEndpoint = (of: Endpoint["of"], isRest = false): Endpoint => ({
  of,
  isRest,
  path: [],
  flattens: false,
});

/** What `config.get(key)` gives is none of the members of `config`. */
const toKept = (endpoint: Endpoint): Endpoint =>
  endpoint.of === "this"
    ? { ...endpoint, path: endpoint.path.map((step) => ({ ...step, isKept: true })) }
    : endpoint;

/** It does what the standard method does, and what else is not known. */
const imitationOf = memoize((model: Model): Model => ({
  ...model,
  returnsNew: false,
  flows: [
    ...toList(model.flows).map(({ from, to, isText }) => ({ from: toKept(from), to: toKept(to), isText })),
    { from: toEndpoint("outside"), to: toEndpoint("return") },
    { from: toEndpoint(0, true), to: toEndpoint("outside") },
  ],
}));

/** The arguments or the receiver that an endpoint stands for. */
export function nodesAt(call: Invocation, { of, isRest }: Endpoint): readonly ts.Expression[] {
  if (typeof of === "number") return argumentsOf(call).slice(of, isRest ? undefined : of + 1);
  return of === "this" ? toList(receiverOf(call)) : [];
}
