import { constituentsOf, isShapeless } from "../../compiler/types.js";
import type { ts } from "../../compiler/typescript.js";
import { type FilledSlot } from "../../constraints/slots.js";
import { dependsOnParameter } from "../../constraints/verdicts/constituents.js";
import { optionalityOfConstituents } from "../../constraints/verdicts/optionality.js";
import type { Graph } from "../../flow/graph.js";
import { isAboutSubject, mayStop, reachesSite } from "../../flow/questions/branching.js";
import { type RequiredUse } from "../../policy/model.js";

/** The constituents of an argument that a helper's tests let through to the constraint. */
export function partsReaching(
  graph: Graph,
  { node, requirement }: RequiredUse,
  filled: FilledSlot,
): FilledSlot[] {
  const { checker } = graph;
  const branchings = requirement.inherited?.branchings.filter(mayStop) ?? [];
  if (branchings.length === 0) return [filled];
  const all = constituentsOf(checker, filled.type);
  // What an outer helper hands on as it came is decided at the calls of that.
  const isOpen = (type: ts.Type): boolean => isShapeless(checker, type) || dependsOnParameter(checker, type);
  const reaches = (type: ts.Type): boolean =>
    branchings.every((each) =>
      reachesSite(
        graph,
        isOpen(type)
          ? { ...each, guards: each.guards.filter((guard) => !isAboutSubject(each, guard)) }
          : each,
        node,
        type,
      ),
    );
  const reaching = all.filter(reaches);
  if (reaching.length === all.length) return [filled];
  // On its own, a constituent would no longer show that only a library's union admits it.
  const optionalityOf = filled.type.isUnion()
    ? optionalityOfConstituents(checker, filled.type, undefined)
    : undefined;
  return reaching
    .filter((type) => !requirement.policy.isBuiltIn || optionalityOf?.(type) !== "library")
    .map((type) => ({ ...filled, type }));
}
