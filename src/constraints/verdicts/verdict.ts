import { firstDefined } from "../../collections.js";
import type { Interruption } from "../../compiler/attempt.js";
import { type Path, property } from "../../compiler/paths.js";
import type { Project } from "../../compiler/project.js";
import { isUnresolved } from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import type { Evidence } from "../../flow/evidence.js";
import type { Graph } from "../../flow/graph.js";
import type { Packages } from "../../flow/questions/packages.js";
import type { Reason } from "../../reasons.js";

/** What cannot be seen in a type, and so has to be stated. */
export interface Facts {
  plain?: boolean;
  /** `"throws"` is for a type that refuses `<`. */
  comparable?: boolean | "throws";
  /** Nobody changes an instance, although its type would let them. */
  readonly?: boolean;
  /** Equal instances are different objects, so identity is never what is meant. */
  value?: boolean;
  iteration?: "sorted" | "insertion" | "position" | "unspecified";
}

/** What the catalog knows of frameworks, for the conditions `module` and `interceptors`. */
export interface Frameworks {
  sideOf: (node: ts.Node) => "client" | "server" | undefined;
  mayBeIntercepted: (graph: Graph, name: string, at: ts.Node, packages: Packages) => boolean;
}

/** What a judge may consult. */
export interface Context extends Project {
  graph: Graph;
  frameworks: Frameworks;
  factOf: <Key extends keyof Facts>(type: ts.Type, key: Key) => Facts[Key];
}

/** Who made a part optional or one constituent of a union: the project, which means to put it there, or a library. */
export type Optionality = "own" | "library";

export interface Fault<MessageId extends string = string> {
  path: Path;
  type: ts.Type;
  messageId: MessageId;
  /** Words that complete the reason's sentence. */
  detail?: string;
  /** Why it may be minor. */
  reasons?: readonly Reason[];
  /** Its source, path and harm. A judge gives what it knows, and the engine adds the rest. */
  evidence?: Evidence;
  /** The code that shows it: a comparison in a comparator, or a use of what was parsed. */
  nodes?: readonly ts.Node[];
  /** The other paths to it. A type is opened once, so these are not faults of their own. */
  otherPaths?: () => Path[];
  /** Given its `path`, all the faults that a report of it stands for, such as each forbidden member of the type. */
  standsFor?: (path: Path) => Fault[];
  /** The nearest property on its path. */
  member?: ts.Symbol;
  /** Absent if every value of the type has the fault. */
  optionality?: Optionality;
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

/** Why a type, or a part of it, could not be judged. */
export interface Unknown {
  cause: "any" | "unresolved" | "hidden-body" | "not-asked" | Interruption;
  path: Path;
  type?: ts.Type;
}

/** It fails if it has a fault. Otherwise it is unknown if it says so or waits for a type parameter, and else it holds. */
export interface Verdict<MessageId extends string = string> {
  faults: readonly Fault<MessageId>[];
  pending: readonly Pending[];
  unknown?: Unknown;
}

export const HOLDS: Verdict<never> = { faults: [], pending: [] };

export function fails<MessageId extends string>(
  type: ts.Type,
  messageId: MessageId,
  detail?: string,
): Verdict<MessageId> {
  return { faults: [{ path: [], type, messageId, detail }], pending: [] };
}

/** The fault that a type has once for each of these members, given the path to that type. */
export function faultsOfMembers(
  { messageId, type, otherPaths }: Fault,
  holder: Path,
  names: readonly string[],
): Fault[] {
  const others = otherPaths?.() ?? [];
  return names.map((name) => ({
    messageId,
    type,
    path: [...holder, property(name)],
    detail: name,
    member: type.getProperty(name),
    otherPaths: () => others.map((other) => [...other, property(name)]),
  }));
}

export function combine<MessageId extends string>(
  verdicts: readonly Verdict<MessageId>[],
): Verdict<MessageId> {
  return {
    faults: verdicts.flatMap((each) => each.faults),
    pending: verdicts.flatMap((each) => each.pending),
    unknown: firstDefined(verdicts, (each) => each.unknown),
  };
}

export function unknownBecause(cause: Unknown["cause"], type?: ts.Type): Verdict<never> {
  return { ...HOLDS, unknown: { cause, type, path: [] } };
}

/** The cause for `any`, `unknown`, or the type of what failed to resolve. */
export function causeOfUntyped(checker: Checker, type: ts.Type): Unknown["cause"] {
  return isUnresolved(checker, type) ? "unresolved" : "any";
}
