import { attemptEach } from "../src/compiler/attempt.js";
import { declarationsOf } from "../src/compiler/symbols.js";
import { nodesOfKind } from "../src/compiler/syntax/outline.js";
import { ts } from "../src/compiler/typescript.js";
import { typeArgumentsFor } from "../src/fixes/type-arguments.js";
import { untypedAt } from "../src/fixes/untyped.js";
import { typeText } from "./phrases.js";
import { defineRule } from "./rule.js";

const messages = {
  untyped:
    "Nothing says what this holds, so it is typed {{type}}, and {{fallback}} lets any value in unchecked.",
  addTypeArguments: "Add {{typeArguments}}, as its uses imply.",
};

export const noUntypedContainer = defineRule({
  name: "no-untyped-container",
  description: "Disallow containers whose elements silently became `any` or `unknown`",
  preset: "strict",
  edits: ["suggestions"],
  messages,
  check: ({ checker, graph, file }) =>
    attemptEach(nodesOfKind(file, ts.SyntaxKind.NewExpression), (node) =>
      untypedAt(graph, node).map((untyped) => ({
        node,
        messageId: "untyped" as const,
        data: { type: typeText(checker, untyped.type), fallback: typeText(checker, untyped.fallback) },
        cause: declarationsOf(checker, node.expression)[0],
        suggestions: () => typeArgumentsFor(graph, untyped),
      })),
    ),
});
