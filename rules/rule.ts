import type { ts } from "../src/compiler/typescript.js";
import type { Constraint } from "../src/constraints/constraint.js";
import type { Context } from "../src/constraints/verdicts/verdict.js";
import type { Edit, Suggestion } from "../src/fixes/edits.js";
import type { Evidence } from "../src/flow/evidence.js";
import type { FailedSite, Site } from "../src/policy/model.js";
import type { Reason } from "../src/reasons.js";

/** What a rule finds. The engine grades its evidence, and leaves it out if it is only possible and no option asks for that. */
export interface FindingDescriptor<MessageId extends string> {
  node: ts.Node;
  /** The text to underline, if it is not just the node. */
  range?: { start: number; end: number };
  messageId: MessageId;
  data?: Record<string, string>;
  /** Its source, path and harm, with their steps. Leave it out where the types alone show all three. */
  evidence?: Evidence;
  /** The value or the declaration that other findings may share, if that is not the node. */
  cause?: ts.Node;
  /** The failed site behind it, if a policy asked. */
  failed?: FailedSite;
  fix?: () => readonly Edit[] | undefined;
  suggestions?: () => readonly Suggestion<MessageId>[];
}

export interface RuleContext extends Context {
  file: ts.SourceFile;
  cwd: string;
  options: Readonly<Partial<Record<string, boolean>>>;
  /** A filter: false if a finding with this reason would be left out, so that looking for one can be spared. */
  isWanted: (reason: Reason) => boolean;
  /** A filter: false if no type of the program has the `value` trait. */
  hasValueTypes: boolean;
  /** The file's sites under the constraints that name a rule, by default this one. */
  sites: (rule?: string) => readonly Site[];
  /** Those among them that fail, and that this rule words. */
  failedSites: <Kind extends Constraint>(rule?: string) => FailedSite<Kind>[];
}

export interface Rule<MessageId extends string = string> {
  name: string;
  description: string;
  /** The first preset that turns it on. */
  preset: "recommended" | "strict";
  /** Each is off by default. `strict` turns on those that ask for findings with some reasons. */
  options?: Record<string, { description: string; reports?: readonly Reason[] }>;
  /** The kinds of edit that it offers. */
  edits?: readonly ("fix" | "suggestions")[];
  messages: Record<MessageId, string>;
  check(context: RuleContext): FindingDescriptor<MessageId>[];
}

export function defineRule<MessageId extends string>(rule: Rule<MessageId>): Rule<MessageId> {
  return rule;
}

/** The finding for a failed site, with the message of its first fault. */
export function findingFor<Kind extends Constraint>(
  failed: FailedSite<Kind>,
): Pick<
  FindingDescriptor<FailedSite<Kind>["faults"][0]["messageId"]>,
  "node" | "messageId" | "evidence" | "failed"
> {
  const [{ messageId, evidence }] = failed.faults;
  return { node: failed.node, messageId, evidence, failed };
}
