import path from "node:path";
import { expect, test } from "vitest";
import { eslintConfig, NO_ANY, projectOf, runNode, TSCONFIG } from "../support/command.js";
import { ROOT } from "../support/folders.js";

// `@` is the rule that `SORT` breaks, `%` the prefix, and `LOOSE` breaks a rule that is off.
const FORMS = [
  "SORT // eslint-disable-line",
  "SORT // eslint-disable-line @ -- why",
  "SORT /* eslint-disable-line no-console, @ */",
  "SORT // eslint-disable-line no-debugger",
  "SORT /* eslint-disable-line\n@ */",
  "// eslint-disable-next-line @\nSORT\nSORT",
  "// eslint-disable-next-line '@'\n\nSORT",
  "/* eslint-disable-next-line\n   @\n   -- why */\nSORT",
  '//eslint-disable-next-line "@",\nSORT',
  "// eslint-disable-next-line @--why\nSORT",
  "// eslint-disable-next-line %/valid-comparator, @\nSORT",
  "// eslint-disable-next-line %/require-comparable-element\nSORT",
  "/// eslint-disable-next-line @\nSORT",
  "/** eslint-disable-next-line @ */\nSORT",
  "// ESLINT-DISABLE-NEXT-LINE @\nSORT",
  "// eslint-disable @\nSORT",
  "/* eslint-disable */\nSORT\n/* eslint-enable */\nSORT",
  "/* eslint-disable */\nSORT\n/* eslint-enable @ */\nSORT",
  "/* eslint-disable @ */\nSORT\n/* eslint-enable */\nSORT",
  "/* eslint-disable @ */\n/* eslint-disable @ */\nSORT",
  "/* eslint-disable @ */\nSORT // eslint-disable-line @",
  "SORT /* eslint-disable @ */ SORT",
  "/* eslint-enable @ */\nSORT",
  "`/* eslint-disable */`;\nSORT",
  "/* eslint @: off */\nSORT",
  'SORT\n/* eslint @: "off" -- why */',
  "/* eslint @: 1 */\nSORT",
  '/* eslint "@": ["warn"], no-debugger: 0 */\nSORT',
  "/* eslint no-debugger: 0 @: 1 */\nSORT",
  "// eslint @: off\nSORT",
  "/* eslint @: 1 */ /* eslint @: 0 */\nSORT",
  '/* eslint @: "loud" */\nSORT',
  '/* eslint @: "OFF" */\nSORT',
  "/* eslint @ */\nSORT",
  "/* eslint @: [2, { */\nSORT",
  "/* eslint %/nothing: 2 */\nSORT",
  '/* eslint %/no-untyped-container: "error" */\nLOOSE',
  "/* eslint %/no-untyped-container: 1 */\nLOOSE // eslint-disable-line %/no-untyped-container",
  "LOOSE // eslint-disable-line %/no-untyped-container",
  "/* eslint %/require-plain-data: [2, { droppedFunctions: true }] */\nJSON.stringify({ id: 1, run() {} });",
  "/* eslint %/require-plain-data: [2, { dropped: true }] */\nJSON.stringify(new Set([1]));",
  "/* eslint %/valid-comparator: 1 */\n[1, 2].sort((a, b) => (a < b ? -1 : 1));",
  "/* eslint %/valid-comparator: [1, {}] */\n[1, 2].sort((a, b) => (a < b ? -1 : 1));",
  '/* eslint %/policy/no-any: "warn" */\nnew Map<string, any>();',
  "new Map<string, any>(); // eslint-disable-line %/allowed-types",
];

const textOf = (form) =>
  `${form}\nexport {};`
    .replaceAll("@", "%/require-comparable-elements")
    .replaceAll("%", "container-types")
    .replaceAll("SORT", "[2, 10].sort();")
    .replaceAll("LOOSE", "{ const loose = new Set(); }");

const FOLDERS = ["plain", "fixed", "off"];
const { folder, json } = projectOf({
  "tsconfig.json": TSCONFIG,
  ...Object.fromEntries(
    FOLDERS.flatMap((name) => FORMS.map((form, index) => [`${name}/${index}.ts`, textOf(form)])),
  ),
  "eslint.config.mjs": eslintConfig(
    "plugin.configs.standalone",
    `...plugin.define(${JSON.stringify({ ...NO_ANY, rules: { "valid-comparator": ["error", { requireZero: true }] } })})`,
    '{ linterOptions: { reportUnusedDisableDirectives: "off" } }',
    '{ files: ["fixed/**"], linterOptions: { noInlineConfig: true } }',
    '{ files: ["off/**"], rules: Object.fromEntries([...Object.keys(plugin.rules), "policy/no-any"].map((name) => [`container-types/${name}`, "off"])) }',
  ),
});

const isOfRule = (id) => /^container-types\/(?!(invalid|unused)-directive)/.test(id ?? "");
const describe = (file, line, severity, rule) =>
  `${file} ${JSON.stringify(FORMS[parseInt(path.basename(file))])}:${line} ${severity} ${rule ?? "comment"}`;

test.for([[[]], [["--report-unused-disable-directives"]]])(
  "check and ESLint agree on every form of comment: %j",
  async ([flags]) => {
    const eslint = path.join(ROOT, "node_modules/eslint/bin/eslint.js");
    const linted = JSON.parse(
      (await runNode([eslint, "--format", "json", ...flags, ...FOLDERS], { cwd: folder })).stdout,
    );
    // What ESLint says of a comment that names none of our rules may be about another plugin's.
    const isAboutOthers = ({ ruleId, message }) =>
      !ruleId && /^Unused|has no effect/.test(message) && !message.includes("container-types/");
    const expected = linted.flatMap(({ filePath, messages }) =>
      messages
        .filter((each) => !isAboutOthers(each))
        .map(({ line, severity, ruleId, messageId }) =>
          describe(
            path.relative(folder, filePath),
            line,
            severity === 2 ? "error" : "warning",
            messageId && ruleId,
          ),
        ),
    );
    const found = (await json("check", ...flags)).findings.map(({ file, line, severity, rule }) =>
      describe(file, line, severity, isOfRule(rule) ? rule : undefined),
    );
    expect(expected.length).toBeGreaterThan(2 * FORMS.length);
    expect([...new Set(found)].sort()).toEqual([...new Set(expected)].sort());
  },
);
