import type ts from "typescript";
import { isFresh } from "../src/flow/freshness.js";
import { onFile } from "../src/reporting/listen.js";
import { typeText } from "../src/reporting/phrases.js";
import type { Report } from "../src/reporting/reporter.js";
import { createRule } from "../src/reporting/rule.js";
import { searchByFields } from "../src/suggestions/field-search.js";
import {
  collectionOf,
  hasPrimitiveKey,
  type Lookup,
  lookupsIn,
  undoesInsertion,
  vainDeduplicationsIn,
  valueLikeKeyOf,
} from "../src/usage/lookups.js";
import { code } from "../src/wording.js";

const messages = {
  freshKey:
    "{{method}} compares objects by identity, and this one is new, so it is never found in the {{collection}}.",
  valueLikeKey:
    "{{method}} compares by identity, so it finds this {{type}} only if the {{collection}} holds the very same object, not an equal one.",
  vainDeduplication:
    "`Set` compares objects by identity, and each of these is new, so no duplicate is removed.",
  searchByFields: "Compare the fields, with {{search}}.",
};

function check(
  checker: ts.TypeChecker,
  lookup: Lookup,
  valueLikeKeys: boolean,
): Report<keyof typeof messages> | undefined {
  const { key: node, call, method } = lookup;
  const isNew = isFresh(checker, node, call);
  const collection =
    isNew || (valueLikeKeys && !hasPrimitiveKey(lookup) && !undoesInsertion(lookup))
      ? collectionOf(checker, lookup)
      : undefined;
  if (collection === undefined) return undefined;
  const data = { method: code(method), collection: collection === "Array" ? "array" : code(collection) };
  if (isNew) return { node, messageId: "freshKey", data, suggestions: searchByFields(checker, lookup) };
  // A weak collection is keyed by identity on purpose.
  const type = collection.startsWith("Weak") ? undefined : valueLikeKeyOf(checker, lookup);
  return type && { node, messageId: "valueLikeKey", data: { ...data, type: typeText(checker, type) } };
}

export default createRule<[{ valueLikeKeys: boolean }], keyof typeof messages>({
  name: "no-identity-lookup",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow lookups and de-duplication by identity that cannot succeed",
      preset: "recommended",
      strictOptions: { valueLikeKeys: true },
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          valueLikeKeys: {
            type: "boolean",
            description:
              "Also report any key that is a date, a byte array, a tuple or an instance with `equals`.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ valueLikeKeys: false }],
    messages,
  },
  create: (context, [{ valueLikeKeys }]) =>
    onFile(context, ({ checker, file, report }) => {
      for (const lookup of lookupsIn(file)) {
        const found = check(checker, lookup, valueLikeKeys);
        if (found) report(found);
      }
      for (const node of vainDeduplicationsIn(checker, file))
        report({ node, messageId: "vainDeduplication" });
    }),
});
