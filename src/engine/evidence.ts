import { toList, words } from "../collections.js";
import { isInTest } from "../compiler/origin.js";
import { type Path, typesAt } from "../compiler/paths.js";
import { isDecorated } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  isCallOf,
  methodCallOn,
  parseAround,
  rootOf,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { argumentsOf, isInvocation, receiverOf } from "../compiler/syntax/invocations.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { contains, descendants } from "../compiler/syntax/walk.js";
import { nonNullishConstituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { Comparable } from "../constraints/comparable/index.js";
import { onlyTestsEquality } from "../constraints/comparator/equality-only.js";
import { escapesCompiler } from "../constraints/comparator/operands.js";
import { PlainData } from "../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId, TO_JSON_RESULT } from "../constraints/plain/inspected-type.js";
import { valueOf } from "../constraints/slots.js";
import { addedMembersOf } from "../constraints/verdicts/shape.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { catchAround, isFiltered } from "../flow/guards.js";
import { originsLack } from "../flow/holdings.js";
import { isAssertedCopy, isLogging, isLogText } from "../flow/logs.js";
import { originsOf } from "../flow/origins.js";
import { isDropped, usesOfValue } from "../flow/uses.js";
import type { Value } from "../flow/value.js";
import type { Site } from "../policy/model.js";
import { type Reason, REASONS } from "../reasons.js";
import type { ProgramSites } from "../sites/program-sites.js";
import { findUseOfParsedValue } from "./claims.js";
import { isNeverTyped } from "./typed-receivers.js";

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

/** What weighing a fault may consult. */
export interface SiteJudge extends Context {
  sites(): ProgramSites;
}

/** `undefined` if the code refutes the fault. Otherwise, which reasons for being minor hold. */
type Evidence = (Partial<Record<Reason, boolean>> & Pick<Fault, "nodes">) | undefined;

function weighClaim(context: SiteJudge, site: Site, fault: Fault): Evidence {
  if (
    ts.isCallExpression(site.use.node) &&
    !site.claimedBy &&
    !site.use.node.arguments.some(isFunctionLiteral) &&
    isDropped(site.use.node)
  )
    return undefined;
  const use = findUseOfParsedValue(context, site, fault);
  if (use === "rebuilt") return undefined;
  return {
    nodes: use && [use.node, ...toList(use.member)],
    "unused-claim": !use,
    possible: fault.optionality === "library",
    "in-test": isInTest(site.node) && !site.written && site.claimedBy !== undefined,
  };
}

const THROWING = words("throws untransferred");

/** A decorator may make a property with no initialiser an accessor, which no copy takes. TypeORM's lazy relations are such. */
function passesDecorator(checker: Checker, root: ts.Type, path: Path): boolean {
  const mayBeAccessor = (declaration: ts.Node): boolean =>
    ts.isPropertyDeclaration(declaration) && !declaration.initializer && isDecorated(declaration);
  return path.some(
    (step, index) =>
      step.kind === "property" &&
      typesAt(checker, root, path.slice(0, index))
        .flatMap((type) => nonNullishConstituentsOf(checker, type))
        .some((type) => type.getProperty(step.name)?.getDeclarations()?.some(mayBeAccessor)),
  );
}

/** Whether a `catch` is there for this very error: it guards nothing else, or does something else with the same value. */
function hasFallback({ use, origin }: Site, { optionality }: Fault): boolean {
  const clause = catchAround(use.node);
  const binding = origin && bindingOf(rootOf(origin.value));
  const isUsedAgain = (use: ts.Identifier): boolean =>
    contains(clause ?? use.parent, use) &&
    !ts.findAncestor(use, (each) => ts.isCallOrNewExpression(each) && isLogging(each));
  return (
    clause !== undefined &&
    clause.block.statements.length > 0 &&
    ((optionality !== undefined && clause.parent.tryBlock.statements.length === 1) ||
      (binding !== undefined && referencesTo(binding).some(isUsedAgain)))
  );
}

/** Whether a copy gets back what it lost, or was made to get what a `toJSON` gives. */
function isRestored(
  context: Context,
  { use: { node } }: Site,
  { path, messageId, detail, type }: Fault,
): boolean {
  const copy = parseAround(node) ?? node;
  if (!ts.isCallExpression(copy) || isCallOf(copy, "JSON.stringify")) return false;
  const { isOverwritten, mayBeRebuilt, reads } = usesOfValue(context, copy, path);
  const callsMethod = (read: ts.Expression): boolean =>
    type.getProperty(methodCallOn(read)?.method ?? "") !== undefined;
  const wantsResult =
    copy !== node &&
    detail === TO_JSON_RESULT &&
    !context.checker.getContextualType(copy) &&
    reads.some(accessOn) &&
    !reads.some(callsMethod);
  return (
    (path.length > 0 && isOverwritten) ||
    (mayBeRebuilt && CHANGES_OF_FORM.has(messageId as PlainMessageId)) ||
    wantsResult
  );
}

/** A helper that copies through JSON is called on whole states. What it loses matters if the copy is stored, and read for that. */
function isUnreadInCopy(
  context: Context,
  { use: { node, requirement } }: Site,
  { path, messageId }: Fault,
): boolean {
  const isCopy =
    requirement.inherited &&
    parseAround(requirement.inherited.end) &&
    messageId !== "throws" &&
    path.length > 0;
  return (
    Boolean(isCopy) &&
    ts.isCallExpression(node) &&
    !isDropped(node) &&
    usesOfValue(context, node, path).reads.length === 0
  );
}

function isParsed(context: SiteJudge, { node }: Value): boolean {
  return ts.isCallExpression(node) && context.sites().isParsing(node);
}

/** Whether a whole value has just come out of JSON, so that none of the faults in its type need be weighed. */
export function isOutOfJson(context: SiteJudge, site: Site): boolean {
  const node =
    site.constraint.key === "plain" && site.use.requirement.policy.isBuiltIn ? valueOf(site) : undefined;
  const found = { isParsed: false };
  const stopsAt = (value: Value): boolean => isParsed(context, value) && (found.isParsed = true);
  return (
    node !== undefined &&
    originsOf(context.checker, { node, path: [] }, stopsAt).next().done === true &&
    found.isParsed
  );
}

function weighPlain(context: SiteJudge, site: Site, fault: Fault): Evidence {
  const { origin, use } = site;
  if (!use.requirement.policy.isBuiltIn || fault.messageId === "proxy") return {};
  const search = {
    type: fault.type,
    mayBeAbsent: fault.optionality !== undefined,
    isClean: (value: Value) => isParsed(context, value),
  };
  const isAbsent =
    origin &&
    originsLack(context.checker, { node: origin.value, path: [...origin.rest, ...fault.path] }, search);
  if (
    isAbsent === true ||
    passesDecorator(context.checker, site.type, fault.path) ||
    (THROWING.has(fault.messageId) ? hasFallback(site, fault) : isRestored(context, site, fault))
  )
    return undefined;
  // A test writes the product's whole state for the few members that it needs.
  const isOfProduct = fault.member?.getDeclarations()?.every((each) => !isInTest(each)) ?? false;
  // An error with members of its own is logged for those.
  const isLeftOpen =
    fault.optionality !== undefined ||
    (fault.messageId === "errorEmptied" && addedMembersOf(fault.type).length > 0);
  return {
    // A round trip in a `catch` is the fallback for a value that could not be sent as it was.
    possible:
      fault.optionality === "library" ||
      (fault.optionality !== undefined &&
        parseAround(use.node) !== undefined &&
        ts.findAncestor(use.node, ts.isCatchClause) !== undefined),
    "unused-claim": isUnreadInCopy(context, site, fault),
    "log-only":
      isLeftOpen &&
      site.constraint instanceof PlainData &&
      site.constraint.boundary.profile.base === "json" &&
      isLogText(use.node),
    "in-test":
      isInTest(use.node) &&
      (fault.optionality !== undefined ||
        (fault.messageId !== "throws" && (isAssertedCopy(use.node) || isOfProduct))),
    "untyped-receiver":
      CHANGES_OF_FORM.has(fault.messageId as PlainMessageId) &&
      isNeverTyped(context.program, use.requirement),
  };
}

/** Whether a `filter` has looked at the key that may be missing, or with no key at the elements. */
function isSortedAfterFilter(
  checker: Checker,
  { use: { call, requirement }, origin }: Site,
  key: ts.Node | undefined,
): boolean {
  const list = origin?.value ?? (call && receiverOf(call.node));
  const member = key && descendants(key, ts.isPropertyAccessExpression).at(-1)?.name.text;
  return requirement.policy.isBuiltIn && list !== undefined && isFiltered(checker, list, member);
}

function weighOrder({ checker }: Context, site: Site, { messageId, type }: Fault): Evidence {
  const { constraint, use } = site;
  if (!(constraint instanceof Comparable)) return {};
  const { comparison, order } = constraint.options;
  const operand = comparison?.operation.left;
  if (messageId === "nullish" && isSortedAfterFilter(checker, site, operand)) return undefined;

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

function weighComparator({ checker }: Context, site: Site, { messageId, nodes = [] }: Fault): Evidence {
  if (
    ["missingTies", "bothMissingFirst", "oneSided", "bothFirst"].includes(messageId) &&
    isSortedAfterFilter(checker, site, nodes[0])
  )
    return undefined;
  return {
    "only-ties": ["neverZero", "bothMissingFirst", "bothFirst"].includes(messageId),
    "in-test": messageId === "missingTies" && isInTest(site.node),
  };
}

const BY_KEY: Partial<Record<string, (context: SiteJudge, site: Site, fault: Fault) => Evidence>> = {
  plain: weighPlain,
  parsed: weighClaim,
  comparable: weighOrder,
  comparator: weighComparator,
};

/** A type makes a suspect, and then the code gets its say. Nothing is left of a fault that it refutes. */
export function weigh(context: SiteJudge, site: Site, fault: Fault): Fault | undefined {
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
