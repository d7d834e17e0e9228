import { attemptEach } from "../src/compiler/attempt.js";
import type { IterationOrder } from "../src/constraints/iteration.js";
import { authorityOf, backgroundOf, typeText } from "./phrases.js";
import { defineRule, findingFor } from "./rule.js";

const NEEDS = "{{container}} needs a container that iterates in {{needed}} order, but {{type}}";
const ASKS = "{{authority}} asks for it.{{background}}";

const messages = {
  insertion: `${NEEDS} iterates in the order of insertion. ${ASKS}`,
  position: `${NEEDS} iterates by position, whatever its elements are. ${ASKS}`,
  unspecified: `${NEEDS} promises no order. ${ASKS}`,
  unstated: `${NEEDS} has no known order; \`types\` in the settings can state one. ${ASKS}`,
};

export const requireOrderedContainer = defineRule({
  name: "require-ordered-container",
  description: "Require a container that keeps the order which its user depends on",
  preset: "recommended",
  messages,
  check: ({ checker, cwd, failedSites }) =>
    attemptEach(failedSites<IterationOrder>(), (failed) => {
      const { site, faults } = failed;
      const data = {
        container: site.label,
        needed: site.constraint.needed === "sorted" ? "sorted" : "a predictable",
        type: typeText(checker, faults[0].type),
        authority: authorityOf(site),
        background: backgroundOf(failed, cwd),
      };
      return { ...findingFor(failed), data };
    }),
});
