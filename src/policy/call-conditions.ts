import { memoize, remember, toList } from "../collections.js";
import { projectFilesWith } from "../compiler/origin.js";
import { unqualified } from "../compiler/specifier.js";
import { isAccess, isBinary, keyOf, lastNameOf } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { argumentsOf, calleeOf, type Invocation, invocationsOf } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind, operationsIn } from "../compiler/syntax/outline.js";
import { constantNamedBy } from "../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { onlyFunctionOf } from "../flow/calls.js";
import type { Graph } from "../flow/graph.js";
import { readsMember } from "../flow/guards.js";
import { type End, usesOf } from "../flow/query.js";
import { isLogging } from "../flow/questions/logs.js";
import { callChainOf } from "../flow/questions/receivers.js";
import { onlyOriginOf } from "../flow/questions/values.js";
import type { RequiredUse } from "./model.js";
import { hasOptionAt, receiverAt } from "./option-conditions.js";
import { type Packages, resolvesTo } from "../flow/questions/packages.js";
import type { Condition } from "./settings.js";

type CallCondition = Extract<Condition, { calls: unknown }>;

/** `(response) => response` and `({ data }) => data` change nothing. */
function onlyHandsOn(graph: Graph, callback: ts.Expression): boolean {
  const changes = (node: ts.Node): boolean =>
    (ts.isCallOrNewExpression(node) && !isLogging(graph, node)) || isBinary(node, "=");
  return isNullishLiteral(callback) || (isFunctionLiteral(callback) && !hasDescendant(callback, changes));
}

/** Whether a callback may change a member of what it is given: it names that, hands the whole on, or is not visible. */
function mayTouch(graph: Graph, callback: ts.Expression, member: string): boolean {
  const fn = onlyFunctionOf(graph, callback);
  const isLost = ({ escapes, exit }: End): boolean => escapes && exit?.kind !== "return";
  return fn
    ? readsMember(fn, member) ||
        fn.parameters.some((each) =>
          usesOf(graph, each, [], { stopsAt: ({ frame }) => frame !== undefined }).find(
            (end) => end.isStopped || isLost(end),
          ),
        )
    : !isNullishLiteral(callback);
}

const callsFound = memoize<Graph, Map<Condition, ts.Expression[]>>(() => new Map());

/** The members that are called or assigned as a condition says. */
function membersUsed(graph: Graph, condition: CallCondition, packages: Packages): ts.Expression[] {
  const counts = (call: Invocation): boolean => {
    const [first] = argumentsOf(call);
    if (first && condition.touching !== undefined) return mayTouch(graph, first, condition.touching);
    return condition.with === undefined
      ? !first || !onlyHandsOn(graph, first)
      : keyOf(first) === condition.with;
  };
  const { is, isNot } = condition;
  const givesWanted = ({ right }: ts.BinaryExpression): boolean =>
    (is ?? isNot) === undefined ||
    hasOptionAt(graph, right, [], { is, isNot, anyValue: isNot !== undefined, packages }) !== false;
  const usesIn = (file: ts.SourceFile, dotted: string): ts.Expression[] => {
    const name = unqualified(dotted);
    const aliases = nodesOfKind(file, ts.SyntaxKind.ImportSpecifier).flatMap((each) =>
      each.propertyName?.text === name ? each.name.text : [],
    );
    return [
      ...invocationsOf(file, name, ...aliases)
        .filter(counts)
        .map((call) => calleeOf(call) as ts.Expression),
      ...operationsIn(file, [ts.SyntaxKind.EqualsToken])
        .filter((assignment) => lastNameOf(assignment.left) === name && givesWanted(assignment))
        .map(({ left }) => left),
    ].filter(
      (member) =>
        (!dotted.includes(".") || `.${member.getText().replace(/[\s?!]/g, "")}`.endsWith(`.${dotted}`)) &&
        resolvesTo(graph.checker, member, packages),
    );
  };
  return remember(callsFound(graph), condition, () =>
    toList(condition.calls).flatMap((dotted) =>
      projectFilesWith(graph.program, condition.with ?? unqualified(dotted)).flatMap((file) =>
        usesIn(file, dotted),
      ),
    ),
  );
}

/** A call on one client says nothing of another, if both are visible. */
export function isCalled(
  graph: Graph,
  use: RequiredUse,
  condition: CallCondition,
  packages: Packages,
): boolean {
  const subject = receiverAt(use) ?? (ts.isCallExpression(use.node) ? use.node.expression : undefined);
  return membersUsed(graph, condition, packages).some((member) => {
    const [own, other] = [subject, isAccess(member) ? member.expression : undefined].map(
      (each) => each && callChainOf(graph, each),
    );
    if (!own?.identity || !other?.identity) return true;
    // The store in `createCache({ stores: [store] })` is a part of the cache.
    const parts = own.calls
      .flatMap((call) => call.arguments ?? [])
      .flatMap((each) => descendants(each, ts.isIdentifier))
      .filter((each) => constantNamedBy(each));
    return [own.identity, ...own.calls, ...parts.map((each) => onlyOriginOf(graph, each))].includes(
      other.identity,
    );
  });
}
