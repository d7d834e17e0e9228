import { expect, test } from "vitest";
import { EXAMPLES } from "../docs/examples.js";
import { damage } from "../support/damage.js";
import { createProject } from "../support/project.js";

const project = createProject();
const idsIn = (code, options = {}) =>
  project
    .lint(code, { preset: "strict", compile: false, ...options })
    .reports.map(({ messageId }) => messageId);

test("no rule throws on damaged examples", () => {
  const rounds = Number(process.env.CASES ?? 4);
  const reports = EXAMPLES.flatMap(({ code, settings }, index) =>
    Array.from({ length: rounds }, (_, round) =>
      idsIn(damage("case.ts", code, index * rounds + round, 3), { settings }),
    ).flat(),
  );
  // Most faults outlive the damage, which shows that the rules got to see them.
  expect(reports.length).toBeGreaterThan(rounds * 20);
});

test("a call that makes the compiler throw is passed over", () => {
  const settings = {
    policies: { arrays: { container: { from: "lib", name: ["Array", "Map"] }, deny: "symbol" } },
  };
  const code = `declare function make(option: string): number;
    const makers = new Map<any, (options: []) => number>([["a", ({ option }) => make(option)]]);
    JSON.stringify(makers);
    [2, 10].sort();`;
  expect(idsIn(code, { settings })).toEqual(["emptied", "numbersAsText"]);
});

test("definitions that are circular, and code that is very long or deep", () => {
  const chain = Array.from({ length: 3000 }, (_, n) => `const v${n + 1} = { v${n} };`).join("\n");
  const code = `class A extends B {} class B extends A {} const x = y, y = x; type T = T[] | U; type U = T;
    declare const t: T; const f = (a, b) => f(b, a);
    JSON.stringify([new A(), x, t]); [x].sort(x); [1].sort(f); [x].includes(x); new Set([x]).has(new A());
    [1].sort((a, b) => ${"a - b || ".repeat(300)} 0);
    const v0 = 1; ${chain} structuredClone(v3000);
    [2, 10].sort();`;
  expect(idsIn(code)).toContain("numbersAsText");
});
