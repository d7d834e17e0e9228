import { ts } from "../compiler.js";
import { type LooseFlow, looseFlowsInto } from "../flow/carriers.js";
import { treatmentBefore } from "../flow/inspection.js";
import type { Constraint, Slot } from "../policy/model.js";
import type { Path } from "../program/paths.js";
import { isShapeless } from "../program/types.js";
import { annotationOf, bareNameOf, holderOf, nameOf, typeParametersOf } from "../syntax/declarations.js";
import { keyOf } from "../syntax/expressions.js";
import { isInvocation } from "../syntax/invocations.js";
import type { Binding } from "../syntax/scopes.js";
import { instantiatedNameOf } from "../syntax/type-outline.js";
import { descendants } from "../syntax/walk.js";
import { judge, type Requirement } from "../traits/requirement.js";
import type { Pending } from "../traits/verdict.js";
import { findAt } from "./find.js";
import {
  genericOwnerOf,
  type Host,
  isObjectMethod,
  provenanceIn,
  type SiteNode,
  sitesInHost,
  valuesGivenTo,
} from "./hosts.js";
import type { Demand, Scope, Site } from "./site.js";
import { verdictAt } from "./verdicts.js";

/** A constraint passes through this many helpers at most. `docs/limits.md` states it. */
export const MAX_CHAIN = 16;

/** One way in which what a host's user chooses reaches a site. */
interface Route {
  slot: Slot;
  within: Path;
  isPack: boolean;
  bindings: Iterable<Binding>;
}

function isParameterOf(host: ts.Node, binding: Binding): binding is ts.ParameterDeclaration {
  return ts.isParameter(binding) && binding.parent === host;
}

function genericRoute(
  host: Host,
  site: Site,
  { parameter, part, path, isPack = false }: Pending,
): Route | undefined {
  const declaration = parameter.getSymbol()?.getDeclarations()?.find(ts.isTypeParameterDeclaration);
  if (!declaration) return undefined;
  const name = declaration.name.text;
  const { bindings } = provenanceIn(
    host,
    site.written ? [] : site.origin ? [site.origin.value] : valuesGivenTo(site.use as SiteNode),
  );
  const route = { within: path, isPack, bindings };
  const carriers = [...bindings].filter(
    (each) => ts.isParameter(each) && bareNameOf(annotationOf(each)) === name,
  );
  if (typeParametersOf(host).includes(declaration)) {
    // What comes in through a method of the object that a factory returns is that method's affair.
    const belongsToMethod =
      carriers.length > 0 && carriers.every((each) => each.parent !== host && isObjectMethod(each.parent));
    return belongsToMethod ? undefined : { ...route, slot: { name, path: part } };
  }
  // A method's argument may be narrower than the type parameter of its class.
  const [carrier] = carriers;
  const argument =
    carriers.length === 1 && carrier && isParameterOf(host, carrier) && !ts.isConstructorDeclaration(host)
      ? keyOf(carrier.name)
      : undefined;
  if (argument !== undefined && !isPack) return { ...route, slot: { name: argument, path: part } };
  const owner = genericOwnerOf(host);
  return owner && typeParametersOf(owner).includes(declaration)
    ? { ...route, slot: { name, path: part } }
    : undefined;
}

/** The parameters typed `unknown`, `any` or `object` that reach a site as they came in. */
export function looseFlowsAt(checker: ts.TypeChecker, { origin, requirement }: Site): LooseFlow[] {
  const isDeep = requirement.kind === "plain" || requirement.kind === "readonly";
  return (origin ? looseFlowsInto(origin.value) : []).filter(({ parameter, reference, within }) => {
    const type = checker.getTypeAtLocation(reference);
    const isUnnarrowed =
      isShapeless(checker, type) ||
      checker.getNonNullableType(type) ===
        checker.getNonNullableType(checker.getTypeAtLocation(parameter.name));
    return isUnnarrowed && (within.length === 0 || (isDeep && origin?.rest.length === 0));
  });
}

function routesTo(scope: Scope, host: Host, site: Site): Route[] {
  const generic = verdictAt(scope, site).pending.flatMap(
    (pending) => genericRoute(host, site, pending) ?? [],
  );
  const loose = looseFlowsAt(scope.checker, site)
    .filter(({ parameter }) => parameter.parent === host)
    .map(({ parameter, within, bindings }) => ({
      slot: { name: parameter.name.text, path: site.origin?.rest ?? [] },
      within,
      isPack: false,
      bindings,
    }));
  // What fails in the body is reported there, as `any` is by an allow list.
  const failsInBody = (): boolean =>
    judge(scope, site.requirement, site.type, false).faults.some(({ type }) => type.flags & ts.TypeFlags.Any);
  return loose.length > 0 && failsInBody() ? generic : [...generic, ...loose];
}

function passedOn(scope: Scope, site: Site, within: Path): Requirement {
  const { requirement } = site;
  if (requirement.kind !== "plain") return requirement;
  const { promised, receiver } = requirement;
  const keepsPromise =
    receiver !== "typed" ||
    !promised ||
    (!isShapeless(scope.checker, promised) && scope.checker.isTypeAssignableTo(site.type, promised));
  return {
    ...requirement,
    promised: undefined,
    receiver: keepsPromise ? receiver : "untyped",
    within: [...(requirement.within ?? []), ...within],
  };
}

function demandFor(scope: Scope, host: Host, site: Site, route: Route): Demand | undefined {
  const { demand, liftedBy, requirement } = site;
  const treatment = treatmentBefore(site.use, route.bindings);
  const chain = [nameOf(holderOf(host) ?? host) ?? "", ...(demand.inherited?.chain ?? [])];
  const forwardsOwn =
    liftedBy === undefined ||
    (ts.isFunctionLike(host) && host.parameters.some(({ name }) => keyOf(name) === liftedBy));
  if (treatment === "inspected" || chain.length > MAX_CHAIN || !forwardsOwn) return undefined;
  const comparator = liftedBy === undefined ? [] : [{ name: liftedBy, path: [] }];
  const constraint: Constraint =
    requirement.kind === "comparable"
      ? { kind: "comparable", order: requirement.order, comparator, key: [] }
      : demand.constraint;
  return {
    policy: demand.policy,
    constraint,
    slots: [route.slot],
    declaration: host,
    container: holderOf(host) ?? host,
    inherited: {
      requirement: passedOn(scope, site, route.within),
      chain,
      end: demand.inherited?.end ?? site.use,
      label: site.label,
      isPack: route.isPack,
      dropsNullish: treatment === "nullChecked" || (demand.inherited?.dropsNullish ?? false),
    },
  };
}

/**
 * Whether whoever uses the host has met this demand before: to get the object that has the method, or an
 * argument of a constrained type. A report here would only repeat that one.
 */
function isMetEarlier(scope: Scope, host: Host, { policy, constraint, slots }: Demand): boolean {
  if (!policy.annotations || !ts.isFunctionLike(host)) return false;
  const isSame = (other: Demand): boolean =>
    other.policy === policy && other.constraint.kind === constraint.kind;
  const name = slots[0]?.name ?? "";
  const owner = genericOwnerOf(host) as Host | undefined;
  const typeName = bareNameOf(host.parameters.find((each) => keyOf(each.name) === name)?.type) ?? name;
  const holder = owner && holderOf(owner);
  const onOwner =
    holder && !typeParametersOf(host).some((each) => each.name.text === typeName)
      ? [
          ...scope.registry.onContainer([holder]),
          ...scope.registry.onTags(holder),
          ...scope.inheritedBy(owner),
        ]
      : [];
  if (
    onOwner.some(
      (other) =>
        isSame(other) && (other.slots.length === 0 || other.slots.some((slot) => slot.name === typeName)),
    )
  )
    return true;
  const file = host.getSourceFile();
  return host.parameters
    .flatMap(({ type }) =>
      type ? descendants(type, (node): node is SiteNode => instantiatedNameOf(node) !== undefined) : [],
    )
    .filter((node) => !isInvocation(node) && scope.names.mayBeConstrained(node, file))
    .flatMap((node) => findAt(scope, node).sites)
    .some(
      (site) =>
        isSame(site.demand) &&
        verdictAt(scope, site).pending.some(({ parameter }) => parameter.getSymbol()?.getName() === name),
    );
}

/** What a host inherits, given what is known so far of the helpers that it uses. */
export function summarise(scope: Scope, host: Host): Demand[] {
  const file = host.getSourceFile();
  return sitesInHost(host, (node) => scope.names.mayBeConstrained(node, file))
    .flatMap((node) => findAt(scope, node).sites)
    .filter(({ requirement }) => requirement.kind !== "comparable" || !requirement.isUniform)
    .flatMap((site) =>
      routesTo(scope, host, site).flatMap((route) => demandFor(scope, host, site, route) ?? []),
    )
    .filter((demand) => !isMetEarlier(scope, host, demand));
}
