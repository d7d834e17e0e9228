import { ts } from "../compiler.js";
import { Parsed } from "../constraints/parsed.js";
import { PlainData } from "../constraints/plain/index.js";
import { isDeletedBefore, visiblyLacks } from "../flow/in-sight.js";
import { isAssertedCopy, isLogText } from "../flow/logs.js";
import { journeyOf } from "../flow/onward.js";
import type { Site } from "../policy/model.js";
import { isInTest } from "../program/origin.js";
import { typesAt } from "../program/paths.js";
import { isCallOf, parseAround } from "../syntax/expressions.js";
import { addedMembersOf, isWide } from "../verdicts/shape.js";
import type { Context, Fault } from "../verdicts/verdict.js";
import { fateOf } from "./claims.js";

/** Whether a member of a copy is given a value again, which mends what the copy lost. */
function isPutBack(context: Context, { use: { node } }: Site, { path }: Fault): boolean {
  const copy = parseAround(node) ?? node;
  return (
    path.length > 0 &&
    ts.isCallExpression(copy) &&
    !isCallOf(copy, "JSON.stringify") &&
    journeyOf(context, copy, path).isOverwritten
  );
}

/** A wide state is copied, or written in a test, for a few of its members. A loss matters if the copy is seen to be read for it. */
function isIncidental(context: Context, site: Site, fault: Fault): boolean {
  const { checker } = context;
  const { node } = site.use;
  const owners = fault.path.flatMap((_, length) => typesAt(checker, site.type, fault.path.slice(0, length)));
  if (
    fault.reason === "throws" ||
    !owners.some((owner) => isWide(checker, checker.getNonNullableType(owner)))
  )
    return false;
  const copy =
    parseAround(node) ??
    (site.constraint instanceof PlainData && site.constraint.crossing.receiver === "typed"
      ? node
      : undefined);
  if (copy && ts.isCallExpression(copy)) return journeyOf(context, copy, fault.path).reads.length === 0;
  return fault.doubt !== undefined || isInTest(node);
}

/**
 * A fault at a built-in boundary as a maintainer would weigh it: nothing if it cannot happen, and a risk if the types
 * merely admit it. A team's own policies are exact.
 */
export function weigh(context: Context, site: Site, fault: Fault): Fault | undefined {
  const { constraint, origin, use } = site;
  const possible: Fault = { ...fault, risk: fault.risk ?? "possibleFaults" };
  if (constraint instanceof Parsed) {
    const fate = fateOf(context, site, fault);
    return fate === "rebuilt" ? undefined : fate && fault.doubt !== "library" ? fault : possible;
  }
  if (!(constraint instanceof PlainData) || !use.requirement.policy.isBuiltIn) return fault;
  const path = origin && [...origin.rest, ...fault.path];
  const isAbsent =
    origin &&
    path &&
    (visiblyLacks(context.checker, origin.value, path, fault.type) || isDeletedBefore(origin.value, path));
  // What throws leaves no copy to mend.
  if (isAbsent === true || (fault.reason !== "throws" && isPutBack(context, site, fault))) return undefined;
  const isOnlyLogged = (): boolean => constraint.crossing.profile.base === "json" && isLogText(use.node);
  // An error with members of its own is logged for those.
  const isLeftOpen =
    fault.doubt !== undefined || (fault.reason === "errorEmptied" && addedMembersOf(fault.type).length > 0);
  return fault.doubt === "library" ||
    (isLeftOpen && isOnlyLogged()) ||
    (fault.reason !== "throws" && isAssertedCopy(use.node)) ||
    isIncidental(context, site, fault)
    ? possible
    : fault;
}
