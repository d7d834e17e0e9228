// What a call may call.

import { createRecursion, rememberSearch } from "../budget.js";
import { distinct, memoize, remember } from "../collections.js";
import { declarationsOf, initializerOf } from "../compiler/symbols.js";
import { baseClassOf, isDecorated, nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, uncast } from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody } from "../compiler/syntax/functions.js";
import { calledNameOf, calleeOf, type Invocation } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { ts } from "../compiler/typescript.js";
import { modelOf } from "./call-models.js";
import { frameAround, frameFor, frameOf, stackOf } from "./frames.js";
import type { CallFrame, Frame, Graph, Place, Reach } from "./graph.js";
import { onlyImplementationOf } from "./implementations.js";
import { constructorOf } from "./inheritance.js";
import { framesBuilding, isOverridden, memberOfInstances } from "./instances.js";
import { idOf, isWhole } from "./paths.js";
import { type End, originsOf, stepsTo, type Value } from "./query.js";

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
export function bindingsOnWay(graph: Graph, value: Value): NonNullable<Frame["bound"]>[] {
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
  return known.get(key) ?? resolving(node, UNSEEN, () => rememberSearch(graph, known, key, find));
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
