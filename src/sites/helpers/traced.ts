// Under a traced constraint, a helper inherits on every parameter that reaches a site, whatever its type.

import { ELEMENT } from "../../compiler/paths.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { hasBody, parametersOf } from "../../compiler/syntax/functions.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { traceSlot } from "../../constraints/traced.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import type { Graph } from "../../flow/graph.js";
import { isIndex } from "../../flow/paths.js";
import { arrivesAsPrimitive, showsMembers } from "../../flow/questions/disclosure.js";
import { variablesOnWay } from "../../flow/questions/values.js";
import type { Site } from "../../policy/model.js";
import { type Helper, type HelperFinder, isHelper } from "./helpers.js";
import type { Route } from "./routes.js";

/** A filter: the functions around a candidate that have parameters, and of whose variables its values name one. */
export function helpersTracedTo(graph: Graph, kind: HelperFinder, node: ts.Node): Helper[] {
  const helpers: Helper[] = [];
  for (let at = node.parent; !ts.isSourceFile(at); at = at.parent)
    if (hasBody(at) && at.parameters.length > 0 && isHelper(at)) helpers.push(at);
  const inputs = helpers.length > 0 && !kind.handedOnBy ? kind.inputsOf(node, graph) : [];
  return helpers.filter((helper) => {
    const isOwn = (each: ts.Node): boolean => {
      const binding = bindingOf(each);
      return binding !== undefined && contains(helper, binding);
    };
    return inputs.some((input) => hasDescendant(input, isOwn));
  });
}

export function tracedRoutesTo(context: Context, helper: Helper, site: Site): Route[] {
  return (traceSlot(context, site)?.ends ?? []).flatMap((origin): Route[] => {
    const { node, path, within } = origin;
    // A helper that goes through its argument key by key chooses what it keeps.
    if (
      !ts.isParameter(node) ||
      node.parent !== helper ||
      !origin.escapes ||
      path.some(({ kind }) => kind === "entry")
    )
      return [];
    const [first, ...rest] = path;
    const slot = {
      name: keyOf(node.name) ?? String(parametersOf(node.parent).indexOf(node)),
      path: node.dotDotDotToken && first && isIndex(first) ? [ELEMENT, ...rest] : path,
    };
    const isText =
      !showsMembers(origin) ||
      arrivesAsPrimitive(context.checker, origin) ||
      (!site.constraint.isDeep && within.length > 0) ||
      (site.use.requirement.inherited?.isText === true && !origin.isText);
    return [{ slot, within, isPack: false, variables: variablesOnWay(origin), origin, isText }];
  });
}
