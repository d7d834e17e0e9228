// A type makes a suspect. Three questions to the flow graph then decide whether it is shown, only possible, or refuted.

import { toList } from "../../collections.js";
import type { Fault } from "../../constraints/verdicts/verdict.js";
import { type Answer, grade, QUESTIONS } from "../../flow/evidence.js";
import type { Site } from "../../policy/model.js";
import { answersOfConditions } from "./conditions/index.js";
import { harmOf } from "./harm.js";
import { pathOf } from "./path.js";
import { sourceOf } from "./source.js";
import type { SiteJudge, Suspect } from "./suspect.js";

type Ask = (suspect: Suspect, earlier: readonly Answer[]) => Answer | readonly Answer[] | undefined;

/** The path comes first because it refutes most, and the harm last because it costs most. */
const ASKS: readonly Ask[] = [pathOf, sourceOf, answersOfConditions, harmOf];

/** A fault with its evidence, and with the reasons that leave it to `strict`. A refuted one has `isRefuted`. */
export function gradeFault(context: SiteJudge, site: Site, fault: Fault): Fault & { isRefuted: boolean } {
  const suspect = { ...context, site, fault };
  const answers = [...(fault.evidence ?? [])];
  for (const ask of ASKS) if (grade(answers)) answers.push(...toList(ask(suspect, answers)));
  const reasons = grade(answers);
  return {
    ...fault,
    evidence: QUESTIONS.flatMap((question) => answers.filter((each) => each.question === question)),
    nodes: answers.find(({ nodes }) => nodes)?.nodes ?? fault.nodes,
    reasons: reasons?.length ? reasons : undefined,
    isRefuted: !reasons,
  };
}
