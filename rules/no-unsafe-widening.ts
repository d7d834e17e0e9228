import { checkWidenings } from "./checks/widening.js";
import { defineRule } from "./rule.js";

const messages = {
  widened:
    "{{source}} holds only {{admitted}}, but is given a wider type here, through which {{write}} ({{location}}) puts {{written}} into it.",
  copy: "Hand over a copy.",
};

export const noUnsafeWidening = defineRule({
  name: "no-unsafe-widening",
  description: "Disallow writes through a wider view of a mutable container",
  preset: "strict",
  edits: ["suggestions"],
  messages,
  check: checkWidenings,
});
