import type { Candidate } from "../candidates/watchlist.js";
import { ts, tsutils } from "../compiler.js";
import { verdictOn } from "../constraints/constraint.js";
import { Parsed } from "../constraints/parsed.js";
import { pathsToInstances, type Slot, WHOLE } from "../constraints/slots.js";
import { type LooseFlow, looseFlowsInto } from "../flow/carriers.js";
import { treatmentBefore } from "../flow/inspection.js";
import { holdsFor } from "../policy/conditions.js";
import {
  coversAnnotations,
  type Inherited,
  labelOf,
  type RequiredUse,
  type Requirement,
  type Site,
} from "../policy/model.js";
import type { Requirements } from "../policy/requirements.js";
import { parameterIn } from "../program/call.js";
import type { Path } from "../program/paths.js";
import { symbolDeclaredBy } from "../program/symbols.js";
import { genericOf, isShapeless, typeArgumentsOf } from "../program/types.js";
import {
  annotationOf,
  bareNameOf,
  declaresType,
  holderOf,
  nameOf,
  typeParametersOf,
} from "../syntax/declarations.js";
import { keyOf } from "../syntax/expressions.js";
import type { Binding } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import type { Context, Pending } from "../verdicts/verdict.js";
import { genericOwnerOf, type Helper, isComputed, isObjectMethod, provenanceIn } from "./helpers.js";

/** A constraint passes through this many helpers at most. `docs/limits.md` states it. */
export const MAX_CHAIN = 16;
const MAX_SEARCH = 6;

/** What inheriting needs to know of the sites, which in turn need to know what is inherited. */
export interface SiteSource extends Context {
  requirements: Requirements;
  inheritedBy(helper: Helper): readonly Requirement[];
  candidatesAt(node: ts.Node): readonly Candidate[];
  usesAt(candidate: Candidate): readonly RequiredUse[];
  sitesOf(use: RequiredUse): Site[];
}

/** One way in which what a helper's user chooses reaches a site. */
interface Route {
  slot: Slot;
  within: Path;
  isPack: boolean;
  bindings: Iterable<Binding>;
}

function isParameterOf(helper: ts.Node, binding: Binding): binding is ts.ParameterDeclaration {
  return ts.isParameter(binding) && binding.parent === helper;
}

function genericRoute(
  helper: Helper,
  site: Site,
  inputs: readonly ts.Node[],
  { parameter, part, path, isPack = false }: Pending,
): Route | undefined {
  const declaration = parameter.getSymbol()?.getDeclarations()?.find(ts.isTypeParameterDeclaration);
  if (!declaration) return undefined;
  const name = declaration.name.text;
  const { bindings } = provenanceIn(helper, site.written ? [] : site.origin ? [site.origin.value] : inputs);
  const route = { within: path, isPack, bindings };
  const carriers = [...bindings].filter(
    (each) => ts.isParameter(each) && bareNameOf(annotationOf(each)) === name,
  );
  if (typeParametersOf(helper).includes(declaration)) {
    // What comes in through a method of the object that a factory returns is that method's affair.
    const belongsToMethod =
      carriers.length > 0 && carriers.every((each) => each.parent !== helper && isObjectMethod(each.parent));
    return belongsToMethod ? undefined : { ...route, slot: { name, path: part } };
  }
  // A method's argument may be narrower than the type parameter of its class.
  const [carrier] = carriers;
  const argument =
    carriers.length === 1 && carrier && isParameterOf(helper, carrier) && !ts.isConstructorDeclaration(helper)
      ? keyOf(carrier.name)
      : undefined;
  if (argument !== undefined && !isPack) return { ...route, slot: { name: argument, path: part } };
  const owner = genericOwnerOf(helper);
  return owner && typeParametersOf(owner).includes(declaration)
    ? { ...route, slot: { name, path: part } }
    : undefined;
}

/** The parameters typed `unknown`, `any` or `object` that reach a site as they came in. */
export function looseFlowsAt(checker: ts.TypeChecker, { origin, constraint: { isDeep } }: Site): LooseFlow[] {
  return (origin ? looseFlowsInto(origin.value) : []).filter(({ parameter, reference, within }) => {
    const type = checker.getTypeAtLocation(reference);
    const isUnnarrowed =
      isShapeless(checker, type) ||
      checker.getNonNullableType(type) ===
        checker.getNonNullableType(checker.getTypeAtLocation(parameter.name));
    return isUnnarrowed && (within.length === 0 || (isDeep && origin?.rest.length === 0));
  });
}

/** A named type at the top of a file holds a helper's type parameter only through its arguments, which spares walking it. */
function mayHoldParameter(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  const holds = (inner: ts.Type): boolean =>
    depth > MAX_SEARCH || mayHoldParameter(checker, inner, depth + 1);
  if (type.isUnionOrIntersection()) return type.types.some(holds);
  if (!tsutils.isObjectType(type)) return (type.flags & ts.TypeFlags.Instantiable) !== 0;
  const named = type.aliasSymbol ?? (genericOf(type).isClassOrInterface() ? type.getSymbol() : undefined);
  const isAtTop = named?.getDeclarations()?.every((each) => !ts.findAncestor(each, ts.isFunctionLike));
  return !isAtTop || (type.aliasTypeArguments ?? typeArgumentsOf(checker, type)).some(holds);
}

function routesTo(context: Context, helper: Helper, site: Site, inputs: readonly ts.Node[]): Route[] {
  const pending =
    mayHoldParameter(context.checker, site.type) || site.open ? verdictOn(context, site).pending : [];
  const generic = pending.flatMap((each) => genericRoute(helper, site, inputs, each) ?? []);
  const loose = looseFlowsAt(context.checker, site)
    .filter(({ parameter }) => parameter.parent === helper)
    .map(({ parameter, within, bindings }) => ({
      slot: { name: parameter.name.text, path: site.origin?.rest ?? [] },
      within,
      isPack: false,
      bindings,
    }));
  // What fails in the body is reported there, as `any` is by an allow list.
  const failsInBody = (): boolean =>
    site.constraint.judge(context, site.type).faults.some(({ type }) => type.flags & ts.TypeFlags.Any);
  return loose.length > 0 && failsInBody() ? generic : [...generic, ...loose];
}

function inherit(
  helper: Helper,
  { requirement, node }: RequiredUse,
  own: Pick<Requirement, "constraint" | "slots" | "container">,
  how: Partial<Inherited>,
): Requirement[] {
  const { policy, inherited } = requirement;
  const chain = [nameOf(holderOf(helper) ?? helper) ?? "", ...(inherited?.chain ?? [])];
  const start = { root: requirement, end: node, label: labelOf(requirement), dropsNullish: false };
  return chain.length > MAX_CHAIN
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

function inheritAlong(context: Context, helper: Helper, site: Site, route: Route): Requirement[] {
  const treatment = treatmentBefore(site.use.node, route.bindings);
  const constraint =
    treatment === "inspected" ? undefined : site.constraint.passedOn(context, site, route.within);
  const forwarded = Object.values(constraint?.helperSlots ?? {}).flat();
  const isOwn = ({ name }: Slot): boolean =>
    ts.isFunctionLike(helper) && parameterIn(helper, name) !== undefined;
  if (!constraint || !forwarded.every(isOwn)) return [];
  const own = { constraint, slots: [route.slot], container: holderOf(helper) ?? helper };
  return inherit(helper, site.use, own, {
    isPack: route.isPack,
    ...(treatment === "nullChecked" && { dropsNullish: true }),
  });
}

/** Only a claim about the result passes on so, and only if nothing at the use lifts it. */
function inheritResult(context: Context, helper: Helper, use: RequiredUse): Requirement[] {
  const { constraint, slots } = use.requirement;
  const isLifted =
    use.given(Object.values(constraint.helperSlots).flat())?.length !== 0 ||
    !holdsFor(context, use, undefined);
  const passed = constraint instanceof Parsed && !isLifted ? constraint.passedOn() : undefined;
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
  candidates: Iterable<Candidate>,
): Requirement[] {
  const inheritFromUse = (use: RequiredUse, { kind, node }: Candidate): Requirement[] => {
    if (kind.handedOnBy?.(node) === helper) return inheritResult(source, helper, use);
    if (isComputed(helper, node) || use.requirement.slots[0]?.name === WHOLE)
      return inheritWhole(source, helper, use);
    const values = kind.inputsOf(node).filter((each) => !ts.isTypeNode(each));
    return source
      .sitesOf(use)
      .flatMap((site) =>
        routesTo(source, helper, site, values).flatMap((route) => inheritAlong(source, helper, site, route)),
      );
  };
  return [...candidates]
    .sort((a, b) => a.node.pos - b.node.pos)
    .flatMap((candidate) => source.usesAt(candidate).flatMap((use) => inheritFromUse(use, candidate)))
    .filter((requirement) => !isMetEarlier(source, helper, requirement));
}
