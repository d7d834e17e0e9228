import type { TSESLint } from "@typescript-eslint/utils";
import { type Finding, findingsAmong } from "../analysis/findings.js";
import type { ClassOf, Constraint } from "../constraints/constraint.js";
import type { FileTest } from "../syntax/signs.js";
import { createReporter, type Report } from "./reporter.js";
import { type RuleContext, runOf, type Subject } from "./run.js";

export interface Linted<MessageId extends string> extends Subject {
  report: (report: Report<MessageId>) => void;
}

/**
 * Calls `check` once, for the whole file. Rules find their nodes by a search of the text, which costs less
 * than a listener each on nodes as common as calls. A file that fails `hasSigns` gets no listener.
 */
export function onFile<MessageId extends string>(
  context: RuleContext<MessageId>,
  check: (linted: Linted<MessageId>) => void,
  hasSigns?: FileTest,
): TSESLint.RuleListener {
  const { typed } = runOf(context);
  if (!typed || hasSigns?.(typed.subject.file) === false) return {};
  return {
    // By then, other rules have asked the checker much that would otherwise have to be worked out here.
    "Program:exit"(): void {
      const { file, program, checker, cwd, configuration, analyse } = typed.subject;
      const report = createReporter(context, file, typed.nodes);
      check({ file, program, checker, cwd, configuration, analyse, report });
    },
  };
}

/** The same, for a rule that is about sites. Most files have none, and need no listener unless they pass `hasSigns`. */
export function onFileWithSites<MessageId extends string>(
  context: RuleContext<MessageId>,
  check: (linted: Linted<MessageId>) => void,
  hasSigns?: FileTest,
): TSESLint.RuleListener {
  if (runOf(context).typed?.mayHaveSites) return onFile(context, check);
  return hasSigns ? onFile(context, check, hasSigns) : {};
}

/** The file's sites that fail a constraint of one of these classes. */
export function findingsOf<Class extends ClassOf<Constraint>>(
  { analyse, file }: Subject,
  classes: readonly Class[],
): Finding<InstanceType<Class>>[] {
  return findingsAmong(analyse(), analyse().sitesIn(file, classes), classes);
}
