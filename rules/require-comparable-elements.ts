import { once } from "../src/collections.js";
import { attemptEach } from "../src/compiler/attempt.js";
import type { Checker } from "../src/compiler/typescript.js";
import type { Comparable } from "../src/constraints/comparable/index.js";
import { comparatorsFor } from "../src/fixes/comparators.js";
import { nearestKey } from "../src/fixes/sort-keys.js";
import type { FailedSite } from "../src/policy/model.js";
import { checkComparisons } from "./checks/comparisons.js";
import { authorityOf, backgroundOf, shortCode, typeText } from "./phrases.js";
import { defineRule, findingFor } from "./rule.js";

const messages = {
  numbersAsText: "{{subject}} compares {{numbers}} as text, so 10 comes before 9.{{rest}}",
  datesAsText:
    "{{subject}} compares {{these}} as text, so the dates are ordered by the name of their weekday.{{rest}}",
  bytesAsText:
    "{{subject}} compares {{these}} as text rather than byte by byte, so different bytes can tie or come in the wrong order.{{rest}}",
  arraysAsText:
    "{{subject}} compares {{these}} as joined text rather than element by element, so `[10, 1]` comes before `[9, 1]`.{{rest}}",
  objectsAsText:
    "{{subject}} compares {{these}} as text, and every one is `[object Object]`, so nothing moves.{{rest}}",
  valueAsText:
    '{{subject}} compares {{these}} by the string that `valueOf` returns, so "10" comes before "9".{{rest}}',
  symbols: "{{subject}} cannot compare {{these}}: a symbol makes it throw a `TypeError`.{{rest}}",
  throwsOnCompare:
    "{{subject}} cannot compare {{these}}: their `valueOf` throws. Use the type's `compare`.{{rest}}",
  unordered: "{{subject}} compares {{these}}, which have no order, so the result is arbitrary.{{rest}}",
  nullish:
    "{{subject}} compares {{these}}, and {{type}} has no place in their order, so the result is inconsistent.{{rest}}",
  mixed:
    "{{subject}} compares {{these}}, and a word is neither less nor greater than a number, so the result is inconsistent.{{rest}}",
  notNumbers: "{{subject}} subtracts {{these}}, which gives `NaN` unless their text is a number.{{rest}}",
  missingKey:
    "{{subject}} is given the key {{key}}, which {{type}} does not have, so it is `undefined` for every element.{{hint}}{{rest}}",
  useKey: "Use {{key}}.",
  compareWith: "Compare them with {{method}}.",
  callBoth: "Call both functions.",
  sortAscending: "Sort in ascending order.",
  sortDescending: "Sort in descending order.",
  sortBy: "Sort by {{property}}.",
};

function describe(checker: Checker, failed: FailedSite<Comparable>, cwd: string): Record<string, string> {
  const {
    site,
    faults: [fault],
  } = failed;
  const { comparison, isKey } = site.constraint.options;
  const type = typeText(checker, checker.getBaseTypeOfLiteralType(fault.type));
  const these = `${fault.messageId === "nullish" ? typeText(checker, site.type) : type} ${comparison ? "values" : isKey ? "keys" : "elements"}`;
  const authority =
    site.use.requirement.policy.isBuiltIn || comparison ? "" : ` ${authorityOf(site)} asks for an order.`;
  return {
    subject: comparison
      ? shortCode(comparison.operation.getText())
      : site.label.replace(/^`(sort|toSorted)`$/, "`$1()`"),
    key: JSON.stringify(fault.detail ?? ""),
    hint: /^(asc|desc)$/i.test(fault.detail ?? "") ? " A direction is not a key." : "",
    type,
    these,
    numbers: type === "`number`" ? "these numbers" : these,
    rest: authority + backgroundOf(failed, cwd),
  };
}

export const requireComparableElements = defineRule({
  name: "require-comparable-elements",
  description: "Require elements and keys that have an order wherever they are sorted or compared",
  preset: "recommended",
  options: {
    fix: { description: "Let `--fix` add the ascending comparator where the type has only one order." },
    stringSubtraction: {
      description: "Also report strings that a comparator subtracts.",
      reports: ["string-subtraction"],
    },
    possibleFaults: {
      description:
        "Also report operands that the compiler rejects by itself, timestamps that are sorted as text, and a test's sorts of its own data.",
      reports: ["possible", "in-test"],
    },
  },
  edits: ["fix", "suggestions"],
  messages,
  check: (context) => [
    ...attemptEach(context.failedSites<Comparable>(), (failed) => {
      const comparators = once(() => comparatorsFor(context, failed.site));
      return {
        ...findingFor(failed),
        data: describe(context.checker, failed, context.cwd),
        fix: () => (context.options.fix ? comparators().certain : undefined),
        suggestions: () => [...comparators().suggestions, ...nearestKey(context.checker, failed)],
      };
    }),
    ...checkComparisons(context),
  ],
});
