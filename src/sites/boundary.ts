import { ts } from "../compiler.js";
import type { Constraint, Slot } from "../policy/model.js";
import { followLiterals, typesAt } from "../program/paths.js";
import { functionBehind, valueBehind } from "../program/symbols.js";
import { isNullish, isTop, literalValuesOf, membersOf } from "../program/types.js";
import { isNullishLiteral, partsOf, uncast } from "../syntax/expressions.js";
import type { PlainRequirement } from "../traits/plain.js";
import type { Fault } from "../traits/verdict.js";
import type { Call } from "./call.js";
import { argumentFills } from "./call-fills.js";
import { type Demand, type Fill, type Scope, valueOf } from "./site.js";

/** What is given for these parameters, other than nothing; `undefined` if a spread hides it. */
export function givenFor(
  checker: ts.TypeChecker,
  call: Call,
  demand: Demand,
  slots: readonly Slot[],
): Fill[] | undefined {
  const fills: Fill[] = [];
  for (const { name, path } of slots) {
    const parameter = call.parameter(name, demand.declaration);
    const given = parameter && call.argumentsFor(parameter);
    if (parameter && !given) return undefined;
    if (parameter && !given?.every(isNullishLiteral))
      fills.push(...argumentFills(checker, call, parameter, path));
  }
  return fills.filter(({ type }) => !membersOf(checker, type).every(isNullish));
}

/** The keys that a replacer array lists. A function, or a list that cannot be read, may do anything. */
function listedKeys(checker: ts.TypeChecker, replacer: Fill): Set<string> | undefined {
  const value = valueOf(replacer);
  const list = value && valueBehind(checker, value);
  if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
  const keys = list.elements.map((element) => literalValuesOf(checker, checker.getTypeAtLocation(element)));
  return keys.every((each) => each !== undefined) ? new Set(keys.flat().map(String)) : undefined;
}

/** Whether the replacer is plainly a function, which spares asking for the type of anything. */
export function hasReplacerFunction(checker: ts.TypeChecker, call: Call, demand: Demand): boolean {
  const { constraint } = demand;
  return (constraint.kind === "plain" && !demand.inherited ? constraint.replacer : []).some(
    ({ name, path }) => {
      const parameter = path.length === 0 ? call.parameter(name, demand.declaration) : undefined;
      return parameter && call.argumentsFor(parameter)?.some((each) => functionBehind(checker, each));
    },
  );
}

function leavesOf(expression: ts.Expression): ts.Expression[] {
  const parts = partsOf(uncast(expression));
  return parts.length === 0 ? [uncast(expression)] : parts.flatMap(leavesOf);
}

/** Whether a transfer list may hold the object at fault. It does not if all that it lists is something else. */
function mayTransfer(checker: ts.TypeChecker, list: Fill, message: Fill, fault: Fault): boolean {
  const value = valueOf(list);
  const literal = value && uncast(value);
  if (!literal || !ts.isArrayLiteralExpression(literal) || literal.elements.some(ts.isSpreadElement))
    return true;
  const sent = valueOf(message);
  const [offender] = sent ? followLiterals(sent, fault.path).filter(({ rest }) => rest.length === 0) : [];
  const others =
    sent && offender && fault.path.every((step) => step.kind === "property")
      ? leavesOf(sent)
          .map((leaf) => leaf.getText())
          .filter((text) => text !== offender.node.getText())
      : [];
  return literal.elements.map(uncast).some((element) => {
    const type = checker.getTypeAtLocation(element);
    return (
      !others.includes(element.getText()) && (isTop(type) || checker.isTypeAssignableTo(fault.type, type))
    );
  });
}

/** What the parameter's declared type tells the receiver to expect. */
function promisedBy(checker: ts.TypeChecker, { origin, node }: Fill): ts.Type | undefined {
  if (origin?.value !== node) return undefined;
  const declared = checker.getContextualType(origin.value);
  return (declared && typesAt(checker, declared, origin.rest)[0]) ?? checker.getUnknownType();
}

export interface Crossing {
  requirement: PlainRequirement;
  at: ts.Node | undefined;
}

/** A `plain` constraint as it applies to one value, with its escape hatches. Nothing, if they lift it. */
export function crossingOf(
  scope: Scope,
  use: ts.Node,
  call: Call | undefined,
  demand: Demand,
  constraint: Extract<Constraint, { kind: "plain" }>,
  fill: Fill,
): Crossing | undefined {
  const { checker, program } = scope;
  const given = (slots: readonly Slot[]): Fill[] | undefined =>
    call ? givenFor(checker, call, demand, slots) : [];
  const replacers = given(constraint.replacer);
  const onlyKeys = replacers?.[0] && listedKeys(checker, replacers[0]);
  if (!replacers || (replacers.length > 0 && !onlyKeys)) return undefined;
  const { exempt, at, excuses, ...adjustment } =
    demand.policy.hooks.adjust?.({ checker, program, node: use, type: fill.type, value: valueOf(fill) }) ??
    {};
  if (exempt) return undefined;
  const { profile, receiver } = constraint;
  const isTransferred = (fault: Fault): boolean =>
    fault.reason === "untransferred" &&
    (given(constraint.transfer)?.some((list) => mayTransfer(checker, list, fill, fault)) ?? true);
  const requirement: PlainRequirement = {
    profile,
    receiver,
    onlyKeys,
    promised: receiver === "typed" ? promisedBy(checker, fill) : undefined,
    ...adjustment,
    excuses: (fault) => isTransferred(fault) || (excuses?.(fault) ?? false),
  };
  return { requirement, at };
}
