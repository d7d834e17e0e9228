import { toList } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import { globalTypeNamed } from "../compiler/containers.js";
import { type Path, typesAt } from "../compiler/paths.js";
import { constituentsOf, isShapeless } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { verdictOn } from "../constraints/constraint.js";
import { PlainData } from "../constraints/plain/index.js";
import { valueOf } from "../constraints/slots.js";
import { traceSlot } from "../constraints/traced.js";
import type { Context, Fault, Verdict } from "../constraints/verdicts/verdict.js";
import { isTestedAway } from "../flow/evaluate-guards.js";
import { originsOf, stepsTo, type Value } from "../flow/query.js";
import { mayStop, reachesSite } from "../flow/questions/branching.js";
import { caughtPartsOf } from "../flow/questions/caught.js";
import { hiddenPartsOf, spreadPartsOf, undeclaredMembersOf } from "../flow/questions/hidden-parts.js";
import { isReplacedByType } from "../flow/questions/replaced.js";
import { isValue } from "../flow/questions/values.js";
import type { Site } from "../policy/model.js";
import { faultsOfProxies } from "./proxy-faults.js";

/** The faults in the visible values behind a site's `unknown` parts. */
function faultsBehindUnknown(context: Context, site: Site, value: ts.Expression): Fault[] {
  const { checker, graph } = context;
  const { node, requirement } = site.use;
  // A helper may test the whole value, as with `error instanceof Error`, and so keep it from the constraint.
  const partsOf = (type: ts.Type, within: Path, origin?: Value): readonly ts.Type[] => {
    const branchings = requirement.inherited?.branchings.filter(mayStop) ?? [];
    const reaches = (each: ts.Type): boolean =>
      branchings.every((branching) => reachesSite(graph, branching, node, each));
    const all = constituentsOf(checker, type);
    const reads = origin
      ? stepsTo(origin)
          .filter((step) => step.path.length === 0 && step.within.length === within.length)
          .map((step) => step.node)
      : within.length === 0
        ? [value]
        : [];
    const left = all.filter(
      (each) =>
        !reads.filter(isValue).some((read) => isTestedAway(checker, read, each)) &&
        !(origin && isReplacedByType(checker, origin, each)) &&
        (within.length > 0 || reaches(each)),
    );
    return left.length === all.length ? [type] : left;
  };
  const judge = (type: ts.Type, within: Path, origin?: Value): Fault[] =>
    partsOf(type, within, origin)
      .flatMap((each) => site.constraint.passedOn(context, site, within)?.judge(context, each).faults ?? [])
      .map((fault) => ({
        ...fault,
        path: [...within, ...fault.path],
        otherPaths: undefined,
      }));
  const errors = toList(globalTypeNamed(checker, "Error")).map((symbol) =>
    checker.getDeclaredTypeOfSymbol(symbol),
  );
  const caught = caughtPartsOf(graph, value).flatMap((within) =>
    errors.flatMap((type) => judge(type, within)),
  );
  return [
    ...hiddenPartsOf(graph, value).flatMap(({ type, within, origin }) => judge(type, within, origin)),
    ...caught.flatMap((fault) =>
      fault.messageId === "errorEmptied" ? { ...fault, messageId: "caught" } : [],
    ),
  ];
}

function faultsOfMembers(context: Context, { constraint }: Site, value: ts.Expression): Fault[] {
  return (constraint.judgeMember ? undeclaredMembersOf(context.graph, value) : [])
    .filter(({ within }) => constraint.isDeep || within.length === 1)
    .flatMap(({ type, within }) => constraint.judgeMember?.(context, type, within) ?? []);
}

function faultsOfSpreads(context: Context, { constraint }: Site, value: ts.Expression): Fault[] {
  return (
    constraint.judgeSpread && constraint.matchers?.deny.length ? spreadPartsOf(context.graph, value) : []
  )
    .filter(({ within }) => constraint.isDeep || within.length === 0)
    .flatMap(
      ({ type, within }) =>
        constraint.judgeSpread?.(context, type).faults.map((fault) => ({ ...fault, path: within })) ?? [],
    );
}

/** A filter: whether the project puts a faulty value into a part that a walk has passed over, as `failure: new Error()` does. */
export function mayFillLibraryPart(context: Context, site: Site): boolean {
  const { checker, graph } = context;
  const { constraint, origin } = site;
  if (!origin || !(constraint instanceof PlainData) || !constraint.boundary.skipsOptional) return false;
  const isOpen = (type: ts.Type): boolean =>
    !isShapeless(checker, type) && constraint.judge(context, type).unknown !== undefined;
  if (!isOpen(site.type)) return false;
  const typesOf = ({ node, path }: Value): readonly ts.Type[] =>
    typesAt(checker, checker.getTypeAtLocation(node), path);
  const isFaulty = (part: Value): boolean =>
    part.step !== undefined &&
    typesOf(part).some((type) => constraint.judge(context, type).faults.length > 0);
  const stopsAt = (part: Value): boolean =>
    isValue(part.node) && (isFaulty(part) || !typesOf(part).some(isOpen));
  const parts = originsOf(graph, origin.value, origin.rest, { parts: true, callers: true, stopsAt });
  return parts.find(isFaulty) !== undefined;
}

/** The verdict on a site's type, with the faults that only the value's origins show. */
export function verdictAt(context: Context, site: Site): Verdict {
  const verdict = verdictOn(context, site);
  const { constraint } = site;
  const [traced] = attemptEach(constraint.isTraced ? [site] : [], () => traceSlot(context, site) ?? []);
  // A policy that asks what a member holds has seen the site's type on its way.
  if (traced)
    return { ...verdict, faults: [...(constraint.isStandIn ? [] : verdict.faults), ...traced.faults] };
  const hidden = attemptEach(toList(valueOf(site)), (each) => [
    ...(verdict.faults.length === 0
      ? [...faultsOfSpreads(context, site, each), ...faultsOfMembers(context, site, each)]
      : []),
    ...(constraint.isDeep && /^(any|unresolved)$/.test(verdict.unknown?.cause ?? "")
      ? faultsBehindUnknown(context, site, each)
      : []),
    ...(constraint.rejectsProxies ? faultsOfProxies(context, each) : []),
  ]);
  return { ...verdict, faults: [...verdict.faults, ...hidden] };
}
