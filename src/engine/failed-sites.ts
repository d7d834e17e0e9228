import { LIMITS, meter } from "../budget.js";
import { append, firstDefined, groupBy, once } from "../collections.js";
import { attempt, attemptEach, noteInterruption } from "../compiler/attempt.js";
import type { Path } from "../compiler/paths.js";
import { functionReturning } from "../compiler/syntax/functions.js";
import { invocationAround } from "../compiler/syntax/invocations.js";
import {
  constituentsOf,
  isShapeless,
  primitiveOf,
  reachableTypes,
  typeArgumentsOf,
} from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { Context, Fault, Verdict } from "../constraints/verdicts/verdict.js";
import type { Graph } from "../flow/graph.js";
import { guardsOf } from "../flow/guards.js";
import { usesOf, type Value } from "../flow/query.js";
import { checksBefore } from "../flow/questions/inspection.js";
import { isValue, variablesOnWay } from "../flow/questions/values.js";
import { type FailedSite, isSamePolicy, type Site } from "../policy/model.js";
import type { Reason } from "../reasons.js";
import { isHelper } from "../sites/helpers/helpers.js";
import { looseFlowsAt } from "../sites/helpers/routes.js";
import { IS_FILTERING } from "../switches.js";
import { causeOfFault } from "./causes.js";
import { gradeFault } from "./grading/index.js";
import { isOutOfJson } from "./grading/path.js";
import type { SiteJudge } from "./grading/suspect.js";
import { mayFillLibraryPart, verdictAt } from "./hidden-faults.js";

/** No message tells of more. */
export const MAX_FAULTS = 64;

/** Of several arguments that a type was inferred from, the one that brought the fault in. */
function blame(context: SiteJudge, site: Site, fault: Fault): ts.Node {
  const { checker } = context;
  const partsOf = (type: ts.Type): ts.Type[] => [
    ...typeArgumentsOf(checker, type),
    ...type.getCallSignatures().map((each) => each.getReturnType()),
  ];
  const brings = (type: ts.Type): boolean => {
    const widened = constituentsOf(checker, type).map((constituent) =>
      checker.getBaseTypeOfLiteralType(constituent),
    );
    return (
      widened.includes(fault.type) ||
      (fault.path.length > 0 &&
        site.constraint.judge(context, type).faults.some((each) => each.type === fault.type))
    );
  };
  const sources = fault.messageId === "duplicate" ? site.sources?.toReversed() : site.sources;
  return (
    sources?.find((source) =>
      reachableTypes(checker, checker.getTypeAtLocation(source), partsOf).some(brings),
    ) ?? site.node
  );
}

/** A helper's `unknown` parameter is no fault of the helper's, if its callers answer for it. */
function isLeftToCallers({ checker, graph }: Context, site: Site, { type }: Fault): boolean {
  if (type.flags & ts.TypeFlags.Any || !isShapeless(checker, type)) return false;
  return looseFlowsAt(graph, site).some(
    ({ parameter, origin }) =>
      isHelper(parameter.parent) &&
      checksBefore(graph, site.use.node, variablesOnWay(origin), guardsOf(site.use.node)) !== "inspected",
  );
}

/** The type that is written for what an expression is put into: a variable, a cast or a function's result. */
function writtenTypeTaking(graph: Graph, expression: ts.Node): ts.Node | undefined {
  const stopsAt = ({ node }: Value): boolean =>
    !isValue(node) ||
    ts.isAssertionExpression(node.parent) ||
    ts.isSatisfiesExpression(node.parent) ||
    (invocationAround(node) ?? functionReturning(node)) !== undefined;
  const start = ts.isObjectLiteralElement(expression) ? expression.parent : expression;
  const [use] = ts.isExpression(start)
    ? usesOf(graph, start, [], { parts: true, changes: false, stopsAt }).ends.filter((end) => end.isStopped)
    : [];
  if (!use) return undefined;
  const [{ node }, fn] = [use, functionReturning(use.node)];
  const written = (fn ?? (isValue(node) ? node.parent : node)) as Partial<ts.VariableDeclaration>;
  // The context of a call, or of a function literal, gives its type to what goes in.
  const outer = fn ?? invocationAround(node);
  return written.type ?? (outer && writtenTypeTaking(graph, outer));
}

/** A call that gives text, as the inner one of `JSON.stringify({ tags, text: JSON.stringify(others) })` does, hands no object on. */
function mayPassOn({ checker }: Graph, { use: { node } }: Site, type: ts.Type): boolean {
  return (
    !ts.isCallExpression(node) ||
    primitiveOf(type) !== undefined ||
    !primitiveOf(checker.getTypeAtLocation(node))
  );
}

/** One fault, one report: not again by an outer site, by an annotation's initialiser, or by a second policy. */
function withoutRepeats(graph: Graph, failedSites: readonly FailedSite[]): FailedSite[] {
  const inside = new Map<ts.Node, FailedSite[]>();
  for (const failed of failedSites)
    for (let at = failed.site.use.node; !ts.isSourceFile(at) && !ts.isStatement(at); at = at.parent)
      append(inside, at, failed);
  const reported = new Map<ts.Node, FailedSite[]>();
  return failedSites.flatMap((failed): FailedSite[] => {
    const { site, node } = failed;
    const { use, constraint } = site;
    const underSamePolicy = (within: ts.Node | undefined): FailedSite[] =>
      (within && inside.get(within))?.filter(
        ({ site: other }) =>
          isSamePolicy(other.use.requirement.policy, use.requirement.policy) &&
          other.use.node !== use.node &&
          other.constraint.isClaim === constraint.isClaim,
      ) ?? [];
    const place = constraint.mergesAt(node);
    const [annotation] = underSamePolicy(writtenTypeTaking(graph, ts.isBlock(use.node) ? node : use.node));
    const inner =
      place && place !== node
        ? []
        : underSamePolicy(ts.isCallExpression(use.node) && !site.origin && !site.written ? use.node : node);
    const [first, ...others] = failed.faults.filter(
      ({ type }) =>
        !inner.some(
          ({ site: other, faults }) =>
            faults.some((each) => each.type === type) && mayPassOn(graph, other, type),
        ),
    );
    if (annotation ?? !first) (annotation ?? inner[0])?.repeats.push(site);
    if (annotation ?? !first) return [];
    const earlier = reported.get(place ?? node)?.find(({ faults }) => place ?? faults[0].type === first.type);
    earlier?.alongside.push(site);
    if (earlier) return [];
    const kept: FailedSite = { ...failed, faults: [first, ...others] };
    append(reported, place ?? node, kept);
    return [kept];
  });
}

/** The sites that fail a constraint of one of these classes. `counts` picks the faults that a rule's options ask for. */
export type IsReported = (reasons: readonly Reason[] | undefined) => boolean;

/** The faults of a verdict that the code does not refute, with their reasons. Those without any come first. */
export function faultsAt(context: SiteJudge, site: Site, verdict: Verdict, isReported: IsReported): Fault[] {
  const faults: Fault[] = [];
  const start = meter.steps;
  for (const fault of verdict.faults.length > 0 && isOutOfJson(context, site) ? [] : verdict.faults) {
    if (faults.length === MAX_FAULTS) break;
    // Each fault has a budget of its own, and a compiler's syntax tree has thousands of faults.
    if (meter.steps - start > LIMITS.steps) {
      noteInterruption(site.node, "limit");
      break;
    }
    const isLeft =
      isLeftToCallers(context, site, fault) || site.use.requirement.inherited?.isLeftBehind?.(fault.path);
    const gradeAt = (path: Path): Fault | undefined => {
      const graded = gradeFault(context, site, { ...fault, path });
      return graded.isRefuted ? undefined : graded;
    };
    const graded =
      isReported(fault.reasons) && !isLeft
        ? attempt(
            site.node,
            () => gradeAt(fault.path) ?? firstDefined(fault.otherPaths?.() ?? [], gradeAt),
            () => undefined,
          )
        : undefined;
    const isAccepted = (): boolean =>
      context.accepted.size > 0 && context.accepted.has(causeOfFault(context, site, fault).id);
    if (graded && isReported(graded.reasons) && !isAccepted()) faults.push(graded);
  }
  return [...faults.filter(({ reasons }) => !reasons), ...faults.filter(({ reasons }) => reasons)];
}

/** A library's optional parts are looked into only if a fault there may be reported: by an option, or as the project's own doing. */
export function asAsked(context: Context, site: Site, isReported: IsReported): Site {
  return isReported(["possible"]) ||
    !IS_FILTERING ||
    attempt(
      site.node,
      () => mayFillLibraryPart(context, site),
      () => false,
    )
    ? { ...site, constraint: site.constraint.exhaustively() }
    : site;
}

export function failedSitesAmong(
  context: SiteJudge,
  sites: readonly Site[],
  isReported: IsReported,
): FailedSite[] {
  const failedSites = attemptEach(sites, (given): FailedSite[] => {
    const site = asAsked(context, given, isReported);
    const verdict = verdictAt(context, site);
    const [first, ...others] = faultsAt(context, site, verdict, isReported);
    if (!first && verdict.unknown?.cause === "limit") noteInterruption(site.node, "limit");
    return first
      ? [
          {
            site,
            node: blame(context, site, first),
            faults: [first, ...others],
            alongside: [],
            repeats: [],
          },
        ]
      : [];
  });
  // A built-in policy on an annotation is about the values that it governs, so those have the last word.
  const governed = once(() =>
    groupBy(
      sites.filter(({ origin }) => origin),
      (site) => writtenTypeTaking(context.graph, site.node),
    ),
  );
  const isRefuted = ({ site: { use } }: FailedSite): boolean => {
    const { policy } = use.requirement;
    const values =
      policy.isBuiltIn && ts.isTypeNode(use.node)
        ? governed()
            .get(use.node)
            ?.filter((each) => isSamePolicy(each.use.requirement.policy, policy))
        : undefined;
    return (
      values !== undefined &&
      values.length > 0 &&
      !failedSites.some(({ site }) => values.some((each) => each.use === site.use))
    );
  };
  const failedUses = new Set(failedSites.flatMap(({ site }) => (site.slot?.isSecondary ? [] : site.use)));
  const byUse = groupBy(failedSites, ({ site }) => site.use.node);
  // `err("low")` makes an `Err`, and so a `Result` as well.
  const isMadeTwice = ({ site, faults: [{ type }] }: FailedSite): boolean =>
    !site.slot &&
    !site.origin &&
    (byUse.get(site.use.node) ?? []).some(
      ({ site: other, faults }) =>
        other.slot !== undefined &&
        isSamePolicy(other.use.requirement.policy, site.use.requirement.policy) &&
        context.checker.isTypeAssignableTo(faults[0].type, type),
    );
  const isSecond = (failed: FailedSite): boolean =>
    (failed.site.slot?.isSecondary === true && failedUses.has(failed.site.use)) || isMadeTwice(failed);
  return withoutRepeats(
    context.graph,
    failedSites.filter((failed) => !isRefuted(failed) && !isSecond(failed)),
  );
}
