import type { Question } from "../../../flow/evidence.js";
import type { Reason } from "../../../reasons.js";
import type { Suspect } from "../suspect.js";

/** What the code means by an idiom, which following its values cannot tell. Only built-in policies have conditions. */
export interface Condition {
  name: string;
  /** The constraints whose faults it is asked about. */
  keys: readonly string[];
  question: Question;
  /** Why the finding is left to `strict`. Without one, there is no finding. */
  reason?: Reason;
  /** What `explain` prints. */
  text: string;
  /** A module whose last line meets it. A test runs each. */
  example: string;
  applies: (suspect: Suspect) => boolean;
}
