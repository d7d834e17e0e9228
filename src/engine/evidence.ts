import { memoize, remember, toList } from "../collections.js";
import { mentionsOf } from "../compiler/mentions.js";
import { isInTest, projectFilesWith } from "../compiler/origin.js";
import { namesIn } from "../compiler/specifier.js";
import { asMethodCall, isCallOf, parseAround } from "../compiler/syntax/expressions.js";
import { argumentsOf, isInvocation, receiverOf } from "../compiler/syntax/invocations.js";
import { importsIn, isModuleOf } from "../compiler/syntax/modules.js";
import { descendants } from "../compiler/syntax/walk.js";
import { primitiveOf } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import type { Comparable } from "../constraints/comparable/index.js";
import { onlyTestsEquality } from "../constraints/comparator/equality-only.js";
import { escapesCompiler } from "../constraints/comparator/operands.js";
import type { PlainData } from "../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId } from "../constraints/plain/inspected-type.js";
import { addedMembersOf } from "../constraints/verdicts/shape.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { isDeletedBefore, visiblyLacks } from "../flow/in-sight.js";
import { isAssertedCopy, isLogText } from "../flow/logs.js";
import { usesOfValue } from "../flow/onward.js";
import type { Policy, Requirement, Site } from "../policy/model.js";
import { type Reason, REASONS } from "../reasons.js";
import { findUseOfParsedValue } from "./claims.js";

/** Whether a member of a copy is given a value again, which restores what the copy lost. */
function isPutBack(context: Context, { use: { node } }: Site, { path }: Fault): boolean {
  const copy = parseAround(node) ?? node;
  return (
    path.length > 0 &&
    ts.isCallExpression(copy) &&
    !isCallOf(copy, "JSON.stringify") &&
    usesOfValue(context, copy, path).isOverwritten
  );
}

function namesImportedFrom(program: Program, packages: readonly string[]): string[] {
  return packages
    .flatMap((name) => projectFilesWith(program, name))
    .flatMap(importsIn)
    .filter((module) => packages.some((name) => isModuleOf(module, name)))
    .flatMap(({ parent }) => descendants(parent, ts.isImportSpecifier).map(({ name }) => name.text));
}

const typedPolicies = memoize<Program, Map<Policy, boolean>>(() => new Map());

/** The receiver of a method counts on a type only where the project gives the library one, as in `Server<Events>`. */
function isNeverTyped(program: Program, { policy, inherited }: Requirement): boolean {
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

/** `undefined` if the code refutes the fault. Otherwise, which reasons for being minor hold. */
type Evidence = (Partial<Record<Reason, boolean>> & Pick<Fault, "nodes">) | undefined;

function weighClaim(context: Context, site: Site, fault: Fault): Evidence {
  const use = findUseOfParsedValue(context, site, fault);
  if (use === "rebuilt") return undefined;
  return {
    nodes: use && [use.node, ...toList(use.member)],
    "unused-claim": !use,
    possible: fault.optionality === "library",
    "in-test": isInTest(site.node) && !site.written && site.claimedBy !== undefined,
  };
}

function weighPlain(context: Context, site: Site, fault: Fault): Evidence {
  const { origin, use } = site;
  if (!use.requirement.policy.isBuiltIn) return {};
  const path = origin && [...origin.rest, ...fault.path];
  const isAbsent =
    origin &&
    path &&
    (visiblyLacks(context.checker, origin.value, path, fault.type) || isDeletedBefore(origin.value, path));
  // What throws leaves no copy to repair.
  if (isAbsent === true || (fault.messageId !== "throws" && isPutBack(context, site, fault)))
    return undefined;
  // An error with members of its own is logged for those.
  const isLeftOpen =
    fault.optionality !== undefined ||
    (fault.messageId === "errorEmptied" && addedMembersOf(fault.type).length > 0);
  return {
    possible: fault.optionality === "library",
    "log-only":
      isLeftOpen && (site.constraint as PlainData).boundary.profile.base === "json" && isLogText(use.node),
    "in-test":
      isInTest(use.node) &&
      (fault.optionality !== undefined || (fault.messageId !== "throws" && isAssertedCopy(use.node))),
    "untyped-receiver":
      CHANGES_OF_FORM.has(fault.messageId as PlainMessageId) &&
      isNeverTyped(context.program, use.requirement),
  };
}

function weighOrder({ checker }: Context, { constraint, use }: Site, { messageId, type }: Fault): Evidence {
  const { comparison, order } = (constraint as Comparable).options;
  const sortsNumbersAsText =
    order === "text" && messageId === "numbersAsText" && primitiveOf(type) !== undefined;
  if (sortsNumbersAsText && ts.isCallExpression(use.node) && onlyTestsEquality(checker, use.node))
    return undefined;
  return {
    "string-subtraction": messageId === "notNumbers" && comparison !== undefined,
    possible: messageId === "nullish" && comparison !== undefined && !escapesCompiler(comparison.operation),
    "in-test": use.requirement.policy.isBuiltIn && isNormalising(use.node),
  };
}

function weighComparator(_context: Context, { node }: Site, { messageId }: Fault): Evidence {
  return {
    "only-ties": messageId === "neverZero" || messageId === "bothMissingFirst",
    "in-test": messageId === "missingTies" && isInTest(node),
  };
}

const BY_KEY: Partial<Record<string, (context: Context, site: Site, fault: Fault) => Evidence>> = {
  plain: weighPlain,
  parsed: weighClaim,
  comparable: weighOrder,
  comparator: weighComparator,
};

/** A type makes a suspect, and then the code gets its say. Nothing is left of a fault that it refutes. */
export function weigh(context: Context, site: Site, fault: Fault): Fault | undefined {
  const ask = BY_KEY[site.constraint.key];
  const evidence = ask ? ask(context, site, fault) : {};
  if (!evidence) return undefined;
  const reasons = (Object.keys(REASONS) as Reason[]).filter(
    (each) => evidence[each] === true || fault.reasons?.includes(each),
  );
  return {
    ...fault,
    nodes: evidence.nodes ?? fault.nodes,
    reasons: reasons.length > 0 ? reasons : undefined,
  };
}
