import fc from "fast-check";
import { expect, test } from "vitest";
import { LIMITS, meter, OutOfBudget, rememberSearch, spend, withBudget } from "../../src/budget.js";
import { createProject } from "../support/project.js";

const project = createProject();

function lintCounting(code, options = {}) {
  const before = meter.steps;
  const { reports } = project.lint(code, { compile: false, ...options });
  return { steps: meter.steps - before, ids: reports.map(({ messageId }) => messageId) };
}

const variable = fc.constantFrom("x", "y", "z");
const { expression, statements } = fc.letrec((tie) => {
  const [value, block] = [
    tie("expression") as fc.Arbitrary<string>,
    tie("statements") as fc.Arbitrary<string>,
  ];
  const written = (template: (...parts: string[]) => string, ...parts: fc.Arbitrary<string>[]) =>
    fc.tuple(...parts).map((all) => template(...all));
  return {
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(variable, fc.constantFrom("a.n", "b.n", "a", "b", "0", "-1")),
      written(
        (l, o, r) => `(${l} ${o} ${r})`,
        value,
        fc.constantFrom("-", "+", "||", "<", "===", "??"),
        value,
      ),
      written((c, t, f) => `(${c} ? ${t} : ${f})`, value, value, value),
      written((h, l, r) => `${h}(${l}, ${r})`, fc.constantFrom("f", "g", "h"), value, value),
      written((l, r) => `({ l: ${l}, r: [${r}] })`, value, value),
    ),
    statements: fc
      .array(
        fc.oneof(
          { maxDepth: 2 },
          written((v, e) => `${v} = ${e};`, variable, value),
          written((e) => `JSON.stringify(${e});`, value),
          written((c, e) => `if (${c}) return ${e};`, value, value),
          written((c, s) => `while (${c}) { ${s} }`, value, block),
        ),
        { maxLength: 4 },
      )
      .map((all) => all.join(" ")),
  };
});
const body = fc
  .tuple(statements, expression)
  .map(([before, result]) => `{ let x = a.n, y = b.n, z = x; ${before} return ${result}; }`);

test("comparators and helpers with reassignment, loops and recursion take a bounded count of steps", () => {
  fc.assert(
    fc.property(body, body, body, body, (f, g, h, comparator) => {
      const code = `function f(a: any, b: any): any ${f} function g<T>(a: T, b: unknown): any ${g} const h = (a: any, b: any): any => ${h};
        declare const rows: { n: number }[]; rows.sort((a, b) => ${comparator}); f(rows, new Set());
        [2, 10].sort();`;
      const { steps, ids } = lintCounting(code);
      expect(ids).toContain("numbersAsText");
      expect(steps).toBeLessThan(4 * LIMITS.steps);
    }),
    { seed: 25, numRuns: Number(process.env.CASES ?? 60) },
  );
});

test("a comparator that doubles its work with each helper uses up one budget, and costs no other report", () => {
  const helpers = Array.from(
    { length: 40 },
    (_, n) => `const h${n + 1} = (a: number, b: number): number => h${n}(a, b) + h${n}(b, a);`,
  );
  const { steps, ids } = lintCounting(
    `const h0 = (a: number, b: number) => a - b; ${helpers.join(" ")} [1].sort(h40); [2, 10].sort();`,
  );
  expect(ids).toEqual(["numbersAsText"]);
  expect(steps).toBeGreaterThan(LIMITS.steps);
  expect(steps).toBeLessThan(2 * LIMITS.steps);
});

test("`unique` does not compare every pair of a pack", () => {
  const pack = Array.from({ length: 5000 }, (_, n) => `{ k${n}: 1 }`).join();
  const { steps, ids } = lintCounting(
    `/** @constraint T unique */ type Variant<T extends unknown[]> = T; type V = Variant<[${pack}, { k7: 1 }]>;`,
  );
  expect(ids).toEqual(["duplicate"]);
  expect(steps).toBeLessThan(50_000);
});

test("one variable at every site costs steps in proportion to the sites", () => {
  const stepsAt = (sites) =>
    lintCounting(
      `const state: { id: number; tags?: Set<string> } = { id: 1 }; ${"JSON.stringify(state);".repeat(sites)}`,
    ).steps;
  expect(stepsAt(1000)).toBeLessThan(11 * stepsAt(100));
});

test("the faults of one site share a budget", () => {
  const members = Array.from({ length: 3000 }, (_, index) => `m${index}?: Set<${index}>;`);
  const copies = Array.from({ length: 200 }, (_, index) => `const v${index + 1} = v${index};`);
  const { steps, ids } = lintCounting(
    `interface Wide { ${members.join(" ")} } const v0: Wide = {}; ${copies.join(" ")} JSON.stringify(v200);`,
  );
  expect(ids).toEqual([]);
  expect(steps).toBeGreaterThan(LIMITS.steps);
  expect(steps).toBeLessThan(2 * LIMITS.steps);
});

test("a tree whose nodes are linked by setters is judged within one budget", () => {
  const linked = (name) => `class ${name} {
    private above: Node; private below: Node[] = []; private first?: Node;
    constructor(parent: Node) { this.above = parent; }
    get parent() { return this.above; }
    set parent(parent: Node) { this.above = parent; }
    get node() { return this.first!; }
    set node(node: Node) { this.first = node; node.parent = this; }
    add(node: Node, before?: Node) { this.below.splice(this.below.indexOf(before!), 0, node); node.parent = this; }
    remove(node: Node) {
      this.below.splice(this.below.indexOf(node), 1);
      this.below[0].parent = this.parent;
      this.parent.node = this.below[0];
      this.parent.add(this.below[0], this);
      this.parent.remove(this);
    }
    split() {
      const branch = new Branch(this.parent), leaf = new Leaf(branch);
      branch.add(leaf); branch.add(this);
      leaf.parent = branch; branch.node = leaf; branch.parent.node = branch;
      this.parent.add(branch, this);
      return leaf;
    }
  }`;
  const { steps } = lintCounting(
    `type Node = Leaf | Branch; export ${linked("Leaf")} export ${linked("Branch")}`,
  );
  expect(steps).toBeLessThan(LIMITS.steps);
});

test("a search that runs out of steps is tried again, but not for ever, and a cheap one inside it is not given up", () => {
  const [graph, store] = [{}, new Map<string, string>()];
  const cheap = () => rememberSearch(graph, store, "cheap", () => (spend(), "found"));
  let tries = 0;
  const costly = () =>
    rememberSearch(graph, store, "costly", () => {
      tries++;
      for (let step = 0; step < LIMITS.steps; step++) spend();
      return cheap();
    });
  for (let question = 0; question < 3 * LIMITS.failures; question++)
    expect(() => withBudget(costly)).toThrow(OutOfBudget);
  expect(tries).toBe(LIMITS.failures);
  expect(withBudget(cheap)).toBe("found");
});
