// What a call may call, and where a function may be called.

import { createRecursion } from "../budget.js";
import { distinct, memoize, remember, toList } from "../collections.js";
import { invocationsNamedAs } from "../compiler/names/calls.js";
import { isProjectFile } from "../compiler/origin.js";
import { type Path, pathText } from "../compiler/paths.js";
import { declarationsOf, initializerOf, symbolOf } from "../compiler/symbols.js";
import { baseClassOf, definitionOf, holderOf, isDecorated, nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, uncast } from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  type Invocation,
  invocationAround,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { ts } from "../compiler/typescript.js";
import { frameAround, frameFor, frameOf, isCallback, stackOf } from "./frames.js";
import type { CallFrame, Frame, Graph, Place, Reach } from "./graph.js";
import { onlyImplementationOf } from "./implementations.js";
import { constructorOf } from "./inheritance.js";
import { framesBuilding, isOverridden, memberOfInstances } from "./instances.js";
import type { Endpoint, Model } from "./models.js";
import { idOf, isWhole } from "./paths.js";
import { type End, type Flow, originsOf, stepsTo, usesOf, type Value } from "./query.js";

export interface Callees {
  functions: readonly Pick<CallFrame, "fn" | "closure" | "bound">[];
  /** Whether it may also be a function whose body cannot be seen. */
  isOpen: boolean;
}

export interface Calls {
  frames: readonly CallFrame[];
  /** Whether there may be others: a callee that cannot be seen, or a caller. */
  isOpen: boolean;
}

const UNSEEN: Callees = { functions: [], isOpen: true };

const isOwn = (declaration: ts.Node): boolean => !declaration.getSourceFile().isDeclarationFile;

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

const inheriting = createRecursion();

/** A class with no constructor of its own is built by its base's. */
function constructorsOf(graph: Graph, owner: ts.ClassLikeDeclaration): Callees {
  const own = constructorOf(owner);
  const base = baseClassOf(owner);
  if (own) return { functions: [{ fn: own }], isOpen: false };
  return base
    ? inheriting(owner, UNSEEN, () => functionsAt(graph, { node: base.expression, path: [] }))
    : UNSEEN;
}

/** Whether a call is one of `bind` that gives a function some of its arguments. */
export function bindsArguments(graph: Graph, node: ts.Node): node is ts.CallExpression & { binds: true } {
  return (
    ts.isCallExpression(node) &&
    node.arguments.length > 1 &&
    calledNameOf(node) === "bind" &&
    modelOf(graph, node)?.combines === "bind"
  );
}

/** Those calls on the way between a function and a call of it. */
function bindingsOnWay(graph: Graph, value: Value): NonNullable<Frame["bound"]>[] {
  return stepsTo(value).flatMap(({ node, path, frame }) =>
    path.length === 0 && bindsArguments(graph, node) ? { call: node, outer: frame } : [],
  );
}

function calleesAmong(graph: Graph, origins: readonly End[]): Callees {
  const found = origins.map((origin): Callees => {
    const { node, path, frame, escapes } = origin;
    const [bound, boundAgain] = bindingsOnWay(graph, origin);
    if (
      escapes ||
      boundAgain ||
      (bound && !hasBody(node)) ||
      !isWhole(path) ||
      (isDecorated(node) && !ts.isClassLike(node))
    )
      return UNSEEN;
    if (ts.isClassLike(node)) return constructorsOf(graph, node);
    if (hasBody(node)) return { functions: [{ fn: node, closure: frame, bound }], isOpen: false };
    return ts.isExpression(node) && isNullishLiteral(node) ? { functions: [], isOpen: false } : UNSEEN;
  });
  return {
    functions: found.flatMap((each) => each.functions),
    isOpen: found.some((each) => each.isOpen) || found.length === 0,
  };
}

/** Where the object cannot be followed to where it is made, its type may still tell what a member is. */
function functionsDeclaredAs(graph: Graph, declarations: readonly ts.Declaration[]): Callees {
  const members = declarations.flatMap(
    (each) =>
      onlyImplementationOf(graph, each) ??
      (ts.isClassLike(each.parent) && isOverridden(graph, each)
        ? memberOfInstances(graph, each.parent, nameOf(each) ?? "")
        : each),
  );
  const [only, other] = distinct(
    members.flatMap((each) =>
      ts.isMethodDeclaration(each) && hasBody(each) ? each : (initializerOf(each) ?? []),
    ),
  );
  return only && !other ? calleesAmong(graph, originsOf(graph, only, [], { changes: false }).ends) : UNSEEN;
}

const resolving = createRecursion();
const resolved = memoize<Graph, Map<ts.Node, Map<Frame | undefined, Map<string, Callees>>>>(() => new Map());

/** The functions that a place may hold. */
export function functionsAt(
  graph: Graph,
  { node, path, frame }: Place,
  { callers = false }: Reach = {},
): Callees {
  const find = (): Callees => {
    const name = ts.isExpression(node) ? uncast(node) : node;
    const declarations = isAccess(name) && path.length === 0 ? declarationsOf(graph.checker, name) : [];
    if (declarations.length > 0 && !declarations.some(isOwn)) return UNSEEN;
    const originsWith = (reach: Reach): readonly End[] =>
      originsOf(graph, node, path, { ...reach, frame }).ends;
    // Writes are costly to find, and tell more only of a list or an object that starts without the function.
    const origins = originsWith({ changes: false });
    const near = calleesAmong(graph, origins);
    const declared = near.isOpen ? functionsDeclaredAs(graph, declarations) : near;
    const changes = origins.length === 0;
    return declared.isOpen && (callers || changes)
      ? calleesAmong(graph, originsWith({ callers, changes }))
      : declared;
  };
  const inFrames = remember(resolved(graph), node, () => new Map<Frame | undefined, Map<string, Callees>>());
  const known = remember(inFrames, frame, () => new Map<string, Callees>());
  const key = `${idOf(path)} ${String(callers)}`;
  return known.get(key) ?? resolving(node, UNSEEN, () => remember(known, key, find));
}

/** The one function that an expression is, if its body can be seen. */
export function onlyFunctionOf(graph: Graph, node: ts.Node): FunctionWithBody | undefined {
  if (hasBody(node)) return node;
  const { functions, isOpen } = functionsAt(graph, { node, path: [] });
  const [only, other] = distinct(functions.map(({ fn }) => fn));
  return isOpen ||
    other ||
    functions.some(({ bound }) => bound) ||
    (only && ts.isConstructorDeclaration(only))
    ? undefined
    : only;
}

/** The frames in which a call runs what a place holds. A function that is already running is not entered again. */
export function framesOf(graph: Graph, call: Invocation, callee: Place, reach: Reach): Calls {
  const { functions, isOpen } = functionsAt(graph, callee, reach);
  const outer = callee.frame;
  const entered = functions.filter(
    ({ fn }) => !stackOf(outer).some((each) => each.fn === fn && each.call === call),
  );
  const building = ts.isNewExpression(call) && entered.length > 0 ? framesBuilding(graph, call, outer) : [];
  const frameIn = ({ fn, closure, bound }: Callees["functions"][number]): CallFrame =>
    frameFor(
      fn,
      building.find((each) => each.fn === fn),
    ) ??
    frameOf({
      call,
      fn,
      outer,
      bound,
      closure: ts.isConstructorDeclaration(fn) ? frameAround(fn.parent, outer) : closure,
    });
  return {
    frames: entered.map(frameIn),
    isOpen: isOpen || entered.length < functions.length,
  };
}

/** The frames in which a call runs its callee. */
export function calleesOf(graph: Graph, call: Invocation, frame?: Frame, reach: Reach = {}): Calls {
  return modelOf(graph, call)?.flows
    ? { frames: [], isOpen: true }
    : framesOf(graph, call, { node: calleeOf(call), path: [], frame }, reach);
}

/** The arguments or the receiver that an endpoint stands for. */
export function nodesAt(call: Invocation, { of, isRest }: Endpoint): readonly ts.Expression[] {
  if (typeof of === "number") return argumentsOf(call).slice(of, isRest ? undefined : of + 1);
  return of === "this" ? toList(receiverOf(call)) : [];
}

/** The call that runs the function at a place: as its callee, or as a callback of its model. */
function callRunning(graph: Graph, { node, path }: Place): Invocation | undefined {
  const call = invocationAround(node);
  if (!call || calleeOf(call) === node) return isWhole(path) ? call : undefined;
  const isRun = ({ callback, ...endpoint }: Endpoint): boolean =>
    callback !== undefined &&
    isSamePath(callback.at, path) &&
    nodesAt(call, endpoint).some((each) => each === node);
  return modelOf(graph, call)?.flows?.some(({ from, to }) => isRun(from) || isRun(to)) ? call : undefined;
}

const isSamePath = (a: Path, b: Path): boolean => pathText(a) === pathText(b);

/** The calls that name a function or a method, which finds those on an object that cannot be followed. */
function callsByName(graph: Graph, fn: FunctionWithBody, frame: Frame | undefined): CallFrame[] {
  const made = frameAround(fn, frame);
  return toList(holderOf(fn))
    .flatMap((holder) => invocationsNamedAs(graph.program, holder))
    .flatMap((call) => calleesOf(graph, call, frameAround(call, frame)).frames)
    .filter((each) => each.fn === fn && (!made || !each.closure || each.closure.call === made.call));
}

/** The calls in a file that have what a node holds as their callee. */
export function callsOfValue(graph: Graph, node: ts.Node, reach: Reach = {}): ts.CallExpression[] {
  const stopsAt = (value: Value): boolean => value.node.getSourceFile() !== node.getSourceFile();
  const calls = usesOf(graph, node, [], { ...reach, stopsAt }).values.flatMap((value) => {
    const call = value.path.length === 0 && !stopsAt(value) ? invocationAround(value.node) : undefined;
    return call && ts.isCallExpression(call) && calleeOf(call) === value.node ? call : [];
  });
  return distinct(calls).sort((a, b) => a.pos - b.pos);
}

/** The frames in which the uses of a function run it. */
export function framesAmong(
  graph: Graph,
  uses: Flow,
  callee: Pick<CallFrame, "fn" | "closure">,
): CallFrame[] {
  return uses.values.flatMap((value) =>
    toList(callRunning(graph, value)).flatMap((call) => {
      const [bound, boundAgain] = bindingsOnWay(graph, value);
      return boundAgain ? [] : frameOf({ ...callee, call, outer: value.frame, bound });
    }),
  );
}

const seeking = createRecursion();
const sought = memoize<Graph, Map<ts.Node, Map<Frame | undefined, Calls>>>(() => new Map());

/** The project's calls of a function that was made in a frame. That it is exported does not count as another caller. */
export function callersOf(graph: Graph, fn: FunctionWithBody, closure?: Frame): Calls {
  const find = (): Calls => {
    const uses = usesOf(graph, fn, [], { frame: closure, callers: true });
    const followed = framesAmong(graph, uses, { fn, closure });
    const named = callsByName(graph, fn, closure).filter(
      ({ call }) => !followed.some((each) => each.call === call),
    );
    return {
      frames: distinct([...followed, ...named]),
      isOpen: uses.ends.some(({ escapes, exit }) => escapes && exit?.kind !== "export"),
    };
  };
  const known = remember(sought(graph), fn, () => new Map<Frame | undefined, Calls>());
  return (
    known.get(closure) ?? seeking(fn, { frames: [], isOpen: true }, () => remember(known, closure, find))
  );
}

/** The calls by which a query leaves a function: the one that it came in by, or else those that it is to follow. */
export function callsLeaving(
  graph: Graph,
  fn: FunctionWithBody,
  frame: Frame | undefined,
  { callers }: Reach,
): Calls {
  const entered = frameFor(fn, frame);
  if (entered) return { frames: [entered], isOpen: false };
  const closure = frameAround(fn, frame);
  const isFollowed = (callers ?? false) || isCallback(fn) || closure !== undefined;
  const { frames, isOpen } = isFollowed ? callersOf(graph, fn, closure) : { frames: [], isOpen: true };
  return { frames, isOpen: isOpen || frames.length === 0 };
}
