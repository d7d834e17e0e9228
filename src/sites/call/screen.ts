import { mentionsOf } from "../../candidates/holders.js";
import { memoize, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { Parsed } from "../../constraints/parsed.js";
import { PlainData } from "../../constraints/plain/index.js";
import { IMPLICIT_SLOTS, type Slot } from "../../constraints/slots.js";
import { claimsOn } from "../../flow/claims.js";
import type { Policy } from "../../policy/model.js";
import { isInTest } from "../../program/origin.js";
import { namesIn } from "../../program/specifier.js";
import { functionBehind } from "../../program/symbols.js";
import { typeParameterNamesOf } from "../../syntax/declarations.js";
import { partsOf, unwrap } from "../../syntax/expressions.js";
import { functionReturning, hasBody, isFunctionLiteral, returnedBy } from "../../syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../../syntax/invocations.js";
import type { Possible, SiteContext } from "../kind.js";
import { isWorthResolving } from "./callee.js";

// Whether a call's arguments are worth inferring.

/** Whether a slot is filled by an argument. The catalog's type parameters, unlike its value parameters, start with a capital. */
const isFilledByArgument = ({ name }: Slot): boolean => /^[a-z]/.test(name) && !IMPLICIT_SLOTS.includes(name);

const typedPolicies = memoize<ts.Program, Map<Policy, boolean>>(() => new Map());

/** A receiver counts on a type only where the project gives the container one, as in `Server<Events>`. */
function isNeverTyped(program: ts.Program, { policy, inherited }: Possible): boolean {
  const isGivenTypes = (name: string): boolean =>
    mentionsOf(program, name).some((node) => "typeArguments" in node && node.typeArguments);
  const isTyped = (): boolean =>
    policy.slots.length === 0 ||
    policy.targets.some((target) =>
      [...namesIn(target.container), ...toList(target.member)].some(isGivenTypes),
    );
  return (
    !inherited && policy.settings.receiver === "typed" && !remember(typedPolicies(program), policy, isTyped)
  );
}

/** Unless it is thorough, a built-in policy lets pass what declarations do not show. Only a bare `sort()`, the commonest fault, is always inferred, other than in a test. */
export function mayFail(
  context: SiteContext,
  possible: Possible,
  node: ts.Node,
  values: readonly ts.Expression[],
): boolean {
  const { constraint, effort } = possible;
  if (effort === "exhaustive" || (effort === "thorough" && !constraint.needsArguments)) return true;
  const screened =
    constraint instanceof PlainData && isNeverTyped(context.program, possible)
      ? constraint.untyped()
      : constraint;
  const isMet = screened.isPlainlyMet(context, values, isInvocation(node) ? receiverOf(node) : undefined);
  if (isMet !== undefined) return !isMet;
  return effort === "thorough" || (values.length === 0 && !isInTest(node));
}

/** The expressions that fill a constraint's slots, whichever parameter each is given for; nothing if a type fills one. */
function dataOf(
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
  const readsResults = slots.some(
    (slot) => isInferredFromArguments(slot) || slot.path.some(({ kind }) => kind === "result"),
  );
  const functions = readsResults
    ? argumentsOf(node)
        .flatMap((each) => [each, ...partsOf(unwrap(each))])
        .flatMap((each) => functionBehind(checker, each) ?? [])
    : [];
  return [...argumentsOf(node), ...functions.flatMap(returnedBy)];
}

/** Whether anything could choose a type for a call's result: a type argument, a fallback value, or what it is given to. */
function mayClaim(node: Invocation): boolean {
  const before = receiverOf(node);
  return (
    [node, before].some((each) => each && isInvocation(each) && each.typeArguments) ||
    argumentsOf(node).length > 1 ||
    (ts.isCallExpression(node) &&
      claimsOn(node).some(({ written, value }) => written ?? functionReturning(value)))
  );
}

/** The cheaper test goes first: a comparator is read before its receiver, and a receiver before the data. */
export function mayConstrainCall(
  context: SiteContext,
  node: Invocation,
  possible: readonly Possible[],
): boolean {
  const values = argumentsOf(node);
  const turnsOnData = ({ slots }: Possible): boolean => slots.length > 0 && slots.every(isFilledByArgument);
  const isOpen = (each: Possible): boolean => {
    if (each.effort === "frugal" && each.constraint instanceof Parsed) return mayClaim(node);
    return (
      values.length > 0 || !each.policy.isBuiltIn || each.constraint.needsArguments || !turnsOnData(each)
    );
  };
  const open = possible.filter(isOpen);
  const fails = (each: Possible): boolean => {
    const data = each.policy.isBuiltIn ? dataOf(context.checker, node, each) : undefined;
    return !data || mayFail(context, each, node, data);
  };
  const resolves = (): boolean => isWorthResolving(context, calleeOf(node), open);
  return values.length === 1 && values.every(isFunctionLiteral)
    ? open.some(fails) && resolves()
    : resolves() && open.some(fails);
}
