import { distinct } from "../../collections.js";
import { ts } from "../../compiler.js";
import { PlainData } from "../../constraints/plain/index.js";
import { IMPLICIT_SLOTS, type Slot } from "../../constraints/slots.js";
import { declaredTypesOf, functionInSight } from "../../program/declared.js";
import type { Path } from "../../program/paths.js";
import { typeParameterNamesOf } from "../../syntax/declarations.js";
import { partsOf, propertyIn, unwrap } from "../../syntax/expressions.js";
import { hasBody, returnedBy } from "../../syntax/functions.js";
import { argumentsOf, type Invocation } from "../../syntax/invocations.js";
import type { Possible } from "../kind.js";

/** Whether a slot is filled by an argument. The catalog's type parameters, unlike its value parameters, start with a capital. */
export const isFilledByArgument = ({ name }: Slot): boolean =>
  /^[a-z]/.test(name) && !IMPLICIT_SLOTS.includes(name);

/** Of options that are written out, only the member that a slot names counts, or else what is spread in. */
function narrowedTo(value: ts.Expression, [step, ...rest]: Path): ts.Expression[] {
  const literal = unwrap(value);
  if (step?.kind !== "property" || !ts.isObjectLiteralExpression(literal)) return [value];
  const member = propertyIn(literal, step.name);
  if (member) return ts.isExpression(member) ? narrowedTo(member, rest) : [value];
  return literal.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
}

/** The expressions that fill a constraint's slots, whichever parameter each is given for; nothing if a type fills one. */
export function dataOf(
  checker: ts.TypeChecker,
  node: Invocation,
  { constraint, slots, declaration, inherited }: Possible,
): readonly ts.Expression[] | undefined {
  const decorated = ts.isDecorator(node.parent) ? node.parent.parent : undefined;
  if (decorated && hasBody(decorated) && slots[0]?.name === "decorated") return returnedBy(decorated);
  if (constraint.needsArguments) return argumentsOf(node);
  const isInferredFromArguments = ({ name }: Slot): boolean =>
    inherited !== undefined &&
    constraint instanceof PlainData &&
    !node.typeArguments &&
    typeParameterNamesOf(declaration ?? node).includes(name);
  if (slots.length === 0 || !slots.every((slot) => isFilledByArgument(slot) || isInferredFromArguments(slot)))
    return undefined;
  if (slots.some(({ path }) => path.some(({ kind }) => kind === "parameter"))) return undefined;
  const readsResults = slots.some(
    (slot) => isInferredFromArguments(slot) || slot.path.some(({ kind }) => kind === "result"),
  );
  const functions = readsResults
    ? argumentsOf(node)
        .flatMap((each) => [each, ...partsOf(unwrap(each))])
        .flatMap((each) => functionInSight(checker, each) ?? [])
    : [];
  // Of the values whose type is not written down, only the last argument is taken for a callback.
  const mayBeCalled = (value: ts.Expression): boolean =>
    declaredTypesOf(checker, value)?.some((type) => type.getCallSignatures().length > 0) ??
    value.end > (argumentsOf(node).at(-1)?.pos ?? 0);
  const given = slots.flatMap(({ path }) =>
    argumentsOf(node)
      .flatMap((each) => narrowedTo(each, path))
      .filter(
        (each) =>
          !path.some(({ kind }) => kind === "result") ||
          (!functionInSight(checker, each) && mayBeCalled(each)),
      ),
  );
  return distinct([...given, ...functions.flatMap(returnedBy)]);
}
