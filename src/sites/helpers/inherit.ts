import { LIMITS } from "../../budget.js";
import { toList } from "../../collections.js";
import { attempt } from "../../compiler/attempt.js";
import { parameterIn } from "../../compiler/call.js";
import type { Candidate } from "../../compiler/names/name-index.js";
import type { Path } from "../../compiler/paths.js";
import { symbolDeclaredBy } from "../../compiler/symbols.js";
import { bareNameOf, declaresType, holderOf, typeParametersOf } from "../../compiler/syntax/declarations.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { verdictOn } from "../../constraints/constraint.js";
import { pathsToInstances, type Slot, WHOLE } from "../../constraints/slots.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import { isIndex } from "../../flow/paths.js";
import { isDroppedOnWay } from "../../flow/query.js";
import { type Branching, branchingTo, isAboutSubject } from "../../flow/questions/branching.js";
import { hasFallback, checksBefore } from "../../flow/questions/inspection.js";
import { mayBeTransformed } from "../../flow/questions/transforms.js";
import { holdsFor } from "../../policy/conditions.js";
import {
  coversAnnotations,
  type Inherited,
  isInheritable,
  labelOf,
  type Policy,
  type RequiredUse,
  type Requirement,
  type Site,
} from "../../policy/model.js";
import type { Requirements } from "../../policy/requirements.js";
import { genericOwnerOf, type Helper, type HelperFinder, isComputed } from "./helpers.js";
import { type Route, routesTo } from "./routes.js";
import { tracedRoutesTo } from "./traced.js";

/** What a name is watched for: a policy, or a declaration that has a tag or may inherit. */
export type Source = Policy | ts.Node;

/** What inheriting needs to know of the sites, which in turn need to know what is inherited. */
export interface SiteSource extends Context {
  requirements: Requirements;
  /** Whether any constraint is traced. */
  isTracing: boolean;
  statesTraced(source: Source): boolean;
  inheritedBy(helper: Helper): readonly Requirement[];
  /** What holds at a node, whether its name is watched or not. */
  requirementsAt(node: Candidate): readonly Requirement[];
  candidatesAt(node: ts.Node): readonly Candidate[];
  usesAt(candidate: Candidate): readonly RequiredUse[];

  sitesOf(use: RequiredUse): Site[];
}

function inherit(
  helper: Helper,
  { requirement, node }: RequiredUse,
  own: Pick<Requirement, "constraint" | "slots" | "container">,
  how: Partial<Inherited>,
): Requirement[] {
  const { policy, inherited } = requirement;
  const chain = [helper, ...(inherited?.chain ?? [])];
  const start = {
    root: requirement,
    end: node,
    label: labelOf(requirement),
    dropsNullish: false,
    branchings: [],
  };
  // A helper that calls itself on a part of its argument would inherit ever longer paths.
  return chain.filter((each) => each === helper).length > LIMITS.nestings
    ? []
    : [
        {
          policy,
          declaration: helper,
          ...own,
          inherited: { ...start, ...inherited, isPack: false, chain, ...how },
        },
      ];
}

/** A test of another parameter was decided by the call that led here. */
function onlyAboutSubject(branching: Branching): Branching {
  return { ...branching, guards: branching.guards.filter((guard) => isAboutSubject(branching, guard)) };
}

function inheritAlong(context: Context, helper: Helper, site: Site, route: Route): Requirement[] {
  const { within, origin, isText } = route;
  const branching = hasBody(helper)
    ? branchingTo(context.graph, site.use.node, helper, route.reference, origin)
    : undefined;
  const checks = checksBefore(
    context.graph,
    site.use.node,
    route.variables,
    branching?.guards,
    site.constraint.isMetByCheck,
  );
  const below = site.use.requirement.inherited;
  const isCaught = below?.isCaught === true || hasFallback(context.graph, site.use.node, route.variables);
  const isLeftBehind = (path: Path): boolean => {
    // A spread leaves the object itself behind, but not what a list of types says of it.
    const isReplaced =
      origin && (path.length > 0 ? isDroppedOnWay(origin, path) : origin.isCopy && !site.constraint.matchers);
    if (isReplaced === true || (isText && !path.every(isIndex))) return true;
    return below?.isLeftBehind?.(origin?.isText ? [] : [...within, ...path]) ?? false;
  };
  // A secret is one whatever the helper asks about it.
  const constraint =
    checks === "inspected" && isText === undefined
      ? undefined
      : site.constraint.passedOn(context, site, route.within);
  const forwarded = Object.values(constraint?.helperSlots ?? {}).flat();
  const isOwn = ({ name }: Slot): boolean =>
    ts.isFunctionLike(helper) && parameterIn(helper, name) !== undefined;
  if (!constraint || !forwarded.every(isOwn)) return [];
  const own = { constraint, slots: [route.slot], container: holderOf(helper) ?? helper };
  return inherit(helper, site.use, own, {
    isPack: route.isPack,
    isLeftBehind,
    isText,
    isCaught,
    mayBeTransformed: below?.mayBeTransformed === true || (origin && mayBeTransformed(context.graph, origin)),
    branchings: [
      ...toList(branching),
      ...(within.length === 0 ? (below?.branchings ?? []) : []).map(onlyAboutSubject),
    ],
    ...(checks === "nullChecked" && { dropsNullish: true }),
  });
}

/** If a helper returns `JSON.parse(…)` unchanged and with no reviver, check the type that its callers give the result. */
function inheritResult(context: Context, helper: Helper, use: RequiredUse): Requirement[] {
  const { constraint, slots } = use.requirement;
  const isLifted =
    use.given(Object.values(constraint.helperSlots).flat())?.length !== 0 ||
    !holdsFor(context, use, undefined);
  const passed =
    constraint.isClaim && !isLifted
      ? constraint.passedOn(context, { type: context.checker.getAnyType(), node: use.node }, [])
      : undefined;
  return passed
    ? inherit(helper, use, { constraint: passed, slots, container: holderOf(helper) ?? helper }, {})
    : [];
}

/** What no one type parameter fills is looked for in the whole type that a use of the helper comes to. */
function inheritWhole({ checker }: Context, helper: Helper, use: RequiredUse): Requirement[] {
  const { constraint, slots, declaration, container, policy } =
    use.requirement.inherited?.root ?? use.requirement;
  const symbol = declaresType(declaration) ? symbolDeclaredBy(checker, declaration) : undefined;
  const isVisible = ts.isTypeAliasDeclaration(helper) || ts.isFunctionLike(helper);
  if (!symbol || !isVisible || !coversAnnotations(policy) || constraint.needsArguments) return [];
  const paths = pathsToInstances(declaration, symbol, slots);
  return inherit(
    helper,
    use,
    { constraint, container, slots: paths.map((path) => ({ name: WHOLE, path })) },
    {},
  );
}

/**
 * Whether whoever uses the helper has met this requirement before: to get the object that has the method, or an
 * argument of a constrained type. A report here would only repeat that one.
 */
function isMetEarlier(
  source: SiteSource,
  helper: Helper,
  { policy, constraint, slots }: Requirement,
): boolean {
  if (!coversAnnotations(policy) || !ts.isFunctionLike(helper)) return false;
  const isSame = (other: Requirement): boolean =>
    other.policy === policy && other.constraint.key === constraint.key;
  const name = slots[0]?.name ?? "";
  const owner = genericOwnerOf(helper) as Helper | undefined;
  const typeName = bareNameOf(helper.parameters.find((each) => keyOf(each.name) === name)?.type) ?? name;
  const holder = owner && holderOf(owner);
  const onOwner =
    holder && !typeParametersOf(helper).some((each) => each.name.text === typeName)
      ? [
          ...source.requirements.onContainer([holder]),
          ...source.requirements.onTags(holder),
          ...source.inheritedBy(owner),
        ]
      : [];
  if (
    onOwner.some(
      (other) =>
        isSame(other) && (other.slots.length === 0 || other.slots.some((slot) => slot.name === typeName)),
    )
  )
    return true;
  const uses = helper.parameters
    .flatMap(({ type }) => (type ? descendants(type, ts.isTypeNode) : []))
    .flatMap((node) => source.candidatesAt(node))
    .flatMap((candidate) => source.usesAt(candidate))
    .filter(({ requirement }) => isSame(requirement));
  const waitsForIt = (site: Site): boolean =>
    verdictOn(source, site).pending.some(({ parameter }) => parameter.getSymbol()?.getName() === name);
  return uses.some((use) => name === WHOLE || source.sitesOf(use).some(waitsForIt));
}

/** What a helper inherits from its candidates, given what is known so far of the helpers that it uses. */
export function summarise(
  source: SiteSource,
  helper: Helper,
  candidates: Iterable<Candidate<HelperFinder>>,
): Requirement[] {
  const inheritFromUse = (use: RequiredUse, { kind, node }: Candidate<HelperFinder>): Requirement[] => {
    if (kind.handedOnBy?.(node, source.graph) === helper) return inheritResult(source, helper, use);
    if (isComputed(helper, node) || use.requirement.slots[0]?.name === WHOLE)
      return inheritWhole(source, helper, use);
    const values = kind.inputsOf(node, source.graph).filter((each) => !ts.isTypeNode(each));
    return source.sitesOf(use).flatMap((site) => {
      const traced = tracedRoutesTo(source, helper, site);
      const routes = traced.length > 0 ? traced : routesTo(source, helper, site, values);
      return routes.flatMap((route) => inheritAlong(source, helper, site, route));
    });
  };
  const inheritFrom = (candidate: Candidate<HelperFinder>): Requirement[] =>
    source
      .usesAt(candidate)
      .filter(({ requirement }) => isInheritable(requirement.policy))
      .flatMap((use) => inheritFromUse(use, candidate))
      .filter((requirement) => !isMetEarlier(source, helper, requirement));
  return [...candidates]
    .sort((a, b) => a.node.pos - b.node.pos)
    .flatMap((candidate) =>
      attempt(
        candidate.node,
        () => inheritFrom(candidate),
        () => [],
      ),
    );
}
