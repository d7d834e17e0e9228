import { distinct, memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { Comparable } from "../constraints/comparable/index.js";
import { Parsed } from "../constraints/parsed.js";
import { PlainData } from "../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId } from "../constraints/plain/specimen.js";
import { isDeletedBefore, visiblyLacks } from "../flow/in-sight.js";
import { isAssertedCopy, isLogText } from "../flow/logs.js";
import { journeyOf } from "../flow/onward.js";
import type { Policy, Requirement, Site } from "../policy/model.js";
import { mentionsOf } from "../program/mentions.js";
import { isInTest, projectFilesWith } from "../program/origin.js";
import { namesIn } from "../program/specifier.js";
import type { Reason } from "../reasons.js";
import { asMethodCall, isCallOf, parseAround } from "../syntax/expressions.js";
import { argumentsOf, isInvocation, receiverOf } from "../syntax/invocations.js";
import { importsIn, isModuleOf } from "../syntax/modules.js";
import { descendants } from "../syntax/walk.js";
import { addedMembersOf } from "../verdicts/shape.js";
import type { Context, Fault } from "../verdicts/verdict.js";
import { fateOf } from "./claims.js";

/** Whether a member of a copy is given a value again, which mends what the copy lost. */
function isPutBack(context: Context, { use: { node } }: Site, { path }: Fault): boolean {
  const copy = parseAround(node) ?? node;
  return (
    path.length > 0 &&
    ts.isCallExpression(copy) &&
    !isCallOf(copy, "JSON.stringify") &&
    journeyOf(context, copy, path).isOverwritten
  );
}

function namesImportedFrom(program: ts.Program, packages: readonly string[]): string[] {
  return packages
    .flatMap((name) => projectFilesWith(program, name))
    .flatMap(importsIn)
    .filter((module) => packages.some((name) => isModuleOf(module, name)))
    .flatMap(({ parent }) => descendants(parent, ts.isImportSpecifier).map(({ name }) => name.text));
}

const typedPolicies = memoize<ts.Program, Map<Policy, boolean>>(() => new Map());

/** The receiver of a method counts on a type only where the project gives the library one, as in `Server<Events>`. */
function isNeverTyped(program: ts.Program, { policy, inherited }: Requirement): boolean {
  const isGivenTypes = (name: string): boolean =>
    mentionsOf(program, name).some((node) => "typeArguments" in node && node.typeArguments);
  const isTyped = (): boolean =>
    policy.slots.length === 0 ||
    policy.targets.some(
      ({ container, member }) => member === undefined || [...namesIn(container), member].some(isGivenTypes),
    ) ||
    namesImportedFrom(program, policy.packages ?? []).some(isGivenTypes);
  return (
    !inherited &&
    policy.packages !== undefined &&
    policy.settings.receiver === "typed" &&
    !remember(typedPolicies(program), policy, isTyped)
  );
}

/** A test sorts what it asserts, or the ids that it picked out or listed, only to compare them in any order. */
function isNormalising(node: ts.Node): boolean {
  const list = isInvocation(node) && argumentsOf(node).length === 0 ? receiverOf(node) : undefined;
  if (!list || !isInTest(node)) return false;
  return (
    /^(expect|assert)/.test(ts.findAncestor(node, ts.isStatement)?.getText() ?? "") ||
    asMethodCall(list)?.method === "map" ||
    (ts.isArrayLiteralExpression(list) && !list.elements.some(ts.isSpreadElement))
  );
}

/**
 * A fault at a built-in boundary as a maintainer would weigh it: nothing if it cannot happen, and a risk if the types
 * merely admit it. A team's own policies are exact.
 */
export function weigh(context: Context, site: Site, fault: Fault): Fault | undefined {
  const { constraint, origin, use } = site;
  const withReasons = (tests: Partial<Record<Reason, boolean>>): Fault => {
    const reasons = distinct([
      ...(fault.reasons ?? []),
      ...(Object.keys(tests) as Reason[]).filter((each) => tests[each]),
    ]);
    return reasons.length > 0 ? { ...fault, reasons } : fault;
  };
  if (constraint instanceof Parsed) {
    const fate = fateOf(context, site, fault);
    return fate === "rebuilt"
      ? undefined
      : withReasons({
          "unused-claim": !fate,
          possible: fault.doubt === "library",
          "in-test": isInTest(use.node) && !site.written && site.claimedBy !== undefined,
        });
  }
  if (constraint instanceof Comparable)
    return withReasons({ "in-test": use.requirement.policy.isBuiltIn && isNormalising(use.node) });
  if (!(constraint instanceof PlainData) || !use.requirement.policy.isBuiltIn) return fault;
  const path = origin && [...origin.rest, ...fault.path];
  const isAbsent =
    origin &&
    path &&
    (visiblyLacks(context.checker, origin.value, path, fault.type) || isDeletedBefore(origin.value, path));
  // What throws leaves no copy to mend.
  if (isAbsent === true || (fault.messageId !== "throws" && isPutBack(context, site, fault)))
    return undefined;
  const isOnlyLogged = (): boolean => constraint.crossing.profile.base === "json" && isLogText(use.node);
  // An error with members of its own is logged for those.
  const isLeftOpen =
    fault.doubt !== undefined ||
    (fault.messageId === "errorEmptied" && addedMembersOf(fault.type).length > 0);
  return withReasons({
    possible: fault.doubt === "library",
    "log-only": isLeftOpen && isOnlyLogged(),
    "in-test":
      isInTest(use.node) &&
      (fault.doubt !== undefined || (fault.messageId !== "throws" && isAssertedCopy(use.node))),
    "untyped-receiver":
      CHANGES_OF_FORM.has(fault.messageId as PlainMessageId) &&
      isNeverTyped(context.program, use.requirement),
  });
}
