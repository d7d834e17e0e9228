import { type Path, typesAt } from "../../compiler/paths.js";
import { annotationOf, bareNameOf, typeParametersOf } from "../../compiler/syntax/declarations.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { parametersOf } from "../../compiler/syntax/functions.js";
import type { Binding } from "../../compiler/syntax/scopes.js";
import { genericOf, reachableTypes, typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, isIndexedAccessType, isObjectType, ts } from "../../compiler/typescript.js";
import { verdictOn } from "../../constraints/constraint.js";
import { type Slot, valueOf } from "../../constraints/slots.js";
import type { Context, Pending } from "../../constraints/verdicts/verdict.js";
import { isLooseType, type LooseFlow, looseFlowsInto } from "../../flow/parameters.js";
import type { Site } from "../../policy/model.js";
import { genericOwnerOf, type Helper, isObjectMethod, provenanceIn } from "./helpers.js";

/** One way in which what a helper's user chooses reaches a site. */
export interface Route {
  slot: Slot;
  within: Path;
  isPack: boolean;
  bindings: Iterable<Binding>;
  /** The expression that is the slot's value, if one is. */
  reference?: ts.Expression;
  /** For a value that is spread: the members that are written after it. */
  replaced?: readonly string[];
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
  const route = { within: path, isPack, bindings, reference: path.length === 0 ? valueOf(site) : undefined };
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
export function looseFlowsAt(checker: Checker, { origin, constraint: { isDeep } }: Site): LooseFlow[] {
  return (origin ? looseFlowsInto(checker, origin.value) : []).filter(
    ({ parameter, part, read, within, replaced }) => {
      const declared = typesAt(checker, checker.getTypeAtLocation(parameter), part).map((each) =>
        checker.getNonNullableType(each),
      );
      const isUnnarrowed = typesAt(checker, checker.getTypeAtLocation(read.node), read.path)
        .map((each) => checker.getNonNullableType(each))
        .some((type) => declared.includes(type) || isLooseType(checker, type));
      return isUnnarrowed && ((within.length === 0 && !replaced) || (isDeep && origin?.rest.length === 0));
    },
  );
}

/** A named type at the top of a file holds a helper's type parameter only through its arguments, which spares walking it. */
function mayHoldParameter(checker: Checker, root: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] =>
    type.isUnionOrIntersection() ? type.types : (type.aliasTypeArguments ?? typeArgumentsOf(checker, type));
  return reachableTypes(checker, root, partsOf).some((type) => {
    if (!isObjectType(type)) return (type.flags & ts.TypeFlags.Instantiable) !== 0;
    const named = type.aliasSymbol ?? (genericOf(type).isClassOrInterface() ? type.getSymbol() : undefined);
    return !named?.getDeclarations()?.every((each) => !ts.findAncestor(each, ts.isFunctionLike));
  });
}

/** In `key ? item[key] : item`, which of `T[K]` and `T` gets to the site is decided by another argument. */
function isWholeOrMember(type: ts.Type): boolean {
  return (
    type.isUnion() &&
    type.types.some((each) => isIndexedAccessType(each) && type.types.includes(each.objectType))
  );
}

export function routesTo(context: Context, helper: Helper, site: Site, inputs: readonly ts.Node[]): Route[] {
  const pending =
    !isWholeOrMember(site.type) && (mayHoldParameter(context.checker, site.type) || site.open)
      ? verdictOn(context, site).pending
      : [];
  const generic = pending.flatMap((each) => genericRoute(helper, site, inputs, each) ?? []);
  const loose = looseFlowsAt(context.checker, site)
    .filter(({ parameter }) => parameter.parent === helper)
    .map(({ parameter, part, within, bindings, read, replaced }) => ({
      slot: {
        name: keyOf(parameter.name) ?? String(parametersOf(parameter.parent).indexOf(parameter)),
        path: [...part, ...(site.origin?.rest ?? [])],
      },
      reference: site.origin?.rest.length === 0 && read.path.length === 0 ? read.node : undefined,
      replaced,
      within,
      isPack: false,
      bindings,
    }));
  // What fails in the body is reported there, as `any` is by an allow list.
  const failsInBody = (): boolean =>
    site.constraint.judge(context, site.type).faults.some(({ type }) => type.flags & ts.TypeFlags.Any);
  return loose.length > 0 && failsInBody() ? generic : [...generic, ...loose];
}
