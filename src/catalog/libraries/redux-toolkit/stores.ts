import { reachable } from "../../../budget.js";
import { memoize, remember, toList } from "../../../collections.js";
import { isFromPackage, projectFilesWith } from "../../../compiler/origin.js";
import { type Path, property, typesAt } from "../../../compiler/paths.js";
import { declarationsOf, initializerOf } from "../../../compiler/symbols.js";
import { isAccess, keyOf, propertyIn, rootOf } from "../../../compiler/syntax/expressions.js";
import { hasBody } from "../../../compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  invocationsIn,
  invocationsOf,
  isInvocation,
} from "../../../compiler/syntax/invocations.js";
import { descendants, hasDescendant } from "../../../compiler/syntax/walk.js";
import { isShapeless } from "../../../compiler/types.js";
import { type Program, ts } from "../../../compiler/typescript.js";
import { modelOf } from "../../../flow/call-models.js";
import { onlyFunctionOf } from "../../../flow/calls.js";
import { variableOf } from "../../../flow/definitions.js";
import type { Graph } from "../../../flow/graph.js";
import { originsOf, usesOf, type Value } from "../../../flow/query.js";
import { onlyOriginOf } from "../../../flow/questions/values.js";

export interface Store {
  call: ts.Node;
  reducer: ts.Node | undefined;
  /** The value of `serializableCheck`, if one is given. */
  check: ts.Expression | undefined;
  /** Whether it keeps the default middleware, of which the check is one. */
  hasCheck: boolean;
  /** The slices and reducers that the store is built from, with their keys in its state. */
  mounts: Map<ts.Node, string[]>;
  /** Every call that the store's reducers refer to, which takes in the actions that they handle. */
  reached: Set<ts.Node>;
}

/** The calls of `createSlice`, and of what `buildCreateSlice` gives, which is named after it. */
export const slicesIn = memoize((program: Program): ts.Node[] =>
  projectFilesWith(program, "Slice").flatMap((file) =>
    [...invocationsIn(file)].flatMap(([name, calls]) => (/^create\w*Slice$/.test(name) ? calls : [])),
  ),
);

/** An option in the literal that is a call's first argument. */
export function optionOf(graph: Graph, call: ts.Node, name: string): ts.Node | undefined {
  const [argument] = ts.isCallExpression(call) ? call.arguments : [];
  const options = argument && onlyOriginOf(graph, argument);
  return options && ts.isObjectLiteralExpression(options) ? propertyIn(options, name) : undefined;
}

/** The calls, functions and literals that the variables in some code come from. */
function originsNamedIn(graph: Graph, code: ts.Node): ts.Node[] {
  const isWrittenOut = ({ node }: Value): boolean =>
    isInvocation(node) ||
    hasBody(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node);
  const stopsAt = (value: Value): boolean => isWrittenOut(value) || ts.isParameter(value.node);
  const isMemberName = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  return descendants(code, (node) => ts.isIdentifier(node) || isAccess(node))
    .filter((name) => !isMemberName(name) && variableOf(graph, name))
    .flatMap((name) => originsOf(graph, name, [], { changes: false, stopsAt }).ends)
    .filter(isWrittenOut)
    .map(({ node }) => node);
}

function makesReducer(graph: Graph, call: ts.CallExpression): boolean {
  const name = calledNameOf(call) ?? "";
  return /^create(Reducer|Api|\w*Slice)$/.test(name) || optionOf(graph, call, "initialState") !== undefined;
}

/** The slices in a reducer, with their keys in its state. A function that wraps reducers, as `persistReducer` does, keeps their keys. */
function mountsIn(graph: Graph, reducer: ts.Node): Store["mounts"] {
  const mounts: Store["mounts"] = new Map();
  const stopsAt = ({ node }: Value): boolean =>
    hasBody(node) || (ts.isCallExpression(node) && !modelOf(graph, node));
  const reducers = new Map<ts.Node, string[]>([[reducer, []]]);
  for (const [start, above] of reducers) {
    for (const { node, within } of originsOf(graph, start, [], { parts: true, stopsAt }).ends) {
      const keys = [...above, ...within.map((step) => (step.kind === "property" ? step.name : "*"))];
      const call = ts.isCallExpression(node) ? node : undefined;
      if (call && makesReducer(graph, call)) mounts.set(call, keys);
      else
        for (const each of call
          ? [rootOf(call.expression), ...call.arguments]
          : hasBody(node)
            ? originsNamedIn(graph, node)
            : [])
          remember(reducers, each, () =>
            call && calledNameOf(call) === "combineSlices" && !ts.isObjectLiteralExpression(each)
              ? [...keys, "*"]
              : keys,
          );
    }
  }
  return mounts;
}

function checkIn(root: ts.Node): ts.Expression | undefined {
  const member = descendants(root, ts.isObjectLiteralElement).find(
    ({ name }) => keyOf(name) === "serializableCheck",
  );
  return member && initializerOf(member);
}

const namesCheck = (code: ts.Node): boolean =>
  hasDescendant(
    code,
    (node) =>
      ts.isIdentifier(node) &&
      /^(getDefaultMiddleware|createSerializable\w+)$/.test(node.text) &&
      !ts.isParameter(node.parent),
  );

/** A callback keeps the defaults by using the function that it is given. In version 1 a list calls that function itself. */
function keepsDefaults(graph: Graph, middleware: ts.Node): boolean {
  const fn = onlyFunctionOf(graph, middleware);
  const [getDefaults] = fn?.parameters ?? [];
  const given = fn ?? (ts.isExpression(middleware) ? onlyOriginOf(graph, middleware) : middleware);
  if (!fn && !ts.isArrayLiteralExpression(given)) return true;
  return namesCheck(given) || (getDefaults !== undefined && usesOf(graph, getDefaults).ends.length > 0);
}

function storeOf(graph: Graph, own: Pick<Store, "call" | "reducer" | "check" | "hasCheck">): Store {
  const reducers = toList(own.reducer);
  return {
    ...own,
    mounts: new Map(reducers.flatMap((each) => [...mountsIn(graph, each)])),
    reached: new Set(reachable(reducers, (each) => originsNamedIn(graph, each))),
  };
}

function configuredStores(graph: Graph): Store[] {
  return projectFilesWith(graph.program, "configureStore")
    .flatMap((file) => invocationsOf(file, "configureStore"))
    .map((call) => {
      const middleware = optionOf(graph, call, "middleware");
      const mentioned = middleware ? originsNamedIn(graph, middleware) : [];
      const check = [call, ...mentioned].map(checkIn).find(Boolean);
      return storeOf(graph, {
        call,
        reducer: optionOf(graph, call, "reducer"),
        check: check && onlyOriginOf(graph, check),
        hasCheck: !middleware || keepsDefaults(graph, middleware),
      });
    });
}

/** Redux's own `createStore` has no middleware but what it is given. */
function legacyStores(graph: Graph): Store[] {
  return projectFilesWith(graph.program, "createStore")
    .flatMap((file) => invocationsOf(file, "createStore", "legacy_createStore"))
    .filter((call) =>
      declarationsOf(graph.checker, calleeOf(call)).some((each) => isFromPackage(each, "redux")),
    )
    .map((call) => {
      const [reducer, ...others] = argumentsOf(call);
      const hasCheck = [...reachable<ts.Node>(others, (each) => originsNamedIn(graph, each))].some(
        namesCheck,
      );
      return storeOf(graph, { call, reducer, check: undefined, hasCheck });
    });
}

export const storesOf = memoize((graph: Graph): Store[] => [
  ...configuredStores(graph),
  ...legacyStores(graph),
]);

const STATE: Path = [property("getState"), { kind: "result" }];

/** Whether a part of the state is kept by a reducer that is written by hand, which freezes nothing. */
export function isReducedByHand(graph: Graph, path: Path): boolean {
  const stopsAt = ({ node }: Value): boolean => hasBody(node);
  const isByHand = ({ reducer, mounts }: Store, keys: Path): boolean =>
    toList(reducer).some((each) =>
      originsOf(graph, each, keys, { stopsAt }).find(
        ({ node, isStopped }) => isStopped && !originsNamedIn(graph, node).some((named) => mounts.has(named)),
      ),
    );
  // A root reducer that is written by hand says nothing of the state of another store.
  const mayHave = ({ call }: Store): boolean => {
    const { checker } = graph;
    return typesAt(checker, checker.getTypeAtLocation(call), STATE).every(
      (state) => isShapeless(checker, state) || typesAt(checker, state, path.slice(0, 1)).length > 0,
    );
  };
  return storesOf(graph).some(
    (store) => mayHave(store) && path.some((_, index) => isByHand(store, path.slice(0, index + 1))),
  );
}
