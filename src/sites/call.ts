import { distinct, toList } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import type { Call } from "../compiler/call.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { callsNamed } from "../compiler/names/calls.js";
import { type Name, namesOf } from "../compiler/names/names.js";
import { lastNameOf } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { argumentsOf, calleeOf, type Invocation } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { constituentsOf, isNever, isNullish } from "../compiler/types.js";
import type { Program } from "../compiler/typescript.js";
import { fillEach, type FilledSlot, type Slot } from "../constraints/slots.js";
import { onlyFunctionOf } from "../flow/calls.js";
import type { Graph } from "../flow/graph.js";
import { usesOf } from "../flow/query.js";
import { isCallTo, type Packages } from "../flow/questions/packages.js";
import { readsIn } from "../flow/questions/values.js";
import type { Requirement } from "../policy/model.js";
import { filledByArguments } from "./call/arguments.js";
import { defaultSlotsAt } from "./call/default-slots.js";
import { requirementsAt } from "./call/requirements.js";
import { fillAtCall } from "./call/slots.js";
import { AT_INVOCATIONS, type SiteKind } from "./kind.js";

/** What is given for these parameters, other than nothing; `undefined` if a spread hides it. */
export function givenFor(
  graph: Graph,
  call: Call,
  requirement: Requirement,
  slots: readonly Slot[],
  areKeys = false,
): FilledSlot[] | undefined {
  const { checker } = graph;
  const filled: FilledSlot[] = [];
  for (const { name, path } of slots) {
    const parameter = call.parameter(name, requirement.declaration);
    const given = parameter && call.argumentsFor(parameter);
    if (parameter && !given) return undefined;
    const [literal] =
      path.length === 0 && !areKeys
        ? (given?.length === 1 ? given : []).filter((each) => onlyFunctionOf(graph, each))
        : [];
    if (literal)
      filled.push({ type: checker.getUnknownType(), node: literal, origin: { value: literal, rest: [] } });
    else if (parameter && !given?.every(isNullishLiteral))
      filled.push(...filledByArguments(graph, call, parameter, path));
  }
  // `compare as never` is given all the same.
  return filled.filter(({ type }) => isNever(type) || !constituentsOf(checker, type).every(isNullish));
}

/** The parameters that listeners take, one of which is the callback that the policy is about. */
function listenerParametersOf(program: Program, takers: readonly string[]): Name[] {
  return takers
    .flatMap((name) => invocationsNamed(program, name))
    .flatMap((call) => argumentsOf(call).filter(isFunctionLiteral))
    .flatMap((listener) => listener.parameters.flatMap((each) => namesOf(each)));
}

/** The names by which the results of some functions are called. */
function namesOfResults(graph: Graph, makers: readonly string[], packages: Packages): string[] {
  const calls = makers.flatMap((text) => callsNamed(graph.program, text));
  const namesOfResult = (call: Invocation): string[] =>
    (isCallTo(graph.checker, call, makers, packages)
      ? readsIn(usesOf(graph, call, [], { callers: true }))
      : []
    ).flatMap((read) => lastNameOf(read) ?? []);
  return distinct(attemptEach(calls, namesOfResult));
}

/** `f(…)`, `new C(…)`, a tagged template or a JSX element. */
export const CALL: SiteKind<Invocation> = {
  ...AT_INVOCATIONS,
  name: "call",
  referenceIn: calleeOf,
  namesFor(context, { packages, settings: { calledAs, handedOutBy, madeBy = [] } }) {
    const chosen = [
      ...(calledAs?.(context) ?? []),
      ...namesOfResults(context.graph, madeBy, packages),
    ].flatMap((text): Name[] => [
      { text, role: "function" },
      { text, role: "member" },
    ]);
    return [...chosen, ...listenerParametersOf(context.program, toList(handedOutBy))];
  },
  usesAt(context, node) {
    const { checker, graph } = context;

    const { call, requirements } = requirementsAt(context, node);
    return requirements.map((requirement) => ({
      requirement,
      node,
      call,
      fill: (slots = requirement.slots, whole) =>
        fillEach(slots.length > 0 ? slots : defaultSlotsAt(checker, call, requirement), (slot) =>
          fillAtCall(graph, call, requirement, slot, whole),
        ),
      given: (...slots) => givenFor(graph, call, requirement, ...slots),
    }));
  },
};
