import { firstDefined } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Interruption } from "../program/failures.js";
import type { Path } from "../program/paths.js";
import type { Project } from "../program/project.js";
import type { Reason } from "../reasons.js";

/** What cannot be seen in a type, and so has to be stated. */
export interface Facts {
  plain?: boolean;
  comparable?: boolean;
  /** Nobody changes an instance, although its type would let them. */
  readonly?: boolean;
  /** Equal instances are different objects, so identity is never what is meant. */
  value?: boolean;
  iteration?: "sorted" | "insertion" | "position" | "unspecified";
}

/** What a judge may consult. */
export interface Context extends Project {
  factOf<Key extends keyof Facts>(type: ts.Type, key: Key): Facts[Key];
}

/** Who made a part optional or one arm of a union: the project, which means to put it there, or a library. */
export type Doubt = "own" | "library";

export interface Fault<MessageId extends string = string> {
  path: Path;
  type: ts.Type;
  messageId: MessageId;
  /** Words that complete the reason's sentence. */
  detail?: string;
  /** Why it may be minor. */
  reasons?: readonly Reason[];
  /** The nearest property on its path. */
  member?: ts.Symbol;
  /** Absent if every value of the type has the fault. */
  doubt?: Doubt;
}

/** A type parameter that the verdict waits for. Whoever fills it has to meet the same requirement. */
export interface Pending {
  parameter: ts.Type;
  /** The part of the parameter that is judged: its elements, for `T[number]`. */
  part: Path;
  /** Where it lies in the judged type. */
  path: Path;
  isPack?: boolean;
}

/** It fails if it has a fault. What is unknown gives no fault, so it is as silent as what holds. */
export interface Verdict<MessageId extends string = string> {
  faults: readonly Fault<MessageId>[];
  pending: readonly Pending[];
  /** Whether a part that a library left in doubt was passed over. */
  isPartial?: boolean;
  /** Why the type, or a part of it, was not judged. */
  interruption?: Interruption;
}

export const SILENT: Verdict<never> = { faults: [], pending: [] };

export function fails<MessageId extends string>(
  type: ts.Type,
  messageId: MessageId,
  detail?: string,
): Verdict<MessageId> {
  return { faults: [{ path: [], type, messageId, detail }], pending: [] };
}

export function combine<MessageId extends string>(
  verdicts: readonly Verdict<MessageId>[],
): Verdict<MessageId> {
  return {
    faults: verdicts.flatMap((each) => each.faults),
    pending: verdicts.flatMap((each) => each.pending),
    interruption: firstDefined(verdicts, (each) => each.interruption),
  };
}

export function interrupted(interruption: Interruption): Verdict<never> {
  return { ...SILENT, interruption };
}
