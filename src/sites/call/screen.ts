import { memoize, remember } from "../../collections.js";
import { ts } from "../../compiler.js";
import { Parsed } from "../../constraints/parsed.js";
import { PlainData } from "../../constraints/plain/index.js";
import { claimsOn } from "../../flow/claims.js";
import type { Policy, Requirement } from "../../policy/model.js";
import { mentionsOf } from "../../program/mentions.js";
import { isInTest, projectFilesWith } from "../../program/origin.js";
import { namesIn } from "../../program/specifier.js";
import { annotationOf, mentions, typeParameterNamesOf } from "../../syntax/declarations.js";
import { asMethodCall, uncast } from "../../syntax/expressions.js";
import { functionReturning, isFunctionLiteral } from "../../syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../../syntax/invocations.js";
import { importsIn, isModuleOf } from "../../syntax/modules.js";
import { descendants } from "../../syntax/walk.js";
import type { Possible, SiteContext } from "../kind.js";
import { isWorthResolving } from "./callee.js";
import { dataOf, isFilledByArgument } from "./data.js";

// Whether a call's arguments are worth inferring.

function namesImportedFrom(program: ts.Program, packages: readonly string[]): string[] {
  return packages
    .flatMap((name) => projectFilesWith(program, name))
    .flatMap(importsIn)
    .filter((module) => packages.some((name) => isModuleOf(module, name)))
    .flatMap(({ parent }) => descendants(parent, ts.isImportSpecifier).map(({ name }) => name.text));
}

const typedPolicies = memoize<ts.Program, Map<Policy, boolean>>(() => new Map());

/** The receiver of a method counts on a type only where the project gives the library one, as in `Server<Events>`. */
function isNeverTyped(program: ts.Program, { policy, inherited }: Possible): boolean {
  const isGivenTypes = (name: string): boolean =>
    mentionsOf(program, name).some((node) => "typeArguments" in node && node.typeArguments);
  const isTyped = (): boolean =>
    policy.slots.length === 0 ||
    policy.targets.some(
      ({ container, member }) => member === undefined || [...namesIn(container), member].some(isGivenTypes),
    ) ||
    namesImportedFrom(program, policy.packages ?? []).some(isGivenTypes);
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

/** Unless it is thorough, a built-in policy lets pass what declarations do not show. Only a bare `sort()`, the commonest fault, and a new heap or tree are always inferred. */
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
  const seen = possible.policy.settings.behindCasts ? values.map(uncast) : values;
  const isMet = screened.isPlainlyMet(context, seen, isInvocation(node) ? receiverOf(node) : undefined);
  if (isMet !== undefined) return !isMet;
  const isAlwaysInferred =
    constraint.needsArguments && (ts.isNewExpression(node) || (values.length === 0 && !isNormalising(node)));
  return effort === "thorough" || isAlwaysInferred;
}

function mayTakeFallback(declaration: ts.Node | undefined): boolean {
  const names = declaration ? typeParameterNamesOf(declaration) : [];
  return (
    names.length === 0 ||
    !ts.isFunctionLike(declaration) ||
    declaration.parameters.some((each) => mentions(annotationOf(each), names))
  );
}

/** Whether anything could choose a type for a call's result: a type argument, a fallback value, or what it is given to. */
function mayClaim(node: Invocation, { declaration }: Possible): boolean {
  const before = receiverOf(node);
  return (
    [node, before].some((each) => each && isInvocation(each) && each.typeArguments) ||
    (argumentsOf(node).length > 1 && mayTakeFallback(declaration)) ||
    (ts.isCallExpression(node) &&
      !isInTest(node) &&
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
    if (each.effort === "frugal" && each.constraint instanceof Parsed) return mayClaim(node, each);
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
