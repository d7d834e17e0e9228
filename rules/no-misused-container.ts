import { lineOf } from "../src/program/origin.js";
import { onFile } from "../src/reporting/listen.js";
import { aValueOf, shortCode } from "../src/reporting/phrases.js";
import { createRule } from "../src/reporting/rule.js";
import { elementTestMends, objectMisuseMends, sharedFillMends } from "../src/suggestions/misuse.js";
import { showsAnyOf } from "../src/syntax/signs.js";
import { ELEMENT_TEST_SIGNS, elementTestsIn } from "../src/usage/element-tests.js";
import { MISUSE_SIGNS, objectMisusesIn } from "../src/usage/misuse.js";
import { FILL_SIGNS, sharedFillsIn } from "../src/usage/shared-fill.js";

const HOLDS = "{{collection}} {{is}} {{type}}, whose contents are not properties, so";

const messages = {
  keys: `${HOLDS} \`Object.keys\` gives an empty array.`,
  values: `${HOLDS} \`Object.values\` gives an empty array.`,
  entries: `${HOLDS} \`Object.entries\` gives an empty array.`,
  assignFrom: `${HOLDS} \`Object.assign\` copies none of them.`,
  assignTo: `${HOLDS} \`Object.assign\` adds nothing to them.`,
  spread: `${HOLDS} the spread copies none of them.`,
  forIn: `${HOLDS} \`for…in\` visits none of them.`,
  elementTest: "`in` tests the indexes and members of {{list}}, and never its elements.",
  sharedFill:
    "`fill` puts one and the same object in every slot, so {{write}} on line {{line}} shows in all of them.",
  sharedFiller:
    "`fill` puts one and the same object in every slot, so a change to one would show in all of them.",
  write: "Use {{meant}}.",
};

const hasSigns = showsAnyOf(MISUSE_SIGNS, ELEMENT_TEST_SIGNS, FILL_SIGNS);

export default createRule<[{ possibleFaults: boolean }], keyof typeof messages>({
  name: "no-misused-container",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow treating a container as another kind of container",
      preset: "recommended",
      strictOptions: { possibleFaults: true },
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          possibleFaults: {
            type: "boolean",
            description:
              "Also report a shared filler that is not seen to be changed, and infer the types that are not written down.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ possibleFaults: false }],
    messages,
  },
  create: (context, [{ possibleFaults }]) =>
    onFile(
      context,
      (linted) => {
        const { checker, file, report } = linted;
        for (const misuse of objectMisusesIn(linted, file)) {
          const { kind, node, collection, type, isArm } = misuse;
          const data = {
            collection: shortCode(collection.getText()),
            is: isArm ? "can be" : "is",
            type: aValueOf(checker, type),
          };
          report({
            node: kind === "forIn" ? collection : node,
            messageId: kind,
            data,
            suggestions: objectMisuseMends(checker, misuse),
          });
        }
        for (const node of elementTestsIn(linted, file))
          report({
            node,
            messageId: "elementTest",
            data: { list: shortCode(node.right.getText()) },
            suggestions: elementTestMends(checker, node),
          });
        for (const fill of sharedFillsIn(linted, file).filter(({ write }) => write ?? possibleFaults)) {
          const { filler: node, write } = fill;
          const data = write && { write: shortCode(write.getText()), line: String(lineOf(write)) };
          report({
            node,
            messageId: write ? "sharedFill" : "sharedFiller",
            data,
            suggestions: sharedFillMends(checker, fill),
          });
        }
      },
      hasSigns,
    ),
});
