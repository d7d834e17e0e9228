import type { Call } from "../../compiler/call.js";
import {
  declaresType,
  definitionOf,
  holderOf,
  typeParameterNamesOf,
} from "../../compiler/syntax/declarations.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { parametersOf } from "../../compiler/syntax/functions.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { parseSlots, type Slot } from "../../constraints/slots.js";
import type { Requirement } from "../../policy/model.js";
import { argumentNamesOf } from "../../policy/slot-names.js";

/** The value parameters of a signature, as slots. One that is destructured is named by its position. */
export function valueSlotsOf(signature: ts.Node | undefined): Slot[] {
  const parameters = signature && ts.isFunctionLike(signature) ? parametersOf(signature) : [];
  return parameters.map(({ name }, index) => ({ name: keyOf(name) ?? String(index), path: [] }));
}

/** With no `parameter`, a policy is about the type parameters of what it names, or else those of its container and its value parameters. */
export function defaultSlotsAt(
  checker: Checker,
  call: Call,
  { declaration, container, policy }: Requirement,
): Slot[] {
  const own = typeParameterNamesOf(declaration);
  const isType = declaresType(definitionOf(declaration));
  const called = isType && own.length > 0 ? own : call.overload && typeParameterNamesOf(call.overload);
  const ofContainer = typeParameterNamesOf(container);
  const names = called?.length ? called : ofContainer;
  if (names.length === 0) return valueSlotsOf(call.overload);
  const isMethod = !isType && !policy.isBuiltIn && container !== (holderOf(declaration) ?? declaration);
  const values = isMethod ? parseSlots(argumentNamesOf(checker, call.overload, ofContainer)) : [];
  return [...parseSlots(names), ...values.map((slot) => ({ ...slot, isSecondary: true }))];
}
