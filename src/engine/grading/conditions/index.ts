// Before you add a condition, look for the edge or the model that would let the graph give the answer.

import type { Answer } from "../../../flow/evidence.js";
import { isBuiltIn, type Suspect } from "../suspect.js";
import type { Condition } from "./condition.js";
import { OF_MEMBERS } from "./members.js";
import { OF_ORDER } from "./order.js";
import { OF_PURPOSE } from "./purpose.js";

export const CONDITIONS: readonly Condition[] = [...OF_MEMBERS, ...OF_PURPOSE, ...OF_ORDER];

export function answersOfConditions(suspect: Suspect): Answer[] {
  return (isBuiltIn(suspect) ? CONDITIONS : [])
    .filter(({ keys, applies }) => keys.includes(suspect.site.constraint.key) && applies(suspect))
    .map(({ name, question, reason, text }) => ({
      question,
      grade: reason ? "possible" : "refuted",
      reason,
      text,
      condition: name,
    }));
}
