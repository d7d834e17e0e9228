import { locationOf } from "../src/program/origin.js";
import { onFile } from "../src/reporting/listen.js";
import { aValueOf, shortCode, typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { copyFirst } from "../src/suggestions/copy.js";
import { wideningsIn } from "../src/usage/widening.js";

const messages = {
  widened:
    "{{source}} holds only {{admitted}}, but is given a wider type here, through which {{write}} ({{location}}) puts {{written}} into it.",
  copy: "Hand over a copy.",
};

export default createRule({
  name: "no-unsafe-widening",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow writes through a wider view of a mutable container",
      preset: "strict",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  create: (context) =>
    onFile(context, ({ checker, program, file, cwd, report }) => {
      for (const widening of wideningsIn(program, file)) {
        const { source, admitted, write, written } = widening;
        const data = {
          source: shortCode(source.getText()),
          admitted: typeText(checker, admitted),
          write: shortCode(write.node.getText()),
          location: locationOf(write.node, cwd),
          written: aValueOf(checker, written),
        };
        report({ node: source, messageId: "widened", data, suggestions: copyFirst(checker, widening) });
      }
    }),
});
