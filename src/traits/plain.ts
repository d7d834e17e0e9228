import type ts from "typescript";
import { type Path, typesAt } from "../program/paths.js";
import { isCallable, isShapeless, isTop, membersOf, primitiveOf } from "../program/types.js";
import { type Place, walkDeeply } from "./deep-walk.js";
import { inspectForClone } from "./plain/clone.js";
import { inspectForJson } from "./plain/json.js";
import { inspectForLiteral } from "./plain/literal.js";
import {
  CHANGES_OF_FORM,
  type PlainInspection,
  type PlainReason,
  type Profile,
  type Receiver,
  type Specimen,
} from "./plain/specimen.js";
import type { Fault, TraitContext, Verdict } from "./verdict.js";

export interface PlainRequirement {
  profile: Profile;
  receiver: Receiver;
  /** Where the judged value lies in what crosses, if a helper wraps it first. */
  within?: Path;
  /** The keys that a replacer array lets through. */
  onlyKeys?: ReadonlySet<string>;
  /** The type that the receiver is told it gets, if that is not the sender's. */
  promised?: ts.Type;
  /** Tells the faults that one of the boundary's escape hatches deals with. */
  excuses?: (fault: Fault<PlainReason>) => boolean;
}

function positionOf(place: Place, within: Path): Specimen["position"] {
  let at: Place | undefined = place;
  while (at && !at.step) at = at.parent;
  const step = at?.step ?? within.at(-1);
  if (!step) return "top";
  return step.kind === "element" || (step.kind === "property" && /^\d+$/.test(step.name))
    ? "element"
    : "property";
}

function inspect(context: TraitContext, place: Place, requirement: PlainRequirement): PlainInspection {
  const { checker } = context;
  const { type } = place;
  if (context.factOf(type, "plain") === false) return { fault: { reason: "stated" } };
  const primitive = primitiveOf(type);
  if (primitive === "string" || primitive === "number" || primitive === "boolean" || primitive === "null")
    return {};
  if ((primitive === "undefined" && place.optional) || isShapeless(checker, type)) return {};
  const { profile, receiver, onlyKeys, within = [] } = requirement;
  const specimen: Specimen = {
    checker,
    type,
    kind: primitive ?? (isCallable(type) ? "function" : "object"),
    position: positionOf(place, within),
    isConverted: place.parent !== undefined && place.step === undefined && !isTop(place.parent.type),
    receiver,
    onlyKeys,
  };
  if (profile === "json") return inspectForJson(specimen);
  return profile === "clone" ? inspectForClone(specimen) : inspectForLiteral(specimen, profile);
}

/** A change of form is no fault if the receiver's type does not claim the old form. */
function isPromised(checker: ts.TypeChecker, promised: ts.Type, { path, type, reason }: Fault): boolean {
  const claimed = typesAt(checker, promised, path).flatMap((each) => membersOf(checker, each));
  if (
    claimed.some(
      (each) => isShapeless(checker, each) || (reason === "changed" && primitiveOf(each) === "string"),
    )
  )
    return false;
  return claimed.some((each) => checker.isTypeAssignableTo(type, each));
}

export function plainData(
  context: TraitContext,
  type: ts.Type,
  asked: PlainRequirement,
): Verdict<PlainReason> {
  const { checker } = context;
  const { profile, promised, excuses, onlyKeys, within = [] } = asked;
  const promisesNothing =
    asked.receiver === "typed" && promised !== undefined && isShapeless(checker, promised);
  const requirement: PlainRequirement = promisesNothing ? { ...asked, receiver: "untyped" } : asked;
  const { faults, pending } = walkDeeply(context, type, {
    cacheKey: onlyKeys ? undefined : `${profile} ${requirement.receiver} ${within.at(-1)?.kind ?? ""}`,
    inspect: (place) => inspect(context, place, requirement),
    trusts: (each) => context.factOf(each, "plain") === true,
  });
  const counts = (fault: Fault<PlainReason>): boolean => {
    if (excuses?.({ ...fault, path: [...within, ...fault.path] })) return false;
    if (requirement.receiver !== "typed" || !promised || promised === type) return true;
    return !CHANGES_OF_FORM.has(fault.reason) || isPromised(checker, promised, fault);
  };
  return { faults: faults.filter(counts), pending };
}
