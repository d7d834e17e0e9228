// The code that gets a value after it has crossed a boundary.

import { distinct } from "../../collections.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { AWAITED, property, typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { callTaking, isCallOf, parseAround, uncast } from "../../compiler/syntax/expressions.js";
import { parametersOf } from "../../compiler/syntax/functions.js";
import { argumentsOf } from "../../compiler/syntax/invocations.js";
import { descendantsSpelling } from "../../compiler/syntax/walk.js";
import {
  awaited,
  constituentsOf,
  isAnyOrUnknown,
  nonNullishConstituentsOf,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Place } from "../../flow/graph.js";
import { usesOf } from "../../flow/query.js";
import { isOfLibrary } from "../../flow/questions/unseen.js";
import type { Suspect } from "./suspect.js";

/** The result of the site's call, which for `structuredClone`, a round trip or a helper of either is the copy. */
export function resultOf({ site: { use } }: Suspect): ts.CallExpression | undefined {
  const copy = parseAround(use.node) ?? use.node;
  return ts.isCallExpression(copy) && !isCallOf(copy, "JSON.stringify") ? copy : undefined;
}

/** The same, if it is known to be the copy. */
export function copyOf(suspect: Suspect): ts.CallExpression | undefined {
  const { node, requirement } = suspect.site.use;
  const end = requirement.inherited?.end ?? node;
  return (parseAround(end) ?? isCallOf(end, "structuredClone")) ? resultOf(suspect) : undefined;
}

/** Whether a library takes a value as `any` or `unknown`, as `res.json` does, and so counts on no form. */
export function isUntypedArgument(checker: Checker, node: ts.Node): boolean {
  const call = ts.isExpression(node) ? callTaking(node) : undefined;
  const expected = call && checker.getContextualType(node as ts.Expression);
  return (
    call !== undefined && expected !== undefined && isAnyOrUnknown(expected) && isOfLibrary(checker, call)
  );
}

/** Where a call's result has the type that is claimed for it: as a whole, or as the `data` of a response, also in a promise or a stream. */
export function claimedPartsOf({ checker, site, fault }: Suspect): Place[] {
  const { use, claimedBy, type: claimed } = site;
  const { node } = use;
  if (!ts.isCallExpression(node)) return [];
  if (claimedBy) return [{ node, path: fault.path }];
  if (site.slot?.name === "return" && site.slot.path.length > 0)
    return [{ node, path: [...site.slot.path, ...fault.path] }];
  const result = checker.getNonNullableType(awaited(checker, checker.getTypeAtLocation(node)));
  const holdsIt = (member: ts.Symbol): boolean =>
    checker.getNonNullableType(checker.getTypeOfSymbol(member)) === checker.getNonNullableType(claimed);
  const names = [result, ...typeArgumentsOf(checker, result)]
    .filter((each) => each !== claimed && !familyOf(checker, each))
    .flatMap((each) => nonNullishConstituentsOf(checker, each))
    .flatMap((each) => each.getProperties().filter(holdsIt))
    .map((each) => each.getName());
  return [[], ...distinct(names).map((name) => [property(name)])].map((envelope) => ({
    node,
    path: [...envelope, ...fault.path],
  }));
}

/**
 * The results of the calls of a wrapped function, such as `cached()` for `const cached = unstable_cache(load)`. The list
 * is empty if the function is handed to code that cannot be seen.
 */
export function callsOfWrapper({ checker, graph, site, fault }: Suspect): Place[] {
  const { node, requirement } = site.use;
  const [result] = site.slot?.path ?? [];
  if (!ts.isCallExpression(node) || requirement.inherited || result?.kind !== "result") return [];
  const isSame = (type: ts.Type): boolean => awaited(checker, type) === awaited(checker, site.type);
  if (!typesAt(checker, checker.getTypeAtLocation(node), [result]).some(isSame)) return [];
  const uses = usesOf(graph, node, [], { callers: true }).ends.filter(({ exit }) => exit?.kind !== "export");
  return uses.every(({ node: use }) => ts.isCallExpression(use.parent) && use.parent.expression === use)
    ? uses.map((use) => ({ node: use.node.parent, path: [AWAITED, ...fault.path] }))
    : [];
}

/**
 * The parameters of the listeners to an event that the site sends: `all` in `client.on("parcels", (all) => …)`, for
 * `socket.emit("parcels", parcels)`. The list is empty if one of them cannot be seen.
 */
export function listenersOf({ program, checker, graph, site, fault }: Suspect): Place[] {
  const { call, requirement } = site.use;
  const [first] = call ? argumentsOf(call.node) : [];
  const event = first && uncast(first);
  if (!event || !ts.isStringLiteralLike(event) || requirement.inherited) return [];
  const listeners = projectFilesWith(program, event.text)
    .flatMap((file) => descendantsSpelling(file, event.text))
    .filter((node) => ts.isStringLiteralLike(node) && node.text === event.text)
    .flatMap(({ parent }) =>
      ts.isCallExpression(parent) && parent !== call?.node && isOfLibrary(checker, parent)
        ? parent.arguments.slice(1, 2)
        : [],
    )
    .filter((each) => checker.getTypeAtLocation(each).getCallSignatures().length > 0)
    .map((each) => onlyFunctionOf(graph, each));
  const takesIt = (parameter: ts.Node): boolean =>
    typesAt(checker, checker.getTypeAtLocation(parameter), fault.path).some((type) =>
      constituentsOf(checker, type).includes(fault.type),
    );
  return listeners.every((fn) => fn !== undefined)
    ? listeners.flatMap((fn) => parametersOf(fn).filter(takesIt)).map((node) => ({ node, path: fault.path }))
    : [];
}
