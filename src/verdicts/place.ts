import { LIMITS } from "../budget.js";
import type { ts } from "../compiler.js";
import type { Path, Step } from "../program/paths.js";
import { graver } from "./doubt.js";
import type { Part } from "./parts.js";
import type { Doubt } from "./verdict.js";

/** A part, with the way to it from the type that is judged. */
export interface Place extends Part {
  parent?: Place;
  depth: number;
}

/** A walk makes thousands. A spread would give them many shapes, which makes every read of one slow. */
export function placeFor({ type, step, optional, member, doubt }: Part, parent?: Place): Place {
  return {
    type,
    step,
    optional,
    member,
    doubt: graver(parent?.doubt, doubt),
    parent,
    depth: parent ? parent.depth + 1 : 0,
  };
}

/** The same place, as one arm of its union. */
export function armOf(
  { step, optional, member, parent, depth }: Place,
  type: ts.Type,
  doubt: Doubt | undefined,
): Place {
  return { type, step, optional, member, doubt, parent, depth };
}

export function pathTo(place: Place): Path {
  const steps: Step[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) if (at.step) steps.push(at.step);
  return steps.reverse();
}

export function memberAbove(place: Place | undefined): ts.Symbol | undefined {
  return place && (place.member ?? memberAbove(place.parent));
}

export function isExpanding(place: Place): boolean {
  const generic = place.type.aliasSymbol ?? place.type.getSymbol();
  let nestings = 0;
  for (let at = place.parent; at && nestings < LIMITS.nestings; at = at.parent) {
    if ((at.type.aliasSymbol ?? at.type.getSymbol()) === generic) nestings++;
  }
  return nestings === LIMITS.nestings;
}
