import type ts from "typescript";
import {
  type AllowedReason,
  declaredBase,
  listedTypes,
  nonEmpty,
  requiredMembers,
  type TypeList,
  uniqueElements,
} from "./allowed.js";
import { comparable, type OrderReason, type OrderRequirement } from "./comparable.js";
import { type Iteration, iterationOrder, type IterationReason } from "./iteration.js";
import { judgePack } from "./members.js";
import type { Matcher } from "./patterns.js";
import { plainData, type PlainRequirement } from "./plain.js";
import type { PlainReason } from "./plain/specimen.js";
import { deeplyReadonly, type ReadonlyReason } from "./readonly.js";
import { SILENT, type TraitContext, type Verdict } from "./verdict.js";

/** A constraint as it applies at one site, with nothing left to look up. */
export type Requirement =
  | ({ kind: "list" } & TypeList)
  | { kind: "extends"; bases: readonly Matcher[] }
  | { kind: "has"; members: readonly string[] }
  | { kind: "readonly" }
  | { kind: "unique" }
  | { kind: "nonEmpty" }
  | ({ kind: "plain" } & PlainRequirement)
  | ({ kind: "comparable" } & OrderRequirement)
  | { kind: "iteration"; needed: Iteration };

export type Kind = Requirement["kind"];

export interface Reasons {
  list: AllowedReason;
  extends: AllowedReason;
  has: AllowedReason;
  unique: AllowedReason;
  nonEmpty: AllowedReason;
  readonly: ReadonlyReason;
  plain: PlainReason;
  comparable: OrderReason;
  iteration: IterationReason;
}

export function judge(
  context: TraitContext,
  requirement: Requirement,
  type: ts.Type,
  isPack: boolean,
): Verdict {
  const { checker } = context;
  if (requirement.kind === "unique") return isPack ? uniqueElements(checker, type) : SILENT;
  if (requirement.kind === "nonEmpty") return nonEmpty(checker, type, isPack);
  if (isPack) return judgePack(checker, type, (element) => judge(context, requirement, element, false));
  switch (requirement.kind) {
    case "list":
      return listedTypes(checker, type, requirement);
    case "extends":
      return declaredBase(checker, type, requirement.bases);
    case "has":
      return requiredMembers(checker, type, requirement.members);
    case "readonly":
      return deeplyReadonly(context, type);
    case "plain":
      return plainData(context, type, requirement);
    case "comparable":
      return comparable(context, type, requirement);
    case "iteration":
      return iterationOrder(context, type, requirement.needed);
  }
}
