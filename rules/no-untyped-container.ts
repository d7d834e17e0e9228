import { onFile } from "../src/reporting/listen.js";
import { typeText } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { typeArgumentsFor } from "../src/suggestions/type-arguments.js";
import { untypedContainersIn } from "../src/usage/untyped.js";

const messages = {
  untyped:
    "Nothing says what this holds, so it is typed {{type}}, and {{fallback}} lets any value in unchecked.",
  addTypeArguments: "Add {{typeArguments}}, as its uses imply.",
};

export default createRule({
  name: "no-untyped-container",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow containers whose elements silently became `any` or `unknown`",
      preset: "strict",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  create: (context) =>
    onFile(context, ({ checker, file, report }) => {
      for (const untyped of untypedContainersIn(checker, file)) {
        const data = { type: typeText(checker, untyped.type), fallback: typeText(checker, untyped.fallback) };
        report({
          node: untyped.node,
          messageId: "untyped",
          data,
          suggestions: typeArgumentsFor(checker, untyped),
        });
      }
    }),
});
