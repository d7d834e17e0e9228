import type { Path, Step } from "../../compiler/paths.js";
import type { ts } from "../../compiler/typescript.js";
import { moreOptional } from "./optionality.js";
import type { Part } from "./parts.js";
import type { Optionality } from "./verdict.js";

/** A part, with the way to it from the type that is judged. */
export interface Place extends Part {
  parent?: Place;
  depth: number;
}

/** A walk makes thousands. A spread would give them many shapes, which makes every read of one slow. */
export function placeFor({ type, step, optional, member, optionality }: Part, parent?: Place): Place {
  return {
    type,
    step,
    optional,
    member,
    optionality: moreOptional(parent?.optionality, optionality),
    parent,
    depth: parent ? parent.depth + 1 : 0,
  };
}

/** The same place, as one constituent of its union. */
export function constituentPlaceOf(
  { step, optional, member, parent, depth }: Place,
  type: ts.Type,
  optionality: Optionality | undefined,
): Place {
  return { type, step, optional, member, optionality, parent, depth };
}

export function pathTo(place: Place): Path {
  const steps: Step[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) if (at.step) steps.push(at.step);
  return steps.reverse();
}

export function memberAbove(place: Place | undefined): ts.Symbol | undefined {
  return place && (place.member ?? memberAbove(place.parent));
}
