import type { FindingDescriptor, Rule } from "../../rules/rule.js";
import { attempt } from "../compiler/attempt.js";
import { type Location, locationIn, locationOf } from "../compiler/locations.js";
import { nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Edit, Suggestion } from "../fixes/edits.js";
import { type Answer, grade } from "../flow/evidence.js";
import type { Reason } from "../reasons.js";
import { type Cause, causeOf } from "./causes.js";
import { type Fingerprints, fingerprintsOf } from "./fingerprints.js";
import { traceOf, type TraceStep } from "./trace.js";

/** What a host shows. It is plain data, with nothing of the program in it, so it can be stored or sent to another thread. */
export interface Finding {
  rule: string;
  /** The name of the policy that asked. A tag has none, and neither has a check that needs no policy. */
  policy?: string;
  messageId: string;
  data: Record<string, string>;
  message: string;
  location: Location;
  /** Why it is only possible. With none, it is shown. */
  reasons: readonly Reason[];
  evidence: readonly Omit<Answer, "trace" | "nodes">[];
  /** From where the value is made to where it goes wrong. The reported place is one of the steps. */
  trace: readonly TraceStep[];
  cause?: Cause;
  /** The member whose type is at fault, which many findings may share. */
  declaration?: { name: string; location: Location };
  fingerprints: Fingerprints;
}

export interface Edits {
  fix: readonly Edit[];
  suggestions: readonly (Suggestion<string> & { message: string })[];
}

export function messageOf(
  { messages }: Rule,
  { messageId, data = {} }: Pick<FindingDescriptor<string>, "messageId" | "data">,
): string {
  return (messages[messageId] ?? "").replace(/\{\{(\w+)\}\}/g, (whole, key: string) => data[key] ?? whole);
}

function declarationOf({ failed }: FindingDescriptor<string>): Finding["declaration"] {
  const declaration = failed?.faults[0].member?.getDeclarations()?.[0];
  const name =
    declaration &&
    [ownerOf(declaration), declaration].flatMap((each) => (each && nameOf(each)) ?? []).join(".");
  return declaration && name ? { name, location: locationOf(declaration) } : undefined;
}

export function withoutTraces(evidence: readonly Answer[]): Finding["evidence"] {
  return evidence.map(({ question, grade, reason, text, condition }) => ({
    question,
    grade,
    reason,
    text,
    condition,
  }));
}

export function toFinding(context: Context, rule: Rule, descriptor: FindingDescriptor<string>): Finding {
  const { node, messageId, data = {}, evidence = [], failed } = descriptor;
  const range = descriptor.range ?? { start: node.getStart(), end: node.end };
  const location = locationIn(node.getSourceFile(), range.start, range.end);
  const message = messageOf(rule, descriptor);
  return {
    rule: rule.name,
    policy: failed?.site.use.requirement.policy.name,
    messageId,
    data,
    message,
    location,
    reasons: grade(evidence) ?? [],
    evidence: withoutTraces(evidence),
    trace: traceOf(descriptor, location, message),
    cause: attempt(
      node,
      () => causeOf(context, rule.name, descriptor),
      () => undefined,
    ),
    declaration: declarationOf(descriptor),
    fingerprints: fingerprintsOf(context, descriptor),
  };
}
