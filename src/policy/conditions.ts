import { createRecursion } from "../budget.js";
import { memoize, remember, toList } from "../collections.js";
import { projectFilesWith } from "../compiler/origin.js";
import { property, typesAt } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import { sideOf } from "../compiler/sides.js";
import { unqualified } from "../compiler/specifier.js";
import { initializerOf, resolveValue } from "../compiler/symbols.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  isBinary,
  keyOf,
  lastNameOf,
  propertyIn,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  invocationsOf,
  isInvocation,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { isNullishLiteral, isSimpleLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind, operationsIn } from "../compiler/syntax/outline.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { literalValuesOf, propertyTypeOf } from "../compiler/types.js";
import { type Checker, type Program, ts } from "../compiler/typescript.js";
import { parseSlots } from "../constraints/slots.js";
import { isLogging } from "../flow/logs.js";
import { makingOf, wasPassedTo } from "../flow/makers.js";
import type { Policy, RequiredUse } from "./model.js";
import type { Condition } from "./settings.js";

/** `undefined` stands for what cannot be told, which lifts a policy whether it is asked by `when` or by `unless`. */
type Answer = boolean | undefined;

const following = createRecursion();

const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

/** Whether some options give a value to a dotted path, or that very string. */
function gives(
  checker: Checker,
  options: ts.Node,
  [key, ...rest]: readonly string[],
  is: string | undefined,
): Answer {
  const value = ts.isExpression(options) ? resolveValue(checker, options) : undefined;
  if (key === undefined) {
    if (is === undefined)
      return !value || (value.kind !== ts.SyntaxKind.FalseKeyword && !isNullishLiteral(value));
    return value && ts.isStringLiteralLike(value) ? value.text === is : undefined;
  }
  if (!value || isFunctionLiteral(value) || isSimpleLiteral(value)) return false;
  // The options of what is made for an option count as its own, as in `stores: [new Keyv({ serialize })]`.
  const inner = ts.isArrayLiteralExpression(value)
    ? value.elements
    : ts.isNewExpression(value)
      ? (value.arguments ?? [])
      : undefined;
  if (inner)
    return following(value, false, () =>
      anyOf(inner.map((each) => gives(checker, each, [key, ...rest], is))),
    );
  if (!ts.isObjectLiteralExpression(value))
    return typesAt(checker, checker.getTypeAtLocation(value), [property(key)]).length > 0 ? undefined : false;
  const given = propertyIn(value, key);
  const mayBeSpread = value.properties
    .filter(ts.isSpreadAssignment)
    .some(({ expression }) =>
      propertyTypeOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(expression)), key),
    );
  return given ? gives(checker, given, rest, is) : mayBeSpread ? undefined : false;
}

function receiverAt({ node }: RequiredUse): ts.Expression | undefined {
  return isInvocation(node) ? receiverOf(node) : undefined;
}

/** An option in the call's own arguments, or in those that made its receiver. If that is not visible, the file has to tell. */
function hasOption(
  { checker }: Project,
  use: RequiredUse,
  { option, is }: Extract<Condition, { option: unknown }>,
): Answer {
  const { node } = use;
  const subject = receiverAt(use) ?? (ts.isCallExpression(node) ? node.expression : undefined);
  const { calls, identity } = subject ? makingOf(checker, subject) : { calls: [], identity: node };
  // The options of one route say nothing of another on the same server.
  const ownerTextOf = (call: Invocation): string => (receiverOf(call) ?? calleeOf(call)).getText();
  const made = [...(isInvocation(node) ? [node] : []), ...calls];
  const isOfSibling = (literal: ts.ObjectLiteralExpression): boolean => {
    const taker = callTaking(literal);
    return taker !== undefined && made.map(ownerTextOf).includes(ownerTextOf(taker));
  };
  const literals = identity
    ? []
    : nodesOfKind(
        node.getSourceFile(),
        ts.SyntaxKind.PropertyAssignment,
        ts.SyntaxKind.ShorthandPropertyAssignment,
      );
  return anyOf(
    toList(option).flatMap((dotted) => {
      const path = dotted.split(".");
      const elsewhere = literals
        .filter(({ name, parent }) => keyOf(name) === path[0] && !isOfSibling(parent))
        .map(({ parent }) => parent);
      return [...made.flatMap(argumentsOf), ...elsewhere].map((each) => gives(checker, each, path, is));
    }),
  );
}

/** `(response) => response` and `({ data }) => data` change nothing. */
function onlyHandsOn(callback: ts.Expression): boolean {
  const changes = (node: ts.Node): boolean =>
    (ts.isCallOrNewExpression(node) && !isLogging(node)) || isBinary(node, "=");
  return isNullishLiteral(callback) || (isFunctionLiteral(callback) && !hasDescendant(callback, changes));
}

const callsFound = memoize<Program, Map<Condition, ts.Expression[]>>(() => new Map());

/** The members that are called or assigned as a condition says. */
function membersUsed(program: Program, condition: Extract<Condition, { calls: unknown }>): ts.Expression[] {
  const counts = (call: Invocation): boolean => {
    const [first] = argumentsOf(call);
    return condition.with === undefined ? !first || !onlyHandsOn(first) : keyOf(first) === condition.with;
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
        `.${member.getText().replace(/[\s?!]/g, "")}`.endsWith(`.${dotted}`),
    );
  return remember(callsFound(program), condition, () =>
    toList(condition.calls).flatMap((dotted) =>
      projectFilesWith(program, condition.with ?? unqualified(dotted)).flatMap((file) =>
        usesIn(file, dotted),
      ),
    ),
  );
}

/** A call on one client says nothing of another, if both are visible. */
function isCalled(
  { program, checker }: Project,
  use: RequiredUse,
  condition: Extract<Condition, { calls: unknown }>,
): boolean {
  const subject = receiverAt(use) ?? (ts.isCallExpression(use.node) ? use.node.expression : undefined);
  return membersUsed(program, condition).some((member) => {
    const [own, other] = [subject, isAccess(member) ? member.expression : undefined].map(
      (each) => each && makingOf(checker, each),
    );
    return !own?.identity || !other?.identity || [own.identity, ...own.calls].includes(other.identity);
  });
}

const namesFound = memoize<Program, Map<string, boolean>>(() => new Map());

/** Whether the project imports a name, or sets an option of that name. */
function isNamedIn(program: Program, name: string): boolean {
  const { ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment } = ts.SyntaxKind;
  const namesIt = (file: ts.SourceFile): boolean =>
    nodesOfKind(file, ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment).some(
      (each) => nameOf(each) === name && initializerOf(each)?.kind !== ts.SyntaxKind.FalseKeyword,
    );
  return remember(namesFound(program), name, () => projectFilesWith(program, name).some(namesIt));
}

function answer(
  project: Project,
  condition: Condition,
  use: RequiredUse,
  value: ts.Expression | undefined,
): Answer {
  if ("calls" in condition) return isCalled(project, use, condition);
  if ("names" in condition) return toList(condition.names).some((name) => isNamedIn(project.program, name));
  if ("option" in condition) return hasOption(project, use, condition);
  if ("module" in condition) return sideOf(use.node) === condition.module;
  if ("passedTo" in condition)
    return value !== undefined && wasPassedTo(project.checker, value, toList(condition.passedTo));
  const given = use.given(parseSlots(condition.argument));
  return given?.some(
    ({ type }) =>
      condition.isNot === undefined || literalValuesOf(project.checker, type)?.join() !== condition.isNot,
  );
}

/** Whether a policy's `when` and `unless` let it hold for one value. A helper has answered them for its callers. */
export function holdsFor(project: Project, use: RequiredUse, value: ts.Expression | undefined): boolean {
  const { policy, inherited } = use.requirement;
  const is = (wanted: boolean) => (condition: Condition) => answer(project, condition, use, value) === wanted;
  return (
    inherited !== undefined ||
    (toList(policy.settings.when).every(is(true)) && toList(policy.settings.unless).every(is(false)))
  );
}

/** Whether `when` can be met at a node, as far as syntax tells. */
export function mayHoldAt({ settings }: Policy, node: ts.Node): boolean {
  return toList(settings.when).every(
    (condition) => !("module" in condition) || sideOf(node) === condition.module,
  );
}
