import { firstDefined, toList } from "../../collections.js";
import { familyOf } from "../../compiler/platform.js";
import { isEquality, isRelational, uncast } from "../../compiler/syntax/expressions.js";
import {
  boundNames,
  type FunctionWithBody,
  isAsync,
  parametersOf,
  returnedBy,
} from "../../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { type Binding, referencesTo } from "../../compiler/syntax/scopes.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { isShapeless, nonNullishConstituentsOf, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { dependsOnParameter } from "../verdicts/constituents.js";
import {
  constantTieBreakOf,
  failsToTurnRound,
  keyThatIsOneSided,
  keyThatPutsBothFirst,
  keyThatTiesWithAll,
  unturnedResultOf,
} from "./axioms.js";
import { type Behaviour, behaviourOf, ordersAllKeys } from "./behaviour.js";
import { type Cycle, cycleIn } from "./cycles.js";
import { oneSidedTestOf, testThatPutsBothFirst } from "./element-tests.js";
import type { Comparison } from "./worlds.js";
import * as O from "./outcomes.js";

export type FlawKind =
  | "random"
  | "promise"
  | "generator"
  | "boolean"
  | "keyFunction"
  | "comparatorAsKey"
  | "ignoresParameter"
  | "comparesWithItself"
  | "deadBranch"
  | "neverNegative"
  | "neverPositive"
  | "identityTie"
  | "ignoresSecond"
  | "missingTies"
  | "cycle"
  | "falsyCycle"
  | "notAntisymmetric"
  | "bothMissingFirst"
  | "oneSided"
  | "bothFirst"
  | "constantTieBreak"
  | "neverZero";

export interface Flaw {
  kind: FlawKind;
  /** The parameter or the comparisons at fault. */
  nodes: readonly ts.Node[];
  cycle?: Cycle;
  /** What it does when its outer values are as the text says, if the flaw shows only then. */
  assumed?: { behaviour: Behaviour; text: string };
}

export interface OrderContext {
  graph: Graph;
  checker: Checker;
  /** Whether `<` orders values of a type. */
  hasOrder(type: ts.Type): boolean;
}

const flaw = (kind: FlawKind, ...nodes: ts.Node[]): Flaw => ({ kind, nodes });

function parameterFlaw(fn: FunctionWithBody): Flaw | undefined {
  const parameters = parametersOf(fn).slice(0, 2);
  const readsArguments = hasDescendant(fn.body, (node) => ts.isIdentifier(node) && node.text === "arguments");
  if (readsArguments || parameters.some((parameter) => parameter.dotDotDotToken)) return undefined;
  const unread = parameters.filter(({ name }) =>
    boundNames(name).every(({ parent }) => referencesTo(parent as Binding).length === 0),
  );
  const [first, second] = parameters;
  const isRanking = returnedBy(fn)
    .map(uncast)
    .every((each) =>
      (ts.isConditionalExpression(each) ? [each.whenTrue, each.whenFalse] : [each]).every((result) =>
        /^[-+]?\d+$/.test(result.getText()),
      ),
    );
  if (first && !second && unread.length === 0) return flaw(isRanking ? "ignoresSecond" : "keyFunction");
  return parameters.length < 2 || unread.length > 0
    ? flaw("ignoresParameter", ...unread.map(({ name }) => name))
    : undefined;
}

/** `b > a` asks the same as `a < b`. */
function questionOf({ key, operator, direction }: Comparison): string {
  return (
    key + ([-1, 0, 1] as const).map((sign) => String(O.holds(operator, (sign * direction) as O.Sign))).join()
  );
}

function deadBranch({ comparisons }: Behaviour): Flaw | undefined {
  const tests = comparisons.filter(({ node }) => isRelational(node));
  for (const [index, test] of tests.entries()) {
    const earlier =
      test.outcomes === O.FALSE
        ? tests.slice(0, index).find((other) => questionOf(other) === questionOf(test))
        : undefined;
    if (earlier) return flaw("deadBranch", test.node, earlier.node);
  }
  return undefined;
}

/** Objects that `<` cannot order either are for `require-comparable-elements` to report. */
function holdsObjects(context: OrderContext, operand: ts.Expression, isOrderedByOperator: boolean): boolean {
  const { checker } = context;
  const constituents = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(uncast(operand)));
  const isObject = (type: ts.Type): boolean =>
    !primitiveOf(type) &&
    !isShapeless(checker, type) &&
    !dependsOnParameter(checker, type) &&
    (!isOrderedByOperator || context.hasOrder(type));
  return constituents.length > 0 && constituents.every(isObject);
}

/** A test for `===` is at fault if two equal objects come out differently from one and the same. */
function identityTie(context: OrderContext, behaviour: Behaviour): Flaw | undefined {
  const { comparisons, worlds } = behaviour;
  // `a.due === b.due` may be there to tie two nulls, so only values that are present count.
  const missing = new Map([...behaviour.presenceTests.keys()].map((term) => [term, false]));
  const ties = comparisons.filter(({ node, key }) => {
    if (!isEquality(node) || isWrittenAsPrimitive(node.left)) return false;
    const matters = (keys: readonly string[]): boolean =>
      worlds
        .filter(({ relations }) => keys.every((each) => relations.get(each) === 0))
        .some(
          (world) =>
            behaviour.outcomesIn({ ...world, missing }) !==
            behaviour.outcomesIn({ ...world, missing, distinctKey: key }),
        );
    const orderings = comparisons.filter(
      (other) =>
        !isEquality(other.node) &&
        (other.key === key || other.key === `+(${key})` || other.key.startsWith(`${key} by `)),
    );
    if (!matters([key, ...orderings.map((other) => other.key)])) return false;
    const isDate =
      familyOf(
        context.checker,
        context.checker.getNonNullableType(context.checker.getTypeAtLocation(node.left)),
      ) === "date";
    return (
      (orderings.length > 0 || isDate) &&
      holdsObjects(
        context,
        node.left,
        orderings.some((other) => isRelational(other.node)),
      )
    );
  });
  return ties.length > 0 ? flaw("identityTie", ...ties.map(({ node }) => node)) : undefined;
}

function brokenLaw(checker: Checker, fn: FunctionWithBody, behaviour: Behaviour): Flaw | undefined {
  const unturned = unturnedResultOf(fn);
  if (unturned ?? failsToTurnRound(behaviour)) return flaw("notAntisymmetric", ...toList(unturned));
  const tying = keyThatTiesWithAll(checker, behaviour);
  if (tying) return flaw("missingTies", tying);
  const cycle = cycleIn(checker, behaviour);
  if (cycle) return { ...flaw(cycle.states.includes("falsy") ? "falsyCycle" : "cycle", cycle.key), cycle };
  const laws: [FlawKind, () => ts.Node | undefined][] = [
    ["oneSided", () => oneSidedTestOf(behaviour)?.node ?? keyThatIsOneSided(checker, behaviour)],
    ["constantTieBreak", () => constantTieBreakOf(fn, behaviour)],
    ["bothMissingFirst", () => keyThatPutsBothFirst(checker, behaviour)],
    ["bothFirst", () => testThatPutsBothFirst(behaviour)?.node],
  ];
  return firstDefined(laws, ([kind, find]) => toList(find()).map((node) => flaw(kind, node))[0]);
}

export function flawIn(
  context: OrderContext,
  fn: FunctionWithBody,
  behaviour: Behaviour,
  mayBeAsync: () => boolean,
): Flaw | undefined {
  const { outcomes } = behaviour;
  // A slip that changes no result is no fault of the order.
  const ifItMatters = <Slip>(slip: Slip): Slip | undefined =>
    slip && !ordersAllKeys(behaviour) ? slip : undefined;
  const selfComparison = ifItMatters([...behaviour.selfComparisons.keys()][0]);
  if (fn.asteriskToken) return flaw("generator");
  if (behaviour.isRandom) return flaw("random");
  if ((isAsync(fn) || outcomes === O.PROMISE) && !mayBeAsync()) return flaw("promise");
  // `() => 0` keeps the order on purpose, and a stub that only throws orders nothing.
  if (!selfComparison && (outcomes === 0 || outcomes === O.ZERO) && behaviour.comparisons.length === 0)
    return undefined;
  const ofParameters = selfComparison ? flaw("comparesWithItself", selfComparison) : parameterFlaw(fn);
  if (ofParameters) return ofParameters;
  if (fn.type?.kind === ts.SyntaxKind.BooleanKeyword) return flaw("boolean");
  if (outcomes === undefined || outcomes & O.PROMISE) return undefined;
  const signs = O.asNumber(outcomes);
  const dead = ifItMatters(deadBranch(behaviour));
  if (dead) return dead;
  if (!(signs & O.NEGATIVE)) return flaw(outcomes & O.TRUE ? "boolean" : "neverNegative");
  if (!(signs & O.POSITIVE)) return flaw("neverPositive");
  return (
    identityTie(context, behaviour) ??
    brokenLaw(context.checker, fn, behaviour) ??
    (signs & O.ZERO ? undefined : flaw("neverZero"))
  );
}

/** What the type alone shows of a function whose body is not visible. */
export function flawInSignature(
  checker: Checker,
  node: ts.Expression,
  mayBeAsync: () => boolean,
): Flaw | undefined {
  const value = uncast(node);
  if (value.getText() === "Math.random") return flaw("random");
  const [signature, ...overloads] = checker
    .getNonNullableType(checker.getTypeAtLocation(value))
    .getCallSignatures();
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || overloads.length > 0) return undefined;
  const result = signature.getReturnType();
  if (primitiveOf(result) === "boolean") return flaw("boolean");
  if (familyOf(checker, result) === "promise" && !mayBeAsync()) return flaw("promise");
  const [first, second] = parametersOf(declaration);
  return first && !first.dotDotDotToken && !second ? flaw("keyFunction") : undefined;
}

/** Whether a function that is given as a key compares its two parameters, as only a comparator would. */
export function comparesItsParameters(graph: Graph, fn: FunctionWithBody): boolean {
  return (
    parametersOf(fn).length >= 2 && behaviourOf(graph, fn).comparisons.some(({ node }) => !isEquality(node))
  );
}

/** Whether the parameter that takes the comparator asks for an asynchronous one. */
export function expectsPromise(checker: Checker, argument: ts.Expression): boolean {
  const expected = checker.getContextualType(argument);
  const signatures = expected ? checker.getNonNullableType(expected).getCallSignatures() : [];
  return signatures.some((each) =>
    nonNullishConstituentsOf(checker, each.getReturnType()).some(
      (type) => familyOf(checker, type) === "promise",
    ),
  );
}
