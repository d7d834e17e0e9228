import { packagesIn } from "../catalog/entry.js";
import { PROXY_MAKERS } from "../catalog/proxies.js";
import { toList } from "../collections.js";
import { globalTypeNamed } from "../compiler/containers.js";
import { attemptEach } from "../compiler/failures.js";
import { isFromPackage } from "../compiler/origin.js";
import type { Path } from "../compiler/paths.js";
import { dottedNameOf } from "../compiler/syntax/expressions.js";
import { constituentsOf } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import { verdictOn } from "../constraints/constraint.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault, Verdict } from "../constraints/verdicts/verdict.js";
import { isTestedAway } from "../flow/guards.js";
import { caughtPartsOf, hiddenPartsOf, proxiesIn, spreadPartsOf } from "../flow/hidden-parts.js";
import { reachesSite } from "../flow/parameters.js";
import type { Site } from "../policy/model.js";
import { resolveDeclarations } from "../sites/call/requirements.js";
import { code } from "../wording.js";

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

function faultsOfProxies({ checker, program }: Context, value: ts.Expression): Fault[] {
  const makers = PROXY_MAKERS.filter(({ packageName }) => packagesIn(program).has(packageName));
  const makesProxy = (call: ts.CallExpression): number | undefined =>
    makers.find(
      ({ packageName, name }) =>
        dottedNameOf(call.expression) === name &&
        resolveDeclarations({ checker }, call.expression).some((each) => isFromPackage(each, packageName)),
    )?.depth;
  return (makers.length > 0 ? proxiesIn(checker, value, makesProxy) : []).map(({ within, type, maker }) => ({
    messageId: "proxy",
    path: within,
    type,
    detail: code(maker.expression.getText()),
  }));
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
    ...(verdict.faults.length === 0 ? faultsOfSpreads(context, site, each) : []),
    ...(constraint.isDeep && /^(any|unresolved)$/.test(verdict.unknown?.cause ?? "")
      ? faultsBehindUnknown(context, site, each)
      : []),
    ...(constraint.rejectsProxies ? faultsOfProxies(context, each) : []),
  ]);
  return { ...verdict, faults: [...verdict.faults, ...hidden] };
}
