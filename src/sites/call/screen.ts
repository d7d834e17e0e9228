import { mentionsOf } from "../../candidates/holders.js";
import { distinct, memoize, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { Parsed } from "../../constraints/parsed.js";
import { PlainData } from "../../constraints/plain/index.js";
import { IMPLICIT_SLOTS, type Slot } from "../../constraints/slots.js";
import { claimsOn } from "../../flow/claims.js";
import type { Policy, Requirement } from "../../policy/model.js";
import { declaredTypesOf } from "../../program/declared.js";
import { isInTest } from "../../program/origin.js";
import type { Path } from "../../program/paths.js";
import { namesIn } from "../../program/specifier.js";
import { functionBehind } from "../../program/symbols.js";
import { typeParameterNamesOf } from "../../syntax/declarations.js";
import { asMethodCall, partsOf, propertyIn, unwrap } from "../../syntax/expressions.js";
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

/** A test sorts what it asserts, or the ids that it picked out or listed, only to compare them in any order. */
function isNormalising(node: ts.Node): boolean {
  if (!isInTest(node)) return false;
  const list = isInvocation(node) ? receiverOf(node) : undefined;
  return (
    /^(expect|assert)/.test(ts.findAncestor(node, ts.isStatement)?.getText() ?? "") ||
    (list !== undefined &&
      (asMethodCall(list)?.method === "map" ||
        (ts.isArrayLiteralExpression(list) && !list.elements.some(ts.isSpreadElement))))
  );
}

/** Unless it is thorough, a built-in policy lets pass what declarations do not show. Only a bare `sort()`, the commonest fault, is always inferred. */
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
  return effort === "thorough" || (values.length === 0 && !isNormalising(node));
}

/** Of options that are written out, only the member that a slot names counts, and what is spread in. */
function narrowedTo(value: ts.Expression, [step, ...rest]: Path): ts.Expression[] {
  const literal = unwrap(value);
  if (step?.kind !== "property" || !ts.isObjectLiteralExpression(literal)) return [value];
  const member = propertyIn(literal, step.name);
  if (member && !ts.isExpression(member)) return [value];
  const spreads = literal.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  return [...(member ? narrowedTo(member, rest) : []), ...spreads];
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
          (!functionBehind(checker, each) && mayBeCalled(each)),
      ),
  );
  return distinct([...given, ...functions.flatMap(returnedBy)]);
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

/** Tells the requirements that a call may fail; nothing if there can be none. */
export function screenCall(
  context: SiteContext,
  node: Invocation,
  possible: readonly Possible[],
): ((requirement: Requirement) => boolean) | undefined {
  const values = argumentsOf(node);
  const turnsOnData = ({ slots }: Possible): boolean => slots.length > 0 && slots.every(isFilledByArgument);
  const isOpen = (each: Possible): boolean => {
    if (each.effort === "frugal" && each.constraint instanceof Parsed) return mayClaim(node);
    return (
      values.length > 0 || !each.policy.isBuiltIn || each.constraint.needsArguments || !turnsOnData(each)
    );
  };
  const open = possible.filter(isOpen);
  const answers = new Map<Possible, boolean>();
  const fails = (each: Possible): boolean =>
    remember(answers, each, () => {
      const data = each.policy.isBuiltIn ? dataOf(context.checker, node, each) : undefined;
      return !data || mayFail(context, each, node, data);
    });
  const resolves = (): boolean => isWorthResolving(context, calleeOf(node), open);
  // The cheaper test goes first: a comparator is read before its receiver, and a receiver before the data.
  const isComparatorFirst = values.length === 1 && values.every(isFunctionLiteral);
  if (!(isComparatorFirst ? open.some(fails) && resolves() : resolves() && open.some(fails)))
    return undefined;
  return ({ constraint }) => {
    const same = possible.filter((each) => each.constraint === constraint);
    return same.length === 0 || same.some((each) => open.includes(each) && fails(each));
  };
}
