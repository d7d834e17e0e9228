import { IterationOrder } from "../src/constraints/iteration.js";
import { findingsOf, onFileWithSites } from "../src/reporting/listen.js";
import { authorityOf, backgroundOf, typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";

const NEEDS = "{{container}} needs a container that iterates in {{needed}} order, but {{type}}";
const ASKS = "{{authority}} asks for it.{{background}}";

const messages = {
  insertion: `${NEEDS} iterates in the order of insertion. ${ASKS}`,
  position: `${NEEDS} iterates by position, whatever its elements are. ${ASKS}`,
  unspecified: `${NEEDS} promises no order. ${ASKS}`,
  unstated: `${NEEDS} has no known order; \`types\` in the settings can state one. ${ASKS}`,
};

export default createRule({
  name: "require-ordered-container",
  meta: {
    type: "problem",
    docs: {
      description: "Require a container that keeps the order which its user depends on",
      preset: "recommended",
      requiresTypeChecking: true,
    },
    schema: [],
    messages,
  },
  create: (context) =>
    onFileWithSites(context, (linted) => {
      for (const finding of findingsOf(linted, [IterationOrder])) {
        const { site, node, faults } = finding;
        const data = {
          container: site.label,
          needed: site.constraint.needed === "sorted" ? "sorted" : "a predictable",
          type: typeText(linted.checker, faults[0].type),
          authority: authorityOf(site),
          background: backgroundOf(finding, linted.cwd),
        };
        linted.report({ node, messageId: faults[0].messageId, data });
      }
    }),
});
