import { distinct } from "../../collections.js";
import { type Path, typesAt } from "../../compiler/paths.js";
import { annotationOf, bareNameOf, typeParametersOf } from "../../compiler/syntax/declarations.js";
import { keyOf, rootOf } from "../../compiler/syntax/expressions.js";
import { isFunctionLiteral, parametersOf, returnedBy } from "../../compiler/syntax/functions.js";
import { bindingOf, isWritten } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { genericOf, reachableTypes, typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, isIndexedAccessType, isObjectType, ts } from "../../compiler/typescript.js";
import { verdictOn } from "../../constraints/constraint.js";
import { type Slot, valueOf } from "../../constraints/slots.js";
import type { Context, Pending } from "../../constraints/verdicts/verdict.js";
import { modelOf } from "../../flow/call-models.js";
import { isField, isVariable } from "../../flow/definitions.js";
import { functionsEntered, isCallback } from "../../flow/frames.js";
import type { Graph } from "../../flow/graph.js";
import { guardsOf } from "../../flow/guards.js";
import { type End, originsOf, stepsTo, type Value } from "../../flow/query.js";
import { isLooseType, type LooseFlow, looseFlowsInto } from "../../flow/questions/parameters.js";
import { isValue, variablesOnWay } from "../../flow/questions/values.js";
import type { Site } from "../../policy/model.js";
import { genericOwnerOf, type Helper, isObjectMethod } from "./helpers.js";

/** One way in which what a helper's user chooses reaches a site. */
export interface Route {
  slot: Slot;
  within: Path;
  isPack: boolean;
  /** The declarations and targets that the value passes through. */
  variables: readonly ts.Node[];
  /** The expression that is the slot's value, if one is. */
  reference?: ts.Expression;
  /** For a loose parameter: the way from the site to it. */
  origin?: Value;
  /** Set for a traced constraint: whether the value arrives only as text. */
  isText?: boolean;
}

function isParameterOf(helper: ts.Node, binding: ts.Node): binding is ts.ParameterDeclaration {
  return ts.isParameter(binding) && binding.parent === helper;
}

/** The variables of a helper that some values are put together from. */
function variablesBehind(graph: Graph, helper: Helper, values: readonly ts.Node[]): ts.Node[] {
  const stopsAt = (value: Value): boolean =>
    functionsEntered(value).length > 0 || value.node.getSourceFile() !== helper.getSourceFile();
  return values
    .flatMap((value) =>
      isFunctionLiteral(value) ? returnedBy(value) : ts.isSpreadElement(value) ? value.expression : value,
    )
    .flatMap((value) => originsOf(graph, value, [], { parts: true, stopsAt }).values)
    .flatMap((value) =>
      !stopsAt(value) && (isVariable(value.node) || isWritten(value.node)) ? value.node : [],
    );
}

/** What an unseen function makes of a value may be anything, although it has the same type, as with `toPlain<T>(value: T): T`. */
function isMadeElsewhere(graph: Graph, helper: Helper, { origin, written }: Site, path: Path): boolean {
  const isForeignCall = (end: End): boolean => {
    const call = functionsEntered(end).at(-1)?.call ?? end.node;
    if (!ts.isCallExpression(call) || call.typeArguments || modelOf(graph, call)) return false;
    const binding = bindingOf(rootOf(call.expression));
    return ts.isIdentifier(rootOf(call.expression)) && !(binding && contains(helper, binding));
  };
  return (
    !written &&
    origin !== undefined &&
    originsOf(graph, origin.value, [...origin.rest, ...path]).endsOnlyAt(isForeignCall)
  );
}

function genericRoute(
  graph: Graph,
  helper: Helper,
  site: Site,
  inputs: readonly ts.Node[],
  { parameter, part, path, isPack = false }: Pending,
): Route | undefined {
  const declaration = parameter.getSymbol()?.getDeclarations()?.find(ts.isTypeParameterDeclaration);
  if (!declaration || isMadeElsewhere(graph, helper, site, path)) return undefined;
  const name = declaration.name.text;
  const variables = variablesBehind(
    graph,
    helper,
    site.written ? [] : site.origin ? [site.origin.value] : inputs,
  );
  const route = { within: path, isPack, variables, reference: path.length === 0 ? valueOf(site) : undefined };
  const carriers = distinct(variables)
    .filter(ts.isParameter)
    .filter(
      (each) =>
        !isCallback(each.parent) &&
        !(isField(each) && each.parent !== helper) &&
        bareNameOf(annotationOf(each)) === name,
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
export function looseFlowsAt(graph: Graph, { origin: filled, constraint: { isDeep } }: Site): LooseFlow[] {
  const { checker } = graph;
  return (filled ? looseFlowsInto(graph, filled.value) : []).filter(
    ({ parameter, read, origin: { path: part, within, isCopy } }) => {
      const declared = typesAt(checker, checker.getTypeAtLocation(parameter), part).map((each) =>
        checker.getNonNullableType(each),
      );
      const isUnnarrowed = typesAt(checker, checker.getTypeAtLocation(read.node), read.path)
        .map((each) => checker.getNonNullableType(each))
        .some((type) => declared.includes(type) || isLooseType(checker, type));
      return isUnnarrowed && ((within.length === 0 && !isCopy) || (isDeep && filled?.rest.length === 0));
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

/** A helper may test the value under another name, as in `const first = args[0]; if (isNode(first)) …`. */
function testedReadOn(origin: Value): ts.Expression | undefined {
  const isTested = (read: ts.Expression): boolean =>
    guardsOf(read).some(({ test }) => hasDescendant(test, (each) => bindingOf(each) === bindingOf(read)));
  return stepsTo(origin)
    .filter(
      ({ path, within, frame }) => !frame && path.length === 0 && within.length === origin.within.length,
    )
    .map(({ node }) => node)
    .filter(isValue)
    .find((read) => bindingOf(read) !== undefined && isTested(read));
}

export function routesTo(context: Context, helper: Helper, site: Site, inputs: readonly ts.Node[]): Route[] {
  const pending =
    !isWholeOrMember(site.type) && (mayHoldParameter(context.checker, site.type) || site.open)
      ? verdictOn(context, site).pending
      : [];
  const generic = pending.flatMap((each) => genericRoute(context.graph, helper, site, inputs, each) ?? []);
  const loose = looseFlowsAt(context.graph, site)
    .filter(({ parameter }) => parameter.parent === helper)
    .map(({ parameter, origin, read }) => ({
      slot: {
        name: keyOf(parameter.name) ?? String(parametersOf(parameter.parent).indexOf(parameter)),
        path: [...origin.path, ...(site.origin?.rest ?? [])],
      },
      reference:
        site.origin?.rest.length === 0 && read.path.length === 0 && isValue(read.node)
          ? (testedReadOn(origin) ?? read.node)
          : undefined,
      origin,
      within: origin.within,
      isPack: false,
      variables: variablesOnWay(origin),
    }));
  // What fails in the body is reported there, as `any` is by an allow list.
  const failsInBody = (): boolean =>
    site.constraint.judge(context, site.type).faults.some(({ type }) => type.flags & ts.TypeFlags.Any);
  return loose.length > 0 && failsInBody() ? generic : [...generic, ...loose];
}
