import type { Call } from "../../compiler/call.js";
import { declaresType, definitionOf, typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { parametersOf } from "../../compiler/syntax/functions.js";
import { ts } from "../../compiler/typescript.js";
import { parseSlots, type Slot } from "../../constraints/slots.js";
import type { Requirement } from "../../policy/model.js";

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
