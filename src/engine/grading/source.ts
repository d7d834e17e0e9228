// Why is the value there? A type that merely admits it is no answer: the origins of the value have to give one.

import { memoize, remember } from "../../collections.js";
import { isProjectFile } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { annotationOf } from "../../compiler/syntax/declarations.js";
import { isAccess } from "../../compiler/syntax/expressions.js";
import { argumentsOf, calleeOf, receiverOf } from "../../compiler/syntax/invocations.js";
import { isBinding } from "../../compiler/syntax/scopes.js";
import { contains } from "../../compiler/syntax/walk.js";
import {
  isNullish,
  isShapeless,
  primitiveOf,
  reachableTypes,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { Callback } from "../../constraints/comparable/callback.js";
import { Comparable } from "../../constraints/comparable/index.js";
import { Filter } from "../../constraints/filter.js";
import { optionalityAlong } from "../../constraints/verdicts/optionality.js";
import type { Optionality } from "../../constraints/verdicts/verdict.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import { type Place, placeOf } from "../../flow/graph.js";
import { idOf, typesOfPlace } from "../../flow/paths.js";
import { type End, originsOf, stepsTo, type Value } from "../../flow/query.js";
import { isUnassigned, lacksPart, originsLack } from "../../flow/questions/contents.js";
import { membersAlong } from "../../flow/questions/deletions.js";
import { isUndefined } from "../../flow/questions/missing.js";
import { isValue } from "../../flow/questions/values.js";
import { traceFrom, type TraceNode } from "../../flow/trace.js";
import { sourceOfMissing } from "./missing.js";
import { searchFor, traceThroughHelpers } from "./path.js";
import { faultyPartOf, isBuiltIn, listOf, type Suspect } from "./suspect.js";

const isOfProject = (declaration: ts.Node): boolean => isProjectFile(declaration.getSourceFile());

/** Whether a library says what an origin's type is: it is the result of its function, its export, or what it hands a callback. */
function isTypedByLibrary(checker: Checker, { node }: Place): boolean {
  if (ts.isParameter(node)) return !annotationOf(node) && !node.initializer;
  const name = ts.isCallExpression(node) ? calleeOf(node) : node;
  const declarations = ts.isIdentifier(name) || isAccess(name) ? declarationsOf(checker, name) : [name];
  return declarations.length > 0 && !declarations.some(isOfProject);
}

/** Whether the project hands a type to a library's call, which then only gives it back, as `cache.get<Set<string>>(key)` does. */
function isGivenTo(checker: Checker, node: ts.Node, type: ts.Type): boolean {
  const call = ts.isParameter(node) ? node.parent.parent : node;
  if (!ts.isCallExpression(call)) return false;
  const partsOf = (each: ts.Type): ts.Type[] => [
    ...(each.isUnion() ? each.types : typeArgumentsOf(checker, each)),
    ...each.getCallSignatures().map((signature) => signature.getReturnType()),
    ...each
      .getProperties()
      .flatMap((member) =>
        member.getDeclarations()?.some(isOfProject) ? checker.getTypeOfSymbol(member) : [],
      ),
  ];
  return [
    ...(call.typeArguments ?? []).map((each) => checker.getTypeFromTypeNode(each)),
    ...[...argumentsOf(call), receiverOf(call)].flatMap((each) =>
      each ? checker.getTypeAtLocation(each) : [],
    ),
  ].some((root) => reachableTypes(checker, root, partsOf).includes(type));
}

/** By the faulty type, the type of an origin and the path in that. The origins of a value have few types among them. */
const optionalities = memoize((_: ts.Type) =>
  memoize((_: ts.Type) => new Map<string, Optionality | "unknown" | undefined>()),
);

/** Who says that an origin may have the part. `undefined` if it always has it, and `"unknown"` if its type does not tell. */
function optionalityAt(
  { checker, fault }: Suspect,
  { node, path }: Place,
): Optionality | "unknown" | undefined {
  const isIt = (type: ts.Type): boolean =>
    type === fault.type ||
    (!isShapeless(checker, type) && !isNullish(type) && checker.isTypeAssignableTo(type, fault.type));
  const root = checker.getTypeAtLocation(node);
  return remember(optionalities(fault.type)(root), idOf(path), () =>
    optionalityAlong(checker, root, path, isIt),
  );
}

/** Whether the project is behind an optional part at one of the value's origins. */
function vouchesFor(suspect: Suspect, origin: End): boolean {
  const { checker, fault } = suspect;
  const optionality = optionalityAt(suspect, origin);
  if (optionality === undefined) return true;
  if ((optionality === "unknown" ? fault.optionality : optionality) === "library") return false;
  return (
    !isTypedByLibrary(checker, origin) ||
    membersAlong(checker, checker.getTypeAtLocation(origin.node), origin.path).some((member) =>
      member.getDeclarations()?.some(isOfProject),
    ) ||
    isGivenTo(checker, origin.node, fault.type)
  );
}

/** The origins of a part that may have it. A way ends where the part is sure to be there. */
function findOrigin(
  suspect: Suspect,
  { node, path }: Place,
  callers: boolean,
  test: (origin: End) => boolean,
): End | undefined {
  const search = searchFor(suspect);
  const lacks = (value: Value): boolean => lacksPart(suspect.checker, value, search);
  const isSure = (value: Value): boolean =>
    isValue(value.node) && optionalityAt(suspect, value) === undefined;
  return originsOf(suspect.graph, node, path, {
    callers,
    stopsAt: (value) => lacks(value) || isSure(value),
  }).find((end) => !lacks(end) && !isUnassigned(end) && test(end));
}

/** The way from where a part is made, or from the last place before which nothing can be seen. */
function traceOfPart(suspect: Suspect, part: Place | undefined, via?: Value): TraceNode[] {
  const search = searchFor(suspect);
  const lacks = (value: Value): boolean =>
    suspect.site.constraint.key === "plain" && lacksPart(suspect.checker, value, search);
  const origins =
    part && originsOf(suspect.graph, part.node, part.path, { callers: via !== undefined, stopsAt: lacks });
  const isOnWay = (end: End): boolean => !via || stepsTo(end).some(({ node }) => node === via.node);
  const origin = origins?.find((end) => !lacks(end) && !isUnassigned(end) && isOnWay(end)) ?? via;
  if (!origin?.step) return [];
  const isMade =
    ts.isExpression(origin.node) &&
    origin.path.length === 0 &&
    !ts.isIdentifier(origin.node) &&
    !isAccess(origin.node);
  return traceFrom(
    origin,
    isMade ? "It is made here." : isBinding(origin.node) ? "It is declared here." : "It comes from here.",
  );
}

function sourceOfPart(suspect: Suspect): Answer {
  const { graph, fault } = suspect;
  const part = faultyPartOf(suspect);
  const trace = (via?: Value) => (): TraceNode[] => traceOfPart(suspect, part, via);
  const ofLibrary = possible(
    "source",
    "possible",
    "only a library's type admits it, and the project is not seen to put it there",
    trace(),
  );
  if (fault.optionality === undefined) return shown("source", "every value of the type has it", trace());
  if (!part) return fault.optionality === "own" ? shown("source", "the project declares it") : ofLibrary;
  const vouches = (origin: End): boolean => vouchesFor(suspect, origin);
  const origin = findOrigin(suspect, part, false, vouches) ?? findOrigin(suspect, part, true, vouches);
  // A path through the result of a `toJSON` leads to no part of the value, so the graph has nothing to say.
  if (!origin && (fault.optionality === "library" || findOrigin(suspect, part, false, () => true)))
    return ofLibrary;
  if (originsLack(graph, part, { ...searchFor(suspect), callers: true }))
    return possible(
      "source",
      "possible",
      "a parameter's type admits it, but no call in the project gives it",
      trace(),
    );
  const isMade = origin && optionalityAt(suspect, origin) === undefined;
  return shown("source", isMade ? "the project puts it there" : "the project declares it", trace(origin));
}

/** Whether only a cast, a type argument or an annotation on an `any` says what an origin is, as in `result.json<Row>()`. */
function isClaimed({ checker }: Suspect, origin: End): boolean {
  const { node, escapes } = origin;
  const isCast = (step: Value): boolean =>
    ts.isAssertionExpression(step.node) && !ts.isConstTypeReference(step.node.type);
  const isGivenType = (step: Value): boolean =>
    ts.isCallExpression(step.node) && step.node.typeArguments !== undefined;
  return (
    escapes &&
    (stepsTo(origin).some((step) => isCast(step) || isGivenType(step)) ||
      (isValue(node) && typesOfPlace(checker, origin).some((type) => isShapeless(checker, type))))
  );
}

/** A type can show that a member is there. That one is absent takes more, since rows have more columns than their claimed type. */
function sourceOfAbsence(suspect: Suspect, { options }: Comparable): Answer {
  const elements = options.elements && placeOf(options.elements.value, options.elements.rest);
  const origins = elements && originsOf(suspect.graph, elements.node, elements.path);
  const origin = origins?.find((end) => !isClaimed(suspect, end) && !isUnassigned(end));
  const claim = origin ? undefined : origins?.find((end) => isClaimed(suspect, end));
  // A direction is no member of any row.
  return claim && !/^(asc|desc)$/i.test(suspect.fault.detail ?? "")
    ? possible("source", "possible", "only a cast or a type argument says that the member is absent", () =>
        traceFrom(claim, "Its type is claimed here."),
      )
    : shown("source", "the project declares or makes the elements without it", () =>
        traceOfPart(suspect, elements),
      );
}

/** An `ID` of `string | number` is mostly one or the other in all of a list, so each has to be seen to get there. */
function sourceOfMixing({ checker, graph }: Suspect, operation: ts.Node): Answer {
  const sortsOf = (value: Value): ts.Type[] =>
    typesOfPlace(checker, value).filter((type) => !isNullish(type));
  const isOnly = (value: Value, wanted: boolean): boolean =>
    isValue(value.node) &&
    sortsOf(value).length > 0 &&
    sortsOf(value).every(
      (type) => !isShapeless(checker, type) && (primitiveOf(type) === "string") === wanted,
    );
  const stopsAt = (value: Value): boolean => isOnly(value, true) || isOnly(value, false);
  const origins = ts.isBinaryExpression(operation)
    ? originsOf(graph, operation.left, [], { callers: true, stopsAt })
    : undefined;
  return !origins || [true, false].every((isText) => origins.find((end) => isOnly(end, isText)))
    ? shown("source", "the project gives both words and numbers")
    : possible("source", "possible", "the type admits words and numbers, and no list is seen to hold both");
}

function sourceOfClaim({ site, fault }: Suspect): Answer {
  const trace = (): TraceNode[] => {
    const { end = site.use.node } = site.use.requirement.inherited ?? {};
    return [{ node: end, text: "It is parsed here." }, ...traceThroughHelpers(site).slice(0, -1).reverse()];
  };
  return fault.optionality === "library" && site.use.requirement.policy.isBuiltIn
    ? possible("source", "possible", "only a library's type admits it", trace)
    : shown("source", "the project claims the type for parsed JSON", trace);
}

export function sourceOf(suspect: Suspect): Answer | undefined {
  const { site, fault } = suspect;
  const { constraint } = site;
  if (constraint.isClaim) return sourceOfClaim(suspect);
  // A judge that follows the value itself has given the way.
  if (fault.evidence?.some(({ question }) => question === "source")) return undefined;
  if (constraint instanceof Callback) {
    const fn = onlyFunctionOf(suspect.graph, constraint.node);
    return shown("source", "the project gives this function", () =>
      fn && !contains(constraint.node, fn) ? [{ node: fn, text: "It is declared here." }] : [],
    );
  }
  if (!isBuiltIn(suspect))
    return shown("source", "a team's own policy goes by the type", () =>
      traceOfPart(suspect, faultyPartOf(suspect)),
    );
  if (constraint instanceof Comparable && fault.messageId === "missingKey")
    return sourceOfAbsence(suspect, constraint);
  if (constraint instanceof Filter) return sourceOfMissing(suspect, constraint.gaps);
  const part = fault.path.length === 0 && isUndefined(fault.type) ? faultyPartOf(suspect) : undefined;
  if (part && fault.messageId === "stringified") return sourceOfMissing(suspect, [part]);
  if (constraint instanceof Comparable && constraint.options.comparison && fault.messageId === "mixed")
    return sourceOfMixing(suspect, constraint.options.comparison.operation);
  if (constraint.key === "plain") return sourceOfPart(suspect);
  const list = constraint instanceof Comparable ? listOf(suspect) : site.origin?.value;
  return shown("source", "the type has it", () => traceOfPart(suspect, list && { node: list, path: [] }));
}
