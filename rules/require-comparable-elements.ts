import type { Analysis } from "../src/analysis/analysis.js";
import { type Finding, findingsAmong } from "../src/analysis/findings.js";
import { onlyTestsEquality } from "../src/comparators/equality-only.js";
import { escapesCompiler } from "../src/comparators/operands.js";
import { ts } from "../src/compiler.js";
import { Callback } from "../src/constraints/comparable/callback.js";
import { Comparable } from "../src/constraints/comparable/index.js";
import type { Site } from "../src/policy/model.js";
import { functionBehind } from "../src/program/symbols.js";
import { primitiveOf } from "../src/program/types.js";
import { onFileWithSites } from "../src/reporting/listen.js";
import { authorityOf, backgroundOf, shortCode, typeText } from "../src/reporting/phrases.js";
import type { Report } from "../src/reporting/reporter.js";
import { createRule } from "../src/reporting/rule.js";
import { comparatorsFor } from "../src/suggestions/comparators.js";
import { comparisonMends } from "../src/suggestions/comparison.js";
import { enclosingFunction, type FunctionWithBody, isFunctionLiteral } from "../src/syntax/functions.js";
import { argumentsOf, invocationsOf, SORTS } from "../src/syntax/invocations.js";
import { showsAnyOf } from "../src/syntax/signs.js";
import {
  type Misorder,
  MISORDER_SIGNS,
  misordersIn,
  rejectedSubtractionsIn,
} from "../src/usage/comparisons.js";
import type { Fault } from "../src/verdicts/verdict.js";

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
  compareWith: "Compare them with {{method}}.",
  callBoth: "Call both functions.",
  sortAscending: "Sort in ascending order.",
  sortDescending: "Sort in descending order.",
  sortBy: "Sort by {{property}}.",
};

export interface Options {
  fix: boolean;
  stringSubtraction: boolean;
  possibleFaults: boolean;
}

function isReported(
  checker: ts.TypeChecker,
  { messageId, type, reasons }: Fault,
  { constraint, use }: Finding<Comparable>["site"],
  options: Options,
): boolean {
  const { comparison, order } = constraint.options;
  if (reasons && !options.possibleFaults) return false;
  if (messageId === "notNumbers" && comparison) return options.stringSubtraction;
  if (messageId === "nullish" && comparison && !escapesCompiler(comparison.operation))
    return options.possibleFaults;
  const sortsNumbersAsText =
    order === "text" && messageId === "numbersAsText" && primitiveOf(type) !== undefined;
  return !(sortsNumbersAsText && ts.isCallExpression(use.node) && onlyTestsEquality(checker, use.node));
}

function describe(
  checker: ts.TypeChecker,
  finding: Finding<Comparable>,
  cwd: string,
): Record<string, string> {
  const {
    site,
    faults: [fault],
  } = finding;
  const { comparison, isKey } = site.constraint.options;
  const type = typeText(checker, checker.getBaseTypeOfLiteralType(fault.type));
  const these = `${fault.messageId === "nullish" ? typeText(checker, site.type) : type} ${comparison ? "values" : isKey ? "keys" : "elements"}`;
  const authority =
    site.use.requirement.policy.isBuiltIn || comparison ? "" : ` ${authorityOf(site)} asks for an order.`;
  return {
    subject: comparison
      ? shortCode(comparison.operation.getText())
      : site.label.replace(/^`(sort|toSorted)`$/, "`$1()`"),
    type,
    these,
    numbers: type === "`number`" ? "these numbers" : these,
    rest: authority + backgroundOf(finding, cwd),
  };
}

function reportMisorder(checker: ts.TypeChecker, misorder: Misorder): Report<keyof typeof messages> {
  const { operation, fault } = misorder;
  const type = typeText(checker, checker.getBaseTypeOfLiteralType(fault.type));
  const these = `${type} values`;
  const data = { subject: shortCode(operation.getText()), type, these, numbers: these, rest: "" };
  return {
    node: operation,
    messageId: fault.messageId,
    data,
    suggestions: comparisonMends(checker, operation),
  };
}

/** The comparisons that no site answers for. */
function looseMisorders(
  analysis: Analysis,
  file: ts.SourceFile,
  sites: readonly Site[],
  options: Options,
): Misorder[] {
  const comparators = sites.flatMap(({ constraint }) =>
    constraint instanceof Callback && constraint.key === "comparator"
      ? (functionBehind(analysis.checker, constraint.node) ?? [])
      : [],
  );
  const isJudged = ({ operation }: Misorder): boolean =>
    comparators.includes(enclosingFunction(operation) as FunctionWithBody);
  const sorting = options.possibleFaults
    ? invocationsOf(file, ...SORTS)
        .flatMap(argumentsOf)
        .filter(isFunctionLiteral)
    : [];
  const subtractions = sorting.flatMap((fn) => rejectedSubtractionsIn(analysis, fn));
  return [...misordersIn(analysis, file).filter((each) => !isJudged(each)), ...subtractions];
}

const hasSigns = showsAnyOf(MISORDER_SIGNS, { calls: SORTS });

export default createRule<[Options], keyof typeof messages>({
  name: "require-comparable-elements",
  meta: {
    type: "problem",
    docs: {
      description: "Require elements and keys that have an order wherever they are sorted or compared",
      preset: "recommended",
      strictOptions: { stringSubtraction: true, possibleFaults: true },
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          fix: {
            type: "boolean",
            description: "Let `--fix` add the ascending comparator where the type has only one order.",
          },
          stringSubtraction: {
            type: "boolean",
            description: "Also report strings that a comparator subtracts.",
          },
          possibleFaults: {
            type: "boolean",
            description:
              "Also report operands that the compiler rejects by itself, and infer the types that are not written down.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ fix: false, stringSubtraction: false, possibleFaults: false }],
    messages,
  },
  create: (context, [options]) =>
    onFileWithSites(
      context,
      (linted) => {
        const { checker, file, cwd, report } = linted;
        const analysis = linted.analyse();
        const sites = analysis.sitesIn(file, [Comparable]);
        for (const finding of findingsAmong(analysis, sites, [Comparable], (fault, site) =>
          isReported(checker, fault, site, options),
        )) {
          const { suggestions, certain } = comparatorsFor(analysis, finding.site);
          report({
            node: finding.node,
            messageId: finding.faults[0].messageId,
            data: describe(checker, finding, cwd),
            fix: options.fix ? certain : undefined,
            suggestions,
          });
        }
        for (const misorder of looseMisorders(analysis, file, sites, options))
          report(reportMisorder(checker, misorder));
      },
      hasSigns,
    ),
});
