// What the code says about a finding. `grade` alone decides which preset that is enough for.

import { distinct, memoize } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import type { ts } from "../compiler/typescript.js";
import type { Reason } from "../reasons.js";
import type { TraceNode } from "./trace.js";

/** Why is the value there, does it arrive, and what goes wrong? */
export const QUESTIONS = ["source", "path", "harm"] as const;
export type Question = (typeof QUESTIONS)[number];

export interface Answer {
  question: Question;
  grade: "shown" | "possible" | "refuted";
  /** Why it is only possible. A rule's options go by this. */
  reason?: Reason;
  /** A clause such as "the project makes it", which `explain` prints. */
  text: string;
  /** The name of the condition that gave it, if the graph did not. */
  condition?: string;
  /** The code that a message quotes: a use that goes wrong, and the member that it reads. */
  nodes?: readonly ts.Node[];
  /** Its part of the trace. It is built only for a finding that is reported. */
  trace?: () => readonly TraceNode[];
}

/** A question may have several answers, and the weakest counts. One that has none is settled by the types. */
export type Evidence = readonly Answer[];

export function shown(question: Question, text: string, trace?: Answer["trace"]): Answer {
  return { question, grade: "shown", text, trace };
}

export function possible(question: Question, reason: Reason, text: string, trace?: Answer["trace"]): Answer {
  return { question, grade: "possible", reason, text, trace };
}

export function refuted(question: Question, text: string): Answer {
  return { question, grade: "refuted", text };
}

/** Why a finding is left to `strict`: an empty list if all is shown, and `undefined` if there is no finding. */
export function grade(evidence: Evidence = []): Reason[] | undefined {
  return evidence.some((answer) => answer.grade === "refuted")
    ? undefined
    : distinct(evidence.flatMap(({ reason }) => reason ?? []));
}

const built = memoize((trace: NonNullable<Answer["trace"]>) => trace());

/** The steps that the answers to a question give. A limit that is reached on the way costs the steps, and not the finding at `node`. */
export function stepsOf(evidence: Evidence, question: Question, node: ts.Node): TraceNode[] {
  return evidence.flatMap(({ question: own, trace }) =>
    own === question && trace ? attemptEach([node], () => built(trace)) : [],
  );
}
