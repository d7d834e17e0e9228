import type { Path } from "../../compiler/paths.js";
import type { ts } from "../../compiler/typescript.js";
import { rankOf } from "./optionality.js";
import type { Part } from "./parts.js";
import { pathTo, type Place } from "./place.js";

/** A place whose type has parts. */
export interface Meeting {
  place: Place;
  parts: () => readonly Part[];
}

/** A part of a type that was opened. The types of an ORM all lead to each other, so each walk meets the same parts again. */
export interface KnownPart {
  part: Part;
  /** For each rank of the holder's optionality, what is met in the part, if there is nothing else to note of it. */
  meetings: (readonly Meeting[] | undefined)[];
}

/** For each type that has parts, the places where it was met. */
export type Meetings = Map<ts.Type, Place[]>;

export function otherPathsTo(place: Place, meetings: Meetings): Path[] {
  const paths: Path[] = [];
  for (let above = place.parent; above; above = above.parent) {
    const rest = pathTo(place).slice(pathTo(above).length);
    const others = (meetings.get(above.type) ?? []).filter(
      (other) => other !== above && rankOf(other.optionality) <= Math.max(rankOf(place.optionality), 1),
    );
    paths.push(...others.map((other) => [...pathTo(other), ...rest]));
  }
  return paths;
}
