import type ts from "typescript";
import { firstDefined } from "../collections.js";
import { tsutils } from "../compiler.js";
import { builtinOf, familyOf, isBytes } from "../program/platform.js";
import { isNullish, isTop, primitiveOf } from "../program/types.js";
import { judgeMembers } from "./members.js";
import { type Facts, fails, SILENT, type TraitContext, type Verdict } from "./verdict.js";

export const ITERATIONS = ["sorted", "predictable"] as const;
export type Iteration = (typeof ITERATIONS)[number];
export type IterationReason = "insertion" | "position" | "unspecified" | "unstated";

const BEST_FIRST = ["sorted", "insertion", "position", "unspecified"] as const;

function builtinOrder(checker: ts.TypeChecker, type: ts.Type): Facts["iteration"] {
  const family = familyOf(checker, type);
  if (family === "array" || isBytes(family) || primitiveOf(type) === "string") return "position";
  const name = builtinOf(checker, type)?.symbol.getName();
  if (name === "Headers") return "sorted";
  return family === "map" || family === "set" || name === "URLSearchParams" || name === "FormData"
    ? "insertion"
    : undefined;
}

/** `Map & OrderedMap` keeps the better promise of the two. */
function orderOf(context: TraitContext, type: ts.Type): Facts["iteration"] {
  const stated = [type, ...tsutils.intersectionConstituents(type)].map((part) =>
    context.factOf(part, "iteration"),
  );
  return (
    firstDefined(BEST_FIRST, (order) => (stated.includes(order) ? order : undefined)) ??
    builtinOrder(context.checker, type)
  );
}

export function iterationOrder(
  context: TraitContext,
  type: ts.Type,
  needed: Iteration,
): Verdict<IterationReason> {
  const judge = (member: ts.Type): Verdict<IterationReason> => {
    if (isTop(member) || isNullish(member)) return SILENT;
    const order = orderOf(context, member) ?? "unstated";
    if (order === "sorted") return SILENT;
    return needed === "predictable" && (order === "insertion" || order === "position")
      ? SILENT
      : fails(member, order);
  };
  if (context.factOf(type, "iteration") && type.isUnion()) return judge(type);
  return judgeMembers(context.checker, type, judge, (bound) => orderOf(context, bound) !== undefined);
}
