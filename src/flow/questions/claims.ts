import { distinct, firstDefined, memoize, remember, toList } from "../../collections.js";
import { isClassInstance } from "../../compiler/ancestors.js";
import { AWAITED, type Path } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { annotationOf, typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import {
  callTaking,
  dottedNameOf,
  isBinary,
  isCallOf,
  methodCallOn,
  unwrap,
} from "../../compiler/syntax/expressions.js";
import {
  type FunctionLiteral,
  functionReturning,
  type FunctionWithBody,
  isFunctionLiteral,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import { bindingOf, isWritten } from "../../compiler/syntax/scopes.js";
import { descendants } from "../../compiler/syntax/walk.js";
import {
  awaited,
  constituentsOf,
  isAnyOrUnknown,
  isGeneric,
  isUnresolved,
  parameterTypesOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { isVariable } from "../definitions.js";
import { functionsEntered, isCallback, stackOf } from "../frames.js";
import type { Graph } from "../graph.js";
import { isWhole, typesAlong } from "../paths.js";
import { type End, originsOf, stepsTo, usesOf, type Value } from "../query.js";
import { checksBefore } from "./inspection.js";
import { isValue, variablesOnWay } from "./values.js";

/** The type that code gives to a value which has none. */
export interface Claim {
  /** The expression that has the claimed type, and where in that the value lies. */
  value: ts.Expression;
  path: Path;
  /** The type as it is written, if it is written for this expression alone. */
  written?: ts.TypeNode;
  /** The function whose parameter claims the type, as in `.then(setLoan)`. */
  taker?: ts.Expression;
  /** What it is merged into, as in `Object.assign(settings, parsed)`. */
  target?: ts.Expression;
}

/** Whether a written type is `any` or `unknown`, or a promise of one, also behind an alias. */
function isLoose(checker: Checker, type: ts.TypeNode): boolean {
  const isKeyword = type.kind === ts.SyntaxKind.AnyKeyword || type.kind === ts.SyntaxKind.UnknownKeyword;
  if (isKeyword || !ts.isTypeReferenceNode(type)) return isKeyword;
  const settled = awaited(checker, checker.getTypeFromTypeNode(type));
  return isAnyOrUnknown(settled) && !isUnresolved(checker, settled);
}

/** `(state) => ({ ...state, ...parsed })` gives what it took. */
function isUpdater(fn: FunctionLiteral, result: ts.Expression): boolean {
  const literal = unwrap(result);
  return (
    callTaking(fn) !== undefined &&
    ts.isObjectLiteralExpression(literal) &&
    literal.properties.some(
      (each) => ts.isSpreadAssignment(each) && bindingOf(each.expression)?.parent === fn,
    )
  );
}

/** A variable that is used again for another value claims nothing by the type that it had from the first. */
function isReused(target: ts.Node): boolean {
  const binding = isWritten(target) ? bindingOf(target) : undefined;
  return binding?.initializer !== undefined && !annotationOf(binding);
}

function isUntypedVariable(checker: Checker, target: ts.Node): boolean {
  const binding = bindingOf(target);
  const annotation = binding && annotationOf(binding);
  return annotation !== undefined && isLoose(checker, annotation);
}

/** The claim that the syntax around a value may make: a cast, an annotation, a return type, an assignment or a parameter. */
function claimAt(checker: Checker, reached: Value): Claim | undefined {
  const { node: value, path } = reached;
  const annotation = isVariable(value) ? annotationOf(value) : undefined;
  const given =
    annotation &&
    stepsTo(reached)
      .map(({ node }) => node)
      .findLast(isValue);
  if (given) return isLoose(checker, annotation) ? undefined : { value: given, path, written: annotation };
  if (!isValue(value)) return undefined;
  const { parent } = value;
  if (ts.isAssertionExpression(parent))
    return ts.isConstTypeReference(parent.type) || isLoose(checker, parent.type)
      ? undefined
      : { value: parent, path, written: parent.type };
  const fn = functionReturning(value);
  // A callback's result is claimed by the type argument of what takes it, as in `useState<Loan>(() => …)`.
  const isTyped = fn?.type
    ? !returnsUntyped(checker, fn)
    : fn && isFunctionLiteral(fn) && (callTaking(fn)?.typeArguments ?? isUpdater(fn, value));
  const [call, next] = [callTaking(value), methodCallOn(value)];
  const [taker] = next?.method === "then" ? next.call.arguments : [];
  if (taker && dottedNameOf(taker) !== undefined) return { value, path, taker };
  if (isCallOf(call, "Object.assign"))
    return ts.isExpressionStatement(call.parent) && call.arguments[0] !== value
      ? { value: call, path, target: call.arguments[0] }
      : undefined;
  const isAssigned =
    isBinary(parent, "=", "??=", "||=") &&
    parent.right === value &&
    !isReused(parent.left) &&
    !isUntypedVariable(checker, parent.left);
  return isTyped || isAssigned || call === parent ? { value, path } : undefined;
}

/** The function that returns a value as it is to whoever calls it, if the value did not come in by a call of it. */
function leftToCallers(value: Value): FunctionWithBody | undefined {
  const fn = isWhole(value.path) ? functionReturning(value.node) : undefined;
  const isOutermost = stackOf(value.frame).every((each) => isCallback(each.fn));
  return fn && !ts.isAccessor(fn) && !isCallback(fn) && isOutermost ? fn : undefined;
}

/** The uses of an untyped value up to its claims. One that is tested or changed first is no longer just what came in. */
function usesUpTo(
  graph: Graph,
  call: ts.Expression,
  isClaimed: (claim: Claim, at: Value) => boolean,
): { claims: Claim[]; ends: readonly End[] } {
  const claims: Claim[] = [];
  const stopsAt = (value: Value): boolean => {
    const { node, within } = value;
    if (within.length > 0 || isReused(node)) return true;
    const claim = claimAt(graph.checker, value);
    if (claim && isClaimed(claim, value)) return claims.push(claim) > 0;
    if (leftToCallers(value)) return true;
    return (
      (isVariable(node) || isWritten(node)) &&
      checksBefore(graph, undefined, variablesOnWay(value)) === "inspected"
    );
  };
  return { ends: usesOf(graph, call, [], { parts: true, callers: true, stopsAt }).ends, claims };
}

/** Where a value that has no type is given one. */
export function claimsOn(graph: Graph, call: ts.Expression): Claim[] {
  // Inside a generic function that it is given to, the value is still what it was.
  const isClaimed = (claim: Claim, { frame }: Value): boolean =>
    claim.target !== undefined ||
    claimedTypesOf(graph.checker, claim).some((type) => !frame || !isGeneric(type));
  return usesUpTo(graph, call, isClaimed).claims;
}

const nearby = memoize<Graph, Map<ts.Node, ReturnType<typeof usesUpTo>>>(() => new Map());

/** The same without a look into the functions that it is given to, which is all that a helper's callers depend on. */
function usesNearby(graph: Graph, call: ts.Expression): ReturnType<typeof usesUpTo> {
  return remember(nearby(graph), call, () => usesUpTo(graph, call, () => true));
}

/** The types that are written for such a value. */
export function typesWrittenFor(graph: Graph, call: ts.Expression): ts.TypeNode[] {
  return usesNearby(graph, call).claims.flatMap(
    ({ value, written }) => written ?? functionReturning(value)?.type ?? [],
  );
}

/** The function that returns an untyped value as it is, and so leaves the claim to its callers. */
export function functionHandingOn(graph: Graph, call: ts.Expression): FunctionWithBody | undefined {
  const { ends, claims } = usesNearby(graph, call);
  return firstDefined(ends, (end) =>
    end.within.length > 0 || claims.some(({ value }) => value === end.node) ? undefined : leftToCallers(end),
  );
}

/** The other way round: the calls whose results a function or one of its callbacks may return, as they are or in a copy. */
export function callsReturnedBy(graph: Graph, fn: FunctionWithBody): ts.CallExpression[] {
  const stopsAt = (value: Value): boolean => value.within.length > 0 || functionsEntered(value).length > 0;
  const values = distinct([fn, ...descendants(fn, isFunctionLiteral).filter(isCallback)])
    .flatMap(returnedBy)
    .flatMap((result) =>
      [[], [AWAITED]].flatMap((path) => originsOf(graph, result, path, { parts: true, stopsAt }).values),
    );
  return distinct(values.filter((value) => !stopsAt(value)).map(({ node }) => node)).filter(
    ts.isCallExpression,
  );
}

function wholeTypeOf(checker: Checker, { value, written, taker, target }: Claim): ts.Type | undefined {
  // The target keeps its class and its methods.
  const merged = target && checker.getTypeAtLocation(target);
  if (merged) return isClassInstance(checker, merged) || merged.isTypeParameter() ? undefined : merged;
  if (taker) {
    const [signature, ...overloads] = checker.getTypeAtLocation(taker).getCallSignatures();
    return signature && overloads.length === 0 ? parameterTypesOf(checker, signature)[0] : undefined;
  }
  const type = written ? checker.getTypeFromTypeNode(written) : checker.getContextualType(value);
  // An `async` function is expected to return `T | PromiseLike<T>`.
  const [settled, ...others] =
    type && !written
      ? distinct(
          constituentsOf(checker, type).flatMap((each) =>
            familyOf(checker, each) === "promise" ? awaited(checker, each) : [],
          ),
        )
      : [];
  return settled && others.length === 0 ? settled : type && awaited(checker, type);
}

export function returnsUntyped(checker: Checker, fn: FunctionWithBody): boolean {
  return fn.type ? isLoose(checker, fn.type) : typeParameterNamesOf(fn).length === 0;
}

/** The types that a claim gives the value, other than `any` and `unknown`. */
export function claimedTypesOf(checker: Checker, claim: Claim): ts.Type[] {
  return (
    toList(wholeTypeOf(checker, claim))
      .flatMap((type) => typesAlong(checker, type, claim.path))
      // In `Promise.all([load(), …])`, what is parsed is what each element settles to.
      .map((type) => awaited(checker, type))
      .filter((type) => !isAnyOrUnknown(type))
  );
}

/** A filter: whether such a value meets what may give it a type, or is returned. */
export function mayBeTyped(graph: Graph, call: ts.Expression): boolean {
  return usesNearby(graph, call).claims.length > 0 || functionHandingOn(graph, call) !== undefined;
}
