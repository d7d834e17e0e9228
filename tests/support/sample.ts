import vm from "node:vm";
import fc from "fast-check";
import { toJavaScript } from "./run.js";

const BATCH = 250;

/** The same cases on every run, in batches that are each linted as one file. `CASES` asks for more. */
export function batchesOf<Case>(arbitrary: fc.Arbitrary<Case>, count: number): Case[][] {
  const cases = fc.sample(arbitrary, { seed: 2718, numRuns: Number(process.env.CASES ?? count) });
  return Array.from({ length: Math.ceil(cases.length / BATCH) }, (_, index) =>
    cases.slice(index * BATCH, (index + 1) * BATCH),
  );
}

/** The value of a TypeScript expression. */
export function evaluate(expression, prelude = "") {
  return vm.runInThisContext(toJavaScript(`(() => { ${prelude}; return (${expression}); })()`));
}
