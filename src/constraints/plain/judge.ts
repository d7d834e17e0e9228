import { isClassInstance } from "../../compiler/ancestors.js";
import { type Path, typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isCallable,
  isShapeless,
  methodResultOf,
  primitiveOf,
} from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import { walkDeeply } from "../verdicts/deep-walk.js";
import { moreOptional } from "../verdicts/optionality.js";
import type { Place } from "../verdicts/place.js";
import { ownDataParts } from "../verdicts/shape.js";
import type { Context, Fault, Optionality, Verdict } from "../verdicts/verdict.js";
import {
  CHANGES_OF_FORM,
  faulty,
  type InspectedType,
  type PlainInspection,
  type PlainMessageId,
  type Receiver,
} from "./inspected-type.js";
import { exceptionFor, inspectFor, type Profile } from "./profile.js";

/** How a value crosses a boundary at one site. */
export interface Boundary {
  profile: Profile;
  /** Whose optional members and unions are passed over: a library's, or the project's own as well. */
  skipsOptional?: Optionality;

  /** Whether an `any` is a fault. */
  rejectsAny?: boolean;
  receiver: Receiver;
  /** Where the judged value lies in what crosses, if a helper wraps it first. */
  within?: Path;
  /** The keys that a replacer array lets through. */
  onlyKeys?: ReadonlySet<string>;
  /** The type that the receiver is told it gets, if that is not the sender's. */
  promised?: ts.Type;
  /** Tells the faults that one of the boundary's escape hatches deals with. */
  excuses?: (fault: Fault<PlainMessageId>) => boolean;
}

function positionOf(place: Place, within: Path): InspectedType["position"] {
  let at: Place | undefined = place;
  while (at && (!at.step || at.step.kind === "awaited")) at = at.parent;
  const step = at?.step ?? within.at(-1);
  if (!step) return "top";
  return step.kind === "element" || (step.kind === "property" && /^\d+$/.test(step.name))
    ? "element"
    : "property";
}

/** Marks an instance for the profile's `instances`. A walk opens each type once, so a second profile needs a walk of its own. */
const HANDED_OVER = "handed over";

const isInstance = (checker: Checker, type: ts.Type): boolean =>
  isClassInstance(checker, type) || (!isCallable(type) && (familyOf(checker, type) ?? "array") !== "array");

function faultsInInstance(
  context: Context,
  outer: Fault<PlainMessageId>,
  boundary: Boundary,
): Fault<PlainMessageId>[] {
  const within = [...(boundary.within ?? []), ...outer.path];
  return judgePlain(context, outer.type, {
    ...boundary,
    within,
    promised: undefined,
    excuses: undefined,
  }).faults.map((inner) => ({
    ...inner,
    path: [...outer.path, ...inner.path],
    member: inner.member ?? outer.member,
    optionality: moreOptional(outer.optionality, inner.optionality),
    otherPaths: () => (outer.otherPaths?.() ?? []).map((path) => [...path, ...inner.path]),
  }));
}

function inspect(context: Context, place: Place, requirement: Boundary): PlainInspection {
  const { checker, program } = context;
  const { type } = place;
  if (context.factOf(type, "plain") === false) return { fault: { messageId: "stated" } };
  if (type === checker.getAnyType()) return faulty("notPlain", "anything at all");
  const primitive = primitiveOf(type);
  if ((primitive === "undefined" && place.optional) || isShapeless(checker, type)) return {};
  const { profile, receiver, onlyKeys, within = [] } = requirement;
  const position = positionOf(place, within);
  const exception = exceptionFor(context, profile, type, position);
  if (exception) return exception;
  if (profile.instances && !primitive && isInstance(checker, type)) return faulty("notPlain", HANDED_OVER);
  if (primitive === "string" || primitive === "number" || primitive === "boolean") return {};

  const inspected: InspectedType = {
    checker,
    program,
    type,
    kind: primitive ?? (isCallable(type) ? "function" : "object"),
    position,
    isConverted: place.parent !== undefined && place.step === undefined && !isAnyOrUnknown(place.parent.type),
    receiver,
    onlyKeys,
    ownData: () => ownDataParts(checker, type, onlyKeys),
  };
  return inspectFor(profile, inspected);
}

/** A change of form is no fault if the receiver's type does not claim the old form. */
function isPromised(checker: Checker, promised: ts.Type, { path, type, messageId }: Fault): boolean {
  const claimed = typesAt(checker, promised, path).flatMap((each) => constituentsOf(checker, each));
  const written = messageId === "changed" ? methodResultOf(checker, type, "toJSON") : undefined;
  const admitsNewForm = (each: ts.Type): boolean =>
    isShapeless(checker, each) ||
    (messageId === "changed" && primitiveOf(each) === "string") ||
    (written !== undefined && !isAnyOrUnknown(written) && checker.isTypeAssignableTo(written, each));
  if (claimed.some(admitsNewForm)) return false;
  return claimed.some((each) => checker.isTypeAssignableTo(type, each));
}

export function judgePlain(context: Context, type: ts.Type, asked: Boundary): Verdict<PlainMessageId> {
  const { checker } = context;
  const { profile, promised, excuses, onlyKeys, rejectsAny, skipsOptional, within = [] } = asked;
  const promisesNothing =
    asked.receiver === "typed" && promised !== undefined && isShapeless(checker, promised);
  const requirement: Boundary = promisesNothing ? { ...asked, receiver: "untyped" } : asked;
  const verdict = walkDeeply(context, type, {
    cacheKey: onlyKeys
      ? undefined
      : [profile.key, requirement.receiver, within.at(-1)?.kind, rejectsAny, skipsOptional].join(),
    seesEverything: rejectsAny,
    skipsOptional,
    skipsJsonPrimitives: profile.anywhere.every(([rejection]) => !rejection),

    inspect: (place) => inspect(context, place, requirement),
    trusts: (each) => context.factOf(each, "plain") === true,
  });
  const counts = (fault: Fault<PlainMessageId>): boolean => {
    if (excuses?.({ ...fault, path: [...within, ...fault.path] })) return false;
    if (requirement.receiver !== "typed" || !promised || promised === type) return true;
    return !CHANGES_OF_FORM.has(fault.messageId) || isPromised(checker, promised, fault);
  };
  const { instances } = profile;
  const faults = verdict.faults.flatMap((fault) =>
    instances && fault.detail === HANDED_OVER
      ? faultsInInstance(context, fault, { ...requirement, profile: instances })
      : fault,
  );
  return { ...verdict, faults: faults.filter(counts) };
}
