import { toList, words } from "../collections.js";
import { isInTest } from "../compiler/origin.js";
import type { Path } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { isDecorated } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  isCallOf,
  methodCallOn,
  parseAround,
  rootOf,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { PlainData } from "../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId, TO_JSON_RESULT } from "../constraints/plain/inspected-type.js";
import { valueOf } from "../constraints/slots.js";
import { addedMembersOf } from "../constraints/verdicts/shape.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { grade, possible } from "../flow/evidence.js";
import type { Graph } from "../flow/graph.js";
import { usesOf, type Value } from "../flow/query.js";
import { comesOnlyFrom, isFilledWithBrackets, originsLack } from "../flow/questions/contents.js";
import { membersAlong } from "../flow/questions/deletions.js";
import { hasFallback } from "../flow/questions/inspection.js";
import { isAssertedCopy, isExpectedToThrow, isLogText, mayBeLogging } from "../flow/questions/logs.js";
import { mayBeRevivedIn } from "../flow/questions/revival.js";
import { isDropped, isOverwrittenIn, readsIn, writtenPartsOf } from "../flow/questions/values.js";
import type { Site } from "../policy/model.js";
import { type Reason, REASONS } from "../reasons.js";
import type { ProgramSites } from "../sites/program-sites.js";
import { findUseOfParsedValue } from "./claims.js";
import { isUnlikely, mayBeDeleted } from "./optional-parts.js";
import { type Evidence, weighComparator, weighOrder } from "./order-evidence.js";
import { isNeverTyped } from "./typed-receivers.js";

/** What weighing a fault may consult. */
export interface SiteJudge extends Context {
  sites(): ProgramSites;
  /** The causes that the settings accept. */
  accepted: ReadonlySet<string>;
}

function weighClaim(context: SiteJudge, site: Site, fault: Fault): Evidence {
  if (
    ts.isCallExpression(site.use.node) &&
    !site.claimedBy &&
    !site.use.node.arguments.some(isFunctionLiteral) &&
    isDropped(context.graph, site.use.node)
  )
    return undefined;
  const use = findUseOfParsedValue(context, site, fault);
  if (use === "rebuilt") return undefined;
  return {
    nodes: use && [use.node, ...toList(use.member)],
    "unused-claim": !use,
    // What lies behind an ORM's relation is there only if the query asked for it.
    possible:
      fault.optionality === "library" ||
      mayBeDeleted(context, site, fault) ||
      passesDecorator(context.checker, site.type, fault.path.slice(0, -1)),
    "in-test": isInTest(site.node) && !site.written && site.claimedBy !== undefined,
  };
}

const THROWING = words("throws untransferred");

/** A decorator may make a property with no initialiser an accessor, which no copy takes. TypeORM's lazy relations are such. */
function passesDecorator(checker: Checker, root: ts.Type, path: Path): boolean {
  const mayBeAccessor = (declaration: ts.Node): boolean =>
    ts.isPropertyDeclaration(declaration) && !declaration.initializer && isDecorated(declaration);
  return membersAlong(checker, root, path).some((member) => member.getDeclarations()?.some(mayBeAccessor));
}

function isCaught(graph: Graph, { use, origin }: Site, { optionality }: Fault): boolean {
  const bindings = toList(origin && bindingOf(rootOf(origin.value)));
  return (
    use.requirement.inherited?.isCaught === true ||
    isExpectedToThrow(use.node) ||
    hasFallback(graph, use.node, bindings, optionality !== undefined)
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
  const uses = usesOf(context.graph, copy, path, { callers: true });
  const reads = readsIn(uses);
  const callsMethod = (read: ts.Expression): boolean =>
    type.getProperty(methodCallOn(read)?.method ?? "") !== undefined;
  const wantsResult =
    copy !== node &&
    detail === TO_JSON_RESULT &&
    !context.checker.getContextualType(copy) &&
    reads.some(accessOn) &&
    !reads.some(callsMethod);
  return (
    (path.length > 0 && isOverwrittenIn(context.graph, uses)) ||
    (CHANGES_OF_FORM.has(messageId as PlainMessageId) && mayBeRevivedIn(context.graph, uses)) ||
    wantsResult
  );
}

/** A helper that copies through JSON is called on whole states. What it loses matters if the copy is stored, and read for that. */
function isUnreadInCopy(
  context: Context,
  { use: { node, requirement } }: Site,
  { path, messageId, optionality }: Fault,
): boolean {
  const { inherited } = requirement;
  // So does the class of an optional part, in a copy that is made on the spot.
  const isDirect = !inherited && optionality !== undefined && messageId === "classLost";
  const copy = isDirect ? parseAround(node) : inherited && parseAround(inherited.end) && node;
  return (
    copy !== undefined &&
    ts.isCallExpression(copy) &&
    messageId !== "throws" &&
    path.length > 0 &&
    !isDropped(context.graph, copy) &&
    readsIn(usesOf(context.graph, copy, path, { callers: true })).length === 0
  );
}

function isParsed(context: SiteJudge, { node }: Value): boolean {
  return ts.isCallExpression(node) && context.sites().isParsing(node);
}

/** Whether a whole value has just come out of JSON, so that none of the faults in its type need be weighed. */
export function isOutOfJson(context: SiteJudge, site: Site): boolean {
  const node =
    site.constraint.key === "plain" && site.use.requirement.policy.isBuiltIn ? valueOf(site) : undefined;
  return (
    node !== undefined &&
    comesOnlyFrom(context.graph, { node, path: [] }, (value) => isParsed(context, value))
  );
}

/** In `log(error); res.status(500).json(error)`, the status tells the client, and the log keeps the message. */
function isLoggedAndSent(
  graph: Graph,
  { use: { node, requirement }, origin }: Site,
  { messageId, path }: Fault,
): boolean {
  const caught = messageId === "caught" && path.length === 0 && origin ? bindingOf(origin.value) : undefined;
  return (
    caught !== undefined &&
    !isCallOf(requirement.inherited?.end ?? node, "JSON.stringify") &&
    referencesTo(caught)
      .flatMap((each) => callTaking(each) ?? [])
      .some((call) => mayBeLogging(graph, call))
  );
}

function isUsedAsRecord(graph: Graph, { node, path }: { node: ts.Expression; path: Path }): boolean {
  return writtenPartsOf(graph, node, path).some(
    (each) => each.rest.length === 0 && ts.isExpression(each.node) && isFilledWithBrackets(graph, each.node),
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
  const value = origin && { node: origin.value, path: [...origin.rest, ...fault.path] };
  const isAbsent = value && originsLack(context.graph, value, search);
  if (
    isAbsent === true ||
    (value !== undefined &&
      familyOf(context.checker, fault.type) === "map" &&
      fault.messageId === "emptied" &&
      isUsedAsRecord(context.graph, value)) ||
    passesDecorator(context.checker, site.type, fault.path) ||
    (THROWING.has(fault.messageId) ? isCaught(context.graph, site, fault) : isRestored(context, site, fault))
  )
    return undefined;
  // A test writes the product's whole state for the few members that it needs.
  const isOfProduct = fault.member?.getDeclarations()?.every((each) => !isInTest(each)) ?? false;
  // An error with members of its own is logged for those.
  const isLeftOpen =
    fault.optionality !== undefined ||
    (fault.messageId === "errorEmptied" && addedMembersOf(context.checker, fault.type).length > 0);
  return {
    // A round trip in a `catch` is the fallback for a value that could not be sent as it was.
    possible:
      fault.optionality === "library" ||
      isLoggedAndSent(context.graph, site, fault) ||
      (value !== undefined && search.mayBeAbsent && isUnlikely(context, value, search)) ||
      mayBeDeleted(context, site, fault) ||
      (fault.optionality !== undefined &&
        parseAround(use.node) !== undefined &&
        ts.findAncestor(use.node, ts.isCatchClause) !== undefined),
    "unused-claim": isUnreadInCopy(context, site, fault),
    "log-only":
      isLeftOpen &&
      site.constraint instanceof PlainData &&
      site.constraint.boundary.profile.base === "json" &&
      [use.node, ...toList(use.requirement.inherited?.end)].some((each) => isLogText(context.graph, each)),
    "in-test":
      isInTest(use.node) &&
      (fault.optionality !== undefined ||
        (fault.messageId !== "throws" && (isAssertedCopy(use.node) || isOfProduct))),
    "untyped-receiver":
      CHANGES_OF_FORM.has(fault.messageId as PlainMessageId) &&
      isNeverTyped(context.program, use.requirement),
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
    (each) =>
      evidence[each] === true || [...(fault.reasons ?? []), ...(grade(fault.evidence) ?? [])].includes(each),
  );
  return {
    ...fault,
    evidence: [...(fault.evidence ?? []), ...reasons.map((each) => possible("harm", each, REASONS[each]))],
    nodes: evidence.nodes ?? fault.nodes,
    reasons: reasons.length > 0 ? reasons : undefined,
  };
}
