// What a deep constraint gives the walk.

import { ts } from "../../compiler/typescript.js";
import type { Part } from "./parts.js";
import type { Place } from "./place.js";
import type { Fault, Optionality } from "./verdict.js";

export interface Inspection<MessageId extends string> {
  fault?: Omit<Fault<MessageId>, "path" | "type">;
  /** Called once for each type, however many paths lead to it. */
  parts?: () => readonly Part[];
}

export interface Inspector<MessageId extends string> {
  /** Walks with the same key share what they learn. One with none learns alone. */
  cacheKey: string | undefined;
  /** Whether it is also shown `any`, `unknown`, and each literal of a union. */
  seesEverything?: boolean;

  /** Skip optional properties and union constituents: a library's, or all. */
  skipsOptional?: Optionality;
  /** Whether a part that is text, a number, a flag or `null`, or may be left out, needs no inspection. */
  skipsJsonPrimitives?: boolean;

  /** Sees no unions and no generic types. */
  inspect(place: Place): Inspection<MessageId>;
  /** Whether a union or its alias is to be taken on trust. */
  trusts?(type: ts.Type): boolean;
}
