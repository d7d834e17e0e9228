import path from "node:path";
import { memoize, remember, toList } from "../collections.js";
import { installedMajorOf, projectFilesWith } from "../compiler/origin.js";
import { fitsName, unqualified } from "../compiler/specifier.js";
import { initializerOf } from "../compiler/symbols.js";
import { declarationsIn, decoratorsAround, hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, isBinary, keyOf, lastNameOf } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  type Invocation,
  invocationsOf,
} from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind, operationsIn } from "../compiler/syntax/outline.js";
import { constantNamedBy } from "../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { literalValuesOf } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import { parseSlots, valueOf } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { onlyFunctionOf } from "../flow/calls.js";
import type { Graph } from "../flow/graph.js";
import { readsMember } from "../flow/guards.js";
import { type End, usesOf } from "../flow/query.js";
import { handsOnParsedBody } from "../flow/questions/fetchers.js";
import { isLogging } from "../flow/questions/logs.js";
import { callChainOf, wasPassedTo } from "../flow/questions/receivers.js";
import { onlyOriginOf } from "../flow/questions/values.js";
import type { Policy, RequiredUse } from "./model.js";
import { type Answer, hasOption, receiverAt } from "./option-conditions.js";
import type { Condition } from "./settings.js";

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
function membersUsed(graph: Graph, condition: Extract<Condition, { calls: unknown }>): ts.Expression[] {
  const counts = (call: Invocation): boolean => {
    const [first] = argumentsOf(call);
    if (first && condition.touching !== undefined) return mayTouch(graph, first, condition.touching);
    return condition.with === undefined
      ? !first || !onlyHandsOn(graph, first)
      : keyOf(first) === condition.with;
  };
  const usesIn = (file: ts.SourceFile, dotted: string): ts.Expression[] =>
    [
      ...invocationsOf(file, unqualified(dotted))
        .filter(counts)
        .map((call) => calleeOf(call) as ts.Expression),
      ...operationsIn(file, [ts.SyntaxKind.EqualsToken]).map(({ left }) => left),
    ].filter(
      (member) =>
        lastNameOf(member) === unqualified(dotted) &&
        (!dotted.includes(".") || `.${member.getText().replace(/[\s?!]/g, "")}`.endsWith(`.${dotted}`)),
    );
  return remember(callsFound(graph), condition, () =>
    toList(condition.calls).flatMap((dotted) =>
      projectFilesWith(graph.program, condition.with ?? unqualified(dotted)).flatMap((file) =>
        usesIn(file, dotted),
      ),
    ),
  );
}

/** A call on one client says nothing of another, if both are visible. */
function isCalled(
  { graph }: Context,
  use: RequiredUse,
  condition: Extract<Condition, { calls: unknown }>,
): boolean {
  const subject = receiverAt(use) ?? (ts.isCallExpression(use.node) ? use.node.expression : undefined);
  return membersUsed(graph, condition).some((member) => {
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

const namesFound = memoize<Program, Map<string, boolean>>(() => new Map());

/** Whether the project imports a name, or sets an option of that name. */
function isNamedIn(program: Program, name: string): boolean {
  const { ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment } = ts.SyntaxKind;
  const namesIt = (file: ts.SourceFile): boolean =>
    nodesOfKind(file, ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment).some(
      (each) => nameOf(each) === name && initializerOf(each)?.kind !== ts.SyntaxKind.FalseKeyword,
    ) ||
    (declarationsIn(file)
      .get(name)
      ?.some((each) => hasModifier(each, ts.ModifierFlags.Export)) ??
      false);
  return remember(namesFound(program), name, () => projectFilesWith(program, name).some(namesIt));
}

/** Whether a use gives a callback that hands on parsed JSON. If it gives none, the project's options of that name stand in. */
function givesUntyped({ program, graph }: Context, use: RequiredUse, name: string): boolean {
  const own = use.given(parseSlots(name))?.flatMap((filled) => valueOf(filled) ?? []) ?? [];
  const shared = (): ts.Expression[] =>
    projectFilesWith(program, name)
      .flatMap((file) =>
        nodesOfKind(file, ts.SyntaxKind.PropertyAssignment, ts.SyntaxKind.ShorthandPropertyAssignment),
      )
      .flatMap((each) => (nameOf(each) === name ? toList(initializerOf(each)) : []));
  const callbacks = own.length > 0 ? own : shared();
  return callbacks.length > 0 && callbacks.every((each) => handsOnParsedBody(graph, each));
}

function answer(
  context: Context,
  condition: Condition,
  use: RequiredUse,
  value: ts.Expression | undefined,
): Answer {
  if ("calls" in condition) return isCalled(context, use, condition);
  if ("names" in condition) return toList(condition.names).some((name) => isNamedIn(context.program, name));
  if ("option" in condition) return hasOption(context, use, condition);
  if ("madeBy" in condition)
    return toList(receiverAt(use))
      .flatMap((each) => callChainOf(context.graph, each).calls)
      .some((call) => toList(condition.madeBy).includes(calledNameOf(call) ?? ""));
  if ("decorator" in condition)
    return decoratorsAround(use.node).some((call) =>
      toList(condition.decorator).includes(calledNameOf(call) ?? ""),
    );
  if ("interceptors" in condition)
    return toList(condition.interceptors).some((name) =>
      context.frameworks.mayBeIntercepted(context.graph, name, use.node),
    );
  if ("untyped" in condition) return givesUntyped(context, use, condition.untyped);
  if ("file" in condition)
    return toList(condition.file).some((name) =>
      fitsName(path.basename(use.node.getSourceFile().fileName), name),
    );
  if ("since" in condition)
    return (installedMajorOf(use.requirement.container.getSourceFile()) ?? 0) >= condition.since;
  if ("module" in condition) return context.frameworks.sideOf(use.node) === condition.module;
  if ("passedTo" in condition)
    return value !== undefined && wasPassedTo(context.graph, value, toList(condition.passedTo));
  const given = use.given(parseSlots(condition.argument));
  return given?.some(
    ({ type }) =>
      condition.isNot === undefined || literalValuesOf(context.checker, type)?.join() !== condition.isNot,
  );
}

/** Whether a policy's `when` and `unless` let it hold for one value. A helper has answered them for its callers. */
export function holdsFor(context: Context, use: RequiredUse, value: ts.Expression | undefined): boolean {
  const { policy, inherited } = use.requirement;
  const is = (wanted: boolean) => (condition: Condition) => answer(context, condition, use, value) === wanted;
  return (
    inherited !== undefined ||
    (toList(policy.settings.when).every(is(true)) && toList(policy.settings.unless).every(is(false)))
  );
}

/** Whether `when` can be met at a node, as far as syntax tells. */
export function mayHoldAt({ frameworks }: Context, { settings }: Policy, node: ts.Node): boolean {
  return toList(settings.when).every(
    (condition) => !("module" in condition) || frameworks.sideOf(node) === condition.module,
  );
}
