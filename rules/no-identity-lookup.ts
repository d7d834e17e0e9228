import type { Analysis } from "../src/analysis/analysis.js";
import { hasValueTypes } from "../src/analysis/values.js";
import type { ts } from "../src/compiler.js";
import { Identity } from "../src/constraints/identity.js";
import { isFresh } from "../src/flow/freshness.js";
import { findingsOf, onFileWithSites } from "../src/reporting/listen.js";
import { backgroundOf, typeText } from "../src/reporting/phrases.js";
import type { Report } from "../src/reporting/reporter.js";
import { createRule } from "../src/reporting/rule.js";
import { equalityMends } from "../src/suggestions/equality.js";
import { searchByFields } from "../src/suggestions/field-search.js";
import { operatorOf } from "../src/syntax/expressions.js";
import { showsAnyOf } from "../src/syntax/signs.js";
import {
  DEDUPLICATION_SIGNS,
  vainDeduplicationsIn,
  valueDeduplicationsIn,
} from "../src/usage/deduplication.js";
import {
  EQUALITY_SIGNS,
  isInComparator,
  vainEqualitiesIn,
  type VainEquality,
} from "../src/usage/equality.js";
import {
  collectionOf,
  isOwnElement,
  isValueLike,
  keyTypeOf,
  type Lookup,
  LOOKUP_SIGNS,
  lookupsIn,
  undoesInsertion,
} from "../src/usage/lookups.js";
import { code } from "../src/wording.js";

const messages = {
  freshKey:
    "{{method}} compares objects by identity, and this one is new, so it is never found in the {{collection}}.",
  valueLikeKey:
    "{{method}} compares by identity, so it finds this {{type}} only if the {{collection}} holds the very same object, not an equal one.",
  vainDeduplication:
    "`Set` compares objects by identity, and each of these is new, so no duplicate is removed.",
  valueKey:
    "{{method}} compares by identity, and equal {{type}} values are different objects, so an equal one is not found in the {{collection}}.",
  valueDeduplication:
    "`Set` compares by identity, and equal {{type}} values are different objects, so repeats stay.",
  freshKeys:
    "{{container}} compares by identity, and each of these is a new object, so no two are ever the same.{{background}}",
  valueKeys:
    "{{container}} compares by identity, and equal {{type}} values are different objects, so they are not seen as the same.{{background}}",
  objectKeys:
    "{{container}} compares its keys by identity, so an equal {{type}} is not found again. Use a primitive key, or derive one.{{background}}",
  fresh:
    "{{operator}} compares by identity, and one side is a new object, so the result is always {{result}}.",
  value: "{{operator}} compares by identity, and equal {{type}} values are different objects.",
  date: "{{operator}} compares by identity, so two dates with the same time can differ.",
  compareValues: "Compare the values, with {{method}}.",
  searchByFields: "Compare the fields, with {{search}}.",
};

type MessageId = keyof typeof messages;

function checkLookup(
  analysis: Analysis,
  lookup: Lookup,
  valueLikeKeys: boolean,
): Report<MessageId> | undefined {
  const { checker } = analysis;
  const { key: node, call, method } = lookup;
  const isValue = (type: ts.Type): boolean => analysis.factOf(type, "value") === true;
  const isNew = isFresh(checker, node, call);
  const mayMiss = isNew || ((valueLikeKeys || hasValueTypes(analysis)) && !undoesInsertion(lookup));
  const collection = mayMiss ? collectionOf(checker, lookup) : undefined;
  if (collection === undefined) return undefined;
  const data = { method: code(method), collection: collection === "Array" ? "array" : code(collection) };
  if (isNew) return { node, messageId: "freshKey", data, suggestions: searchByFields(checker, lookup) };
  // A weak collection is keyed by identity on purpose.
  if (collection.startsWith("Weak")) return undefined;
  const value = keyTypeOf(checker, lookup, isValue);
  if (value)
    return isOwnElement(lookup)
      ? undefined
      : { node, messageId: "valueKey", data: { ...data, type: typeText(checker, value) } };
  const type = valueLikeKeys ? keyTypeOf(checker, lookup, (each) => isValueLike(checker, each)) : undefined;
  return type && { node, messageId: "valueLikeKey", data: { ...data, type: typeText(checker, type) } };
}

function reportEquality(checker: ts.TypeChecker, equality: VainEquality): Report<MessageId> {
  const { node, kind, type } = equality;
  const operator = operatorOf(node) ?? "";
  const data = {
    operator: code(operator),
    result: String(operator.startsWith("!")),
    type: typeText(checker, type),
  };
  return { node, messageId: kind, data, suggestions: equalityMends(checker, equality) };
}

const hasSigns = showsAnyOf(LOOKUP_SIGNS, DEDUPLICATION_SIGNS, EQUALITY_SIGNS);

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
    onFileWithSites(
      context,
      (linted) => {
        const { checker, file, cwd, report } = linted;
        const analysis = linted.analyse();
        const findings = findingsOf(linted, [Identity]);
        for (const finding of findings) {
          const { site, node, faults } = finding;
          report({
            node,
            messageId: faults[0].messageId,
            data: {
              container: site.label,
              type: typeText(checker, faults[0].type),
              background: backgroundOf(finding, cwd),
            },
          });
        }
        for (const lookup of lookupsIn(file)) {
          const found = checkLookup(analysis, lookup, valueLikeKeys);
          if (found) report(found);
        }
        for (const node of vainDeduplicationsIn(checker, file))
          report({ node, messageId: "vainDeduplication" });
        for (const { node, type } of valueDeduplicationsIn(analysis, file))
          report({ node, messageId: "valueDeduplication", data: { type: typeText(checker, type) } });
        for (const equality of vainEqualitiesIn(analysis, file, valueLikeKeys)) {
          // A comparator's own ties are for `valid-comparator`.
          if (equality.kind === "fresh" || !isInComparator(equality.node))
            report(reportEquality(checker, equality));
        }
      },
      hasSigns,
    ),
});
