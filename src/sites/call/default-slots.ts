import { ts } from "../../compiler.js";
import { parseSlots, type Slot } from "../../constraints/slots.js";
import type { Requirement } from "../../policy/model.js";
import type { Call } from "../../program/call.js";
import { declaresType, definitionOf, typeParameterNamesOf } from "../../syntax/declarations.js";
import { keyOf } from "../../syntax/expressions.js";
import { parametersOf } from "../../syntax/functions.js";

/** The value parameters of a signature, as slots. One that is destructured goes by its position. */
export function valueSlotsOf(signature: ts.Node | undefined): Slot[] {
  const parameters = signature && ts.isFunctionLike(signature) ? parametersOf(signature) : [];
  return parameters.map(({ name }, index) => ({ name: keyOf(name) ?? String(index), path: [] }));
}

/** With no `parameter`, a policy is about the type parameters of what it names, or else of its container, or else its value parameters. */
export function defaultSlotsAt(call: Call, { declaration, container }: Requirement): Slot[] {
  const own = typeParameterNamesOf(declaration);
  const called =
    declaresType(definitionOf(declaration)) && own.length > 0
      ? own
      : call.overload && typeParameterNamesOf(call.overload);
  const names = called?.length ? called : typeParameterNamesOf(container);
  return names.length > 0 ? parseSlots(names) : valueSlotsOf(call.overload);
}
