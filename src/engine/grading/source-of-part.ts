// The source of a part that a type admits: the project has to make it, declare it, or give that type to a library.

import { memoize, remember, toList } from "../../collections.js";
import { isProjectFile } from "../../compiler/origin.js";
import { declarationsOf, initializerOf } from "../../compiler/symbols.js";
import { annotationOf } from "../../compiler/syntax/declarations.js";
import { isAccess, isBinary } from "../../compiler/syntax/expressions.js";
import { argumentsOf, calleeOf, receiverOf } from "../../compiler/syntax/invocations.js";
import { bindingOf, isBinding } from "../../compiler/syntax/scopes.js";
import {
  constituentsOf,
  isNullish,
  isShapeless,
  reachableTypes,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { optionalityAlong } from "../../constraints/verdicts/optionality.js";
import type { Optionality } from "../../constraints/verdicts/verdict.js";
import { definitionsOf } from "../../flow/definitions.js";
import { type Answer, possible, shown } from "../../flow/evidence.js";
import type { Place } from "../../flow/graph.js";
import { idOf } from "../../flow/paths.js";
import { type End, originsOf, stepsTo, type Value } from "../../flow/query.js";
import { isUnassigned, lacksPart, originsLack } from "../../flow/questions/contents.js";
import { membersAlong } from "../../flow/questions/deletions.js";
import { isValue } from "../../flow/questions/values.js";
import { traceFrom, type TraceNode } from "../../flow/trace.js";
import { searchFor } from "./path.js";
import { faultyPartOf, type Suspect } from "./suspect.js";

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

/** Whether a step is the assignment of an `any` to a variable whose type admits the fault for the sake of another assignment. */
function isTypedForOtherValue({ checker, fault }: Suspect, { node, path }: Value): boolean {
  const variable =
    path.length === 0 && isBinary(node.parent, "=") && node.parent.left === node
      ? bindingOf(node)
      : undefined;
  const typeGivenBy = (target: ts.Node): ts.Type[] =>
    toList(isBinary(target.parent, "=") ? target.parent.right : initializerOf(target)).map((each) =>
      checker.getTypeAtLocation(each),
    );
  return (
    variable !== undefined &&
    typeGivenBy(node).some((type) => isShapeless(checker, type)) &&
    definitionsOf(variable).some((other) =>
      typeGivenBy(other.node).some((type) => constituentsOf(checker, type).includes(fault.type)),
    )
  );
}

/** Whether the project is behind an optional part at one of the value's origins. */
function vouchesFor(suspect: Suspect, origin: End): boolean {
  const { checker, fault } = suspect;
  const optionality = optionalityAt(suspect, origin);
  if (optionality === undefined) return true;
  if (optionality === "unknown" && stepsTo(origin).some((each) => isTypedForOtherValue(suspect, each)))
    return false;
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
export function traceOfPart(suspect: Suspect, part: Place | undefined, via?: Value): TraceNode[] {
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

export function sourceOfPart(suspect: Suspect): Answer {
  const { graph, fault } = suspect;
  const part = faultyPartOf(suspect);
  const trace = (via?: Value) => (): TraceNode[] => traceOfPart(suspect, part, via);
  const onlyAdmitted = possible(
    "source",
    "possible",
    "a type admits it, but the project is not seen to put it there",
    trace(),
  );
  if (fault.optionality === undefined) return shown("source", "every value of the type has it", trace());
  if (!part) return fault.optionality === "own" ? shown("source", "the project declares it") : onlyAdmitted;
  const vouches = (origin: End): boolean => vouchesFor(suspect, origin);
  const origin = findOrigin(suspect, part, false, vouches) ?? findOrigin(suspect, part, true, vouches);
  // A path through the result of a `toJSON` leads to no part of the value, so the graph has nothing to say.
  if (!origin && (fault.optionality === "library" || findOrigin(suspect, part, false, () => true)))
    return onlyAdmitted;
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
