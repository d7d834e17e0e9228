import { RuleTester } from "@typescript-eslint/rule-tester";
import { afterAll, describe, it } from "vitest";
import { rules } from "../../index.js";
import { createProject } from "../support/project.js";

// The exact range, output and suggestions of each rule. RuleTester also checks its `meta` and placeholders.

Object.assign(RuleTester, { afterAll, describe, it });
const { folder } = createProject();
const tester = new RuleTester({
  defaultFilenames: { ts: "case.ts", tsx: "case.tsx" },
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: folder } },
});

/** A case whose one report underlines what stands between the « and ». */
function underlined(marked, messageId, suggestions = {}, more = {}) {
  const code = marked.replace(/[«»]/g, "");
  const range = { line: 1, endLine: 1, column: marked.indexOf("«") + 1, endColumn: marked.indexOf("»") };
  const offered = Object.entries(suggestions).map(([id, [from, to]]: [string, string[]]) => ({
    messageId: id,
    output: code.replace(from, to),
  }));
  return { code, errors: [{ messageId, ...range, suggestions: offered }], ...more } as never;
}

const BOX = "declare class Box<T> { value: T }";
const onBox = (constraint) => ({
  settings: { "container-types": { policies: { box: { container: "Box", ...constraint } } } },
});

tester.run("allowed-types", rules["allowed-types"] as never, {
  valid: [{ code: `${BOX} let box: Box<string>;`, ...onBox({ allow: "string" }) }],
  invalid: [
    underlined(
      `${BOX} let box: Box<«string | Date»>;`,
      "notAllowed",
      { dropMember: [" | Date", ""] },
      onBox({ allow: "string" }),
    ),
    underlined(
      `${BOX} let box: Box<«Date»>;`,
      "denied",
      {},
      {
        ...onBox({ deny: "Date", replaceWith: "string" }),
        output: `${BOX} let box: Box<string>;`,
      },
    ),
  ],
});

tester.run("require-plain-data", rules["require-plain-data"] as never, {
  valid: ["JSON.stringify({ run() {} });"],
  invalid: [
    underlined("JSON.stringify(«{ id: 1n }»);", "throws", { convert: ["1n", "1n.toString()"] }),
    underlined("JSON.stringify(«{ run() {} }»);", "dropped", {}, { options: [{ droppedFunctions: true }] }),
  ],
});

tester.run("require-comparable-elements", rules["require-comparable-elements"] as never, {
  valid: ['["a"].sort();'],
  invalid: [
    underlined("[2, 10].«sort»();", "numbersAsText", {
      sortAscending: ["()", "((a, b) => a - b)"],
      sortDescending: ["()", "((a, b) => b - a)"],
    }),
    underlined("[{ id: 1 }].sort((a, b) => («a < b» ? -1 : 1));", "unordered"),
  ],
});

tester.run("require-ordered-container", rules["require-ordered-container"] as never, {
  valid: [{ code: `${BOX} let box: Box<Headers>;`, ...onBox({ iteration: "sorted" }) }],
  invalid: [underlined(`${BOX} let box: Box<«Set<1>»>;`, "insertion", {}, onBox({ iteration: "sorted" }))],
});

tester.run("valid-comparator", rules["valid-comparator"] as never, {
  valid: ["[1].sort((a, b) => (a > b ? 1 : -1));"],
  invalid: [
    underlined("[1].sort(«(a, b) =>» Number(a > b));", "neverNegative", {
      threeWay: ["Number(a > b)", "a < b ? -1 : a > b ? 1 : 0"],
    }),
  ],
});

tester.run("valid-constraint", rules["valid-constraint"] as never, {
  valid: [`/** @constraint T plain json */ ${BOX}`],
  invalid: [
    underlined(`/** @constraint T plain «jsno» */ ${BOX}`, "unknownValue", { respell: ["jsno", "json"] }),
  ],
});

tester.run("no-identity-lookup", rules["no-identity-lookup"] as never, {
  valid: ["const point = { x: 1 }; [point].includes(point);"],
  invalid: [
    underlined("[{ x: 1 }].includes(«{ x: 2 }»);", "freshKey", {
      searchByFields: ["includes({ x: 2 })", "some((item) => item.x === 2)"],
    }),
  ],
});

tester.run("no-untyped-container", rules["no-untyped-container"] as never, {
  valid: ["const seen = new Set<unknown>();"],
  invalid: [
    underlined("const seen = «new Set()»; seen.add(1);", "untyped", {
      addTypeArguments: ["Set()", "Set<number>()"],
    }),
  ],
});

tester.run("no-unsafe-widening", rules["no-unsafe-widening"] as never, {
  valid: ["const ids = [1]; const all: unknown[] = ids;"],
  invalid: [
    underlined('const ids = [1]; const all: unknown[] = «ids»; all.push("a");', "widened", {
      copy: ["= ids", "= [...ids]"],
    }),
  ],
});
