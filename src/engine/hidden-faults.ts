import { toList } from "../collections.js";
import { globalTypeNamed } from "../compiler/containers.js";
import { attemptEach } from "../compiler/attempt.js";
import type { Path } from "../compiler/paths.js";
import { constituentsOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { verdictOn } from "../constraints/constraint.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault, Verdict } from "../constraints/verdicts/verdict.js";
import { caughtPartsOf } from "../flow/caught.js";
import { isTestedAway } from "../flow/evaluate-guards.js";
import { hiddenPartsOf, undeclaredMembersOf, spreadPartsOf } from "../flow/hidden-parts.js";
import { reachesSite } from "../flow/parameters.js";
import type { Site } from "../policy/model.js";
import { faultsOfProxies } from "./proxy-faults.js";

/** The faults in the visible values behind a site's `unknown` parts. */
function faultsBehindUnknown(context: Context, site: Site, value: ts.Expression): Fault[] {
  const { checker } = context;
  const { node, requirement } = site.use;
  // A helper may test the whole value, as with `error instanceof Error`, and so keep it from the constraint.
  const partsOf = (type: ts.Type, within: Path): readonly ts.Type[] => {
    const branchings = requirement.inherited?.branchings.filter(({ guards }) => guards.length > 0) ?? [];
    const reaches = (each: ts.Type): boolean =>
      !isTestedAway(checker, value, each) &&
      branchings.every((branching) => reachesSite(checker, branching, node, each));
    const all = constituentsOf(checker, type);
    return within.length > 0 || all.every(reaches) ? [type] : all.filter(reaches);
  };
  const judge = (type: ts.Type, within: Path): Fault[] =>
    partsOf(type, within)
      .flatMap((each) => site.constraint.passedOn(context, site, within)?.judge(context, each).faults ?? [])
      .map((fault) => ({
        ...fault,
        path: [...within, ...fault.path],
        otherPaths: undefined,
      }));
  const errors = toList(globalTypeNamed(checker, "Error")).map((symbol) =>
    checker.getDeclaredTypeOfSymbol(symbol),
  );
  const caught = caughtPartsOf(checker, value).flatMap((within) =>
    errors.flatMap((type) => judge(type, within)),
  );
  return [
    ...hiddenPartsOf(checker, value).flatMap(({ type, within }) => judge(type, within)),
    ...caught.flatMap((fault) =>
      fault.messageId === "errorEmptied" ? { ...fault, messageId: "caught" } : [],
    ),
  ];
}

function faultsOfMembers(context: Context, { constraint }: Site, value: ts.Expression): Fault[] {
  return (constraint.judgeMember ? undeclaredMembersOf(context.checker, value) : [])
    .filter(({ within }) => constraint.isDeep || within.length === 1)
    .flatMap(({ type, within }) => constraint.judgeMember?.(context, type, within) ?? []);
}

function faultsOfSpreads(context: Context, { constraint }: Site, value: ts.Expression): Fault[] {
  return (
    constraint.judgeSpread && constraint.matchers?.deny.length ? spreadPartsOf(context.checker, value) : []
  )
    .filter(({ within }) => constraint.isDeep || within.length === 0)
    .flatMap(
      ({ type, within }) =>
        constraint.judgeSpread?.(context, type).faults.map((fault) => ({ ...fault, path: within })) ?? [],
    );
}

/** The verdict on a site's type, with the faults that only the value's origins show. */
export function verdictAt(context: Context, site: Site): Verdict {
  const verdict = verdictOn(context, site);
  const { constraint } = site;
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
