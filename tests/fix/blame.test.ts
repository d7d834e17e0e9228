import fc from "fast-check";
import { expect, test } from "vitest";
import { breakingPatches, breakingPatchesAmong } from "../../src/hosts/cli/fix/blame.js";

/** A stand-in for the compiler. Each of `causes` says whether some patches give one error. */
function run(count, causes) {
  let compiles = 0;
  const errorsOf = (patches, files?) => {
    compiles++;
    const applied = new Set(patches);
    const errors = causes.map(
      (isThere, index) => isThere(applied) && [String(index), { file: String(index % 3) }],
    );
    return new Map<string, { file: string }>(
      errors.filter((each) => each && (files?.has(each[1].file) ?? true)),
    );
  };
  const all = [...Array(count).keys()];
  const refused = breakingPatches(all, errorsOf);
  return { compiles, kept: all.filter((patch) => !refused.has(patch)), errorsOf };
}

test("the number of compiles grows with the logarithm of the number of patches", () => {
  const odd = Array.from({ length: 500 }, (_, index) => 2 * index + 1);
  const { compiles, kept } = run(
    1000,
    odd.map((patch) => (applied) => applied.has(patch)),
  );
  expect(kept).toEqual(odd.map((patch) => patch - 1));
  expect(compiles).toBe(23);
});

test("what is kept adds no error, and includes each patch that no error has to do with", () => {
  const patch = fc.nat(19);
  const cause = fc.record({ kind: fc.constantFrom("alone", "either", "both", "unless"), a: patch, b: patch });
  fc.assert(
    fc.property(fc.array(cause, { maxLength: 8 }), (causes) => {
      const { kept, errorsOf } = run(
        20,
        causes.map(({ kind, a, b }) => (applied) => {
          const [first, second] = [applied.has(a), applied.has(b)];
          return { alone: first, either: first || second, both: first && second, unless: first && !second }[
            kind
          ];
        }),
      );
      expect(errorsOf(kept).size).toBe(0);
      const involved = new Set(causes.flatMap(({ a, b }) => [a, b]));
      expect(kept.filter((each) => !involved.has(each))).toHaveLength(20 - involved.size);
    }),
    { seed: 37, numRuns: 2000 },
  );
});

/** Each of `suspects` is a patch, with the index of the cause that it is blamed for. */
function runWithSuspects(causes, suspects) {
  const errorOf = (index) => ({ file: String(index), key: String(index) });
  let compiles = 0;
  const refused = breakingPatchesAmong(
    [...Array(100).keys()],
    new Map(suspects.map(([patch, cause]) => [patch, errorOf(cause)])),
    (patches, files) => {
      compiles++;
      const errors = causes.flatMap((isThere, index) => (isThere(new Set(patches)) ? errorOf(index) : []));
      return new Map(errors.filter(({ file }) => files?.has(file) ?? true).map((each) => [each.key, each]));
    },
  );
  return { compiles, refused: [...refused.keys()] };
}

const alone = (patch) => (applied) => applied.has(patch);

test("with the right suspects, one compile confirms them and one passes the other patches", () => {
  expect(
    runWithSuspects(
      [alone(7), alone(40)],
      [
        [7, 0],
        [40, 1],
      ],
    ),
  ).toEqual({ compiles: 2, refused: [7, 40] });
});

test("a suspect whose error does not show is kept, and a patch that nobody suspected is still found", () => {
  expect(runWithSuspects([() => false, alone(40)], [[7, 0]]).refused).toEqual([40]);
});

test("an error that another suspect hides costs one more compile", () => {
  const hidden = (applied) => applied.has(40) && !applied.has(7);
  expect(
    runWithSuspects(
      [alone(7), hidden],
      [
        [7, 0],
        [40, 1],
      ],
    ),
  ).toEqual({ compiles: 3, refused: [7, 40] });
});
