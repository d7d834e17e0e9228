import { createRecursion } from "../../budget.js";
import { toList } from "../../collections.js";
import { isProjectFile, projectFilesWith } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { holderOf, nameOf } from "../../compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  lastNameOf,
  nameNodeOf,
  uncast,
  wrapped,
} from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { calleeOf, isInvocation, receiverOf } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { bindingOf, referencesTo } from "../../compiler/syntax/scopes.js";
import { descendantsSpelling } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../calls.js";
import { isField } from "../definitions.js";
import { type Graph, placeOf } from "../graph.js";
import { originsOf, usesOf, type Value } from "../query.js";
import { comesOnlyFrom, isUnassigned } from "./contents.js";
import { isCallTo, type Packages } from "./packages.js";
import { isValue } from "./values.js";

const following = createRecursion();

/** The call, the listener's parameter or the name that an object comes from, if it has just one. */
function sourceOf(graph: Graph, expression: ts.Expression): Value | undefined {
  const stopsAt = ({ node }: Value): boolean =>
    ts.isCallOrNewExpression(node) || (ts.isParameter(node) && !isField(node));
  const ends = originsOf(graph, expression, [], { stopsAt }).ends.filter(
    (end) =>
      end.exit?.kind !== "change" &&
      end.node.kind !== ts.SyntaxKind.ThisKeyword &&
      !isUnassigned(end) &&
      !(ts.isExpression(end.node) && isNullishLiteral(end.node)),
  );
  return ends.length === 1 ? ends[0] : undefined;
}

/** The call that a listener or a handler is given to, also as a member of its options. */
function registrationOf(parameter: ts.Node | undefined): ts.CallExpression | ts.NewExpression | undefined {
  const fn = parameter && ts.isParameter(parameter) ? parameter.parent : undefined;
  const member = fn && (ts.isPropertyAssignment(fn.parent) ? fn.parent : fn);
  const given = member && ts.isObjectLiteralExpression(member.parent) ? member.parent : member;
  return given && ts.isExpression(given) ? callTaking(given) : undefined;
}

export interface CallChain {
  /** The calls that an object comes of, the last one first. */
  calls: (ts.CallExpression | ts.NewExpression)[];
  /** What tells the object from another of its kind; nothing if the start of the chain is not visible. */
  identity: ts.Node | undefined;
}

const UNKNOWN: CallChain = { calls: [], identity: undefined };

/** How an object of a library was made: `reply.code(200)` by `code`, by the route that hands out `reply`, and by the server. */
export function callChainOf(graph: Graph, expression: ts.Expression): CallChain {
  const source = sourceOf(graph, expression)?.node;
  const call = source && ts.isCallOrNewExpression(source) ? source : registrationOf(source);
  const declarations = source ? declarationsOf(graph.checker, call ? calleeOf(call) : source) : [];
  if (declarations.some((each) => isProjectFile(each.getSourceFile()))) return UNKNOWN;
  if (!call) return { calls: [], identity: declarations[0] };
  const receiver = receiverOf(call);
  const before = receiver && following(receiver, UNKNOWN, () => callChainOf(graph, receiver));
  return { calls: [call, ...(before?.calls ?? [])], identity: before && !before.identity ? undefined : call };
}

/** Whether a value is the result of one of these functions, or was handed to one above. */
export function wasPassedTo(
  graph: Graph,
  value: ts.Expression,
  names: readonly string[],
  packages: Packages,
): boolean {
  const isMark = (call: ts.Node | undefined): boolean =>
    call !== undefined && ts.isCallExpression(call) && isCallTo(graph.checker, call, names, packages);
  const binding = bindingOf(uncast(value));
  const earlier = (binding ? referencesTo(binding) : []).filter(
    (each) => each.end <= value.pos && callTaking(each)?.arguments?.[0] === wrapped(each),
  );
  return (
    comesOnlyFrom(graph, placeOf(value), ({ node, path }) => path.length === 0 && isMark(node)) ||
    earlier.some((each) => isMark(callTaking(each)))
  );
}

/** The calls that are handed the named function around a node, as a route is its handler. */
export function registrationsOf(graph: Graph, node: ts.Node): (ts.CallExpression | ts.NewExpression)[] {
  const fn = ts.findAncestor(node, (each) => hasBody(each) && holderOf(each) !== undefined);
  const name = fn && nameOf(holderOf(fn) ?? fn);
  const mentions =
    name === undefined
      ? []
      : projectFilesWith(graph.program, name).flatMap((file) => descendantsSpelling(file, name));
  return mentions
    .filter(
      (each) =>
        (ts.isIdentifier(each) || isAccess(each)) &&
        lastNameOf(each) === name &&
        isValue(each) &&
        !(isAccess(each.parent) && nameNodeOf(each.parent) === each),
    )
    .filter(
      (each) =>
        !(isInvocation(each.parent) && calleeOf(each.parent) === each) &&
        !ts.isImportSpecifier(each.parent) &&
        onlyFunctionOf(graph, each) === fn,
    )
    .flatMap((reference) => usesOf(graph, reference).ends)
    .flatMap((end) => (end.escapes && ts.isExpression(end.node) ? toList(callTaking(end.node)) : []));
}
